# SPDX-License-Identifier: MIT
"""Devices on pseudo-terminals, which share no code with the library or the firmware."""

import contextlib
import fcntl
import os
import random
import select
import struct
import termios
import threading
import time
import tty

import wire
from testbed import baud_in, modes_of


class Port(threading.Thread):
    """A port with nothing behind it. Subclasses talk by overriding hear() and frame()."""

    frame_rate = 256

    def __init__(self, baud=None):
        super().__init__(daemon=True)
        self.master, self.slave = os.openpty()
        tty.setraw(self.slave)
        os.set_blocking(self.master, False)
        self.path = os.ttyname(self.slave)
        self.baud = baud
        self.bauds_seen = set()
        self.sent = 0
        self.limit = None
        self.began = None
        self.leaving = threading.Event()
        self.random = random.Random(1)

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.unplug()
        os.close(self.slave)

    def unplug(self):
        if not self.leaving.is_set():
            self.leaving.set()
            self.join()
            os.close(self.master)

    def host_baud(self):
        return baud_in(modes_of(self.slave))

    def is_understood(self):
        return self.baud in (None, self.host_baud())

    def is_opened(self):
        """Whether a host has set the port up: a new pseudo-terminal is at 38,400 baud."""
        return self.host_baud() != 38400

    def is_drained(self):
        return fcntl.ioctl(self.slave, termios.FIONREAD, bytes(4)) == bytes(4)

    @property
    def measuring(self):
        return self.began is not None

    def measure(self):
        self.sent, self.began = 0, time.monotonic()

    def write(self, data):
        if not self.is_understood():
            data = self.random.randbytes(len(data))
        with contextlib.suppress(BlockingIOError):  # A UART does not wait either.
            os.write(self.master, data)

    def hear(self, data):
        pass

    def frame(self, n):
        raise NotImplementedError

    def send_due_frames(self):
        due = int((time.monotonic() - self.began) * self.frame_rate)
        due = min(due, self.sent + 64, due if self.limit is None else self.limit)
        if due > self.sent:
            self.write(b"".join(self.frame(n) for n in range(self.sent, due)))
            self.sent = due

    def run(self):
        while not self.leaving.is_set():
            if select.select([self.master], [], [], 0.004)[0]:
                data = os.read(self.master, 4096)
                self.bauds_seen.add(self.host_baud())
                if self.is_understood():
                    self.hear(data)
            if self.measuring:
                self.send_due_frames()


class OpenEeg(Port):
    """Streams P2 from power-on, which comes a moment after a host opens the port."""

    def run(self):
        while not self.is_opened() and not self.leaving.wait(0.002):
            pass
        self.leaving.wait(0.05)
        self.measure()
        super().run()

    def frame(self, n):
        return wire.p2_frame(n)


class Noise(OpenEeg):
    def frame(self, n):
        return self.random.randbytes(40)


class PhysioLogx(Port):
    def __init__(self, baud=None):
        super().__init__(baud)
        self.pending = b""
        self.commands = []
        self.refusals = {}  # A command's id: the acknowledge that it gets.
        self.ignored = set()
        self.acknowledges_stop = True
        self.info = struct.pack(">3HI", 4, 12, 3, 20110324)
        self.eeprom = bytearray(range(246))

    def frame(self, n):
        return wire.physiologx_frame(n)

    def payloads(self, ident):
        return [payload for heard, payload in self.commands if heard == ident]

    def hear(self, data):
        self.pending += data
        while len(self.pending) >= 8:
            header, ident, size = struct.unpack_from(">3H", self.pending)
            if header != 0xAAAA or not 8 <= size <= 0x6E:
                self.pending = self.pending[1:]
                continue
            if len(self.pending) < size:
                return
            command, self.pending = self.pending[:size], self.pending[size:]
            if command == wire.physiologx_message(ident, command[6:-2]):
                self.commands.append((ident, command[6:-2]))
                self.obey(ident, command[6:-2])

    def obey(self, ident, payload):
        if ident in self.refusals:
            self.write(self.refusals[ident])
        elif ident in self.ignored:
            pass
        elif ident == wire.STOP:
            self.began = None
            if self.acknowledges_stop:
                self.write(wire.acknowledge())
        elif not self.measuring:
            self.write(self.answer(ident, payload))

    def answer(self, ident, payload):
        if ident == wire.READ_INFO:
            return wire.physiologx_message(2, self.info)
        if ident == wire.READ_EEPROM:
            return wire.physiologx_message(5, payload + self.eeprom[payload[0] :][: payload[1]])
        if ident == wire.WRITE_EEPROM:
            self.eeprom[payload[0] : payload[0] + payload[1]] = payload[2:]
        elif ident == wire.WRITE_INFO:
            self.info = self.info[:4] + payload
        elif ident == wire.START:
            self.measure()
        return wire.acknowledge()


STANDINS = {"physiologx": PhysioLogx, "openeeg-p2": OpenEeg}
