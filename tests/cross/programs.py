# SPDX-License-Identifier: MIT
"""The program of this machine and that of another platform, as scripts/cross.sh names them."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

NATIVE = [os.environ["BIOAMP_NATIVE"]]
CROSS = os.environ["BIOAMP_CROSS"].splitlines()
PATIENCE = 120


class Case(unittest.TestCase):
    """Runs programs in a folder of its own."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="bioamp-")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def call(self, program, *words, code=0, given=b""):
        done = subprocess.run(
            [*program, *words],
            cwd=self.folder,
            input=given,
            capture_output=True,
            timeout=PATIENCE,
            check=False,
        )
        self.assertEqual(done.returncode, code, done.stderr.decode(errors="replace"))
        return done

    def read(self, name):
        return (self.folder / name).read_bytes()

    def assert_same(self, ours, theirs):
        """Shows where they part, and not all of both."""
        if ours != theirs:
            at = len(os.path.commonprefix([ours, theirs]))
            near = slice(max(at - 60, 0), at + 60)
            self.fail(f"they differ at byte {at}:\n{ours[near]}\n{theirs[near]}")


def options(text):
    return [word for option in text.split() for word in ("-O", option)]
