# SPDX-License-Identifier: GPL-2.0
"""An extlinux.conf that nothing generates, as many of Armbian's boards have.

It gets an entry of ours at its end, as the default. The others stay as they are, and U-Boot falls
back to them if our tree is missing.
"""

import re
from pathlib import PurePosixPath
from typing import Sequence

from ..migrate import Refusal
from . import armbian, extlinux, kernel
from .choice import Choice
from .extlinux import Entry, Menu
from .image import encode
from .kernel import Kernel
from .system import (OUR_TREE, REMARK, STOCK_LABEL, Blob, Edits, MenuSystem, Outcome, cut_out,
                     is_ours)

_LABEL = "panel-auo"
_TREE = f"/boot/{OUR_TREE}"
_END = "# The end of panel-auo's entry."
_BLOCK = re.compile(rf"(?s)(\r?\n)?{re.escape(REMARK)}\r?\n.*?{re.escape(_END)}(\r?\n|\Z)")
_COMMENTED = re.compile(rf"(?im)^\s*#[#\s]*((default|label)\s+{_LABEL}|fdt\s+\S*/{OUR_TREE})\s*$")


def _without_ours(text: str) -> str:
    found = _BLOCK.search(text)
    return cut_out(found) if found else text


class PlainExtlinux(MenuSystem):
    name = "extlinux.conf"

    def is_in_use(self) -> bool:
        return self.image.is_file(extlinux.FILE)

    def _stock_menu(self) -> Menu:
        return Menu(self.image, _without_ours(self.image.text(extlinux.FILE)))

    def _stock_entry(self) -> tuple[Menu, Entry]:
        menu = self._stock_menu()
        entry = menu.default
        if menu.includes_others:
            raise Refusal(f"{extlinux.FILE} includes another file, which enable does not follow")
        if not entry or not entry.value("kernel"):
            raise Refusal(f"the default entry of {extlinux.FILE} names no kernel")
        if not menu.tree(entry, "-"):
            raise Refusal(f"the entry {entry.label} of {extlinux.FILE} has no fdt or fdtdir, so "
                          "Linux gets U-Boot's own tree")
        if is_ours(menu.tree(entry, "-")):
            raise Refusal(f"the entry {entry.label} of {extlinux.FILE} names {OUR_TREE} by itself, "
                          "so the board's own tree is not known; have it name that again")
        return menu, entry

    def tree_name(self) -> str:
        return PurePosixPath(self._stock_entry()[1].value("fdt")).name

    def next_kernel(self, tree_name: str) -> Kernel:
        menu, entry = self._stock_entry()
        file = menu.file(entry.value("kernel"))
        if self.installing and file in armbian.KERNELS:
            return Kernel(self.image, self.installing)
        if not (found := kernel.identify(self.image, file)):
            raise Refusal(f"{extlinux.FILE} boots {file}, which is no kernel that is installed")
        return found

    def stock(self, booted: Kernel, tree_name: str) -> list[Blob]:
        menu, entry = self._stock_entry()
        board, *overlays = (armbian.blob_for(self, booted, name)
                            for name in (menu.tree(entry, tree_name), *menu.overlays(entry)))
        return [Blob(board), *(Blob(name) for name in overlays if self.image.is_file(name))]

    def other_settings(self) -> list[str]:
        """A menu that u-boot-update once wrote may have our tree in any entry."""
        menu = Menu(self.image)
        lines = menu.describe(extlinux.TREE_KEYWORDS if "u-boot-update" in menu.text else ())
        return [line for line in lines if line != f"default {_LABEL}"
                and not line.startswith((f"{_LABEL}: ", f"{STOCK_LABEL}: "))]

    def has_our_line(self) -> bool:
        """It does not count once the user has made another entry the default."""
        default = Menu(self.image).default
        return default is not None and default.label == _LABEL and is_ours(default.value("fdt"))

    def commented_out(self) -> str:
        if _COMMENTED.search(self.image.text(extlinux.FILE)) and not self.has_our_line():
            return extlinux.FILE
        return ""

    def _our_block(self) -> str:
        menu, entry = self._stock_entry()
        copied = [f"  {line.keyword} {line.value}".rstrip() for line in entry.lines
                  if line.keyword not in (*extlinux.TREE_KEYWORDS, "menu")]
        return "\n".join(["", REMARK, f"default {_LABEL}", f"label {_LABEL}",
                          f"  menu label {entry.label}, with panel-auo", *copied,
                          f"  fdt {_TREE.removeprefix(menu.partition)}", _END, ""])

    def enabling(self, outcomes: Sequence[Outcome], tree_name: str) -> Edits:
        if outcomes[0].why_not:
            return self.disabling(Choice(""))
        return {self.image.own_file(_TREE): outcomes[0].merged,
                self.image.path(extlinux.FILE): encode(self._stock_menu().text + self._our_block())}

    def notices(self, outcomes: Sequence[Outcome]) -> list[str]:
        return [f"Our entry is a copy of {self._stock_entry()[1].label}, with its overlays in our "
                'tree. After you edit that entry, run "panel-auo enable --refresh".']

    def disabling(self, choice: Choice) -> Edits:
        edits: Edits = {}
        if self.is_in_use():
            edits[self.image.path(extlinux.FILE)] = encode(self._stock_menu().text)
        edits[self.image.own_file(_TREE)] = None
        return edits
