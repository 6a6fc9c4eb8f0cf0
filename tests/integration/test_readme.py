# SPDX-License-Identifier: MIT
"""Runs each command and code sample of the README, taken from there.

Those that install are run by installs.py. A port of the testbed stands in for /dev/ttyUSB0.
"""

import contextlib
import os
import re
import shutil
import signal
import subprocess
from pathlib import Path

import inlets
import installs
import numpy as np
import pytest
import readme
import standins
import wire
from installs import shell
from octave import Octave
from program import PATIENCE, ROOT, Table, read_events, read_json, wait_until
from readme import Sample
from test_monitor import BRAILLE, Tmux

pytestmark = [pytest.mark.timeout(900), pytest.mark.usefixtures("scratch")]

DEMO, TEST = Sample("./dev demo"), Sample("./dev test")
PATH = Sample("export PATH=")
INFO, LIST = Sample("bioamp info"), Sample("bioamp list")
RECORD_EMULATOR, RECORD_PORT = Sample("bioamp record emu:"), Sample("bioamp record /dev/")
CONVERT = Sample("bioamp convert")
STREAM, MONITOR = Sample("bioamp stream"), Sample("bioamp monitor")
C, COMPILE = Sample("#include"), Sample("export PKG_CONFIG_PATH=", "cc ")
PYTHON, MATLAB = Sample("import bioamp"), Sample("addpath")


def test_every_sample_has_a_test():
    assert readme.unclaimed(readme.README.read_text()) == []


@pytest.mark.parametrize(
    "new",
    ["```sh\nbioamp info x\nnew one\n```", "```c\nnew one\n```", "A `new one`.", "    new one"],
)
def test_a_new_sample_is_noticed(new):
    assert [code.strip() for code in readme.unclaimed(f"Text.\n\n{new}\n")] == ["new one"]


def test_ci_runs_the_line_that_runs_this_test():
    """It cannot run itself."""
    assert str(TEST).partition("#")[0].strip() in (ROOT / ".ci/run").read_text().splitlines()


@pytest.fixture(scope="module")
def checkout(once, tmp_path_factory):
    """One in which the demo has run. The other tests are running what is in our own build/."""
    folder = installs.checkout(once, tmp_path_factory.mktemp("readme") / "a checkout")
    shell(DEMO, folder)
    return folder


def test_demo_records_and_runs_again_from_any_directory(checkout, scratch):
    eeg = read_json(checkout / "demo/summary.json")["streams"]["eeg"]
    assert (eeg["samples"], eeg["lost"]) == (3072, 0)

    said = shell(f"'{checkout}/dev' demo", scratch).stdout
    assert "3072 samples" in said
    assert all(file.name in said for file in (checkout / "demo").iterdir())


@pytest.fixture
def port(bed):
    with standins.PhysioLogx() as device:
        yield bed.plug(device.path, serial=f"README{os.getpid()}")


@pytest.fixture
def typed(checkout, port):
    """The command that runs a line of the README, with the program that the demo built."""

    def command(sample):
        line = str(sample).replace("/dev/ttyUSB0", port.path)
        assert set(re.findall(r"/dev/\S*", line)) <= {port.path}, "that is no port of the testbed"
        return ["bash", "-ec", f"cd '{checkout}'\n{PATH}\ncd '{Path.cwd()}'\n{line}"]

    return command


def output(command, bed):
    return subprocess.check_output(command, env=bed.env, text=True, timeout=PATIENCE)


@contextlib.contextmanager
def until_ctrl_c(command, bed):
    with subprocess.Popen(command, env=bed.env, start_new_session=True) as process:
        try:
            yield
            os.killpg(process.pid, signal.SIGINT)
            assert process.wait(PATIENCE) == 0
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def assert_ramp(rows):
    """That they follow on in the stand-in's ramp, at whatever scale."""
    steps = np.diff(rows, axis=0)
    assert steps.shape[1] == len(wire.physiologx_row(0))
    assert np.median(steps) != 0
    assert np.mean(np.isclose(steps, np.median(steps))) > 0.99  # It wraps around.


def test_info(typed, bed):
    assert re.search(r"(?s)Streams.*eeg.*Settings.*ttl1.*Commands.*tone", output(typed(INFO), bed))


def test_record_an_emulator(typed, bed):
    assert Table(output(typed(RECORD_EMULATOR), bed)).indices == list(range(3072))


def test_list(typed, bed, port):
    assert re.search(rf"(?s)^{port.path}\n.*Protocol: +physiologx", output(typed(LIST), bed))


def test_record_a_port_and_convert(typed, bed):
    import mne  # It takes seconds, which other tests are spared.

    capture = Path("eeg.pcapng")
    with until_ctrl_c(typed(RECORD_PORT), bed):
        wait_until(lambda: capture.exists() and capture.stat().st_size > 20_000)
    output(typed(CONVERT), bed)

    table = Table.read("eeg.csv")
    assert table.indices == list(range(len(table.rows)))
    assert_ramp(table.rows)
    assert read_events("eeg.jsonl", "gap") == []
    volts = mne.io.read_raw_bdf("eeg.bdf", include=table.header[2:], verbose="error").get_data()
    assert np.allclose(volts.T[: len(table.rows)] * 1e6, table.rows, rtol=1e-4, atol=0.1)


def test_stream(typed, bed):
    with until_ctrl_c(typed(STREAM), bed):
        inlet = inlets.Inlet("physiologx-eeg")
        assert f"README{os.getpid()}" in inlet.info.source_id
        assert_ramp(inlet.take(500))
        del inlet  # Or it would look for the outlet again.


def test_monitor(typed):
    tmux = Tmux()
    window = ["sh", "-c", '"$@"; echo "exit $?"; read line', "sh"]
    tmux("new-session", "-d", *window, "env", "LC_ALL=C.UTF-8", *typed(MONITOR))
    try:
        tmux.expect("cyton", "RMS", BRAILLE)
        tmux.press("q", "exit 0$")
    finally:
        tmux("kill-server")


def test_c(prefix, scratch):
    Path(re.search(r"Save this as `(.*?)`", readme.README.read_text())[1]).write_text(str(C))
    done = shell(COMPILE, scratch, HOME=str(prefix.parent))
    assert done.stderr == ""
    times, values = np.array(re.findall(r"^(\S+) s: (\S+) uV$", done.stdout, re.M), float).T
    assert len(times) == 250
    assert np.all(np.diff(times) > 0)
    assert np.ptp(values) > 0


def test_python(once, scratch):
    Path("sample.py").write_text(f"{PYTHON}    print(amp.settings['gain/3'], block.indices[-1])\n")
    said = shell("~/eeg/bin/python sample.py", scratch, HOME=str(once(installs.pip_install)))
    assert said.stdout == "(250, 32)\n12 249\n"


def test_matlab_in_octave(prefix, scratch):
    # -Doctave=enabled adds only this module, which is slow to build, and is in build/ already.
    module = Octave(scratch / "build").package / "bioamp_octave.oct"
    copy = shutil.copytree(prefix, scratch / ".local", symlinks=True)
    shutil.copy(module, copy / "lib/bioamp/matlab")

    Path("sample.m").write_text(f"{MATLAB}disp([amp.get('gain/3'), all(diff(times) > 0)])\n")
    said = shell("octave-cli --quiet --norc --no-history sample.m", scratch, HOME=str(scratch))
    assert said.stdout.split() == ["250", "32", "12", "1"]
