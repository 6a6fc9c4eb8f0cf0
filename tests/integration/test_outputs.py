# SPDX-License-Identifier: MIT
"""Outputs that exist, cannot be written, fill up or fall behind."""

import fcntl
import os
import resource
import signal
import subprocess
from pathlib import Path

import pytest
import wire
from program import (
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
from standins import PhysioLogx

pytestmark = pytest.mark.usefixtures("scratch")

each_output = pytest.mark.parametrize("flag", ["-o", "--events", "--summary"])


@each_output
def test_existing_file_needs_force(capture, flag):
    old = Path("old.csv")
    old.write_text("precious\n" * 20000)
    assert "--force" in refusal("convert", capture, "-o", "new.csv", flag, old)
    assert old.read_text() == "precious\n" * 20000
    assert not Path("new.csv").exists()

    run("convert", capture, flag, old, "--force")
    assert "precious" not in old.read_text()


@each_output
@pytest.mark.parametrize("link", [os.link, os.symlink])
def test_source_is_never_overwritten(capture, flag, link):
    before = capture.read_bytes()
    link(capture, "alias.csv")
    assert "source" in refusal("convert", capture, flag, "alias.csv", "--force", code=2)
    with capture.open() as stdin:
        assert "source" in refusal(
            "convert", "-", flag, "alias.csv", "--force", code=2, stdin=stdin
        )
    assert capture.read_bytes() == before


@each_output
def test_outputs_must_differ(capture, flag):
    assert "same file" in refusal("convert", capture, "-o", "a.csv", flag, "./a.csv", code=2)
    assert "standard output" in refusal("convert", capture, "-o", "-", flag, "-", code=2)


@each_output
@pytest.mark.parametrize(
    ("path", "words"),
    [("absent/a.csv", "no such"), ("locked/a.csv", "permission"), ("locked", "is a folder")],
)
def test_unwritable_output_is_refused_before_the_device_is_touched(flag, path, words):
    Path("locked").mkdir(0o555)
    with PhysioLogx() as device:
        said = refusal("record", device.path, flag, path, preexec_fn=drop_privileges)
        assert not device.is_opened()
    assert path in said
    assert words in said


def test_several_outputs_are_alike(capture):
    shown = run("convert", capture, "--raw", "-o", "a.csv", "-o", "B.CSV", "-o", "-").stdout
    Table(shown).assert_ramp(wire.p2_row, 1000)
    assert Path("a.csv").read_text() == Path("B.CSV").read_text() == shown


@each_output
def test_full_disk_is_an_error(flag):
    Path("in.bin").write_bytes(wire.p2_bytes([*range(50), *range(55, 100)]))
    os.symlink("/dev/full", "full.csv")
    said = refusal("convert", "in.bin", flag, "full.csv")
    assert said.count("no space") == 1
    assert "wrote" not in said


def test_full_disk_stops_the_device_and_keeps_what_fitted():
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000))

    with PhysioLogx() as device:
        args = ["--raw", "-o", "a.csv", "--summary", "s.json"]
        assert "too large" in refusal("record", device.path, *args, preexec_fn=limit)
        assert not device.measuring
    text = Path("a.csv").read_text()
    assert len(text) > 4900
    Table(text).assert_ramp(wire.physiologx_row)
    assert "a.csv" in read_json("s.json")["error"]


def test_full_disk_leaves_no_part_of_a_header(capture):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (30, 30))

    call = ("convert", capture, "-O", "label/1=two\nlines", "-o", "a.csv")
    assert "too large" in refusal(*call, preexec_fn=limit)
    assert Path("a.csv").read_text() == ""


def test_failed_output_is_told_at_once_and_the_others_go_on():
    os.symlink("/dev/full", "full.csv")
    args = ["--raw", "-o", "full.csv", "-o", "a.csv"]
    with PhysioLogx() as device, running("record", device.path, *args) as process:
        assert any(b"No space" in line for line in process.stderr)
        then = device.sent
        wait_until(lambda: device.sent > then + 64)
        process.send_signal(signal.SIGINT)
        finish(process, 1)
    table = Table.read("a.csv")
    table.assert_ramp(wire.physiologx_row)
    assert len(table.rows) > 4 * then


def test_closed_pipe_stops_the_device():
    reader, writer = os.pipe()
    os.close(reader)
    with PhysioLogx() as device, open(writer, "w") as stdout:
        assert "pipe" in refusal("record", device.path, "-o", "-", stdout=stdout)
        assert device.payloads(wire.START)
        assert not device.measuring


def test_blocked_consumer_gets_an_overrun_gap():
    args = ["--raw", "-o", "-", "-O", "buffer=0.1", "--summary", "s.json", "--events", "e.jsonl"]
    args += ["--duration", "24"]
    device = PhysioLogx()
    device.frame_rate = 4096
    with device, running("record", device.path, *args, stdout=subprocess.PIPE) as process:
        fcntl.fcntl(process.stdout, fcntl.F_SETPIPE_SZ, 4096)
        wait_until(lambda: device.sent > 5000)
        shown, said = process.communicate(timeout=30)
    assert process.returncode == 0, said
    assert b"overrun" in said

    table = Table(shown.decode())
    assert table.rows == [wire.physiologx_row(n) for n in table.indices]
    missing = set(range(24 * 1024)) - set(table.indices)
    gaps = [gap for gap in read_events("e.jsonl", "gap") if gap["stream"] == "eeg"]
    assert "overrun" in {gap["cause"] for gap in gaps}
    assert missing <= {gap["index"] + n for gap in gaps for n in range(gap["length"])}
    eeg = read_json("s.json")["streams"]["eeg"]
    assert (eeg["samples"], eeg["lost"]) == (len(table.rows), len(missing))
    assert eeg["unrecorded"] > 0


def test_second_ctrl_c_ends_a_program_whose_output_is_stuck():
    args = ["record", "emu:physiologx", "-O", "fast=on", "-o", "-"]
    with running(*args, "-o", "a.csv", stdout=subprocess.PIPE) as process:
        # By then there is more to write than a pipe holds.
        wait_until(lambda: Path("a.csv").exists() and Path("a.csv").stat().st_size > 100_000)
        wait_until(lambda: process.send_signal(signal.SIGINT) or process.poll() is not None)
    assert process.returncode in (-signal.SIGINT, 1)


def test_a_log_of_events_does_not_pass_for_the_samples(capture):
    said = run("convert", capture, "-o", "a.jsonl").stderr
    assert "Wrote the events to a.jsonl" in said
    assert "samples were not saved" in said


def test_a_wrong_ending_is_refused_before_any_file_is_replaced(capture):
    Path("old.csv").write_text("kept")
    assert "endings" in refusal(
        "convert", capture, "-o", "old.csv", "-o", "a.edf", "--force", code=2
    )
    assert Path("old.csv").read_text() == "kept"


@pytest.mark.parametrize("name", ["in.bin", 'a\\b "\u00e4\t".bin'])
def test_only_a_summary_that_can_be_made_again_is_replaced_without_force(capture, name):
    capture = capture.rename(name)
    for _ in range(2):
        run("convert", capture, "--summary", "file.json")
    Path("other.bin").write_bytes(capture.read_bytes())
    assert "--force" in refusal("convert", "other.bin", "--summary", "file.json")

    live = ("record", "emu:physiologx", *RAMP, "--duration", 1, "--summary", "live.json")
    run(*live)
    assert "--force" in refusal(*live)
