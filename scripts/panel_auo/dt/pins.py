# SPDX-License-Identifier: GPL-2.0
"""The SoC's pins that the panel uses, on the SoCs whose pin controllers we can read."""

from typing import Iterator

from . import Finding, backlight, error, pinctrl, providers, warning
from .families import Function
from .pinctrl import Pin, PinController
from .tree import Node, Tree


def _is_gpio(soc: PinController, pin: Pin, function: Function) -> bool:
    return function == soc.as_gpio(pin) or str(function).startswith("gpio")


def _others_pins(soc: PinController, ours: list[Node]) -> Iterator[tuple[Node, Pin, Function]]:
    """The pin controller's own states are set first, so any device may override them."""
    for node in soc.tree.nodes:
        for pin, function in soc.every_state(node):
            if node not in ours and node is not soc.node and not node.disabled_by():
                yield node, pin, function


def _taken(soc: PinController, ours: list[Node]) -> Iterator[Finding]:
    """A board may well set up the panel's GPIO in its host's group, so that much is no fault."""
    gpios = {Pin(claim.provider, claim.line): claim.node for claim in providers.all_claims(soc.tree)
             if claim.kind == "GPIO" and claim.node in ours}
    selected = {pin: node for node in ours for pin in soc.state(node)}

    for pin, user in (gpios | selected).items():
        if soc.is_unrouted(pin):
            yield error(user.path, f"this SoC has no pad for {soc.name(pin)}", "use another pin")

    for other, pin, function in _others_pins(soc, ours):
        if pin in selected:
            yield error(selected[pin].path, f"it selects {soc.name(pin)}, and so does "
                        f"{other.path}; the kernel gives a pin to only one device",
                        "use another pin, or disable that node")
        elif pin in gpios and not _is_gpio(soc, pin, function):
            yield error(gpios[pin].path, f"it uses {soc.name(pin)} as a GPIO, and {other.path} "
                        "gives that pin another function", "use another pin, or disable that node")


def _regulating(soc: PinController, controller: Node) -> Iterator[Finding]:
    """Linux's tree may leave a regulator out that the bootloader has set up."""
    for label, rail in soc.soc.regulating_pwms.items():
        is_elsewhere = any(node.strings("regulator-name") == [rail] and "pwms" in node
                           for node in soc.tree.nodes)
        if soc.labels.get(label) is controller and not is_elsewhere:
            yield warning(controller.path, f"on many boards with this SoC, {label} sets the "
                          f"voltage of {rail}, and dimming the panel would then change that",
                          "look in the schematic, or use another PWM", "hardware")


def check(tree: Tree, panel: Node) -> Iterator[Finding]:
    soc = pinctrl.of(tree)
    light = backlight.in_use(tree, panel) or panel
    controllers = [controller for controller, _ in tree.specifiers(light, "pwms", "pwm")]

    yield from _taken(soc, providers.line_users(tree, panel) + controllers)
    for controller in controllers:
        yield from _regulating(soc, controller)
