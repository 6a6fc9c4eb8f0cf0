# SPDX-License-Identifier: MIT
"""bioamp monitor, in a tmux server of the test's own and on bare pseudo-terminals."""

import contextlib
import fcntl
import math
import os
import re
import select
import shlex
import signal
import struct
import subprocess
import termios
import time
from pathlib import Path

import pytest
import wire
from program import (
    PATIENCE,
    PROGRAM,
    Table,
    finish,
    read_events,
    read_json,
    refusal,
    running,
    wait_until,
)
from standins import Port

pytestmark = pytest.mark.usefixtures("scratch")

BRAILLE = "[\u2801-\u28ff]"
COLOUR = rb"\x1b\[(\d+;)*3[1-7](;\d+)*m"


class Tmux:
    def __call__(self, *args):
        command = ["tmux", "-u", "-S", "tmux.socket", "-f", os.devnull, *map(str, args)]
        return subprocess.run(command, check=True, capture_output=True, text=True).stdout

    def start(self, *args, size=(80, 24), locale="C.UTF-8"):
        call = shlex.join(
            ["env", "NO_COLOR=", "LINES=9", f"LC_ALL={locale}", str(PROGRAM), "monitor"]
        )
        script = f"trap : INT QUIT; stty -g >before; {call} {shlex.join(map(str, args))}; "
        script += 'code=$?; stty -g >after; echo "exit $code"; read line'
        self("new-session", "-d", "-x", size[0], "-y", size[1], "sh", "-c", script)

    def expect(self, *patterns):
        deadline = time.monotonic() + PATIENCE
        while True:
            screen = self("capture-pane", "-p")
            if all(re.search(pattern, screen, re.MULTILINE) for pattern in patterns):
                return screen
            assert time.monotonic() < deadline, f"{patterns} not in\n{screen}"
            time.sleep(0.05)

    def press(self, keys, *patterns):
        self("send-keys", *keys.split())
        return self.expect(*patterns)

    def resize(self, columns, lines, *patterns):
        self("resize-window", "-x", columns, "-y", lines)
        return self.expect(*patterns)

    def leave(self, key="q", code=0):
        screen = self.press(key, f"exit {code}$")
        assert Path("after").read_text() == Path("before").read_text()
        assert self("display", "-p", "#{alternate_on} #{cursor_flag}") == "0 1\n"
        return screen


@pytest.fixture
def tmux(scratch):
    server = Tmux()
    yield server
    server("kill-server")


def fitting_frame(n):
    """100 uV RMS at 10, 50 and 60 Hz, a flat channel, a railed one, and a step."""
    waves = [512 + round(282.84 * math.sin(math.tau * hz * n / 256)) for hz in (10, 50, 60)]
    row = (*waves, 500, 1023, 400 if n < 256 else 600)
    return struct.pack(">3sB6HB", b"\xa5\x5a\x02", n % 256, *row, 0)


def fitting(frames=range(512)):
    Path("in.bin").write_bytes(b"".join(map(fitting_frame, frames)))
    return "in.bin"


def row_of(screen, label):
    return next(line for line in screen.splitlines() if line.startswith(f" {label} "))


def test_figures_and_states(tmux):
    tmux.start(fitting())
    screen = tmux.expect("the source has ended", "1 railed  2 flat  lost 0 ", BRAILLE)
    rows = [row_of(screen, f"CH{n}")[54:].split() for n in range(1, 6)]
    figures = [float(figure) for row in rows for figure in row[:3]]
    assert figures == pytest.approx([100, 0, 0, 100, 100, 0, 100, 0, 100, *[0] * 6], abs=0.3)
    assert [row[3:] for row in rows] == [[], ["HUM"], ["HUM"], ["FLAT"], ["RAILED"]]
    tmux.leave()


def test_figures_are_those_of_the_inputs_behind_a_derived_stream(tmux):
    tmux.start(fitting(), "--channels", "5,2", "--notch", 50)
    screen = tmux.expect("has ended", "N:50Hz", "^ CH5 .* RAILED", "^ CH2 .* HUM")
    assert "CH1" not in screen


