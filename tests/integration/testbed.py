# SPDX-License-Identifier: MIT
"""A umockdev testbed with serial adapters that can be unplugged while a program runs.

    def test_replug(bed):                                   # The fixture is in conftest.py.
        with standins.PhysioLogx() as device:               # Or a port of `bioamp emulate`.
            adapter = bed.plug(device.path, serial="A1")    # As /dev/ttyUSB900.
            with running("record", adapter.path, "-o", "out.csv", env=bed.env) as process:
                adapter.unplug()                            # The program's descriptor hangs up.
                adapter = bed.plug(device.path, serial="A1")    # As /dev/ttyUSB901.

A program sees the testbed only if it is given `env=bed.env`. No wrapper process comes between, so
/proc/PID is the program's own, and the testbed adds no thread or lasting allocation to it.

Each adapter is a pseudo-terminal with a thread that carries bytes and the baud rate to and from
the device's terminal. The device outlives it, and what it sends while unplugged is lost. Without
a device, the test itself reads and writes `adapter.master`.

umockdev passes a name that the testbed lacks on to the real /dev, so numbers begin at 900.
"""

import contextlib
import ctypes
import fcntl
import itertools
import os
import select
import shutil
import struct
import subprocess
import termios
import threading
import tty
from pathlib import Path

TCGETS2, TCSETS2, TIOCGEXCL = 0x802C542A, 0x402C542B, 0x80045440


def build_uart(folder):
    library = folder / "uart.so"
    source = Path(__file__).with_name("uart.c")
    subprocess.run(["cc", "-shared", "-fPIC", "-o", library, source, "-ldl"], check=True)
    return library


def modes_of(fd):
    """Unlike tcgetattr(), this tells rates that have no B constant."""
    return fcntl.ioctl(fd, TCGETS2, bytes(44))


def baud_in(modes):
    return struct.unpack_from("I", modes, 40)[0]


def fill(folder, **attributes):
    folder.mkdir(parents=True, exist_ok=True)
    for name, value in attributes.items():
        if value is not None:
            (folder / name).write_text(f"{value}\n")


def link(path, target):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.symlink_to(os.path.relpath(target, path.parent))
    return path


class Adapter:
    def __init__(self, name, device):
        self.name, self.path = name, f"/dev/{name}"
        self.master, self.slave = os.openpty()
        tty.setraw(self.slave)
        self.files = []  # What goes when it is unplugged, in this order.
        self.timer = None  # The file latency_timer.
        self.by_id = None
        self.leaving = threading.Event()
        # The rate is read here, as a program may have changed it before the thread runs.
        self.relay = threading.Thread(target=self.carry, args=[device, self.baud()], daemon=True)
        if device:
            self.relay.start()

    def modes(self):
        return modes_of(self.slave)

    def baud(self):
        return baud_in(self.modes())

    def latency(self):
        return int(self.timer.read_text().split()[0])

    def is_exclusive(self):
        """Whether a program has claimed it."""
        return fcntl.ioctl(self.slave, TIOCGEXCL, bytes(4)) != bytes(4)

    def carry(self, device, baud):
        far = os.open(device, os.O_RDWR | os.O_NOCTTY | os.O_NONBLOCK)
        os.set_blocking(self.master, False)
        termios.tcflush(far, termios.TCIFLUSH)
        while not self.leaving.is_set():
            ready = select.select([self.master, far], [], [], 0.005)[0]
            with contextlib.suppress(OSError):  # A UART does not wait either.
                modes = self.modes()
                if baud != baud_in(modes):
                    baud = baud_in(modes)
                    fcntl.ioctl(far, TCSETS2, modes)
                for end in ready:
                    os.write(self.master if end == far else far, os.read(end, 4096))
        os.close(far)

    def unplug(self):
        if self.leaving.is_set():
            return
        for path in self.files:
            if path.is_symlink() or path.is_file():
                path.unlink()
            else:
                shutil.rmtree(path)
        self.leaving.set()
        if self.relay.ident:
            self.relay.join()
        os.close(self.master)
        os.close(self.slave)


class Bed:
    def __init__(self, uart):
        umockdev = ctypes.CDLL("libumockdev.so.0")
        umockdev.umockdev_testbed_new.restype = ctypes.c_void_p
        umockdev.umockdev_testbed_get_root_dir.restype = ctypes.c_char_p
        self.testbed = ctypes.c_void_p(umockdev.umockdev_testbed_new())
        self.root = root = Path(umockdev.umockdev_testbed_get_root_dir(self.testbed).decode())
        self.numbers = itertools.count(900)
        self.adapters = []
        for folder in ("sys/class/tty", "sys/bus/usb/devices", "dev/bus/usb", "uarts"):
            (root / folder).mkdir(parents=True, exist_ok=True)
        preload = f"{uart}:libumockdev-preload.so.0"
        self.env = {**os.environ, "UMOCKDEV_DIR": str(root), "LD_PRELOAD": preload}

        # Without umockdev, programs would reach the machine's own ports.
        seen = subprocess.run(["ls", "/sys/class/tty"], env=self.env, capture_output=True)
        assert (seen.returncode, seen.stdout, seen.stderr) == (0, b"", b""), "install umockdev"

    def close(self):
        for adapter in self.adapters:
            adapter.unplug()
        ctypes.CDLL("libgobject-2.0.so.0").g_object_unref(self.testbed)

    def add(self, name, parent, device=None, max_baud=3_000_000, quirks="none", **attributes):
        """A terminal below sys/devices/PARENT. Quirks: no-lines, no-flag (see uart.c)."""
        adapter = Adapter(name, device)
        self.adapters.append(adapter)
        terminal = Path(os.ttyname(adapter.slave))
        uart, node = self.root / "uarts" / terminal.name, self.root / "dev" / name
        uart.write_text(f"{name} {max_baud} {quirks}\n")
        node.symlink_to(terminal)

        folder = self.root / "sys/devices" / parent / "tty" / name
        fill(folder, **attributes)
        if parent != "virtual":
            link(folder / "device", folder.parents[1])
        adapter.files = [link(self.root / "sys/class/tty" / name, folder), node, uart, folder]
        return adapter

    def plug(
        self,
        device=None,
        serial="A50285BI",
        usb="0403:6001",
        product="FT232R USB UART",
        interface=None,
        acm=False,
        latency=16,
        **options,
    ):
        """A USB adapter, under a name that none has had. `interface` makes it one of two."""
        number = next(self.numbers)
        name = f"tty{'ACM' if acm else 'USB'}{number}"
        chip = self.root / f"sys/devices/pci0000:00/usb1/1-{number}"
        vendor_id, product_id = usb.split(":")
        fill(chip, busnum=1, devnum=number % 127 + 1, idVendor=vendor_id, idProduct=product_id)
        fill(chip, manufacturer="FTDI" if vendor_id == "0403" else None, product=product)
        fill(chip, serial=serial, bNumInterfaces=" 1" if interface is None else " 2")
        parent = chip / f"1-{number}:1.{interface or 0}"
        fill(parent, bInterfaceNumber=f"{interface or 0:02x}")
        if not acm:
            parent /= name
            fill(parent, latency_timer=latency)

        adapter = self.add(name, parent.relative_to(self.root / "sys/devices"), device, **options)
        adapter.timer = parent / "latency_timer"
        adapter.by_id = f"/dev/serial/by-id/usb-{number}-if00-port0"
        adapter.files += [link(self.root / adapter.by_id[1:], self.root / "dev" / name), chip]
        return adapter
