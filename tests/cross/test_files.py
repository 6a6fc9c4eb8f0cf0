# SPDX-License-Identifier: MIT
"""Every platform writes the same files, whatever its byte order and the width of its long."""

import json
import struct

from programs import CROSS, NATIVE, Case, options

FAULTS = "fast=on faults_from=1 lost_bytes=0.0005 flipped_bytes=0.0002 lost_frames=0.01 drift=80"
FORMATS = ["csv", "bdf", "xdf", "pcapng"]
MORE = {"cyton": ["variant=daisy"], "bciop": ["variant=wide", "variant=addressed"]}


def outputs(name):
    files = [word for ending in FORMATS for word in ("-o", f"{name}.{ending}")]
    return [*files, "--events", f"{name}.jsonl", "--summary", f"{name}.json", "--force"]


def by_stream(xdf):
    """The chunks in their streams' order: how those interleave is up to the threads."""
    streams, at = {}, 4
    while at < len(xdf):
        start = at + 1 + xdf[at]
        at = start + int.from_bytes(xdf[at + 1 : start], "little")
        tag, body = struct.unpack_from("<H", xdf, start)[0], xdf[start + 2 : at]
        streams.setdefault((tag, body[:4]), []).append(body[4:])
    return streams


def untimed(csv):
    rows = [line.split(b",") for line in csv.splitlines()]
    column = rows[0].index(b"time")
    return b"\n".join(b",".join(row[:column] + row[column + 1 :]) for row in rows)


class Files(Case):
    def devices(self):
        listing = self.call(NATIVE, "emulate").stdout.decode().split("\n\n")[0]
        names = [line.split()[0] for line in listing.splitlines()[1:]]
        self.assertLessEqual(MORE.keys(), set(names))
        return [(name, variant) for name in names for variant in ["", *MORE.get(name, [])]]

    def record(self, program, name, variant, *words):
        faults = options(f"{FAULTS} {variant}")
        self.call(program, "record", f"emu:{name}", *faults, "--duration", "6", "--force", *words)

    def assert_converted_alike(self, *words):
        self.call(NATIVE, "convert", "in.pcapng", *words, *outputs("ours"))
        self.call(CROSS, "convert", "in.pcapng", *words, *outputs("theirs"))
        self.assertGreater(json.loads(self.read("ours.json"))["bytes_skipped"], 0)
        self.assertGreater(self.read("ours.csv").count(b"\n"), 500)
        for ending in [*FORMATS, "jsonl", "json"]:
            with self.subTest(ending=ending):
                self.assert_same(self.read(f"ours.{ending}"), self.read(f"theirs.{ending}"))

    def test_a_capture_with_faults_gives_the_same_files(self):
        """It is made there, so that covers the emulator and its faults too."""
        for name, variant in self.devices():
            with self.subTest(name=name, variant=variant):
                self.record(CROSS, name, variant, "-o", "in.pcapng", "-o", "live.csv")
                self.assert_converted_alike()
                self.assert_same(self.read("ours.csv"), self.read("live.csv"))

                self.record(NATIVE, name, variant, "-o", "here.csv")
                self.assert_same(untimed(self.read("here.csv")), untimed(self.read("live.csv")))

    def test_filters_give_the_same_samples(self):
        self.record(NATIVE, "cyton", "", "-o", "in.pcapng")
        words = ["convert", "in.pcapng", "--highpass", "0.5", "--notch", "50", "-o", "-"]
        self.assert_same(self.call(NATIVE, *words).stdout, self.call(CROSS, *words).stdout)
