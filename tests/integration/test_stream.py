# SPDX-License-Identifier: MIT
"""bioamp stream, with real inlets on loopback."""

import os
import re
import signal
import socket
import subprocess
import sys
from pathlib import Path

import inlets
import pytest
import standins
import wire
from program import PROGRAM, Table, finish, read_json, refusal, run, running, wait_until

pytestmark = pytest.mark.usefixtures("scratch")

BARE = {key: value for key, value in os.environ.items() if "LSL_LIB" not in key}


def stop(process, code=0):
    process.send_signal(signal.SIGINT)
    return finish(process, code)


def test_the_tests_send_nothing_beyond_loopback():
    """Both ends are traced: an outlet, and an inlet that looks for it and reads it."""
    name = inlets.unique()
    trace = ["strace", "-f", "--seccomp-bpf", "-e", "trace=connect,sendto,sendmsg,setsockopt", "-o"]
    outlet = [PROGRAM, "stream", "emu:physiologx", "--name", name, "--duration", "120"]
    inlet = [sys.executable, inlets.__file__, f"{name}-eeg"]
    with subprocess.Popen([*trace, "outlet", *outlet], start_new_session=True) as process:
        try:
            subprocess.run([*trace, "inlet", *inlet], input=b"", check=True)
        finally:
            os.killpg(process.pid, signal.SIGINT)

    for side in "outlet", "inlet":
        calls = Path(side).read_text()
        assert set(re.findall(r'inet_addr\("(.*?)"\)', calls)) == {"127.0.0.1"}
        assert not re.search("AF_INET6|MEMBERSHIP", calls)


def test_it_publishes_what_it_records_and_marks():
    name = inlets.unique()
    flags = ("--name", name, "--source-id", "bench", "-O", "signal=ramp", "--marks")
    with running("stream", "emu:openeeg-p2", *flags, "-o", "a.csv", stdin=subprocess.PIPE) as live:
        eeg, marks = inlets.connect(name, "eeg", "marks")
        live.stdin.write(b"go\n")
        live.stdin.flush()
        assert marks.take(1) == [["go"]]
        rows = [tuple(row) for row in eeg.take(100)]
        stop(live)

    table = Table.read("a.csv")
    table.assert_ramp(lambda n: tuple((count - 512) / 2 for count in wire.p2_row(n)))
    assert any(table.rows[n : n + len(rows)] == rows for n in range(len(table.rows)))
    assert eeg.info.source_id == "bench:eeg"


def test_a_derived_stream_is_published_alone_and_outlives_a_failed_file():
    name = inlets.unique()
    flags = ("--name", name, "--highpass", 1, "--rate", 100, "--channels", "2")
    with (
        open("/dev/full", "w") as full,
        running("stream", "emu:physiologx", *flags, "-o", "-", stdout=full) as live,
    ):
        wait_until(lambda: b"No space" in live.stderr.readline())
        (inlet,) = inlets.connect(name, "eeg-derived")
        inlet.take(20)
        assert not inlets.find(f"{name}-eeg", 0.3)
        stop(live, code=1)

    assert (inlet.info.stype, inlet.info.sfreq, inlet.info.n_channels) == ("EEG", 100, 1)
    assert "HP:1Hz" in inlet.desc.findtext("acquisition/filters")


def source_id(*source, **options):
    name = inlets.unique()
    with running("stream", *source, "--name", name, "--stream", "eeg", **options) as live:
        found = inlets.find(f"{name}-eeg")[0].source_id
        live.kill()
    return found


def test_the_source_id_follows_the_adapter_and_not_its_port(bed):
    with standins.OpenEeg() as device:
        for serial in "A1", "A1", "B'2":
            adapter = bed.plug(device.path, serial=serial)
            found = source_id(adapter.path, "-p", "openeeg-p2", env=bed.env)
            assert found == f"openeeg-p2:usb:0403:6001:{serial}:eeg".replace("'", "_")
            adapter.unplug()


