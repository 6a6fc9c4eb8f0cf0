# SPDX-License-Identifier: MIT
"""Confines liblsl to loopback in every process of the tests, before any can load it."""

import os
from importlib.util import find_spec
from pathlib import Path

os.environ["LSLAPICFG"] = str(Path(__file__).resolve().with_name("lsl_api.cfg"))

# For the program and Octave. Without mne-lsl, the tests that publish fail.
if spec := find_spec("mne_lsl"):
    os.environ["PYLSL_LIB"] = str(next(Path(spec.origin).parent.glob("lsl/lib/liblsl*")))
