# SPDX-License-Identifier: MIT
"""Serial ports through the real libserialport, in a testbed."""

import fcntl
import termios

import pytest
import standins
import wire
from program import QUICK, Table, drop_privileges, finish, refusal, run, running, wait_until

pytestmark = pytest.mark.usefixtures("scratch")
BRIEFLY = ("-p", "physiologx", "--duration", "0.125", "--raw", "-o", "out.csv", "--force")


@pytest.fixture
def device():
    with standins.PhysioLogx() as made:
        yield made


def record(bed, source, *args, **options):
    """Records the ramp, and returns the port that libserialport says it opened, if any."""
    env = {**bed.env, "LIBSERIALPORT_DEBUG": "1"}
    said = run("record", source, *BRIEFLY, *args, env=env, **options).stderr
    Table.read("out.csv").assert_ramp(wire.physiologx_row, 128)
    _, opened, rest = said.partition("sp: Opening port ")
    return rest.split(".")[0] if opened else None


def measuring(bed, adapter, **options):
    return running(
        "record", adapter.path, "-p", "physiologx", "-o", "a.csv", env=bed.env, **options
    )


@pytest.mark.parametrize("acm", [False, True])
def test_a_port_opens_by_name_link_and_identity(bed, device, acm):
    bed.plug(serial="OTHER")
    adapter = bed.plug(device.path, serial="A:1", acm=acm)
    for source in (adapter.path, adapter.by_id, "usb:0403:6001:A:1", "usb:403:6001:A:1:0"):
        assert record(bed, source) == adapter.path


def test_an_identity_outlasts_the_name(bed, device):
    first = bed.plug(device.path)
    with measuring(bed, first) as process:
        wait_until(lambda: device.sent > 100)
        first.unplug()
        assert "disconnected" in finish(process, 1)
    assert "plugged in" in refusal("info", "usb:0403:6001:A50285BI", env=bed.env)
    second = bed.plug(device.path)
    assert record(bed, "usb:0403:6001:A50285BI") == second.path != first.path


@pytest.mark.parametrize("acm", [False, True])
def test_the_interface_tells_the_ports_of_one_chip_apart(bed, device, acm):
    first = bed.plug(usb="0403:6010", serial="TWO", interface=0, acm=acm)
    second = bed.plug(device.path, usb="0403:6010", serial="TWO", interface=1, acm=acm)
    said = refusal("info", "usb:0403:6010:TWO", env=bed.env)
    assert f"{first.path}, {second.path}".lower() in said
    assert record(bed, "usb:0403:6010:TWO:1") == second.path


@pytest.mark.parametrize("source", ["usb:", "usb:0403", "usb:0403:", "usb:10403:1", "usb:1:2x:A"])
def test_a_malformed_identity_is_explained(bed, source):
    assert "usb:vid:pid" in refusal("info", source, env=bed.env, code=2)


def test_a_port_has_one_user_at_a_time(bed, device):
    adapter = bed.plug(device.path)
    with measuring(bed, adapter) as process:
        wait_until(lambda: device.measuring)
        assert adapter.is_exclusive()
        modes = adapter.modes()
        for privileges in (None, drop_privileges):
            args = ("info", adapter.by_id, "-O", "baud=9600")
            assert "busy" in refusal(*args, env=bed.env, preexec_fn=privileges)
        assert (adapter.modes(), adapter.latency(), adapter.is_exclusive()) == (modes, 2, True)
        process.terminate()
        finish(process)
    assert not adapter.is_exclusive()


def test_another_programs_lock_is_respected(bed):
    adapter = bed.plug()
    modes = adapter.modes()
    fcntl.flock(adapter.slave, fcntl.LOCK_EX)
    assert "busy" in refusal("info", adapter.path, env=bed.env)
    assert adapter.modes() == modes


def test_every_byte_passes_both_ways_whatever_the_modes_were(bed, device):
    adapter = bed.plug(device.path)
    for data in (bytes(range(start, start + 64)) for start in range(0, 256, 64)):
        modes = termios.tcgetattr(adapter.slave)
        modes[0] |= termios.IXON | termios.IXOFF | termios.ISTRIP | termios.ICRNL | termios.INLCR
        modes[0] |= termios.IGNCR | termios.PARMRK | termios.IUCLC | termios.INPCK
        modes[1] |= termios.OPOST | termios.ONLCR | termios.OCRNL | termios.OLCUC
        modes[2] |= termios.CSTOPB | termios.CRTSCTS
        modes[3] |= termios.ICANON | termios.ECHO | termios.ISIG | termios.IEXTEN
        termios.tcsetattr(adapter.slave, termios.TCSANOW, modes)

        send = ("send", adapter.path, "-p", "physiologx")
        run(*send, "write_eeprom", "address=0", f"data={data.hex()}", "confirm=yes", env=bed.env)
        assert device.eeprom[:64] == data
        said = run(*send, "read_eeprom", "address=0", "size=64", env=bed.env).stdout
        assert bytes.fromhex(said) == data

    control = termios.tcgetattr(adapter.slave)[2]
    frame = termios.CSIZE | termios.PARENB | termios.CSTOPB | termios.CRTSCTS
    assert control & frame == termios.CS8


@pytest.mark.parametrize("baud", [57_600, 250_000, 921_600, 1_000_000])
def test_the_baud_rate_reaches_the_wire(bed, baud):
    with standins.PhysioLogx(baud) as device:
        adapter = bed.plug(device.path)
        for _ in range(2):  # The second time, it finds the port at that rate.
            assert record(bed, adapter.path, "-O", f"baud={baud}") == adapter.path
        assert adapter.baud() == baud


@pytest.mark.parametrize("baud", [230_400, 921_600, 1_000_000])
def test_a_rate_that_the_port_cannot_make_is_refused(bed, device, baud):
    adapter = bed.plug(device.path, max_baud=115_200)
    said = refusal("info", adapter.path, "-O", f"baud={baud}", *QUICK, env=bed.env)
    assert f"cannot run at {baud} baud" in said
    assert not device.commands


@pytest.mark.parametrize(
    ("before", "mode", "during"), [(16, 0o644, 2), (255, 0o644, 2), (1, 0o644, 1), (16, 0o444, 1)]
)
def test_the_latency_timer_is_lowered_and_put_back(bed, device, before, mode, during):
    adapter = bed.plug(device.path, latency=before)
    adapter.timer.chmod(mode)
    with measuring(bed, adapter, preexec_fn=drop_privileges) as process:
        wait_until(lambda: device.sent > 100)
        assert adapter.latency() == during
        process.terminate()
        assert "latency" not in finish(process)
    assert adapter.latency() == before


def test_a_latency_timer_that_stays_is_a_warning(bed, device):
    adapter = bed.plug(device.path, quirks="no-flag")
    adapter.timer.chmod(0o444)
    said = run("record", adapter.path, *BRIEFLY, env=bed.env, preexec_fn=drop_privileges).stderr
    assert "stays at 16 ms" in said
    assert f"sudo tee /sys/class/tty/{adapter.name}/device/latency_timer" in said


@pytest.mark.parametrize("parent", ["virtual", "pci0000:00/usb1/1-1/bluetooth/hci0/hci0:1"])
def test_bluetooth_needs_neither_modem_lines_nor_a_baud_rate(bed, device, parent):
    adapter = bed.add("rfcomm900", parent, device.path, max_baud=9600, quirks="no-lines")
    assert record(bed, adapter.path) is None


def test_a_port_without_modem_lines_opens_through_termios(bed, device):
    assert record(bed, bed.plug(device.path, quirks="no-lines").path) is None
