# SPDX-License-Identifier: GPL-2.0
"""Raspberry Pi's overlay parameters: __overrides__, and the __dormant__ fragments they wake.

A parameter is a list of targets. Each is a phandle and a string, which says what to set in that
node and how. Cells and further strings may follow it, as the values of a literal or of a table.
"""

import re

from .. import Failure
from .tree import Node, Tree

_WIDTHS = {".": 1, ";": 2, ":": 4, "#": 8}
_TRUE = ("y", "yes", "on", "true")
_FALSE = ("n", "no", "off", "false")
_PULLS = {"down": 1, "up": 2}
_TARGET = re.compile(r"(?s)(?P<name>[^.;:#?!=\[{]+)"
                     r"(?:(?P<width>[.;:#])(?P<at>\d{0,4})|(?P<kind>[?!\[]))?"
                     r"(?:(?P<how>[={])(?P<rest>.*))?")
_TABLE_ENTRY = re.compile(r"(?P<key>[^=,}]*)(?:=(?:'(?P<quoted>[^']*)'|(?P<plain>[^,}]*)))?,?")


class Malformed(Exception):
    """A parameter whose definition makes no sense."""


class _Reader:
    """Takes cells and strings off the front of a property."""

    def __init__(self, raw: bytes) -> None:
        self.left = raw

    def cell(self) -> int:
        if len(self.left) < 4:
            raise Malformed
        cell, self.left = self.left[:4], self.left[4:]
        return int.from_bytes(cell, "big")

    def string(self) -> str:
        text, _, self.left = self.left.partition(b"\0")
        return text.decode(errors="replace")


def names(tree: Tree) -> list[str]:
    overrides = tree.find("/__overrides__")
    if not overrides:
        return []
    return [name for name in overrides.properties if name != "phandle"]


def _number(value: str) -> int:
    """As C reads one, so a leading 0 makes it octal."""
    if value in _TRUE:
        return 1
    if value in _FALSE or not value:
        return 0
    if value in _PULLS:
        return _PULLS[value]
    try:
        return int(value, 8 if re.fullmatch("0[0-7]+", value) else 0)
    except ValueError as error:
        raise Failure(f"{value!r} is not a number, on or off") from error


def _read_table(text: str, reader: _Reader) -> list[tuple[str, str | None]]:
    """Each key, and its value if it has one. A string that ends in "=" goes on with a cell."""
    entries: list[tuple[str, str | None]] = []
    while not text.startswith("}"):
        entry = _TABLE_ENTRY.match(text)
        if not entry or not entry[0]:
            raise Malformed
        text = text[entry.end():]
        if entry["plain"] == "" and not text and entry[0].endswith("="):
            entries.append((entry["key"], str(reader.cell())))
            text = reader.string() if reader.left else "}"
        elif entry["quoted"] is not None:
            entries.append((entry["key"], entry["quoted"]))
        else:
            entries.append((entry["key"], entry["plain"]))
    return entries


def _look_up(entries: list[tuple[str, str | None]], value: str) -> str:
    """An entry with no key is the default, and one with no value passes the key on."""
    for wanted in value, "":
        for key, found in entries:
            if key == wanted:
                return value if found is None else found
    raise Failure(f"{value!r} is none of {', '.join(key for key, _ in entries)}")


def _value_for(target: re.Match[str], reader: _Reader, given: str) -> str:
    if not target["how"]:
        return given
    if target["how"] == "{":
        return _look_up(_read_table(target["rest"], reader), given)
    if target["rest"] or target["kind"] == "[":
        return target["rest"]
    if target["width"] or target["kind"]:
        return str(reader.cell())
    return reader.string()


def _set_integer(node: Node, name: str, at: int, width: int, number: int) -> None:
    """A reg also gives the node its unit address, and is never made longer."""
    old = node.properties.get(name, b"")
    if name != "reg" or len(old) >= at + width:
        new = (number % 256 ** width).to_bytes(width, "big")
        node.properties[name] = old[:at].ljust(at, b"\0") + new + old[at + width:]
    if name == "reg" and at == 0 and "@" in node.name:
        node.rename(f"{node.name.split('@')[0]}@{number % 2 ** 32:x}")


def _set_string(node: Node, name: str, value: str) -> None:
    if name == "status" and value in (*_TRUE, "enable", "1"):
        value = "okay"
    elif name == "status" and value in (*_FALSE, "0"):
        value = "disabled"

    if name == "name":
        node.rename(value)
    else:
        node.merge_property(name, value.encode() + b"\0")


def _assign(node: Node, target: re.Match[str], value: str) -> None:
    name = target["name"]
    if target["width"]:
        _set_integer(node, name, int(target["at"] or 0), _WIDTHS[target["width"]], _number(value))
    elif target["kind"] == "[":
        try:
            node.properties[name] = bytes.fromhex(value.replace(":", " "))
        except ValueError as error:
            raise Failure(f"{value!r} is not a string of bytes") from error
    elif target["kind"]:
        is_wanted = bool(_number(value)) == (target["kind"] == "?")
        if is_wanted:
            node.properties[name] = b""
        else:
            node.properties.pop(name, None)
    else:
        _set_string(node, name, value)


def _switch_fragments(tree: Tree, text: str, value: str) -> None:
    """+N wakes a fragment and -N puts it to sleep. =N follows the value, and !N its opposite."""
    if not re.fullmatch(r"([-+=!]\d+)+", text):
        raise Malformed
    try:
        is_on = bool(_number(value))
    except Failure:
        is_on = True

    for how, number in re.findall(r"(\D)(\d+)", text):
        fragment = tree.find(f"/fragment@{number}") or tree.find(f"/fragment-{number}")
        if not fragment:
            raise Malformed
        wakes = {"+": True, "-": False, "=": is_on, "!": not is_on}[how]
        for body in fragment.named("__dormant__" if wakes else "__overlay__"):
            body.rename("__overlay__" if wakes else "__dormant__")


def apply(tree: Tree, name: str, value: str) -> None:
    """Changes the tree's nodes. An overlay's references have to be resolved already."""
    overrides = tree.find("/__overrides__")
    if not overrides or name not in names(tree):
        raise Failure(f"it has no parameter {name!r}; it has: {' '.join(names(tree)) or 'none'}")

    reader = _Reader(overrides.properties[name])
    try:
        while reader.left:
            phandle, text = reader.cell(), reader.string()
            if not phandle:
                _switch_fragments(tree, text, value)
                continue

            node, target = tree.by_phandle(phandle), _TARGET.fullmatch(text)
            if not node or not target:
                raise Malformed
            _assign(node, target, _value_for(target, reader, value))
    except Failure as failure:
        raise Failure(f"parameter {name}: {failure}") from failure
