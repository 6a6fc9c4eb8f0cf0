# SPDX-License-Identifier: MIT
"""The library as its users get it: installed, and found through pkg-config."""

import os
import re
import shlex
import struct
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
HEADERS = ["bioamp.h", "protocol.h"]
STRICT = ["-Wall", "-Wextra", "-Wpedantic", "-Werror"]
CC, CXX = os.environ.get("CC", "cc"), os.environ.get("CXX", "c++")


def run(*command, status=0, **environment):
    done = subprocess.run(
        command, capture_output=True, text=True, env=os.environ | environment, errors="replace"
    )
    assert done.returncode == status, done.stdout + done.stderr
    return done


def install(folder, *options):
    build, prefix = folder / "build", folder / "prefix"
    quick = ["-Doptimization=0", "-Ddebug=false", "-Dwerror=true", "-Dtests=disabled"]
    run("meson", "setup", build, ROOT, f"--prefix={prefix}", "--libdir=lib", *quick, *options)
    run("meson", "install", "-C", build)
    # Nothing installed may lean on the build directory.
    build.rename(folder / "gone")
    return prefix


def run_installed(prefix, *command, status=0):
    return run(*command, status=status, LD_LIBRARY_PATH=str(prefix / "lib"))


def pkg_config(prefix, *options):
    path = f"{prefix}/lib/pkgconfig:{os.environ.get('PKG_CONFIG_PATH', '')}"
    return shlex.split(run("pkg-config", *options, "bioamp", PKG_CONFIG_PATH=path).stdout)


def build_example(prefix, program, static=False):
    flags = pkg_config(prefix, "--cflags", "--libs", *["--static"] * static)
    if static:
        flags[flags.index("-lbioamp")] = "-l:libbioamp.a"
    run(CC, "-std=c99", *STRICT, ROOT / "examples/read.c", "-o", program, *flags)
    return program


def write_capture(path, counters):
    """OpenEEG P2 frames in which each channel is at 512 + 2 * counter, which is `counter` uV."""
    frames = (struct.pack(">3sB6HB", b"\xa5\x5a\x02", n, *[512 + 2 * n] * 6, 0) for n in counters)
    path.write_bytes(b"".join(frames))
    return path


def indices(output):
    return [int(index) for index in re.findall(r"^(\d+) at ", output, re.M)]


@pytest.fixture(scope="module")
def example(prefix):
    return build_example(prefix, prefix.parent / "read")


def test_example_links_the_shared_library(prefix, example):
    assert "[libbioamp.so.0]" in run("readelf", "-d", example).stdout
    assert indices(run_installed(prefix, example).stdout) == list(range(100))


def test_example_links_the_static_library(prefix, tmp_path):
    example = build_example(prefix, tmp_path / "read", static=True)
    assert "[libbioamp" not in run("readelf", "-d", example).stdout
    assert indices(run(example).stdout) == list(range(100))


def test_example_notices_a_gap_and_the_end(prefix, example, tmp_path):
    counters = [*range(40), *range(43, 80)]
    output = run_installed(prefix, example, write_capture(tmp_path / "p2.bin", counters)).stdout
    assert indices(output) == counters
    assert re.search(r"= 39\.00 uV\nlost 3 samples\n43 at .* = 43\.00 uV\n", output)


def test_example_reports_an_error(prefix, example, tmp_path):
    assert "absent" in run_installed(prefix, example, tmp_path / "absent", status=1).stderr


def test_soname(prefix):
    dynamic = run("readelf", "-d", prefix / "lib/libbioamp.so").stdout
    assert re.search(r"\(SONAME\).*\[libbioamp\.so\.0\]", dynamic)


def test_exports_are_the_functions_of_the_headers(prefix):
    code = run(
        CC, "-E", "-P", *pkg_config(prefix, "--cflags"), prefix / "include/bioamp/protocol.h"
    )
    functions = set(re.findall(r"\b(bioamp_\w+)\s*\((?!\*)", code.stdout))
    inline = set(re.findall(r"static inline [^(]*\b(bioamp_\w+)\(", code.stdout))
    symbols = run("nm", "-D", "--defined-only", prefix / "lib/libbioamp.so").stdout
    assert {"bioamp_open", "bioamp_link_emit"} <= functions
    assert {line.split()[-1] for line in symbols.splitlines()} == functions - inline


