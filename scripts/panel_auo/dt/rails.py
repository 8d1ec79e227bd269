# SPDX-License-Identifier: GPL-2.0
"""The supplies, through any chain of vin-supply."""

from typing import Iterator

from ..models import Model
from . import Finding, error, note, warning
from .tree import Node, Tree

_HOPELESS = 0.8  # of the least operating voltage
_LONGEST_RISE_US = 10000


def chain(tree: Tree, node: Node, name: str) -> list[Node]:
    """The regulator that a property names, and those that feed it."""
    found: list[Node] = []
    supply = tree.follow(node, name)
    while supply and supply not in found:
        found.append(supply)
        supply = tree.follow(supply, "vin-supply")
    return found


def _is_a_wire(supply: Node) -> bool:
    return "regulator-fixed" in supply.strings("compatible") \
        and not any(name in supply for name in ("gpio", "gpios", "regulator-always-on"))


def up_to_the_switch(rail: list[Node]) -> list[Node]:
    """As far as the regulator that turns the rail on and off. Empty if none does."""
    for count, supply in enumerate(rail, 1):
        if not _is_a_wire(supply):
            return [] if "regulator-always-on" in supply else rail[:count]
    return []


def voltage(tree: Tree, model: Model, node: Node, name: str, pin: str) -> Iterator[Finding]:
    if name not in node:
        return
    rail = chain(tree, node, name)
    if not rail:
        yield error(node.path, f"{name} points to no node", "name a regulator")
        return

    least, most, highest = (model.number(f"{pin}.{limit}_mv")
                            for limit in ("min", "max", "abs_max"))
    allowed = f"{model.name} runs on {least} to {most} mV"

    # A load switch has no voltage of its own, and passes on what it is fed.
    for source in rail:
        span = sorted({uv / 1000 for end in ("min", "max")
                       for uv in source.cells(f"regulator-{end}-microvolt")})
        if span:
            break
    else:
        yield note(node.path, f"{name} states no voltage, so measure it", allowed)
        return

    found = f"{name} is {' to '.join(f'{mv:.10g}' for mv in span)} mV"
    cure = f"{allowed}, so set {source.path} to that or use another supply"
    if span[-1] > highest:
        kind = "absolute" if highest > most else "operating"
        found += f", over the {kind} maximum of {highest} mV"

    # A pwm-backlight's supply may feed no more than a level shifter.
    too_low = span[-1] < least * _HOPELESS and "pwm-backlight" not in node.strings("compatible")
    if span[0] > highest or too_low:
        yield error(node.path, found, cure)
    elif span[0] < least or span[-1] > most:
        yield warning(node.path, found, cure)


def _delay(supply: Node) -> tuple[str, int]:
    """The regulator core prefers the first of these."""
    name = "regulator-enable-ramp-delay" if supply.number("regulator-enable-ramp-delay") \
        else "startup-delay-us"
    return name, supply.number(name)


def vdd_timing(tree: Tree, model: Model, node: Node) -> Iterator[Finding]:
    rail = chain(tree, node, "power-supply")
    if "power-supply" not in node and "enable-gpios" not in node:
        yield note(node.path, "with no power-supply and no enable-gpios, VDD is taken to be always "
                   "on", "if the board can switch it, name the switch")
    if not rail or "enable-gpios" in node:
        return

    switched = up_to_the_switch(rail)
    if not switched:
        culprit = next((supply for supply in rail if not _is_a_wire(supply)), rail[-1])
        yield warning(node.path, f"power-supply is always on, through {culprit.path}, and "
                      f"{model.name} allows VDD for only {model.delay_ms('VDD_AFTER_VIDEO')} ms "
                      "after video", "remove regulator-always-on, or add a switch as enable-gpios")
        return

    total_us = sum(_delay(supply)[1] for supply in switched)
    if model.is_lvds and total_us > _LONGEST_RISE_US:
        slowest = max(switched, key=lambda supply: _delay(supply)[1])
        limit_ms = model.delay_ms("VDD_TO_VIDEO")
        level = error if total_us >= limit_ms * 1000 else warning
        yield level(slowest.path, f"{_delay(slowest)[0]} holds the host back for "
                    f"{total_us / 1000:g} ms in all, and {model.name} allows {limit_ms} ms from "
                    "VDD to video", "give the rail's real rise time, which is 10 ms at most")