def test_a_step_is_drawn_where_it_is_and_upwards(tmux):
    tmux.start(fitting(), "--channels", 6, locale="C")
    tmux.expect("has ended")
    screen = tmux.press("f f f f", r"\+-\d+ uV auto  unfiltered")
    assert screen.isascii()
    trace = [line[5:54] for line in screen.splitlines()[3:19]]
    levels = [line for line in trace if re.search("[-'_]{20}", line)]
    high, low = ([x for x, dot in enumerate(line) if dot != " "] for line in levels)
    assert (low[0], high[-1]) == (0, 48)
    assert 23 <= high[0] <= low[-1] <= 25


@pytest.mark.parametrize(("presses", "name", "left"), [(0, "1-30", ""), (2, "notch 50", "CH3")])
def test_filters_take_hum_from_the_traces(tmux, presses, name, left):
    tmux.start(fitting(range(768)), "--channels", "1-3", locale="C")
    tmux.expect("has ended")
    scale = re.search(r"-(\d+) uV", tmux.press("f " * presses + "+", r"\d uV  " + name))[1]
    wider = ["2", "5", "10", "20", "50", "100", "200"][::-1].index(scale)
    screen = tmux.press("- " * wider, "-200 uV  " + name)
    tall = [label for label in ("CH2", "CH3") if row_of(screen, label)[5:54].count("|") > 40]
    assert tall == left.split()


def test_a_gap_shows_in_traces_events_and_figures(tmux):
    tmux.start(fitting([*range(256), *range(384, 512)]))
    screen = tmux.expect("has ended", r"lost 128 \(25.00%\)", "0:01.0  gap +128 samples lost")
    assert re.search("─x{12,14}─", screen)
    assert re.search("░{11,14}", row_of(screen, "CH1"))


def test_keys_and_recording(tmux):
    tmux.start("emu:openeeg-p2", "-O", "signal=ramp", "--raw", "-o", "a.csv", "--events", "a.jsonl")
    tmux.expect("REC", r"rate 2\d\d\.\d\d Hz", r"jitter [\d.]+ ms")
    scale = float(re.search(r"±(\S+)", tmux.press("+", "uV  1-30 Hz"))[1])
    tmux.press("- - -", f"±{10 * scale:g} uV  ")
    tmux.press("a f t", "auto  above 1 Hz", "-5 s")
    tmux.press("m Space", "mark 1", "mark 2", "▲")
    tmux.press("?", "Quit, and finish")
    tmux.press("C-z Escape", "RMS  50Hz  60Hz")
    assert "Wrote the samples to a.csv" in tmux.leave()
    Table.read("a.csv").assert_ramp(wire.p2_row)
    assert [mark["text"] for mark in read_events("a.jsonl", "mark")] == ["mark 1", "mark 2"]


def test_32_channels_at_any_size(tmux):
    tmux.start("emu:amber", "-O", "label/32=Last")
    seen = []
    for first in (1, 9, 17, 25):
        seen += re.findall(r"^ (CH\d+|Last) ", tmux.expect(f"^ {first}-", "dense"), re.M)
        tmux.press("n")
    assert seen == [*(f"CH{n}" for n in range(1, 32)), "Last"]
    tmux.press("p", "25-32 of 32", "^ Last ")
    tmux.press("d", "17-32 of 32")
    assert " of 32" not in tmux.resize(200, 60, "^ Last ", r"^.{170,}RMS")
    tmux.resize(30, 6, "25-25 of 32", "RMS$")
    tmux.resize(12, 3, "Too small")
    tmux.resize(1, 1)
    tmux.resize(3, 2, r"\AToo$")
    tmux.resize(80, 24, "17-32 of 32")
    tmux.leave()


@pytest.mark.parametrize("key", ["C-c", "C-\\"])
def test_signals_restore_the_terminal(tmux, key):
    tmux.start("emu:physiologx", "-O", "signal=ramp", "--raw", "-o", "a.csv")
    tmux.expect(BRAILLE)
    tmux.leave(key)
    Table.read("a.csv").assert_ramp(wire.physiologx_row)


class Streaming(Port):
    def __init__(self):
        super().__init__()
        self.measure()

    def frame(self, n):
        return wire.p2_frame(n)


