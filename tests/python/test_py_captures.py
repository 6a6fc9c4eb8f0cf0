# SPDX-License-Identifier: MIT
"""load(), its agreement with C, and to_mne()."""

import ctypes
import dataclasses
from pathlib import Path

import mne
import numpy as np
import pytest
import wire
from interpreter import BUILD
from program import Table, read_events, run, wait_until

import bioamp


def capture(protocol, *options, duration=4):
    flags = [word for option in ("fast=on", *options) for word in ("-O", option)]
    run("record", f"emu:{protocol}", *flags, "--duration", duration, "-o", "in.pcapng")
    return "in.pcapng"


def read_in_c(path, stream, shape):
    """One call of bioamp_read(), with none of the package in between."""
    library, device = ctypes.CDLL(BUILD / "lib/libbioamp.so"), ctypes.c_void_p()
    room = shape[0] + 1
    arrays = np.empty((room, shape[1])), np.empty(room), np.empty(room, np.int64)
    assert library.bioamp_open(ctypes.byref(device), path.encode(), None) == 0
    assert library.bioamp_start(device) == 0
    size = library.bioamp_read(device, stream, *(array.ctypes for array in arrays), room, -1)
    assert library.bioamp_close(device) == 0
    return [array[:size].tobytes() for array in arrays]


@pytest.mark.parametrize("protocol", bioamp.protocols())
def test_a_capture_gives_the_same_numbers_as_in_c(protocol):
    path = capture(protocol, "lost_bytes=0.001", "faults_from=2", "drift=80", duration=6)
    loaded = bioamp.load(path)
    assert loaded.protocol == protocol
    assert len(loaded["eeg"]) > 500
    assert loaded["eeg"].gaps

    for number, (name, block) in enumerate(loaded.items()):
        arrays = block.data, block.times, block.indices
        assert [array.tobytes() for array in arrays] == read_in_c(path, number, block.data.shape)

        outputs = "-o", "out.csv", "--events", "out.jsonl", "--force"
        run("convert", path, "--stream", name, "--raw", *outputs)
        table = Table.read("out.csv")
        with bioamp.open(path) as amp:
            counts = amp.streams[name].read_counts(10**6)
        assert list(map(tuple, counts.counts.tolist())) == table.rows
        assert counts.indices.tolist() == table.indices
        assert counts.data.tobytes() == block.data.tobytes()

    gaps = [(event.stream, event.index) for event in loaded.events if event.kind == "gap"]
    assert gaps == [(gap["stream"], gap["index"]) for gap in read_events("out.jsonl", "gap")]


def test_a_file_much_longer_than_the_buffers_has_no_overrun():
    frames = [n for n in range(40_000) if n % 16 != 8]
    Path("in.bin").write_bytes(wire.physiologx_bytes(frames))
    loaded = bioamp.load("in.bin", buffer=1)
    assert loaded["aux"].indices.tolist() == frames
    assert len(loaded["eeg"]) == len(loaded["status"]) == 4 * len(frames)
    assert [event.cause for event in loaded.events] == ["lost"] * 3 * 2500
    assert (loaded.error, loaded.stats["aux"].lost) == (None, 2500)
    assert repr(loaded).startswith("<Dataset of physiologx: eeg (150000, 2), aux (37500, 2)")


def test_what_precedes_the_damage_in_a_capture_is_kept():
    path = Path(capture("physiologx"))
    whole, data = bioamp.load(path)["eeg"], path.read_bytes()
    half = len(data) // 2
    path.write_bytes(data[:half] + wire.noise(500) + data[half + 500 :])
    with pytest.warns(RuntimeWarning, match="cut short") as caught:
        loaded = bioamp.load(path)
    assert caught[0].filename == __file__
    assert isinstance(loaded.error, bioamp.Error)
    size = len(loaded["eeg"])
    assert 0.4 < size / len(whole) < 0.6
    assert (loaded["eeg"].data == whole.data[:size]).all()


def marked_capture():
    frames = [*range(100), *range(110, 300)]
    with bioamp.Decoder(protocol="physiologx") as decoder:
        for n in frames:
            decoder.feed(wire.physiologx_frame(n, n >= 200), arrival=50 + (4 * n + 3) / 1024)
            if n == 150:
                for _ in range(2):
                    decoder.mark("tón", time=50 + 640 / 1024)
        decoder.finish()
        return decoder.read_all()


