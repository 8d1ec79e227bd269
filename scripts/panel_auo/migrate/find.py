# SPDX-License-Identifier: GPL-2.0
"""The node of the panel that a board describes today, whatever drives it."""

import re

from .. import Failure
from ..dt import graph, hosts
from ..dt.tree import Node, Tree
from ..models import Model
from . import Refusal, video
from .adding import outputs
from .wiring import Wiring

_GENERIC = "panel-lvds|panel-dpi|edp-panel|simple-panel.*|auo,.*"
_NO_PANEL = ".*(backlight|regulator|connector|-pwm).*"
_OF_A_CONTROLLER = re.compile(r"clocks|interrupts|#(?!address|size).*-cells")
_NO_DISPLAY = re.compile(r"(?<![a-z])(csi|isp|cam|vin|vpfe|dcmi|isc|isi|ceu|i2s|sai|audio|sound)")


def _is_a_panel(tree: Tree, node: Node) -> bool:
    if "compatible" not in node or node.is_a(_NO_PANEL):
        return False
    if node.is_a(_GENERIC) and "interrupts" not in node:
        return True
    if node.parent and node.parent.name == "aux-bus":
        return True

    ports = graph.ports(node)
    if len(ports) > 1 and not all(map(graph.is_marked, ports)):
        return False  # it passes its video on
    if "backlight" in node:
        return True
    return bool(re.search("panel|^lcd$", node.name) and graph.senders(tree, node))


def _may_be_one(tree: Tree, node: Node) -> bool:
    """Not a connector, a bridge, a controller, a camera or a sound device."""
    if _is_a_panel(tree, node):
        return True
    senders = graph.senders(tree, node)
    unmarked_ports = [port for port in graph.ports(node) if not graph.is_marked(port)]
    if not senders or len(unmarked_ports) > 1:
        return False
    if any(map(_OF_A_CONTROLLER.fullmatch, node.properties)):
        return False

    for end in node, *senders:
        if end.is_a(_NO_PANEL) or "#sound-dai-cells" in end:
            return False
        if _NO_DISPLAY.search(" ".join([end.name, *end.strings("compatible")])):
            return False
    return True


def _listing(nodes: list[Node]) -> str:
    text = ""
    for node in nodes:
        text += f"\n  {node.path} ({' '.join(node.strings('compatible'))})"
        if node.disabled_by():
            text += ", disabled"
    return text


def _candidates(tree: Tree, model: Model, panels: list[Node]) -> list[Node]:
    """Enabled ones before disabled ones, and those known to have the link before those that may."""
    possible = [node for node in panels if not video.wrong_link(tree, model, node)]
    certain = [node for node in possible if node.is_a("panel-lvds|edp-panel")
               or any(host.kind.link in ("LVDS", "eDP") for host in hosts.of(tree, node))]

    def enabled(nodes: list[Node]) -> list[Node]:
        return [node for node in nodes if not node.disabled_by()]

    best = certain or possible or panels
    return enabled(best) or best


def panel(tree: Tree, model: Model, asked: str) -> Node:
    panels = [node for node in tree.nodes if _is_a_panel(tree, node)]
    if asked:
        node = tree.labels.get(asked.lstrip("&")) or tree.find(asked)
        if not node or not node.parent:
            raise Failure(f"it has no node {asked}; its panels are:{_listing(panels) or ' none'}")
        if not _may_be_one(tree, node):
            raise Refusal(f"{node.path} is no panel that a host sends video to, and taking its "
                          f"place would disable it. {outputs.offer(tree, model)}")
        return node

    chosen = _candidates(tree, model, panels)
    if len(chosen) == 1:
        return chosen[0]
    if chosen:
        raise Failure(f"it has several panels; choose one with --node PATH:{_listing(panels)}")

    sinks = [node for node in tree.nodes if "compatible" in node and graph.ports(node)
             and _may_be_one(tree, node)]
    advice = outputs.offer(tree, model)
    if sinks:
        advice += f"\nIf one of these is a panel, name it with --node PATH:{_listing(sinks)}"
    raise Failure(f"it has no panel. {advice}")


def target(tree: Tree, model: Model, asked: str, wiring: Wiring) -> Node | Wiring:
    """The panel to replace, or the wiring of one to add."""
    if wiring.host and asked:
        raise Failure("--node replaces a panel and --host adds one, so give only one of them")
    if not wiring.host and wiring != Wiring():
        raise Failure("a panel that is replaced keeps its wiring, so those options need --host. "
                      + outputs.offer(tree, model))
    return wiring if wiring.host else panel(tree, model, asked)
