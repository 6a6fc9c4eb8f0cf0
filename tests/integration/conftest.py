# SPDX-License-Identifier: MIT
from pathlib import Path

import installs
import pytest
import testbed
import wire

pytest.register_assert_rewrite("program")


@pytest.fixture(scope="session")
def once(tmp_path_factory, worker_id):
    """Calls a function of installs.py, unless this or another process of the run has."""
    base = tmp_path_factory.getbasetemp()
    return installs.Once(base if worker_id == "master" else base.parent)


@pytest.fixture(scope="session")
def prefix(once):
    """Where the library is installed: from the source archive, and as the README says."""
    return once(installs.meson_install) / ".local"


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
