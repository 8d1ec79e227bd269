# SPDX-License-Identifier: GPL-2.0
"""Raspberry Pi's firmware. It gets an overlay, which it skips if the file is missing."""

import os
import re
from pathlib import Path
from typing import Iterator, Sequence

from ..migrate import Refusal
from . import kernel
from .image import encode
from .kernel import Kernel
from .system import BootSystem, Edits, Outcome, Source

_FOLDER = "/boot/firmware"
_CONFIG = f"{_FOLDER}/config.txt"
_OURS = "panel-auo-enabled"
_LINE = re.compile(rf"(?m)^dtoverlay={_OURS}\r?(\n|\Z)")
_REMARK = '# Added by "panel-auo enable"; "panel-auo disable" removes it.'
_BLOCK = re.compile(rf"\r?\n{re.escape(_REMARK)}\r?\n(\[all]\r?\n)dtoverlay={_OURS}\r?(?:\n|\Z)")
_MOST_INCLUDES = 8

# Each section for a model, and the names of the trees that it is for.
_MODELS = {
    "pi1": "2708-rpi-[bc]", "pi2": "rpi-2", "pi3": "rpi-(3|cm3)", "pi3+": "rpi-3-b-plus",
    "pi4": "bcm2711", "pi400": "rpi-400", "pi5": "bcm2712", "pi500": "rpi-500", "pi0": "rpi-zero",
    "pi0w": "rpi-zero(-2)?-w", "pi02": "rpi-zero-2", "cm0": "rpi-cm0", "cm1": r"rpi-cm\.",
    "cm3": "rpi-cm3", "cm3+": "rpi-cm3", "cm4": "rpi-cm4(?!s)", "cm4s": "rpi-cm4s",
    "cm5": "rpi-cm5",
}


def _without_ours(text: str) -> str:
    """Lines that were added after ours stay in their section."""
    if found := _BLOCK.search(text):
        before, after = text[:found.start()], text[found.end():]
        text = before + ("\n" * (not before.endswith("\n")) + found[1] + after if after else "")
    return _LINE.sub("", text)


class RaspberryPi(BootSystem):
    name = "Raspberry Pi's firmware"
    takes_an_overlay = True

    def is_in_use(self) -> bool:
        """Not where Debian's own package writes config.txt, or where it starts U-Boot."""
        text = self.image.text(_CONFIG)
        return bool(text) and not re.search(r"(?im)Do not modify this file|^kernel=.*u-boot", text)

    def _settings(self, tree_name: str) -> Iterator[tuple[str, str]]:
        """Those that this board obeys."""
        lines, includes = self.image.text(_CONFIG).lstrip("\ufeff").splitlines(), 0
        for_this_model, condition = True, ""
        while lines:
            line = lines.pop(0).strip()
            if section := re.match(r"\[(.*?)]", line.lower()):
                if section[1] == "all":
                    for_this_model, condition = True, ""
                elif section[1] in _MODELS:
                    for_this_model = bool(re.search(_MODELS[section[1]], tree_name))
                elif condition not in ("none", "tryboot"):
                    condition = section[1]
            elif not for_this_model or condition in ("none", "tryboot"):
                continue
            elif condition and re.match(r"dtoverlay|device_tree", line):
                raise Refusal(f'config.txt has "{line}" under [{condition}], and only the '
                              "firmware knows whether that applies")
            elif line.startswith("include ") and (includes := includes + 1) <= _MOST_INCLUDES:
                lines[:0] = self.image.text(f"{_FOLDER}/{line[8:].strip()}").splitlines()
            elif found := re.match(r"(\w+)=\s*(\S*)", line):
                yield found[1], found[2]

    def kernels(self, tree_name: str) -> list[Kernel]:
        """Several flavours are installed side by side."""
        every = kernel.installed(self.image)
        flavour = Kernel(self.image, os.uname().release).flavour if self.image.is_running else \
            "rpi-2712" if "bcm2712" in tree_name else "rpi-v8"
        return ([each for each in every if each.flavour == flavour] or every)[-1:]

    def _file(self, booted: Kernel, name: str) -> Path:
        """The kernel's own reach the firmware's folder only after our hook has run."""
        return booted.trees / name if (booted.trees / name).is_file() \
            else self.image.path(f"{_FOLDER}/{name}")

    def sources(self, booted: Kernel, tree_name: str) -> list[Source]:
        from .trees import parameters_of

        settings = list(self._settings(tree_name))
        if moved := [name for name, value in settings if name.endswith("_prefix") and value]:
            raise Refusal(f"config.txt sets {moved[0]}, so its overlays are somewhere else")

        name = dict(settings).get("device_tree") or tree_name
        board = booted.tree(name) or self.image.path(f"{_FOLDER}/{name}")
        found: list[tuple[Path, list[str]]] = [(board, [])]
        latest = found[0]
        for key, value in settings:
            given = re.sub(r"^([\w-]+):", r"\1,", value).split(",")
            if key == "dtoverlay":
                path = self._file(booted, f"overlays/{given.pop(0)}.dtbo")
                latest = (path, []) if path.is_file() and path.stem != _OURS else found[0]
                found += [latest] * (latest is not found[0])
            # The firmware tries the last overlay and then the board, and ignores what neither has.
            for each in given if key in ("dtoverlay", "dtparam") else ():
                for path, its in latest, found[0]:
                    if each.partition("=")[0] in parameters_of(path, board):
                        its.append(each)
                        break
        return list(found)

    def enabling(self, outcomes: Sequence[Outcome]) -> Edits:
        text = self.image.text(_CONFIG)
        if not _LINE.search(text):
            text += f"\n{_REMARK}\n[all]\ndtoverlay={_OURS}\n"
        return {self.image.path(f"{_FOLDER}/overlays/{_OURS}.dtbo"): outcomes[-1].blob,
                self.image.path(_CONFIG): encode(text)}

    def disabling(self) -> Edits:
        text = self.image.text(_CONFIG)
        edits: Edits = {self.image.path(_CONFIG): encode(_without_ours(text))} if text else {}
        return edits | {self.image.path(f"{_FOLDER}/overlays/{_OURS}.dtbo"): None}
