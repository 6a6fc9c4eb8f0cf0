# SPDX-License-Identifier: MIT
"""Blocks, streams, events and the decoder."""

import select
from datetime import datetime, timezone
from pathlib import Path

import numpy as np
import pytest
import wire
from program import PATIENCE

import bioamp

RAMP = {"signal": "ramp", "fast": True}


def rows(row, indices):
    return [list(row(n)) for n in indices]


def p2_values(n):
    return [(count - 512) * 0.5 for count in wire.p2_row(n)]


def p2_file(frames):
    Path("in.bin").write_bytes(wire.p2_bytes(frames))
    return Path("in.bin")


def test_read_starts_and_gives_arrays_that_outlive_the_device():
    with bioamp.open("emu:physiologx", **RAMP) as amp:
        assert not amp.started
        first, second, scale = amp.read(250), amp.read(np.int64(3)), amp.channels[0].scale
        assert amp.started
    assert first.data.shape == (250, 2)
    assert (first.data == np.array(rows(wire.physiologx_row, range(250))) * scale).all()
    assert first.indices.tolist() == list(range(250))
    assert second.indices.tolist() == [250, 251, 252]
    assert np.allclose(np.diff(first.times), 1 / 1024, rtol=0.01)
    assert (first.labels, first.units, first.kinds) == (("A", "B"), ("uV", "uV"), ("eeg", "eeg"))
    assert (first["B"] == first.data[:, 1]).all()
    assert np.asarray(first) is first.data
    assert first[10:12].indices.tolist() == [10, 11]
    assert repr(first) == "<Block eeg: 250 samples of 2 channels at 1024 Hz, from index 0>"


def test_streams_go_by_name():
    with bioamp.open("emu:physiologx", **RAMP) as amp:
        assert list(amp.streams) == ["eeg", "aux", "status"]
        aux = amp.streams["aux"]
        aux.rename({"C": "D", "D": "Puls ä"})
        block = aux.read_counts(20)
        assert (block.labels, block.rate) == (("D", "Puls ä"), 256)
        assert block.counts.tolist() == rows(wire.aux_row, range(20))
        assert block[5:].counts.tolist() == rows(wire.aux_row, range(5, 20))
        assert aux.channels[0] == bioamp.Channel("D", "aux", "mV", -1 / 4096, 0, 24, True)
        assert "nope" not in amp.streams
        with pytest.raises(KeyError, match="valid: eeg, aux, status"):
            amp.streams["nope"]
        assert "aux: 2 channels at 256 Hz" in repr(amp)


@pytest.mark.parametrize("count", [None, 1, 300, 10**12])
def test_iteration_ends_with_the_file(count):
    with bioamp.open(p2_file(range(1000))) as amp:
        blocks = list(amp.blocks(count))
        with pytest.raises(EOFError):
            amp.read(1)
        assert list(amp) == []
    assert np.vstack(blocks).tolist() == rows(p2_values, range(1000))
    assert count is None or {len(block) for block in blocks[:-1]} <= {count}


def test_a_read_may_be_longer_than_the_buffer():
    with bioamp.open("emu:physiologx", buffer=1, **RAMP) as amp:
        block = amp.read_counts(150_000)
    assert (block.indices == np.arange(150_000)).all()
    assert (block.counts[:, 1] == wire.ramp(block.indices, 1, 24, True)).all()


def test_a_stopped_device_is_drained_and_not_restarted():
    with bioamp.open("emu:physiologx") as amp:
        assert len(amp.read(10**6, timeout=0.05)) < 10**6
        amp.read(1)
        amp.stop()
        waiting = amp.available
        assert sum(map(len, amp)) == waiting
        assert not amp.started
        amp.start()
        assert len(amp.read(5)) == 5


def test_counts_stop_short_of_a_change_of_scale_and_nothing_is_dropped():
    with bioamp.open("emu:amber", signal="ramp") as amp:
        first = amp.read_counts(1)
        while amp.available < 5:
            amp.wait(0.01)
        amp.settings["gain/3"] = 12
        before = amp.read_counts(10**6)
        after, values = amp.read_counts(2), amp.read(2)
    assert before.scales[2] == first.scales[2] == after.scales[2] / 2
    assert after.indices[0] > before.indices[-1]
    assert values.indices[0] == after.indices[-1] + 1
    assert (after.data == after.counts * after.scales).all()


def test_quality_is_of_the_latest_second():
    with bioamp.open(p2_file(range(600))) as amp:
        second = amp.read(600).data[-256:]
        quality = amp.streams["eeg"].quality
    assert [each.rms for each in quality] == pytest.approx(second.std(axis=0))
    assert (quality[0].flat, quality[0].railed) == (False, 0)
    assert max(quality[0].hum_50, quality[0].hum_60) < 1e-6