def test_without_an_adapter_the_source_id_has_the_serial_number_or_the_host():
    with standins.PhysioLogx() as device:
        serial = run("get", device.path, "serial_number", "-p", "physiologx").stdout.split("=")[1]
        assert source_id(device.path, "-p", "physiologx") == f"physiologx:{serial.strip()}:eeg"
    assert source_id("emu:physiologx") == f"physiologx:{socket.gethostname()}:emu:physiologx:eeg"


def unsent(pid):
    """The most bytes that wait in one of a process's TCP sockets."""
    own = {str(fd.resolve()).rsplit("[", 1)[-1][:-1] for fd in Path(f"/proc/{pid}/fd").iterdir()}
    rows = [line.split() for line in Path("/proc/net/tcp").read_text().splitlines()[1:]]
    return max(int(row[4].split(":")[0], 16) for row in rows if row[9] in own)


def test_a_stuck_consumer_costs_no_sample_and_does_not_hang_the_exit():
    name = inlets.unique()
    command = [sys.executable, inlets.__file__, f"{name}-eeg-derived"]
    flags = ("--name", name, "--rate", 8000, "-O", "buffer=2", "--summary", "summary.json")
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as consumer:
        try:
            assert consumer.stdout.readline() == b"ready\n"
            with running("stream", "emu:amber", *flags, "-o", "out.xdf") as live:
                assert int(consumer.stdout.readline()) > 0
                consumer.send_signal(signal.SIGSTOP)
                (healthy,) = inlets.connect(name, "eeg-derived")

                # Its socket is full once what waits there stays the same over 2.5 s of samples.
                before = None
                while before != (before := unsent(live.pid)) or not before:
                    healthy.take(len(healthy.rows) + 20000)
                stop(live)
        finally:
            consumer.kill()

    import pyxdf

    (recorded,), _ = pyxdf.load_xdf("out.xdf", [{"type": "EEG"}], dejitter_timestamps=False)
    first = abs(recorded["time_stamps"] - healthy.times[0]).argmin()
    assert recorded["time_series"][first:][: len(healthy.rows)].tolist() == healthy.rows
    figures = read_json("summary.json")["streams"]["eeg-derived"]
    assert (figures["samples"], figures["lost"]) == (len(recorded["time_stamps"]), 0)


def test_a_missing_library_is_explained_before_any_file_is_touched():
    Path("old.csv").write_text("kept")
    said = refusal(
        "stream", "emu:physiologx", "-o", "old.csv", "--force", "--duration", 1, env=BARE
    )
    assert "github.com/sccn/liblsl" in said
    assert "pip install mne-lsl" in said
    assert Path("old.csv").read_text() == "kept"


def test_where_the_library_is_looked_for():
    liblsl, brief = os.environ["PYLSL_LIB"], ("stream", "emu:physiologx", "--duration", 0.05)
    run(*brief, "--library", liblsl, env={**BARE, "PYLSL_LIB": "missing.so"})
    run(*brief, env={**BARE, "MNE_LSL_LIB": liblsl})
    Path("liblsl.so.2").symlink_to(liblsl)
    run(*brief, env={**BARE, "LD_LIBRARY_PATH": os.getcwd()})

    assert "missing.so, which pylsl_lib" in refusal(*brief, env={**BARE, "PYLSL_LIB": "missing.so"})
    assert "not a shared library" in refusal(*brief, "--library", __file__)
    assert "lacks lsl_" in refusal(*brief, "--library", PROGRAM.parents[1] / "lib/libbioamp.so")


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("in.bin", "realtime=on"),
        ("emu:physiologx -O fast=on", "does not run in real time"),
        ("emu:physiologx --stream nothing", "eeg"),
        ("emu:physiologx --name it's", "apostrophe"),
    ],
)
def test_refusals(capture, words, said):
    assert said in refusal("stream", *words.split(), code=2)
