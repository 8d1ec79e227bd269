# SPDX-License-Identifier: GPL-2.0
"""The PWM, in the panel's node or in a pwm-backlight that it points to."""

from typing import Iterator

from ..models import Model
from . import Finding, error, note, rails, warning
from .tree import Node, Tree

_NS_PER_S = 10 ** 9
_MOST_CHANNELS = 64
_PULSES_AT_ZERO = "samsung,.*-pwm|ti,omap-dmtimer-pwm|amlogic,.*-pwm.*|ti,twl[46]030-pwm(led)?"

DELAYS = {"post-pwm-on-delay-ms": "PWM_TO_LED_EN", "pwm-off-delay-ms": "LED_EN_TO_PWM_OFF"}


def channel_and_period(cells: tuple[int, ...]) -> tuple[int, int | None]:
    """A controller with one channel may leave its number out, and some take no period."""
    if not cells:
        return 0, None
    if cells[0] >= _MOST_CHANNELS:
        return 0, cells[0]
    if len(cells) == 1:
        return cells[0], None
    return cells[0], cells[1]


def period_of(tree: Tree, node: Node) -> int | None:
    return next((channel_and_period(cells)[1]
                 for _, cells in tree.specifiers(node, "pwms", "pwm")), None)


def allows(model: Model, period: int) -> bool:
    return period * model.number("pwm.min_hz") <= _NS_PER_S <= period * model.number("pwm.max_hz")


def least_duty(model: Model, period: int) -> int:
    """In percent."""
    slow = period * model.number("pwm.slow_hz") > _NS_PER_S
    return model.number("pwm.slow_min_duty" if slow else "pwm.min_duty")


def falls(node: Node) -> bool:
    """A table that falls is for an inverter on the board."""
    levels = node.cells("brightness-levels")
    return bool(levels) and levels[0] > levels[-1]


def has_to_stay(tree: Tree, node: Node) -> str:
    """Why this pwm-backlight's lines cannot move into the panel's node, if they cannot."""
    for provider, cells in tree.specifiers(node, "pwms", "pwm"):
        if provider.is_a(_PULSES_AT_ZERO):
            return "its PWM pulses at a duty of 0, and only pwm-backlight stops it"
        if falls(node) and len(cells) < 3:
            return "its levels fall, and its PWM has no cell for an inverted polarity"
    if sum(not user.disabled_by() for user, _ in tree.users(node, "(.*,)?backlight")) > 1:
        return "another panel names it too"
    return ""


def orphans(tree: Tree) -> list[Node]:
    return [node for node in tree.nodes if node.is_a("pwm-backlight") and not node.disabled_by()
            and all(user.disabled_by() for user, _ in tree.users(node, "(.*,)?backlight"))]


def _frequency(tree: Tree, model: Model, node: Node) -> Iterator[Finding]:
    if "pwms" not in node:
        return
    if not tree.follow(node, "pwms"):
        yield error(node.path, "pwms points to no node", "name a PWM controller")
        return

    least, most = model.number("pwm.min_hz"), model.number("pwm.max_hz")
    allowed = f"{model.name} allows {least} to {most} Hz"
    period = period_of(tree, node)
    if period is None or not period and not node.is_a("pwm-backlight"):
        yield note(node.path, "pwms states no period, so measure it", allowed)
    elif not allows(model, period):
        yield error(node.path, f"pwms has a period of {period} ns "
                    f"({_NS_PER_S // period if period else 0} Hz)", f"{allowed}, so try 1000000",
                    "migrate")


def _dimmest(node: Node) -> float:
    """The least duty above dark that pwm-backlight will set, in percent."""
    levels = node.cells("brightness-levels")
    scale = max(levels)
    if falls(node):
        levels = tuple(scale - level for level in levels)

    steps = node.number("num-interpolated-steps") or 1
    lit = [level for level in levels[1:] if level]
    lit += [low + max((high - low) // steps, not low) for low, high in zip(levels, levels[1:])
            if high > low]
    return 100 * min(lit, default=scale) / scale if scale else 100


def _levels(tree: Tree, model: Model, node: Node) -> Iterator[Finding]:
    least = least_duty(model, period_of(tree, node) or 0)
    cure = f"give it brightness-levels with nothing between 0 and {least}%"
    if not node.cells("brightness-levels"):
        yield warning(node.path, f"its default scale runs under {model.name}'s least duty of "
                      f"{least}%", cure, "migrate")
    elif _dimmest(node) < least:
        yield warning(node.path, f"brightness-levels go down to {_dimmest(node):.2g}%, under "
                      f"{model.name}'s least duty of {least}%", cure, "migrate")


def _pwm_backlight(tree: Tree, model: Model, node: Node) -> Iterator[Finding]:
    yield from _frequency(tree, model, node)
    yield from rails.voltage(tree, model, node, "power-supply", "vled")
    yield from _levels(tree, model, node)

    rail = rails.chain(tree, node, "power-supply")
    if rails.up_to_the_switch(rail) and not rails.is_only_an_enable(model, rail):
        what = ("pwm-backlight starts the PWM with power-supply or before it, the reverse of AUO's "
                "order with its 10 ms")
        if stays := has_to_stay(tree, node):
            yield warning(node.path, what, f"no device tree cures that here, as {stays}",
                          "hardware")
        else:
            cure = "its lines belong in the panel's node"
            if falls(node):
                cure += ", with PWM_POLARITY_INVERTED flipped for its falling levels"
            yield warning(node.path, what, cure, "migrate")

    for name, step in DELAYS.items():
        if "enable-gpios" in node and node.number(name) < model.delay_ms(step):
            found = f"{name} is {node.number(name)}" if name in node else \
                f"it does not wait at enable-gpios going {'on' if '-on-' in name else 'off'}"
            yield warning(node.path, found, f"{model.name} needs {name} = <{model.delay_ms(step)}>",
                          "migrate")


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
    elif other and other.is_a("pwm-backlight"):
        yield from _pwm_backlight(tree, model, other)
    elif not other:
        for orphan in orphans(tree):
            yield warning(orphan.path, "no panel names it, so it lights at boot, outside any "
                          "sequence", f"if it is this panel's, name it as {node.path}'s backlight",
                          "migrate")
