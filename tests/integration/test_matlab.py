# SPDX-License-Identifier: MIT
"""What can be known without MATLAB: the header, the calls, and the MATLAB branch over stand-ins."""

import json
import re
import subprocess
from pathlib import Path

import pytest
import standins
from octave import CHECKS, TESTS, Octave, write_inputs
from program import ROOT

HEADER = (ROOT / "include/bioamp/bioamp.h").read_text()
PACKAGE = sorted((ROOT / "bindings/matlab").rglob("*.m"))
EXAMPLES = sorted((ROOT / "examples").glob("*.m"))
SCALARS = {"int32_t": "int32", "int64_t": "int64", "double": "double"}
ARRAYS = {"char": "cstring", "double": "doublePtr", "int64_t": "int64Ptr", "uint8_t": "uint8Ptr"}


def matlab_type(text, handles):
    """The name that loadlibrary gives a C type."""
    base, stars = re.fullmatch(r"(?:const )?(.*?) ?(\**)", text.strip()).groups()
    if base in handles and len(stars) in (1, 2):
        return base + "Ptr" * len(stars)
    known = {"": SCALARS, "*": ARRAYS}.get(stars, {})
    assert base in known, f"not for loadlibrary: {text}"
    return known[base]


def declarations(header):
    """As loadlibrary sees them: after the C preprocessor."""
    assert re.findall(r"#\s*include\s*(\S+)", header) == ["<stdint.h>"], "not for loadlibrary"
    source = re.sub(r"#\s*include.*", "", header)
    code = subprocess.check_output(["cc", "-E", "-P", "-xc", "-"], input=source, text=True)
    return [" ".join(piece.split()) for piece in code.split(";") if piece.strip()]


def signatures(header):
    """Each function's result and arguments. Anything but the plainest C is refused."""
    handles, found = set(), {}
    for text in declarations(header):
        if match := re.fullmatch(r"typedef struct (\w+) \1", text):
            handles.add(match[1])
        elif not re.fullmatch(r"enum \w+ \{ (\w+ = -?\d+, )*\w+ = -?\d+ \}", text):
            match = re.fullmatch(r"([\w *]+?)\b(bioamp_\w{1,56})\(([\w *,]+)\)", text)
            assert match, f"not for loadlibrary: {text}"
            result, name, arguments = match.groups()
            types = [] if arguments == "void" else re.sub(r"\w+(?=,|$)", "", arguments).split(",")
            found[name] = ["void" if result == "void " else matlab_type(result, handles)]
            found[name] += [matlab_type(each, handles) for each in types]
    return found


def calls(source):
    """The name and number of arguments of each call into the library."""
    code = re.sub(r"\.\.\.\n", "", re.sub(r"^\s*%.*", "", source, flags=re.M))
    for match in re.finditer(r"(?:call\(|checked\(|'libbioamp',) *'(bioamp_\w+)'", code):
        depth, count = 0, 0
        for token in re.findall(r"(?<![\w).}])'[^'\n]*'|[][(){},]", code[match.end() :]):
            depth += (token in "([{") - (token in ")]}")
            count += token == "," and depth == 0
            if depth < 0:
                break
        yield match[1], count


def wrong_calls(source):
    wanted = {name: len(types) - 1 for name, types in signatures(HEADER).items()}
    return [name for name, count in calls(source) if wanted.get(name) != count]


def unreached(header):
    reached = {name for path in PACKAGE for name, _ in calls(path.read_text())}
    return set(signatures(header)) - reached


def test_loadlibrary_can_parse_the_header():
    found = signatures(HEADER)
    assert found["bioamp_open"] == ["int32", "bioamp_devicePtrPtr", "cstring", "bioamp_optionsPtr"]
    assert set(found) == set(re.findall(r"^\w.*?(bioamp_\w+)\(", HEADER, re.M))


@pytest.mark.parametrize(
    "addition",
    [
        "#include <stdio.h>",
        "struct bioamp_x { int32_t a : 4; };",
        "union bioamp_x { int32_t a; double b; };",
        "enum bioamp_x { BIOAMP_X = 1 << 2 };",
        "enum bioamp_x { BIOAMP_X = 'x' };",
        "void bioamp_x(const char *format, ...);",
        "void bioamp_x(void (*callback)(void));",
        "void bioamp_x(double ***values);",
        "_Bool bioamp_x(void);",
        "bioamp_event bioamp_x(void);",
        "static inline int32_t bioamp_x(void) { return 0; }",
        '__attribute__((visibility("default"))) void bioamp_x(void);',
    ],
)
def test_the_header_check_can_fail(addition):
    with pytest.raises(AssertionError, match="not for loadlibrary"):
        signatures(f"{HEADER}\n{addition}\n")


def test_calls_match_the_header():
    assert wrong_calls("".join(path.read_text() for path in PACKAGE + EXAMPLES)) == []
    wrong = "call('bioamp_stop', a, b); call('bioamp_mark', f(1, 2), 'a,b'); call('bioamp_x')"
    assert wrong_calls(wrong) == ["bioamp_stop", "bioamp_x"]


def test_every_public_function_is_reached():
    assert unreached(HEADER) == set()
    assert unreached(HEADER + "void bioamp_x(void);") == {"bioamp_x"}


def test_names_follow_the_enums():
    source = "".join(path.read_text() for path in PACKAGE)
    source = re.sub(r"\.\.\.\n *", "", source).lower()
    for prefix in "ERR", "PORT", "STAT", "TYPE", "FLAG":
        names = re.findall(rf"^\tBIOAMP_{prefix}_(\w+) =", HEADER, re.M)
        assert "{" + ", ".join(f"'{name.replace('_', '').lower()}'" for name in names) in source
    assert f"blanks({re.search(r'BIOAMP_TEXT_SIZE = ([0-9]+)', HEADER)[1]})" in source


def test_no_syntax_is_octaves_own():
    own = r'[#"!]|\+\+|[-+*/]=|\b(end(if|for|while|function|_\w+)|unwind_protect|until|printf)\b'
    for path in PACKAGE + EXAMPLES:
        code = re.sub(r"(?<![\w).}])'[^'\n]*'|%.*", "", path.read_text())
        assert not re.search(own, code), path


@pytest.fixture(scope="module")
def octave(tmp_path_factory):
    return Octave(tmp_path_factory.mktemp("matlab"))


@pytest.fixture
def matlab(octave, scratch):
    """Runs code in Octave, with stand-ins for loadlibrary and calllib."""
    Path("signatures.json").write_text(json.dumps(signatures(HEADER)))
    return lambda code, *paths, **options: octave.run(code, TESTS / "standins", *paths, **options)


def test_the_matlab_branch_passes_the_checks_and_calls_every_function(matlab, bed):
    write_inputs()
    report = "global called; printf('%s ', fieldnames(called){:})"
    with standins.PhysioLogx() as device:
        bed.plug(device.path)
        said = matlab(f"checks {' '.join(CHECKS)}; {report}", env=bed.env)
    assert set(said.split()) == set(signatures(HEADER))


def test_the_bare_example(matlab, octave):
    said = matlab("bare_calllib", ROOT / "examples", octave.libdir, octave.include)
    assert said == "1024 samples of 2 channels\n"
