# SPDX-License-Identifier: MIT
"""protocols, info, get, set and send."""

import re
import struct

import pytest
import wire
from program import Table, read_events, read_json, refusal, run
from standins import PhysioLogx

pytestmark = pytest.mark.usefixtures("scratch")

BRIEFLY = ("--duration", "0.25")


@pytest.fixture
def device():
    with PhysioLogx() as standin:
        yield standin


def test_every_listed_protocol_has_an_emulator():
    names = [line.split()[0] for line in run("protocols").stdout.splitlines()]
    assert {"physiologx", "openeeg-p2"} <= set(names)
    for name in names:
        assert run("info", f"emu:{name}").stdout.startswith(f"Protocol: {name}\n")
        assert re.fullmatch(r"(.+=.*\n)*", run("get", f"emu:{name}").stdout)


def test_protocol_options():
    options = re.findall(r"^  (\w+)  \[", run("protocols", "openeeg-p2").stdout, re.MULTILINE)
    assert {"scale", "sample_rate", "baud", "timeout"} <= set(options)


def test_info(device):
    text = run("info", device.path).stdout
    for pattern in (
        r"eeg at 1024 Hz\n +A +eeg +24-bit signed +uV = count \* -0.01184481006\n",
        r"aux at 256 Hz",
        r"TTL2 +digital +1-bit unsigned +counts\n",
        r"serial_number = 20110324  \[read-only\]",
        r"ttl1 = \(unknown\)  \[input\|low\|high, only while measuring\]",
        r"write_eeprom  \[only while stopped, cannot be undone\]",
        r"frequency  \[200 to 10000, in Hz, default 1000\]",
    ):
        assert re.search(pattern, text), text
    assert {ident for ident, _ in device.commands} == {wire.READ_INFO}


def test_info_of_a_file(capture):
    assert "uV = count * 0.5 - 256\n" in run("info", capture).stdout


def test_get(device):
    assert run("get", device.path).stdout.split() == [
        "device_id=4",
        "firmware_version=12",
        "hardware_version=3",
        "serial_number=20110324",
        "ttl1=",
        "ttl2=",
    ]
    chosen = run("get", device.path, "serial_number", "device_id").stdout
    assert chosen == "serial_number=20110324\ndevice_id=4\n"
    assert not device.payloads(wire.START)


def test_set_starts_the_device_for_a_second_and_says_so(device):
    done = run("set", device.path, "ttl1=HIGH", "ttl2=low")
    assert done.stdout == "ttl1=high\nttl2=low\n"
    assert "Measuring for 1 s" in done.stderr
    assert device.payloads(wire.CONFIG_IO) == [b"\x12", b"\x02"]
    assert device.sent > 128
    assert not device.measuring


def test_misspelt_key_changes_nothing(device):
    assert "ttl3" in refusal("set", device.path, "ttl1=high", "ttl3=low", code=2)
    assert {ident for ident, _ in device.commands} == {wire.READ_INFO}


def test_setting_as_an_option_of_record(device):
    run("record", device.path, "-O", "ttl2=high", *BRIEFLY)
    assert device.payloads(wire.CONFIG_IO) == [b"\x21"]


@pytest.mark.parametrize(
    ("call", "last"),
    [
        ("send tone duration=5000", (1, 0, 0, 0)),
        ("send light duration=5000", (0, 1, 0, 0)),
        ("set ttl1=high ttl2=low", (0, 0, 1, 0)),
    ],
)
def test_effect_shows_in_the_status_stream(call, last):
    name, *rest = call.split()
    outputs = ["--stream", "status", "-o", "a.csv", "--events", "e.jsonl"]
    run(name, "emu:physiologx", *rest, *outputs, *BRIEFLY)
    table = Table.read("a.csv")
    assert table.indices == list(range(256))
    assert table.rows[-1] == last


def test_tone_ends_after_its_duration():
    run("send", "emu:physiologx", "tone", "duration=125", "--duration", "0.5", "--events", "e")
    edges = read_events("e", "edge")
    # The tone may already sound in the first sample, which makes no edge.
    rise = edges[0]["index"] if len(edges) == 2 else 0
    assert edges[-1]["level"] == 0
    assert edges[-1]["index"] - rise == pytest.approx(128, abs=4)


def test_tone_on_the_wire(device):
    run("send", device.path, "tone", "duration=300", "frequency=440", "right_on=0", *BRIEFLY)
    assert device.payloads(wire.TONE) == [struct.pack(">6H", 300, 440, 65535, 1, 0, 1)]
    assert not device.measuring


def test_eeprom(device):
    assert run("send", device.path, "read_eeprom", "address=0x10", "size=2").stdout == "1011\n"
    data = wire.noise(246)
    write = ["send", device.path, "write_eeprom", "address=0", f"data={data.hex()}"]
    assert "confirm=yes" in refusal(*write, code=2)
    assert not device.payloads(wire.WRITE_EEPROM)

    assert run(*write, "confirm=yes").stdout == ""
    assert device.eeprom == data
    assert run("send", device.path, "read_eeprom").stdout == data.hex() + "\n"
    assert not device.payloads(wire.START)


def test_write_info(device):
    run("send", device.path, "write_info", "serial_number=77", "confirm=yes")
    assert device.payloads(wire.WRITE_INFO) == [struct.pack(">HI", 3, 77)]


@pytest.mark.parametrize(
    ("cause", "words"),
    [
        (1, "checksum"),
        (2, "unknown command"),
        (3, "payload size"),
        (4, "out of range"),
        (9, "cause 9"),
    ],
)
def test_each_acknowledge_cause_is_put_into_words(device, cause, words):
    device.refusals[wire.START] = wire.acknowledge(cause, b"own\x1b[2J words")
    said = refusal("record", device.path, "--summary", "s.json")
    assert re.search(f"start.*{words}.*own.* words", said)
    assert "\x1b" not in said
    assert words in read_json("s.json")["error"]


def test_refusal_while_measuring_fails_the_command(device):
    device.refusals[wire.TONE] = wire.acknowledge(4)
    assert "out of range" in refusal("send", device.path, "tone", *BRIEFLY)
    assert not device.measuring


def test_missing_reply_names_the_command(device):
    device.ignored.add(wire.READ_EEPROM)
    assert "read eeprom" in refusal("send", device.path, "read_eeprom")
