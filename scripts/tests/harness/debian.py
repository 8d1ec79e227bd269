# SPDX-License-Identifier: GPL-2.0
"""Debian's packages, of any release and architecture, unpacked in the cache."""

import fcntl
import re
import shutil
import subprocess
from pathlib import Path
from typing import Callable

from panel_auo import Failure
from . import TOP, build


def run(*command: str | Path, cwd: Path | None = None) -> str:
    done = subprocess.run(command, cwd=cwd, text=True, stdin=subprocess.DEVNULL,
                          capture_output=True, env=build.clean_env() | {"LC_ALL": "C"})
    if done.returncode:
        raise Failure(f"{command[0]} failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
    return done.stdout


def apt(suite: str, arch: str, *args: str | Path) -> str:
    return run(TOP / "scripts/install/private-apt", suite, arch, *args)


def cached(name: str, fill: Callable[[Path], object]) -> Path:
    """A folder that is filled once, whoever asks first."""
    home = build.cache() / "debian" / name
    home.parent.mkdir(parents=True, exist_ok=True)
    with open(f"{home}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (home / ".filled").exists():
            shutil.rmtree(home, ignore_errors=True)
            home.mkdir()
            fill(home)
            (home / ".filled").touch()
    return home


def unpacked(name: str, suite: str, arch: str, *packages: str) -> Path:
    return cached(name, lambda home: apt(suite, arch, "unpack", home, *packages))


def newest_kernel(suite: str, arch: str, flavour: str, series: str = "") -> str:
    """The release, as uname gives it."""
    names = apt(suite, arch, "cache", "pkgnames", f"linux-image-{series}")
    releases: list[str] = re.findall(rf"(?m)^linux-image-(\d+\.\d+\.\S*\d-{flavour})$", names)
    if not releases:
        raise Failure(f"{suite} has no {flavour} kernel {series}")
    return max(releases, key=build.numbers)
