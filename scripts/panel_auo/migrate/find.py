# SPDX-License-Identifier: GPL-2.0
"""The node of the panel that a board describes today, whatever drives it."""

import re

from .. import Failure
from ..dt import graph, hosts
from ..dt.tree import Node, Tree
from ..models import Model
from . import Refusal, video

_GENERIC = "panel-lvds|panel-dpi|edp-panel|simple-panel.*|auo,.*"
_NO_PANEL = ".*(backlight|regulator|connector|-pwm).*"


def _is_a_panel(tree: Tree, node: Node) -> bool:
    if "compatible" not in node or node.is_a(_NO_PANEL):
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


def _candidates(tree: Tree, model: Model, panels: list[Node]) -> list[Node]:
    """Enabled ones before disabled ones, and those known to have the link before those that may."""
    possible = [node for node in panels if not video.wrong_link(tree, model, node)]
    certain = [node for node in possible if node.is_a("panel-lvds|edp-panel")
               or any(host.kind.link in ("LVDS", "eDP") for host in hosts.of(tree, node))]

    def enabled(nodes: list[Node]) -> list[Node]:
        return [node for node in nodes if not node.disabled_by()]

    return enabled(certain) or certain or enabled(possible) or possible or enabled(panels) or panels


def panel(tree: Tree, model: Model, asked: str) -> Node:
    panels = [node for node in tree.nodes if _is_a_panel(tree, node)]
    if asked:
        node = tree.labels.get(asked.lstrip("&")) or tree.find(asked)
        if not node or not node.parent:
            raise Failure(f"it has no node {asked}; its panels are:{_listing(panels) or ' none'}")
        if node.is_a(_NO_PANEL) or "#sound-dai-cells" in node:
            raise Refusal(f"{node.path} is no panel, and taking its place would disable it")
        return node

    chosen = _candidates(tree, model, panels)
    if len(chosen) == 1:
        return chosen[0]
    if chosen:
        raise Failure(f"it has several panels; choose one with --node PATH:{_listing(panels)}")

    sinks = [node for node in tree.nodes if "compatible" in node and len(graph.ports(node)) == 1
             and graph.outputs_to(tree, node) and "reg" not in node
             and not any(end.is_a(_NO_PANEL) for end in (node, *graph.senders(tree, node)))]
    raise Failure("no node looks like a panel. If one is, name it with --node PATH; otherwise "
                  "start from an overlay in the manual. The ends of its graphs are:"
                  + (_listing(sinks) or " none"))
