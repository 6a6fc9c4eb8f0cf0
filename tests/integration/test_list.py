# SPDX-License-Identifier: MIT
"""bioamp list and the udev rules. Listing runs only in a testbed."""

import contextlib
import ctypes
import fcntl
import os
import re
import select
import shlex
import subprocess
from pathlib import Path

import pytest
import standins
import testbed
import wire
from program import ROOT, finish, refusal, run, running, wait_until

pytestmark = pytest.mark.usefixtures("scratch")
PROBE = ("--probe", "-O", "timeout=2")
RULES = ROOT / "data/60-bioamp.rules"


def listing(bed, *args):
    ports = {}
    for block in re.split(r"^(?=\S)", run("list", *args, env=bed.env).stdout, flags=re.M)[1:]:
        source, *lines = block.splitlines()
        assert source not in ports
        ports[source] = dict(re.fullmatch(r"  (.*?): +(.*)", line).groups() for line in lines)
    return ports


@contextlib.contextmanager
def watching(*adapters):
    """Gives a function that tells whether any of them has been opened."""
    libc, in_open = ctypes.CDLL(None), 0x20
    fd = libc.inotify_init()
    for adapter in adapters:
        assert libc.inotify_add_watch(fd, os.ttyname(adapter.slave).encode(), in_open) > 0
    yield lambda: bool(select.select([fd], [], [], 0)[0])
    os.close(fd)


@contextlib.contextmanager
def amber(link):
    """The terminals of an emulated AMBER: DATA and STIM."""
    with running("emulate", "amber", "--link", link, stdout=subprocess.DEVNULL):
        wait_until(Path(f"{link}-2").exists)
        yield os.path.realpath(link), os.path.realpath(f"{link}-2")


def test_ports_are_described_and_none_is_opened(bed):
    built_in = bed.add("ttyS900", "platform/serial8250", type=4)
    bed.add("ttyS901", "platform/serial8250", type=0)
    bed.add("tty900", "virtual")
    radio = bed.add("rfcomm900", "virtual")
    plain, own = bed.plug(), bed.plug(usb="24f4:1000", serial=None, product="Amp")
    two = bed.plug(usb="2341:0043", serial="7", product="Uno", interface=1, acm=True)

    with watching(*bed.adapters) as opened:
        ports = listing(bed)
        assert not opened()
        refusal("info", built_in.path, "-O", "timeout=0.1", env=bed.env)
        assert opened()
    assert list(ports.items()) == [
        (
            two.path,
            {
                "Device": "Uno",
                "USB id": "2341:0043",
                "Serial": "7",
                "Identity": "usb:2341:0043:7:1",
            },
        ),
        (plain.path, ports[plain.path]),
        (own.path, {"Device": "Amp", "USB id": "24f4:1000", "Likely": "physiologx"}),
        (radio.path, {"Device": "Bluetooth serial port"}),
        (built_in.path, {"Device": "Built-in serial port"}),
    ]
    assert ports[plain.path]["Identity"] == "usb:0403:6001:A50285BI"
    assert set(ports[plain.path]["Likely"].split(", ")) == {"amber", "openeeg-p2"}


def test_twins_have_no_identity(bed):
    twins = [bed.plug(serial="0001").path for _ in range(2)]
    assert [port for port, told in listing(bed).items() if "Identity" not in told] == twins


def test_a_chip_is_listed_once(bed):
    port = bed.plug()
    devices = bed.root / "sys/bus/usb/devices"
    testbed.link(devices / "1-900", port.timer.parents[2])
    testbed.fill(devices / "2-1", idVendor="24f4", idProduct="1000", serial="P4", product="Amp")
    ports = listing(bed)
    assert list(ports) == [port.path, "ftdi:24f4:1000:P4"]
    assert ports["ftdi:24f4:1000:P4"]["Likely"] == "physiologx"


