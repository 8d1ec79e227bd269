# SPDX-License-Identifier: GPL-2.0
"""An installed kernel: its trees, its drivers, and the headers that our module is built with."""

import contextlib
import functools
import lzma
import re
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, Sequence

from .image import Image

_PACKERS: dict[bytes, Callable[[], Any]] = {
    b"\xfd7zXZ\0": lzma.LZMADecompressor, b"\x1f\x8b\x08": lambda: zlib.decompressobj(31)}
_BANNER = b"Linux version "


@dataclass(frozen=True)
class Kernel:
    image: Image
    release: str

    @property
    def flavour(self) -> str:
        """Such as arm64, rpi-v8 or current-rockchip64."""
        return re.sub(r"^[^-]*(-(rc)?\d[^-]*)*-", "", self.release)

    @property
    def trees(self) -> Path:
        return self.image.path(f"/usr/lib/linux-image-{self.release}")

    def tree(self, name: str) -> Path | None:
        """Vendors' folders come and go from one kernel to the next."""
        exact = self.trees / name
        if exact.is_file():
            return exact
        return next((path for path in sorted(self.trees.rglob("*.dtb")) if path.name == exact.name),
                    None)

    def _file(self, name: str) -> Path:
        usual = self.image.path(f"/lib/modules/{self.release}/{name}")
        return usual if usual.exists() else \
            self.image.path(f"/usr/lib/modules/{self.release}/{name}")

    def _listing(self, name: str) -> str:
        return self.image.text(self.image.inside(self._file(name)))

    def has_our_driver(self) -> bool:
        return bool(re.search(r"(?m)^(\S*/)?panel-auo\.ko",
                              self._listing("modules.dep") + self._listing("modules.builtin")))

    def has_headers(self) -> bool:
        return bool(self._listing("build/Makefile"))

    def headers(self) -> str:
        """The package that follows the kernel's upgrades, and not the one for this release."""
        series = ".".join(self.release.split(".")[:2])
        of_its_series = f"linux-image-{series}-{self.flavour}" in self.image.packages()
        return f"linux-headers-{f'{series}-' * of_its_series}{self.flavour}"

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
        """Unpacked. Empty if it is packed in a way that we cannot read."""
        path = self.image.path(f"/boot/vmlinuz-{self.release}")
        with contextlib.suppress(OSError):
            packed = path.read_bytes()
            if _BANNER + self.release.encode() in packed and packed[56:60] == b"ARMd":
                return packed
            for magic, unpacker in _PACKERS.items():
                for found in list(re.finditer(re.escape(magic), packed))[:4]:
                    with contextlib.suppress(lzma.LZMAError, zlib.error):
                        if _BANNER in (code := unpacker().decompress(packed[found.start():])):
                            return bytes(code)
        return b""

    @functools.cached_property
    def _display_modules(self) -> bytes:
        """One such as msm has drivers for several devices, and an alias for only the first."""
        names = re.findall(r"(?m)^(kernel/drivers/gpu/drm/(?!amd|i915|nouveau|radeon|xe/)\S+):",
                           self._listing("modules.dep"))
        code = b""
        for name in names:
            with contextlib.suppress(OSError, lzma.LZMAError):
                packed = self._file(name).read_bytes()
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


def _age(release: str) -> list[str]:
    """The order of linux-version, by which the boot systems choose. 6.17 is before 6.17.2."""
    return [part.zfill(9) if part.isdigit() else "" if part in ("-rc", "-trunk") else part
            for part in re.findall(r"\d+|-?[^-\d]+|-", release)] + [" "]


def installed(image: Image) -> list[Kernel]:
    """Oldest first."""
    releases = {path.name.partition("-")[2] for path in image.path("/boot").glob("vmlinu[xz]-*")
                if not re.search(r"\.(dpkg-\w+|old|bak|sig)$", path.name)}
    return [Kernel(image, release) for release in sorted(releases, key=_age)]
