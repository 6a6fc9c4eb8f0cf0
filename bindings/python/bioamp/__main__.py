# SPDX-License-Identifier: MIT
"""The `bioamp` command and `python -m bioamp`, which become the program inside the package."""

import os
import signal
import sys
from importlib import resources
from typing import NoReturn

from ._liblsl import packaged_liblsl


def main() -> NoReturn:
    """Replace this process with the program, so that signals and exit codes are its own."""
    program = str(resources.files("bioamp") / "bin" / "bioamp")

    if sys.argv[1:2] == ["stream"] and (liblsl := packaged_liblsl()):
        os.environ["PYLSL_LIB"] = liblsl

    # Python ignores these two, and a signal that is ignored stays so across exec.
    for number in signal.SIGPIPE, signal.SIGXFSZ:
        signal.signal(number, signal.SIG_DFL)

    try:
        os.execv(program, ["bioamp", *sys.argv[1:]])
    except OSError as error:
        sys.exit(f"bioamp: cannot run {program}, which pip installs: {error.strerror}")


if __name__ == "__main__":
    main()
