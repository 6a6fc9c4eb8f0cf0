# SPDX-License-Identifier: MIT
"""The bioamp package in Octave, over the SWIG module."""

import ctypes
import re
import signal
import struct
import subprocess
from pathlib import Path

import pytest
import standins
from octave import BUILD, CHECKS, Octave, write_inputs
from program import PATIENCE, ROOT, run, wait_until

pytestmark = pytest.mark.usefixtures("scratch")


@pytest.fixture(scope="module")
def octave(tmp_path_factory):
    return Octave(tmp_path_factory.mktemp("octave"))


@pytest.mark.parametrize("name", [name for name in CHECKS if name != "ports"])
def test_check(octave, name):
    write_inputs()
    octave.run(f"checks {name}")


def test_ports(octave, bed):
    octave.run("assert(isempty(bioamp.ports()))", env=bed.env)
    with standins.PhysioLogx() as device:
        bed.plug(device.path)
        octave.run("checks ports", env=bed.env)


def read_in_c(path):
    """The bytes of each stream's values, times and indices, and then of each one's counts."""
    library = ctypes.CDLL(BUILD / "lib/libbioamp.so")
    parts = []
    for as_counts in False, True:
        device = ctypes.c_void_p()
        assert library.bioamp_open(ctypes.byref(device), path.encode(), None) == 0
        assert library.bioamp_start(device) == 0
        for stream in range(library.bioamp_stream_count(device)):
            width, room = library.bioamp_channel_count(device, stream), 20000
            data, times, indices = (
                ctypes.create_string_buffer(8 * room * n) for n in (width, 1, 1)
            )
            read = library.bioamp_read_counts if as_counts else library.bioamp_read
            arrays = [data, times, indices, *[None, None] * as_counts]
            count = max(read(device, stream, *arrays, room, 1000 * PATIENCE), 0)
            assert count > 100 or stream > 0
            parts += [data[: 8 * count * width], times[: 8 * count], indices[: 8 * count]]
        library.bioamp_close(device)
    return parts


def test_every_protocol_gives_the_bits_that_c_gives(octave):
    names = re.findall(r"^(\S+)  ", run("protocols").stdout, re.M)
    assert len(names) >= 8
    faults = ["-O", "fast=on", "-O", "lost_frames=0.02", "-O", "faults_from=2", "-O", "drift=80"]
    for name in names:
        run("record", f"emu:{name}", *faults, "--duration", 4, "-o", f"{name}.pcapng")
    octave.run("""
        function put(file, data, times, indices)
            fwrite(file, data.', class(data));
            fwrite(file, times, 'double');
            fwrite(file, indices, 'int64');
        end
        for capture = glob('*.pcapng').'
            file = fopen([capture{1} '.out'], 'w');
            recording = bioamp.loadFile(capture{1});
            for stream = recording.streams
                put(file, stream.data, stream.times, stream.indices);
            end
            amp = bioamp.Device(capture{1});
            for stream = 1:numel(amp.Streams)
                [counts, times, indices] = amp.readCounts(Inf, 'Stream', stream);
                put(file, counts, times, indices);
            end
            fclose(file);
        end
    """)
    gaps = 0
    for name in names:
        parts = read_in_c(f"{name}.pcapng")
        assert Path(f"{name}.pcapng.out").read_bytes() == b"".join(parts), name
        gaps += struct.unpack("q", parts[2][-8:])[0] >= len(parts[2]) // 8
    assert gaps >= len(names) // 2


def test_a_plugin_adds_its_protocol(octave):
    flags = [f"-I{ROOT}/include", f"-L{octave.libdir}", "-lbioamp"]
    source = ROOT / "examples/thinkgear.c"
    subprocess.run(["cc", "-shared", "-fPIC", source, "-o", "mine.so", *flags], check=True)
    said = octave.run("bioamp.loadPlugin('mine.so'); p = bioamp.protocols(); disp({p.name})")
    assert "thinkgear" in said


@pytest.mark.parametrize("ending", ["clear all; bioamp.version();", "delete(amp)", "exit"])
def test_a_recording_is_finished_however_the_device_goes(octave, ending):
    octave.run(f"amp = bioamp.Device('emu:cyton'); amp.record('out.xdf'); amp.read(9); {ending}")
    # The footer is written last.
    assert int(re.search(rb"<sample_count>(\d+)", Path("out.xdf").read_bytes())[1]) >= 9


def test_ctrl_c_ends_a_read_and_the_next_has_its_samples(octave):
    lines = [
        "amp = bioamp.Device('emu:cyton'); amp.record('out.csv'); amp.read(1e9)",
        "[~, ~, indices] = amp.read(5); printf('<%d>', indices)",
    ]
    pipes = dict.fromkeys(["stdin", "stdout"], subprocess.PIPE)
    command = [*octave.command(), "--interactive", "--no-line-editing"]
    with subprocess.Popen(command, text=True, **pipes) as process:
        try:
            print(lines[0], file=process.stdin, flush=True)
            wait_until(lambda: Path("out.csv").exists() and Path("out.csv").stat().st_size > 9000)
            process.send_signal(signal.SIGINT)
            said = process.communicate(lines[1] + "\n", timeout=PATIENCE)[0]
        finally:
            process.kill()
    assert "<0><1><2><3><4>" in said


def test_the_example_plots(octave):
    setup = "graphics_toolkit gnuplot; figure('visible', 'off');"
    sizes = "for line = findobj('type', 'line').', disp(numel(get(line, 'ydata'))), end"
    code = f"{setup} plot_eeg; {sizes}; drawnow('svg', 'plot.svg')"
    assert octave.run(code, ROOT / "examples", quiet=False).split() == ["500"] * 8
    assert "Time (s)" in Path("plot.svg").read_text()
