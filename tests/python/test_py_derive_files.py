# SPDX-License-Identifier: MIT
"""Derived streams from the command line and in files, and the example that plays with one."""

import re
import subprocess
from pathlib import Path

import mne
import numpy as np
import pytest
import pyxdf
import wire
from program import PATIENCE, PROGRAM, ROOT, Table, read_json, refusal, run
from signals import FRAME, RATE, SCALE, cyton, decoder_with, derived, from_file, noise, sine

import bioamp


def read_bdf(path="a.bdf"):
    return mne.io.read_raw_bdf(path, preload=True, verbose="error")


def read_xdf(path="a.xdf"):
    return {stream["info"]["name"][0]: stream for stream in pyxdf.load_xdf(path)[0]}


def notes(raw, text):
    return [(n["onset"], n["duration"]) for n in raw.annotations if n["description"] == text]


@pytest.mark.parametrize("name", bioamp.emulators())
def test_rate_and_duration_give_whole_rows(name):
    call = ("record", f"emu:{name}", "-O", "fast=on", "--rate", 100, "--duration", 3, "-o", "-")
    done = run(*call)
    assert Table(done.stdout).indices == list(range(300))
    assert "-derived: 300 samples (3.00 s at 100 Hz" in done.stderr


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (("--rate", 0), "from 0.256 to 8192 hz"),
        (("--channels", 7), "valid: 1 to 6"),
        (("--power", "8-300"), "within"),
        (("--rate", 10, "--rate", 20), "only once"),
        (("--stream", "absent"), "eeg"),
        (("--stream", "status", "--notch", 50), "only its channels"),
    ],
)
def test_a_refusal_leaves_no_file(flags, words):
    outputs = ("-o", "a.bdf", "--events", "a.jsonl", "--summary", "a.json")
    assert words in refusal("record", "emu:openeeg-p2", *flags, *outputs, code=2)
    assert not list(Path().iterdir())


def test_every_format_has_the_stream_and_its_filters():
    recipe = {"channels": "3,1", "highpass": 0.5, "lowpass": 40, "notch": 50, "rate": 100}
    filters = "HP:0.5Hz LP:40Hz N:50Hz RATE:250>100Hz"
    block = derived(cyton(noise(20 * RATE), lost=range(2000, 2100)), **recipe)
    flags = [f"--{key}={value}" for key, value in recipe.items()]
    outputs = ("-oa.csv", "-oa.bdf", "-oa.xdf", "--summary=a.json")
    assert filters in run("convert", "in.bin", "-p", "cyton", *flags, *outputs).stderr
    assert read_json("a.json")["streams"]["eeg-derived"]["filters"] == filters

    table = Table.read("a.csv")
    assert (table.header[2:], table.indices) == (list(block.labels), list(block.indices))
    assert np.array(table.rows) == pytest.approx(block.data, abs=1e-6)

    raw = read_bdf()
    assert [raw.info[key] for key in ("sfreq", "highpass", "lowpass")] == [100, 0.5, 40]
    assert (raw.ch_names, raw.n_times) == (list(block.labels), 2000)
    assert raw.get_data().T[block.indices] * 1e6 == pytest.approx(block.data, abs=4.1 * SCALE)
    assert notes(raw, "BAD_gap") == [pytest.approx((8, 0.4))]
    assert filters.encode() in Path("a.bdf").read_bytes()

    streams = read_xdf()
    assert set(streams) == {"eeg-derived", "marks", "events"}
    info = streams["eeg-derived"]["info"]
    assert (info["type"], info["desc"][0]["acquisition"][0]["filters"]) == (["EEG"], [filters])
    assert np.array_equal(streams["eeg-derived"]["time_series"], block.data)


@pytest.mark.parametrize("rate", [10, 100, 500])
def test_marks_wait_for_a_late_stream(rate):
    """With a clock that drifts, a mark placed ahead of the samples would miss its own."""
    data, period = cyton(noise(60 * RATE), lost=range(5000, 5100)), 1.005 / RATE
    numbers = np.delete(np.arange(60 * RATE), range(5000, 5100))
    with bioamp.Decoder(protocol="cyton") as decoder:
        for n in range(5, len(numbers) + 1, 5):
            decoder.feed(data[(n - 5) * FRAME : n * FRAME], numbers[n - 1] * period)
            if n == 5:
                decoder.derive("late", channels=1, rate=rate)
                decoder.record("a.bdf", stream="late")
            if numbers[n - 1] % 2500 == 1504 and n > 5000:
                decoder.mark("here", (numbers[n - 1] - 4) * period)
        decoder.finish()
    raw = read_bdf()
    assert [onset for onset, _ in notes(raw, "here")] == pytest.approx([26, 36, 46, 56], abs=1e-3)
    assert notes(raw, "BAD_gap")[0] == pytest.approx((20, 0.4))
    assert list(Path().iterdir()) == [Path("a.bdf")]


