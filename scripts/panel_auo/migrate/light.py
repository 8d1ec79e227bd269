# SPDX-License-Identifier: GPL-2.0
"""A pwm-backlight's lines, moved into the panel's node."""

from ..dt import backlight, rails
from ..dt.tree import Node, Tree
from ..models import Model
from . import light_pin, supplies
from .overlay import Block, Method, Overlay, numbers, strings

USUAL_PERIOD_NS = 1000000
_INVERTED = 1
_MOST_LEVEL = 255
_LEVELS = (0, 5, 8, 13, 20, 30, 45, 67, 100)
_HALF_LIGHTNESS = 0.184  # the duty at which pwm-backlight starts with no table


def _start_duty(node: Node) -> float:
    """At the panel's pin, from 0 to 1."""
    levels = node.cells("brightness-levels")
    if not any(levels):
        return _HALF_LIGHTNESS

    steps = node.number("num-interpolated-steps") or 1
    last = (len(levels) - 1) * steps
    at, part = divmod(min(node.number("default-brightness-level", last), last), steps)
    level = levels[at] + (part and (levels[at + 1] - levels[at]) * part / steps)
    return 1 - level / max(levels) if backlight.falls(node) else level / max(levels)


def _our_level(duty: float, least: float) -> int:
    """The driver's levels are even steps in the cube root of the duty."""
    dimmest = (least + 1 / _MOST_LEVEL) ** (1 / 3)
    return max(1, 1 + int((_MOST_LEVEL - 1) * (duty ** (1 / 3) - dimmest) / (1 - dimmest) + 0.5))


def _has_a_wrong_period(tree: Tree, model: Model, node: Node) -> bool:
    period = backlight.period_of(tree, node)
    return period is not None and not backlight.allows(model, period)


def _pwms(tree: Tree, model: Model, node: Node, overlay: Overlay, flip: bool) -> tuple[str, int]:
    """As source, with a period that the panel allows; and that period, if it has one."""
    for provider, found in tree.specifiers(node, "pwms", "pwm"):
        cells, period = list(found), backlight.period_of(tree, node)
        if _has_a_wrong_period(tree, model, node):
            overlay.assumed.append(f"The PWM can run at 1 kHz. Its period was {period} ns, which "
                                   f"{model.name} does not allow.")
            at = 0 if period and cells[0] == period else 1
            cells[at] = period = USUAL_PERIOD_NS
        if flip:
            overlay.assumed.append("The board inverts the PWM, since its brightness-levels fall, "
                                   "and its controller can take PWM_POLARITY_INVERTED (1).")
            cells[2] ^= _INVERTED
        return overlay.pointer(provider, cells), period or 0
    return overlay.copy(node, "pwms"), 0


def _mend(tree: Tree, model: Model, node: Node, overlay: Overlay, why: str) -> None:
    block = overlay.at(node, f"This node stays, as {why}. It gets the panel's limits.")
    duty = 100 * _start_duty(node)
    if _has_a_wrong_period(tree, model, node):
        block.properties["pwms"] = _pwms(tree, model, node, overlay, False)[0]
    block.properties |= {
        "brightness-levels": numbers(*(100 - level if backlight.falls(node) else level
                                       for level in _LEVELS)),
        "default-brightness-level": numbers(min(range(1, len(_LEVELS)),
                                                key=lambda at: abs(_LEVELS[at] - duty)))}
    if "num-interpolated-steps" in node:
        block.properties["num-interpolated-steps"] = numbers(1)
    for name, step in backlight.DELAYS.items():
        block.properties[name] = numbers(max(node.number(name), model.delay_ms(step)))
    if node.disabled_by() is node:
        block.properties["status"] = '"okay"'
    supplies.mend_switch(tree, rails.chain(tree, node, "power-supply"), overlay)


def _move_supply(tree: Tree, model: Model, old: Node, node: Node, panel: Block,
                 overlay: Overlay) -> list[Node]:
    """Returns the nodes whose pins the panel takes over."""
    rail = rails.chain(tree, node, "power-supply")
    switched = rails.up_to_the_switch(rail)
    if not rail:
        return []

    if rails.is_vdd_too(tree, old, rail):
        overlay.assumed.append(f"{rail[0].path} is VDD and so cannot be VLED, which comes from a "
                               "rail that the tree leaves out. Measure it.")
        return []

    if rails.is_only_an_enable(model, rail):
        overlay.assumed.append(f"{rail[0].path} is too low to be VLED, so VLED comes from a rail "
                               "that the tree leaves out. Measure it.")
        if not switched or switched[-1] in rails.chain(tree, old, "power-supply"):
            return []
        if "vled-enable-gpios" not in panel.properties and rails.pin_of(switched[-1]) \
                and len(switched) == 1 and rails.serves_only(tree, switched, node):
            overlay.at(rail[0], "Its pin is now the panel's LED_EN.") \
                .properties["status"] = '"disabled"'
            panel.properties["vled-enable-gpios"] = supplies.true_pin(tree, rail[0], overlay)
            return rail[:1]

    supplies.mend_switch(tree, rail, overlay)
    panel.properties["vled-supply"] = overlay.pointer(rails.true_switch(model, rail, "vled")
                                                      or rail[0])
    return []


