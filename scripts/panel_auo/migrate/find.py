# SPDX-License-Identifier: GPL-2.0
"""The node of the panel that a board describes today, whatever drives it."""

import re

from .. import Failure
from ..dt import graph
from ..dt.tree import Node, Tree

_GENERIC = "panel-lvds|panel-dpi|edp-panel|simple-panel.*|auo,.*"


def _is_a_panel(tree: Tree, node: Node) -> bool:
    if "compatible" not in node or node.is_a(".*(backlight|regulator|connector|-pwm).*"):
        return False
    if node.is_a(_GENERIC) and "interrupts" not in node or node.parent \
            and node.parent.name == "aux-bus":
        return True

    ports = graph.ports(node)
    is_a_sink = len(ports) <= 1 or all(map(graph.is_marked, ports))
    return is_a_sink and ("backlight" in node or bool(re.search("panel|^lcd$", node.name))
                          and bool(graph.senders(tree, node)))


def _listing(nodes: list[Node]) -> str:
    return "".join(f"\n  {node.path} ({' '.join(node.strings('compatible'))})"
                   + ", disabled" * bool(node.disabled_by()) for node in nodes)


def panel(tree: Tree, asked: str) -> Node:
    panels = [node for node in tree.nodes if _is_a_panel(tree, node)]
    if asked:
        symbols = tree.find("/__symbols__")
        paths = symbols.strings(asked.lstrip("&")) if symbols else []
        node = tree.find((*paths, asked)[0])
        if not node or not node.parent:
            raise Failure(f"it has no node {asked}; its panels are:{_listing(panels) or ' none'}")
        return node

    chosen = [node for node in panels if not node.disabled_by()] or panels
    if len(chosen) == 1:
        return chosen[0]
    if chosen:
        raise Failure(f"it has several panels; choose one with --node PATH:{_listing(panels)}")

    sinks = [node for node in tree.nodes if "compatible" in node and len(graph.ports(node)) == 1
             and graph.outputs_to(tree, node) and "reg" not in node]
    raise Failure("no node looks like a panel. If one is, name it with --node PATH; otherwise "
                  "start from an overlay in the manual. The ends of its graphs are:"
                  + (_listing(sinks) or " none"))
