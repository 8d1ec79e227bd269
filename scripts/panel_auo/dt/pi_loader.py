# SPDX-License-Identifier: GPL-2.0
"""Applying an overlay as Raspberry Pi's firmware does, which fdtoverlay cannot.

The firmware resolves the overlay's references, applies its parameters, merges the fragments that
target the overlay itself, and only then merges the rest into the board.
"""

import re
from typing import Iterator, NamedTuple, Sequence

from .. import Failure
from . import parameters
from .tree import Node, Tree

_FIRST_GENERATION = "brcm,bcm2(70[89]|710|83[567])"
_PHANDLES = ("phandle", "linux,phandle")


class Result(NamedTuple):
    tree: Tree
    refused: dict[str, Exception]  # the parameters that were not applied, and why
    dormant: int  # how many fragments stayed asleep


def is_a_pi(board: Tree) -> bool:
    return board.root.is_a("brcm,bcm2[78].*")


def mapped(name: str, overlay_map: Tree, board: Tree) -> tuple[str, list[str]]:
    """The overlay that this board loads for that name, and the parameters that come with it."""
    entry = overlay_map.root.children.get(name)
    if not entry:
        return name, []

    platforms = [each.removeprefix("brcm,") for each in board.root.strings("compatible")]
    if board.root.is_a(_FIRST_GENERATION):
        platforms.append("bcm2835")
    for key in *platforms, "renamed":
        if key in entry:
            other, *given = "".join(entry.strings(key)).split(",")
            return other or name, list(filter(None, given))
    raise Failure("overlay_map.dtb says that it is not for this model")


def _add_to_cell(node: Node, name: str, at: int, amount: int, keep: bool) -> None:
    raw = node.properties.get(name, b"")
    if len(raw) < at + 4:
        raise Failure(f"its table of references does not fit {node.path}")
    if keep:
        amount += int.from_bytes(raw[at:at + 4], "big")
    node.properties[name] = raw[:at] + (amount % 2 ** 32).to_bytes(4, "big") + raw[at + 4:]


def _move_phandles(overlay: Tree, amount: int) -> None:
    for node in overlay.nodes:
        if not node.path.startswith("/__local_fixups__"):
            for name in _PHANDLES:
                if name in node:
                    _add_to_cell(node, name, 0, amount, keep=True)
        elif user := overlay.find(node.path.removeprefix("/__local_fixups__")):
            for name in node.properties:
                for at in node.cells(name):
                    _add_to_cell(user, name, at, amount, keep=True)


def labels_used(overlay: Tree) -> set[str]:
    fixups = overlay.find("/__fixups__")
    return set(fixups.properties) if fixups else set()


def _board_node(board: Tree, path: str) -> Node | None:
    """A path may start with an alias, and leave a unit address out."""
    aliases = board.find("/aliases")
    first, slash, rest = path.partition("/")
    if first:
        if not aliases or first not in aliases:
            return None
        path = "".join(aliases.strings(first)) + slash + rest

    node = board.root
    for name in filter(None, path.split("/")):
        found = _child(node, name)
        if not found:
            return None
        node = found
    return node


def _child(node: Node, name: str) -> Node | None:
    if name in node.children:
        return node.children[name]
    return next(iter(node.named(name)), None)


def _resolved(board: Tree, overlay: Tree) -> Tree:
    """A copy of the overlay, with its phandles after the board's and its labels looked up.

    A node of the board's that has a label and no phandle is given one.
    """
    overlay = Tree(overlay.blob)
    last = max(node.number("phandle") for node in board.nodes)
    _move_phandles(overlay, last)
    last = max(last, *(node.number("phandle") for node in overlay.nodes
                       if not node.path.startswith("/__")))

    fixups = overlay.find("/__fixups__") or Node("", None)
    labels = board.labels
    for label in fixups.properties:
        target = labels.get(label)
        if not target:
            raise Failure(f"the board has no label {label}")
        if "phandle" not in target:
            last += 1
            target.properties["phandle"] = last.to_bytes(4, "big")

        for place in fixups.strings(label):
            found = re.fullmatch(r"(.*):(.*):(\d+)", place)
            user = overlay.find(found[1]) if found else None
            if not found or not user:
                raise Failure(f"its table of references names {place}, which it lacks")
            _add_to_cell(user, found[2], int(found[3]), target.number("phandle"), keep=False)
    return overlay.rewritten()


