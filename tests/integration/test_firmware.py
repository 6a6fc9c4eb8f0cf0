# SPDX-License-Identifier: MIT
"""The STM32F405 images, booted in QEMU and driven by the program over pseudo-terminals."""

import contextlib
import os
import re
import select
import shutil
import signal
import subprocess
import time
import tty
from pathlib import Path
from typing import NamedTuple

import pytest
import wire
from program import PATIENCE, ROOT, Table, finish, read_events, read_json, run, running, wait_until

pytestmark = pytest.mark.usefixtures("scratch")
SOURCE = ROOT / "subprojects/bioamp-firmware"
IMAGES = Path(os.environ.get("BIOAMP_FIRMWARE", ROOT / "build/firmware")).resolve()
FLASH, RAM = 0x08000000, 0x20000000
GREEN, RED = ("B", 12), ("B", 13)
PIN_READ = "GPIOC: unimplemented device read  (size 4, offset 0x010)"  # With each sample.
RAW = ("--raw", "-o", "out.csv", "--summary", "summary.json", "--events", "events.jsonl", "--force")


class Device(NamedTuple):
    rate: int
    channels: int
    bits: int
    signed: bool
    starts: bool  # On a command, and not at power-on.


DEVICES = {
    "amber": Device(250, 32, 24, True, False),
    "ban": Device(256, 8, 12, False, True),
    "bciop": Device(250, 8, 24, True, True),
    "cyton": Device(250, 8, 24, True, True),
    "openeeg-p2": Device(256, 6, 10, False, False),
    "openeeg-p3": Device(256, 6, 10, False, False),
    "openeeg-sync12": Device(512, 4, 12, False, False),
    "physiologx": Device(1024, 2, 24, True, True),
}


class Board:
    """QEMU has no model of the GPIO ports, but logs what is written to them."""

    def __init__(self, process, terminals):
        self.process = process
        self.fds = terminals
        self.port = os.ttyname(terminals[0])

    def level(self, port, pin):
        """What an output was last set to through BSRR, or None."""
        assert self.process.poll() is None, "QEMU has ended"
        write = rf"GPIO{port}: unimplemented device write \(size 4, offset 0x018, value (\w+)\)"
        for value in reversed(re.findall(write, Path("qemu.log").read_text())):
            if int(value, 16) & 0x10001 << pin:
                return bool(int(value, 16) & 1 << pin)
        return None

    def is_silent(self):
        """Whether nothing comes for a while, once what was under way has been read."""
        while select.select(self.fds[:1], [], [], 0)[0] and os.read(self.fds[0], 4096):
            pass
        return not select.select(self.fds[:1], [], [], 0.3)[0]


@contextlib.contextmanager
def booted(image):
    # Not `-serial pty`, which takes up to a second to notice that its terminal was opened.
    masters, terminals = zip(os.openpty(), os.openpty(), strict=True)
    command = ["qemu-system-arm", "-M", "netduinoplus2", "-nodefaults", "-nic", "none"]
    command += ["-display", "none", "-monitor", "none", "-d", "unimp", "-D", "qemu.log"]
    for fd in masters:
        tty.setraw(fd)
        command += ["-add-fd", f"fd={fd},set={fd}", "-serial", f"chardev:pty{fd}"]
        command += ["-chardev", f"serial,id=pty{fd},path=/dev/fdset/{fd}"]
    Path("qemu.log").write_text("")

    with contextlib.ExitStack() as stack:
        for fd in masters + terminals:
            stack.callback(os.close, fd)
        process = stack.enter_context(
            subprocess.Popen(
                [*command, "-kernel", image], stdin=subprocess.DEVNULL, pass_fds=masters
            )
        )
        stack.callback(process.kill)
        board = Board(process, terminals)
        # The LED comes on once the serial ports listen.
        wait_until(lambda: board.level(*GREEN) or board.level(*RED))
        yield board


def elf(name, directory=IMAGES):
    return directory / f"bioamp-{name}.elf"


def tool(*command):
    return subprocess.run(command, capture_output=True, text=True)


