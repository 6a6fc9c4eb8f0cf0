# SPDX-License-Identifier: MIT
"""Derived streams, against SciPy and against sines."""

import numpy as np
import pytest
from scipy import signal
from signals import FRAME, RATE, SCALE, cyton, decoder_with, derived, from_file, noise, sine

import bioamp

HIGH = signal.butter(4, 0.5, "high", fs=RATE, output="sos")
LOW = signal.butter(4, 40, fs=RATE, output="sos")
NOTCH = signal.tf2sos(*signal.iirnotch(50, 30, RATE))
ALPHA = signal.butter(4, [8, 12], "band", fs=RATE, output="sos")
RECIPES = {
    "clean": {"reference": "average", "highpass": 1, "lowpass": 40, "notch": 50, "rate": 100},
    "fast": {"channels": "2,1", "rate": 333.3},
    "alpha": {"power": (8, 12), "rate": 10},
}


def filtered(sections, values):
    state = signal.sosfilt_zi(sections)[:, :, None] * values[0]
    return signal.sosfilt(sections, values, axis=0, zi=state)[0]


def assert_same(one, other):
    assert len(one.indices) > 0
    for field in "data", "times", "indices":
        assert getattr(one, field).tobytes() == getattr(other, field).tobytes()


@pytest.mark.parametrize(
    ("recipe", "sections"),
    [
        ({"highpass": 0.5}, HIGH),
        ({"lowpass": 40}, LOW),
        ({"notch": 50}, NOTCH),
        ({"highpass": 0.5, "lowpass": 40, "notch": 50}, np.r_[HIGH, LOW, NOTCH]),
    ],
)
def test_filters_are_scipys(recipe, sections):
    counts = noise(3000)
    block = derived(cyton(counts), **recipe)
    assert block.data == pytest.approx(filtered(sections, counts * SCALE), abs=1e-6, rel=0)


@pytest.mark.parametrize(
    ("reference", "columns"), [("average", [4, 0, 1]), ("8", [7]), ("3-4,6", [2, 3, 5])]
)
def test_reference_and_channels(reference, columns):
    values = noise(100) * SCALE
    block = derived(cyton(noise(100)), channels="5,1-2", reference=reference)
    expected = values[:, [4, 0, 1]] - values[:, columns].mean(axis=1, keepdims=True)
    assert block.data == pytest.approx(expected, abs=1e-9, rel=0)


