# SPDX-License-Identifier: GPL-2.0
"""The SoC's pins: what they are called, and how each binding says what a pin does."""

import functools
import re
from typing import Iterator, NamedTuple

from . import families
from .families import Function, Soc
from .tree import Node, Tree


class Pin(NamedTuple):
    controller: Node
    cells: tuple[int, ...]  # of its GPIO specifier, less the flags


def _rows(group: Node, name: str, width: int) -> Iterator[tuple[int, ...]]:
    cells = group.cells(name)
    return (cells[at:at + width] for at in range(0, len(cells) - width + 1, width))


class PinController:
    """By itself, it stands for one that we do not know, and so has no pins."""

    def __init__(self, tree: Tree, node: Node, soc: Soc) -> None:
        self.tree, self.node, self.soc = tree, node, soc
        addresses = {label: address for label, address, *_ in soc.banks} | soc.pwms
        self.labels = {label: found for label, address in addresses.items() for found in tree.nodes
                       if found.name.endswith(f"@{address:x}")}
        self.pins = {name: Pin(self.labels[label], cells)
                     for label, _, number, *count in soc.banks if label in self.labels
                     for name, cells in self._bank(self.labels[label], number, sum(count))}
        self._names = {pin: name for name, pin in self.pins.items()}

    def name(self, pin: Pin) -> str:
        return self._names.get(pin) or f"{pin.controller.path}:{':'.join(map(str, pin.cells))}"

    def has(self, pin: Pin) -> bool:
        return pin in self._names

    def is_unrouted(self, pin: Pin) -> bool:
        """Its bank has the line, but the chip has no pad for it."""
        return self.name(pin).startswith(tuple(self.soc.unrouted))

    def _selected(self, device: Node, name: str) -> Iterator[tuple[Pin, Function]]:
        for group in map(self.tree.by_phandle, device.cells(name)):
            if group and self.node in group.lineage():
                yield from self._read(group)

    def state(self, device: Node) -> dict[Pin, Function]:
        """What the kernel sets up before it probes the device. A state with no name is not."""
        pins: dict[Pin, Function] = {}
        for number, name in enumerate(device.strings("pinctrl-names")):
            if name in ("init", "default"):
                pins.update(self._selected(device, f"pinctrl-{number}"))
        return pins

    def every_state(self, device: Node) -> list[tuple[Pin, Function]]:
        """Its driver may select any of its states, whatever that is called."""
        return [each for name in device.properties if re.fullmatch(r"pinctrl-\d+", name)
                for each in self._selected(device, name)]

    def as_gpio(self, pin: Pin) -> Function | None:
        """None if the driver makes it a GPIO by itself."""
        return None

    def _bank(self, bank: Node, number: int, count: int) -> Iterator[tuple[str, tuple[int, ...]]]:
        return iter(())

    def _read(self, group: Node) -> Iterator[tuple[Pin, Function]]:
        return iter(())


class Fsl(PinController):
    """gpio-ranges gives each line's pad, and a pad's number is that of its register."""

    _MODE = 7

    @staticmethod
    def _registers(bank: Node) -> dict[int, int]:
        return {line + step: 4 * (pad + step)
                for _, line, pad, count in _rows(bank, "gpio-ranges", 4) for step in range(count)}

    def pad(self, pin: Pin) -> tuple[int, int, int]:
        """Its two registers, and the mode in which it is a GPIO."""
        register = self._registers(pin.controller)[pin.cells[0]]
        _, offset, mode = [pad for pad in self.soc.pads if pad[0] <= register][-1]
        return register, register + offset, mode

    @functools.cached_property
    def _by_register(self) -> dict[int, Pin]:
        return {self.pad(pin)[0]: pin for pin in self.pins.values()}

    def as_gpio(self, pin: Pin) -> Function:
        return self.pad(pin)[2]

    def _bank(self, bank: Node, number: int, count: int) -> Iterator[tuple[str, tuple[int, ...]]]:
        return ((f"GPIO{number}_IO{line:02}", (line,)) for line in sorted(self._registers(bank)))

    def _read(self, group: Node) -> Iterator[tuple[Pin, Function]]:
        return ((self._by_register[row[0]], row[3] & self._MODE)
                for row in _rows(group, "fsl,pins", 6) if row[0] in self._by_register)


class Rockchip(PinController):
    def bank_number(self, bank: Node) -> int:
        return next(int(row[2]) for row in self.soc.banks if self.labels.get(row[0]) is bank)

    def as_gpio(self, pin: Pin) -> Function:
        return 0

    def _bank(self, bank: Node, number: int, count: int) -> Iterator[tuple[str, tuple[int, ...]]]:
        return ((f"GPIO{number}_{'ABCD'[line // 8]}{line % 8}", (line,)) for line in range(count))

    def _read(self, group: Node) -> Iterator[tuple[Pin, Function]]:
        banks = {number: self.labels.get(label) for label, _, number, _ in self.soc.banks}
        return ((Pin(bank, (line,)), function)
                for number, line, function, _ in _rows(group, "rockchip,pins", 4)
                if (bank := banks.get(number)))


class Allwinner(PinController):
    def _bank(self, bank: Node, number: int, count: int) -> Iterator[tuple[str, tuple[int, ...]]]:
        return ((f"P{chr(ord('A') + number)}{line}", (number, line)) for line in range(count))

    def _read(self, group: Node) -> Iterator[tuple[Pin, Function]]:
        return ((self.pins[name], "".join(group.strings(f"{prefix}function")))
                for prefix in ("", "allwinner,") for name in group.strings(f"{prefix}pins")
                if name in self.pins)


_BINDINGS = {"fsl": Fsl, "rockchip": Rockchip, "allwinner": Allwinner}


def of(tree: Tree) -> PinController:
    """By its first compatible, since a later one may be of a SoC with other pads."""
    socs = {soc.compatible: soc for soc in families.socs()}
    for node in tree.nodes:
        if soc := socs.get("".join(node.strings("compatible")[:1])):
            return _BINDINGS[soc.binding](tree, node, soc)
    return PinController(tree, Node("", None), Soc())
