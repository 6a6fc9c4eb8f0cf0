# SPDX-License-Identifier: MIT
"""Wrong and lost samples, when libbioamp and BrainFlow get the same damaged Cyton packets."""

import random

from cyton import BRAINFLOW, OURS, PACKET_SIZE, listen, packets
from harness import Row, require

PACKETS = 100_000
DAMAGED = 500
HEADER = 0xA0


def slip(packet, rng):
    if rng.random() < 0.5:
        del packet[rng.randrange(PACKET_SIZE)]
    else:
        packet.insert(rng.randrange(1, PACKET_SIZE), rng.randrange(256))


def flip(packet, rng):
    packet[rng.randrange(PACKET_SIZE)] ^= 1 << rng.randrange(8)


def with_offset(sound, channel):
    """Moves a channel to -140 mV, where its top byte looks like a header."""
    at = 2 + 3 * (channel - 1)
    moved = [packet.copy() for packet in sound]
    for packet in moved:
        count = int.from_bytes(packet[at : at + 3], "big", signed=True)
        packet[at : at + 3] = ((HEADER << 16) + 0x8000 + count).to_bytes(3, "big")
    require(all(packet[at] == HEADER for packet in moved), "the signal is too large to move")
    return moved


def compare(title, sound, damage):
    rng = random.Random(1)
    played = [packet.copy() for packet in sound]
    for number in rng.sample(range(PACKETS), DAMAGED):
        damage(played[number], rng)

    ours, theirs = (listen(reader, "flood", sound, played) for reader in (OURS, BRAINFLOW))
    wrong = [score["wrong"] for score in (ours, theirs)]
    lost = [PACKETS - score["right"] for score in (ours, theirs)]
    return Row(
        title,
        f"{wrong[0]:,} wrong, {lost[0]:,} lost",
        f"BrainFlow {wrong[1]:,} wrong, {lost[1]:,} lost",
        "No more wrong",
        wrong[0] <= wrong[1],
    )


def measure():
    sound = packets(PACKETS)
    yield compare(f"A byte lost or added in {DAMAGED} of {PACKETS:,} packets", sound, slip)
    for channel in 1, 5:
        yield compare(f"The same, channel {channel} at -140 mV", with_offset(sound, channel), slip)
    yield compare("A bit flipped instead", sound, flip)
