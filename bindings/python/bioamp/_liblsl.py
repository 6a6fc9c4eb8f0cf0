# SPDX-License-Identifier: MIT
"""Finds the liblsl that another package carries. Importing that package would take seconds."""

import os
from importlib.util import find_spec
from pathlib import Path

_FOLDERS = {"mne_lsl": "lsl/lib", "pylsl": "lib"}


def packaged_liblsl() -> str | None:
    """Its path, or None if there is none or the environment names a library."""
    if os.environ.get("PYLSL_LIB") or os.environ.get("MNE_LSL_LIB"):
        return None
    for package, folder in _FOLDERS.items():
        spec = find_spec(package)
        for root in (spec and spec.submodule_search_locations) or ():
            for pattern in "liblsl*.so*", "liblsl*.dylib":
                if found := sorted(Path(root, folder).glob(pattern)):
                    return str(found[0])
    return None
