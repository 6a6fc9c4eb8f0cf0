# SPDX-License-Identifier: MIT
"""The ./dev script, and the commands that the documents promise."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def run(*command, **options):
    return subprocess.run(command, capture_output=True, text=True, **options)


def code_in(document):
    """The fenced, indented and inline code of a Markdown file."""
    pieces = re.findall(
        r"```.*?```|`[^`]+`|^    [^\n]+", (ROOT / document).read_text(), re.S | re.M
    )
    return "\n".join(piece.strip("` ") for piece in pieces)


@pytest.mark.parametrize(
    "arguments", [["bogus"], ["test", "bogus"], ["build", "bogus"], ["abi", "bogus"]]
)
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


@pytest.mark.parametrize(
    ("page", "expected"),
    [("development", {"abi", "dist"}), ("releasing", {"abi", "dist"}), ("testing", {"fuzz"})],
)
def test_documented_dev_commands_exist(page, expected):
    commands = set(re.findall(r"\./dev (\w+)", code_in(f"docs/{page}.md")))
    assert expected <= commands
    for command in commands:
        done = run(ROOT / "dev", command, "--help")
        assert done.returncode == 0, done.stderr
