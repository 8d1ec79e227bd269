# SPDX-License-Identifier: GPL-2.0
"""The whole of the change that adds a panel."""

from ...dt.tree import Tree
from ...models import Model
from .. import video
from ..overlay import Block, Overlay, strings
from ..wiring import Wiring
from . import outputs, pipeline
from .lines import Lines


def write(tree: Tree, model: Model, wiring: Wiring, overlay: Overlay) -> Block:
    """Returns the panel."""
    output = outputs.named(tree, model, wiring.host)
    panel = overlay.add(tree.root, "panel-auo")
    panel.properties["compatible"] = strings(model.compatible,
                                             *filter(None, [output.host.kind.also_compatible]))
    lines = Lines(tree, wiring, panel, overlay)
    pipeline.set_up(tree, model, output, panel, lines.claims, overlay)
    lines.write(model, output)

    # From here on it is like any panel that was there before.
    connected, node = overlay.applied(panel)
    video.tell_host(connected, model, node, panel, overlay)
    video.set_timing(connected, model, node, panel, overlay, False)
    return panel
