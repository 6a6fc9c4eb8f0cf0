# SPDX-License-Identifier: MIT
"""Every platform writes the same files, whatever its byte order and the width of its long."""

import json

import pytest
from contents import bdf_content, xdf_content
from programs import CROSS, NATIVE, assert_same, call, options, read

FAULTS = "fast=on faults_from=1 lost_bytes=0.0005 flipped_bytes=0.0002 lost_frames=0.01 drift=80"
VARIANTS = ["cyton variant=daisy", "bciop variant=wide", "bciop variant=addressed"]


def emulators():
    listing = call(NATIVE, "emulate").stdout.decode().split("\n\n")[0]
    return [line.split()[0] for line in listing.splitlines()[1:]]


def record(program, device, *words):
    name, _, variant = device.partition(" ")
    given = options(f"{FAULTS} {variant}")
    call(program, "record", f"emu:{name}", *given, "--duration", "6", *words)


def convert(program, name):
    files = [word for end in ("csv", "bdf", "xdf", "pcapng") for word in ("-o", f"{name}.{end}")]
    files += ["--events", f"{name}.jsonl", "--summary", f"{name}.json"]
    call(program, "convert", "in.pcapng", *files)


def untimed(csv):
    rows = [line.split(b",") for line in csv.splitlines()]
    column = rows[0].index(b"time")
    return b"\n".join(b",".join(row[:column] + row[column + 1 :]) for row in rows)


@pytest.mark.parametrize("device", emulators() + VARIANTS)
def test_a_capture_with_faults_gives_the_same_files(device):
    record(CROSS, device, "-o", "in.pcapng", "-o", "live.csv")
    convert(NATIVE, "ours")
    convert(CROSS, "theirs")

    assert json.loads(read("ours.json"))["bytes_skipped"] > 0
    assert read("ours.csv").count(b"\n") > 500
    for end in ("csv", "pcapng", "jsonl", "json"):
        assert_same(read(f"ours.{end}"), read(f"theirs.{end}"), f"the {end} files")
    assert_same(bdf_content(read("ours.bdf")), bdf_content(read("theirs.bdf")), "the bdf files")
    assert_same(xdf_content(read("ours.xdf")), xdf_content(read("theirs.xdf")), "the xdf files")
    assert_same(read("ours.csv"), read("live.csv"), "the recording and its replay")

    record(NATIVE, device, "-o", "here.csv")
    assert_same(untimed(read("here.csv")), untimed(read("live.csv")), "the emulators")


def test_filters_give_the_same_samples():
    record(NATIVE, "cyton", "-o", "in.pcapng")
    words = ["convert", "in.pcapng", "--highpass", "0.5", "--notch", "50", "-o", "-"]
    assert_same(call(NATIVE, *words).stdout, call(CROSS, *words).stdout)