def test_nothing_to_list_and_wrong_calls(bed):
    assert "No ports" in run("list", "--probe", env=bed.env).stderr
    assert "no operand" in refusal("list", "x", env=bed.env, code=2)
    assert "--probe" in refusal("list", "-p", "amber", env=bed.env, code=2)
    assert "valid: " in refusal("list", "--probe", "-O", "gain/1=2", env=bed.env, code=2)


def test_probing_identifies_free_usb_ports_and_leaves_them_be(bed):
    with standins.PhysioLogx(1_000_000) as device:
        found, silent, busy = bed.plug(device.path), bed.plug(), bed.plug()
        built_in = bed.add("ttyS900", "platform/serial8250", type=4)
        fcntl.flock(busy.slave, fcntl.LOCK_EX)
        with watching(built_in) as opened:
            ports = listing(bed, *PROBE)
            assert not opened()

    assert ports[found.path]["Use"] == f"bioamp record {found.path} -p physiologx -o out.csv"
    assert "is silent" in ports[silent.path]["Note"]
    assert re.match("skipped: .* is busy", ports[busy.path]["Note"])
    assert not select.select([busy.master], [], [], 0)[0]
    assert {ident for ident, _ in device.commands} == {wire.READ_INFO}
    assert (found.latency(), found.is_exclusive()) == (16, False)


def test_each_amber_gets_its_own_stim_port(bed):
    with amber("a") as a, amber("b") as b:
        a_data, b_stim, b_data, a_stim = (bed.plug(end).path for end in (a[0], b[1], b[0], a[1]))
        ports = listing(bed, *PROBE)
        for data, stim in ((a_data, a_stim), (b_data, b_stim)):
            assert f"{data} -p amber -O stim_port={stim} " in ports[data]["Use"]
            assert ports[stim]["Note"] == f"the stim_port of {data}"
        run(*shlex.split(ports[a_data]["Use"])[1:], "--duration", "0.1", env=bed.env)


def test_no_mark_lands_in_a_running_recording(bed):
    with amber("a") as a, amber("b") as b:
        a_data, _, b_data, b_stim = (bed.plug(end) for end in (*a, *b))
        write = ("write_serial", "text=second", "confirm=yes")
        with running(
            "record", a_data.path, "-p", "amber", "--events", "e.jsonl", "-o", "a.csv", env=bed.env
        ) as process:
            wait_until(Path("a.csv").exists)
            assert "stim_port" not in listing(bed, *PROBE)[b_data.path]["Use"]
            run("send", b_data.path, "-p", "amber", *write, env=bed.env)
            assert f"stim_port={b_stim.path} " in listing(bed, *PROBE)[b_data.path]["Use"]
            process.terminate()
            finish(process)
    assert '"mark"' not in Path("e.jsonl").read_text()


def test_the_rules_are_well_formed_and_cover_every_usb_id():
    match = r'(ACTION|SUBSYSTEM|TEST|(ATTRS|ENV)\{\w+\})[=!]="[^"]+"'
    assign = r'((GOTO|LABEL|(ATTR|ENV)\{[\w/]+\})=|TAG\+=)"[^"]+"'
    rules = re.sub(r"^(#.*)?\n", "", RULES.read_text(), flags=re.M)
    for line in rules.splitlines():
        assert re.fullmatch(f"({match}, )*{assign}", line)
    for jump in re.finditer(r'GOTO=("\w+")', rules):
        assert f"LABEL={jump[1]}" in rules[jump.end() :]

    sources = "".join(path.read_text() for path in ROOT.glob("protocols/*/*.c"))
    ids = set(re.findall(r'"([0-9a-f]{4}):([0-9a-f]{4})"', sources))
    assert ids == set(re.findall(r'idVendor}=="(\w+)", ATTRS{idProduct}=="(\w+)"', rules))


def test_the_rules_are_installed_under_the_prefix(prefix):
    assert (prefix / "lib/udev/rules.d" / RULES.name).read_text() == RULES.read_text()