def test_silence_and_unplugging_are_told(tmux):
    with Streaming() as device:
        tmux.start(device.path, "-p", "openeeg-p2")
        tmux.expect(BRAILLE)
        device.limit = device.sent
        tmux.expect(r"NO DATA for \d+ s", r"\d  stall")
        device.unplug()
        reason = re.search("q quits; (.{20})", tmux.expect("q quits; ."))[1]
        assert f"bioamp: {reason}" in tmux.leave(code=1)


def test_a_failed_recording_is_told(tmux):
    Path("full.csv").symlink_to("/dev/full")
    tmux.start("emu:physiologx", "-o", "full.csv")
    assert "REC" not in tmux.expect("q quits; .*full.csv")
    tmux.leave(code=1)


@contextlib.contextmanager
def on_terminal(*args, **env):
    master, slave = os.openpty()
    fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    env = {"TERM": "xterm", "LC_ALL": "C.UTF-8", **env}
    try:
        with running("monitor", *args, stdin=slave, stdout=slave, env=env) as process:
            yield process, master, slave
    finally:
        os.close(master)
        os.close(slave)


def drain(process, master):
    drawn, deadline = b"", time.monotonic() + PATIENCE
    while (ready := select.select([master], [], [], 0.05)[0]) or process.poll() is None:
        assert time.monotonic() < deadline
        drawn += os.read(master, 65536) if ready else b""
    finish(process)
    return drawn


@pytest.mark.parametrize("env", [{}, {"NO_COLOR": "1"}, {"TERM": "vt100"}])
def test_colour_only_where_it_is_wanted(env):
    with on_terminal("emu:physiologx", "--duration", 0.5, **env) as (process, master, _):
        drawn = drain(process, master)
    assert b"RMS" in drawn
    assert bool(re.search(COLOUR, drawn)) == (not env)
    assert drawn.isascii() == ("TERM" in env)


def test_text_is_no_command_to_the_terminal():
    name = Path(fitting(range(128))).rename("a\x1b]0;b\x07\x9bc\u202e.bin")
    with on_terminal(name, "--duration", 0.4) as (process, master, _):
        assert b"a?]0;b??c?.bin" in drain(process, master)


def has_rows(path, rows):
    return Path(path).exists() and Path(path).read_bytes().count(b"\n") > rows


def test_a_stuck_terminal_costs_the_recording_nothing():
    source = ("emu:physiologx", "-O", "signal=ramp", "--raw", "-O", "buffer=1", "--duration", 6)
    with on_terminal(*source, "-o", "a.csv", "--summary", "a.json") as (process, master, slave):
        termios.tcflow(slave, termios.TCOOFF)
        wait_until(lambda: has_rows("a.csv", 6144))
        assert process.poll() is None
        termios.tcflow(slave, termios.TCOON)
        assert b"on this screen only" in drain(process, master)
    Table.read("a.csv").assert_ramp(wire.physiologx_row, 6144)
    assert read_json("a.json")["streams"]["eeg"]["lost"] == 0


def test_a_stop_finishes_the_files_while_the_terminal_is_stuck():
    with on_terminal("emu:physiologx", "-o", "a.xdf") as (process, master, slave):
        assert select.select([master], [], [], PATIENCE)[0]
        termios.tcflow(slave, termios.TCOOFF)
        size = Path("a.xdf").stat().st_size
        wait_until(lambda: Path("a.xdf").stat().st_size > size + 20_000)
        process.send_signal(signal.SIGTERM)
        wait_until(lambda: b"<sample_count>" in Path("a.xdf").read_bytes())
        assert process.poll() is None
        termios.tcflow(slave, termios.TCOON)
        drain(process, master)


def test_refusals_leave_no_file():
    assert "needs a terminal" in refusal("monitor", "emu:cyton", "-o", "a.csv", code=2)
    assert "name a file" in refusal("monitor", "emu:cyton", "-o", "-", code=2)
    assert "key m" in refusal("monitor", "emu:cyton", "--marks", code=2)
    assert "carries the keys" in refusal("monitor", "-", code=2)
    for name in ("dumb", "no-such-terminal"):
        with on_terminal("emu:cyton", "-o", "a.csv", TERM=name) as (process, _, _):
            assert f"TERM='{name}'" in finish(process, code=1)
    assert not os.listdir()
