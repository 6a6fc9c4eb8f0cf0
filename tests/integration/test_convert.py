# SPDX-License-Identifier: MIT
"""Files and standard input as sources, and the formats that come out."""

import json
import os
import re
import signal
import subprocess
from pathlib import Path

import pytest
import wire
from program import Table, finish, read_events, read_json, refusal, run, running, wait_until

pytestmark = pytest.mark.usefixtures("scratch")


def convert(data, *args):
    Path("in.bin").write_bytes(data)
    return run("convert", "in.bin", *args)


@pytest.mark.parametrize("named", [True, False])
@pytest.mark.parametrize("source", ["in.bin", "-"])
def test_counts_are_exact_from_the_first_frame(protocol, source, named):
    data = wire.BYTES[protocol](range(3000))
    Path("in.bin").write_bytes(data)
    args = ["-p", protocol] if named else []
    done = run("convert", source, *args, "--raw", "-o", "-", input=data if source == "-" else b"")
    Table(done.stdout).assert_ramp(wire.ROWS[protocol], 3000 * wire.RATES[protocol] // 256)


def test_csv_text(capture):
    lines = run("convert", capture, "-o", "-").stdout.split("\n")
    assert lines[0] == "index,time,CH1,CH2,CH3,CH4,CH5,CH6"
    assert lines[1].startswith("0,0.000000,-256")
    assert lines[2].startswith("1,0.003906,-255.5")
    assert lines[257].startswith("256,1.000000,")


@pytest.mark.parametrize(
    ("stream", "labels", "row", "scale"),
    [
        ("eeg", ["A", "B"], wire.physiologx_row, -0.01184481006),
        ("aux", ["C", "D"], wire.aux_row, -0.000244140625),
    ],
)
def test_physical_values_give_the_counts_back(stream, labels, row, scale):
    table = Table(convert(wire.physiologx_bytes(range(300)), "--stream", stream, "-o", "-").stdout)
    assert table.header == ["index", "time", *labels]
    table.rows = [tuple(round(value / scale) for value in values) for values in table.rows]
    table.assert_ramp(row, 1200 if stream == "eeg" else 300)


def test_summary_and_events_tell_of_loss_and_damage():
    data = wire.p2_bytes([*range(100), *range(105, 200)]) + wire.p2_frame(200)[:9]
    data += wire.p2_bytes(range(201, 300))
    said = convert(data, "--raw", "-o", "a.csv", "--summary", "s.json", "--events", "e.log").stderr

    table = Table.read("a.csv")
    assert table.indices == [*range(100), *range(105, 200), *range(201, 300)]
    assert table.rows == [wire.p2_row(n) for n in table.indices]

    summary = read_json("s.json")
    streams = summary.pop("streams")
    assert summary == {
        "source": "in.bin",
        "protocol": "openeeg-p2",
        "error": None,
        "bytes": len(data),
        "bytes_skipped": 9,
        "damaged": 1,
        "jitter": 0,
        "burst": 0,
    }
    assert list(streams) == ["eeg", "status"]
    assert streams["eeg"] == {
        "samples": 294,
        "lost": 6,
        "gaps": 2,
        "unrecorded": 0,
        "rate": 256,
        "measured_rate": 0,
    }

    gaps = [gap for gap in read_events("e.log", "gap") if gap["stream"] == "eeg"]
    assert [(gap["index"], gap["length"], gap["cause"], gap["estimated"]) for gap in gaps] == [
        (100, 5, "lost", False),
        (200, 1, "damaged", False),
    ]
    assert gaps[0]["time"] == pytest.approx(100 / 256, abs=1e-6)

    assert re.search("eeg: 294 samples .* 6 lost", said)
    assert all(name in said for name in ("a.csv", "s.json", "e.log"))


def test_edges_are_events():
    frames = (wire.physiologx_frame(n, status=4 * (50 <= n < 60)) for n in range(100))
    convert(b"".join(frames), "--events", "e.jsonl")
    edges = [(e["stream"], e["index"], e["level"]) for e in read_events("e.jsonl", "edge")]
    assert edges == [("status", 200, 1), ("status", 240, 0)]


def test_file_name_stays_text_in_the_summary(capture):
    name = os.fsdecode(b'a"b\\c\n\xff\xc3\xbc.bin')
    capture.rename(name)
    summary = json.loads(run("convert", name, "--summary", "-").stdout)
    assert summary["source"] == 'a"b\\c\n\ufffdü.bin'


def test_comma_locale_changes_nothing(capture, scratch):
    source = 'LC_NUMERIC\ndecimal_point ","\nthousands_sep "."\ngrouping 3\nEND LC_NUMERIC\n'
    # It warns of the missing categories, so the check below stands in for its exit code.
    subprocess.run(["localedef", "-c", scratch / "comma"], input=source.encode(), check=False)
    comma = {**os.environ, "LOCPATH": str(scratch), "LC_ALL": "", "LC_NUMERIC": "comma"}
    comma |= {"LANG": "C"}
    assert subprocess.check_output(["printf", "%.1f", "2"], env=comma) == b"2,0"

    args = ["convert", capture, "-O", "sample_rate=257.14", "--duration", "1.5"]
    for output in (["-o", "-"], ["--summary", "-"]):
        assert run(*args, *output, env=comma).stdout == run(*args, *output).stdout
    assert '"rate": 257.14' in run(*args, "--summary", "-", env=comma).stdout


def test_duration_counts_lost_samples_too():
    data = wire.p2_bytes([*range(100), *range(110, 1000)])
    table = Table(convert(data, "--duration", "1", "-o", "-").stdout)
    assert table.indices == [*range(100), *range(110, 256)]


def test_small_buffer_loses_nothing_of_a_file():
    done = convert(wire.p2_bytes(range(20000)), "-O", "buffer=0.1", "--raw", "-o", "-")
    Table(done.stdout).assert_ramp(wire.p2_row, 20000)


def test_notices_are_no_flood():
    refused = wire.acknowledge
    data = b"".join(wire.physiologx_frame(n) + refused(4, b"%d" % n) for n in range(300))
    said = convert(data, "-p", "physiologx", "--events", "e.jsonl").stderr
    assert len(read_events("e.jsonl", "error")) == 300
    assert 1 <= said.count("out of range") < 30
    assert "were not shown" in said


def test_ctrl_c_while_standard_input_is_idle():
    with running("convert", "-", "--raw", "-o", "a.csv", stdin=subprocess.PIPE) as process:
        process.stdin.write(wire.p2_bytes(range(500)))
        process.stdin.flush()
        wait_until(lambda: Path("a.csv").exists() and "\n498," in Path("a.csv").read_text())
        process.send_signal(signal.SIGINT)
        wait_until(lambda: process.poll() is not None)
        finish(process)
    Table.read("a.csv").assert_ramp(wire.p2_row)


@pytest.mark.parametrize("named", [[], ["-p", "physiologx"], ["-p", "openeeg-p2"]], ids=str)
@pytest.mark.parametrize(
    ("data", "words"),
    [
        pytest.param(b"", "empty", id="empty"),
        pytest.param(wire.noise(1_000_000), "raw bytes", id="noise"),
        pytest.param(bytes(50_000), "raw bytes", id="zeros"),
        pytest.param(b"index,time,A,B\n" * 1000, "raw bytes", id="text"),
    ],
)
def test_file_without_frames_is_refused(data, words, named):
    Path("in.bin").write_bytes(data)
    assert words in refusal("convert", "in.bin", *named, "-o", "a.csv")
    assert not Path("a.csv").exists()


def test_file_of_another_protocol(capture):
    assert "physiologx" in refusal("convert", capture, "-p", "physiologx")


def test_missing_file_and_directory():
    assert re.search("absent.bin.*(not exist|no such)", refusal("convert", "absent.bin"))
    assert "folder" in refusal("convert", ".")
