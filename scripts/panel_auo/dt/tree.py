# SPDX-License-Identifier: GPL-2.0
"""A device tree blob, as nodes that know their relations."""

import re
import struct
from dataclasses import dataclass, field
from typing import Iterator, Sequence

import libfdt  # type: ignore

from .. import Failure

_BOOT_CPU = slice(28, 32)  # of the header


@dataclass(eq=False)
class Node:
    name: str
    parent: "Node | None"
    properties: dict[str, bytes] = field(default_factory=dict)
    children: dict[str, "Node"] = field(default_factory=dict)

    def __contains__(self, name: str) -> bool:
        return name in self.properties

    @property
    def path(self) -> str:
        return "/".join(node.name for node in reversed(list(self.lineage()))) or "/"

    def lineage(self) -> Iterator["Node"]:
        """This node and its ancestors."""
        node: Node | None = self
        while node:
            yield node
            node = node.parent

    def descendants(self) -> Iterator["Node"]:
        """This node and all below it."""
        yield self
        for child in self.children.values():
            yield from child.descendants()

    def rename(self, name: str) -> None:
        """It keeps its place among its siblings."""
        self.name = name
        if self.parent:
            self.parent.children = {child.name: child for child in self.parent.children.values()}

    def merge_property(self, name: str, value: bytes) -> None:
        """As Raspberry Pi's firmware sets one: bootargs grows, and any other is replaced."""
        old = self.properties.get(name, b"").rstrip(b"\0")
        if name == "bootargs" and old:
            value = old + b" " + value
        self.properties[name] = value

    def cells(self, name: str) -> tuple[int, ...]:
        raw = self.properties.get(name, b"")
        return struct.unpack_from(f">{len(raw) // 4}I", raw)

    def number(self, name: str, default: int = 0) -> int:
        return (*self.cells(name), default)[0]

    def strings(self, name: str) -> list[str]:
        return self.properties.get(name, b"").decode(errors="replace").split("\0")[:-1]

    def is_a(self, pattern: str) -> bool:
        """Whether one of its compatibles matches a regular expression."""
        return any(re.fullmatch(pattern, name) for name in self.strings("compatible"))

    def named(self, name: str) -> list["Node"]:
        """Its children of that name, at any address."""
        return [child for child in self.children.values() if child.name.split("@")[0] == name]

    def disabled_by(self) -> "Node | None":
        """This node or an ancestor, if its status keeps the kernel from this one."""
        return next((node for node in self.lineage()
                     if node.strings("status") not in ([], ["okay"], ["ok"])), None)


Specifier = tuple[Node, tuple[int, ...]]


def flatten(root: Node, reservations: Sequence[tuple[int, ...]] = ()) -> bytearray:
    """The blob for these nodes, with those ranges of memory reserved."""
    # The writer cannot grow as it finishes.
    size = sum(len(node.name) + 16 + sum(len(name) + len(value) + 20
                                         for name, value in node.properties.items())
               for node in root.descendants())
    writer = libfdt.FdtSw(size + 2 ** 16)
    for address, length in reservations:
        writer.add_reservemap_entry(address, length)
    writer.finish_reservemap()

    def write(node: Node) -> None:
        with writer.add_node(node.name):
            for name, value in node.properties.items():
                writer.property(name, value)
            for child in node.children.values():
                write(child)

    write(root)
    return bytearray(writer.as_fdt().as_bytearray())


class Tree:
    def __init__(self, blob: bytes) -> None:
        self.blob = blob
        self.private_labels = set[str]()  # those that the board's loader hides from an overlay
        try:
            self.nodes = list(self._walk(libfdt.Fdt(blob), 0, Node("", None)))
        except (libfdt.FdtException, RecursionError, ValueError) as error:
            raise Failure(f"the blob is damaged: {error}") from error
        self._by_phandle = {phandle: node for node in self.nodes
                            for phandle in node.cells("phandle") or node.cells("linux,phandle")}

    def _walk(self, fdt: libfdt.Fdt, offset: int, node: Node) -> Iterator[Node]:
        at = fdt.first_property_offset(offset, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            found = fdt.get_property_by_offset(at)
            node.properties[found.name] = bytes(found)
            at = fdt.next_property_offset(at, libfdt.QUIET_NOTFOUND)
        yield node

        at = fdt.first_subnode(offset, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            child = Node(fdt.get_name(at), node)
            node.children[child.name] = child
            yield from self._walk(fdt, at, child)
            at = fdt.next_subnode(at, libfdt.QUIET_NOTFOUND)

    @property
    def is_overlay(self) -> bool:
        return any(node.name in ("__overlay__", "__dormant__") for node in self.nodes)

    @property
    def root(self) -> Node:
        return self.nodes[0]

    @property
    def labels(self) -> dict[str, Node]:
        symbols = self.find("/__symbols__") or Node("", None)
        return {label: node for label in symbols.properties
                if (node := self.find("".join(symbols.strings(label))))}

    def find(self, path: str) -> Node | None:
        node: Node | None = self.root
        for name in filter(None, path.split("/")):
            node = node.children.get(name) if node else None
        return node

    def by_phandle(self, phandle: int) -> Node | None:
        return self._by_phandle.get(phandle)

    def users(self, node: Node, names: str) -> list[tuple[Node, str]]:
        """Each node and property, of those whose names match, that is only a pointer to it."""
        found = []
        for user in self.nodes:
            if user.name.startswith("__"):
                continue
            for name, value in user.properties.items():
                is_a_pointer = len(value) == 4 and re.fullmatch(names, name)
                if is_a_pointer and self.follow(user, name) is node:
                    found.append((user, name))
        return found

    def rewritten(self) -> "Tree":
        """A new one, after changes to the nodes."""
        reservations = []
        at = int.from_bytes(self.blob[16:20], "big")
        while any(reserved := struct.unpack(">2Q", self.blob[at:at + 16].ljust(16, b"\0"))):
            reservations.append(reserved)
            at += 16

        blob = flatten(self.root, reservations)
        blob[_BOOT_CPU] = self.blob[_BOOT_CPU]
        return Tree(bytes(blob))

    def follow(self, node: Node, name: str) -> Node | None:
        """The node that a property's first cell points to."""
        return self._by_phandle.get(node.number(name))

    def specifiers(self, node: Node, name: str, kind: str) -> list[Specifier]:
        """Each provider in a list such as pwms, with as many cells as its #KIND-cells says."""
        return list(filter(None, self.slots(node, name, kind)))

    def slots(self, node: Node, name: str, kind: str) -> list[Specifier | None]:
        """Each entry of a list such as pwms: a specifier, or None where it is left empty."""
        cells, found = node.cells(name), list[Specifier | None]()
        while cells:
            provider = self._by_phandle.get(cells[0])
            if cells[0] and not provider:
                break
            count = provider.number(f"#{kind}-cells", len(cells)) if provider else 0
            found.append((provider, cells[1:1 + count]) if provider else None)
            cells = cells[1 + count:]
        return found
