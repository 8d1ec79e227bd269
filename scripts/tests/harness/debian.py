# SPDX-License-Identifier: GPL-2.0
"""Debian's packages, of any release and architecture, unpacked in the cache."""

import contextlib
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


def kernels(suite: str, arch: str, flavour: str, series: str = "") -> list[str]:
    """The releases, as uname gives them, oldest first."""
    names = apt(suite, arch, "cache", "pkgnames", f"linux-image-{series}")
    releases: list[str] = re.findall(rf"(?m)^linux-image-(\d+\.\d+\.\S*\d-{flavour})$", names)
    if not releases:
        raise Failure(f"{suite} has no {flavour} kernel {series}")
    return sorted(releases, key=build.numbers)


def kernel_image(suite: str, arch: str, release: str) -> Path:
    """Newer kernels come as several packages."""
    parts = [name for name in apt(suite, arch, "cache", "pkgnames", "linux-").split()
             if re.fullmatch(f"linux-(image|base|binary|modules)-{re.escape(release)}", name)]
    return unpacked(f"linux-{release}", suite, arch, *parts)


def newest_image(suite: str, arch: str, flavour: str) -> Path:
    """A mirror may list a kernel whose files it does not have yet."""
    releases = kernels(suite, arch, flavour)
    for release in reversed(releases[1:]):
        with contextlib.suppress(Failure):
            return kernel_image(suite, arch, release)
    return kernel_image(suite, arch, releases[0])
