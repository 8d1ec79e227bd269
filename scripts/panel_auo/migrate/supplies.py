# SPDX-License-Identifier: GPL-2.0
"""The panel's VDD, and the regulators that switch its rails."""

import re

from ..dt import hosts, rails
from ..dt.tree import Node, Tree
from ..models import Model
from . import light_pin
from .overlay import Block, Method, Overlay, numbers

_THE_PANELS_OWN = re.compile("(?i)panel|lcd|edp|lvds|disp|pnl")
_LEFT_BEHIND = ("regulator-always-on", "phandle", "linux,phandle", "name", "status")


def true_pin(tree: Tree, switch: Node, overlay: Overlay) -> str:
    """A fixed regulator's GPIO, with the flag that says what the kernel does with it."""
    for provider, cells in tree.specifiers(switch, rails.pin_of(switch), "gpio"):
        if rails.has_misleading_flag(tree, switch):
            return overlay.pointer(provider, [*cells[:-1], cells[-1] ^ 1])
    return overlay.copy(switch, rails.pin_of(switch))


def mend_switch(tree: Tree, rail: list[Node], overlay: Overlay) -> None:
    for switch in rails.up_to_the_switch(rail)[-1:]:
        if rails.has_misleading_flag(tree, switch) and overlay.method < Method.NO_POINTERS:
            overlay.at(switch, "Only the flag changes, to say what the kernel does already.") \
                .properties[rails.pin_of(switch)] = true_pin(tree, switch, overlay)
            overlay.assumed.append(f"{switch.path} switches the right way round today.")


def _free(tree: Tree, switch: Node, panel: Block, overlay: Overlay) -> None:
    """An overlay cannot delete regulator-always-on, and so has to make a copy without it."""
    overlay.assumed.append(f"{switch.path} feeds nothing but the panel, and may be switched off.")
    if overlay.can_delete:
        overlay.delete(switch, "regulator-always-on")
        free = overlay.at(switch)
    else:
        overlay.at(switch, "A copy without regulator-always-on takes its place.") \
            .properties["status"] = '"disabled"'
        free = overlay.add(switch.parent or switch, f"{switch.name.split('@')[0]}-switched")
        free.properties = {name: overlay.copy(switch, name) for name in switch.properties
                           if name not in _LEFT_BEHIND}
        panel.properties["power-supply"] = f"<&{free.label}>"

    free.properties |= {rails.pin_of(switch): true_pin(tree, switch, overlay),
                        "regulator-boot-on": ""}
    if rails.delay(switch)[1] > rails.LONGEST_RISE_US:
        free.properties[rails.delay(switch)[0]] = numbers(rails.LONGEST_RISE_US)


def _may_be_freed(tree: Tree, old: Node, rail: list[Node]) -> bool:
    """Not every user of a rail is in the tree, so its name has to say that it is the panel's."""
    held = rails.held_on(rail)
    if len(held) != 1:
        return False
    switch = held[0]
    if not rails.pin_of(switch) or "reg" in switch or not rails.serves_only(tree, held, old):
        return False
    return any(map(_THE_PANELS_OWN.search, [switch.name, *switch.strings("regulator-name")]))


def _shorten_delays(tree: Tree, old: Node, switched: list[Node], overlay: Overlay) -> None:
    if sum(rails.delay(supply)[1] for supply in switched) <= rails.LONGEST_RISE_US \
            or not rails.serves_only(tree, switched, old, tree.follow(old, "backlight")):
        return
    overlay.assumed.append("VDD rises within 10 ms, as the panel needs. The longer delay on its "
                           "regulator was for the old panel.")
    for supply in switched:
        if rails.delay(supply)[1]:
            overlay.at(supply).properties[rails.delay(supply)[0]] = numbers(
                rails.LONGEST_RISE_US // len(switched))


def _hold_on(tree: Tree, host: hosts.Host, rail: list[Node], overlay: Overlay) -> None:
    why = f"{host.device.path} talks to the panel before it prepares it, so VDD has to stay on."
    aux = hosts.aux_channel(tree, host)
    if aux and "vdd-supply" not in aux:
        overlay.at(aux, why).properties["vdd-supply"] = overlay.pointer(rail[0])
    else:
        overlay.at(rails.up_to_the_switch(rail)[-1], why).properties["regulator-always-on"] = ""


def move(tree: Tree, model: Model, old: Node, panel: Block, overlay: Overlay,
         lit_by_enable: bool) -> None:
    rail = rails.chain(tree, old, "power-supply")
    needy = [host for host in hosts.of(tree, old) if hosts.needs_vdd_on(old, host)]
    mend_switch(tree, rail, overlay)

    if "enable-gpios" in old and not lit_by_enable:
        if light_pin.is_likely(tree, model, old):
            overlay.assumed.append("The old panel's enable-gpios is the light's, and may come on "
                                   "with VDD.")
        else:
            overlay.assumed.append("The old panel's enable-gpios switches VDD. If it goes to the "
                                   "LED_EN pin, it has to be vled-enable-gpios instead.")
    elif needy:
        if hosts.starves_aux(tree, old, needy[0]):
            _hold_on(tree, needy[0], rail, overlay)
    elif _may_be_freed(tree, old, rail) and overlay.method < Method.NO_POINTERS:
        _free(tree, rail[0], panel, overlay)
    else:
        switch = rails.true_switch(model, rail, "vdd")
        if switch and overlay.method < Method.NO_POINTERS:
            panel.properties["power-supply"] = overlay.pointer(switch)
        if model.is_lvds:
            _shorten_delays(tree, old, rails.up_to_the_switch(rail), overlay)
