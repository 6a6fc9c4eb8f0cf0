# SPDX-License-Identifier: MIT
"""Options, settings, commands, recordings, discovery and errors."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
import standins
import wire
from interpreter import build_plugin, script
from program import ROOT, Table, run

import bioamp

HEADER = (ROOT / "include/bioamp/bioamp.h").read_text()


def test_options_take_python_values():
    settings = {"gain/3": 12.0, "gain/4": np.int8(2), "power/2": np.False_}
    labels = [f"E{n}" for n in range(8)]
    with bioamp.open("emu:cyton", settings, fast=True, duration=0.5, labels=labels, baud=None) as a:
        assert [a.settings[key] for key in settings] == [12, 2, False]
        assert a.labels == tuple(labels)
        assert len(a.read(1000)) == 125


@pytest.mark.parametrize(
    ("mapping", "more", "error", "message"),
    [
        ({}, {"nope": 1}, bioamp.ArgumentError, "nope"),
        ({}, {"duration": float("nan")}, bioamp.ArgumentError, "duration"),
        ({"seed": 1}, {"seed": 2}, bioamp.ArgumentError, "seed is given twice"),
        ({}, {"labels": ["a,b"]}, bioamp.ArgumentError, "comma"),
        ({}, {"signal": "ramp\0x"}, ValueError, "null character"),
        ({}, {"seed": object()}, TypeError, "seed takes"),
        ({3: 1}, {}, TypeError, "expected a str"),
    ],
)
def test_a_bad_option_is_named(mapping, more, error, message):
    with pytest.raises(error, match=message):
        bioamp.open("emu:cyton", mapping, **more)


def test_settings_are_a_typed_mapping():
    with bioamp.open("emu:cyton", fast=True) as amp:
        settings = amp.settings
        settings["gain/3"] = 12
        settings.update({"bias/1": False}, board_mode="analog")
        wanted = {
            "gain/3": 12,
            "bias/1": False,
            "board_mode": "analog",
            "firmware_version": "3.1.2",
        }
        assert [repr(settings[key]) for key in wanted] == [*map(repr, wanted.values())]
        assert dict(settings).keys() == settings.descriptions.keys()
        assert settings.describe("gain/3").choices == (1, 2, 4, 6, 8, 12, 24)
        assert settings.describe("firmware_version").read_only
        assert settings.get("nope") is None
        with pytest.raises(KeyError, match="valid: firmware"):
            settings.update({"gain/3": 1, "nope": 1})
        with pytest.raises(ValueError, match="valid: 1, 2, 4"):
            settings["gain/3"] = 5
        assert settings["gain/3"] == 12
    assert repr(settings) == "<Settings closed>"


def test_commands_take_keywords_and_need_a_true_confirmation():
    with bioamp.open("emu:physiologx", fast=True) as amp:
        assert (amp.settings["device_id"], amp.settings["ttl1"]) == (4, None)
        write = amp.commands["write_eeprom"]
        assert write.needs_confirm
        assert write.while_stopped
        assert (write.arguments["address"].maximum, write.arguments["data"].type) == (245, "hex")
        for doubt in ({}, {"confirm": False}):
            with pytest.raises(bioamp.ArgumentError, match="confirm"):
                amp.send("write_eeprom", address=3, data=b"\x01\xfe", **doubt)
        amp.send("write_eeprom", {"address": 3}, data=b"\x01\xfe", confirm=True)
        assert bytes.fromhex(amp.send("read_eeprom", address=3, size=2)) == b"\x01\xfe"


def test_recordings_end_with_their_block_or_the_source():
    odd = Path("caf\udce9.csv")
    with bioamp.open("emu:physiologx", signal="ramp", duration=0.4) as amp:
        whole = amp.record(odd, raw=True)
        with amp.record("part.csv", raw=True, stream="aux") as part:
            amp.read(20)
            assert part.running
        assert not part.running
        Table.read("part.csv").assert_ramp(wire.aux_row)
        assert amp.wait()
        whole.stop()
    Table.read(odd).assert_ramp(wire.physiologx_row, 410)


def test_each_status_has_its_exception():
    codes = {int(code) for code in re.findall(r"BIOAMP_\w+ = (-\d+)", HEADER)}
    classes = bioamp._errors.CLASSES
    assert set(classes) == codes
    assert len(set(classes.values())) == len(codes)
    for kind in classes.values():
        assert getattr(bioamp, kind.__name__) is kind
        assert [base.__module__ for base in kind.__bases__] == ["bioamp", "builtins"]


def test_failures_raise_the_fitting_class():
    Path("noise").write_bytes(wire.noise(5000))
    with pytest.raises(bioamp.SourceError, match="absent"):
        bioamp.open("absent")
    with pytest.raises(bioamp.ProtocolError):
        bioamp.load("noise")
    with standins.Port() as silent, pytest.raises(TimeoutError):
        bioamp.open(silent.path, protocol="openeeg-p2", timeout=0.1)
    with bioamp.open("emu:bciop", fast=True) as amp:
        with pytest.raises(bioamp.StateError):
            amp.mark("too early")
        with pytest.raises(bioamp.OutputError):
            amp.record("absent/out.csv")
        with pytest.raises(bioamp.RefusedError):
            amp.settings["divider"] = 2
        for wrong in ({"count": -1}, {"timeout": -1}, {"timeout": float("nan")}):
            with pytest.raises(bioamp.ArgumentError):
                amp.read(**wrong)
        with pytest.raises(TypeError):
            amp.read(2.5)


def test_the_samples_before_an_unplugging_come_before_its_error():
    with bioamp.Emulator("physiologx") as emulator, bioamp.open(emulator.port) as amp:
        amp.start()
        while not (waiting := amp.available):
            amp.wait(0.01)
        assert not emulator.wait(0)
        emulator.close()
        assert len(amp.read(10**6)) >= waiting
        with pytest.raises(ConnectionError):
            amp.read(1)
    with pytest.raises(bioamp.ClosedError):
        emulator.wait()


@pytest.mark.parametrize(
    ("kind", "prefix"),
    [
        (bioamp.EventKind, "EVENT"),
        (bioamp.Cause, "CAUSE"),
        (bioamp.ChannelKind, "KIND"),
        (bioamp.ParamType, "TYPE"),
    ],
)
def test_enumerations_match_the_header(kind, prefix):
    assert set(kind.__members__) == set(re.findall(rf"BIOAMP_{prefix}_(\w+) =", HEADER)) - {"NONE"}


def test_protocols_and_emulators_are_listed():
    listed = dict(line.split(maxsplit=1) for line in run("protocols").stdout.splitlines())
    assert {name: each.title for name, each in bioamp.protocols().items()} == listed
    assert "scale" in bioamp.protocols()["openeeg-p2"].options
    assert "daisy" in bioamp.emulators()["cyton"]
    assert bioamp.source_options()["reconnect"].default is False
    assert bioamp.emulator_options()["seed"].default == 1
    with bioamp.Emulator("amber", duration=0.01) as emulator:
        assert len(emulator.ports) == 2
        assert emulator.wait()


def test_ports_are_listed_and_probed(bed):
    text = """
        import json
        (seen,), (found,) = bioamp.ports(), bioamp.ports(probe=True, protocol="physiologx")
        with bioamp.open(found.identity, found.options) as amp:
            print(json.dumps([vars(seen), found.protocol, len(amp.read(8))]))
    """
    with standins.PhysioLogx() as device:
        adapter = bed.plug(device.path, serial="A1")
        seen, *probed = json.loads(script(text, env=bed.env).stdout)
    assert (seen["source"], seen["usb_id"], seen["serial"]) == (adapter.path, "0403:6001", "A1")
    assert "amber" in seen["likely"]
    assert seen["protocol"] is None
    assert probed == ["physiologx", 8]


def test_a_plugin_adds_its_protocol():
    text = "bioamp.load_plugin(sys.argv[1]); print(*bioamp.protocols())"
    assert "thinkgear" in script(text, build_plugin()).stdout.split()
    with pytest.raises(bioamp.Error, match="absent"):
        bioamp.load_plugin("absent.so")
