# SPDX-License-Identifier: MIT
"""BDF and XDF files, less what is up to the threads: the order of events, and where chunks end."""

import re
from collections import defaultdict

XDF_HEADER, XDF_SAMPLES, XDF_CLOCK_OFFSET, XDF_BOUNDARY = range(2, 6)


def bdf_content(bdf):
    """The annotations are the last signal."""
    start, count = int(bdf[184:192]), int(bdf[252:256])
    slots = bdf[256 + 216 * count : 256 + 224 * count]
    sizes = [3 * int(slots[8 * i : 8 * i + 8]) for i in range(count)]
    assert bdf[256 + 16 * (count - 1) :].startswith(b"BDF Annotations")

    records = [bdf[at : at + sum(sizes)] for at in range(start, len(bdf), sum(sizes))]
    samples = [record[: -sizes[-1]] for record in records]
    notes = [note for record in records for note in record[-sizes[-1] :].split(b"\0") if note]
    return b"\n".join([bdf[:start], *samples, *sorted(notes)])


def take(data, at):
    """The bytes that follow their own length, and where they end."""
    start = at + 1 + data[at]
    end = start + int.from_bytes(data[at + 1 : start], "little")
    return data[start:end], end


def text_rows(data, channels):
    at = 0
    while at < len(data):
        start, at = at, at + 1 + data[at]
        for _ in range(channels):
            at = take(data, at)[1]
        yield data[start:at]


def xdf_content(xdf):
    content, at = defaultdict(bytes), len("XDF:")
    while at < len(xdf):
        chunk, at = take(xdf, at)
        kind, stream, rest = chunk[0], chunk[2:6], chunk[6:]
        if kind == XDF_SAMPLES:
            content[kind, stream] += rest[1 + rest[0] :]
        elif kind not in (XDF_CLOCK_OFFSET, XDF_BOUNDARY):
            content[kind, stream] += re.sub(b"<clock_offsets>.*</clock_offsets>", b"", rest)

    for (kind, stream), header in list(content.items()):
        if kind == XDF_HEADER and b"<channel_format>string<" in header:
            channels = int(re.search(rb"<channel_count>(\d+)", header)[1])
            rows = text_rows(content[XDF_SAMPLES, stream], channels)
            content[XDF_SAMPLES, stream] = b"".join(sorted(rows))
    return b"".join(repr(key).encode() + content[key] for key in sorted(content))
