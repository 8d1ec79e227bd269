# SPDX-License-Identifier: GPL-2.0
"""What a board's owner can do where --host has no output to offer. See data/boards.yaml."""

import functools
from dataclasses import dataclass

import yaml  # type: ignore

from ... import DATA
from ...dt.tree import Tree
from ...models import Model

_PAGE = "Documentation/boards.md"


@dataclass(frozen=True)
class Way:
    """To one kind of panel, on one family of SoCs."""
    way: str
    through: str = ""
    kernels: str = ""
    example: str = ""
    why: str = ""


@dataclass(frozen=True)
class Family:
    name: str
    compatible: str
    ways: dict[str, Way]  # by the link


@functools.cache
def every() -> list[Family]:
    found = []
    for entry in yaml.safe_load((DATA / "boards.yaml").read_text()):
        ways = {link: Way(**entry[link]) for link in ("LVDS", "eDP")}
        found.append(Family(entry["name"], entry["compatible"], ways))
    return found


def advice(tree: Tree, model: Model) -> str:
    link = "LVDS" if model.is_lvds else "eDP"
    family = next((each for each in every() if tree.root.is_a(each.compatible)), None)
    if not family:
        return (f"This tool knows no {model.link} output of this board's SoC, which may have none. "
                f"If it has one, or a bridge to one, write the tree by hand. See {_PAGE}.")

    way = family.ways[link]
    if way.way == "none":
        return f"There is no way in for {link} panels on the {family.name}: {way.why}. " \
            f"See {_PAGE}."
    if model.links == 2 and "single only" in way.through:
        return (f"There is no way in for {model.name} on the {family.name}, which has one link. "
                f"See {_PAGE}.")
    if way.way == "add":
        return (f"This tree does not describe the {family.name}'s {link} output, so it is for a "
                f"kernel that cannot drive that. Kernels with the drivers: {way.kernels}. "
                f"See {_PAGE}.")

    text = (f"On the {family.name}, {link} comes from {way.through}, which you have to describe by "
            f"hand. Kernels with the drivers: {way.kernels}.")
    if way.example:
        text += f" Documentation/{way.example} shows what to write."
    return f"{text} See {_PAGE}."
