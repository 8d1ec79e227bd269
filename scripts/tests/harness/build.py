# SPDX-License-Identifier: GPL-2.0
"""The test kernels, and our modules built for them outside the checkout."""

import fcntl
import filecmp
import functools
import os
import re
import shutil
import subprocess
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

from panel_auo import Failure
from . import TOP

DEFAULT_SERIES = "default"  # as scripts/install/kernel-series says
TESTS = "CONFIG_DRM_PANEL_AUO_KUNIT_TEST=m"

_OLDEST_UML = [6, 12]
_MAKE_ARGS = {
    "uml": ["ARCH=um"],
    "uml-demo": ["ARCH=um"],
    "uml-bare": ["ARCH=um"],
    "arm64": ["ARCH=arm64", "CROSS_COMPILE=aarch64-linux-gnu-"],
    "arm": ["ARCH=arm", "CROSS_COMPILE=arm-linux-gnueabihf-"],
}


@dataclass(frozen=True)
class Kernel:
    path: Path
    make_args: Sequence[str] = ()


def clean_env() -> dict[str, str]:
    """Without what an outer make or pytest would pass down to an inner one."""
    return {name: value for name, value in os.environ.items() if not name.startswith("PYTEST_")
            and name not in ("MAKEFLAGS", "MAKELEVEL", "MFLAGS", "ARCH", "CROSS_COMPILE", "KDIR")}


def cache() -> Path:
    home = os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
    return Path(os.environ.get("CACHE") or Path(home, "panel-auo")).resolve()


@functools.cache
def _build_kernel(flavour: str, series: str) -> Path:
    done = subprocess.run([TOP / "scripts/tests/build-kernel", flavour, series], text=True,
                          stdout=subprocess.PIPE, env=clean_env() | {"CACHE": str(cache())})
    if done.returncode:
        raise Failure(f"cannot build the {flavour} kernel for Linux {series}")
    return Path(done.stdout.strip())


def source(series: str = DEFAULT_SERIES) -> Path:
    return _build_kernel("source", series)


def kernel(flavour: str, series: str = DEFAULT_SERIES) -> Kernel:
    return Kernel(_build_kernel(flavour, series), _MAKE_ARGS[flavour])


def numbers(release: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", release)]


def chosen_series(for_uml: bool = False) -> str:
    """KERNEL=. An old series applies to QEMU alone, so that one run can cover two kernels."""
    series = os.environ.get("KERNEL") or DEFAULT_SERIES
    too_old = for_uml and series[0].isdigit() and numbers(series) < _OLDEST_UML
    return DEFAULT_SERIES if too_old else series


def version(tree: Path) -> str:
    return ".".join(re.findall(r"(?m)^(?:VERSION|PATCHLEVEL|SUBLEVEL) = (\d+)",
                               (tree / "Makefile").read_text()))


def installed_headers() -> list[str]:
    """The newest release of each series that can have the driver, oldest first."""
    releases = sorted((config.parts[3] for config in Path("/lib/modules").glob("*/build/.config")
                       if "CONFIG_DRM_PANEL=y" in config.read_text()), key=numbers)
    return list({tuple(numbers(release)[:2]): release for release in releases
                 if numbers(release) >= [6, 1]}.values())


def _copy_sources(work: Path) -> None:
    """Only those that changed, so that make builds no more than it has to."""
    wanted = [TOP / "Kbuild", TOP / "dkms.conf", TOP / "debian/changelog"]
    for pattern in ("Kbuild", "*.[ch]", "*.def", "*.mk", "*.py"):
        wanted += [path for top in ("drivers", "kunit") for path in (TOP / top).rglob(pattern)
                   if not path.name.endswith(".mod.c")]

    for path in wanted:
        copy = work / path.relative_to(TOP)
        if not copy.exists() or not filecmp.cmp(path, copy, shallow=False):
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, copy)


def make(target: Kernel, work: Path, *args: str) -> str:
    """Run the kernel's make on a workspace, and return what it complained of."""
    done = subprocess.run(["make", "-s", f"-j{os.cpu_count()}", "-C", target.path,
                           *target.make_args, f"M={work}", *args], env=clean_env(), text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if done.returncode:
        raise Failure(f"the build for {target.path.name} failed:\n{done.stdout}")
    return done.stdout


def modules(target: Kernel, variant: str = "plain", *args: str) -> Path:
    """Build the driver and the virtual board in this checkout's workspace, and return that."""
    work = cache() / "work" / f"{zlib.crc32(bytes(TOP)):08x}" / f"{target.path.name}-{variant}"
    work.mkdir(parents=True, exist_ok=True)
    with (work / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        _copy_sources(work)
        make(target, work, TESTS, *args, "modules")
    return work
