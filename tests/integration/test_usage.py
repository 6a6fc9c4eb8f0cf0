# SPDX-License-Identifier: MIT
"""The command line itself."""

import re
import shlex

import pytest
import wire
from program import RAMP, ROOT, Table, refusal, run

pytestmark = pytest.mark.usefixtures("scratch")

SUBCOMMANDS = [
    "list",
    "record",
    "monitor",
    "stream",
    "convert",
    "protocols",
    "info",
    "get",
    "set",
    "send",
    "emulate",
]


def test_version():
    version = re.search(r"\bversion: '(.*)'", (ROOT / "meson.build").read_text())[1]
    assert run("--version").stdout == f"bioamp {version}\n"


def test_overview_lists_every_subcommand():
    text = run("--help").stdout
    assert re.findall(r"^  ([a-z]+)  +[A-Z]", text, re.MULTILINE) == SUBCOMMANDS
    assert run(code=2).stderr == text


@pytest.mark.parametrize("name", SUBCOMMANDS)
def test_help_has_examples_that_work(name):
    text = run(name, "--help").stdout
    examples = re.findall(rf"^  bioamp ({name}.*)", text, re.MULTILINE)
    assert text.startswith(f"Usage: bioamp {name} ")
    assert examples
    for example in examples:
        if "emu:" in example and name != "monitor":  # It needs a terminal.
            hurry = {"record": ["-O", "fast=on"], "stream": ["--duration", "0.2"]}
            run(*shlex.split(example), *hurry.get(name, []))


def test_manual_has_every_option():
    manual = (ROOT / "docs/cli.md").read_text()
    options = re.findall(r"^  (?:-., |    )(--[a-z]+)", run("record", "-h").stdout, re.MULTILINE)
    assert len(options) >= 10
    assert [option for option in options if option not in manual] == []


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ("dance", "no subcommand"),
        ("record", "needs source"),
        ("record emu:physiologx extra", "'extra'"),
        ("record emu:physiologx --loud", "--loud"),
        ("record emu:physiologx -o", "needs a value"),
        ("record emu:physiologx --summary --force", "needs a value"),
        ("record emu:physiologx --raw=no", "takes no value"),
        ("record emu:physiologx --stream eeg --stream aux", "only once"),
        ("record emu:physiologx" + " -o a.csv" * 9, "at most 8"),
        ("record emu:physiologx -O fast", "key=value"),
        ("record emu:physiologx -O colour=red", "colour.*timeout"),
        ("record emu:physiologx -O signal=square", "ramp"),
        ("record emu:physiologx --duration soon", "duration"),
        ("record emu:physiologx --duration -1", "duration"),
        ("record emu:physiologx --duration nan", "duration"),
        ("record emu:physiologx --stream ecg -o a.csv --summary s.json", "ecg.*aux"),
        ("record emu:physiologx -o a.csv -o b.txt", "b.txt.*csv"),
        ("record emu:toaster", "toaster.*physiologx"),
        ("convert - -p toaster", "toaster.*physiologx"),
        ("convert emu:physiologx", "bioamp record"),
        ("convert usb:none", "bioamp record"),
        ("protocols toaster", "(?s)toaster.*physiologx"),
        ("emulate --link port", "only with a name"),
        ("protocols --raw", "no option"),
        ("info emu:physiologx -o a.csv", "no option"),
        ("get emu:physiologx colour", "colour.*serial_number"),
        ("get emu:physiologx -o -", "standard output"),
        ("set emu:physiologx", "key=value"),
        ("set emu:physiologx ttl1", "key=value"),
        ("set emu:physiologx ttl1=loud", "input.*low.*high"),
        ("set emu:physiologx serial_number=1", "read-only"),
        ("send emu:physiologx dance", "dance.*tone"),
        ("send emu:physiologx tone 440", "key=value"),
        ("send emu:physiologx tone frequency=199", "200.*10000"),
    ],
)
def test_wrong_call_exits_2_and_leaves_no_file(call, words, scratch):
    assert re.search(words, refusal(*call.split(), code=2))
    assert list(scratch.iterdir()) == []


@pytest.mark.parametrize(
    "call",
    [
        "--raw -o - --duration 1 -p openeeg-p2 emu:openeeg-p2",
        "emu:openeeg-p2 --raw -o- --duration=1 -popeneeg-p2",
        "--protocol=openeeg-p2 --output - --raw --option duration=1 -- emu:openeeg-p2",
    ],
)
def test_spellings_of_options(call):
    Table(run("record", *RAMP, *call.split()).stdout).assert_ramp(wire.p2_row, 256)


def test_answer_that_cannot_be_printed_is_a_failure():
    with open("/dev/full", "w") as full:
        assert "no space" in refusal("protocols", stdout=full)


def test_control_characters_do_not_reach_the_terminal():
    said = refusal("record", "a\x1b[2J\x9b\rbü")
    assert re.search("a.*b.*ü", said)
    assert not re.search("[\x1b\x9b\r]", said)
