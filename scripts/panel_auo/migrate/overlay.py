# SPDX-License-Identifier: GPL-2.0
"""An overlay's source, for plain dtc: no macros, and the board's nodes named by their labels."""

import enum
import re
import textwrap
from dataclasses import dataclass, field
from typing import Sequence

from .. import printable
from ..dt import files
from ..dt.tree import Node, Tree
from . import Refusal, Unlabelled

_PHANDLES = re.compile(r".*-supply|pinctrl-\d+|backlight|ddc-i2c-bus")
_STRINGS = re.compile(r"compatible|label|pinctrl-names|regulator-name")


def comment(text: str, indent: str = "") -> list[str]:
    """Whatever the text has, it cannot end the comment."""
    lines = textwrap.wrap(printable(text).replace("\n", "\\n"), 96 - 8 * len(indent),
                          break_on_hyphens=False, break_long_words=False,
                          subsequent_indent="  " if text.startswith("- ") else "")
    return [f"{indent}// {line}".rstrip() for line in lines or [""]]


def _quoted(value: str) -> str:
    text = ""
    for byte in value.encode():
        if ord(" ") <= byte <= ord("~") and byte not in b'"\\':
            text += chr(byte)
        else:
            text += f"\\{byte:03o}"
    return f'"{text}"'


def strings(*values: str) -> str:
    return ", ".join(map(_quoted, values))


def numbers(*values: int) -> str:
    return f"<{' '.join(map(str, values))}>"


def _checked(name: str) -> str:
    if not re.fullmatch(r"[\w,.+@#?-]+", name, re.ASCII):
        raise Refusal(f"the name {name!r} cannot be written in device tree source")
    return name


@dataclass
class Block:
    """What is to be added to one node."""
    path: str  # that the node has, or will have
    label: str = ""
    why: list[str] = field(default_factory=list)
    properties: dict[str, str] = field(default_factory=dict)  # as source; empty for a flag
    children: dict[str, "Block"] = field(default_factory=dict)

    def child(self, name: str) -> "Block":
        return self.children.setdefault(_checked(name), Block(f"{self.path.rstrip('/')}/{name}"))

    def lines(self, head: str, indent: str) -> list[str]:
        lines = [line for why in self.why for line in comment(why, indent)]
        if self.label:
            head = f"{self.label}: {head}"

        inner, body = indent + "\t", []
        for name, value in self.properties.items():
            if value:
                body.append(f"{inner}{_checked(name)} = {value};")
            else:
                body.append(f"{inner}{_checked(name)};")
        for name, child in self.children.items():
            if body:
                body.append("")
            body += child.lines(name, inner)
        return [*lines, f"{indent}{head} {{", *body, indent + "};"]


class Method(enum.IntEnum):
    """How a change is made. Each allows less than the one before."""
    WHOLE_TREE = enum.auto()  # it may delete, and needs no labels
    NEW_NODES = enum.auto()  # an overlay, which replaces a node where it would delete
    IN_PLACE = enum.auto()  # one that leaves that in, and so need not point to the graph
    NO_POINTERS = enum.auto()  # one that leaves the supplies and the backlight where they are too


