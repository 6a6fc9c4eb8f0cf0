# SPDX-License-Identifier: MIT
"""BDF+ files, as MNE and EDFlib read them."""

import contextlib
import ctypes
import functools
import os
import random
import resource
import shutil
import signal
import struct
import subprocess
import time
from collections import namedtuple
from pathlib import Path

import mne
import numpy as np
import pytest
import wire
from program import PROGRAM, RAMP, ROOT, Table, read_events, refusal, run, running, wait_until

pytestmark = pytest.mark.usefixtures("scratch", "tools")

HERE = Path(__file__).parent
LIBRARY = PROGRAM.parents[1] / "lib"
Signal = namedtuple("Signal", "unit rate counts values")
built = {}


@pytest.fixture(scope="module")
def tools(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bdf")
    built.update(dump=folder / "edfdump", plugin=folder / "scripted.so")
    subprocess.run(["cc", HERE / "edfdump.c", "-o", built["dump"], "-ledf"], check=True)
    linking = [f"-I{ROOT}/include", "-shared", "-fPIC", f"-L{LIBRARY}", "-lbioamp"]
    subprocess.run(["cc", HERE / "scripted.c", "-o", built["plugin"], *linking], check=True)


class Bdf:
    """What EDFlib reads, once MNE is seen to agree."""

    def __init__(self, path="out.bdf"):
        self.signals, self.notes = {}, []
        for line in subprocess.check_output([built["dump"], path]).decode().split("\n")[:-1]:
            kind, *fields = line.split("\t")
            if kind == "note":
                self.notes.append((int(fields[0]) / 1e7, float(fields[1] or 0), fields[2]))
                continue
            label, unit, rate, counts, values = fields
            assert label.strip() not in self.signals
            self.signals[label.strip()] = Signal(
                unit.strip(),
                float(rate),
                [*map(int, counts.split())],
                np.array(values.split(), float),
            )

        self.raw = raw = mne.io.read_raw_bdf(path, preload=True, verbose="error")
        assert raw.ch_names == list(self.signals)
        assert sorted(raw.annotations.description) == sorted(note[2] for note in self.notes)
        assert raw.annotations.onset == pytest.approx(sorted(n[0] for n in self.notes), abs=2e-6)
        for row, ours in zip(raw.get_data(), self.signals.values(), strict=True):
            if len(row) == len(ours.values):
                values = row * {"uV": 1e6, "mV": 1e3}.get(ours.unit, 1)
                assert np.allclose(
                    values, ours.values, rtol=1e-9, atol=1e-13 * abs(values).max() + 1e-6
                )

    def __getitem__(self, label):
        return self.signals[label]

    def onsets(self, text):
        return [onset for onset, _, said in self.notes if said == text]

    def gaps(self, rate, text="BAD_gap"):
        """As ranges of samples."""
        spans = [(t, t + length) for t, length, said in self.notes if said == text]
        return sorted((round(start * rate), round(end * rate)) for start, end in spans)


def assert_values(values, counts, scale, offset=0):
    exact = np.array([count * scale + offset for count in counts], float)
    assert np.all(abs(values[: len(exact)] - exact) <= 0.51 * abs(scale) + 5.2e-6 * abs(exact))


def call(name, stream=0, counter=0, count=0, bits=0, signed=0, sparse=0, rate=0, scale=0, offset=0):
    fields = (stream, bits, signed, sparse, counter, count % 2**64, rate, scale, offset)
    return struct.pack("=2s4B2xqQ3d", b"!" + name, *fields)


def stream(number=0, rate=100, bits=24, signed=1, scale=0.5, step=1, **more):
    return call(b"S", number, count=step, rate=rate, bits=bits, signed=signed, scale=scale, **more)


def samples(counters, number=0):
    """Each has its counter for a count."""
    return b"".join(call(b"E", number, n, n) for n in counters)


def counts(values):
    return b"".join(call(b"E", 0, n, value) for n, value in enumerate(values))


def convert(*script, args=()):
    Path("in.bin").write_bytes(b"".join(script))
    return run(
        "convert", "in.bin", "--plugin", built["plugin"], "-p", "scripted", "-o", "out.bdf", *args
    )


@functools.cache
def private_library():
    """A copy to load the plug-in into, as the other tests of this process must not see that."""
    ctypes.CDLL(str(LIBRARY / "libbioamp.so"))  # First, so that the soname stays the original's.
    copy = built["plugin"].with_name("private.so")
    shutil.copy(LIBRARY / "libbioamp.so", copy)
    return ctypes.CDLL(str(copy))


@contextlib.contextmanager
def opened(source, **settings):
    """The library and a device, which is a decoder of scripts if there is no source."""
    lib = private_library()
    lib.bioamp_options_new.restype = ctypes.c_void_p
    options, device = ctypes.c_void_p(lib.bioamp_options_new()), ctypes.c_void_p()
    for key, value in settings.items():
        lib.bioamp_options_set(options, key.encode(), value.encode())
    if source:
        assert lib.bioamp_open(ctypes.byref(device), source, options) == 0
    else:
        assert lib.bioamp_plugin_load(bytes(built["plugin"])) == 0
        assert lib.bioamp_decoder_open(ctypes.byref(device), options) == 0
    lib.bioamp_options_free(options)
    try:
        yield lib, device
    finally:
        assert lib.bioamp_close(device) == 0


DEVICES = [
    ("physiologx", "1000000"),
    ("cyton", "v3"),
    ("cyton", "daisy"),
    ("ban", "awake"),
    ("amber", "1.6.2"),
    ("openeeg-p2", "modulareeg"),
    ("openeeg-p3", "6ch"),
    ("openeeg-sync12", "standard"),
    ("bciop", "simultaneous"),
    ("bciop", "multiplexed"),
    ("bciop", "wide"),
]


@pytest.mark.parametrize(("name", "variant"), DEVICES)
def test_every_protocol_gives_what_its_csv_has(name, variant):
    faults = ["-O", "lost_frames=0.02", "-O", "faults_from=3"] if name != "bciop" else []
    options = ["-O", "fast=on", "-O", f"variant={variant}", "-O", "duration=5", *faults]
    run("record", f"emu:{name}", *options, "-o", "out.bdf", "-o", "out.csv")
    table, bdf = Table.read("out.csv"), Bdf()
    assert not Path("out-2.bdf").exists()

    for label, column in zip(table.header[2:], np.array(table.rows).T, strict=True):
        parts = [s for key, s in bdf.signals.items() if key.split(".")[0] == label]
        count = np.diff(np.unique(column)).min()
        values = sum(part.values for part in parts)
        assert np.all(abs(values[table.indices] - column) <= 0.51 * count + 5.2e-6 * abs(column))

    padded = {n for start, end in bdf.gaps(parts[0].rate) for n in range(start, end)}
    assert padded == set(range(len(values))) - set(table.indices)


def test_counts_rates_and_edges():
    frames = [wire.physiologx_frame(n, status=n >= 100) for n in range(600)]
    Path("in.bin").write_bytes(b"".join(frames))
    run("convert", "in.bin", "-p", "physiologx", "-o", "out.bdf", "-o", "events.jsonl")
    bdf = Bdf()
    eeg, _, aux, *_ = bdf.signals.values()
    assert (eeg.rate, eeg.unit, aux.rate, aux.unit) == (1024, "uV", 256, "mV")
    assert eeg.counts[:2400] == [wire.physiologx_row(n)[0] for n in range(2400)]
    assert aux.counts[:600] == [wire.aux_row(n)[0] for n in range(600)]
    assert_values(eeg.values, eeg.counts, -0.01184481006)
    assert len(read_events("events.jsonl", "edge")) == 1
    version = run("--version").stdout.split()[1]
    assert Path("out.bdf").read_bytes()[88:168].decode().split()[-1] == f"libbioamp_{version}"
    assert [t for t, _, text in bdf.notes if text.endswith("=1")] == [400 / 1024]


@pytest.mark.parametrize("seed", range(24))
def test_any_width_and_scale(seed):
    rng = random.Random(seed)
    bits, signed = [1, 10, 16, 23, 24, 24, 25, 32, 44, 45, 63, 64][seed // 2], seed % 2
    scale = rng.choice([-1, 1]) * 10 ** rng.uniform(-7, 7)
    offset = 0 if signed or bits > 32 else -scale * 2 ** (bits - 1)
    low = -(2 ** (bits - 1)) * signed
    values = [low, low + 2**bits - 1, 0, -signed, 2 ** (bits - 1) - 1]
    values += [rng.randrange(low, low + 2**bits) >> rng.randrange(bits) for _ in range(95)]
    convert(stream(bits=bits, signed=signed, scale=scale, offset=offset), counts(values))

    parts = list(Bdf().signals.values())
    units = {"uV": 1, "mV": 1e3, "V": 1e6}
    assert_values(sum(p.values * units[p.unit] for p in parts), values, scale, offset)
    bias = 2 ** (bits - 1) if offset and (bits == 24 or len(parts) > 1) else 0
    assert [
        sum(p.counts[n] << 22 * i for i, p in enumerate(parts)) + bias for n in range(100)
    ] == values


def test_narrow_counts_have_an_exact_scale():
    convert(stream(bits=12, scale=0.0223517), counts(range(-2048, 2048)))
    assert Bdf()["a"].values[:4096] == pytest.approx(np.arange(-2048, 2048) * 0.0223517, abs=1e-7)


def test_an_unknown_scale_gives_counts():
    convert(stream(), call(b"G", scale=float("nan")), samples(range(100)))
    only = Bdf()["a"]
    assert (only.unit, list(only.values)) == ("counts", list(range(100)))


@pytest.mark.parametrize("rate", [257.14, 1800 / 7, 1e9 / 3_000_001, 0.3, 16000])
def test_a_rate_that_is_not_whole(rate):
    convert(stream(rate=rate), samples(range(1000)))
    only = Bdf()["a"]
    assert only.rate == pytest.approx(rate, rel=1e-6)
    assert only.counts[:1000] == list(range(1000))


def test_gaps_hold_the_last_value():
    convert(stream(), samples(range(55)), samples(range(57, 120)), samples(range(900, 1003)))
    bdf = Bdf()
    assert bdf.gaps(100) == [(55, 57), (120, 900), (1003, 1010)]
    held = [*range(55), 54, 54, *range(57, 120), *[119] * 780, *range(900, 1003), *[1002] * 7]
    assert bdf["a"].counts == held


def test_an_absurd_gap_is_not_filled():
    said = convert(stream(), samples(range(200)), samples(range(8_000_000, 8_000_200))).stderr
    assert "a gap is too long" in said
    assert Bdf()["a"].counts + Bdf("out-2.bdf")["a"].counts == [
        *range(200),
        *range(8_000_000, 8_000_200),
    ]


def test_streams_in_packets_of_their_own():
    """One comes half a second late and has a gap, one is sparse, and one is silent."""
    script = [stream(), stream(1, rate=20, step=5), stream(2, rate=10, sparse=1), stream(3)]
    moments = [n for n in range(0, 20000, 10) for n in [n + n % 3]]
    sparse = set(moments)
    for n in range(20000):
        script += [samples([n]), call(b"E", 2, -1, n) * (n in sparse)]
        if n % 50 == 49 and n != 549:
            script.append(samples(range(n - 49, n, 5), 1))
    convert(*script, args=["-O", "buffer=5"])

    bdf = Bdf()
    assert list(bdf.signals) == ["a", "b", "c"]
    assert bdf["a"].counts == list(range(20000))
    assert bdf["b"].counts == [495 if 500 <= n < 550 else n for n in range(0, 20000, 5)]
    assert sorted(set(bdf["c"].counts)) == moments
    assert [bdf["c"].counts.index(n) for n in moments[:99]] == moments[:99]
    assert bdf.notes == [(5, 0.5, "BAD_gap b")]


def test_the_gap_of_another_stream_is_noted_whole_or_not_at_all():
    """Gaps that both have come in close pairs. The last is longer in the second stream."""
    shared = [n + apart for n in range(100, 500, 37) for apart in (0, 3)]
    script = [stream(), stream(1)]
    for n in sorted({*range(1500)} - {*shared, *range(600, 900)}):
        script += [samples([n]), samples([n], 1) * (n not in range(900, 1200))]
    convert(*script)

    bdf = Bdf()
    assert bdf.gaps(100) == [*((n, n + 1) for n in shared), (600, 900)]
    assert bdf.gaps(100, "BAD_gap b") == [(600, 1200)]


@pytest.mark.parametrize(
    ("change", "reason", "scale", "rate"),
    [(call(b"G", scale=0.25), "scale", 0.25, 100), (stream(rate=200), "rate", 0.5, 200)],
    ids=["scale", "rate"],
)
def test_a_change_goes_on_in_the_next_free_file(change, reason, scale, rate):
    Path("out-2.bdf").write_text("precious")
    said = convert(stream(), samples(range(155)), change, samples(range(155, 355))).stderr
    assert f"out-3.bdf: a {reason} has changed" in said
    assert Path("out-2.bdf").read_text() == "precious"

    first, second = Bdf(), Bdf("out-3.bdf")
    assert_values(first["a"].values, range(155), 0.5)
    assert first.gaps(100) == [(155, 160)]
    assert first.onsets(f"Continues in out-3.bdf: a {reason} has changed") == [1.54]
    assert (second["a"].rate, second["a"].counts) == (rate, list(range(155, 355)))
    assert_values(second["a"].values, range(155, 355), scale)


def test_a_stream_that_begins_late():
    both = [samples([n]) + samples([n], 1) for n in range(305, 505)]
    convert(stream(), samples(range(305)), stream(1), *both)
    second = Bdf("out-2.bdf")
    assert Bdf()["a"].counts[:305] == list(range(305))
    assert second["a"].counts == second["b"].counts == list(range(305, 505))


def test_wide_counts_are_one_signal_while_they_fit():
    convert(stream(bits=32), counts([*range(2000), *[2**30 + 1] * 100]))
    second = Bdf("out-2.bdf")
    assert Bdf()["a"].counts == list(range(2000))
    assert (second["a.hi"].counts, second["a.lo"].counts) == ([256] * 100, [1] * 100)


@pytest.mark.parametrize("burst", [500, 3000])
def test_a_burst_of_marks(burst):
    convert(stream(), samples(range(43)), call(b"M") * burst, samples(range(43, 100)))
    assert Bdf().onsets("scripted") == [0.42] * burst


@pytest.mark.parametrize("pause", [0.05, 3])
def test_a_restart_keeps_later_samples_in_place(pause):
    with opened(None, protocol="scripted") as (lib, device):

        def feed(data, arrival):
            assert lib.bioamp_decoder_feed(device, data, len(data), ctypes.c_double(arrival)) == 0

        feed(stream() * 3, 10)
        assert lib.bioamp_record(device, b"out.bdf", None) == 0
        for n in range(200):
            feed(samples([n]), 10 + n / 100)
        for n in range(200):
            feed(
                call(b"R") * (n == 0) + samples([n]) + call(b"M") * (n == 50), 12 + pause + n / 100
            )
        lib.bioamp_decoder_finish(device)

    bdf, resumed = Bdf(), 200 + round(100 * pause)
    assert bdf.gaps(100)[0] == (200, resumed)
    assert bdf["a"].counts[resumed:][:200] == list(range(200))
    assert bdf.onsets("scripted") == [(resumed + 50) / 100]


def test_labels_stay_text_and_unique():
    labels = [
        '=a,"b"<c>',
        "Затылок",
        "Макушка",
        "Status",
        "a label that is too long",
        "a label that is too wide",
    ]
    options = [word for n, text in enumerate(labels, 1) for word in ("-O", f"label/{n}={text}")]
    run("record", "emu:openeeg-p2", *RAMP, "-O", "duration=1", *options, "-o", "out.bdf")
    bdf = Bdf()
    short = ['=a,"b"<c>', "_______", "_______#3", "Status#4", "a label that is", "a label that i#6"]
    assert list(bdf.signals)[:6] == short
    for label, full in zip(short[1:], labels[1:], strict=True):
        assert bdf.onsets(f"Label of {label}: {full}") == [0]


def test_after_sigkill_it_opens_with_its_marks():
    marks = {
        '=1,"<二>"': '=1,"<二>"',
        "a\x14b\x15c": "a\u2414b\u2415c",
        "x@@CH1": "x@\uff20CH1",
        "é" * 127: "é" * 127,
    }
    args = ["emu:amber", "-O", "signal=ramp", "--marks", "-o", "out.bdf", "-o", "out.csv", "--raw"]
    with running("record", *args, stdin=subprocess.PIPE) as process:
        wait_until(lambda: Path("out.csv").exists() and Path("out.csv").stat().st_size > 30000)
        process.stdin.write("".join(f"{text}\n" for text in [*marks, "last"]).encode())
        process.stdin.flush()
        wait_until(lambda: b"\x14last\x14" in Path("out.bdf").read_bytes())
        size = Path("out.bdf").stat().st_size
        wait_until(lambda: Path("out.bdf").stat().st_size > size + 4000)
        time.sleep(0.03)
        process.send_signal(signal.SIGKILL)
        process.wait()

    bdf, table = Bdf(), Table.read("out.csv")
    first = next(iter(bdf.signals.values())).counts
    shared = min(len(first), len(table.rows))
    assert first[:shared] == [row[0] for row in table.rows[:shared]]
    assert len(table.rows) - len(first) <= 250
    assert set(marks.values()) <= {text for _, _, text in bdf.notes}
    assert abs(bdf.raw.info["meas_date"].timestamp() - time.time()) < 600


def test_a_recording_without_samples_is_valid():
    with opened(b"emu:amber") as (lib, device):
        assert lib.bioamp_record(device, b"out.bdf", None) == 0
    assert Bdf().gaps(250) == [(0, 25)]


def test_a_live_recording_that_begins_late_and_sees_a_gain_change():
    with opened(b"emu:cyton", signal="ramp") as (lib, device):

        def wait():
            assert lib.bioamp_read(device, 0, None, None, None, 200, 10000) == 200

        assert lib.bioamp_start(device) == 0
        wait()
        assert lib.bioamp_record(device, b"out.bdf", None) == 0
        wait()
        assert lib.bioamp_set(device, b"gain/1", b"12") == 0
        wait()
        assert lib.bioamp_mark(device, b"after") == 0

    first, second = Bdf(), Bdf("out-2.bdf")
    for bdf, gain in (first, 24), (second, 12):
        assert_values(bdf["CH1"].values, bdf["CH1"].counts, 4.5e6 / (2**23 - 1) / gain)
    assert set(np.diff(first["CH1"].counts[5:190])) == {4099}
    assert len(second.onsets("after")) == 1


def test_a_full_disk_leaves_a_valid_file(capture):
    def limit():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (12345, 12345))

    assert "incomplete" in refusal("convert", capture, "-o", "out.bdf", preexec_fn=limit)
    first = next(iter(Bdf().signals.values())).counts
    assert first == [wire.p2_row(n)[0] for n in range(max(len(first), 100))]


def test_a_pipe_is_refused(capture):
    os.mkfifo("pipe.bdf")
    reader = os.open("pipe.bdf", os.O_RDONLY | os.O_NONBLOCK)
    assert "needs a regular file" in refusal("convert", capture, "-o", "pipe.bdf")
    assert os.read(reader, 1) == b""
    os.close(reader)