def test_only_the_public_headers_are_installed(prefix):
    assert sorted(prefix.rglob("*.h")) == [prefix / "include/bioamp" / name for name in HEADERS]


@pytest.mark.parametrize("header", HEADERS)
@pytest.mark.parametrize(
    ("compiler", "file", "standard"), [(CC, "use.c", "c99"), (CXX, "use.cc", "c++11")]
)
def test_header_stands_alone(prefix, tmp_path, header, compiler, file, standard):
    source, program = tmp_path / file, tmp_path / "use"
    source.write_text(
        f"#include <bioamp/{header}>\n#include <stdio.h>\n"
        "int main(void) { return puts(bioamp_version()) < 0; }\n"
    )
    flags = pkg_config(prefix, "--cflags", "--libs")
    run(compiler, f"-std={standard}", *STRICT, source, "-o", program, *flags)
    assert run_installed(prefix, program).stdout.split() == pkg_config(prefix, "--modversion")


def test_a_plugin_can_be_written_in_cpp(prefix, tmp_path):
    plugin, capture = tmp_path / "plugin.so", tmp_path / "in.bin"
    flags = ["-shared", "-fPIC", "-fvisibility=hidden", *pkg_config(prefix, "--cflags", "--libs")]
    run(CXX, "-std=c++11", *STRICT, Path(__file__).with_name("plugin.cc"), "-o", plugin, *flags)
    capture.write_bytes(b"".join(b"C++" + bytes([count]) for count in range(100)))

    convert = [prefix / "bin/bioamp", "convert", capture, "--plugin", plugin, "-o", "-"]
    header, *rows = run_installed(prefix, *convert).stdout.splitlines()
    assert header == "index,time,Cz"
    assert [int(row.split(",")[2]) for row in rows] == list(range(100))


def test_installed_program_records(prefix):
    arguments = ["record", "emu:physiologx", "-O", "fast=on", "--duration", "1", "-o", "-"]
    header, *rows = run_installed(prefix, prefix / "bin/bioamp", *arguments).stdout.splitlines()
    assert header.startswith("index,time,")
    assert len(rows) == 1024


@pytest.mark.parametrize("feature", ["serialport", "ftdi", "soxr", "curses", "emulator", "tools"])
def test_builds_without(feature, tmp_path):
    prefix = install(tmp_path, "-Dauto_features=enabled", f"-D{feature}=disabled")
    example = build_example(prefix, tmp_path / "read")
    capture = write_capture(tmp_path / "p2.bin", range(80))
    assert indices(run_installed(prefix, example, capture).stdout) == list(range(80))

    needed = run("readelf", "-d", prefix / "lib/libbioamp.so").stdout
    assert ("libserialport" in needed) == (feature != "serialport")
    assert ("libftdi1" in needed) == ("libusb" in needed) == (feature != "ftdi")
    assert ("libsoxr" in needed) == (feature != "soxr")
    if feature == "curses":
        done = run_installed(prefix, prefix / "bin/bioamp", "monitor", capture, status=1)
        assert "lacks the feature 'curses'" in done.stderr
    if feature == "soxr":
        convert = [prefix, prefix / "bin/bioamp", "convert", capture]
        run_installed(*convert, "--power=8-12", "--rate=10")
        assert "feature 'soxr'" in run_installed(*convert, "--rate=100", status=2).stderr
    for file in "bin/bioamp", "share/man/man1/bioamp.1":
        assert (prefix / file).exists() == (feature != "tools")
    run_installed(prefix, example, "emu:physiologx", status=int(feature == "emulator"))
    if feature == "emulator":
        done = run_installed(prefix, prefix / "bin/bioamp", "emulate", "physiologx", status=1)
        assert "lacks the feature 'emulator'" in done.stderr
