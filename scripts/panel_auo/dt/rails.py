# SPDX-License-Identifier: GPL-2.0
"""The supplies, through any chain of vin-supply."""

from typing import Iterator

from ..models import Model
from . import Finding, error, note, warning
from .tree import Node, Tree

LONGEST_RISE_US = 10000

_HOPELESS = 0.8  # of the least operating voltage


def chain(tree: Tree, node: Node, name: str) -> list[Node]:
    """The regulator that a property names, and those that feed it."""
    found: list[Node] = []
    supply = tree.follow(node, name)
    while supply and supply not in found:
        found.append(supply)
        supply = tree.follow(supply, "vin-supply")
    return found


def pin_of(supply: Node) -> str:
    """The property with a fixed regulator's switch, if it has one."""
    return next((name for name in ("gpio", "gpios")
                 if name in supply and supply.is_a("regulator-fixed")), "")


def _is_a_wire(supply: Node) -> bool:
    return supply.is_a("regulator-fixed") and not pin_of(supply) \
        and "regulator-always-on" not in supply


def up_to_the_switch(rail: list[Node]) -> list[Node]:
    """As far as the regulator that turns the rail on and off. Empty if none does."""
    for count, supply in enumerate(rail, 1):
        if not _is_a_wire(supply):
            return [] if "regulator-always-on" in supply else rail[:count]
    return []


def serves_only(tree: Tree, rail: list[Node], *users: Node | None) -> bool:
    """Whether nothing else that is enabled names any of these regulators."""
    return all(user in users or user in rail or user.disabled_by()
               for supply in rail for user, _ in tree.users(supply, ".*-supply"))


def millivolts(rail: list[Node]) -> list[float]:
    """The least and the most, or one figure. A load switch passes on what it is fed."""
    spans = (sorted({uv / 1000 for end in ("min", "max")
                     for uv in source.cells(f"regulator-{end}-microvolt")}) for source in rail)
    return next(filter(None, spans), [])


def is_only_an_enable(model: Model, rail: list[Node]) -> bool:
    """Whether a backlight's supply is too low to be VLED."""
    return bool(millivolts(rail)) and millivolts(rail)[-1] < model.number("vled.min_mv") * _HOPELESS


def is_vdd_too(tree: Tree, panel: Node, rail: list[Node]) -> bool:
    """Whether a backlight's supply, of no stated voltage, is the panel's own VDD."""
    return bool(rail) and not millivolts(rail) and rail[0] is tree.follow(panel, "power-supply")


def one_for_both(tree: Tree, model: Model, panel: Node) -> Iterator[Finding]:
    rail = chain(tree, panel, "vled-supply")
    if is_vdd_too(tree, panel, rail):
        yield warning(panel.path, "vled-supply is the same rail as power-supply, and no voltage "
                      f"suits both of {model.name}'s inputs", "name the rail that feeds VLED")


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
    if not (span := millivolts(rail)):
        yield note(node.path, f"{name} states no voltage, so measure it", allowed)
        return

    # Other things may hang on the rail, so its voltage is never ours to change.
    found = f"{name} is {' to '.join(f'{mv:.10g}' for mv in span)} mV"
    cure = f"{allowed}, so wire it to a supply that does, and leave {rail[0].path} as it is"
    if span[-1] > highest:
        kind = "absolute" if highest > most else "operating"
        found += f", over the {kind} maximum of {highest} mV"

    if pin == "vled" and is_only_an_enable(model, rail):
        found += ", so it is probably only the backlight's enable"
        cure = f"do not change it, but measure the VLED pins, where {allowed}"
        if up_to_the_switch(rail) or name == "vled-supply":
            yield warning(node.path, found, cure, "hardware")
        else:
            yield note(node.path, found, cure)
    elif span[0] > highest or span[-1] < least * _HOPELESS:
        yield error(node.path, found, cure, "hardware")
    elif span[0] < least or span[-1] > most:
        yield warning(node.path, found, cure, "hardware")


def true_switch(model: Model, rail: list[Node], pin: str) -> Node | None:
    """The switch behind a regulator that has none, if the panel may name that instead."""
    switched = up_to_the_switch(rail)
    if len(switched) > 1 and all(
            model.number(f"{pin}.min_mv") <= mv <= model.number(f"{pin}.max_mv")
            for mv in millivolts(rail[len(switched) - 1:])):
        return switched[-1]
    return None


