# SPDX-License-Identifier: MIT
"""The source archive, the version and the ABI check. `prefix` is built from that archive."""

import re
import shutil
import tarfile

import installs
import pytest
from installs import ROOT, shell
from test_install import pkg_config, run_installed

pytestmark = pytest.mark.timeout(900)

VERSION = re.search(r"\bversion: '(.*)'", (ROOT / "meson.build").read_text())[1]


def test_archive_holds_the_committed_files(once):
    name = f"libbioamp-{VERSION}"
    shell(f"sha256sum --check {name}.tar.xz.sha256sum", once(installs.dist))
    with tarfile.open(once(installs.dist) / f"{name}.tar.xz") as archive:
        files = {member.name for member in archive if not member.isdir()}

    committed = shell("git ls-files", once(installs.repository)).stdout.splitlines()
    assert "subprojects/bioamp-firmware/meson.build" in committed
    assert files == {f"{name}/{file}" for file in committed}


@pytest.mark.parametrize(
    ("deed", "cause"), [("echo >>LICENSE", "commit or stash"), ("rm -rf .git", "Git checkout")]
)
def test_no_archive_is_made_of_what_is_not_committed(once, tmp_path, deed, cause):
    source = installs.checkout(once, tmp_path / "source")
    assert cause in shell(f"{deed}; ./dev dist", source, status=1).stderr
    assert not (source / "dist").exists()


def test_versions_agree(once, prefix, tmp_path):
    assert pkg_config(prefix, "--modversion") == [VERSION]
    assert run_installed(prefix, prefix / "bin/bioamp", "--version").stdout == f"bioamp {VERSION}\n"
    assert f'"bioamp {VERSION}"' in (prefix / "share/man/man1/bioamp.1").read_text()

    code = "import bioamp, importlib.metadata as m; print(bioamp.__version__, m.version('bioamp'))"
    python = once(installs.pip_install) / "eeg/bin/python"
    assert shell(f'{python} -c "{code}"', tmp_path).stdout.split() == [VERSION, VERSION]


def release(call, status=0):
    return shell(f"source scripts/release.sh; {call}", ROOT, status).stdout


@pytest.fixture(scope="module")
def abi(prefix, tmp_path_factory):
    """The installed library's. Edited copies of it stand for the baselines of other times."""
    folder = tmp_path_factory.mktemp("abi")
    release(f"abi_describe {prefix}/lib/libbioamp.so {prefix}/include {folder}")
    return folder


def edited(abi, folder, file, old, new):
    shutil.copytree(abi, folder, dirs_exist_ok=True)
    text, count = re.subn(old, new, (abi / file).read_text(), flags=re.S)
    assert count
    (folder / file).write_text(text)
    return folder


@pytest.mark.parametrize(
    ("file", "old", "new", "named"),
    [
        ("libbioamp.xml", "'bioamp_now'", "'bioamp_then'", "bioamp_then"),
        ("libbioamp.xml", r"(-decl name='bioamp_start'[^>]*>)\s*<parameter.*?>", r"\1", "_start"),
        ("libbioamp.xml", r"'\d+'(>\s*<var-decl name='evidence')", r"'0'\1", "evidence"),
        ("constants.txt", "BIOAMP_STAT_LOST 4", "BIOAMP_STAT_LOST 5", "BIOAMP_STAT_LOST"),
        ("constants.txt", "BIOAMP_MAX_RUN 64", "BIOAMP_MAX_RUN 32", "BIOAMP_MAX_RUN"),
    ],
    ids=["function", "argument", "field", "enumerator", "macro"],
)
def test_abi_check_fails_on_a_changed(abi, tmp_path, file, old, new, named):
    assert named in release(f"abi_compare {edited(abi, tmp_path, file, old, new)} {abi}", 1)


@pytest.mark.parametrize(
    ("file", "addition"),
    [
        (
            "libbioamp.xml",
            r"<elf-symbol name='bioamp_now'.*?>|<function-decl name='bioamp_now'.*?l>",
        ),
        ("constants.txt", "BIOAMP_STAT_LOST 4\n"),
    ],
    ids=["function", "constant"],
)
def test_abi_check_passes_an_added(abi, tmp_path, file, addition):
    release(f"abi_compare {edited(abi, tmp_path, file, addition, '')} {abi}")


def test_baseline_names_no_directory():
    assert not re.search(r"='[^'\s]*/", (ROOT / "abi/libbioamp.xml").read_text())