@pytest.mark.parametrize(("window", "rate"), [(1, 250), (0.2, 10)])
def test_band_power_is_the_mean_square(window, rate):
    counts, size = noise(2000), round(window * RATE)
    squares = filtered(ALPHA, counts * SCALE) ** 2
    expected = [squares[max(n + 1 - size, 0) : n + 1].mean(axis=0) for n in range(2000)]
    block = derived(cyton(counts), power=(8, 12), window=window, rate=rate)
    assert block.data == pytest.approx(np.array(expected)[:: RATE // rate], abs=1e-6)
    assert set(block.units) == {"uV^2"}


@pytest.mark.parametrize("rate", [10, 62.5, 100, 125, 128, 173.3, 200])
def test_aliases_are_80_db_down(rate):
    tones = np.linspace(rate / 2 * 1.005, 124, 8)
    block = derived(cyton(np.stack([sine(f, 80, 8e6) for f in tones], axis=1)), rate=rate)
    middle = block.data[(block.times > 30) & (block.times < 50)]
    assert abs(middle).max() < 8e6 * SCALE * 10 ** (-80 / 20)


@pytest.mark.parametrize("rate", [50, 100, 128, 257.14, 1000])
def test_a_sine_keeps_its_size_and_its_time(rate):
    hertz = 0.35 * min(rate, RATE)
    block = derived(cyton(3e6 + sine(hertz, 20)), channels=1, rate=rate)
    assert list(block.indices) == list(range(int(np.ceil(20 * rate))))
    assert block.times == pytest.approx(block.indices / rate, abs=1e-9)
    error = block.data[:, 0] / SCALE - 3e6 - 1e6 * np.sin(2 * np.pi * hertz * block.times)
    assert abs(error[(block.times > 3) & (block.times < 17)]).max() < 2e3


def test_times_follow_a_drifting_clock():
    data, period = cyton(sine(3, 40)), 1.002 / RATE
    with bioamp.Decoder(protocol="cyton", buffer=60) as decoder:
        for n in range(5, 40 * RATE + 1, 5):
            decoder.feed(data[(n - 5) * FRAME : n * FRAME], 100 + (n - 1) * period)
            if n == 5:
                decoder.derive("slow", channels=1, rate=100)
        decoder.finish()
        block = decoder.read_all()["slow"][2000:-200]
    assert block.times == pytest.approx(100 + block.indices * 2.5 * period, abs=2e-4, rel=0)
    expected = 1e6 * np.sin(2 * np.pi * 3 * (block.times - 100) / 1.002)
    assert abs(block.data[:, 0] / SCALE - expected).max() < 5e3


@pytest.mark.parametrize(
    ("recipe", "missing"),
    [
        ({"lowpass": 40}, [1001, *range(2000, 2100)]),
        ({"rate": 100}, [401, *range(800, 840)]),
        ({"rate": 500}, [2002, 2003, *range(4000, 4200)]),
        ({"rate": 10, "power": (8, 12)}, [41, *range(80, 84)]),
    ],
)
def test_gaps_stay_gaps(recipe, missing):
    with from_file(cyton(noise(3000), lost=[1001, *range(2000, 2100)])) as amp:
        stream = amp.derive("derived", **recipe)
        capture = amp.read_all()
        assert stream.stats.lost == len(missing)
    indices = capture["derived"].indices
    assert sorted(set(range(12 * recipe.get("rate", RATE))) - set(indices)) == missing
    gaps = [e for e in capture.events if e.kind == "gap" and e.stream == "derived"]
    assert [e.index for e in gaps] == [missing[0], missing[1 + (recipe.get("rate") == 500)]]


def test_filters_settle_anew_after_a_long_gap():
    counts = np.r_[noise(500), -noise(600)]
    block = derived(cyton(counts, lost=range(500, 600)), highpass=0.5)
    assert block.data[500:] == pytest.approx(filtered(HIGH, counts[600:] * SCALE), abs=1e-6)


@pytest.mark.parametrize(
    ("recipe", "share"),
    [
        ({"highpass": 0.1}, 0),
        ({"power": (8, 12)}, 0),
        ({"lowpass": 30, "notch": 60}, 1),
        ({"rate": 128}, 1),
        ({"rate": 1000, "highpass": 1}, 0),
    ],
)
def test_an_offset_gives_no_jolt(recipe, share):
    block = derived(cyton(np.full(1500, 8e6), lost=range(700, 800)), **recipe)
    assert abs(block.data - share * 8e6 * SCALE).max() < 1e-3


@pytest.mark.parametrize("size", [7, FRAME, 1000, 10**6])
def test_streams_together_in_any_blocks_are_as_each_alone(size):
    data = cyton(noise(1500), lost=[400, *range(900, 950)])
    with decoder_with(data, RECIPES) as decoder:
        for at in range(2 * FRAME, len(data), size):
            decoder.feed(data[at : at + size])
        decoder.finish()
        capture = decoder.read_all()
    for name, recipe in RECIPES.items():
        assert_same(capture[name], derived(data, **recipe))
    assert_same(capture["eeg"], bioamp.load("in.bin", protocol="cyton")["eeg"])


def test_a_chain_states_all_its_steps():
    with from_file(cyton(noise(1000))) as amp:
        amp.derive("first", highpass=0.5)
        assert amp.derive("second", "first", lowpass=40).filters == "HP:0.5Hz LP:40Hz"
        assert amp.streams["eeg"].filters == ""
        block = amp.read_all()["second"]
    assert block.data == pytest.approx(filtered(np.r_[HIGH, LOW], noise(1000) * SCALE), abs=1e-6)


@pytest.mark.parametrize("rate", [1, 100, 4000])
def test_a_long_file_wraps_the_rings_without_overrun(rate):
    with from_file(cyton(noise(200 * RATE)), buffer=1) as amp:
        stream = amp.derive("derived", channels=1, rate=rate)
        indices = np.concatenate([block.indices for block in stream.blocks(5000)])
    assert np.array_equal(indices, np.arange(200 * rate))


def run_for(amp, samples):
    amp.start()
    first = amp.read(samples)
    amp.stop()
    return first


def test_a_stop_delivers_all_and_a_start_goes_on():
    with bioamp.open("emu:cyton") as amp:
        stream, blocks = amp.derive("slow", rate=100), []
        for _ in range(2):
            first = run_for(amp, 100)
            blocks.append(stream.read())
            assert abs(blocks[-1].times[0] - first.times[0]) <= 0.0101
            assert stream.stats.samples == np.ceil(amp.stats.samples * 0.4)
    assert blocks[1].indices[0] == blocks[0].indices[-1] + 1


def test_a_change_of_the_sources_rate():
    with bioamp.open("emu:bciop") as amp:
        before = amp.streams["eeg"].rate
        fixed, following = amp.derive("fixed", rate=50), amp.derive("following", highpass=1)
        amp.derive("doomed", lowpass=0.4 * before)
        run_for(amp, 50)
        fixed.read()
        earlier = amp.stats.samples
        amp.settings["divider"] *= 2
        run_for(amp, 50)
        assert (fixed.rate, following.rate) == (50, before / 2)
        assert len(fixed.read().indices) == np.ceil((amp.stats.samples - earlier) * 100 / before)
        assert following.stats.samples == amp.stats.samples
        assert amp.streams["doomed"].stats.samples == earlier
        (error,) = [event.text for event in amp.events() if event.kind == "error"]
        assert "doomed ends" in error
        assert "lowpass must be" in error


def test_a_change_of_gain_keeps_values_and_counts_right():
    with bioamp.open("emu:amber", signal="ramp") as amp:
        amp.settings["gain/1"] = 12
        stream, other = amp.derive("copy", channels=1), amp.dup()
        run_for(amp, 20)
        amp.settings["gain/1"] = 1
        run_for(amp, 20)
        values = other.read().data[:, :1]
        assert np.array_equal(other.streams["copy"].read().data, values)
        blocks = [stream.read_counts(), stream.read_counts()]
        other.close()
    assert blocks[1].scales[0] == pytest.approx(12 * blocks[0].scales[0])
    assert np.concatenate([b.counts * b.scales for b in blocks]) == pytest.approx(values)


@pytest.mark.parametrize(
    "recipe",
    [
        {"highpass": 0.5},
        {"highpass": 5, "lowpass": 120, "notch": 50},
        {"lowpass": 124},
        {"notch": 1},
        {"notch": 124},
        {"rate": 500},
        {"power": (1, 124), "window": 0.004},
    ],
)
def test_the_worst_signal_does_not_clip_the_counts(recipe):
    """That is the one from rail to rail whose signs are those of the response, backwards."""
    linear = {"highpass": 1, "lowpass": 124} if "power" in recipe else recipe
    response = derived(cyton(1e6 * (np.arange(8000) == 1000)), channels=1, **linear).data[:, 0]
    worst = (2**23 - 1) * np.sign(response[::-2] if "rate" in recipe else response[::-1])
    with from_file(cyton(np.c_[worst, np.tile(-worst, (7, 1)).T]), buffer=100) as amp:
        stream = amp.derive("derived", channels=1, reference=2, **recipe)
        block = stream.read_counts(20000)
    assert abs(block.data).max() > 2.5 * 2**23 * SCALE
    assert abs(block.counts * block.scales - block.data).max() <= 0.51 * block.scales[0]


@pytest.mark.parametrize(
    ("recipe", "words"),
    [
        *[({"rate": r}, "from 0.25 to 8000 Hz") for r in (0, -1, 0.2, 8001, "nan", "inf", "9x")],
        ({"highpass": 125}, "highpass must be from 0.00025 to 124.75 Hz"),
        ({"lowpass": 0}, "lowpass must be from 0.00025 to 124.75 Hz"),
        ({"highpass": 10, "lowpass": 5}, "lowpass must be from 10.01 to"),
        ({"notch": 200}, "notch must be from"),
        *[({"power": b}, "within 0.00025 to 124.75") for b in ("12-8", "8", "0-4", "8-200", "a")],
        ({"power": "8-12", "rate": 500}, "from 0.25 to 250 Hz"),
        ({"power": "8-12", "window": 61}, "from 0.004 to 60 s"),
        ({"window": 1}, "belongs to power"),
        *[({"channels": c}, "valid: 1 to 8") for c in (0, 9, "Cz", "3-2", "1,,2", "")],
        ({"channels": "1-3,2"}, "named twice"),
        ({"reference": "Cz"}, "valid: 1 to 8"),
        ({"order": 2}, "highpass"),
        ({"name": "eeg"}, "already a stream"),
        ({"name": ""}, "1 to 63 bytes"),
        ({"stream": "accel", "rate": 10}, "only its channels"),
    ],
)
def test_refusals_name_what_is_valid(recipe, words):
    with from_file(cyton(noise(20))) as amp:
        count = len(amp.streams)
        with pytest.raises(bioamp.ArgumentError, match=words):
            amp.derive(**{"name": "derived", **recipe})
        assert len(amp.streams) == count


def test_there_is_a_limit_to_the_streams():
    with from_file(cyton(noise(20))) as amp:
        for number in range(len(amp.streams), 16):
            amp.derive(f"copy{number}")
        with pytest.raises(bioamp.ArgumentError, match="at most 16"):
            amp.derive("more")