def pinless(tree: Tree, model: Model, node: Node, name: str, pin: str) -> Iterator[Finding]:
    rail = chain(tree, node, name)
    if len(up_to_the_switch(rail)) > 1 and not (pin == "vdd" and "enable-gpios" in node):
        switch = true_switch(model, rail, pin)
        yield warning(node.path, f"{name} names {rail[0].path}, which has no pin and so always "
                      "reads as on; the driver then pulses the rail at probe",
                      f"name its switch, {switch.path}" if switch else
                      "its switch is at another voltage, so that cannot be named instead",
                      "migrate" if switch else "hardware")


def has_misleading_flag(tree: Tree, switch: Node) -> bool:
    """The kernel goes by enable-active-high alone."""
    return any(len(cells) > 1 and bool(cells[-1] & 1) == ("enable-active-high" in switch)
               for _, cells in tree.specifiers(switch, pin_of(switch), "gpio"))


def polarity(tree: Tree, switch: Node) -> Iterator[Finding]:
    if not has_misleading_flag(tree, switch):
        return
    if "enable-active-high" in switch:
        yield warning(switch.path, f"the flag in {pin_of(switch)} says active low, but the kernel "
                      "goes by enable-active-high", "correct whichever is wrong")
    else:
        yield warning(switch.path, f"the flag in {pin_of(switch)} says active high, but the kernel "
                      "drives a fixed regulator active low unless it is told otherwise",
                      "add enable-active-high if the switch is, and else make the flag active low")


def delay(supply: Node) -> tuple[str, int]:
    """The regulator core prefers the first of these."""
    name = "regulator-enable-ramp-delay" if supply.number("regulator-enable-ramp-delay") \
        else "startup-delay-us"
    return name, supply.number(name)


def held_on(rail: list[Node]) -> list[Node]:
    """As far as a switch that only regulator-always-on keeps on. Empty if there is none."""
    for count, supply in enumerate(rail, 1):
        if not _is_a_wire(supply):
            can_switch = pin_of(supply) or not supply.is_a("regulator-fixed")
            return rail[:count] if can_switch and "regulator-always-on" in supply else []
    return []


def _always_on(tree: Tree, model: Model, node: Node, rail: list[Node]) -> Finding:
    culprit = next((supply for supply in rail if not _is_a_wire(supply)), rail[-1])
    what = (f"power-supply is always on, through {culprit.path}, and {model.name} allows VDD for "
            f"only {model.delay_ms('VDD_AFTER_VIDEO')} ms after video")
    if held_on(rail) and serves_only(tree, held_on(rail), node):
        return warning(node.path, what, "if that rail feeds nothing but the panel, remove its "
                       "regulator-always-on in the board's own source")
    return warning(node.path, what, "the panel has no switch of its own, and no device tree cures "
                   "that; fit one, and name it in enable-gpios", "hardware")


def vdd_timing(tree: Tree, model: Model, node: Node, must_stay_on: bool) -> Iterator[Finding]:
    rail = chain(tree, node, "power-supply")
    if "power-supply" not in node and "enable-gpios" not in node:
        yield note(node.path, "it names no supply and no switch, so VDD is taken to be always on",
                   "if the board can switch it, name the switch")
    if not rail or "enable-gpios" in node:
        return

    switched = up_to_the_switch(rail)
    if not switched and not must_stay_on:
        yield _always_on(tree, model, node, rail)

    total_us = sum(delay(supply)[1] for supply in switched)
    if model.is_lvds and total_us > LONGEST_RISE_US:
        slowest = max(switched, key=lambda supply: delay(supply)[1])
        limit_ms = model.delay_ms("VDD_TO_VIDEO")
        level = error if total_us >= limit_ms * 1000 else warning
        yield level(slowest.path, f"{delay(slowest)[0]} holds the host back for "
                    f"{total_us / 1000:g} ms in all, and {model.name} allows {limit_ms} ms from "
                    "VDD to video", "give the rail's real rise time, which is 10 ms at most")