def test_without_a_choice_bdf_has_the_devices_streams_and_xdf_all():
    data = cyton(noise(100 * RATE))
    with decoder_with(data, {"early": {"rate": 100}}, buffer=1) as decoder:
        decoder.record("a.bdf")
        decoder.record("a.xdf")
        decoder.derive("late", rate=50)
        decoder.feed(data[2 * FRAME :])
        decoder.finish()
        decoder.read_all()
    raw, streams = read_bdf(), read_xdf()
    assert (len(raw.ch_names), raw.info["sfreq"], raw.n_times) == (8, RATE, 100 * RATE)
    # The device's first sample was delivered before the recordings began.
    assert [len(streams[n]["time_stamps"]) for n in ("eeg", "early", "late")] == [
        24999,
        10000,
        5000,
    ]


def test_a_devices_own_stream_alone_keeps_the_edges():
    frames = (wire.physiologx_frame(n, status=int(n >= 256)) for n in range(512))
    Path("in.bin").write_bytes(b"".join(frames))
    run("convert", "in.bin", "--stream", "aux", "-o", "a.xdf")
    assert {"eeg", "aux", "status"} <= set(read_xdf())

    with bioamp.open("in.bin") as amp:
        for path in ("a.bdf", "a.xdf"):
            amp.record(path, stream="aux", force=True)
        amp.wait()
    raw = read_bdf()
    assert (len(raw.ch_names), raw.info["sfreq"]) == (2, 256)
    assert [n["onset"] for n in raw.annotations if n["description"].endswith("=1")] == [1]
    assert set(read_xdf()) == {"aux", "marks", "events"}


@pytest.mark.parametrize(
    ("source", "flags"),
    [
        ("openeeg-p2", ("--channels=1-6",)),
        ("openeeg-p2", ("--reference=2", "--highpass=1", "--rate=100")),
        ("openeeg-p2", ("--stream=status", "--channels=1")),
        ("physiologx", ("--channels=2",)),
        ("physiologx", ("--stream=aux", "--rate=100")),
        ("cyton", ("--reference=8", "--highpass=1", "--notch=50", "--rate=100")),
    ],
)
def test_bdf_holds_the_whole_range(source, flags):
    rails = np.outer((-1) ** (np.arange(1000) // 125), [1] * 7 + [-1]) * (2**23 - 1)
    data = {
        "openeeg-p2": b"".join(wire.p2_frame(n, 15 * (n // 100 % 2)) for n in range(2048)),
        "physiologx": wire.physiologx_bytes(range(2048)),
        "cyton": cyton(rails),
    }
    Path("in.bin").write_bytes(data[source])
    run("convert", "in.bin", "-p", source, *flags, "-o", "a.bdf", "-o", "a.csv")
    values, raw = np.array(Table.read("a.csv").rows), read_bdf()
    factors = [{"µV": 1e6, "mV": 1e3}.get(unit, 1) for unit in raw._orig_units.values()]
    stored = raw.get_data().T[: len(values)] * (1e6 if source == "cyton" else np.array(factors))
    assert np.ptp(values) > 0
    assert stored == pytest.approx(values, abs=1e-5 * abs(values).max())


def test_power_in_bdf_is_the_sum_of_its_parts():
    block = derived(cyton(sine(10, 4, 5e3)), channels=1, power=(8, 12))
    run("convert", "in.bin", "-p", "cyton", "--channels=1", "--power=8-12", "-o", "a.bdf")
    assert read_bdf().get_data().sum(axis=0) == pytest.approx(block.data[:, 0], abs=0.01)


def test_filters_too_long_for_bdfs_field_are_an_annotation():
    labels = [letter * 40 for letter in "abcdefgh"]
    with from_file(cyton(noise(500)), labels=labels) as amp:
        filters = amp.derive("derived", channels=1, highpass=1, reference="2-8").filters
        amp.record("a.bdf", stream="derived")
        amp.read_all()
    assert filters == f"HP:1Hz REF:{'+'.join(labels[1:6])}..."
    assert notes(read_bdf(), f"Filters: {filters}") == [(0, 0)]


@pytest.fixture
def example():
    library = PROGRAM.parents[1] / "lib"
    flags = ["-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Werror", f"-I{ROOT}/include"]
    linking = [f"-L{library}", f"-Wl,-rpath,{library}", "-lbioamp", "-lm"]
    subprocess.run(["cc", *flags, ROOT / "examples/neurofeedback.c", *linking], check=True)
    return "./a.out"


def test_the_examples_paddle_follows_alpha(example):
    counts = np.r_[sine(10, 10, 10 / SCALE) + sine(20, 10, 80 / SCALE), sine(10, 10, 40 / SCALE)]
    Path("in.bin").write_bytes(cyton(counts))
    shown = subprocess.check_output([example, "in.bin", "7-8"], timeout=PATIENCE).decode()
    frames = re.findall(r"\r\|( *)===== *\| +(\S+) uV\^2", shown)
    assert [float(frames[n][1]) for n in (90, 190)] == pytest.approx([50, 800], rel=0.01)
    assert len(frames[115][0]) > len(frames[90][0]) + 8


def test_the_example_plays_on_the_emulator(example):
    with subprocess.Popen([example], stdout=subprocess.PIPE) as process:
        shown = process.stdout.read(500).decode()
        process.terminate()
    assert len(set(re.findall(r"=====.*?\| +(\S+) uV\^2", shown))) >= 5
    done = subprocess.run([example, "emu:cyton", "Oz"], capture_output=True, timeout=PATIENCE)
    assert done.returncode == 1
    assert b"no channel 'Oz'" in done.stderr
