# SPDX-License-Identifier: MIT
"""Devices that go quiet, or are unplugged and come back under another name."""

import json
import signal
from itertools import pairwise
from pathlib import Path

import pytest
import standins
import wire
from program import Table, finish, read_events, read_json, running, wait_until

pytestmark = pytest.mark.usefixtures("scratch")
OUTPUTS = ("--raw", "-o", "out.csv", "--events", "events.jsonl", "--summary", "summary.json")
CYCLES = 100


def seen(kind):
    path = Path("events.jsonl")
    lines = path.read_text().split("\n")[:-1] if path.exists() else []
    return sum(json.loads(line)["kind"] == kind for line in lines)


def resources(process):
    proc = Path("/proc", str(process.pid))
    data = next(line for line in (proc / "status").read_text().splitlines() if "VmData" in line)
    counts = (len(list((proc / name).iterdir())) for name in ("fd", "task"))
    return *counts, int(data.split()[1])


def test_a_hundred_new_names_make_one_recording(bed):
    with standins.PhysioLogx() as device, standins.PhysioLogx() as stranger:
        adapter = bed.plug(device.path, serial="OURS")
        bed.plug(stranger.path, serial="THEIRS")
        call = ("record", adapter.path, "-p", "physiologx", "-O", "reconnect=on", *OUTPUTS)
        # Or glibc keeps the large blocks that identifying frees, and VmData takes a step by chance.
        with running(*call, env={**bed.env, "MALLOC_MMAP_THRESHOLD_": "65536"}) as process:
            wait_until(lambda: device.sent > 0)
            for cycle in range(1, CYCLES + 1):
                adapter.unplug()
                adapter = bed.plug(device.path, serial="OURS")
                wait_until(lambda: seen("reconnect") == cycle)  # noqa: B023
                if cycle == 10:
                    early = resources(process)
            late = resources(process)
            process.send_signal(signal.SIGINT)
            assert "is back" in finish(process)
        assert not stranger.bauds_seen

    assert late[:2] == early[:2]
    assert late[2] < early[2] + 1024  # In kB. The C tests count the heap to the byte.

    table = Table.read("out.csv")
    gaps = [gap for gap in read_events("events.jsonl", "gap") if gap["stream"] == "eeg"]
    jumps = {a + 1: b - a - 1 for a, b in pairwise(table.indices) if b > a + 1}
    assert {gap["index"]: gap["length"] for gap in gaps} == jumps
    assert sum(gap["cause"] == "disconnect" for gap in gaps) > CYCLES / 2
    assert read_json("summary.json")["streams"]["eeg"]["lost"] == sum(jumps.values())
    assert table.times == sorted(set(table.times))

    # Each start begins the ramp anew, and no sample is missing between the gaps.
    starts = {gap["index"] + gap["length"] for gap in gaps if gap["cause"] == "disconnect"}
    start = 0
    for index, row in zip(table.indices, table.rows, strict=True):
        start = index if index in starts or row == wire.physiologx_row(0) else start
        assert row == wire.physiologx_row(index - start)


def test_a_quiet_device_raises_a_stall_and_is_waited_for():
    with standins.OpenEeg() as device:
        device.limit = 300
        with running(
            "record", device.path, "-p", "openeeg-p2", "--duration", 4, *OUTPUTS
        ) as process:
            wait_until(lambda: seen("stall"))
            device.limit = None
            assert "quiet" in finish(process)

    Table.read("out.csv").assert_ramp(wire.p2_row, 1024)
    assert [stall["index"] for stall in read_events("events.jsonl", "stall")] == [300]
