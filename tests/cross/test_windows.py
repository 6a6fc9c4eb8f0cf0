# SPDX-License-Identifier: MIT
"""What only the program and the DLL for Windows could get wrong."""

import json
import re
import shutil
import signal
import socket
import subprocess
import threading
import time
from datetime import datetime
from pathlib import Path

import pytest
from programs import CROSS, NATIVE, PATIENCE, assert_same, call, options, read

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(CROSS[-1])
PREFIX = PROGRAM.parents[1]
DLL = PROGRAM.with_name("libbioamp-0.dll")
COMPILE = ["x86_64-w64-mingw32-gcc", "-Wall", "-Werror", f"-I{PREFIX}/include"]
LINK = [f"-L{PREFIX}/lib", "-lbioamp"]
QUICK = ["emu:cyton", "--duration", "1", "-O", "fast=on"]


def p2_frames(count):
    """Their counter and samples take every value, so also CR, LF and Ctrl-Z."""
    return b"".join(bytes([0xA5, 0x5A, 2, n % 256, *[1, n % 256] * 6, 0]) for n in range(count))


def dump(path):
    return call(["x86_64-w64-mingw32-objdump", "-p"], path).stdout.decode()


def test_the_dll_exports_exactly_the_public_functions():
    headers = "".join(path.read_text() for path in PREFIX.glob("include/bioamp/*.h"))
    declared = re.findall(r"^(?!static|typedef)\w[\w *]*?\b(bioamp_\w+)\(", headers, re.M)
    exported = re.findall(r"^\t\[ *\d+\] (\w+)$", dump(DLL), re.M)
    assert "bioamp_open" in exported
    assert set(exported) == set(declared)


def test_they_need_only_windows():
    needs = re.findall(r"DLL Name: (\S+)", dump(DLL) + dump(PROGRAM))
    assert set(needs) == {"KERNEL32.dll", "msvcrt.dll", "WS2_32.dll", DLL.name}


def test_a_plugin_is_a_dll():
    call(COMPILE, "-shared", ROOT / "examples/thinkgear.c", "-o", "脳.dll", *LINK)
    payloads = [bytes([0x80, 2, 1, n]) for n in range(200)]
    wire = b"".join(b"\xaa\xaa\x04" + p + bytes([~sum(p) & 255]) for p in payloads)
    done = call(CROSS, "convert", "-", "--plugin", "脳.dll", "-o", "-", given=wire)
    values = [float(row.split(b",")[2]) for row in done.stdout.splitlines()[1:]]
    assert values == list(range(256, 456))


def test_a_bad_plugin_is_explained():
    Path("text.dll").write_text("no code\n" * 100)
    shutil.copy(DLL, "other.dll")
    causes = {"text.dll": "not a DLL", "other.dll": "lacks the symbol", ".": "not a file"}
    for name, cause in causes.items():
        done = call(CROSS, "protocols", "--plugin", name, code=1 + ("symbol" in cause))
        assert cause in done.stderr.decode()


@pytest.fixture
def recording():
    files = ["-o", "a.bdf", "-o", "a.csv", "--events", "a.jsonl", "--summary", "a.json"]
    command = [*CROSS, "record", "emu:cyton", "--marks", *files]
    with subprocess.Popen(command, stdin=subprocess.PIPE) as program:
        yield program
        program.kill()


def await_text(name, text):
    deadline = time.monotonic() + PATIENCE
    while not Path(name).exists() or text not in read(name):
        assert time.monotonic() < deadline
        time.sleep(0.05)


def assert_refused(*words, saying, code=1):
    assert saying in call(CROSS, *words, code=code).stderr.decode()


def test_the_standard_streams_are_binary():
    words = ["convert", "-", "-p", "openeeg-p2"]
    for more in (["-o", "-"], ["--summary", "-"]):
        ours = call(NATIVE, *words, *more, given=p2_frames(20000))
        theirs = call(CROSS, *words, *more, given=p2_frames(20000))
        assert b"20000 samples" in ours.stderr
        assert_same(ours.stdout + ours.stderr, theirs.stdout + theirs.stderr)


