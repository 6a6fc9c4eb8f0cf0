# SPDX-License-Identifier: MIT
"""The ramp signal, and the bytes that carry it, worked out from the formats' specifications."""

import random
import struct

READ_INFO, WRITE_INFO, READ_EEPROM, WRITE_EEPROM, CONFIG_IO, TONE, LIGHT, START, STOP = (
    3, 4, 6, 7, 8, 9, 10, 11, 12,
)  # fmt: skip


def ramp(n, channel, bits, signed):
    step = n + 37 * channel if bits <= 16 else 4099 * n + 65537 * channel
    return step % 2**bits - (2 ** (bits - 1) if signed else 0)


def p2_row(n):
    return tuple(ramp(n, channel, 10, False) for channel in range(6))


def physiologx_row(n):
    return tuple(ramp(n, channel, 24, True) for channel in (0, 1))


def aux_row(n):
    return tuple(ramp(n, channel, 24, True) for channel in (2, 3))


def p2_frame(n, switches=0):
    return struct.pack(">3sB6HB", b"\xa5\x5a\x02", n % 256, *p2_row(n), switches)


def physiologx_frame(n, status=0):
    first, second, third, fourth = (physiologx_row(4 * n + i) for i in range(4))
    c, d = aux_row(n)
    samples = (*first, c, *second, *third, d, *fourth)
    body = bytes([0xAA, n % 256])
    body += b"".join(sample.to_bytes(3, "big", signed=True) for sample in samples)
    body += bytes([status] * 4)
    return body + bytes([-sum(body) % 256])


def physiologx_message(ident, payload=b""):
    body = struct.pack(">3H", 0xAAAA, ident, len(payload) + 8) + payload
    return body + struct.pack(">H", -sum(body) % 65536)


def acknowledge(cause=0, text=b""):
    return physiologx_message(0, struct.pack(">B2I32s", cause, 0, 0, text))


def p2_bytes(frames):
    return b"".join(map(p2_frame, frames))


def physiologx_bytes(frames):
    return b"".join(map(physiologx_frame, frames))


def noise(size, seed=1):
    return random.Random(seed).randbytes(size)


ROWS = {"physiologx": physiologx_row, "openeeg-p2": p2_row}
BYTES = {"physiologx": physiologx_bytes, "openeeg-p2": p2_bytes}
RATES = {"physiologx": 1024, "openeeg-p2": 256}
