# SPDX-License-Identifier: MIT
"""Biosignals from serial and USB amplifiers."""

from . import _native

__version__ = _native.version()