def test_a_gap_is_a_jump_and_an_event():
    with bioamp.open(p2_file([*range(100), *range(107, 200)])) as amp:
        block = amp.read(1000)
        (gap,) = [event for event in amp.events() if event.kind == "gap" and event.stream == "eeg"]
        assert amp.events() == []
        with pytest.raises(bioamp.EndOfStream):
            amp.read_event()
        stats = amp.stats
        assert amp.date(0) is block.date is None
    assert block.gaps == [range(100, 107)]
    assert (gap.stream, gap.index, gap.value, gap.cause) == ("eeg", 100, 7, bioamp.Cause.LOST)
    assert repr(gap) == "<Event gap of 7 (lost) at eeg[100]>"
    assert (stats.samples, stats.lost, stats.gaps, stats.bytes) == (193, 7, 1, 193 * 17)


def test_marks_come_back_as_events():
    began = datetime.now(timezone.utc).timestamp()
    with bioamp.open("emu:physiologx") as amp:
        assert amp.read_event(timeout=0) is None
        block = amp.read(50)
        before = bioamp.now()
        amp.mark("tón, 1")
        after = bioamp.now()
        first = amp.read_event(PATIENCE)
        amp.mark("later", time=after + 0.05)
        second = amp.read_event(PATIENCE)
        assert amp.date(block.times[0]) == block.date
    assert (first.kind, first.text) == (bioamp.EventKind.MARK, "tón, 1")
    assert before <= first.time <= after
    assert (second.text, second.time) == ("later", pytest.approx(after + 0.05, abs=1e-6))
    assert abs(block.date.timestamp() - began) < PATIENCE


def test_each_handle_has_its_own_place_and_the_last_closes():
    amp = bioamp.open(p2_file(range(20_000)), buffer=1)
    with amp.dup() as other:
        mine = amp.read(50)
        amp.close()
        assert (other.read(20_000).data[:50] == mine.data).all()
        assert other.stats.samples == 20_000


def test_fileno_works_with_select():
    with bioamp.Decoder(protocol="openeeg-p2") as decoder:
        assert select.select([decoder], [], [], 0)[0] == []
        decoder.feed(wire.p2_bytes(range(10)))
        assert select.select([decoder], [], [], 0)[0] == [decoder]


@pytest.mark.parametrize("chunk", [7, 5000])
@pytest.mark.parametrize("protocol", [None, "openeeg-p2"])
def test_the_decoder_takes_any_chunks_and_never_waits(protocol, chunk):
    data, got = memoryview(wire.p2_bytes(range(400))), []
    with bioamp.Decoder(protocol=protocol) as decoder:
        assert (decoder.protocol, list(decoder), decoder.stats.bytes) == (protocol, [], 0)
        for at in range(0, len(data), chunk):
            decoder.feed(data[at : at + chunk])
            got += decoder.read(1000).data.tolist()
        decoder.finish()
        got += decoder.read_all()["eeg"].data.tolist()
        assert decoder.protocol == "openeeg-p2"
    assert got == rows(p2_values, range(400))


def test_the_decoder_gives_all_that_it_was_fed_and_takes_arrival_times():
    with bioamp.Decoder(protocol="physiologx", buffer=1) as decoder:
        decoder.feed(wire.physiologx_bytes(range(5000)))
        decoder.finish()
        assert [len(block) for block in decoder.read_all().values()] == [20_000, 5000, 20_000]
    with bioamp.Decoder(protocol="openeeg-p2") as decoder:
        for n in range(100):
            decoder.feed(wire.p2_frame(n), arrival=500 + n / 256)
        assert decoder.read().times[50] == pytest.approx(500 + 50 / 256, abs=0.005)
        with pytest.raises(ValueError, match="arrival"):
            decoder.feed(b"x", arrival=-1)
        with pytest.raises(TypeError):
            decoder.feed("text")


def test_a_decoder_of_noise_says_so():
    with bioamp.Decoder() as decoder:
        decoder.feed(wire.noise(1000))
        with pytest.raises(bioamp.ProtocolError):
            decoder.finish()
        with pytest.raises(bioamp.ProtocolError):
            decoder.read()


def test_a_derived_stream_is_like_any_other():
    with bioamp.open("emu:cyton", fast=True, duration=8) as amp:
        picked = amp.derive("picked", channels=["CH2", 4], reference="CH1")
        assert amp.streams["picked"] is picked
        assert "HP:1" in amp.derive("slow", highpass=1.0, rate=125).filters
        amp.derive("alpha", "picked", power=(8, 12), window=1)
        assert amp.streams["eeg"].filters == ""
        capture = amp.read_all()
    eeg = capture["eeg"].data
    assert np.allclose(capture["picked"].data, eeg[:, [1, 3]] - eeg[:, :1])
    assert capture["slow"].rate == 125
    assert capture["alpha"].data[500:].min() > 0
    assert capture.to_mne("alpha").get_channel_types() == ["misc"] * 2
