# SPDX-License-Identifier: GPL-2.0
"""The PWM, in the panel's node or in a pwm-backlight that it points to."""

from typing import Iterator

from ..models import Model
from . import Finding, error, note, rails, warning
from .tree import Node, Tree

_NS_PER_S = 10 ** 9
_MOST_CHANNELS = 64


def channel_and_period(cells: tuple[int, ...]) -> tuple[int, int | None]:
    """A controller with one channel may leave its number out, and some take no period."""
    if cells and cells[0] >= _MOST_CHANNELS:
        return 0, cells[0]
    return (*cells, 0)[0], cells[1] if len(cells) > 1 else None


def _period(tree: Tree, node: Node) -> int | None:
    return next((channel_and_period(cells)[1]
                 for _, cells in tree.specifiers(node, "pwms", "pwm")), None)


def _frequency(tree: Tree, model: Model, node: Node) -> Iterator[Finding]:
    if "pwms" not in node:
        return
    if not tree.follow(node, "pwms"):
        yield error(node.path, "pwms points to no node", "name a PWM controller")
        return

    least, most = model.number("pwm.min_hz"), model.number("pwm.max_hz")
    allowed = f"{model.name} allows {least} to {most} Hz"
    period = _period(tree, node)
    if period is None:
        yield note(node.path, "pwms states no period, so measure it", allowed)
    elif period * least > _NS_PER_S or period * most < _NS_PER_S:
        yield error(node.path, f"pwms has a period of {period} ns "
                    f"({_NS_PER_S // period if period else 0} Hz)", f"{allowed}, so try 1000000")


def _dimmest(node: Node) -> float:
    """The least duty above dark that pwm-backlight will set, in percent."""
    levels = node.cells("brightness-levels")
    scale = max(levels)
    if levels[0] > levels[-1]:  # for an inverter on the board
        levels = tuple(scale - level for level in levels)

    steps = node.number("num-interpolated-steps") or 1
    lit = [level for level in levels[1:] if level]
    lit += [low + max((high - low) // steps, not low) for low, high in zip(levels, levels[1:])
            if high > low]
    return 100 * min(lit, default=scale) / scale if scale else 100


def _levels(tree: Tree, model: Model, node: Node) -> Iterator[Finding]:
    least = model.number("pwm.min_duty")
    if (_period(tree, node) or 0) * model.number("pwm.slow_hz") > _NS_PER_S:
        least = model.number("pwm.slow_min_duty")

    cure = f"give brightness-levels with nothing between 0 and {least}%, or move pwms to the panel"
    if not node.cells("brightness-levels"):
        yield warning(node.path, "with no brightness-levels, its scale runs under "
                      f"{model.name}'s least duty of {least}%", cure)
    elif _dimmest(node) < least:
        yield warning(node.path, f"brightness-levels go down to {_dimmest(node):.2g}%, under "
                      f"{model.name}'s least duty of {least}%", cure)


def _pwm_backlight(tree: Tree, model: Model, node: Node) -> Iterator[Finding]:
    yield from _frequency(tree, model, node)
    yield from rails.voltage(tree, model, node, "power-supply", "vled")
    yield from _levels(tree, model, node)

    if rails.up_to_the_switch(rails.chain(tree, node, "power-supply")):
        yield warning(node.path, "pwm-backlight starts the PWM with power-supply or before it, "
                      "the reverse of AUO's order with its 10 ms",
                      "move pwms to the panel's node")

    if "enable-gpios" in node:
        for name, step in ("post-pwm-on-delay-ms", "PWM_TO_LED_EN"), \
                ("pwm-off-delay-ms", "LED_EN_TO_PWM_OFF"):
            if node.number(name) < model.delay_ms(step):
                yield warning(node.path, f"{name} is {node.number(name)}",
                              f"{model.name} needs {model.delay_ms(step)}, so set that")


def in_use(tree: Tree, node: Node) -> Node | None:
    """The backlight node that the driver will ask for."""
    return None if "pwms" in node else tree.follow(node, "backlight")


def check(tree: Tree, model: Model, node: Node) -> Iterator[Finding]:
    yield from _frequency(tree, model, node)

    other = tree.follow(node, "backlight")
    if "pwms" in node:
        if other and other.disabled_by() is not other:
            yield error(node.path, f"pwms and backlight ({other.path}) are both set, and only one "
                        "is allowed", 'remove backlight, or give its node status = "disabled"')
    elif "backlight" in node and not other:
        yield error(node.path, "backlight points to no node", "name a backlight")
    elif other and "pwm-backlight" in other.strings("compatible"):
        yield from _pwm_backlight(tree, model, other)
