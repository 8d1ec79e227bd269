# SPDX-License-Identifier: GPL-2.0
"""Debian's own 32-bit ARM kernel and user space, unpacked in the cache, and modules for them."""

import shutil
from dataclasses import dataclass
from pathlib import Path

from . import build, debian

_USER_SPACE = ("busybox", "kmod", "udev")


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


def _release() -> str:
    """The newest that is there, since a metapackage may name one that has gone."""
    series = build.source().name.removeprefix("linux-source-")
    return debian.newest_kernel("system", "armhf", "armmp", series)


def _fetch(home: Path) -> None:
    found = System(_release(), home / "kernel", home / "user")
    abi = found.release.removesuffix("-armmp")
    debian.apt("system", "armhf", "unpack", found.kernel_root, f"linux-image-{found.release}",
               f"linux-headers-{found.release}", f"linux-headers-{abi}-common",
               f"linux-kbuild-{abi}:amd64")
    debian.apt("system", "armhf", "unpack-all", found.user_root, *_USER_SPACE)

    # The modpost that is built for this machine cannot read 32-bit modules.
    shutil.copy(build.kernel("arm").path / "scripts/mod/modpost", found.headers / "scripts/mod")

    # Debian's exynosdrm lacks the parallel output. The source is built as it is.
    shutil.copytree(build.source() / "drivers/gpu/drm/exynos", found.display_driver.parent)
    found.build(found.display_driver.parent, "CONFIG_DRM_EXYNOS_DPI=y",
                "KCFLAGS=-DCONFIG_DRM_EXYNOS_DPI")
    (home / "release").write_text(found.release)


def system() -> System:
    home = debian.cached("exynos", _fetch)
    return System((home / "release").read_text(), home / "kernel", home / "user")
