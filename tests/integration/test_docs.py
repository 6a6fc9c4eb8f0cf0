# SPDX-License-Identifier: MIT
"""What the documents refer to, and the man page."""

import re
from urllib.parse import unquote

import pytest
from program import ROOT
from readme import FENCED
from test_install import run, run_installed

DOCUMENTS = [
    ROOT / "README.md",
    *sorted(ROOT.glob("docs/**/*.md")),
    *sorted(ROOT.glob("subprojects/**/*.md")),
]


def prose(document):
    return FENCED.sub("", document.read_text())


def anchors(document):
    """As GitHub makes them of the headings."""
    headings = re.findall(r"^#+ (.*)", prose(document), re.M)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def links(document):
    """The file and the anchor of each link within the tree."""
    for link in re.findall(r"\]\((?!\w+:)([^)\s]+)\)", re.sub(r"`[^`]*`", "", prose(document))):
        path, _, anchor = unquote(link).partition("#")
        yield (document.parent / path).resolve() if path else document, anchor


def broken_links(document):
    return [
        f"{file.name}#{anchor}"
        for file, anchor in links(document)
        if not file.exists() or (anchor and anchor not in anchors(file))
    ]


@pytest.mark.parametrize("document", DOCUMENTS, ids=lambda path: str(path.relative_to(ROOT)))
def test_links_resolve(document):
    assert broken_links(document) == []


def test_a_broken_link_is_noticed(tmp_path):
    page = tmp_path / "a.md"
    page.write_text("# It's `here`\n[1](a.md#its-here) [2](#there) [3](b.md) [4](https://x)\n")
    assert broken_links(page) == ["a.md#there", "b.md#"]


def test_a_link_leads_to_every_page():
    linked = {file for page in DOCUMENTS for file, _ in links(page) if file != page}
    assert [page for page in DOCUMENTS[1:] if page not in linked] == []


def test_functions_that_are_mentioned_exist():
    """Doxygen passes over a name() that it does not know."""
    headers = sorted(ROOT.glob("include/bioamp/*.h"))
    code = re.sub(r"(?s)/\*.*?\*/", "", "".join(header.read_text() for header in headers))
    declared = set(re.findall(r"\b(bioamp_\w+)\(", code))
    for file in [*headers, ROOT / "docs/reference/index.dox", *DOCUMENTS]:
        assert set(re.findall(r"\b(bioamp_\w+)\(\)", file.read_text())) <= declared, file


@pytest.fixture
def man_page(prefix):
    return prefix / "share/man/man1/bioamp.1"


def test_man_page_has_no_warning(man_page):
    assert run("mandoc", "-T", "lint", "-W", "warning", man_page).stdout == ""


def test_man_page_has_every_line_of_the_help(prefix, man_page):
    def help_of(*subcommand):
        return run_installed(prefix, prefix / "bin/bioamp", *subcommand, "--help").stdout

    rendered = run("mandoc", "-T", "ascii", "-O", "width=1000", man_page).stdout
    words = " ".join(re.sub(".\b", "", rendered).split())
    names = re.findall(r"^  (\w+)  ", help_of(), re.M)
    assert "record" in names
    for name in names:
        for line in re.sub("Usage:|Options:|Examples:", "", help_of(name)).splitlines():
            assert " ".join(line.split()) in words
