# SPDX-License-Identifier: MIT
from pathlib import Path

import pytest
import testbed
import wire
from test_install import install

pytest.register_assert_rewrite("program")


@pytest.fixture(scope="session")
def prefix(tmp_path_factory):
    """Where the library is installed, with every feature."""
    return install(tmp_path_factory.mktemp("install"), "-Dauto_features=enabled")


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    """Runs a test in an empty directory."""
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def capture(scratch):
    """A file of 1,000 frames of OpenEEG P2."""
    path = Path("in.bin")
    path.write_bytes(wire.p2_bytes(range(1000)))
    return path


@pytest.fixture(params=["physiologx", "openeeg-p2"])
def protocol(request):
    return request.param


@pytest.fixture(scope="session")
def uart(tmp_path_factory):
    return testbed.build_uart(tmp_path_factory.mktemp("uart"))


@pytest.fixture
def bed(uart):
    """An empty umockdev testbed: see testbed.py."""
    made = testbed.Bed(uart)
    yield made
    made.close()
