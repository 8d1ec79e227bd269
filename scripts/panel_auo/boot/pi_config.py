# SPDX-License-Identifier: GPL-2.0
"""Raspberry Pi's config.txt, read as the firmware reads it."""

import re
from dataclasses import dataclass
from typing import Iterator

from ..migrate import Refusal
from .image import Image

FOLDER = "/boot/firmware"
FILE = f"{FOLDER}/config.txt"

_LONGEST_LINE = 98
_DEEPEST_INCLUDE = 16

# Each filter for a model, and the names of the trees that it is for.
_MODELS = {
    "pi1": "2708-rpi-[bc]", "pi2": "rpi-2", "pi3": "rpi-(3|cm3)", "pi3+": "rpi-3-b-plus",
    "pi4": "bcm2711", "pi400": "rpi-400", "pi5": "bcm2712", "pi500": "rpi-500", "pi0": "rpi-zero",
    "pi0w": "rpi-zero(-2)?-w", "pi02": "rpi-zero-2", "cm0": "rpi-cm0", "cm1": r"rpi-cm\.",
    "cm3": "rpi-cm3", "cm3+": "rpi-cm3", "cm4": "rpi-cm4(?!s)", "cm4s": "rpi-cm4s",
    "cm5": "rpi-cm5",
}
_NEVER = ("none", "tryboot")


@dataclass(frozen=True)
class Setting:
    name: str
    value: str
    model: str  # the filter for a model that it is under, if any
    conditions: tuple[str, ...]  # the other filters, which only the firmware can test

    def is_for(self, tree_name: str) -> bool:
        if any(condition in _NEVER for condition in self.conditions):
            return False
        return not self.model or bool(re.search(_MODELS[self.model], tree_name))


def _lines(image: Image, name: str, within: tuple[str, ...] = ()) -> Iterator[tuple[str, str]]:
    """Each line, with those of the files that it includes, and the file that it is in."""
    if name in within or len(within) > _DEEPEST_INCLUDE:
        return
    for line in re.split(r"\r\n|\n|\r", image.text(name).lstrip("\ufeff")):
        line = line[:_LONGEST_LINE].strip()
        yield name, line
        if included := re.match(r"include\s+(\S+)", line):
            yield from _lines(image, f"{FOLDER}/{included[1]}", (*within, name))


def files(image: Image) -> list[str]:
    return [name for name in dict.fromkeys(name for name, _ in _lines(image, FILE))
            if image.is_file(name)]


def settings(image: Image) -> list[Setting]:
    """A filter takes the place of the last one of its kind, and [all] ends them all."""
    found = []
    model, conditions = "", dict[str, str]()
    for _, line in _lines(image, FILE):
        if section := re.match(r"\[(.*?)]", line.lower()):
            if section[1] == "all":
                model, conditions = "", {}
            elif section[1] in _MODELS:
                model = section[1]
            else:
                conditions[re.split(r"[=:]|(?<=^0)x", section[1])[0]] = section[1]
        elif setting := re.match(r"(\w+)=\s*(\S*)", line):
            found.append(Setting(setting[1], setting[2], model, tuple(conditions.values())))
    return found


def obeyed(image: Image, tree_name: str, holding: tuple[str, ...] = ()) -> list[Setting]:
    """Those that this board obeys if these conditions hold, and no others."""
    return [setting for setting in settings(image) if setting.is_for(tree_name)
            and all(condition in holding for condition in setting.conditions)]


def last(found: list[Setting], name: str, default: str = "") -> str:
    values = [setting.value for setting in found if setting.name == name]
    return values[-1] if values else default


def overlays_folder(found: list[Setting]) -> str:
    """It ends in a slash, or in the start of a file's name."""
    if last(found, "os_prefix"):
        raise Refusal("config.txt sets os_prefix, as Ubuntu does, so the firmware boots from a "
                      "folder that each upgrade replaces")
    return f"{FOLDER}/{last(found, 'overlay_prefix', 'overlays/')}"
