# SPDX-License-Identifier: MIT
"""The ways in which users get the product. Each takes a build, so the tests share the results."""

import fcntl
import os
import shutil
import subprocess
from pathlib import Path

from readme import Sample

ROOT = Path(__file__).resolve().parents[2]
MESON_INSTALL = Sample("meson setup", "meson install")
PIP_INSTALL = Sample("python3 -m venv", "pip install")

# Nothing of the checkout's own environment may help. CFLAGS comes last, so it wins over -O3.
CLEAN = {
    name: value
    for name, value in os.environ.items()
    if name not in {"LD_LIBRARY_PATH", "PYTHONPATH", "VIRTUAL_ENV"} and not name.startswith("GIT_")
} | {"PATH": os.defpath, "CFLAGS": "-O0", "PIP_DISABLE_PIP_VERSION_CHECK": "1"}


def shell(script, cwd, status=0, **environment):
    """Runs lines as if typed, up to the first that fails. Meson may be in .venv."""
    env = CLEAN | {"PATH": os.environ["PATH"]} | environment
    command = ["bash", "-e", "-o", "pipefail", "-c", str(script)]
    done = subprocess.run(
        command, cwd=cwd, env=env, stdin=subprocess.DEVNULL, capture_output=True, text=True
    )
    assert done.returncode == status, done.stdout + done.stderr
    return done


class Once:
    """Has each function below fill its folder once, however many processes ask for it."""

    def __init__(self, base):
        self.base = base

    def __call__(self, make):
        folder = self.base / make.__name__
        with open(folder.with_suffix(".lock"), "w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if folder.with_suffix(".done").exists():
                return folder
            assert not folder.exists(), f"{make.__name__}() failed for an earlier test"
            folder.mkdir()
            make(folder, self)
            folder.with_suffix(".done").touch()
        return folder


def repository(folder, _):
    """The working tree's files, committed: Git and the source archives see nothing else."""
    made = [".git", ".venv", ".*_cache", "__pycache__", ".mesonpy-*", "build", "build-*", "dist"]
    shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(*made), dirs_exist_ok=True)
    commit = "git -c user.name=Test -c user.email=test@example.invalid commit -m Test"
    shell(f"git init; git add .; {commit}; git clean -dfx", folder, GIT_CONFIG_GLOBAL=os.devnull)


def checkout(once, folder):
    """A copy of that to work in."""
    return shutil.copytree(once(repository), folder)


def dist(folder, once):
    """What ./dev dist writes."""
    source = checkout(once, folder / "source")
    shell("./dev dist; mv dist/* ..", source)
    shutil.rmtree(source)


def meson_install(home, once):
    """A home with the library in it, built from the source archive."""
    [archive] = once(dist).glob("*.tar.xz")
    subprocess.run(["tar", "-xf", archive], cwd=home, check=True)
    [source] = home.iterdir()
    shell(MESON_INSTALL, source, HOME=str(home))
    # Nothing installed may lean on the source or the build.
    shutil.rmtree(source)


def pip_install(home, once):
    """A home with the Python package in it. pip keeps the configuration of the real one."""
    source = checkout(once, home / "source")
    shutil.rmtree(source / ".git")
    config = os.environ.get("XDG_CONFIG_HOME", str(Path.home() / ".config"))
    pip = {"XDG_CONFIG_HOME": config, "PIP_NO_CACHE_DIR": "1", "PIP_COMPILE": "0"}
    shell(PIP_INSTALL, source, HOME=str(home), PATH=os.defpath, **pip)
    shutil.rmtree(source)
