# SPDX-License-Identifier: GPL-2.0
"""Whether an old panel's enable-gpios goes to the light's enable pin, and not to a VDD switch."""

import re

from ..dt import rails
from ..dt.tree import Node, Tree
from ..models import Model

_SAYS_SO_IN_ITS_BINDING = r"samsung,atna\w+"
_A_LIGHTS_NAME = re.compile(r"(?i)(?<![a-z])(bl|bkl|blen|backlight|led)(?![a-z])")


def _line_name(tree: Tree, old: Node) -> str:
    return "".join(name for provider, cells in tree.specifiers(old, "enable-gpios", "gpio")
                   if len(cells) == 2
                   for name in provider.strings("gpio-line-names")[cells[0]:cells[0] + 1])


def is_likely(tree: Tree, model: Model, old: Node) -> bool:
    """In doubt it is not: the panel lights with LED_EN on too early, but not with VDD on late."""
    light = tree.follow(old, "backlight")
    if "enable-gpios" not in old or old.is_a("auo,b1.*") and "pwms" in old \
            or light and "enable-gpios" in light:
        return False

    groups = [group.name for group in map(tree.by_phandle, old.cells("pinctrl-0")) if group]
    name = _line_name(tree, old)
    if not name and len(groups) == 1:
        name = groups[0]
    if old.is_a(_SAYS_SO_IN_ITS_BINDING) or _A_LIGHTS_NAME.search(name):
        return True

    # The light's is the only enable pin on an eDP connector, and VDD has a switch already.
    has_switch = any(map(rails.pin_of, rails.chain(tree, old, "power-supply")[:1]))
    return not model.is_lvds and has_switch and light is not None and light.is_a("pwm-backlight") \
        and not rails.up_to_the_switch(rails.chain(tree, light, "power-supply"))