def build(directory, *options, source=SOURCE, only=None):
    cross = source / "boards/stm32f405/cross.ini"
    done = tool("meson", "setup", directory, source, "--cross-file", cross, *options)
    assert done.returncode == 0, done.stdout + done.stderr
    return tool("ninja", "-C", directory, *([f"bioamp-{only}.elf"] if only else []))


def assert_ramp(name, count):
    device, table = DEVICES[name], Table.read("out.csv")

    def row(n):
        return tuple(wire.ramp(n, c, device.bits, device.signed) for c in range(device.channels))

    first = 0 if device.starts else next(n for n in range(10**5) if row(n) == table.rows[0])
    table.assert_ramp(lambda n: row(first + n), count)
    assert all(stream["lost"] == 0 for stream in read_json("summary.json")["streams"].values())


@pytest.mark.parametrize("name", DEVICES)
def test_an_image_is_identified_recorded_and_stopped(name):
    with booted(elf(name)) as board:
        done = run("record", board.port, "--duration", 1, "-O", f"timeout={PATIENCE}", *RAW)
        assert f"Reading {name} from" in done.stderr
        assert_ramp(name, DEVICES[name].rate)
        if DEVICES[name].starts:
            wait_until(board.is_silent)
        assert board.level(*GREEN)
        assert not board.level(*RED)


