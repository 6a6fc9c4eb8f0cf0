# SPDX-License-Identifier: MIT
"""bioamp emulate, as other software meets it."""

import contextlib
import os
import select
import signal
import subprocess
import time
from pathlib import Path

import pytest
import wire
from program import PATIENCE, Table, finish, refusal, run, running

pytestmark = pytest.mark.usefixtures("scratch")
FRAME = len(wire.p2_frame(0))


@contextlib.contextmanager
def emulating(name, *args):
    with running("emulate", name, "-O", "signal=ramp", *args, stdout=subprocess.PIPE) as process:
        yield process, process.stdout.readline().decode().strip()


@contextlib.contextmanager
def client(port):
    """Opens a port as cat(1) would, with no set-up and no flush."""
    fd = os.open(port, os.O_RDWR | os.O_NOCTTY)
    try:
        yield fd
    finally:
        os.close(fd)


def read(fd, size):
    data = bytearray()
    while len(data) < size:
        assert select.select([fd], [], [], PATIENCE)[0]
        chunk = os.read(fd, size - len(data))
        assert chunk
        data += chunk
    return bytes(data)


def frame_at(n):
    return wire.p2_frame(n, switches=n // 256 % 16)


def frame_number(fd):
    """Of the next frame, within the ramp's period of 4 s."""
    frame = read(fd, FRAME)
    number = int.from_bytes(frame[4:6], "big")
    assert frame[:-1] == frame_at(number)[:-1]
    return number


def test_it_is_detected_and_recorded_twice(protocol):
    with emulating(protocol) as (_, port):
        for _ in range(2):
            table = Table(run("record", port, "--duration", 0.25, "--raw", "-o", "-").stdout)
            first = int(table.rows[0][0]) if protocol == "openeeg-p2" else 0
            table.assert_ramp(
                lambda n, first=first: wire.ROWS[protocol](first + n), wire.RATES[protocol] // 4
            )


def test_a_later_client_gets_no_backlog():
    with emulating("openeeg-p2") as (_, port):
        with client(port) as fd:
            first = frame_number(fd)
            time.sleep(0.2)
        time.sleep(0.5)
        with client(port) as fd:
            assert frame_number(fd) - first > 0.4 * 256


def test_a_flood_waits_for_its_reader_and_loses_nothing():
    with emulating("openeeg-p2", "-O", "fast=on") as (_, port), client(port) as fd:
        time.sleep(1.2)
        assert read(fd, 25 * 4096 * FRAME) == b"".join(map(frame_at, range(4096))) * 25


def test_the_seed_decides_the_bytes():
    def flood(seed):
        faults = ["-Olost_bytes=0.01", "-Oextra_bytes=0.01", "-Oflipped_bytes=0.01", "-Ofast=on"]
        with emulating("openeeg-p2", f"-Oseed={seed}", *faults) as (_, port), client(port) as fd:
            return read(fd, 50000)

    assert flood(3) == flood(3) != flood(4)


def test_ctrl_c_ends_it_and_removes_the_link():
    with emulating("openeeg-p2", "--link", "eeg", "-O", "fast=on") as (process, port):
        assert os.readlink("eeg") == port
        with client("eeg") as fd:
            assert frame_number(fd) == 0
            process.send_signal(signal.SIGINT)
            finish(process)
    assert not Path("eeg").is_symlink()


def test_a_link_replaces_nothing():
    Path("eeg").write_text("mine")
    assert "exists" in refusal("emulate", "openeeg-p2", "--link", "eeg")
    assert Path("eeg").read_text() == "mine"


def test_duration_ends_it():
    assert len(run("emulate", "physiologx", "--duration", 0.05).stdout.splitlines()) == 1


def test_without_a_name_it_lists():
    listing = run("emulate").stdout
    assert all(word in listing for word in ("physiologx", "olimex", "lost_frames", "ppm"))


@pytest.mark.parametrize(
    ("args", "hint"),
    [
        (["toaster"], "physiologx"),
        (["openeeg-p2", "-O", "variant=x"], "olimex"),
        (["openeeg-p2", "-O", "lost=1"], "lost_bytes"),
        (["openeeg-p2", "--duration", "-1"], "duration"),
    ],
)
def test_bad_input_is_refused(args, hint):
    assert hint in refusal("emulate", *args, code=2)


def test_a_second_port_is_served_and_linked():
    with emulating("amber", "--link", "eeg") as (process, port):
        second = process.stdout.readline().decode().strip()
        assert os.readlink("eeg-2") == second != port
        with client("eeg-2") as fd:
            os.write(fd, b"help\r\n")
            assert b"CLI:" in read(fd, 20)
