# SPDX-License-Identifier: MIT
"""Runs Octave on the package as it is installed, from a build with -Doctave=enabled."""

import os
import re
import subprocess
from pathlib import Path

import wire
from program import PATIENCE, PROGRAM, ROOT

BUILD = PROGRAM.parents[1]
TESTS = ROOT / "tests/integration/matlab"
CHECKS = re.findall(r"^function check_(\w+)", (TESTS / "checks.m").read_text(), re.M)
FRAMES = [*range(500), *range(510, 1000)]


def write_inputs():
    """What checks.m expects in the working directory."""
    Path("in.bin").write_bytes(wire.p2_bytes(FRAMES))
    Path("ramp.txt").write_text("".join(" ".join(map(str, wire.p2_row(n))) + "\n" for n in FRAMES))


class Octave:
    def __init__(self, folder):
        install = ["meson", "install", "-C", BUILD, "--no-rebuild", "--quiet", "--destdir", folder]
        subprocess.run(install, check=True)
        modules = list(folder.rglob("bioamp_octave.oct"))
        assert modules, f"configure {BUILD} with -Doctave=enabled"
        self.package = modules[0].parent
        self.include = next(folder.rglob("bioamp.h")).parent
        self.libdir = self.package.parents[1]

    def command(self, *paths):
        options = ["--quiet", "--norc", "--no-history", "--no-window-system"]
        return ["octave-cli", *options, *(f"--path={p}" for p in (self.package, TESTS, *paths))]

    def run(self, code, *paths, env=os.environ, quiet=True):
        done = subprocess.run(
            [*self.command(*paths), "--eval", code],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=PATIENCE * 2,
            env=env,
        )
        assert done.returncode == 0, done.stdout + done.stderr
        assert not (quiet and done.stderr), done.stderr
        return done.stdout
