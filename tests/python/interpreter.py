# SPDX-License-Identifier: MIT
"""Runs Python in a process of its own, with the package from the build directory."""

import os
import subprocess
import sys
import textwrap

from program import PATIENCE, PROGRAM, ROOT

BUILD = PROGRAM.parents[1]


def python(*arguments, env=os.environ, code=0):
    paths = os.pathsep.join(map(str, [BUILD / "bindings/python", ROOT / "tests/integration"]))
    done = subprocess.run(
        [sys.executable, *map(str, arguments)],
        env={**env, "PYTHONPATH": paths, "MPLBACKEND": "Agg"},
        capture_output=True,
        text=True,
        timeout=2 * PATIENCE,
    )
    assert done.returncode == code, done.stderr
    return done


def script(text, *arguments, **options):
    return python("-c", "import bioamp, sys\n" + textwrap.dedent(text), *arguments, **options)


def build_plugin():
    source = ROOT / "examples/thinkgear.c"
    flags = ["-shared", "-fPIC", f"-I{ROOT}/include", f"-L{BUILD}/lib", "-lbioamp"]
    subprocess.run(["cc", source, "-o", "plugin.so", *flags], check=True)
    return "plugin.so"
