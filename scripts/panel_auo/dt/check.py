# SPDX-License-Identifier: GPL-2.0
"""Every check, for each of our panels in a tree."""

from typing import Iterator, Sequence

from .. import Failure, timing
from ..models import Model
from . import (Finding, backlight, binding, chain, clocks, hosts, lookup, pins, providers, rails,
               warning)
from .tree import Node, Tree


def stated_timing(node: Node) -> timing.Timing | None:
    """What its panel-timing says, if that has every figure."""
    child = node.children.get("panel-timing")
    figures = [child.cells(name) if child else () for name in timing.PROPERTIES]
    if any(len(cells) not in (1, 3) for cells in figures):
        return None
    return timing.Timing(*(cells[len(cells) // 2] for cells in figures))


def _timing(tree: Tree, model: Model, panel: Node) -> Iterator[Finding]:
    node, stated = panel.children.get("panel-timing"), stated_timing(panel)
    faults = []
    if stated:
        faults = timing.faults(model, stated)
    elif node:
        faults = [f"it needs {name}, of one cell or three" for name in timing.PROPERTIES
                  if len(node.cells(name)) not in (1, 3)]
    for fault in faults:
        yield warning(f"{panel.path}/panel-timing",
                      f"{fault}, so the driver will use the panel's own mode",
                      "remove the node, or have the timing command write one", "migrate")

    yield from clocks.check(tree, model, panel, stated.hz if stated and not faults
                            else model.span("pixelclock")[1])


def panel(tree: Tree, model: Model, node: Node) -> Iterator[Finding]:
    if culprit := node.disabled_by():
        yield warning(node.path, "status is not okay, so the driver will not bind",
                      f'give {culprit.path} status = "okay"')

    yield from binding.check(tree, node)
    for name, pin in ("power-supply", "vdd"), ("vled-supply", "vled"), ("vedid-supply", "vdd"):
        yield from rails.voltage(tree, model, node, name, pin)
        yield from rails.pinless(tree, model, node, name, pin)
    yield from rails.one_for_both(tree, model, node)
    yield from rails.vdd_timing(tree, model, node, any(hosts.needs_vdd_on(node, host)
                                                       for host in hosts.of(tree, node)))
    yield from backlight.check(tree, model, node)
    yield from _timing(tree, model, node)

    # What a disabled panel would need is usually disabled with it.
    if not culprit:
        yield from providers.check(tree, node)
        yield from pins.check(tree, node)
        yield from chain.check(tree, model, node)
        yield from hosts.check(tree, model, node)
        for host in hosts.of(tree, node):
            if not hosts.link_mismatch(tree, model, node, host):
                yield from lookup.check(tree, model, node, host)


def check(tree: Tree, models: Sequence[Model]) -> tuple[list[str], list[Finding]]:
    """Our panels in the tree, and what is to be said about them."""
    panels = [(model, node) for node in tree.nodes for model in models
              if model.compatible in node.strings("compatible")]
    if not panels:
        near = [f"\n{node.path} is {name}" for node in tree.nodes
                for name in node.strings("compatible") if name.lower().startswith("auo")]
        raise Failure("it has no panel node of ours; the compatibles are "
                      + " ".join(model.compatible for model in models) + "".join(near))

    # An overlay that replaces a node leaves the old one behind, disabled.
    panels = [pair for pair in panels if not pair[1].disabled_by()] or panels
    findings = dict.fromkeys(finding for model, node in panels
                             for finding in panel(tree, model, node))
    return [f"{node.path}: {model.name}" for model, node in panels], list(findings)
