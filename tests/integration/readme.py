# SPDX-License-Identifier: MIT
"""The samples in README.md, for the tests that run them."""

import re
from pathlib import Path
from typing import ClassVar

README = Path(__file__).resolve().parents[2] / "README.md"
FENCED = re.compile(r"^ *(```|~~~)(\w*)\n(.*?)^ *\1$", re.S | re.M)


def samples(text):
    """Each line of shell, each block of other code, and each command among the prose."""
    found = []
    for _, language, code in FENCED.findall(text):
        found += filter(None, code.splitlines()) if language == "sh" else [code]
    prose = FENCED.sub("", text)
    found += [code for code in re.findall(r"`([^`]+)`", prose) if re.search(r"\s|^\./", code)]
    return found + re.findall(r"^(?:    |\t)(.+)", prose, re.M)


class Sample:
    """The samples that begin so, one for each beginning."""

    claimed: ClassVar = []

    def __init__(self, *beginnings):
        self.beginnings = beginnings
        self.claimed += beginnings

    def __str__(self):
        found = [code for code in samples(README.read_text()) if code.startswith(self.beginnings)]
        assert len(found) == len(self.beginnings), f"for {self.beginnings}, the README has {found}"
        return "\n".join(found)


def unclaimed(text):
    return [code for code in samples(text) if not code.startswith(tuple(Sample.claimed))]
