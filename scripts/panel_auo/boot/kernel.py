# SPDX-License-Identifier: GPL-2.0
"""An installed kernel: its trees, its drivers, and the headers that our module is built with."""

import contextlib
import functools
import lzma
import re
import zlib
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import Any, Callable, Sequence

from .image import Image

_PACKERS: dict[bytes, Callable[[], Any]] = {
    b"\xfd7zXZ\0": lzma.LZMADecompressor, b"\x1f\x8b\x08": lambda: zlib.decompressobj(31)}
_BANNER = b"Linux version "
_MOST_FALSE_STARTS = 4  # the magic numbers also turn up in the code that unpacks the rest

PACKAGES_FOLDER = "/usr/lib/linux-image-"


def _unpack(packed: bytes) -> bytes:
    """A kernel's code. Empty if it is packed in a way that we cannot read."""
    if _BANNER in packed and packed[56:60] == b"ARMd":
        return packed
    for magic, unpacker in _PACKERS.items():
        for found in list(re.finditer(re.escape(magic), packed))[:_MOST_FALSE_STARTS]:
            with contextlib.suppress(lzma.LZMAError, zlib.error):
                code = unpacker().decompress(packed[found.start():])
                if _BANNER in code:
                    return bytes(code)
    return b""


@dataclass(frozen=True)
class Kernel:
    image: Image
    release: str
    file: str = ""  # that the bootloader loads, if it is not vmlinuz-RELEASE

    @property
    def flavour(self) -> str:
        """Such as arm64, rpi-v8 or current-rockchip64."""
        return re.sub(r"^[^-]*(-(rc|rpi)?\d[^-]*)*-", "", self.release)

    @property
    def trees(self) -> str:
        """The folder of its package's blobs."""
        return PACKAGES_FOLDER + self.release

    def tree(self, name: str) -> str:
        """Empty if it has none. Vendors' folders come and go from one kernel to the next."""
        if self.image.is_file(f"{self.trees}/{name}"):
            return f"{self.trees}/{name}"
        wanted = PurePosixPath(name).name
        return next((found for found in self.image.search(self.trees, "*.dtb")
                     if PurePosixPath(found).name == wanted), "")

    def _file(self, name: str) -> str:
        usual = f"/lib/modules/{self.release}/{name}"
        return usual if self.image.exists(usual) else f"/usr{usual}"

    def _listing(self, name: str) -> str:
        return self.image.text(self._file(name))

    def has_our_driver(self) -> bool:
        return bool(re.search(r"(?m)^(\S*/)?panel-auo\.ko",
                              self._listing("modules.dep") + self._listing("modules.builtin")))

    def has_headers(self) -> bool:
        return bool(self._listing("build/Makefile"))

    def headers(self) -> str:
        """The package that follows the kernel's upgrades, and not the one for this release."""
        series = ".".join(self.release.split(".")[:2])
        if f"linux-image-{series}-{self.flavour}" in self.image.packages():
            return f"linux-headers-{series}-{self.flavour}"
        return f"linux-headers-{self.flavour}"

    def will_lack_headers(self) -> str:
        """What to say if its next upgrade will come without them."""
        installed = self.image.packages()
        if self.headers() in installed or self.headers().replace("headers", "image") \
                not in installed or "panel-auo.ko" in self._listing("modules.builtin"):
            return ""
        return ("the next kernel upgrade will come without headers, and so without this driver; "
                f"install {self.headers()}")

    @functools.cached_property
    def _code(self) -> bytes:
        try:
            return _unpack(self.image.read(self.file or f"/boot/vmlinuz-{self.release}"))
        except OSError:
            return b""

    @functools.cached_property
    def _display_modules(self) -> bytes:
        """One such as msm has drivers for several devices, and an alias for only the first."""
        names = re.findall(r"(?m)^(kernel/drivers/gpu/drm/(?!amd|i915|nouveau|radeon|xe/)\S+):",
                           self._listing("modules.dep"))
        code = b""
        for name in names:
            with contextlib.suppress(OSError, lzma.LZMAError):
                packed = self.image.read(self._file(name))
                code += lzma.decompress(packed) if name.endswith(".xz") else packed
        return code

    def drives(self, compatibles: Sequence[str]) -> bool | None:
        """None if that cannot be told. A built-in driver has no alias, only its match table."""
        aliases = self._listing("modules.alias")
        if any(f"C{name} " in aliases or f":{name.rpartition(',')[2]} " in aliases
               for name in compatibles):
            return True
        if not aliases or not self._code or re.search(r"\.(zst|gz):", self._listing("modules.dep")):
            return None
        wanted = [name.encode() + b"\0" for name in compatibles]
        return any(name in self._code for name in wanted) \
            or any(name in self._display_modules for name in wanted)


def age(release: str) -> list[str]:
    """A key for the order of linux-version, by which the boot systems choose."""
    key = []
    for part in re.findall(r"\d+|-?[^-\d]+|-", release):
        if part.isdigit():
            key.append(part.zfill(9))
        elif part in ("-rc", "-trunk"):
            key.append("")  # before the release itself
        else:
            key.append(part)
    return [*key, " "]  # 6.17 is before 6.17.2


def _releases(image: Image, pattern: str) -> list[str]:
    found = {PurePosixPath(name).name.partition("-")[2] for name in image.listing("/boot", pattern)
             if not re.search(r"\.(dpkg-\w+|old|bak|sig)$", name)}
    return sorted(found, key=age)


def installed(image: Image) -> list[Kernel]:
    """Oldest first."""
    return [Kernel(image, release) for release in _releases(image, "vmlinu[xz]-*")]


def identify(image: Image, file: str) -> Kernel | None:
    """The kernel in a file that a bootloader loads, whose name may not say."""
    if not image.is_file(file):
        return None
    if named := re.fullmatch(r"vmlinu[xz]-(.+)", image.path(file).name):
        return Kernel(image, named[1], file)

    packed = image.read(file)
    for each in reversed(installed(image)):
        if packed == image.read(f"/boot/vmlinuz-{each.release}"):
            return each
    if banner := re.search(_BANNER + rb"(\d[\w.+~-]*) ", _unpack(packed) or packed):
        return Kernel(image, banner[1].decode(), file)

    # On a FAT /boot, Armbian renames the kernel and removes the other kernels' config files.
    configs = _releases(image, "config-*")
    if len(configs) == 1 and not installed(image):
        return Kernel(image, configs[0], file)
    return None
