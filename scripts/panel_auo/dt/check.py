# SPDX-License-Identifier: GPL-2.0
"""Every check, for each of our panels in a tree."""

from typing import Iterator, Sequence

from .. import Failure, timing
from ..models import Model
from . import Finding, backlight, binding, hosts, providers, rails, warning
from .tree import Node, Tree


def _timing(model: Model, panel: Node) -> Iterator[Finding]:
    node = panel.children.get("panel-timing")
    if not node:
        return

    cells = {name: node.cells(name) for name in timing.PROPERTIES}
    faults = [f"{name} is missing, or has neither one cell nor three"
              for name, values in cells.items() if len(values) not in (1, 3)]
    for fault in faults or timing.faults(
            model, timing.Timing(*(values[len(values) // 2] for values in cells.values()))):
        yield warning(node.path, f"{fault}, so the driver will use the panel's own mode",
                      "remove panel-timing, or have the timing command write one")


def _panel(tree: Tree, model: Model, node: Node) -> Iterator[Finding]:
    if culprit := node.disabled_by():
        yield warning(node.path, "status is not okay, so the driver will not bind",
                      f'give {culprit.path} status = "okay"')

    yield from binding.check(tree, node)
    for name, pin in ("power-supply", "vdd"), ("vled-supply", "vled"), ("vedid-supply", "vdd"):
        yield from rails.voltage(tree, model, node, name, pin)
    yield from rails.vdd_timing(tree, model, node)
    yield from backlight.check(tree, model, node)
    yield from _timing(model, node)

    # What a disabled panel would need is usually disabled with it.
    if not culprit:
        yield from providers.check(tree, node)
        yield from hosts.check(tree, model, node)


def check(tree: Tree, models: Sequence[Model]) -> tuple[list[str], list[Finding]]:
    """Our panels in the tree, and what is to be said about them."""
    panels = [(model, node) for node in tree.nodes for model in models
              if model.compatible in node.strings("compatible")]
    if not panels:
        near = [f"\n{node.path} is {name}" for node in tree.nodes
                for name in node.strings("compatible") if name.lower().startswith("auo")]
        raise Failure("it has no panel node of ours; the compatibles are "
                      + " ".join(model.compatible for model in models) + "".join(near))

    findings = dict.fromkeys(finding for model, node in panels
                             for finding in _panel(tree, model, node))
    return [f"{node.path}: {model.name}" for model, node in panels], list(findings)
