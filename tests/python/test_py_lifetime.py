# SPDX-License-Identifier: MIT
"""Closing, threads, Ctrl-C and the interpreter's exit."""

import contextlib
import itertools
import os
import signal
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
import pyxdf
import standins
import wire
from interpreter import script
from program import PATIENCE, wait_until

import bioamp

WAITS = {
    "read": lambda amp: amp.read(10**9),
    "read_counts": lambda amp: amp.read_counts(10**9),
    "read_all": lambda amp: amp.read_all(),
    "read_event": lambda amp: amp.read_event(),
    "wait": lambda amp: amp.wait(),
}


@contextlib.contextmanager
def interrupted(when):
    """Sends Ctrl-C from a thread, which can run only if the block has released the GIL."""

    def press():
        wait_until(when)
        os.kill(os.getpid(), signal.SIGINT)

    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    thread = threading.Timer(0.06, press)
    thread.start()
    with pytest.raises(KeyboardInterrupt) as caught:
        yield caught
    thread.join()
    signal.signal(signal.SIGINT, handler)


def test_every_use_after_close_raises():
    with bioamp.open("emu:physiologx") as amp:
        aux, recording = amp.streams["aux"], amp.record("out.csv")
        amp.settings["device_id"]
    amp.close()
    uses = [amp.read, amp.start, amp.stop, amp.dup, amp.events, amp.fileno, amp.shutdown, aux.read]
    uses += [recording.stop, lambda: amp.mark("x"), lambda: amp.settings["device_id"]]
    uses += [lambda: aux.channels, lambda: amp.stats, lambda: amp.send("x"), lambda: list(amp)]
    for use in [*uses, *(lambda wait=wait: wait(amp) for wait in WAITS.values())]:
        with pytest.raises(bioamp.ClosedError, match="emu:physiologx has been closed"):
            use()
    assert repr(amp) == "<Device 'emu:physiologx', closed>"


@pytest.mark.parametrize("wait", WAITS)
@pytest.mark.parametrize("shared", [False, True])
def test_closing_wakes_the_calls_of_other_threads(shared, wait):
    with bioamp.open("emu:physiologx") as first, ThreadPoolExecutor(2) as pool:
        amp = first.dup() if shared else first
        amp.start()
        calls = [pool.submit(WAITS[wait], amp) for _ in range(2)]
        wait_until(lambda: first.stats.samples > 50)
        amp.close()
        assert {type(call.exception(PATIENCE)) for call in calls} == {bioamp.ClosedError}
        assert not shared or first.started


def test_closing_races_with_busy_threads():
    def use(amp):
        while True:
            amp.read(7), amp.streams["aux"].channels, amp.events(), amp.dup().close()

    with ThreadPoolExecutor(3) as pool:
        for turn in range(25):
            amp = bioamp.open("emu:physiologx", fast=True)
            amp.start()
            calls = [pool.submit(use, amp) for _ in range(3)]
            time.sleep(turn / 5000)
            amp.close()
            assert {type(call.exception(PATIENCE)) for call in calls} == {bioamp.ClosedError}


def test_shutdown_ends_a_read_with_its_samples():
    with bioamp.open("emu:physiologx") as amp, ThreadPoolExecutor() as pool:
        call = pool.submit(amp.read, 10**9)
        wait_until(lambda: amp.stats.samples > 50)
        amp.shutdown()
        assert len(call.result(PATIENCE)) == amp.stats.samples


@pytest.mark.parametrize("wait", WAITS)
def test_ctrl_c_ends_a_wait_and_loses_nothing(wait):
    with bioamp.open("emu:physiologx", signal="ramp") as amp:
        amp.start()
        with interrupted(lambda: amp.stats.samples > 100):
            WAITS[wait](amp)
        if wait == "read":
            with pytest.raises(bioamp.StateError, match="interrupted"):
                amp.read_counts(1)
        data = np.vstack([amp.read(60), amp.read(140)])
        counts = [wire.physiologx_row(n) for n in range(200)]
        assert (data == np.array(counts) * amp.channels[0].scale).all()


@pytest.mark.parametrize("read", ["read", "read_counts", "read_event"])
def test_an_interrupt_after_any_call_loses_nothing(read):
    """Python looks for signals as a function begins, and after a call into C."""
    frames = [n for n in range(300) if n % 50 != 25]

    def run(fatal):
        steps = itertools.count()

        def profile(frame, event, _):
            mine = frame.f_globals["__name__"].startswith("bioamp.")
            is_generator = frame.f_code.co_flags & 0x20  # Which may only be being collected.
            looks = event in ("call", "c_return")
            if mine and looks and not is_generator and next(steps) == fatal:
                raise KeyboardInterrupt

        with bioamp.Decoder(protocol="openeeg-p2") as decoder:
            decoder.feed(wire.p2_bytes(frames))
            decoder.finish()
            call, got = getattr(decoder, read), []
            sys.setprofile(profile)
            with contextlib.suppress(KeyboardInterrupt):
                got.append(call() if read == "read_event" else call(100))
            sys.setprofile(None)
            if read == "read_event":
                got = [(event.stream, event.index) for event in got + decoder.events()]
            else:
                got = [index for block in [*got, decoder.read()] for index in block.indices]
        return got, next(steps)

    whole, steps = run(None)
    assert whole == frames or (read == "read_event" and ("eeg", 25) in whole)
    assert steps > 20
    for fatal in range(steps):
        assert run(fatal)[0] == whole, fatal


def test_ctrl_c_ends_an_open_and_the_port_is_released():
    with standins.OpenEeg() as device:
        device.limit = 0
        with interrupted(device.is_opened) as kept:
            bioamp.open(device.path, protocol="openeeg-p2", timeout=PATIENCE)
        device.limit = None
        with bioamp.open(device.path, protocol="openeeg-p2") as amp:
            assert len(amp.read(3)) == 3
        opened = [os.path.realpath(fd) for fd in Path("/proc/self/fd").iterdir()]
        assert opened.count(device.path) == 1  # The stand-in's own.
        assert kept.traceback


def has_footer(path):
    streams = pyxdf.load_xdf(path)[0]
    return max(len(each["time_stamps"]) for each in streams) >= 100 and all(
        "footer" in each for each in streams
    )


def test_a_forgotten_device_finishes_its_recording():
    amp = bioamp.open("emu:physiologx")
    amp.record("out.xdf")
    amp.read(100)
    del amp
    assert has_footer("out.xdf")


@pytest.mark.parametrize(("ending", "code"), [("pass", 0), ("1 / 0", 1)])
def test_exit_finishes_the_recordings(ending, code):
    text = f"""
        import os, threading, warnings
        amp = bioamp.open("emu:physiologx")
        amp.record("out.xdf")
        amp.read(100)
        warnings.simplefilter("ignore", DeprecationWarning)
        if not (child := os.fork()):
            try:
                amp.read(1)
            except RuntimeError as error:
                print(error)
            sys.exit()
        assert os.waitpid(child, 0)[1] == 0
        threading.Thread(target=amp.dup().read_all, daemon=True).start()
        threading.excepthook = lambda _: None
        {ending}
    """
    done = script(text, code=code)
    assert "before fork()" in done.stdout
    assert code or not done.stderr
    assert has_footer("out.xdf")
