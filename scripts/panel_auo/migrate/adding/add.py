# SPDX-License-Identifier: GPL-2.0
"""The whole of the change that adds a panel."""

from ...dt.tree import Node, Tree
from ...models import Model
from .. import video
from ..overlay import Block, Overlay, strings
from ..wiring import Wiring
from . import outputs, pipeline
from .lines import Lines


def _free_name(host: Node) -> str:
    """A disabled panel may be under its aux-bus already."""
    if any(bus.named("panel") for bus in host.named("aux-bus")):
        return "panel-auo"
    return "panel"


def write(tree: Tree, model: Model, wiring: Wiring, overlay: Overlay) -> Block:
    """Returns the panel."""
    output = outputs.named(tree, model, wiring.host)
    if output.controller.under_aux_bus:
        bus = overlay.at(output.host.device).child("aux-bus")
        panel = bus.child(_free_name(output.host.device))
        panel.label = overlay.new_label("panel_auo")
    else:
        panel = overlay.add(tree.root, "panel-auo")

    compatibles = [model.compatible]
    if output.host.kind.also_compatible:
        compatibles.append(output.host.kind.also_compatible)
    panel.properties["compatible"] = strings(*compatibles)

    lines = Lines(tree, wiring, panel, overlay)
    pipeline.set_up(tree, model, output, panel, lines.claims, overlay)
    lines.write(model, output)

    # From here on it is like any panel that was there before.
    connected, node = overlay.applied(panel)
    video.tell_host(connected, model, node, panel, overlay)
    video.set_timing(connected, model, node, panel, overlay, False)
    return panel
