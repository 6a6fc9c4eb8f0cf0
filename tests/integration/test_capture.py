# SPDX-License-Identifier: MIT
"""Captures and their replay, marks from standard input, and labels."""

import signal
import struct
import subprocess
import time
from pathlib import Path

import pytest
import standins
import wire
from program import RAMP, Table, finish, read_events, read_json, refusal, run, running, wait_until

pytestmark = pytest.mark.usefixtures("scratch")
FAULTS = "lost_bytes=0.0005 extra_bytes=0.0005 lost_frames=0.01 stall_every=3 stall_length=0.7"
LINK = f"{FAULTS} burst_every=0.016 drift=300 faults_from=6"
TEXTS = ['a,"b"', "<x>&", "=1+1", "\u03b1\u6ce2 \U0001f9e0", "tab\there\x01\x14"]


def outputs(name):
    return "-o", f"{name}.csv", "--events", f"{name}.jsonl", "--summary", f"{name}.json"


def assert_replays(name="live"):
    run("convert", f"{name}.pcapng", *outputs("replay"))
    for ending in ("csv", "jsonl"):
        assert Path(f"replay.{ending}").read_text() == Path(f"{name}.{ending}").read_text()
    assert read_json("replay.json")["streams"] == read_json(f"{name}.json")["streams"]


def block(kind, body, order="<"):
    body += bytes(-len(body) % 4)
    size = struct.pack(order + "I", len(body) + 12)
    return struct.pack(order + "I", kind) + size + body + size