def _move_pins(nodes: list[Node], old: Node, panel: Block, overlay: Overlay) -> None:
    """A disabled node's pin multiplexing is not applied."""
    def default(node: Node) -> list[str]:
        return [overlay.copy(node, name) for name in ("pinctrl-0",) if node.cells(name)]

    if groups := [group for node in nodes for group in default(node)]:
        panel.properties.setdefault("pinctrl-names", overlay.copy(old, "pinctrl-names")
                                    if "pinctrl-names" in old else '"default"')
        panel.properties["pinctrl-0"] = ", ".join(dict.fromkeys(default(old) + groups))


def _of(tree: Tree, old: Node) -> Node | None:
    orphans = backlight.orphans(tree)
    return tree.follow(old, "backlight") or (orphans[0] if len(orphans) == 1 else None)


def _can_move(tree: Tree, node: Node) -> bool:
    return node.is_a("pwm-backlight") and "pwms" in node and not backlight.has_to_stay(tree, node)


def has_the_enable_pin(tree: Tree, model: Model, old: Node) -> bool:
    """Whether the old panel's enable-gpios is to become the light's."""
    node = _of(tree, old)
    return light_pin.is_likely(tree, model, old) and (
        not node or _can_move(tree, node) and "enable-gpios" not in node)


def add_switch(tree: Tree, panel: Block, overlay: Overlay) -> Block:
    """A backlight that is one pin, which the caller names."""
    switch = overlay.add(tree.root, "panel-light", "For the driver to switch in time.")
    switch.properties["compatible"] = strings("gpio-backlight")
    panel.properties["backlight"] = f"<&{switch.label}>"
    return switch


def _without_a_pwm(tree: Tree, old: Node, panel: Block, overlay: Overlay,
                   lit_by_enable: bool) -> None:
    if lit_by_enable:
        add_switch(tree, panel, overlay).properties["gpios"] = overlay.copy(old, "enable-gpios")

    if old.parent and old.parent.name == "aux-bus":
        overlay.assumed.append("The old panel was dimmed over AUX, if at all: the tree names no "
                               "backlight. This one is dimmed only by its PWM pin, and stays dark "
                               "unless the board drives that pin or ties it to LED_EN.")
    elif not lit_by_enable:
        overlay.assumed.append("The board drives PWM and LED_EN by itself: the tree names no "
                               "backlight for this panel.")


def move(tree: Tree, model: Model, old: Node, panel: Block, overlay: Overlay,
         lit_by_enable: bool) -> None:
    if "pwms" in old:
        if _has_a_wrong_period(tree, model, old):
            panel.properties["pwms"] = _pwms(tree, model, old, overlay, False)[0]
        return

    node = _of(tree, old)
    if lit_by_enable:
        overlay.assumed.append("The old panel's enable-gpios enables the light: it goes to LED_EN.")
    if not node:
        _without_a_pwm(tree, old, panel, overlay, lit_by_enable)
        return
    if "backlight" not in old:
        overlay.assumed.append(f"{node.path}, which no panel names, is this panel's backlight.")

    if not _can_move(tree, node) or overlay.method is Method.NO_POINTERS:
        if panel.label or "backlight" not in old:
            panel.properties["backlight"] = overlay.pointer(node)
        if node.is_a("pwm-backlight") and "pwms" in node:
            _mend(tree, model, node, overlay,
                  backlight.has_to_stay(tree, node) or "no label leads to its lines")
        return

    overlay.at(node, "Its lines are now in the panel's node.").properties["status"] = '"disabled"'
    overlay.side_effects.append(
        f"/sys/class/backlight/{node.name.split('@')[0]} gives way to a device with the panel's "
        f"name, whose brightness goes from 0 to {_MOST_LEVEL}. Change any script that writes "
        "there.")
    if overlay.can_delete:
        overlay.delete(old, "backlight")
    panel.properties["pwms"], period = _pwms(tree, model, node, overlay, backlight.falls(node))
    if "enable-gpios" in node or lit_by_enable:
        panel.properties["vled-enable-gpios"] = overlay.copy(old if lit_by_enable else node,
                                                             "enable-gpios")
    _move_pins([node, *_move_supply(tree, model, old, node, panel, overlay)], old, panel, overlay)

    duty = _start_duty(node)
    panel.properties["default-brightness"] = numbers(
        _our_level(duty, backlight.least_duty(model, period) / 100) if duty else 0)
    if not duty:
        overlay.assumed.append("The light is meant to start off, as it did.")