def test_arguments_and_paths_are_unicode():
    Path("é 脳").mkdir()
    files = ["-o", "é 脳\\波.pcapng", "-o", "é 脳/🧠.csv", "--summary", "é 脳\\Ω.json"]
    done = call(CROSS, "record", *QUICK, "-O", "labels=Ω脳", *files)
    assert "🧠.csv" in done.stderr.decode()
    assert "Ω脳" in read("é 脳/🧠.csv").decode()
    assert json.loads(read("é 脳/Ω.json"))["protocol"] == "cyton"

    done = call(CROSS, "convert", "é 脳\\波.pcapng", "-o", "-")
    assert_same(done.stdout, read("é 脳/🧠.csv"))


def test_no_file_is_lost():
    call(CROSS, "record", *QUICK, "-o", "a.pcapng", "--summary", "NUL")
    before = read("a.pcapng")
    assert_refused("record", *QUICK, "-o", "A.pcapng", saying="exists")
    itself = ["convert", "a.pcapng", "-o", ".\\A.PCAPNG", "--force"]
    assert_refused(*itself, saying="the source itself", code=2)
    twice = ["record", *QUICK, "-o", "é.csv", "-o", "./É.csv"]
    assert_refused(*twice, saying="the same file", code=2)
    assert_refused("record", *QUICK, "-o", "no\\a.csv", saying="a folder that exists")
    assert_refused("record", *QUICK, "-o", "脳.csv", "-o", "a.txt", saying="format", code=2)
    assert_refused("record", *QUICK, "--summary", "12:30.json", saying="no such name")
    assert [path.name for path in Path().iterdir()] == ["a.pcapng"]
    assert_same(before, read("a.pcapng"))


def test_ctrl_c_finishes_the_files(recording):
    await_text("a.csv", b"\n100,")
    recording.stdin.write("脳\r\n".encode())
    recording.stdin.flush()
    await_text("a.jsonl", '"脳"'.encode())

    # Wine makes a CTRL_C_EVENT of it.
    recording.send_signal(signal.SIGINT)
    assert recording.wait(PATIENCE) == 0

    samples = json.loads(read("a.json"))["streams"]["eeg"]["samples"]
    assert read("a.csv").count(b"\n") == 1 + samples
    assert int(read("a.bdf")[236:244]) > 0


def test_the_date_is_today():
    before = time.time()
    call(CROSS, "record", "emu:cyton", "--duration", "0.2", "-o", "a.xdf")
    date = re.search(rb"<datetime>(.*?)<", read("a.xdf"))[1].decode()
    began = datetime.strptime(date, "%Y-%m-%dT%H:%M:%S%z").timestamp()
    assert before - 2 < began < time.time() + 2, date


def test_a_server_is_read_until_it_closes():
    def serve():
        with server.accept()[0] as client:
            for at in range(0, len(wire), 17 * 32):
                client.sendall(wire[at : at + 17 * 32])
                time.sleep(0.125)

    wire = p2_frames(512)
    with socket.create_server(("127.0.0.1", 0)) as server:
        threading.Thread(target=serve, daemon=True).start()
        source = f"tcp:127.0.0.1:{server.getsockname()[1]}"
        given = options("protocol=openeeg-p2 reconnect=off")
        done = call(CROSS, "record", source, *given, "--raw", "-o", "-", code=1)
    assert b"closed by the server" in done.stderr
    assert int(done.stdout.splitlines()[-1].split(b",")[2]) == 511


def test_what_is_switched_off_says_so():
    # These ports lead nowhere: this Wine has none.
    for port in ("COM3", "com12", "\\\\.\\COM12"):
        assert_refused("record", port, saying="this build has no serial ports")
    assert_refused("list", saying="'serialport'")
    assert_refused("record", "ftdi:0403:6001", saying="'ftdi'")
    assert_refused("monitor", "emu:cyton", saying="'curses'")
    assert_refused("emulate", "cyton", saying="no pseudo-terminals")
    assert_refused("record", *QUICK, "--rate", "100", saying="'soxr'", code=2)
