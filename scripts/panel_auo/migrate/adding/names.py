# SPDX-License-Identifier: GPL-2.0
"""The names that a person has for a GPIO or a PWM, and the choices after a wrong one.

The tree's aliases are not among them: on an i.MX, the alias gpio1 is the bank GPIO2.
"""

import re
from typing import Iterator, NamedTuple, Sequence

from ... import Failure
from ...dt.families import Function
from ...dt.pinctrl import Pin, PinController
from ...dt.tree import Node, Tree

_MOST_LINES = 1024  # of a controller that does not say


class Pwm(NamedTuple):
    controller: Node
    channel: int
    pins: dict[Pin, Function]  # that it comes out on


def node(tree: Tree, name: str, among: Sequence[Node], more: dict[str, Node]) -> Node | None:
    """By label or path. Kernels rename nodes, so a path's unit address will do too."""
    labels = more | tree.labels
    if name.startswith("/"):
        found = tree.find(name)
    else:
        found = labels.get(name.lstrip("&")) or labels.get(name.lower())
    if found:
        return found if found in among else None

    address = re.search(r"@[0-9a-f]{6,}$", name)
    alike = [each for each in among if address and each.name.endswith(address[0])]
    return alike[0] if len(alike) == 1 else None


def polarity(text: str) -> tuple[str, bool]:
    """The name, and whether the line is active low."""
    name, _, level = text.rpartition(":")
    return (name, level.lower() == "low") if level.lower() in ("low", "high") else (text, False)


def _called(soc: PinController, each: Node) -> str:
    return next((label for label, found in (soc.tree.labels | soc.labels).items()
                 if found is each), each.path)


def _gpio_controllers(tree: Tree) -> list[Node]:
    return [each for each in tree.nodes if "gpio-controller" in each]


def _lines(soc: PinController, controller: Node) -> dict[int, Pin]:
    """By the numbers that gpioinfo shows."""
    if own := [pin for pin in soc.pins.values() if pin.controller is controller]:
        return {32 * sum(pin.cells[:-1]) + pin.cells[-1]: pin for pin in own}
    if controller.number("#gpio-cells") != 2:
        return {}
    count = controller.number("ngpios", _MOST_LINES)
    return {line: Pin(controller, (line,)) for line in range(min(count, _MOST_LINES))}


def _named_lines(soc: PinController) -> Iterator[tuple[str, Pin]]:
    for controller in _gpio_controllers(soc.tree):
        lines = _lines(soc, controller) if "gpio-line-names" in controller else {}
        yield from ((name, lines[number])
                    for number, name in enumerate(controller.strings("gpio-line-names"))
                    if name and number in lines)


def _gpio_choices(soc: PinController) -> str:
    rows = []
    for controller in _gpio_controllers(soc.tree):
        own = [name for name, pin in soc.pins.items() if pin.controller is controller]
        named = dict.fromkeys(name for name, pin in _named_lines(soc)
                              if pin.controller is controller)
        if _lines(soc, controller):
            choices = [f"{_called(soc, controller)}:LINE"]
            if own:
                choices.append(f"{own[0]} to {own[-1]}")
            rows.append("; ".join([*choices, *named]))
    return "".join(f"\n  {row}" for row in rows) or " none"


def _pin(soc: PinController, name: str) -> Pin | None:
    def plain(text: str) -> str:
        return re.sub(r"(?<=[A-Z])0(?=\d)", "", text.upper())

    named = [pin for each, pin in _named_lines(soc) if each == name]
    if len(named) > 1:
        raise Failure(f'several lines are named "{name}"; say which: '
                      + ", ".join(map(soc.name, named)))
    if found := named or [pin for each, pin in soc.pins.items() if plain(each) == plain(name)]:
        return found[0]

    start, _, line = name.rpartition(":")
    controller = node(soc.tree, start, _gpio_controllers(soc.tree), soc.labels)
    if not controller or not re.fullmatch("[0-9]{1,4}", line):
        return None
    return _lines(soc, controller).get(int(line))


def gpio(soc: PinController, option: str, name: str) -> Pin:
    if not (pin := _pin(soc, name)):
        raise Failure(f'{option}: it has no GPIO "{name}". The choices, each with ":low" after it '
                      f"if it is active low, are:{_gpio_choices(soc)}")
    return pin


def pwm_pins(soc: PinController) -> list[tuple[str, Pwm]]:
    """Each way out that we know of, with the pad's other name."""
    found = []
    for name, label, channel, function, *pad in soc.soc.pwm_pins:
        if label in soc.labels and name in soc.pins:
            way = Pwm(soc.labels[label], channel, {soc.pins[name]: function})
            found.append(("".join(pad), way))
    if found:
        return found

    # The SoC's own tree has a group for each PWM.
    controllers = [soc.labels[label] for label in soc.soc.pwms if label in soc.labels]
    return [("", Pwm(each, 0, soc.state(each))) for each in controllers if soc.state(each)]


def _pwm_choices(soc: PinController, controllers: list[Node]) -> str:
    rows = []
    for controller in controllers:
        names = [_called(soc, controller)]
        for pad, way in pwm_pins(soc):
            if way.controller is controller:
                names += [f"{soc.name(pin)} ({pad})" if pad else soc.name(pin) for pin in way.pins]
        rows.append("; ".join(names))
    return "".join(f"\n  {row}" for row in rows) or " none"


def pwm(soc: PinController, name: str) -> Pwm:
    """By its controller, with :CHANNEL after that if it is not 0, or by its pin."""
    controllers = [each for each in soc.tree.nodes if "#pwm-cells" in each]
    ways = pwm_pins(soc)
    start, channel = re.split(r"(?::([0-9]{1,2}))?$", name)[:2]
    controller = node(soc.tree, start, controllers, soc.labels)
    if controller and controller not in map(soc.labels.get, soc.soc.pwms):
        return Pwm(controller, int(channel or 0), soc.state(controller))

    if controller:
        found = [way for _, way in ways if way[:2] == (controller, int(channel or 0))]
    else:
        pin = _pin(soc, name)
        found = [way for pad, way in ways if pin in way.pins or pad and pad == name.upper()]

    # Of several pins, the one that the board has set up is meant.
    set_up = [way for way in found for user in (way.controller, soc.node)
              if way.pins.items() <= soc.state(user).items()]
    likeliest = set_up or found
    if len(likeliest) == 1:
        return likeliest[0]
    if found:
        raise Failure(f"--pwm: the tree does not say which pin {name} comes out on. Name the pin "
                      f"instead:{_pwm_choices(soc, [found[0].controller])}")
    raise Failure(f'--pwm: it has no PWM "{name}". The choices, by controller or by pin, are:'
                  + _pwm_choices(soc, controllers))
