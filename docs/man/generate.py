#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Fills in the man page from the program's help: generate.py PROGRAM TEMPLATE OUTPUT."""

from __future__ import annotations

import re
import subprocess
import sys
import textwrap
from pathlib import Path
from string import Template


def ask(program: Path, *arguments: str) -> str:
    return subprocess.check_output([str(program), *arguments], encoding="utf-8").strip()


def escape(text: str) -> str:
    """Keeps hyphens and quotes fit to be copied, and a line from being taken for a request."""
    text = text.replace("\\", r"\e").replace("-", r"\-").replace("'", r"\(aq")
    return re.sub(r"(?m)^\.", r"\\&.", text)


def form(text: str) -> str:
    """What is typed as it stands in bold, and PLACEHOLDERS in italics."""
    text = re.sub(r"[A-Z]{2,}", r"\\fI\g<0>\\fR", escape(text))
    return re.sub(r"(?<!\S)(\\-|[a-z])[^\s,]*", r"\\fB\g<0>\\fR", text)


def paragraph(text: str) -> str:
    if not text.startswith("Examples:\n"):
        lines = textwrap.fill(text, 60, break_long_words=False, break_on_hyphens=False)
        return f".PP\n{escape(lines)}"
    examples = "\n".join(line.strip() for line in text.splitlines()[1:])
    return f".PP\n.RS 2\n.EX\n{escape(examples)}\n.EE\n.RE"


class Help:
    """The parts of `bioamp NAME --help`."""

    def __init__(self, program: Path, name: str) -> None:
        head, options, *rest = ask(program, name, "--help").split("\n\n")
        usage, title = head.splitlines()
        self.name = name
        self.usage = usage.partition("Usage: ")[2].strip()
        self.options = [line.strip() for line in options.splitlines()[1:]]
        self.source = [text for text in rest if text.startswith("SOURCE is")]
        self.paragraphs = [title, *(text for text in rest if text not in self.source)]

    def section(self) -> str:
        return "\n".join([f".SS {self.name}", form(self.usage), *map(paragraph, self.paragraphs)])


def option_sections(helps: list[Help]) -> str:
    """Each option once, under the subcommands that take it."""
    groups: dict[tuple[str, ...], list[str]] = {}
    for option in dict.fromkeys(option for one in helps for option in one.options):
        takers = tuple(one.name for one in helps if option in one.options)
        groups.setdefault(takers, []).append(option)

    lines = []
    for takers in sorted(groups, key=len, reverse=True):
        names = "every subcommand" if len(takers) == len(helps) else ", ".join(takers)
        lines.append(f".SS For {names}")
        for option in groups[takers]:
            spelling, meaning = re.split("  +", option, maxsplit=1)
            lines += [".TP", form(spelling), escape(meaning)]
    return "\n".join(lines)


def main() -> None:
    program, template, output = (Path(path).resolve() for path in sys.argv[1:])
    names = re.findall(r"(?m)^  ([a-z]+)  +[A-Z]", ask(program, "--help"))
    helps = [Help(program, name) for name in names]
    page = Template(template.read_text(encoding="utf-8")).substitute(
        version=ask(program, "--version"),
        source=paragraph(next(text for one in helps for text in one.source)),
        subcommands="\n".join(one.section() for one in helps),
        options=option_sections(helps),
    )
    output.write_text(page, encoding="utf-8")


if __name__ == "__main__":
    main()
