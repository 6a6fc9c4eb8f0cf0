# SPDX-License-Identifier: MIT
"""Chosen signals as a Cyton would send them, and the streams that are derived from them."""

import contextlib
from pathlib import Path

import numpy as np

import bioamp

RATE = 250
SCALE = 4.5e6 / 24 / (2**23 - 1)
FRAME = 33


def cyton(counts, lost=()):
    """`counts` has a column for each of 8 channels, or is one signal for all."""
    counts = np.round(counts).astype(">i4").reshape(len(counts), -1)
    counts = np.ascontiguousarray(np.broadcast_to(counts, (len(counts), 8)))
    frames = np.zeros((len(counts), FRAME), np.uint8)
    frames[:, 0], frames[:, 1], frames[:, -1] = 0xA0, np.arange(len(counts)) % 256, 0xC0
    frames[:, 2:26] = counts.view(np.uint8).reshape(-1, 8, 4)[:, :, 1:].reshape(-1, 24)
    return np.delete(frames, list(lost), axis=0).tobytes()


def noise(samples, offset=3e6):
    counts = np.random.default_rng(1).normal(0, 1e3, (samples, 8))
    return np.round(counts + np.linspace(-offset, offset, 8))


def sine(hertz, seconds, size=1e6):
    return size * np.sin(2 * np.pi * hertz * np.arange(seconds * RATE) / RATE)


def from_file(data, **options):
    Path("in.bin").write_bytes(data)
    return bioamp.open("in.bin", **{"protocol": "cyton", **options})


def derived(data, **recipe):
    with from_file(data) as amp:
        amp.derive("derived", **recipe)
        return amp.read_all()["derived"]


@contextlib.contextmanager
def decoder_with(data, recipes, **options):
    """A decoder that has had two frames, and so knows its streams."""
    with bioamp.Decoder(protocol="cyton", **options) as decoder:
        decoder.feed(data[: 2 * FRAME])
        for name, recipe in recipes.items():
            decoder.derive(name, **recipe)
        yield decoder