class Overlay:
    def __init__(self, tree: Tree, method: Method) -> None:
        self._tree = tree
        self._blocks: dict[str, Block] = {}
        self._labels: dict[str, str] = {}  # by their nodes' paths
        self._lent_labels: dict[str, str] = {}
        self._deletions: list[tuple[str, str]] = []
        self._taken = set(tree.labels)
        self.method = method
        self.assumed: list[str] = []
        self.breaks: list[str] = []  # other displays
        self.given_up: list[str] = []  # limits
        self.side_effects: list[str] = []  # what user space will notice

        for label, node in tree.labels.items():
            if re.fullmatch(r"[A-Za-z_]\w*", label, re.ASCII) and node.number("phandle") \
                    and label not in tree.private_labels:
                self._labels.setdefault(node.path, label)

    @property
    def can_delete(self) -> bool:
        return self.method is Method.WHOLE_TREE

    def delete(self, node: Node, name: str) -> None:
        """A property or a child, before anything is added."""
        assert self.can_delete
        self._deletions.append((node.path, name))

    def at(self, node: Node, why: str = "") -> Block:
        """By the nearest label, which outlives a kernel update better than a path does."""
        anchor = next(each.path for each in node.lineage()
                      if each.path in self._labels or not each.parent)
        block = self._blocks.setdefault(f"&{self._labels.get(anchor, '{/}')}", Block(anchor))
        for name in filter(None, node.path.removeprefix(anchor).split("/")):
            block = block.child(name)
        if why and why not in block.why:
            block.why.append(why)
        return block

    def add(self, parent: Node, name: str, why: str = "") -> Block:
        """A new node, with a label."""
        while name in parent.children:
            name += "-new"
        block = self.at(parent).child(name)
        block.label = self.new_label(re.sub(r"\W", "_", name))
        if why:
            block.why = [why]
        return block

    def new_label(self, label: str) -> str:
        label = label if "auo" in label else f"auo_{label}"
        while label in self._taken:
            label += "_new"
        self._taken.add(label)
        return label

    def pointer(self, node: Node, cells: Sequence[int] = ()) -> str:
        label = self._labels.get(node.path) or self._lent_labels.get(node.path)
        if not label and self.method is not Method.WHOLE_TREE:
            raise Unlabelled(f"{node.path} has no label that an overlay may use")
        if not label:
            label = self._lent_labels[node.path] = self.new_label(f"node{len(self._lent_labels)}")
        return f"<{' '.join([f'&{label}', *map(str, cells)])}>"

    def copy(self, node: Node, name: str) -> str:
        """A property of the board's, as source."""
        if name == "pwms" or re.fullmatch(r"(.*-)?gpios?", name):
            found = self._tree.specifiers(node, name, "pwm" if name == "pwms" else "gpio")
        elif _PHANDLES.fullmatch(name):
            found = [(each, ()) for each in map(self._tree.by_phandle, node.cells(name)) if each]
        elif _STRINGS.fullmatch(name):
            return strings(*node.strings(name))
        else:
            return numbers(*node.cells(name)) if node.properties[name] else ""

        if node.properties[name] and not found:
            raise Refusal(f"{name} of {node.path} points to no node")
        return ", ".join(self.pointer(*each) for each in found)

    def source(self, head: Sequence[str]) -> str:
        lines = [line for paragraph in head for line in comment(paragraph)]
        lines += ["", "/dts-v1/;", "/plugin/;"]
        for target, block in self._blocks.items():
            lines += ["", *block.lines(target, "")]
        return "\n".join(lines) + "\n"

    def _base(self) -> Tree:
        """The board, less what is deleted, and with a label for each node that we point to."""
        base = Tree(self._tree.blob)
        nodes = {node.path: node for node in base.nodes}
        for path, name in self._deletions:
            nodes[path].properties.pop(name, None)
            nodes[path].children.pop(name, None)

        symbols = base.root.children.setdefault("__symbols__", Node("__symbols__", base.root))
        last = max(node.number("phandle") or node.number("linux,phandle") for node in base.nodes)
        for spare, (path, label) in enumerate(self._lent_labels.items(), last + 1):
            symbols.properties[label] = path.encode() + b"\0"
            nodes[path].properties.setdefault(
                "phandle", nodes[path].number("linux,phandle", spare).to_bytes(4, "big"))
        return base.rewritten()

    def applied(self, block: Block) -> tuple[Tree, Node]:
        """The new board, and that block's node in it. Only the old board's labels are kept."""
        result = files.apply(self._base(), Tree(files.compile_plainly(self.source([]))))
        kept = self._tree.labels.keys() & result.labels.keys()
        symbols = result.root.children["__symbols__"]
        symbols.properties = {label: path for label, path in symbols.properties.items()
                              if label in kept}
        if not self._tree.find("/__symbols__"):
            del result.root.children["__symbols__"]
        result = result.rewritten()
        node = result.find(block.path)
        assert node
        return result, node
