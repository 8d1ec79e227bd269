# SPDX-License-Identifier: GPL-2.0
"""What the panel asks for and cannot have: providers that are disabled, lines that are taken."""

import re
from dataclasses import dataclass, replace
from typing import Iterator

from . import Finding, backlight, error, graph, rails, warning
from .tree import Node, Tree

_GPIOS = re.compile(r"(?!.*nr-gpios)(.*-)?gpios?")


@dataclass(frozen=True)
class Claim:
    node: Node
    name: str  # of the property
    kind: str  # GPIO or PWM channel
    provider: Node
    line: tuple[int, ...]


def _gpio_line(controller: Node, cells: tuple[int, ...]) -> tuple[int, ...]:
    """Without the flags."""
    return cells[:max(controller.number("#gpio-cells", 2) - 1, 1)]


def _claims(tree: Tree, node: Node) -> Iterator[Claim]:
    if "gpio-hog" in node and node.parent:
        cells, step = node.cells("gpios"), node.parent.number("#gpio-cells", 2) or 2
        for at in range(0, len(cells), step):
            yield Claim(node, "gpios", "GPIO", node.parent, _gpio_line(node.parent, cells[at:]))
        return

    for name in filter(_GPIOS.fullmatch, node.properties):
        for provider, cells in tree.specifiers(node, name, "gpio"):
            yield Claim(node, name, "GPIO", provider, _gpio_line(provider, cells))
    for provider, cells in tree.specifiers(node, "pwms", "pwm"):
        yield Claim(node, "pwms", "PWM channel", provider, backlight.channel_and_period(cells)[:1])


def _interrupts(tree: Tree, node: Node) -> Iterator[Claim]:
    """Those that are GPIO lines. Only a controller that the node itself names is followed."""
    found = [("interrupts-extended", *specifier)
             for specifier in tree.specifiers(node, "interrupts-extended", "interrupt")]
    if (parent := tree.follow(node, "interrupt-parent")) and "interrupts" in node:
        found.append(("interrupts", parent, node.cells("interrupts")))
    for name, provider, cells in found:
        if "gpio-controller" in provider and \
                provider.number("#interrupt-cells") == provider.number("#gpio-cells"):
            yield Claim(node, name, "GPIO", provider, _gpio_line(provider, cells))


def all_claims(tree: Tree) -> list[Claim]:
    return [claim for node in tree.nodes if not node.name.startswith("__")
            and not node.disabled_by()
            for claim in (*_claims(tree, node), *_interrupts(tree, node))]


def _conflicts(tree: Tree, users: list[Node]) -> Iterator[Finding]:
    ours = [claim for node in users for claim in _claims(tree, node)]
    everyones = all_claims(tree)
    reported = []
    for claim in ours:
        for other in everyones:
            if other == claim or other in reported or (other.kind, other.provider, other.line) \
                    != (claim.kind, claim.provider, claim.line):
                continue
            # The kernel lets fixed regulators share an enable pin.
            shared = claim.node.is_a("regulator-fixed") and other.node.is_a("regulator-fixed")
            yield (warning if shared else error)(
                claim.node.path, f"{claim.name} is {claim.kind} {' '.join(map(str, claim.line))} "
                f"of {claim.provider.path}, which {other.name} of {other.node.path} claims too",
                "use another, or disable that node", "hardware" if shared else "tree")
        reported.append(claim)


def disabled(tree: Tree, user: Node, name: str, provider: Node) -> Iterator[Finding]:
    """Of the provider itself, its PHYs, and the bus behind any multiplexer that it is on."""
    needed = [provider]
    for node in needed:
        more = [phy for phy, _ in tree.specifiers(node, "phys", "phy")] + \
            [tree.follow(bus, "i2c-parent") or node for bus in node.lineage()]
        needed += [other for other in dict.fromkeys(more) if other not in needed]

        if culprit := node.disabled_by():
            yield replace(error(user.path, f"{name} needs {node.path}, which is disabled, so the "
                                "panel never comes up", f'give {culprit.path} status = "okay"'),
                          disabled=culprit.path)


def is_on_a_slow_bus(provider: Node) -> bool:
    return bool(provider.parent and re.match("i2c|spi", provider.parent.name))


def _short_specifiers(tree: Tree, node: Node) -> Iterator[Finding]:
    for name in node.properties:
        if name != "pwms" and not _GPIOS.fullmatch(name):
            continue
        kind = "pwm" if name == "pwms" else "gpio"
        for provider, cells in tree.specifiers(node, name, kind):
            if len(cells) < provider.number(f"#{kind}-cells"):
                yield error(node.path, f"{name} has too few cells, so the probe fails",
                            f"{provider.path} takes {provider.number(f'#{kind}-cells')} after its "
                            f"phandle, and this has {len(cells)}")


def _needs(tree: Tree, node: Node) -> Iterator[tuple[str, Node]]:
    for name in node.properties:
        if name.endswith("-supply") or name == "ddc-i2c-bus":
            if provider := tree.follow(node, name):
                yield name, provider
    for claim in _claims(tree, node):
        yield claim.name, claim.provider


def devices(tree: Tree, panel: Node) -> list[Node]:
    """Each that has to have a driver before the panel can show a picture."""
    found = [*graph.senders(tree, panel), *filter(None, [backlight.in_use(tree, panel)]), panel,
             *(device for output in graph.outputs_to(tree, panel)
               for device in graph.upstream(tree, output))]
    for node in found:
        more = [provider for _, provider in _needs(tree, node)]
        more += [phy for phy, _ in tree.specifiers(node, "phys", "phy")]
        if "compatible" not in node and node.parent:
            more.append(node.parent)  # a regulator or a channel may be only a part of its device
        found += [other for other in dict.fromkeys(more) if other not in found]

    others = [node for node in dict.fromkeys(found) if node not in (tree.root, panel)]
    return [node for node in others if "compatible" in node and not node.disabled_by()]


def _consumers(tree: Tree, panel: Node) -> list[Node]:
    if light := backlight.in_use(tree, panel):
        return [panel, light]
    return [panel]


def _supplies(tree: Tree, panel: Node) -> list[list[Node]]:
    return [rails.chain(tree, node, name) for node in _consumers(tree, panel)
            for name in node.properties if name.endswith("-supply")]


def _switches(tree: Tree, panel: Node) -> list[Node]:
    return list(dict.fromkeys(supply for rail in _supplies(tree, panel)
                              for supply in rails.up_to_the_switch(rail)))


def line_users(tree: Tree, panel: Node) -> list[Node]:
    """The nodes that drive the panel's lines: itself, its backlight and their switches."""
    return list(dict.fromkeys(_consumers(tree, panel) + _switches(tree, panel)))


def check(tree: Tree, panel: Node) -> Iterator[Finding]:
    light = backlight.in_use(tree, panel)
    if light:
        yield from disabled(tree, panel, "backlight", light)

    regulators = [supply for rail in _supplies(tree, panel) for supply in rail]
    for node in dict.fromkeys(_consumers(tree, panel) + regulators):
        yield from _short_specifiers(tree, node)
        for name, provider in _needs(tree, node):
            yield from disabled(tree, node, name, provider)

    for name in filter(_GPIOS.fullmatch, panel.properties):
        if not tree.follow(panel, name):
            yield error(panel.path, f"{name} points to no node", "name a GPIO controller")

    for switch in _switches(tree, panel):
        yield from rails.polarity(tree, switch)
    yield from _conflicts(tree, line_users(tree, panel))