def foreign(frames, order="<", resolution=None, link=147):
    """The blocks of a P2 capture at 250 Hz, with another interface's traffic in between."""
    option = struct.pack(order + "HHB3xI", 9, 1, resolution, 0) if resolution else b""
    per_second = 2 ** (resolution - 128) if (resolution or 6) > 128 else 10 ** (resolution or 6)
    blocks = [
        block(0x0A0D0D0A, struct.pack(order + "IHHq", 0x1A2B3C4D, 1, 0, -1), order),
        block(1, struct.pack(order + "HHI", 1, 0, 0), order),
        block(1, struct.pack(order + "HHI", link, 0, 0) + option, order),
        block(0x80000001, b"unknown", order),
    ]
    for n in range(frames):
        stamp = divmod(1_700_000_000 * per_second + n * per_second // 250, 2**32)
        head = struct.pack(order + "4I", *stamp, 17, 17)
        other = block(6, struct.pack(order + "I", 0) + head + wire.p2_frame(n + 9), order)
        blocks.append(block(6, struct.pack(order + "I", 1) + head + wire.p2_frame(n), order))
        blocks[-1] += other
    return blocks


def tshark(path, *fields):
    call = ["tshark", "-n", "-r", path, "-T", "fields", *(f"-e{field}" for field in fields)]
    out = subprocess.run(call, capture_output=True, check=True, text=True).stdout
    return [line.split("\t") for line in out.splitlines()]


@pytest.mark.parametrize(
    "name",
    ["physiologx", "cyton", "amber", "bciop", "ban", "openeeg-sync12", "openeeg-p3", "openeeg-p2"],
)
def test_a_faulty_link_replays_exactly(name):
    options = [word for option in LINK.split() for word in ("-O", option)]
    run(
        "record",
        f"emu:{name}",
        *RAMP,
        *options,
        "--duration",
        20,
        *outputs("live"),
        "-o",
        "live.pcapng",
    )
    assert read_json("live.json")["streams"]["eeg"]["lost"] > 0
    assert 0.01 < read_json("live.json")["burst"] < 0.7
    assert_replays()


def test_a_real_session_replays_exactly_and_opens_in_wireshark():
    with standins.PhysioLogx() as device:
        call = ("record", device.path, "--marks", *outputs("live"), "-o", "live.pcapng")
        with running(*call, stdin=subprocess.PIPE) as process:
            for number, text in enumerate(TEXTS, 1):
                wait_until(lambda: device.sent > 30 * number)  # noqa: B023
                process.stdin.write(text.encode() + b"\r\n")
                process.stdin.flush()
            wait_until(lambda: Path("live.jsonl").read_text().count('"mark"') == len(TEXTS))
            device.unplug()
            finish(process, 1)

    marks = read_events("live.jsonl", "mark")
    table = Table.read("live.csv")
    assert [mark["text"] for mark in marks] == TEXTS
    for mark in marks:
        distance = [abs(time - mark["time"]) for time in table.times]
        assert distance[mark["index"]] <= min(distance) + 2e-6
    assert_replays()

    fields = ("frame.packet_flags_direction", "data.data", "frame.time_epoch", "frame.encap_type")
    packets = tshark("live.pcapng", *fields)
    heard, said = ("".join(p[1] for p in packets if int(p[0], 0) == way) for way in (1, 2))
    assert wire.physiologx_message(wire.START).hex() in said
    assert wire.physiologx_bytes(range(100)).hex() in heard
    assert all(abs(float(p[2]) - time.time()) < 600 and p[3] == "45" for p in packets)  # USER 0


def test_a_killed_capture_lacks_at_most_a_second_and_has_its_marks():
    with standins.PhysioLogx() as device:
        call = ("record", device.path, "-p", "physiologx", "--marks", "-o", "a.pcapng")
        with running(*call, stdin=subprocess.PIPE) as process:
            wait_until(lambda: device.sent > 10)
            process.stdin.write(b"\n" + "\u00e4".encode() * 200 + b"\n")
            process.stdin.write("\u20ac".encode() * 100 + b"\nlast")
            process.stdin.close()
            wait_until(lambda: device.sent > 600)
            sent = device.sent
            process.send_signal(signal.SIGKILL)
            process.wait()

    run("convert", "a.pcapng", "--raw", *outputs("a"))
    Table.read("a.csv").assert_ramp(wire.physiologx_row)
    assert len(Table.read("a.csv").rows) >= 4 * sent - 1024
    texts = [mark["text"] for mark in read_events("a.jsonl", "mark")]
    assert texts == ["mark", "\u00e4" * 127, "\u20ac" * 85, "last"]
    assert tshark("a.pcapng", "frame.len")


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("resolution", [None, 9, 128 + 20])
def test_another_programs_capture_is_read(order, resolution):
    data = b"".join(foreign(1000, order, resolution))
    run("convert", "-", "--raw", *outputs("a"), input=data)
    table = Table.read("a.csv")
    table.assert_ramp(wire.p2_row, 1000)
    assert table.times[900] - table.times[400] == pytest.approx(2, abs=1e-3)
    assert read_json("a.json")["streams"]["eeg"]["measured_rate"] == pytest.approx(250, abs=0.01)


@pytest.mark.parametrize("whole", [2, 300])
@pytest.mark.parametrize("damage", ["cut", "zeros", "length", "huge", "trailer", "interface"])
def test_damage_is_located_and_all_before_it_is_kept(whole, damage):
    blocks = foreign(400)
    good, bad, rest = (
        b"".join(blocks[: 4 + whole]),
        blocks[4 + whole],
        b"".join(blocks[5 + whole :]),
    )
    tail = {
        "cut": bad[:30],
        "zeros": bytes(4096),
        "length": bad[:20] + struct.pack("<I", 999) + bad[24:] + rest,
        "huge": bad[:4] + struct.pack("<I", 2**31) + bad[8:] + rest,
        "trailer": bad[:48] + bytes(4) + bad[52:] + rest,
        "interface": bad[:8] + struct.pack("<I", 7) + bad[12:] + rest,
    }[damage]
    Path("a.pcapng").write_bytes(good + tail)
    assert f"at byte {len(good)}:" in refusal("convert", "a.pcapng", "--raw", "-o", "a.csv")
    Table.read("a.csv").assert_ramp(wire.p2_row, whole)


def test_what_is_no_usable_capture_says_so(capture):
    Path("net.pcapng").write_bytes(b"".join(foreign(10, link=1)))
    assert "link type 147" in refusal("convert", "net.pcapng")
    Path("old.pcap").write_bytes(struct.pack("<I", 0xA1B2C3D4) + wire.p2_bytes(range(99)))
    assert "editcap" in refusal("convert", "old.pcap")
    assert "no arrival times" in refusal("record", capture, "-O", "realtime=on", code=2)
    assert "--marks" in refusal("convert", "-", "--marks", code=2)


def section(*comments):
    body = struct.pack("<IHHq", 0x1A2B3C4D, 1, 0, -1)
    for text in comments:
        body += struct.pack("<HH", 1, len(text)) + text.encode() + bytes(-len(text) % 4)
    return block(0x0A0D0D0A, body)


@pytest.mark.parametrize("notes", [(), ("Subject 7",)])
@pytest.mark.parametrize("version", ["2", "10", "1.1", "1b", "next", str(2**64 + 1)])
def test_a_capture_of_a_later_version_is_refused(version, notes):
    head = section(*notes, f"libbioamp capture {version}\nlink bytes\n")
    Path("a.pcapng").write_bytes(head + b"".join(foreign(100)[1:]))
    said = refusal("convert", "a.pcapng", "-o", "a.csv")
    assert f"version {version}," in said
    assert "update libbioamp" in said
    assert not Path("a.csv").exists()


def test_of_a_known_version_only_unknown_lines_are_passed_over():
    packets = b"".join(foreign(100)[1:])
    head = section("Subject 7", "libbioamp capture 1\nlink bytes\nroom 12\n")
    run("convert", "-", "--raw", "-o", "a.csv", input=head + packets)
    Table.read("a.csv").assert_ramp(wire.p2_row, 100)
    head = section("libbioamp capture 1\nlink talkex\n")
    assert "damaged" in refusal("convert", "-", input=head + packets)


@pytest.mark.parametrize("order", ["own own", "own other", "other own"])
def test_a_second_capture_in_the_file_is_not_read_as_more_of_the_first(capture, order):
    run("convert", capture, "-o", "own.pcapng")
    parts = {"own": Path("own.pcapng").read_bytes(), "other": b"".join(foreign(1000))}
    first, second = (parts[name] for name in order.split())
    said = refusal("convert", "-", "--raw", "-o", "a.csv", input=first + second)
    assert f"second capture from byte {len(first)} " in said
    Table.read("a.csv").assert_ramp(wire.p2_row, 1000)


def test_another_programs_capture_may_have_several_sections():
    blocks = foreign(1000)
    data = b"".join(blocks[:500] + blocks[:4] + blocks[500:])
    run("convert", "-", "--raw", "-o", "a.csv", input=data)
    Table.read("a.csv").assert_ramp(wire.p2_row, 1000)


def test_a_capture_that_wireshark_has_saved_with_a_comment_replays():
    run("record", "emu:cyton", *RAMP, "--duration", 1, *outputs("live"), "-o", "first.pcapng")
    edit = ["editcap", "--capture-comment", "Subject 7", "first.pcapng", "live.pcapng"]
    subprocess.run(edit, check=True)
    assert_replays()


def test_a_plain_file_and_its_options_survive_a_capture(capture):
    run(
        "convert",
        capture,
        "-O",
        "scale=2",
        "-O",
        "labels=,O2",
        *outputs("live"),
        "-o",
        "live.pcapng",
    )
    assert_replays()
    run("convert", "live.pcapng", "-O", "scale=4", "-o", "again.csv")
    assert Table.read("again.csv").rows[0][0] == 2 * Table.read("live.csv").rows[0][0]


def test_a_capture_keeps_all_its_options_or_is_refused():
    cycle = b"".join(b"\xaa\x80\x01%c\xaa\x81\x01%c" % (n, n) for n in range(256))
    Path("in.bin").write_bytes(cycle * 20)
    options = ["data_format=u8", "channels=256", "sample_rate=100", "duration=0.1"]
    options += [f"label/{n}={n:063}" for n in range(1, 257)]
    flags = [word for option in options for word in ("-O", option)]
    run("convert", "in.bin", "-p", "bciop", *flags, *outputs("live"), "-o", "live.pcapng")
    assert len(Table.read("live.csv").rows) == 10
    assert_replays()

    flags += [f"-Olabel/{'0' * zeros}{n}={n:063}" for n in range(1, 257) for zeros in (1, 2, 3)]
    assert "64 kb" in refusal("convert", "in.bin", "-p", "bciop", *flags, "-o", "a.pcapng", code=2)
    assert not Path("a.pcapng").exists()


def test_a_replay_in_real_time_takes_its_time():
    Path("a.pcapng").write_bytes(b"".join(foreign(250)))
    began = time.monotonic()
    run("record", "a.pcapng", "-O", "realtime=on", "--raw", "-o", "a.csv")
    assert time.monotonic() - began >= 249 / 250
    Table.read("a.csv").assert_ramp(wire.p2_row, 250)


def test_labels_stay_text(capture):
    options = [word for n, text in enumerate(TEXTS, 2) for word in ("-O", f"label/{n}={text}")]
    options += ["-O", "labels=Fp1", "-O", 'label/status/1=a"b']
    run("convert", capture, *options, *outputs("a"))
    assert Table.read("a.csv").header[2:] == ["Fp1", *(t.replace("=", "'=") for t in TEXTS)]
    run("convert", capture, *options, "--stream", "status", "-o", "b.csv")
    assert Table.read("b.csv").header[2] == 'a"b'

    for bad in ("label/7=x", "label/0=x", "label/ecg/1=x", "labels=a,b,c,d,e,f,g", "label/1="):
        assert "label" in refusal("convert", capture, "-O", bad, code=2)
