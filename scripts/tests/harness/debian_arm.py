# SPDX-License-Identifier: GPL-2.0
"""Debian's own 32-bit ARM kernels and user space, unpacked in the cache, and modules for them."""

import re
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

from . import build, debian

_USER_SPACE = ("busybox", "kmod", "udev")


@dataclass(frozen=True)
class System:
    release: str
    kernel_root: Path

    @property
    def image(self) -> Path:
        return self.kernel_root / f"boot/vmlinuz-{self.release}"

    @property
    def trees(self) -> Path:
        return self.kernel_root / f"usr/lib/linux-image-{self.release}"

    @property
    def modules(self) -> Path:
        return self.kernel_root / f"lib/modules/{self.release}"

    @property
    def headers(self) -> Path:
        return self.kernel_root / f"usr/src/linux-headers-{self.release}"

    def build(self, source: Path, *args: str) -> None:
        common = self.headers.with_name(self.headers.name.removesuffix("armmp") + "common")
        build.make(build.Kernel(common, (f"O={self.headers}", "ARCH=arm",
                                         "CROSS_COMPILE=arm-linux-gnueabihf-")),
                   source, *args, "modules")

    def _add_modules(self, root: Path, built: Sequence[Path], names: Sequence[str]) -> None:
        folder = root / "lib/modules" / self.release
        (folder / "updates").mkdir(parents=True)
        for path in self.modules.glob("modules.*"):
            shutil.copy(path, folder)
        for module in built:
            debian.run("arm-linux-gnueabihf-strip", "-g", "-o", folder / "updates" / module.name,
                       module)

        available = {path.name.split(".")[0].replace("-", "_"): path for path in
                     (*self.modules.rglob("*.ko*"), *folder.glob("updates/*"))}
        wanted = [*names, *(module.stem for module in built)]
        for name in wanted:
            if name.replace("-", "_") in available:
                path = available.pop(name.replace("-", "_"))
                wanted += debian.run("/sbin/modinfo", "-F", "depends", path).strip().split(",")
                if self.modules in path.parents:
                    shutil.copy(path, folder)
        debian.run("/sbin/depmod", "-b", root, self.release)

    def initramfs(self, root: Path, init: Path, built: Sequence[Path],
                  names: Sequence[str]) -> Path:
        """With what root has, the modules that were built here, and Debian's of those names."""
        shutil.copytree(
            debian.cached("armhf-user-space", lambda home: debian.apt(
                "system", "armhf", "unpack-all", home, *_USER_SPACE)),
            root, True, shutil.ignore_patterns("share", "gconv", "perl*"), dirs_exist_ok=True)
        for folder in "dev", "proc", "run", "sys":
            (root / folder).mkdir(exist_ok=True)
        (root / "bin/sh").unlink(missing_ok=True)
        (root / "bin/sh").symlink_to("busybox")
        shutil.copy(init, root / "init")
        self._add_modules(root, built, names)
        debian.run("sh", "-c", 'find . | cpio -o -H newc -R 0:0 >"$PWD.cpio"', cwd=root.resolve())
        return Path(f"{root.resolve()}.cpio")


def _fetch(found: System) -> None:
    headers = f"linux-headers-{found.release}"
    needs = debian.apt("system", "armhf", "cache", "depends", headers)
    debian.apt("system", "armhf", "unpack", found.kernel_root, f"linux-image-{found.release}",
               headers, headers.removesuffix("armmp") + "common",
               re.findall(r"linux-kbuild-[^\s:>]+", needs)[0] + ":amd64")
    if not found.modules.exists():
        (found.kernel_root / "lib").symlink_to("usr/lib")
    debian.run("/sbin/depmod", "-b", found.kernel_root, found.release)

    # The modpost that is built for this machine cannot read 32-bit modules.
    series = ".".join(found.release.split(".")[:2])
    shutil.copy(build.kernel("arm", series).path / "scripts/mod/modpost",
                found.headers / "scripts/mod")


def _system(release: str) -> System:
    return System(release, debian.cached(f"armhf-{release}",
                                         lambda home: _fetch(System(release, home))))


def system() -> System:
    """The newest of the default series, since a metapackage may name one that has gone."""
    series = build.source().name.removeprefix("linux-source-")
    return _system(debian.kernels("system", "armhf", "armmp", series)[-1])


def older_system() -> System:
    releases = debian.kernels("system", "armhf", "armmp")
    return _system(releases[releases.index(system().release) - 1])
