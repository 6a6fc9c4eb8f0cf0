# SPDX-License-Identifier: MIT
"""From the write of a Cyton's packet to the caller having its sample, at 250 Hz on one core."""

import os
from statistics import median, quantiles

from cyton import BARE, BRAINFLOW, OURS, RATE, contest, packets
from harness import Row

SECONDS = 3
MOST_RATIO = 3


def measure():
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(cores)})
    try:
        results = contest("singly", packets(SECONDS * RATE))
    finally:
        os.sched_setaffinity(0, cores)

    middle, tail, load = {}, {}, {}
    for reader, scores in results.items():
        delays = [delay * 1e6 for score in scores for delay in score["delays"]]
        middle[reader], tail[reader] = median(delays), quantiles(delays, n=100)[-1]
        load[reader] = median(score["load"] for score in scores)

    ratio = middle[OURS] / middle[BARE]
    yield Row(
        "Latency, median",
        f"{middle[OURS]:.1f} µs: {ratio:.2f} times bare",
        f"BrainFlow {middle[BRAINFLOW]:.0f} µs; bare {middle[BARE]:.1f} µs",
        f"At most {MOST_RATIO} times bare",
        ratio <= MOST_RATIO,
    )
    yield Row(
        "Latency, 99th percentile",
        f"{tail[OURS]:.0f} µs",
        f"BrainFlow {tail[BRAINFLOW]:.0f} µs; bare {tail[BARE]:.0f} µs",
    )
    yield Row(
        "CPU at that latency",
        f"{load[OURS]:.2%} of a core",
        f"BrainFlow {load[BRAINFLOW]:.2%}; bare {load[BARE]:.2%}",
        "At most BrainFlow's",
        load[OURS] <= load[BRAINFLOW],
    )
