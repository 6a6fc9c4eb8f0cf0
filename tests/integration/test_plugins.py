# SPDX-License-Identifier: MIT
"""examples/thinkgear.c, built outside the library against its installed header."""

from pathlib import Path

import pytest
from program import Table
from test_install import CC, ROOT, STRICT, pkg_config, run, run_installed

pytestmark = pytest.mark.usefixtures("scratch")
EXAMPLE = (ROOT / "examples/thinkgear.c").read_text()
COUNTS = [(n * 4099) % 65536 - 32768 for n in range(1536)]


def build(prefix, name, source=EXAMPLE):
    Path("plugin.c").write_text(source)
    flags = ["-shared", "-fPIC", "-fvisibility=hidden", *pkg_config(prefix, "--cflags", "--libs")]
    run(CC, "-std=c99", *STRICT, "plugin.c", "-o", name, *flags)
    return name


def bioamp(prefix, *args, status=0):
    return run_installed(prefix, prefix / "bin/bioamp", *args, status=status)


def packet(payload):
    return bytes([0xAA, 0xAA, len(payload), *payload, ~sum(payload) & 0xFF])


def raw(count):
    return packet(b"\x80\x02" + count.to_bytes(2, "big", signed=True))


def summary_row(second):
    return (*(0xF00000 + 1000 * second + band for band in range(8)), 200, 40 + second, 0x55)


def summary(second):
    *bands, poor, attention, meditation = summary_row(second)
    powers = b"".join(band.to_bytes(3, "big") for band in bands)
    return packet(bytes([2, poor, 0x83, 24, *powers, 4, attention, 5, meditation]))


def convert(prefix, data, *args):
    Path("in.bin").write_bytes(data)
    plugin = build(prefix, "thinkgear.so")
    return Table(bioamp(prefix, "convert", "in.bin", *args, "--plugin", plugin, "-o", "-").stdout)


@pytest.mark.parametrize("naming", [[], ["-p", "thinkgear"]])
def test_both_streams(prefix, naming):
    data = b"".join(b"".join(map(raw, COUNTS[512 * s :][:512])) + summary(s) for s in range(3))
    convert(prefix, data, *naming).assert_ramp(lambda n: (COUNTS[n],), len(COUNTS))
    convert(prefix, data, *naming, "--stream", "summary").assert_ramp(summary_row, 3)


@pytest.mark.parametrize(
    "odd",
    [
        b"\xaa\xaa\x04\x80\x02\x00\x01\x00",
        packet(b"\x55\x80\x02\x00\x01"),
        packet(b"\x80\x02\x00"),
        packet(b"\x83\xff\x55\x55"),
        packet(b""),
    ],
    ids=["checksum", "extended", "cut row", "long row", "empty"],
)
def test_an_odd_packet_gives_no_sample(prefix, odd):
    data = b"".join([*map(raw, COUNTS[:50]), odd, *map(raw, COUNTS[50:100])])
    assert convert(prefix, data).rows == [(count,) for count in COUNTS[:100]]


def test_several_are_listed_and_a_repeat_is_harmless(prefix):
    one = build(prefix, "one.so")
    two = build(prefix, "two.so", EXAMPLE.replace('"thinkgear"', '"other"'))
    listing = bioamp(prefix, "protocols", *(f"--plugin={file}" for file in (one, two, one)))
    assert [line.split()[0] for line in listing.stdout.splitlines()[-2:]] == ["thinkgear", "other"]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("bioamp_plugin =", "misnamed =", "lacks the symbol bioamp_plugin"),
        ("BIOAMP_PROTOCOL_VERSION", "999", "version 999"),
        ("sizeof(struct bioamp_protocol)", "12", "size 12"),
        ('"thinkgear"', '"physiologx"', "already a protocol named physiologx"),
    ],
)
def test_a_wrong_plugin_is_refused(prefix, old, new, cause):
    plugin = build(prefix, "bad.so", EXAMPLE.replace(old, new))
    said = bioamp(prefix, "protocols", "--plugin", plugin, status=2).stderr
    assert "bad.so" in said
    assert cause in said


@pytest.mark.parametrize(
    ("path", "cause"),
    [("libbioamp.so", "No such file"), ("text.so", "not a shared library"), (".", "not a file")],
)
def test_what_is_no_plugin_is_refused(prefix, path, cause):
    Path("text.so").write_text(EXAMPLE)
    assert cause in bioamp(prefix, "protocols", "--plugin", path, status=1).stderr
