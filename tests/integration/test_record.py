# SPDX-License-Identifier: MIT
"""Live devices: emulated ones, and stand-ins on pseudo-terminals."""

import contextlib
import fcntl
import itertools
import os
import re
import signal
from pathlib import Path

import pytest
import wire
from program import (
    QUICK,
    RAMP,
    Table,
    drop_privileges,
    finish,
    read_events,
    read_json,
    refusal,
    run,
    running,
    wait_until,
)
from standins import STANDINS, Noise, OpenEeg, PhysioLogx, Port

pytestmark = pytest.mark.usefixtures("scratch")


def record(source, *args, seconds=0.125):
    return Table(run("record", source, *args, "--duration", seconds, "--raw", "-o", "-").stdout)


@pytest.mark.parametrize("seconds", [3, 0.5, 1 / 256, 60])
def test_duration_is_exact(protocol, seconds):
    table = record(f"emu:{protocol}", *RAMP, seconds=seconds)
    table.assert_ramp(wire.ROWS[protocol], round(seconds * wire.RATES[protocol]))


def test_duration_may_end_inside_a_frame():
    record("emu:physiologx", *RAMP, seconds=5 / 1024).assert_ramp(wire.physiologx_row, 5)


def test_duration_holds_for_every_stream():
    table = record("emu:physiologx", *RAMP, "--stream", "aux", "--summary", "s.json", seconds=3)
    table.assert_ramp(wire.aux_row, 768)
    samples = {name: figures["samples"] for name, figures in read_json("s.json")["streams"].items()}
    assert samples == {"eeg": 3072, "aux": 768, "status": 3072}


def test_seed_fixes_the_eeg(protocol):
    first, again, other = (
        record(f"emu:{protocol}", "-O", "fast=on", "-O", f"seed={seed}").rows for seed in (1, 1, 2)
    )
    assert first == again != other


