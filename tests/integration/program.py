# SPDX-License-Identifier: MIT
"""Runs the bioamp program, and reads what it wrote."""

import contextlib
import csv
import ctypes
import json
import os
import subprocess
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("BIOAMP", ROOT / "build/tools/bioamp")).resolve()
PATIENCE = 30  # Seconds until something counts as a hang.
QUICK = ("-O", "timeout=0.3")
RAMP = ("-O", "signal=ramp", "-O", "fast=on")


def run(*args, code=0, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    if "input" not in options:
        options.setdefault("stdin", subprocess.DEVNULL)
    done = subprocess.run([PROGRAM, *map(str, args)], timeout=PATIENCE, **options)
    done.stdout, done.stderr = (done.stdout or b"").decode(), (done.stderr or b"").decode()
    assert done.returncode == code, done.stderr
    return done


def refusal(*args, code=1, **options):
    """The message of a call that must fail, in lower case."""
    said = run(*args, code=code, **options).stderr
    assert "bioamp: " in said
    return said.lower()


@contextlib.contextmanager
def running(*args, **options):
    options = {"stdin": subprocess.DEVNULL, "stderr": subprocess.PIPE, **options}
    with subprocess.Popen([PROGRAM, *map(str, args)], **options) as process:
        try:
            yield process
        finally:
            process.kill()


def finish(process, code=0):
    said = process.communicate(timeout=PATIENCE)[1].decode()
    assert process.returncode == code, said
    return said


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.005)


def drop_privileges():
    """For preexec_fn: root keeps its name, and so finds the program, but obeys file modes."""
    pr_set_securebits, secbit_noroot = 28, 1
    if os.geteuid() == 0 and ctypes.CDLL(None).prctl(pr_set_securebits, secbit_noroot, 0, 0, 0):
        raise OSError("cannot give up root's capabilities")


class Table:
    def __init__(self, text):
        assert text.endswith("\n")
        self.header, *lines = csv.reader(text.splitlines())
        self.indices = [int(line[0]) for line in lines]
        self.times = [float(line[1]) for line in lines]
        self.rows = [tuple(map(float, line[2:])) for line in lines]

    @classmethod
    def read(cls, path):
        return cls(Path(path).read_text())

    def assert_ramp(self, row, count=None):
        """That it holds the first `count` samples of the ramp, or else at least one."""
        assert self.rows
        assert self.indices == list(range(len(self.rows) if count is None else count))
        assert self.rows == [row(n) for n in self.indices]


def read_json(path):
    return json.loads(Path(path).read_text())


def read_events(path, kind):
    events = map(json.loads, Path(path).read_text().splitlines())
    return [event for event in events if event["kind"] == kind]