@pytest.mark.parametrize(
    ("name", "setting", "rate"),
    [
        ("ban", "Signals/Frequency=512", 512),
        ("bciop", "divider=5", 200),
        ("cyton", "gain/2=8", 250),
    ],
)
def test_a_setting_is_changed_before_recording(name, setting, rate):
    with booted(elf(name)) as board:
        assert run("set", board.port, "-p", name, setting).stdout == setting + "\n"
        run("record", board.port, "-p", name, "-O", setting, "--duration", 0.5, *RAW)
        assert_ramp(name, rate // 2)


@pytest.mark.parametrize(("name", "setting"), [("amber", "gain/3=8"), ("ban", "Gain/CH_2=600")])
def test_a_setting_stays_in_the_device(name, setting):
    with booted(elf(name)) as board:
        get = ("get", board.port, "-p", name, setting.split("=")[0])
        assert run(*get).stdout != setting + "\n"
        run("set", board.port, "-p", name, setting)
        assert run(*get).stdout == setting + "\n"


def test_a_setting_drives_a_pin_while_the_ramp_goes_on():
    with booted(elf("physiologx")) as board:
        run("record", board.port, "-p", "physiologx", "-O", "ttl2=high", "--duration", 0.5, *RAW)
        assert_ramp("physiologx", 512)
        wait_until(lambda: board.level("C", 1))
        assert board.level("C", 0) is None


def test_the_store_keeps_what_was_written():
    with booted(elf("physiologx")) as board:
        device = (board.port, "-p", "physiologx")
        assert run("get", *device, "serial_number").stdout == f"serial_number={2**32 - 1}\n"
        run("send", *device, "write_info", "serial_number=77", "confirm=yes")
        assert run("get", *device, "serial_number").stdout == "serial_number=77\n"


def test_amber_answers_on_its_second_port():
    heard = bytearray()

    def answered():
        # QEMU halts the guest while nobody reads the first port.
        for fd in select.select(board.fds, [], [], 0)[0]:
            data = os.read(fd, 4096)
            heard.extend(data if fd == board.fds[1] else b"")
        return b"1.6.2" in heard

    with booted(elf("amber")) as board:
        os.write(board.fds[1], b"ver\r\n")
        wait_until(answered)


def test_instants_missed_in_a_hold_up_are_made_up_for():
    """Otherwise samples would stay late by a turn of the counter, which is what an outage does."""
    record = ("-p", "openeeg-p3", "--duration", 2, *RAW)
    with booted(elf("openeeg-p3")) as board, running("record", board.port, *record) as process:
        wait_until(Path("out.csv").exists)
        time.sleep(0.5)
        board.process.send_signal(signal.SIGSTOP)
        time.sleep(0.5)
        board.process.send_signal(signal.SIGCONT)
        finish(process)
    assert_ramp("openeeg-p3", 512)
    assert not read_events("events.jsonl", "restart")


@pytest.mark.parametrize("name", DEVICES)
def test_the_three_files_agree_and_fit(name):
    binary = elf(name).with_suffix(".bin").read_bytes()
    tool("arm-none-eabi-objcopy", "-Iihex", "-Obinary", elf(name).with_suffix(".hex"), "hex.bin")
    assert Path("hex.bin").read_bytes() == binary

    sizes = tool("arm-none-eabi-size", elf(name)).stdout.splitlines()[1]
    text, data, bss = map(int, sizes.split()[:3])
    assert text + data == len(binary) <= 32 * 1024
    assert RAM < int.from_bytes(binary[:4], "little") <= RAM + data + bss <= RAM + 8 * 1024
    assert FLASH < int.from_bytes(binary[4:8], "little") < FLASH + len(binary)


def test_an_image_that_is_too_large_does_not_build(scratch):
    source = shutil.copytree(SOURCE, scratch / "source", ignore=shutil.ignore_patterns("build*"))
    device = source / "devices/openeeg-sync12.c"
    original = device.read_text()
    assert build("build", source=source, only="openeeg-sync12").returncode == 0

    use = "sync12->board = board;"
    for old, new, complaint in [
        (use, use + "static const char a[32768] = {1}; __asm__(\"\" :: \"r\"(a));", "`FLASH'"),
        (use, use + "static char a[2048]; __asm__(\"\" :: \"r\"(a));", "`RAM'"),
        ("uint32_t frames;", "uint32_t frames, more[2048];", "device_state_exceeds"),
    ]:  # fmt: skip
        device.write_text(original.replace(old, new))
        done = tool("ninja", "-C", "build", "bioamp-openeeg-sync12.elf")
        assert done.returncode != 0
        assert complaint in done.stdout


def test_the_eeg_is_that_of_the_emulator(scratch):
    done = build("build", "-Dsignal=eeg", "-Dwerror=true", only="physiologx")
    assert done.returncode == 0, done.stdout
    record = ("-p", "physiologx", "--duration", 0.25, "--raw", "-o", "-")
    with booted(elf("physiologx", scratch / "build")) as board:
        rows = Table(run("record", board.port, *record).stdout).rows
    assert rows == Table(run("record", "emu:physiologx", "-O", "seed=1", *record).stdout).rows
    assert len(set(rows)) > 200


@pytest.fixture(scope="module", params=["ads1298", "ads1299"])
def converter_images(request, tmp_path_factory):
    directory = tmp_path_factory.mktemp(request.param)
    done = build(directory, f"-Dsignal={request.param}", "-Dwerror=true")
    assert done.returncode == 0, done.stdout
    return directory


def test_without_a_converter_a_device_answers_but_has_no_samples(converter_images):
    with booted(elf("physiologx", converter_images)) as board:
        assert (board.level(*GREEN), board.level(*RED)) == (False, True)
        start, stop = wire.physiologx_message(wire.START), wire.physiologx_message(wire.STOP)
        os.write(board.fds[0], start)
        wait_until(lambda: Path("qemu.log").read_text().count(PIN_READ) > 100)
        os.write(board.fds[0], stop)

        heard = b""
        while len(heard) < 2 * len(wire.acknowledge()):
            assert select.select(board.fds[:1], [], [], PATIENCE)[0]
            heard += os.read(board.fds[0], 4096)
        assert heard == 2 * heard[: len(wire.acknowledge())]
        assert heard.startswith(wire.acknowledge()[:7])
        assert (board.level(*GREEN), board.level(*RED)) == (False, True)


def test_without_a_converter_a_free_running_device_is_silent(converter_images):
    with booted(elf("openeeg-p2", converter_images)) as board:
        assert not select.select(board.fds[:1], [], [], 0.5)[0]
        assert (board.level(*GREEN), board.level(*RED)) == (False, True)