@pytest.mark.parametrize("named", [True, False])
def test_port_is_recorded_from_its_first_frame(protocol, named):
    with STANDINS[protocol]() as device:
        table = record(device.path, *(["-p", protocol] if named else []), seconds=0.25)
        assert device.measuring == (protocol == "openeeg-p2")
    table.assert_ramp(wire.ROWS[protocol], wire.RATES[protocol] // 4)
    assert table.times[0] == 0
    assert all(a < b for a, b in itertools.pairwise(table.times))


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_signal_stops_the_device_and_finishes_the_files(number):
    def heed():
        signal.signal(signal.SIGHUP, signal.SIG_DFL)

    args = ["--raw", "-o", "a.csv", "--summary", "s.json"]
    with PhysioLogx() as device, running("record", device.path, *args, preexec_fn=heed) as process:
        wait_until(lambda: device.sent > 30)
        process.send_signal(number)
        process.send_signal(number)  # As timeout(1) does.
        assert "a.csv" in finish(process)
        assert not device.measuring
    Table.read("a.csv").assert_ramp(wire.physiologx_row, 4 * device.sent)
    assert read_json("s.json")["streams"]["eeg"]["samples"] == 4 * device.sent


def test_recording_under_nohup_outlives_its_terminal():
    def nohup():
        signal.signal(signal.SIGHUP, signal.SIG_IGN)

    args = ["--raw", "-o", "a.csv", "--duration", "0.5"]
    with PhysioLogx() as device, running("record", device.path, *args, preexec_fn=nohup) as process:
        wait_until(lambda: device.sent)
        process.send_signal(signal.SIGHUP)
        finish(process)
    Table.read("a.csv").assert_ramp(wire.physiologx_row, 512)


def test_unplugging_keeps_all_that_arrived(protocol):
    args = ["-p", protocol, "--raw", "-o", "a.csv", "--summary", "s.json", "--events", "e.jsonl"]
    count = 60 * wire.RATES[protocol] // 256
    device = STANDINS[protocol]()
    device.limit = 60
    with device, running("record", device.path, *args) as process:
        wait_until(lambda: Path("a.csv").exists() and device.sent == 60 and device.is_drained())
        wait_until(lambda: f"\n{count - 1}," in Path("a.csv").read_text())
        device.unplug()
        assert re.search("bioamp: .*(plug|disconnect|gone)", finish(process, 1))
    Table.read("a.csv").assert_ramp(wire.ROWS[protocol], count)
    summary = read_json("s.json")
    assert summary["error"]
    assert summary["streams"]["eeg"]["samples"] == count
    assert [event["index"] for event in read_events("e.jsonl", "disconnect")] == [count]


def test_stall_is_shown():
    device = PhysioLogx()
    device.limit = 20
    with device, running("record", device.path, *QUICK) as process:
        assert any(b"stall at sample 80" in line for line in process.stderr)
        process.send_signal(signal.SIGINT)
        finish(process)


@pytest.mark.parametrize("named", [[], ["-p", "physiologx"]], ids=str)
@pytest.mark.parametrize("acknowledges_stop", [True, False])
def test_device_left_measuring_is_taken_over(named, acknowledges_stop):
    device = PhysioLogx()
    device.acknowledges_stop = acknowledges_stop
    device.measure()
    with device:
        wait_until(lambda: device.sent > 10)
        record(device.path, *named).assert_ramp(wire.physiologx_row, 128)
        assert not device.measuring


def test_port_of_a_killed_program_can_be_used_again():
    with PhysioLogx() as device:
        with running("record", device.path):
            wait_until(lambda: device.sent > 10)
        assert device.measuring
        record(device.path).assert_ramp(wire.physiologx_row, 128)


@pytest.mark.parametrize("named", [[], ["-p", "physiologx"]], ids=str)
@pytest.mark.parametrize("baud", [1_000_000, 921_600])
def test_both_physiologx_rates_are_found(baud, named):
    with PhysioLogx(baud) as device:
        record(device.path, *named).assert_ramp(wire.physiologx_row, 128)


@pytest.mark.parametrize("baud", [57_600, 115_200])
def test_both_openeeg_rates_are_found(baud):
    with OpenEeg(baud) as device:
        table = record(device.path, "-p", "openeeg-p2")
    table.assert_ramp(lambda n: wire.p2_row(int(table.rows[0][0]) + n), 32)


def test_baud_option_fixes_the_rate():
    with PhysioLogx(921_600) as device:
        said = refusal("record", device.path, "-p", "physiologx", "-O", "baud=1000000", *QUICK)
    assert device.bauds_seen == {1_000_000}
    assert "baud" in said


def test_wrong_baud_rate():
    with OpenEeg(9600) as device:
        assert "baud" in refusal("record", device.path, "-p", "openeeg-p2", *QUICK)


def test_wrong_protocol():
    with OpenEeg() as device:
        said = refusal("record", device.path, "-p", "physiologx", *QUICK)
    assert "physiologx" in said
    assert "protocol" in said


@pytest.mark.parametrize("named", [[], ["-p", "physiologx"], ["-p", "openeeg-p2"]], ids=str)
@pytest.mark.parametrize(("kind", "words"), [(Port, "silent"), (Noise, "baud")])
def test_silence_and_noise_are_no_device(kind, words, named):
    with kind() as device:
        assert words in refusal("record", device.path, *named, *QUICK, "-o", "a.csv")
    assert not Path("a.csv").exists()


def test_missing_port(scratch):
    assert re.search("ttyusb9.*(not exist|no such)", refusal("record", scratch / "ttyUSB9"))


def test_forbidden_port():
    with Port() as device:
        os.chmod(device.path, 0)
        said = refusal("record", device.path, preexec_fn=drop_privileges)
    assert "permission" in said
    assert "dialout" in said


def test_port_locked_by_another_program():
    with Port() as device:
        fcntl.flock(device.slave, fcntl.LOCK_EX)
        assert re.search("busy|in use", refusal("record", device.path))
        assert not device.is_opened()


@pytest.mark.parametrize("prepare", [None, drop_privileges])
def test_second_program_is_refused_and_disturbs_nothing(prepare):
    with PhysioLogx() as device, running("record", device.path, "--raw", "-o", "a.csv") as process:
        wait_until(lambda: device.sent > 10)
        assert re.search("busy|in use", refusal("record", device.path, preexec_fn=prepare))
        process.send_signal(signal.SIGINT)
        finish(process)
    Table.read("a.csv").assert_ramp(wire.physiologx_row, 4 * device.sent)


def test_progress_is_one_line_on_a_terminal_and_plain_elsewhere():
    args = ["record", "emu:physiologx", "--duration"]
    master, slave = os.openpty()
    with open(master, "rb", buffering=0) as terminal:
        with open(slave, "wb") as stderr:
            run(*args, 1, stderr=stderr)
        shown = b""
        with contextlib.suppress(OSError):  # The end of a pseudo-terminal is an error.
            while chunk := terminal.read(4096):
                shown += chunk
    assert re.search(rb"\d s, \d+ samples, 0 lost\r +\r", shown)
    assert b" s, " not in b"".join(line.split(b"\r")[-1] for line in shown.split(b"\r\n"))

    plain = run(*args, 0.25)
    assert plain.stdout == ""
    assert "\r" not in plain.stderr
    assert "eeg: 256 samples" in plain.stderr
    assert "not saved" in plain.stderr