def notes(raw):
    rate = raw.info["sfreq"]
    return [
        (note["description"], round(note["onset"] * rate), round(note["duration"] * rate))
        for note in raw.annotations
    ]


def test_mne_gets_volts_in_place_with_gaps_and_marks():
    loaded = marked_capture()
    eeg, raw = loaded["eeg"], loaded.to_mne()
    assert (raw.ch_names, raw.get_channel_types()) == (["A", "B"], ["eeg", "eeg"])
    assert (raw.info["sfreq"], raw.n_times, raw.info["meas_date"]) == (1024, 1200, eeg.date)
    assert eeg.date is not None
    assert np.allclose(raw.get_data(units="uV")[:, eeg.indices], eeg.data.T, rtol=1e-12)
    assert np.allclose(np.diff(raw.get_data()[0, 399:441], 2), 0, atol=1e-12)
    assert raw.get_data(reject_by_annotation="omit").shape == (2, 1160)

    (edge,) = [f"{event.text}/1" for event in loaded.events if event.kind == "edge"]
    assert notes(raw) == [("BAD_gap", 400, 40), ("tón", 640, 0), ("tón", 640, 0), (edge, 800, 0)]
    assert notes(eeg[500:700].to_mne(loaded.events)) == [("tón", 100, 0)] * 2

    raw.save("out_raw.fif", fmt="double")
    assert notes(mne.io.read_raw_fif("out_raw.fif")) == notes(raw)


def test_mne_gets_the_other_streams_by_their_own_units_and_rates():
    loaded = marked_capture()
    aux, status = loaded.to_mne("aux"), loaded.to_mne("status")
    assert aux.get_channel_types() == ["misc"] * 2
    assert np.allclose(aux.get_data()[:, :100], loaded["aux"].data[:100].T / 1000)
    assert notes(aux)[:2] == [("BAD_gap", 100, 10), ("tón", 160, 0)]
    assert status.get_channel_types() == ["stim"] * 4
    assert set(status.get_data().flat) == {0, 1}


def test_counts_are_never_passed_off_as_volts():
    options = {"signal": "ramp", "fast": True, "duration": 1}
    with pytest.warns(RuntimeWarning, match="counts"):
        raw = bioamp.load("emu:bciop", options).to_mne()
    assert set(raw.get_channel_types()) == {"misc"}
    assert {each["unit"] for each in raw.info["chs"]} == {mne.io.constants.FIFF.FIFF_UNIT_NONE}
    assert raw.get_data()[3, 7] == wire.ramp(7, 3, 24, True)

    scaled = bioamp.load("emu:bciop", options, scale=0.5).to_mne()
    assert set(scaled.get_channel_types()) == {"eeg"}
    assert np.allclose(scaled.get_data(), raw.get_data() * 0.5e-6)


def test_a_file_without_times_has_no_date():
    Path("in.bin").write_bytes(wire.p2_bytes(range(100)))
    assert bioamp.load("in.bin").to_mne().info["meas_date"] is None


def test_mne_is_not_given_two_rates_as_one():
    with bioamp.open("emu:ban", scale=1) as amp:
        amp.start()
        wait_until(lambda: amp.available > 60)
        amp.stop()
        size = amp.available
        amp.settings["Signals/Frequency"] = 1024
        amp.start()
        block, events = amp.read(size + 100), amp.events()
    assert (block.rate, block.rate_changes) == (256, ((size, 1024),))
    with pytest.raises(ValueError, match=rf"256 Hz to 1024 Hz .* block\[:{size}\]"):
        block.to_mne(events)
    assert block[:size].to_mne(events).info["sfreq"] == 256
    assert block[size:].to_mne(events).info["sfreq"] == 1024
    with pytest.raises(ValueError, match=r"about 2\d\d Hz, not at 500 Hz"):
        dataclasses.replace(block[:size], rate=500).to_mne()
    assert notes(block[size:].to_mne(events)) == []
    assert ("BAD boundary", size, 0) in notes(block.to_mne(events, rate=256))


def test_mne_is_refused_nothing_and_a_gap_too_long_to_fill():
    block = marked_capture()["eeg"]
    with pytest.raises(ValueError, match="no samples"):
        block[:0].to_mne()
    with pytest.raises(ValueError, match="2 GiB"):
        dataclasses.replace(block[:2], indices=np.array([0, 10**10])).to_mne()
