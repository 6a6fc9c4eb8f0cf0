# SPDX-License-Identifier: MIT
"""Real inlets, from MNE-LSL. As a script, it subscribes to one outlet and waits."""

import itertools
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import numpy as np
from program import PATIENCE, wait_until

# Without its configuration, liblsl would send to the whole network.
assert os.path.isfile(os.environ["LSLAPICFG"])

_numbers = itertools.count()


def unique():
    """A name that no outlet of a test running beside this one has."""
    return f"test{os.getpid()}n{next(_numbers)}"


def find(name, timeout=PATIENCE):
    from mne_lsl.lsl import resolve_streams  # It takes seconds, which other tests are spared.

    return resolve_streams(timeout=timeout, name=name)


class Inlet:
    def __init__(self, name):
        from mne_lsl.lsl import StreamInlet

        self.inlet = StreamInlet(find(name)[0])
        self.inlet.open_stream(PATIENCE)
        self.info = self.inlet.get_sinfo(PATIENCE)
        self.desc = ElementTree.fromstring(self.info.as_xml).find("desc")
        self.rows, self.times = [], []

    def channels(self, key):
        return [channel.findtext(key) for channel in self.desc.iter("channel")]

    def pull(self):
        rows, times = self.inlet.pull_chunk(timeout=0, max_samples=4096)
        self.rows += rows.tolist() if isinstance(rows, np.ndarray) else rows
        self.times += times.tolist()
        return len(self.rows)

    def take(self, count):
        """Waits until it has had that many samples, and returns all."""
        wait_until(lambda: self.pull() >= count)
        return self.rows

    def assert_has(self, block):
        """That it gets exactly these samples. On Linux, LSL's clock is the library's."""
        assert len(block) > 0
        assert self.take(len(block)) == block.data.tolist()
        assert np.abs(self.times - block.times).max() < 1e-3


def connect(name, *streams):
    with ThreadPoolExecutor(len(streams)) as pool:
        return list(pool.map(Inlet, [f"{name}-{stream}" for stream in streams]))


if __name__ == "__main__":
    find("warm-up", 0.01)
    print("ready", flush=True)
    inlet = Inlet(sys.argv[1])
    print(len(inlet.take(1)), flush=True)
    sys.stdin.read()
