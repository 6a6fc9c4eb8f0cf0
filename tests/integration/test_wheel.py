# SPDX-License-Identifier: MIT
"""The package as pip users get it: from a directory, from Git, and as a repaired wheel."""

import contextlib
import email
import os
import re
import shutil
import signal
import subprocess
import sys
import zipfile
from pathlib import Path

import installs
import pytest
import wire
from installs import CLEAN

pytestmark = [pytest.mark.timeout(900), pytest.mark.usefixtures("scratch")]

ROOT = Path(__file__).resolve().parents[2]
CC = os.environ.get("CC", "cc")
# What manylinux lets a wheel expect of every system.
SYSTEM = re.compile(r"ld-linux.*|lib(c|m|dl|rt|pthread|gcc_s)")
BUNDLED = {"libserialport", "libftdi1", "libusb-1", "libudev", "libsoxr"}
RECORD = ["record", "emu:physiologx", "-o", "-"]
READ = """
import bioamp
with bioamp.open("emu:physiologx", fast=True) as amp:
    block = amp.read(1024)
print(bioamp.__file__, *block.indices)
"""


def run(*command, status=0, cwd=None, **environment):
    done = subprocess.run(command, capture_output=True, text=True, cwd=cwd, env=CLEAN | environment)
    assert done.returncode == status, done.stdout + done.stderr
    return done


def new_venv(folder):
    run(sys.executable, "-m", "venv", folder / "a venv")
    return folder / "a venv"


def pip_install(folder, what):
    venv = new_venv(folder)
    run(venv / "bin/pip", "install", "--no-cache-dir", "--no-compile", what)
    return venv


def package(venv):
    [folder] = venv.glob("lib/*/site-packages/bioamp")
    return folder


@pytest.fixture(scope="module")
def repository(once, tmp_path_factory):
    return installs.checkout(once, tmp_path_factory.mktemp("repository") / "libbioamp")


@pytest.fixture(scope="module")
def wheel(repository, tmp_path_factory):
    """Made from the sdist, which shows that to be whole."""
    folder = tmp_path_factory.mktemp("sdist")
    run(sys.executable, "-m", "build", "--sdist", "--outdir", folder, repository)
    [sdist] = folder.glob("*.tar.gz")
    run("tar", "-xf", sdist, cwd=folder)
    [source] = folder.glob("bioamp-*[0-9]")
    run(source / "dev", "wheel")
    [made] = (source / "dist").iterdir()
    made = made.rename(folder / made.name)
    shutil.rmtree(source)
    return made


@pytest.fixture(scope="module")
def from_directory(once):
    return once(installs.pip_install) / "eeg"


@pytest.fixture(scope="module")
def from_git(repository, tmp_path_factory):
    return pip_install(tmp_path_factory.mktemp("git"), f"git+{repository.as_uri()}")


@pytest.fixture(scope="module")
def from_wheel(wheel, tmp_path_factory):
    return pip_install(tmp_path_factory.mktemp("wheel"), wheel)


@pytest.fixture(params=["from_directory", "from_git", "from_wheel"])
def venv(request):
    return request.getfixturevalue(request.param)


