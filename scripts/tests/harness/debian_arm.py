# SPDX-License-Identifier: GPL-2.0
"""Debian's own 32-bit ARM kernel and user space, unpacked in the cache, and modules for them."""

import fcntl
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

from panel_auo import Failure
from . import build

_USER_SPACE = ("busybox", "kmod", "udev")


def run(*command: str | Path, cwd: Path | None = None) -> str:
    done = subprocess.run(command, cwd=cwd, text=True, stdin=subprocess.DEVNULL,
                          capture_output=True, env=build.clean_env() | {"LC_ALL": "C"})
    if done.returncode:
        raise Failure(f"{command[0]} failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
    return done.stdout


class _Apt:
    """With a state of its own, so that this machine's architectures need not change."""

    def __init__(self, state: Path) -> None:
        self._state = state
        for folder in "lists/partial", "archives/partial":
            (state / folder).mkdir(parents=True)
        (state / "status").touch()
        self._options = [f"-o{option}" for option in (
            "APT::Architecture=armhf", "APT::Architectures::=armhf", "APT::Architectures::=amd64",
            f"Dir::State={state}", f"Dir::State::status={state}/status", f"Dir::Cache={state}",
            "Debug::NoLocking=true")]
        self.ask("get", "update")

    def ask(self, tool: str, *args: str) -> str:
        return run(f"apt-{tool}", *self._options, "-q", *args, cwd=self._state / "archives")

    def unpack(self, root: Path, *args: str) -> None:
        self.ask("get", *args)
        for package in (self._state / "archives").glob("*.deb"):
            run("dpkg-deb", "-x", package, root)
            package.unlink()


@dataclass(frozen=True)
class System:
    release: str
    kernel_root: Path
    user_root: Path

    @property
    def image(self) -> Path:
        return self.kernel_root / f"boot/vmlinuz-{self.release}"

    @property
    def headers(self) -> Path:
        return self.kernel_root / f"usr/src/linux-headers-{self.release}"

    def build(self, source: Path, *args: str) -> None:
        common = self.headers.with_name(self.headers.name.removesuffix("armmp") + "common")
        build.make(build.Kernel(common, (f"O={self.headers}", "ARCH=arm",
                                         "CROSS_COMPILE=arm-linux-gnueabihf-")),
                   source, *args, "modules")

    @property
    def display_driver(self) -> Path:
        return self.kernel_root / "exynos/exynosdrm.ko"


def _fetch(home: Path) -> str:
    apt = _Apt(home / "apt")
    series = build.source().name.removeprefix("linux-source-")
    metas = apt.ask("cache", "depends", f"linux-image-{series}-armmp", "linux-image-armmp").split()
    release = next(word for word in metas if word.startswith(f"linux-image-{series}.")) \
        .removeprefix("linux-image-")
    abi = release.removesuffix("-armmp")

    apt.unpack(home / "kernel", "download", f"linux-image-{release}", f"linux-headers-{release}",
               f"linux-headers-{abi}-common", f"linux-kbuild-{abi}:amd64")
    apt.unpack(home / "user", "install", "--download-only", "--yes", "--no-install-recommends",
               *_USER_SPACE)
    shutil.rmtree(home / "apt")
    return release


def system() -> System:
    home = build.cache() / "debian-armhf"
    home.parent.mkdir(parents=True, exist_ok=True)
    with home.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if (home / "release").exists():
            return System((home / "release").read_text(), home / "kernel", home / "user")

        shutil.rmtree(home, ignore_errors=True)
        found = System(_fetch(home), home / "kernel", home / "user")

        # The modpost that is built for this machine cannot read 32-bit modules.
        shutil.copy(build.kernel("arm").path / "scripts/mod/modpost", found.headers / "scripts/mod")

        # Debian's exynosdrm lacks the parallel output. The source is built as it is.
        shutil.copytree(build.source() / "drivers/gpu/drm/exynos", found.display_driver.parent)
        found.build(found.display_driver.parent, "CONFIG_DRM_EXYNOS_DPI=y",
                    "KCFLAGS=-DCONFIG_DRM_EXYNOS_DPI")

        (home / "release").write_text(found.release)
        return found
