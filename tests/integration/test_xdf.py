# SPDX-License-Identifier: MIT
"""XDF files, as pyxdf reads them with its defaults."""

import contextlib
import ctypes
import logging
import os
import resource
import struct
import subprocess
import time
from datetime import datetime
from pathlib import Path

import numpy as np
import pytest
import pyxdf
import standins
import wire
from program import (
    PROGRAM,
    RAMP,
    Table,
    finish,
    read_events,
    read_json,
    refusal,
    run,
    running,
    wait_until,
)

pytestmark = pytest.mark.usefixtures("scratch")
TEXTS = ['a,"b"', "<x>&amp;]]>", "=1+1", "\u03b1\u6ce2 \U0001f9e0", " tab\tcr\rlf\n "]
BOUNDARY = bytes.fromhex("43a546dccbf5410fb30ed5467383cbe4")


@pytest.fixture(autouse=True)
def no_complaints(caplog):
    """pyxdf logs what it finds wrong, and reads on."""
    yield
    assert not [r.message for r in caplog.get_records("call") if r.levelno >= logging.WARNING]


def load(path="a.xdf"):
    return {stream["info"]["name"][0]: stream for stream in pyxdf.load_xdf(path)[0]}


def channels(stream, field):
    return [one[field][0] for one in stream["info"]["desc"][0]["channels"][0]["channel"]]


def events(streams, kind):
    rows = zip(streams["events"]["time_stamps"], streams["events"]["time_series"], strict=True)
    return [(when, *row[1:]) for when, row in rows if row[0] == kind]


def counts(stream):
    scales, offsets = (np.array(channels(stream, f"count_{f}"), float) for f in ("scale", "offset"))
    return list(map(tuple, np.rint((stream["time_series"] - offsets) / scales).tolist()))


def tags(path="a.xdf"):
    """Those of a file's chunks, all of which must be whole."""
    data, at, found = Path(path).read_bytes(), 4, []
    while at < len(data):
        width, length, tag = struct.unpack_from("<BIH", data, at)
        assert width == 4
        found.append(tag)
        at += 5 + length
    assert at == len(data)
    return found


def options(text):
    return [word for option in text.split() for word in ("-O", option)]


class Device:
    def __init__(self, source, **settings):
        self.library = ctypes.CDLL(str(PROGRAM.parents[1] / "lib/libbioamp.so"))
        self.library.bioamp_options_new.restype = ctypes.c_void_p
        self.library.bioamp_last_error.restype = ctypes.c_char_p
        self.handle, given = ctypes.c_void_p(), ctypes.c_void_p(self.library.bioamp_options_new())
        for key, value in settings.items():
            self.library.bioamp_options_set(given, key.encode(), value.encode())
        assert self.library.bioamp_open(ctypes.byref(self.handle), source.encode(), given) == 0
        self.library.bioamp_options_free(given)

    def __call__(self, name, *args):
        args = [arg.encode() if isinstance(arg, str) else arg for arg in args]
        result = getattr(self.library, f"bioamp_{name}")(self.handle, *args)
        assert result >= 0, self.library.bioamp_last_error()
        return result

    def skip(self, count):
        assert self("read", 0, None, None, None, count, 20000) == count

    def close(self):
        self("close")


@pytest.mark.parametrize(
    "name",
    ["physiologx", "cyton", "amber", "bciop", "ban", "openeeg-sync12", "openeeg-p3", "openeeg-p2"],
)
def test_every_stream_keeps_its_counts_times_and_gaps(name):
    link = options("lost_bytes=0.001 lost_frames=0.01 burst_every=0.016 drift=300 faults_from=6")
    files = ("-o", "a.xdf", "-o", "a.pcapng", "--events", "a.jsonl", "--summary", "a.json")
    run("record", f"emu:{name}", *RAMP, *link, "--duration", 12, *files)
    streams, summary = load(), read_json("a.json")["streams"]
    origin = streams["eeg"]["time_stamps"][0]

    assert summary["eeg"]["lost"] > 0
    assert {key for key in summary if summary[key]["samples"]} == set(streams) - {"marks", "events"}
    for kind, only in (("EEG", "eeg"), ("Markers", "marks")):
        assert [key for key in streams if streams[key]["info"]["type"] == [kind]] == [only]

    for key in set(streams) - {"marks", "events"}:
        run("convert", "a.pcapng", "--raw", "--stream", key, "-o", f"{key}.csv")
        table, stream = Table.read(f"{key}.csv"), streams[key]
        assert channels(stream, "label") == table.header[2:]
        assert counts(stream) == table.rows
        assert stream["time_stamps"] - origin == pytest.approx(table.times, abs=1e-6)
        assert set(stream["clock_values"]) == {0}

        footer = stream["footer"]["info"]
        assert int(footer["sample_count"][0]) == len(table.rows)
        ends = [float(footer[f"{end}_timestamp"][0]) for end in ("first", "last")]
        assert ends == stream["time_stamps"][[0, -1]].tolist()

        gaps = [(int(g[2]), int(g[3])) for g in events(streams, "gap") if g[1] == key]
        missing = [index for first, length in gaps for index in range(first, first + length)]
        assert sorted(missing + table.indices) == list(range(table.indices[-1] + 1))

    logged = [(e["stream"], e["index"], e["level"]) for e in read_events("a.jsonl", "edge")]
    assert [(e[1], int(e[2]), int(e[3])) for e in events(streams, "edge")] == logged


