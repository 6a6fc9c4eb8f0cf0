# SPDX-License-Identifier: MIT
"""Runs benchmarks, prints their figures as a Markdown table, and fails if one misses its target."""

import importlib
import os
import sys
import tempfile

from harness import BUILD, Invalid

NAMES = "decode", "flood", "latency", "cpu", "faults", "many", "scaling"


def show(*cells):
    print("|", " | ".join(cells), "|", flush=True)


def meets_targets(name):
    met = True
    # Not in /tmp, which may be in memory and would make writing look cheap.
    with tempfile.TemporaryDirectory(dir=BUILD) as folder:
        os.chdir(folder)
        try:
            for row in importlib.import_module(name).measure():
                target = row.target if row.met else f"**Missed:** {row.target}"
                show(row.measure, row.ours, row.beside, target)
                met &= row.met
        except Invalid as error:
            print(f"{name}: {error}", file=sys.stderr)
            met = False
        finally:
            os.chdir(BUILD)
    return met


def main(names):
    for name in names:
        if name not in NAMES:
            print(f"no benchmark is called '{name}': choose from", *NAMES, file=sys.stderr)
            return 2

    show("Measure", "libbioamp", "Beside", "Target")
    print("|---|---|---|---|")
    failed = [name for name in names or NAMES if not meets_targets(name)]
    if failed:
        print("failed:", *failed, file=sys.stderr)
    return int(bool(failed))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
