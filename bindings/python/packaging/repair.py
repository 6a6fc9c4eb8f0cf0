# SPDX-License-Identifier: MIT
"""Copy the system libraries that a wheel needs into it, each with its licence.

auditwheel does the copying, but leaves the licences behind. They are taken from the Debian
packages that the libraries came from.
"""

import argparse
import platform
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

COMMON_LICENCES = Path("/usr/share/common-licenses")
PREAMBLE = """\
bioamp.libs holds these libraries, changed only in their names and search paths. Each is linked
dynamically and may be replaced. `apt-get source PACKAGE=VERSION` fetches its source code on the
system named below. The texts that the copyright files refer to are in common-licenses.

"""


def run(*command: str | Path) -> str:
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(f"repair: {' '.join(map(str, command))} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def run_module(*arguments: str | Path) -> None:
    run(sys.executable, "-m", *arguments)


def owner(library: Path) -> str:
    """The Debian package of a library, to whose name auditwheel has added a hash."""
    name = re.sub(r"-[0-9a-f]{8}(?=\.)", "", library.name, count=1)
    owners = run("dpkg-query", "--search", f"*/lib/*/{name}")
    return owners.partition(": ")[0]


def copy_licence(package: str, folder: Path) -> None:
    name = package.partition(":")[0]
    text = Path("/usr/share/doc", name, "copyright").read_bytes()
    (folder / f"{name}.copyright").write_bytes(text)

    cited = set(re.findall(r"common-licenses/([\w.+-]*\w)", text.decode(errors="replace")))
    # Version 3 of the LGPL is only a supplement to the GPL.
    if cited & {"LGPL", "LGPL-3"}:
        cited.add("GPL-3")
    for licence in cited:
        shutil.copyfile(COMMON_LICENCES / licence, folder / COMMON_LICENCES.name / licence)


def gather_licences(libraries: list[Path], folder: Path) -> None:
    (folder / COMMON_LICENCES.name).mkdir(parents=True)
    index = f"{PREAMBLE}{platform.freedesktop_os_release()['PRETTY_NAME']}\n"
    for library in libraries:
        package = owner(library)
        copy_licence(package, folder)
        source = run("dpkg-query", "--show", "-f", "${source:Package}=${source:Version}", package)
        index += f"{library.name}  {package.partition(':')[0]}.copyright  {source}\n"
    (folder / "README").write_text(index)


def declare_licences(info: Path) -> None:
    """List the files in the metadata, where a plain "MIT" no longer describes the whole."""
    files = sorted(path for path in (info / "licenses/bundled").rglob("*") if path.is_file())
    fields = ["License: MIT, with libraries under their own terms: see licenses/bundled/README"]
    fields += [f"License-File: {path.relative_to(info / 'licenses')}" for path in files]
    metadata = (info / "METADATA").read_bytes()
    (info / "METADATA").write_bytes(
        metadata.replace(b"License-Expression: MIT", "\n".join(fields).encode(), 1)
    )


def repair(wheel: Path, output: Path, scratch: Path) -> Path:
    run_module("auditwheel", "repair", "--wheel-dir", scratch, wheel)
    [repaired] = scratch.glob("*.whl")
    run_module("wheel", "unpack", "--dest", scratch / "unpacked", repaired)
    [info] = scratch.glob("unpacked/*/*.dist-info")

    gather_licences(sorted(info.parent.glob("bioamp.libs/*")), info / "licenses/bundled")
    declare_licences(info)

    repaired.unlink()
    run_module("wheel", "pack", "--dest-dir", scratch, info.parent)
    [packed] = scratch.glob("*.whl")
    output.mkdir(parents=True, exist_ok=True)
    return Path(shutil.copyfile(packed, output / packed.name))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wheel", type=Path)
    parser.add_argument("output", type=Path, help="the directory for the repaired wheel")
    arguments = parser.parse_args()

    if not shutil.which("dpkg-query"):
        sys.exit("repair: the licences come from Debian packages, and this system has no dpkg")
    try:
        with tempfile.TemporaryDirectory() as scratch:
            print(repair(arguments.wheel, arguments.output, Path(scratch)))
    except OSError as error:
        sys.exit(f"repair: {error}")


if __name__ == "__main__":
    main()