def test_a_plain_file_has_no_date_and_its_gap_stays_open():
    indices = [*range(500), *range(520, 6000)]
    Path("in.bin").write_bytes(wire.p2_bytes(indices))
    run("convert", "in.bin", "-o", "a.xdf")
    streams = load()

    assert dict(pyxdf.load_xdf("a.xdf")[1]["info"]) == {"version": ["1.0"]}
    assert streams["eeg"]["time_stamps"] == pytest.approx(np.array(indices) / 256, abs=1e-9)
    assert counts(streams["eeg"]) == list(map(wire.p2_row, indices))
    assert set(channels(streams["eeg"], "unit")) == {"microvolts"}
    assert (pytest.approx(500 / 256), "eeg", "500", "20", "") in events(streams, "gap")
    assert len(streams["eeg"]["clock_times"]) == 5
    assert Path("a.xdf").read_bytes().count(BOUNDARY) == tags().count(5) >= 3


@pytest.mark.parametrize(("form", "dtype"), [("s64", np.int64), ("u64", np.uint64)])
def test_wide_counts_are_kept_whole(form, dtype):
    truth = np.random.default_rng(1).integers(0, 2**64, 300, np.uint64).view(dtype).tolist()
    packets = (b"\xaa\x81\x08" + (count % 2**64).to_bytes(8, "big") for count in truth)
    Path("in.bin").write_bytes(b"".join(packets))
    given = options(f"data_format={form} sample_rate=250 scale=0.5")
    run("convert", "in.bin", "-p", "bciop", *given, "-o", "a.xdf")
    streams = load()
    wide = streams["eeg counts"]

    assert wide["info"]["desc"][0]["acquisition"][0]["signed"] == [str(form == "s64").lower()]
    assert wide["time_series"].view(dtype).ravel().tolist() == truth
    assert streams["eeg"]["time_series"].ravel().tolist() == [count * 0.5 for count in truth]


def test_streams_may_be_sparse_or_come_late():
    def packet(n):
        tail = b"\0\1\0\2\0\3" if n >= 5000 or n % 10 == 0 else bytes(6)
        return bytes([0xA0, n % 256]) + bytes(24) + tail + (b"\xc1" if n >= 5000 else b"\xc0")

    Path("in.bin").write_bytes(b"".join(map(packet, range(5100))))
    run("convert", "in.bin", "-p", "cyton", "-o", "a.xdf", "--summary", "a.json")
    streams = load()

    assert streams["accel"]["info"]["nominal_srate"] == ["0"]
    assert streams["accel"]["time_stamps"] == pytest.approx(np.arange(0, 5000, 10) / 250)
    count = read_json("a.json")["streams"]["aux"]["samples"]
    assert count > 90
    assert streams["aux"]["time_stamps"] == pytest.approx(np.arange(5100 - count, 5100) / 250)
    assert streams["aux"]["time_series"].tolist() == [[1, 2, 3]] * count
    assert not events(streams, "gap")


def test_the_files_own_overrun_is_a_gap():
    call = ("-O", "buffer=0.1", "--duration", 12, "-o", "pipe.xdf", "--force")
    os.mkfifo("pipe.xdf")
    device = standins.PhysioLogx()
    device.frame_rate = 4096
    with (
        open(os.open("pipe.xdf", os.O_RDONLY | os.O_NONBLOCK), "rb") as pipe,
        device,
        running("record", device.path, *call) as process,
    ):
        wait_until(lambda: device.sent > 2500)
        os.set_blocking(pipe.fileno(), True)
        Path("a.xdf").write_bytes(pipe.read())
        assert "overrun" in finish(process)
    streams = load()
    gaps = [(int(gap[2]), int(gap[3])) for gap in events(streams, "gap") if gap[1] == "eeg"]
    missing = {index for first, length in gaps for index in range(first, first + length)}

    assert missing
    kept = sorted(set(range(12 * 1024)) - missing)
    assert counts(streams["eeg"]) == list(map(wire.physiologx_row, kept))


