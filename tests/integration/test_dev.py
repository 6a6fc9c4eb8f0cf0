# SPDX-License-Identifier: MIT
"""The ./dev script, and the commands that the documents promise."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("BIOAMP", ROOT / "build/tools/bioamp")


def run(*command, **options):
    return subprocess.run(command, capture_output=True, text=True, **options)


def code_in(document):
    """The fenced, indented and inline code of a Markdown file."""
    pieces = re.findall(
        r"```.*?```|`[^`]+`|^    [^\n]+", (ROOT / document).read_text(), re.S | re.M
    )
    return "\n".join(piece.strip("` ") for piece in pieces)


def test_demo_runs_twice_from_any_directory(tmp_path):
    # In a copy, since the other tests are running what is in build/.
    copy = tmp_path / "a checkout"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "build*", "demo", "dist"))

    for _ in range(2):
        done = run(copy / "dev", "demo", cwd=tmp_path)
        assert done.returncode == 0, done.stdout + done.stderr
        for file in (copy / "demo").iterdir():
            assert file.name in done.stdout
        assert "3072 samples" in done.stdout
        eeg = json.loads((copy / "demo/summary.json").read_text())["streams"]["eeg"]
        assert (eeg["samples"], eeg["lost"]) == (3072, 0)


@pytest.mark.parametrize("arguments", [["bogus"], ["test", "bogus"], ["build", "bogus"]])
def test_a_wrong_call_is_refused(arguments):
    done = run(ROOT / "dev", *arguments)
    assert done.returncode == 2
    assert done.stderr.startswith("dev: ")


def test_missing_packages_are_listed_where_there_is_no_apt(tmp_path):
    for tool in "bash", "dirname", "readlink":
        (tmp_path / tool).symlink_to(shutil.which(tool))
    done = run(ROOT / "dev", "build", env={"PATH": str(tmp_path)})
    assert done.returncode == 1
    assert "gcc libc6-dev ninja-build pkg-config libserialport-dev" in done.stderr


@pytest.mark.parametrize("document", ["README.md", "docs/development.md"])
def test_documented_dev_commands_exist(document):
    commands = set(re.findall(r"\./dev (\w+)", code_in(document)))
    assert {"demo", "test"} <= commands
    for command in commands:
        done = run(ROOT / "dev", command, "--help")
        assert done.returncode == 0, done.stderr


def test_readme_program_commands_exist():
    calls = re.findall(r"^(?:\$ )?(?:\S*/)?bioamp ([a-z]+)([^#|\n]*)", code_in("README.md"), re.M)
    assert calls
    for command, arguments in calls:
        done = run(PROGRAM, command, "--help")
        assert done.returncode == 0, done.stderr
        for option in re.findall(r" (--?[A-Za-z][\w-]*)", arguments):
            assert option == "--help" or option in done.stdout, f"bioamp {command} {option}"
