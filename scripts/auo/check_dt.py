# SPDX-License-Identifier: GPL-2.0
"""make check-dt: what is wrong with a board's panel node, before any power is applied."""

from dataclasses import dataclass
from typing import Iterator, Sequence

from . import Failure, schema
from .descriptors import Model
from .devicetree import Node, Tree

_NS_PER_S = 10 ** 9


@dataclass(frozen=True)
class Finding:
    level: str  # error, warning or note
    text: str


def _voltage(tree: Tree, model: Model, node: Node, name: str, rail: str) -> Iterator[Finding]:
    if name not in node.properties:
        return
    supply = tree.follow(node, name)
    if not supply:
        yield Finding("error", f"{node.path}: {name} points to no node")
        return

    least, most, absolute = (model.number(f".{rail}.{limit}_mv")
                             for limit in ("min", "max", "abs_max"))
    allowed = f"{model.name} runs on {least} to {most} mV"
    span = sorted({uv / 1000 for end in ("min", "max")
                   for uv in supply.cells(f"regulator-{end}-microvolt")})
    if not span:
        yield Finding("note", f"{node.path}: {name} states no voltage, so measure it; {allowed}")
        return

    found = f"{node.path}: {name} is {' to '.join(f'{mv:.10g}' for mv in span)} mV"
    if span[-1] > absolute:
        yield Finding("error", f"{found}, over the absolute maximum of {absolute} mV; {allowed}")
    elif span[0] < least or span[-1] > most:
        yield Finding("warning", f"{found}; {allowed}")


def _frequency(tree: Tree, model: Model, node: Node) -> Iterator[Finding]:
    if "pwms" not in node.properties:
        return
    chip = tree.follow(node, "pwms")
    if not chip:
        yield Finding("error", f"{node.path}: pwms points to no node")
        return

    least, most = model.number(".pwm.min_hz"), model.number(".pwm.max_hz")
    allowed = f"{model.name} allows {least} to {most} Hz"
    cells = node.cells("pwms")[1:]
    # A lone cell is the period, unless it is small enough to be a channel's number.
    if not cells or (len(cells) == 1 and cells[0] < 16):
        yield Finding("note", f"{node.path}: pwms states no period, so measure it; {allowed}")
        return

    period = cells[min(len(cells), 2) - 1]
    if period * least > _NS_PER_S or period * most < _NS_PER_S:
        yield Finding("error", f"{node.path}: pwms has a period of {period} ns "
                               f"({_NS_PER_S // period if period else 0} Hz); {allowed}")


def _is_always_on(supply: Node) -> bool:
    unswitched = ("regulator-fixed" in supply.strings("compatible")
                  and not {"gpio", "gpios", "vin-supply"} & supply.properties.keys())
    return unswitched or "regulator-always-on" in supply.properties


def _pwm_backlight(tree: Tree, model: Model, node: Node) -> Iterator[Finding]:
    yield from _frequency(tree, model, node)
    yield from _voltage(tree, model, node, "power-supply", "vled")

    supply = tree.follow(node, "power-supply")
    if supply and not _is_always_on(supply):
        yield Finding("warning", f"{node.path}: pwm-backlight starts the PWM before power-supply, "
                                 "the reverse of AUO's order; move pwms to the panel's node")

    if "enable-gpios" in node.properties:
        for name, step in ("post-pwm-on-delay-ms", "PWM_TO_LED_EN"), \
                ("pwm-off-delay-ms", "LED_EN_TO_PWM_OFF"):
            given, needed = (*node.cells(name), 0)[0], model.delay_ms(step)
            if given < needed:
                yield Finding("warning",
                              f"{node.path}: {name} is {given}; {model.name} needs {needed}")


def _panel(tree: Tree, model: Model, node: Node) -> Iterator[Finding]:
    if node.strings("status") not in ([], ["okay"], ["ok"]):
        yield Finding("warning", f"{node.path}: status is not okay, so the driver will not bind")

    yield from _voltage(tree, model, node, "power-supply", "vdd")
    yield from _voltage(tree, model, node, "vled-supply", "vled")
    yield from _voltage(tree, model, node, "vedid-supply", "vdd")
    yield from _frequency(tree, model, node)

    backlight = tree.follow(node, "backlight")
    if backlight and "pwm-backlight" in backlight.strings("compatible"):
        yield from _pwm_backlight(tree, model, backlight)

    if model.fields[".link"].text != "AUO_LINK_EDP" and node.path.split("/")[-2] == "aux-bus":
        yield Finding("error", f"{node.path}: {model.name} is an LVDS panel; "
                               "only eDP is allowed under aux-bus")

    supply = tree.follow(node, "power-supply")
    if supply and _is_always_on(supply) and "enable-gpios" not in node.properties:
        yield Finding("warning", f"{node.path}: power-supply is always on; {model.name} allows "
                                 f"VDD for only {model.delay_ms('VDD_AFTER_VIDEO')} ms after video")


def check(tree: Tree, models: Sequence[Model]) -> tuple[list[str], list[Finding]]:
    """Our panels in the tree, and what is to be said about them."""
    if any("__overlay__" in node.path.split("/") for node in tree.nodes):
        raise Failure("it is an overlay, whose supplies and PWM are in another file; "
                      "apply it to the board with fdtoverlay, and check the result")

    panels = [(model, node) for node in tree.nodes for model in models
              if model.compatible in node.strings("compatible")]
    if not panels:
        near = [f"\n{node.path} is {name}" for node in tree.nodes
                for name in node.strings("compatible") if name.lower().startswith("auo")]
        raise Failure("it has no panel node of ours; the compatibles are "
                      + " ".join(model.compatible for model in models) + "".join(near))

    findings = [Finding("error", text) for text in schema.violations(tree.blob)]
    findings += [finding for model, node in panels for finding in _panel(tree, model, node)]
    return [f"{node.path}: {model.name}" for model, node in panels], findings
