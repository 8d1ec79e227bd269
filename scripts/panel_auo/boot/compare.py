# SPDX-License-Identifier: GPL-2.0
"""The nodes that a panel depends on, and how two trees differ in them."""

import re
from typing import Iterator, NamedTuple

from ..dt import graph, providers, rails
from ..dt.tree import Node, Tree

_POINTERS = re.compile(r".*-supply|backlight|remote-endpoint|pinctrl-\d+|ddc-i2c-bus|(.*,)?panel")
_SPECIFIERS = {"pwms": "pwm", "phys": "phy"}
_GPIOS = re.compile(r"(?!.*nr-gpios)(.*-)?gpios?")
_TEXTS = ("compatible", "data-mapping", "regulator-name")
_BOOKKEEPING = ("phandle", "linux,phandle", "name")

# A bootloader may add properties. These are the ones that would change what the panel is wired to.
_WIRING = re.compile(rf"{_POINTERS.pattern}|{_GPIOS.pattern}|pwms|phys|status|enable-active-high"
                     r"|regulator-(min-microvolt|max-microvolt|always-on)")


class Difference(NamedTuple):
    path: str
    name: str  # of the property; empty if one tree lacks the node
    first: str
    second: str


def _paths_of(tree: Tree, cells: tuple[int, ...]) -> list[str]:
    return [node.path if (node := tree.by_phandle(cell)) else hex(cell) for cell in cells]


def _shown(tree: Tree, node: Node, name: str) -> str:
    """A property's value, with a path for each phandle, since their numbers differ."""
    if name == "status":
        return "disabled" if node.disabled_by() is node else "okay"
    if name not in node:
        return "absent"
    if name in _TEXTS:
        return ", ".join(node.strings(name))
    if _POINTERS.fullmatch(name):
        return " ".join(_paths_of(tree, node.cells(name)))

    kind = "gpio" if _GPIOS.fullmatch(name) and "gpio-hog" not in node else _SPECIFIERS.get(name)
    if kind:
        return ", ".join(" ".join([provider.path, *map(str, cells)])
                         for provider, cells in tree.specifiers(node, name, kind))
    raw = node.properties[name]
    if len(raw) % 4:
        return repr(raw.rstrip(b"\0").decode(errors="replace"))
    return f"<{' '.join(map(str, node.cells(name)))}>"


def _is_renumbered(first: Tree, one: Node, second: Tree, other: Node, name: str) -> bool:
    """Of a property whose type we do not know: whether it differs only in its phandles."""
    ours, theirs = one.cells(name), other.cells(name)
    if _WIRING.fullmatch(name) or not ours or len(ours) != len(theirs) \
            or len(one.properties[name]) % 4:
        return False
    paths = zip(_paths_of(first, ours), _paths_of(second, theirs))
    return all(a == b or path == other_path
               for a, b, (path, other_path) in zip(ours, theirs, paths))


def differences(first: Tree, second: Tree, paths: set[str]) -> Iterator[Difference]:
    """The second tree may have more properties, as long as they are not wiring."""
    for path in sorted(paths):
        one, other = first.find(path), second.find(path)
        if not one or not other:
            if one or other:
                yield Difference(path, "", "there" if one else "absent",
                                 "there" if other else "absent")
            continue

        names = [*one.properties, *filter(_WIRING.fullmatch, other.properties)]
        for name in dict.fromkeys(names):
            values = _shown(first, one, name), _shown(second, other, name)
            if values[0] != values[1] and name not in _BOOKKEEPING \
                    and not _is_renumbered(first, one, second, other, name):
                yield Difference(path, name, *values)


def _used_by(tree: Tree, panel: Node) -> list[Node]:
    nodes = [*panel.descendants(), *providers.devices(tree, panel), *graph.outputs_to(tree, panel)]
    for node in list(nodes):
        for name in node.properties:
            if name.endswith("-supply"):
                nodes += rails.chain(tree, node, name)
        nodes += filter(None, map(tree.by_phandle, node.cells("pinctrl-0")))
    return nodes


def _changed(stock: Tree, new: Tree) -> Iterator[Node]:
    """The nodes that gave way to the panel, or were set up for it."""
    for node in stock.nodes[1:]:
        after = new.find(node.path)
        if node.path.startswith("/__"):
            continue
        if not after or any(node.properties.get(name) != after.properties.get(name)
                            for name in {*node.properties, *after.properties} - {*_BOOKKEEPING}):
            yield node


def dependencies(stock: Tree, new: Tree, panel: Node) -> set[str]:
    """The paths of all that the new tree's panel uses, or took the place of."""
    return {node.path for node in (*_used_by(new, panel), *_changed(stock, new))}