@contextlib.contextmanager
def running(*command):
    """A process, once it has written its first line."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, env=CLEAN, text=True, **pipes) as process:
        try:
            assert process.stdout.readline()
            yield process
        finally:
            process.kill()


def libraries(*command):
    """The shared libraries that a running command has mapped."""
    with running(*command) as process:
        maps = Path(f"/proc/{process.pid}/maps").read_text()
    return {Path(path) for path in re.findall(r" (/.*\.so[.\d]*)$", maps, re.M)}


def python_libraries(venv, code):
    return libraries(venv / "bin/python", "-uc", f"{code}\nprint()\ninput()")


def stem(library):
    return re.sub(r"(-[0-9a-f]{8})?\..*", "", library.name)


def outside(venv, paths):
    stems = {stem(path) for path in paths if venv not in path.parents}
    return {name for name in stems if not SYSTEM.fullmatch(name)}


def build_plugin(venv, linked=True):
    link = [package(venv) / "lib/libbioamp.so.0"] * linked
    include = f"-I{package(venv)}/include"
    run(CC, "-shared", "-fPIC", include, ROOT / "examples/thinkgear.c", "-o", "plugin.so", *link)
    payloads = (b"\x80\x02" + count.to_bytes(2, "big") for count in range(600))
    Path("in.bin").write_bytes(
        b"".join(b"\xaa\xaa\x04" + data + bytes([~sum(data) & 0xFF]) for data in payloads)
    )


def test_python_records(venv):
    file, *indices = run(venv / "bin/python", "-c", READ).stdout.rsplit(maxsplit=1024)
    assert Path(file).parent == package(venv)
    assert indices == [str(index) for index in range(1024)]
    assert (package(venv) / "py.typed").exists()


@pytest.mark.parametrize("command", [["bioamp"], ["python", "-m", "bioamp"]], ids=" ".join)
def test_program_records(venv, command):
    done = run(venv / "bin" / command[0], *command[1:], *RECORD, "-O", "fast=on", "--duration", "1")
    header, *rows = done.stdout.splitlines()
    assert header.startswith("index,time,")
    assert [int(row.partition(",")[0]) for row in rows] == list(range(1024))


@pytest.mark.parametrize("linked", [False, True])
def test_program_loads_a_plugin(venv, linked):
    build_plugin(venv, linked)
    done = run(venv / "bin/bioamp", "convert", "in.bin", "--plugin", "plugin.so", "-o", "-")
    assert [float(row.split(",")[2]) for row in done.stdout.splitlines()[1:]] == list(range(600))


def test_extension_program_and_plugin_share_one_library(venv):
    build_plugin(venv)
    code = "import bioamp\nbioamp.load_plugin('plugin.so')"
    for mapped in (
        python_libraries(venv, code),
        libraries(venv / "bin/bioamp", *RECORD, "--plugin", "plugin.so"),
    ):
        assert Path("plugin.so").resolve() in mapped
        ours = [path for path in mapped if stem(path) == "libbioamp"]
        assert ours == [package(venv) / "lib/libbioamp.so.0"]


def test_nothing_is_installed_outside_the_package(venv):
    listing = run(venv / "bin/pip", "show", "--files", "bioamp").stdout.partition("Files:")[2]
    strays = [path for path in listing.split() if not path.startswith("bioamp")]
    assert strays == ["../../../bin/bioamp"]


def test_exit_codes_are_the_programs(from_wheel):
    program = from_wheel / "bin/bioamp"
    assert "bogus" in run(program, "bogus", status=2).stderr
    assert "absent" in run(program, "convert", "absent", "-o", "-", status=1).stderr


def test_arguments_arrive_unchanged(from_wheel):
    name = os.fsdecode(b"a \xff $name.bin")
    Path(name).write_bytes(wire.p2_bytes(range(100)))
    run(from_wheel / "bin/bioamp", "convert", name, "-o", f"{name}.csv")
    assert len(Path(f"{name}.csv").read_text().splitlines()) == 101


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_signals_reach_the_program(from_wheel, number):
    with running(from_wheel / "bin/bioamp", *RECORD) as process:
        assert process.stdout.readline().startswith("0,")
        assert Path(f"/proc/{process.pid}/exe").resolve() == package(from_wheel) / "bin/bioamp"
        process.send_signal(number)
        process.communicate()
        assert process.returncode == 0


@contextlib.contextmanager
def without_program(venv):
    program = package(venv) / "bin/bioamp"
    kept = program.rename(program.with_name("kept"))
    try:
        yield program
    finally:
        kept.replace(program)


def test_signals_that_python_ignores_are_restored(from_wheel):
    with without_program(from_wheel) as program:
        shutil.copy(shutil.which("cat"), program)
        status = run(from_wheel / "bin/bioamp", "/proc/self/status").stdout
    ignored = int(re.search(r"SigIgn:\s*(\w+)", status)[1], 16)
    assert not ignored & (1 << signal.SIGPIPE - 1 | 1 << signal.SIGXFSZ - 1)


def test_a_lost_program_is_named(from_wheel):
    with without_program(from_wheel) as program:
        said = run(from_wheel / "bin/bioamp", status=1).stderr
    assert said.startswith(f"bioamp: cannot run {program}")


def test_wheels_program_maps_no_system_library(from_wheel, from_directory):
    borrowed = outside(from_directory, libraries(from_directory / "bin/bioamp", *RECORD))
    assert borrowed >= BUNDLED

    mapped = libraries(from_wheel / "bin/bioamp", *RECORD)
    assert outside(from_wheel, mapped) == set()
    assert {stem(path) for path in mapped if path.parent.name == "bioamp.libs"} == borrowed


def test_wheels_extension_maps_no_system_library(from_wheel):
    # Python's own modules have needs that are not the wheel's.
    code = "import ctypes, sys\nctypes.CDLL(sys.argv[1])\nprint()\ninput()"
    python = [from_wheel / "bin/python", "-uc", code]
    [extension] = package(from_wheel).glob("_native*.so")
    added = libraries(*python, extension) - libraries(*python, "libc.so.6")
    assert outside(from_wheel, added) == set()
    assert {"libbioamp", "libserialport", "libftdi1", "libsoxr"} <= {stem(path) for path in added}


def test_wheel_carries_the_licence_of_each_library(wheel):
    assert "manylinux" in wheel.name
    top = zipfile.Path(wheel)
    [info] = (path for path in top.iterdir() if path.name.endswith(".dist-info"))
    folder = info / "licenses/bundled"
    files = dict(re.findall(r"^(lib\S+)  (\S+)  \S+=\S+$", (folder / "README").read_text(), re.M))
    assert set(files) == {path.name for path in (top / "bioamp.libs").iterdir()}

    declared = email.message_from_bytes((info / "METADATA").read_bytes()).get_all("License-File")
    assert all((info / "licenses" / name).is_file() for name in declared)
    assert {"LICENSE", *(f"bundled/{name}" for name in files.values())} <= set(declared)
    assert "LGPL-3" in (folder / "libserialport0.copyright").read_text()
    for name, title in ("LGPL-3", "GNU LESSER GENERAL"), ("GPL-3", "GNU GENERAL"):
        assert title in (folder / "common-licenses" / name).read_text()


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ([], "libserialport-dev libftdi1-dev libsoxr-dev"),
        (["--config-settings=setup-args=-Dftdi=disabled"], "libserialport-dev libsoxr-dev"),
    ],
)
def test_missing_system_packages_are_named(repository, from_wheel, scratch, options, named):
    pip = [from_wheel / "bin/pip", "wheel", "--no-deps", *options, repository]
    done = run(*pip, status=1, PKG_CONFIG_LIBDIR=str(scratch), PKG_CONFIG_PATH="")
    assert f"apt-get install {named}\n" in done.stdout + done.stderr
