# SPDX-License-Identifier: MIT
"""The faults of an emu: source, seen through the ramp."""

import statistics
from itertools import pairwise

import pytest
import wire
from program import RAMP, Table, read_events, read_json, refusal, run

pytestmark = pytest.mark.usefixtures("scratch")


def record(protocol, seconds=20, **faults):
    options = [f"-O{key}={value}" for key, value in faults.items()]
    outputs = ["-o", "-", "--raw", "--events", "e.jsonl", "--summary", "s.json", "--force"]
    done = run("record", f"emu:{protocol}", *RAMP, *options, "--duration", seconds, *outputs)
    return Table(done.stdout)


def missing(table):
    return sorted(set(range(table.indices[-1])) - set(table.indices))


@pytest.mark.parametrize(
    ("protocol", "fault", "chance", "frame_size"),
    [
        ("physiologx", "lost_bytes", 0.0003, 37),
        ("physiologx", "extra_bytes", 0.0003, 37),
        ("physiologx", "flipped_bytes", 0.0003, 37),
        ("physiologx", "lost_frames", 0.02, 1),
        ("openeeg-p2", "lost_bytes", 0.0005, 17),
        ("openeeg-p2", "extra_bytes", 0.0005, 17),
        ("openeeg-p2", "lost_frames", 0.02, 1),
    ],
)
def test_samples_are_right_or_in_a_gap(protocol, fault, chance, frame_size):
    table = record(protocol, faults_from=1, **{fault: chance})
    assert table.rows == [wire.ROWS[protocol](n) for n in table.indices]

    gaps = [gap for gap in read_events("e.jsonl", "gap") if gap["stream"] == "eeg"]
    reported = [n for gap in gaps for n in range(gap["index"], gap["index"] + gap["length"])]
    assert [n for n in reported if n < table.indices[-1]] == missing(table)
    assert 0.5 < len(reported) / (19 * wire.RATES[protocol] * chance * frame_size) < 2
    assert reported[0] > 0.5 * wire.RATES[protocol]


def test_the_seed_decides_the_faults():
    first, again, other = (
        record("openeeg-p2", seed=seed, flipped_bytes=0.001, lost_frames=0.01, faults_from=1)
        for seed in (5, 5, 6)
    )
    assert (first.indices, first.rows) == (again.indices, again.rows)
    assert missing(first) != missing(other)


@pytest.mark.parametrize("length", [3, 12])
def test_a_stall_is_reported_and_its_backlog_follows(protocol, length):
    table = record(protocol, 45, stall_every=20, stall_length=length, faults_from=1)
    table.assert_ramp(wire.ROWS[protocol], 45 * wire.RATES[protocol])
    assert len(read_events("e.jsonl", "stall")) in (2, 3)


def test_bursts_lose_nothing_and_leave_the_times_even(protocol):
    table = record(protocol, burst_every=0.1, faults_from=1)
    table.assert_ramp(wire.ROWS[protocol], 20 * wire.RATES[protocol])
    step = statistics.median(b - a for a, b in pairwise(table.times))
    assert step == pytest.approx(1 / wire.RATES[protocol], rel=0.02)


def test_the_pause_between_long_bursts_is_a_stall():
    record("openeeg-p2", 20, burst_every=4, faults_from=1)
    assert len(read_events("e.jsonl", "stall")) == 5


@pytest.mark.parametrize("ppm", [-300, 0, 2000])
def test_drift_shows_in_the_measured_rate(protocol, ppm):
    record(protocol, 30, drift=ppm)
    rate = read_json("s.json")["streams"]["eeg"]["measured_rate"]
    assert (rate / wire.RATES[protocol] - 1) * 1e6 == pytest.approx(ppm, abs=10)


@pytest.mark.parametrize("option", ["lost_bytes=2", "drift=nan", "stall_every=0.2"])
def test_a_bad_fault_is_refused(option):
    assert option.split("=")[0] in refusal("info", "emu:openeeg-p2", "-O", option, code=2)


def test_a_dead_wire_times_out(protocol):
    refusal("info", f"emu:{protocol}", *RAMP, "-O", "lost_frames=1")
