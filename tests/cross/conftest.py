# SPDX-License-Identifier: MIT

import pytest


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    """Relative paths are the ones that mean the same under Wine."""
    monkeypatch.chdir(tmp_path)
