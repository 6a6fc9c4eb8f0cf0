# SPDX-License-Identifier: MIT
"""The package is imported from the build directory that holds the program."""

import sys

import pytest
import testbed
from program import PROGRAM

sys.path.insert(0, str(PROGRAM.parents[1] / "bindings/python"))


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def bed(tmp_path):
    """An empty umockdev testbed. Ports are listed only in a process that has its `env`."""
    made = testbed.Bed(testbed.build_uart(tmp_path))
    yield made
    made.close()