def test_labels_and_marks_stay_text():
    marks = [*TEXTS, "\x01\x14", "", "x" * 255]
    with contextlib.closing(Device("emu:cyton", fast="on")) as device:
        for channel, label in enumerate(
            [*TEXTS, "\x01\x1f\ufffe\uffff", "&" * 63, b"\xed\xa0\x80"]
        ):
            device("channel_set_label", 0, channel, label)
        device("record", "a.xdf", None)
        device("channel_set_label", 0, 0, "too late")
        device("start")
        times = (ctypes.c_double * 100)()
        assert device("read", 0, None, times, None, 100, 20000) == 100
        for number, text in enumerate(marks):
            device("mark_at", text, ctypes.c_double(times[90 - 10 * number]))
    streams = load()

    labels = [*TEXTS, "\u2401\u241f\ufffd\ufffd", "&" * 63, "???"]
    assert channels(streams["eeg"], "label") == labels
    assert streams["marks"]["time_series"] == [[text] for text in marks]
    assert streams["marks"]["time_stamps"] == pytest.approx(times[90:10:-10], abs=1e-8)
    assert streams["eeg"]["time_stamps"][:100].tolist() == times[:]


def test_a_new_rate_begins_a_new_part():
    with contextlib.closing(Device("emu:ban")) as device:
        device("record", "a.xdf", None)
        device("start")
        device.skip(32)
        device("stop")
        device("set", "Signals/Frequency", "1024")
        device("start")
        device.skip(device("available", 0) + 128)
    streams = load()

    for name, rate in (("eeg", 256), ("eeg part 2", 1024)):
        stream = streams[name]
        assert stream["info"]["nominal_srate"] == [str(rate)]
        assert np.median(np.diff(stream["time_stamps"])) == pytest.approx(1 / rate, rel=0.1)
        assert stream["footer"]["info"]["sample_count"] == [str(len(stream["time_stamps"]))]
    assert "Signals/Frequency=1024" in [event[-1] for event in events(streams, "setting")]


def test_values_follow_a_change_of_gain():
    with contextlib.closing(Device("emu:cyton", signal="ramp")) as device:
        device("record", "a.xdf", None)
        device("start")
        device.skip(10)
        device("set", "gain/1", "2")
        device.skip(device("available", 0) + 10)
        device("shutdown")
    streams = load()
    (restart,) = [int(event[2]) for event in events(streams, "restart") if event[1] == "eeg"]
    steps = np.diff(streams["eeg"]["time_series"][:, 0])

    assert steps[: restart - 1] == pytest.approx(4099 * 4.5e6 / 24 / (2**23 - 1))
    assert steps[-5:] == pytest.approx(4099 * 4.5e6 / 2 / (2**23 - 1))


def test_a_recording_without_samples_opens():
    with contextlib.closing(Device("emu:physiologx", fast="on")) as device:
        device("record", "a.xdf", None)
    assert load()["eeg"]["time_series"].shape == (0, 2)


def test_a_killed_recording_opens_with_its_marks_and_date():
    path, before = Path("a.xdf"), time.time()
    with (
        standins.PhysioLogx() as device,
        running("record", device.path, "--marks", "-o", path, stdin=subprocess.PIPE) as process,
    ):
        wait_until(lambda: path.exists() and path.stat().st_size > 10000)
        process.stdin.write(b"eyes <closed>\n")
        process.stdin.flush()
        wait_until(lambda: b"eyes <closed>" in path.read_bytes())
    streams, header = load(), pyxdf.load_xdf(path)[1]["info"]
    rows = counts(streams["eeg"])

    assert 6 not in tags()
    assert len(rows) > 50
    assert rows == list(map(wire.physiologx_row, range(len(rows))))
    assert streams["marks"]["time_series"] == [["eyes <closed>"]]
    marked = float(header["unix_time_at_zero"][0]) + streams["marks"]["time_stamps"][0]
    began = datetime.strptime(header["datetime"][0], "%Y-%m-%dT%H:%M:%S%z").timestamp()
    assert before - 1 <= began <= marked <= time.time()


@pytest.mark.usefixtures("capture")
def test_a_full_disk_leaves_whole_chunks():
    for size in (6, 300, 20000, 40001, 90000):

        def limit(size=size):
            resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

        path = f"{size}.xdf"
        assert "too large" in refusal("convert", "in.bin", "-o", path, preexec_fn=limit)
        assert bool(tags(path)) == (size > 6)
        streams = load(path)
        if size >= 20000:
            rows = counts(streams["eeg"])
            assert rows
            assert rows == list(map(wire.p2_row, range(len(rows))))
