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

from programs import CROSS, NATIVE, PATIENCE, Case, options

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


class Binaries(Case):
    def dump(self, path):
        return self.call(["x86_64-w64-mingw32-objdump", "-p"], path).stdout.decode()

    def test_the_dll_exports_exactly_the_public_functions(self):
        headers = "".join(path.read_text() for path in PREFIX.glob("include/bioamp/*.h"))
        declared = re.findall(r"^(?!static|typedef)\w[\w *]*?\b(bioamp_\w+)\(", headers, re.M)
        exported = re.findall(r"^\t\[ *\d+\] (\w+)$", self.dump(DLL), re.M)
        self.assertIn("bioamp_open", exported)
        self.assertEqual(set(exported), set(declared))

    def test_they_need_only_windows(self):
        needs = re.findall(r"DLL Name: (\S+)", self.dump(DLL) + self.dump(PROGRAM))
        self.assertEqual(set(needs), {"KERNEL32.dll", "msvcrt.dll", "WS2_32.dll", DLL.name})

    def test_a_plugin_is_a_dll(self):
        self.call(COMPILE, "-shared", ROOT / "examples/thinkgear.c", "-o", "脳.dll", *LINK)
        payloads = [bytes([0x80, 2, 1, n]) for n in range(200)]
        wire = b"".join(b"\xaa\xaa\x04" + p + bytes([~sum(p) & 255]) for p in payloads)
        done = self.call(CROSS, "convert", "-", "--plugin", "脳.dll", "-o", "-", given=wire)
        values = [float(row.split(b",")[2]) for row in done.stdout.splitlines()[1:]]
        self.assertEqual(values, list(range(256, 456)))

    def test_a_bad_plugin_is_explained(self):
        (self.folder / "text.dll").write_text("no code\n" * 100)
        shutil.copy(DLL, self.folder / "other.dll")
        causes = {"text.dll": "not a DLL", "other.dll": "lacks the symbol", ".": "not a file"}
        for name, cause in causes.items():
            done = self.call(CROSS, "protocols", "--plugin", name, code=1 + ("symbol" in cause))
            self.assertIn(cause, done.stderr.decode())


class Program(Case):
    def start(self, *words):
        program = subprocess.Popen(
            [*CROSS, *words], cwd=self.folder, stdin=subprocess.PIPE, stderr=subprocess.PIPE
        )
        self.addCleanup(program.communicate)
        self.addCleanup(program.kill)
        return program

    def await_text(self, name, text):
        deadline = time.monotonic() + PATIENCE
        while not (self.folder / name).exists() or text not in self.read(name):
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.05)

    def assert_refused(self, *words, saying, code=1):
        self.assertIn(saying, self.call(CROSS, *words, code=code).stderr.decode())

    def test_the_standard_streams_are_binary(self):
        words = ["convert", "-", "-p", "openeeg-p2"]
        for more in (["-o", "-"], ["--summary", "-"]):
            ours = self.call(NATIVE, *words, *more, given=p2_frames(20000))
            theirs = self.call(CROSS, *words, *more, given=p2_frames(20000))
            self.assertIn(b"20000 samples", ours.stderr)
            self.assert_same(ours.stdout + ours.stderr, theirs.stdout + theirs.stderr)

    def test_arguments_and_paths_are_unicode(self):
        (self.folder / "é 脳").mkdir()
        files = ["-o", "é 脳\\波.pcapng", "-o", "é 脳/🧠.csv", "--summary", "é 脳\\Ω.json"]
        done = self.call(CROSS, "record", *QUICK, "-O", "labels=Ω脳", *files)
        self.assertIn("🧠.csv", done.stderr.decode())
        self.assertIn("Ω脳", self.read("é 脳/🧠.csv").decode())
        self.assertEqual(json.loads(self.read("é 脳/Ω.json"))["protocol"], "cyton")

        done = self.call(CROSS, "convert", "é 脳\\波.pcapng", "-o", "-")
        self.assert_same(done.stdout, self.read("é 脳/🧠.csv"))

    def test_no_file_is_lost(self):
        self.call(CROSS, "record", *QUICK, "-o", "a.pcapng", "--summary", "NUL")
        before = self.read("a.pcapng")
        self.assert_refused("record", *QUICK, "-o", "A.pcapng", saying="exists")
        itself = ["convert", "a.pcapng", "-o", ".\\A.PCAPNG", "--force"]
        self.assert_refused(*itself, saying="the source itself", code=2)
        twice = ["record", *QUICK, "-o", "é.csv", "-o", "./É.csv"]
        self.assert_refused(*twice, saying="the same file", code=2)
        self.assert_refused("record", *QUICK, "-o", "no\\a.csv", saying="a folder that exists")
        self.assert_refused("record", *QUICK, "-o", "脳.csv", "-o", "1:2.csv", saying="name")
        self.assert_refused("record", *QUICK, "--summary", "12:30.json", saying="name")
        self.assertEqual([path.name for path in self.folder.iterdir()], ["a.pcapng"])
        self.assert_same(before, self.read("a.pcapng"))

    def test_ctrl_c_finishes_the_files(self):
        files = ["-o", "a.bdf", "-o", "a.csv", "--events", "a.jsonl", "--summary", "a.json"]
        program = self.start("record", "emu:cyton", "--marks", *files)
        self.await_text("a.csv", b"\n100,")
        program.stdin.write("脳\r\n".encode())
        program.stdin.flush()
        self.await_text("a.jsonl", '"脳"'.encode())

        # Wine makes a CTRL_C_EVENT of it.
        program.send_signal(signal.SIGINT)
        self.assertEqual(program.wait(PATIENCE), 0)

        samples = json.loads(self.read("a.json"))["streams"]["eeg"]["samples"]
        self.assertEqual(self.read("a.csv").count(b"\n"), 1 + samples)
        self.assertGreater(int(self.read("a.bdf")[236:244]), 0)

    def test_the_date_is_today(self):
        before = time.time()
        self.call(CROSS, "record", "emu:cyton", "--duration", "0.2", "-o", "a.xdf")
        date = re.search(rb"<datetime>(.*?)<", self.read("a.xdf"))[1].decode()
        began = datetime.strptime(date, "%Y-%m-%dT%H:%M:%S%z").timestamp()
        self.assertTrue(before - 2 < began < time.time() + 2, date)

    def test_a_server_is_read_until_it_closes(self):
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
            done = self.call(CROSS, "record", source, *given, "--raw", "-o", "-", code=1)
        self.assertIn(b"closed by the server", done.stderr)
        self.assertEqual(int(done.stdout.splitlines()[-1].split(b",")[2]), 511)

    def test_what_is_switched_off_says_so(self):
        # These ports lead nowhere: this Wine has none.
        for port in ("COM3", "com12", "\\\\.\\COM12"):
            self.assert_refused("record", port, saying="this build has no serial ports")
        self.assert_refused("list", saying="'serialport'")
        self.assert_refused("record", "ftdi:0403:6001", saying="'ftdi'")
        self.assert_refused("monitor", "emu:cyton", saying="'curses'")
        self.assert_refused("emulate", "cyton", saying="no pseudo-terminals")
        self.assert_refused("record", *QUICK, "--rate", "100", saying="'soxr'", code=2)
