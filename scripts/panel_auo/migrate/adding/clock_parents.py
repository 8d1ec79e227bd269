# SPDX-License-Identifier: GPL-2.0
"""Adding to a node's assigned-clocks and assigned-clock-parents."""

import itertools

from ...dt.tree import Node, Tree
from ..overlay import Overlay

_EMPTY = "<0>"


def _entries(tree: Tree, node: Node, name: str, overlay: Overlay) -> list[str]:
    return [overlay.pointer(*each) if each else _EMPTY for each in tree.slots(node, name, "clock")]


def assign(tree: Tree, node: Node, provider: Node, parents: dict[int, int],
           overlay: Overlay) -> None:
    """The two lists are read side by side, and the board's own entries stay."""
    old_parents = _entries(tree, node, "assigned-clock-parents", overlay)
    assigned = dict(zip(_entries(tree, node, "assigned-clocks", overlay),
                        itertools.chain(old_parents, itertools.repeat(_EMPTY))))
    for clock, parent in parents.items():
        assigned[overlay.pointer(provider, [clock])] = overlay.pointer(provider, [parent])

    block = overlay.at(node, "The output's clock, from a parent that no other display changes.")
    block.properties["assigned-clocks"] = ", ".join(assigned)
    block.properties["assigned-clock-parents"] = ", ".join(assigned.values())
