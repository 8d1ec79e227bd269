# SPDX-License-Identifier: GPL-2.0
"""Armbian's boot script. It gets an overlay: a missing fdtfile would not boot, and each kernel
upgrade empties that file's folder. A missing or failing overlay leaves the stock tree."""

import re
from typing import Sequence

from .image import encode
from .kernel import Kernel
from .system import BootSystem, Edits, Outcome, Source

_ENV = "/boot/armbianEnv.txt"
_FOLDER = "/boot/overlay-user"
_OURS = "panel-auo-enabled"
_LIST = re.compile(r"(?m)^user_overlays=[^\r\n]*")


def _without_ours(text: str) -> str:
    """A line that only we need has no space before our name."""
    text = re.sub(rf"(?m)^user_overlays={_OURS}\r?(\n|\Z)", "", text)
    return _LIST.sub(lambda line: re.sub(rf"(?<==){_OURS} | {_OURS}(?!\S)", "", line[0]), text)


def _with_ours(text: str) -> str:
    """Of several such lines, the last counts."""
    for line in list(_LIST.finditer(text))[-1:]:
        if _OURS in re.split("[= ]", line[0]):
            return text
    text = _without_ours(text)
    for line in list(_LIST.finditer(text))[-1:]:
        return f"{text[:line.end()]} {_OURS}{text[line.end():]}"
    return f"user_overlays={_OURS}\n{text}"


class Armbian(BootSystem):
    name = "Armbian's boot script"
    takes_an_overlay = True

    def is_in_use(self) -> bool:
        script = self.image.text("/boot/boot.scr") or self.image.text("/boot/boot.ini")
        return self.image.path(_ENV).is_file() and "user_overlays" in script \
            and not self.image.path("/boot/extlinux/extlinux.conf").exists()

    def _setting(self, name: str) -> str:
        return str(["", *re.findall(rf"(?m)^{name}=(.*)", self.image.text(_ENV))][-1]).strip()

    def tree_name(self) -> str:
        return self._setting("fdtfile")

    def sources(self, booted: Kernel, tree_name: str) -> list[Source]:
        """The kernel package has a copy of /boot/dtb, which is there before that is."""
        own = self.image.path(f"/boot/dtb/{tree_name}")
        board = own if own.is_file() and not booted.tree(tree_name) \
            else super().sources(booted, tree_name)[0][0]

        paths = []
        for name in self._setting("overlays").split():
            choices = (folder / "overlay" / f"{prefix}{name}.dtbo"
                       for folder in (board.parent, booted.trees)
                       for prefix in (f"{self._setting('overlay_prefix')}-", ""))
            paths += [path for path in choices if path.is_file()][:1]
        paths += [self.image.path(f"{_FOLDER}/{name}.dtbo")
                  for name in self._setting("user_overlays").split() if name != _OURS]
        return [(path, ()) for path in (board, *paths) if path.is_file()]

    def enabling(self, outcomes: Sequence[Outcome]) -> Edits:
        return {self.image.path(f"{_FOLDER}/{_OURS}.dtbo"): outcomes[-1].blob,
                self.image.path(_ENV): encode(_with_ours(self.image.text(_ENV)))}

    def disabling(self) -> Edits:
        text = self.image.text(_ENV)
        edits: Edits = {self.image.path(_ENV): encode(_without_ours(text))} if text else {}
        return edits | {self.image.path(f"{_FOLDER}/{_OURS}.dtbo"): None}
