# SPDX-License-Identifier: MIT
"""Captures that each release made still give what their live sessions recorded."""

import json
from itertools import pairwise
from pathlib import Path

import pytest
from program import Table, run

pytestmark = pytest.mark.usefixtures("scratch")
CAPTURES = sorted(Path(__file__).with_name("stored").glob("*/*.pcapng"))
each_capture = pytest.mark.parametrize(
    "path", CAPTURES, ids=lambda path: f"{path.parent.name}/{path.stem}"
)
TICK = 1.5e-6  # Files have times to the microsecond.
OWN_WORDS = {"warning", "error", "stall", "restart"}  # A release may reword the text of these.
NARROW = {"ban": 12, "openeeg-sync12": 12, "openeeg-p2": 10, "openeeg-p3": 10}


def events_in(path):
    return [json.loads(line) for line in Path(path).read_text().splitlines()]


def test_every_protocol_has_a_capture():
    names = {line.split()[0] for line in run("protocols").stdout.splitlines()}
    assert {path.stem for path in CAPTURES} == names


@each_capture
def test_the_samples_and_times_are_the_same(path):
    tables = sorted(path.parent.glob(f"{path.stem}.*.csv"))
    assert tables
    for table in tables:
        stream = table.suffixes[0][1:]
        replayed = Table(run("convert", path, "--stream", stream, "-o", "-").stdout)
        stored = Table.read(table)
        assert stored.rows
        assert (replayed.header, replayed.indices) == (stored.header, stored.indices)
        assert replayed.rows == stored.rows
        assert replayed.times == pytest.approx(stored.times, abs=TICK, rel=0)


@each_capture
def test_the_events_are_the_same(path):
    run("convert", path, "--events", "replayed.jsonl")
    stored = events_in(path.with_suffix(".jsonl"))
    assert {"mark", "gap"} <= {event["kind"] for event in stored}

    for then, now in zip(stored, events_in("replayed.jsonl"), strict=True):
        if then["kind"] in OWN_WORDS:
            then.pop("text", None)
        assert now["time"] == pytest.approx(then.pop("time"), abs=TICK, rel=0)
        assert {key: now.get(key) for key in then} == then  # A release may add keys.


@each_capture
def test_what_is_stored_is_the_ramp_that_was_sent(path):
    table = Table(run("convert", path, "--raw", "-o", "-").stdout)
    bits = NARROW.get(path.stem, 24)
    step, spread = (1, 37) if bits <= 16 else (4099, 65537)
    anew = {
        event["index"] + event.get("length", 0)
        for event in events_in(path.with_suffix(".jsonl"))
        if event["stream"] == "eeg" and (event["kind"] == "restart" or event.get("estimated"))
    }

    for row in table.rows:
        assert {(after - before) % 2**bits for before, after in pairwise(row)} == {spread}
    for (last, before), (index, after) in pairwise(zip(table.indices, table.rows, strict=True)):
        assert index in anew or (after[0] - before[0] - step * (index - last)) % 2**bits == 0
