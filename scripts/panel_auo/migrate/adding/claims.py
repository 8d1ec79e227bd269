# SPDX-License-Identifier: GPL-2.0
"""Taking a pin: nothing else may have it, and it has to be multiplexed."""

import re
from typing import Sequence

from ...dt import providers
from ...dt.families import Function
from ...dt.pinctrl import Pin, PinController
from ...dt.tree import Node
from .. import Refusal
from ..overlay import Block, Overlay
from . import pin_groups


class Claims:
    def __init__(self, soc: PinController, overlay: Overlay) -> None:
        self.soc, self._overlay = soc, overlay
        self._ours: dict[Pin, str] = {}
        self._hogs = soc.state(soc.node)
        self._users = [(Pin(claim.provider, claim.line), claim.node)
                       for claim in providers.all_claims(soc.tree) if claim.kind == "GPIO"]
        for node in soc.tree.nodes:
            for pin, _ in soc.every_state(node):
                is_a_hog = node is soc.node and pin in self._hogs
                if not is_a_hog and not node.disabled_by():
                    self._users.append((pin, node))

    def release(self, nodes: Sequence[Node]) -> None:
        """These are being disabled, so their pins come free."""
        self._users = [(pin, node) for pin, node in self._users if node not in nodes]

    def users(self, pin: Pin) -> list[Node]:
        return [node for each, node in self._users if each == pin]

    def obstacle(self, pin: Pin, function: Function | None, device: Node | None = None) -> str:
        """What keeps that device, or a new one, from using the pin so."""
        if self.soc.is_unrouted(pin):
            return "this SoC has no pad for that line"
        if others := [node for node in self.users(pin) if node is not device]:
            return f"{others[0].path} has it"
        if pin in self._ours:
            return f"{self._ours[pin]} has it"
        hogged = self._hogs.get(pin, function)
        if hogged != function and not (function is None and str(hogged).startswith("gpio")):
            return f"{self.soc.node.path} itself sets it up for something else"
        return ""

    def take(self, what: str, pins: dict[Pin, Function | None],
             device: Node | None = None) -> dict[Pin, Function]:
        """Returns those that are still to be multiplexed."""
        for pin, function in pins.items():
            if why := self.obstacle(pin, function, device):
                raise Refusal(f"{what} needs {self.soc.name(pin)}, but {why}")
            self._ours[pin] = what
            if pin in self._hogs:
                self._overlay.assumed.append(f"{self.soc.name(pin)}, which the board sets up and "
                                             "gives to no device, is free.")
        return {pin: function for pin, function in pins.items()
                if function is not None and pin not in self._hogs}

    def select(self, user: Block, pins: dict[Pin, Function]) -> None:
        """Add them to the default state of a node whose states are all ours."""
        if pins:
            user.properties["pinctrl-names"] = '"default"'
            groups = pin_groups.write(self.soc, pins, self._overlay)
            if earlier := user.properties.get("pinctrl-0"):
                groups = f"{earlier}, {groups}"
            user.properties["pinctrl-0"] = groups

    def give(self, what: str, pins: dict[Pin, Function], device: Node) -> None:
        """Have a device of the board's select these pins, and no others."""
        due = self.take(what, dict(pins), device)
        if due != self.soc.state(device):
            block = self._overlay.at(device)
            block.properties["pinctrl-0"] = ""
            self.select(block, due)

    def outside_the_soc(self, what: str, controller: Node) -> None:
        """An expander has nothing to multiplex. Of anything else that is mapped, we cannot say."""
        if "reg" in controller and not any(re.match("i2c|spi", node.name)
                                           for node in controller.lineage()):
            raise Refusal(f"{what} needs a pin group for {controller.path}, which this tool "
                          "cannot write; use another pin, or write the tree by hand")
        self._overlay.assumed.append(f"The pin of {controller.path} for {what} needs no "
                                     "multiplexing. None was written.")
