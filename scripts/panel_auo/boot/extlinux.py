# SPDX-License-Identifier: GPL-2.0
"""extlinux.conf, read as U-Boot reads it."""

import posixpath
import re
from dataclasses import dataclass, field

from .image import Image

FILE = "/boot/extlinux/extlinux.conf"

_SYNONYMS = {"linux": "kernel", "devicetree": "fdt", "devicetreedir": "fdtdir",
             "devicetree-overlay": "fdtoverlays", "ontimeout": "default"}
_OF_AN_ENTRY = ("kernel", "initrd", "append", "fdt", "fdtdir", "fdtoverlays", "localboot",
                "ipappend", "kaslrseed")
TREE_KEYWORDS = ("fdt", "fdtdir", "fdtoverlays")


@dataclass(frozen=True)
class Line:
    number: int  # from 0
    keyword: str  # in lower case, and by its usual name
    value: str


@dataclass
class Entry:
    label: str
    lines: list[Line] = field(default_factory=list)

    def line(self, keyword: str) -> Line | None:
        """Of several, the last kernel counts, and the first of anything else."""
        found = [line for line in self.lines if line.keyword == keyword]
        if not found:
            return None
        return found[-1] if keyword == "kernel" else found[0]

    def value(self, keyword: str) -> str:
        line = self.line(keyword)
        return line.value if line else ""


class Menu:
    def __init__(self, image: Image, text: str | None = None) -> None:
        self._image = image
        self.text = image.text(FILE) if text is None else text
        self.entries: list[Entry] = []
        self.settings: list[Line] = []  # those outside any entry
        self._default = ""
        for number, row in enumerate(self.text.lstrip("\ufeff").split("\n")):
            if found := re.match(r"\s*([^\s#]+)\s*(.*?)\s*$", row):
                keyword = found[1].lower()
                self._add(Line(number, _SYNONYMS.get(keyword, keyword), found[2]))
        self.partition = self._find_partition()

    def _add(self, line: Line) -> None:
        submenu = "".join(line.value.lower().split()[:1]) if line.keyword == "menu" else ""
        if line.keyword == "label":
            self.entries.append(Entry(line.value))
        elif self.entries and (line.keyword in _OF_AN_ENTRY or submenu in ("label", "default")):
            self.entries[-1].lines.append(line)
            if submenu == "default":
                self._default = self.entries[-1].label
        else:
            self.settings.append(line)
            if line.keyword == "default":
                self._default = line.value

    def _find_partition(self) -> str:
        """Where U-Boot's paths start. The kernels tell, even if /boot was copied into an image."""
        image = self._image
        for entry in self.entries:
            path = entry.value("kernel")
            if path.startswith("/boot/") and not image.is_file(f"/boot{path}"):
                return ""
            if path.startswith("/") and image.is_file(path) != image.is_file(f"/boot{path}"):
                return "" if image.is_file(path) else "/boot"

        is_separate = image.is_dir("/boot") \
            and image.path("/boot").stat().st_dev != image.root.stat().st_dev
        return "/boot" if is_separate else ""

    @property
    def default(self) -> Entry | None:
        named = [entry for entry in self.entries if entry.label == self._default]
        return next(iter(named or self.entries), None)

    @property
    def includes_others(self) -> bool:
        return any(line.keyword == "include" or line.value.lower().startswith("include")
                   for line in self.settings if line.keyword in ("include", "menu"))

    def file(self, path: str) -> str:
        """A path in the menu, as Linux sees it."""
        if path.startswith("/"):
            return self.partition + re.sub("//+", "/", path)
        return posixpath.join(posixpath.dirname(FILE), path)

    def overlays(self, entry: Entry) -> list[str]:
        return [self.file(path) for path in entry.value("fdtoverlays").split()]

    def tree(self, entry: Entry, tree_name: str) -> str:
        """Empty if the entry leaves Linux with U-Boot's own tree."""
        if entry.value("fdt"):
            return self.file(entry.value("fdt"))
        if entry.value("fdtdir"):
            return posixpath.join(self.file(entry.value("fdtdir")), tree_name)
        return ""

    def named_files(self) -> set[str]:
        """An entry whose kernel has been removed loads nothing."""
        found = set()
        for entry in self.entries:
            kernel = entry.value("kernel")
            if kernel and self._image.exists(self.file(kernel)):
                found |= {self.file(entry.value(keyword)) for keyword in
                          ("kernel", "initrd", "fdt", "fdtdir") if entry.value(keyword)}
                found |= set(self.overlays(entry))
        return found

    def describe(self, leaving_out: tuple[str, ...] = ()) -> list[str]:
        """What it says, a line at a time, but for those keywords in its entries."""
        lines = [f"{line.keyword} {line.value}" for line in self.settings]
        for entry in self.entries:
            lines += [f"{entry.label}: {line.keyword} {line.value}" for line in entry.lines
                      if line.keyword not in leaving_out]
        return lines
