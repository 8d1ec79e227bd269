# SPDX-License-Identifier: GPL-2.0
"""Raspberry Pi's overlay parameters: __overrides__, and the __dormant__ fragments they wake."""

import re
from typing import Iterator

from .. import Failure
from .tree import Node, Tree

_WIDTHS = {".": 1, ";": 2, ":": 4, "#": 8}
_TRUTH = dict.fromkeys(("on", "yes", "y", "true", "okay"), 1) | \
    dict.fromkeys(("off", "no", "n", "false", "disabled"), 0)
_TARGET = re.compile(r"(?P<name>#?[^.;:#?!=\[{]+)"
                     r"(?:(?P<width>[.;:#])(?P<at>\d{1,4})|(?P<flag>[?!]))?"
                     r"(?:=(?P<literal>.+)|{(?P<table>[^{}]*)})?")


class Unsupported(Exception):
    """A form that the firmware knows, and we do not."""


def names(tree: Tree) -> list[str]:
    overrides = tree.find("/__overrides__")
    return [name for name in overrides.properties if name != "phandle"] if overrides else []


def _number(value: str) -> int:
    try:
        return _TRUTH[value] if value in _TRUTH else int(value, 0)
    except ValueError as error:
        raise Failure(f"{value!r} is not a number, on or off") from error


def _targets(raw: bytes) -> Iterator[tuple[int, str]]:
    while raw:
        text, _, rest = raw[4:].partition(b"\0")
        yield int.from_bytes(raw[:4], "big"), text.decode(errors="replace")
        raw = rest


def _rename(parent: Node | None, old: str, new: str) -> None:
    if parent and old in parent.children:
        parent.children[old].name = new


def _switch(tree: Tree, number: str, on: bool) -> None:
    """The fixups and symbols name a fragment's nodes by their paths."""
    old, new = ("__dormant__", "__overlay__") if on else ("__overlay__", "__dormant__")
    fragment = f"/fragment@{number}"
    _rename(tree.find(fragment), old, new)
    _rename(tree.find(f"/__local_fixups__{fragment}"), old, new)
    for table in filter(None, map(tree.find, ("/__fixups__", "/__symbols__"))):
        for name, paths in table.properties.items():
            table.properties[name] = paths.replace(f"{fragment}/{old}".encode(),
                                                   f"{fragment}/{new}".encode())


def _look_up(table: str, value: str) -> str:
    entries = [entry.replace("'", "").partition("=") for entry in table.split(",")]
    for wanted in value, "":
        for key, equals, found in entries:
            if key == wanted:
                return found if equals else value
    raise Failure(f"{value!r} is none of {', '.join(key for key, _, _ in entries)}")


def _assign(node: Node, text: str, value: str) -> None:
    found = _TARGET.fullmatch(text)
    if not found or found["name"] == "name":
        raise Unsupported
    name = found["name"]
    value = found["literal"] \
        or (value if found["table"] is None else _look_up(found["table"], value))

    if found["width"]:
        at, width, old = int(found["at"]), _WIDTHS[found["width"]], node.properties.get(name, b"")
        new = (_number(value) % 256 ** width).to_bytes(width, "big")
        node.properties[name] = old[:at].ljust(at, b"\0") + new + old[at + width:]
    elif found["flag"]:
        node.properties.pop(name, None)
        if bool(_number(value)) == (found["flag"] == "?"):
            node.properties[name] = b""
    else:
        if name == "status":
            value = "okay" if _number(value) else "disabled"
        node.properties[name] = value.encode() + b"\0"


def apply(tree: Tree, name: str, value: str) -> Tree:
    overrides = tree.find("/__overrides__")
    if not overrides or name not in names(tree):
        raise Failure(f"it has no parameter {name!r}; it has: {' '.join(names(tree)) or 'none'}")

    tree = Tree(tree.blob)
    try:
        for phandle, text in _targets(overrides.properties[name]):
            if node := tree.by_phandle(phandle):
                _assign(node, text, value)
            elif not phandle and re.fullmatch(r"([-+=!]\d+)+", text):
                for how, number in re.findall(r"(\D)(\d+)", text):
                    _switch(tree, number,
                            how == "+" if how in "+-" else bool(_number(value)) == (how == "="))
                tree = tree.rewritten()
            else:
                raise Unsupported
    except Failure as failure:
        raise Failure(f"parameter {name}: {failure}") from failure
    return tree.rewritten()


def spent(overlay: Tree) -> Tree:
    """Without the phandles that only parameters use. fdtoverlay would put them over the board's."""
    tree, used = Tree(overlay.blob), set[int]()
    for fixup in tree.nodes:
        if fixup.path.startswith("/__local_fixups__/fragment") and (
                node := tree.find(fixup.path.removeprefix("/__local_fixups__"))):
            used |= {int.from_bytes(node.properties.get(name, b"")[at:at + 4], "big")
                     for name in fixup.properties for at in fixup.cells(name)}

    for node in tree.nodes:
        if node.name == "__overlay__" and node.number("phandle") not in used:
            node.properties.pop("phandle", None)
    return tree.rewritten()
