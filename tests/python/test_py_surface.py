# SPDX-License-Identifier: MIT
"""That the package reaches all of bioamp.h, and that its stub, documents and examples hold."""

import ast
import inspect
import os
import re
from pathlib import Path

from interpreter import build_plugin, python, script
from program import ROOT

import bioamp

HEADER = re.sub(r"/\*.*?\*/", "", (ROOT / "include/bioamp/bioamp.h").read_text(), flags=re.S)
FUNCTIONS = set(re.findall(r"\b(bioamp_\w+)\(", HEADER))


def functions_called(env, *arguments):
    """The dynamic linker binds a function at its first call, and can log that."""
    lazily = "import os, sys, runpy; sys.setdlopenflags(os.RTLD_LAZY); import bioamp; "
    run = "sys.argv[1:] and runpy.run_path(sys.argv[1])"
    log = Path(f"bindings-{len(arguments)}")
    env = {**env, "LD_DEBUG": "bindings", "LD_DEBUG_OUTPUT": str(log)}
    python("-c", lazily + run, *arguments, env=env)
    text = "".join(path.read_text() for path in Path().glob(f"{log}.*"))
    return set(re.findall(r"binding file \S*/_native\S* .* symbol `(bioamp_\w+)'", text))


def test_the_public_interface_calls_every_function_of_the_header(bed):
    assert functions_called(os.environ) == {"bioamp_version"}

    tour = Path(__file__).with_name("tour.py")
    assert not re.search(r"\._|import _", tour.read_text())
    bed.plug()
    assert functions_called(bed.env, tour, build_plugin()) == FUNCTIONS


def test_the_stub_matches_the_extension():
    stub = ast.parse((ROOT / "bindings/python/bioamp/_native.pyi").read_text()).body
    functions = {node.name: node for node in stub if isinstance(node, ast.FunctionDef)}
    constants = {node.target.id for node in stub if isinstance(node, ast.AnnAssign)}
    assert {*functions, *constants} == {name for name in dir(bioamp._native) if name[0] != "_"}

    for name, node in functions.items():
        arguments = re.search(rf"bioamp_{name}\((.*?)\)", HEADER, re.S)[1].split(",")
        hidden = r"void|\*\*|int32_t size|^\s*char \*"
        given = [argument for argument in arguments if not re.search(hidden, argument)]
        assert len(node.args.posonlyargs) == len(given), name


def test_the_package_is_complete_and_documented():
    source, built = ROOT / "bindings/python/bioamp", Path(bioamp.__file__).parent
    wanted = {path.name for path in source.glob("*py*") if path.is_file()} - {"__main__.py"}
    assert {"py.typed", "_native.pyi"} <= wanted <= set(os.listdir(built))

    manual = (ROOT / "docs/python.md").read_text()
    for name in bioamp.__all__:
        thing = getattr(bioamp, name)
        assert name in manual
        assert thing.__doc__
        for member, value in vars(thing).items():
            if member[0] != "_" and (inspect.isfunction(value) or isinstance(value, property)):
                assert value.__doc__, f"{name}.{member}"


def test_the_manual_runs():
    code = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.S)
    assert "<RawArray" in script("\n".join(code)).stdout


def test_the_evoked_example():
    said = python(ROOT / "examples/evoked.py", "--trials", 2).stdout
    assert "Averaged 2 of 2 trials" in said
    assert [mark.text for mark in bioamp.load("evoked.pcapng").marks] == ["tone"] * 2
    assert Path("evoked.png").read_bytes().startswith(b"\x89PNG")


def test_the_live_plot_example():
    said = python(ROOT / "examples/live_plot.py", "--duration", 0.6, "--save", "live.svg").stdout
    assert said == "150 samples, 0 lost\n"
    traces = re.findall(r'<path d="([^"]*)"[^>]*stroke-width: 0.6', Path("live.svg").read_text())
    assert len(traces) == 8
    assert all(trace.count("L") > 20 for trace in traces)