def _merge(source: Node, target: Node, keep_phandle: bool) -> None:
    """A fragment's own phandle is only there for parameters to point to."""
    keep_phandle = keep_phandle or "dtoverlay,preserve-phandle" in source
    for name, value in source.properties.items():
        if name not in ("name", "dtoverlay,preserve-phandle") \
                and (keep_phandle or name not in _PHANDLES):
            target.merge_property(name, value)

    for child in list(source.children.values()):
        twin = _child(target, child.name)
        if not twin:
            twin = target.children[child.name] = Node(child.name, target)
        _merge(child, twin, keep_phandle=True)


def _fragments(overlay: Tree) -> Iterator[tuple[Node, Node]]:
    """Each that is awake, and its body."""
    for fragment in overlay.root.children.values():
        if re.match("fragment[@-]", fragment.name) and "__overlay__" in fragment.children:
            yield fragment, fragment.children["__overlay__"]


def _by_phandle(tree: Tree, phandle: int) -> Node | None:
    """Merging moves phandles, so the tree's own index will not do."""
    return next((node for node in tree.root.descendants() if phandle
                 and node.number("phandle") == phandle and not node.path.startswith("/__")), None)


def _spell_out_aliases(body: Node, overlay: Tree, board: Tree) -> None:
    """An alias for a node of the overlay's has a path within the overlay."""
    for name in body.properties:
        found = re.fullmatch(r"(/fragment[@-]\w+)/__overlay__(.*)", "".join(body.strings(name)))
        fragment = overlay.find(found[1]) if found else None
        if found and fragment and (target := _target(fragment, board)):
            body.properties[name] = f"{target.path.rstrip('/')}{found[2]}\0".encode()


def _target(fragment: Node, board: Tree) -> Node | None:
    if "target-path" in fragment:
        return _board_node(board, "".join(fragment.strings("target-path")))
    return _by_phandle(board, fragment.number("target"))


def _merged(board: Tree, overlay: Tree, label_phandles: dict[str, int]) -> Tree:
    """Changes the nodes of both. The firmware hides an overlay's labels unless it exports them."""
    for fragment, body in list(_fragments(overlay)):
        if "target-path" not in fragment \
                and (target := _by_phandle(overlay, fragment.number("target"))):
            _merge(body, target, keep_phandle=False)
            body.rename("__dormant__")

    for fragment, body in _fragments(overlay):
        if not (target := _target(fragment, board)):
            raise Failure(f"the board has no target for its {fragment.name}")
        if target.name == "aliases":
            _spell_out_aliases(body, overlay, board)
        _merge(body, target, keep_phandle=False)

    exports = overlay.find("/__exports__") or Node("", None)
    private = set(board.private_labels)
    symbols = board.root.children.setdefault("__symbols__", Node("__symbols__", board.root))
    for label, phandle in label_phandles.items():
        node = _by_phandle(board, phandle)
        if node and (label in exports or label not in symbols):
            symbols.properties[label] = node.path.encode() + b"\0"
            if label not in exports:
                private.add(label)

    result = board.rewritten()
    result.private_labels = private
    return result


def _set(given: Sequence[str], overlay: Tree, board: Tree) -> dict[str, Exception]:
    """Each is NAME or NAME=VALUE, and is the overlay's unless only the board has it."""
    refused: dict[str, Exception] = {}
    for each in given:
        name, equals, value = each.partition("=")
        is_the_boards = name not in parameters.names(overlay) and name in parameters.names(board)
        try:
            parameters.apply(board if is_the_boards else overlay, name, value if equals else "true")
        except (Failure, parameters.Malformed) as error:
            refused[name] = error
    return refused


def _copy(board: Tree) -> Tree:
    copy = Tree(board.blob)
    copy.private_labels = board.private_labels
    return copy


def with_parameters(board: Tree, given: Sequence[str]) -> Result:
    """The board's own, as dtparam sets them."""
    copy = _copy(board)
    refused = _set(given, copy, copy)
    result = copy.rewritten()
    result.private_labels = board.private_labels
    return Result(result, refused, 0)


def apply(board: Tree, overlay: Tree, given: Sequence[str] = ()) -> Result:
    board = _copy(board)
    overlay = _resolved(board, overlay)
    label_phandles = {label: node.number("phandle") for label, node in overlay.labels.items()}
    refused = _set(given, overlay, board)
    dormant = sum("__dormant__" in node.children for node in overlay.root.children.values())
    return Result(_merged(board, overlay, label_phandles), refused, dormant)
