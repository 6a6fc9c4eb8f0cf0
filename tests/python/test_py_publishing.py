# SPDX-License-Identifier: MIT
"""Device.publish(), with real inlets on loopback."""

import os
import subprocess
from pathlib import Path

import inlets
import numpy as np
import pytest
import wire
from interpreter import script

import bioamp


@pytest.fixture
def name():
    return inlets.unique()


def test_every_stream_arrives_exactly_with_its_marks_and_gaps(name):
    faults = {"lost_frames": 0.02, "faults_from": 0.3, "drift": 5000}
    with bioamp.open("emu:physiologx", duration=1.5, **faults) as amp:
        amp.streams["eeg"].rename({amp.labels[0]: "<Fp1> & ü"})
        amp.derive("slow", lowpass=30, rate=100)
        publication = amp.publish(name=name)
        *streams, marks, events = inlets.connect(name, *amp.streams, "marks", "events")
        amp.start()
        streams[0].take(1)
        amp.mark("a <tone>")
        got = amp.read_all()
        publication.stop()

    for inlet, block in zip(streams, got.values(), strict=True):
        inlet.assert_has(block)
        assert inlet.channels("label") == list(block.labels)
        assert inlet.info.dtype == np.float64

    eeg, slow = streams[0], streams[-1]
    assert (eeg.info.stype, eeg.info.sfreq, slow.info.stype) == ("EEG", 1024, "ExG")
    assert eeg.channels("type") == ["EEG"] * 2
    assert eeg.desc.findtext("acquisition/protocol") == "physiologx"
    assert "LP:30Hz" in slow.desc.findtext("acquisition/filters")

    assert (marks.info.stype, marks.info.sfreq, marks.take(1)) == ("Markers", 0, [["a <tone>"]])
    assert marks.times == pytest.approx([got.marks[0].time], abs=1e-3, rel=0)

    gaps = [["gap", "eeg", str(gap.start), str(len(gap)), ""] for gap in got["eeg"].gaps]
    events.take(len(gaps))
    assert gaps
    assert [row for row in events.rows if row[:2] == ["gap", "eeg"] and row[2] != "0"] == gaps

    # A gap is timed by the samples around it, and not by the nominal rate.
    timed = zip(events.rows, events.times, strict=True)
    starts = {int(row[2]): time for row, time in timed if row[:2] == ["gap", "eeg"]}
    for gap in got["eeg"].gaps:
        due = np.interp(gap.start, got["eeg"].indices, eeg.times)
        assert starts[gap.start] == pytest.approx(due, abs=1e-7, rel=0)


def test_a_capture_is_published_at_the_present_time(name):
    with bioamp.open("emu:cyton", duration=0.4) as amp:
        amp.record("in.pcapng")
        amp.wait()
    began = bioamp.now()
    with bioamp.open("in.pcapng", realtime=True) as amp:
        amp.publish(name=name, stream="eeg")
        (eeg,) = inlets.connect(name, "eeg")
        eeg.assert_has(amp.read_all()["eeg"])
    assert eeg.channels("unit") == ["microvolts"] * 8
    assert began + 0.3 < eeg.times[-1] < bioamp.now()


def test_later_streams_and_a_new_rate(name):
    with bioamp.open("emu:ban") as amp:
        amp.publish(name=name, source_id="head")
        amp.derive("late", stream="accel", channels="1")
        before = amp.rate
        amp.read(50)
        assert inlets.find(f"{name}-late")[0].source_id == "head:late"
        assert inlets.find(f"{name}-eeg")[0].source_id == "head:eeg"

        amp.settings["Signals/Frequency"] = "512"
        while "new LSL outlet" not in (text := amp.read_event(30).text) or "eeg" not in text:
            pass
        (eeg,) = inlets.connect(name, "eeg")
        eeg.take(50)
    assert before != 512
    assert (eeg.info.sfreq, eeg.info.source_id) == (512, "head:eeg:512Hz")
    assert np.median(np.diff(eeg.times)) == pytest.approx(1 / 512, rel=0.1)


def test_times_are_moved_to_a_clock_that_differs(name):
    """A library with a clock of its own, which leaves all else to the real one."""
    Path("ahead.c").write_text(
        "#include <time.h>\ndouble lsl_local_clock(void) { struct timespec t;"
        "clock_gettime(CLOCK_MONOTONIC, &t); return t.tv_sec + t.tv_nsec / 1e9 + 1000; }"
    )
    Path("liblsl.so.2").symlink_to(os.environ["PYLSL_LIB"])
    link = ["-Wl,--no-as-needed", "liblsl.so.2", f"-Wl,-rpath,{os.getcwd()}"]
    subprocess.run(["cc", "-shared", "-fPIC", "ahead.c", "-o", "ahead.so", *link], check=True)
    inlets.find(name, 0.01)  # Loaded before, the real one keeps to its own clock.

    with bioamp.open("emu:physiologx", duration=0.2) as amp:
        amp.publish(name=name, stream="eeg", library="ahead.so")
        (eeg,) = inlets.connect(name, "eeg")
        block = amp.read_all()["eeg"]
    eeg.take(len(block))
    assert np.abs(eeg.times - block.times - 1000).max() < 1e-3


def test_a_decoder_needs_the_present_time():
    for arrival in None, bioamp.now() + 1e6:
        with bioamp.Decoder(protocol="openeeg-p2") as decoder:
            decoder.feed(wire.p2_bytes(range(100)), arrival)
            with pytest.raises(bioamp.StateError, match="arrival times"):
                decoder.publish()

    with bioamp.Decoder(protocol="openeeg-p2") as decoder:
        decoder.feed(wire.p2_bytes(range(100)), bioamp.now())
        with decoder.publish(name=inlets.unique()) as publication:
            assert publication.running
        assert not publication.running


def test_the_library_of_mne_lsl_is_found_without_importing_it(name):
    code = """
        with bioamp.open("emu:physiologx") as amp:
            print(amp.publish(name=sys.argv[1]).running, "mne_lsl" in sys.modules)
        """
    env = {key: value for key, value in os.environ.items() if "LSL_LIB" not in key}
    assert script(code, name, env=env).stdout == "True False\n"
