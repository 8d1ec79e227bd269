# SPDX-License-Identifier: GPL-2.0
"""Which pads a board has taken, from its cells and the kernel's source, with none of our data."""

import functools
import re
from collections import Counter
from typing import Iterator

from panel_auo.dt.tree import Node, Tree
from . import build

Pad = object  # its name on an Allwinner, its bank and line on a Rockchip, or an i.MX's registers


def _in_state(tree: Tree, device: Node, state: str) -> Iterator[tuple[Pad, object]]:
    for phandle in device.cells(state):
        if group := tree.by_phandle(phandle):
            imx, rockchip = group.cells("fsl,pins"), group.cells("rockchip,pins")
            yield from zip(zip(imx[::6], imx[1::6]), (mode & 7 for mode in imx[3::6]))
            yield from zip(zip(rockchip[::4], rockchip[1::4]), rockchip[2::4])
            yield from ((pin, str(group.strings("function"))) for pin in group.strings("pins"))


def pads(tree: Tree, device: Node) -> Iterator[tuple[Pad, object]]:
    """Each pad and function in its default state."""
    states = [*device.strings("pinctrl-names"), "default"]
    return _in_state(tree, device, f"pinctrl-{states.index('default')}")


def _in_any_state(tree: Tree, device: Node) -> set[Pad]:
    states = [name for name in device.properties if name.removeprefix("pinctrl-").isdigit()]
    return {pad for state in states for pad, _ in _in_state(tree, device, state)}


def contested(tree: Tree) -> Counter[Pad]:
    """The kernel gives a pad to one device only, and fails the other's request."""
    uses = Counter(pad for node in tree.nodes if not node.disabled_by()
                   for pad in _in_any_state(tree, node))
    return uses - Counter(uses.keys())


@functools.cache
def _imx_pads(soc: str) -> dict[str, Pad]:
    header = next(build.source().glob(f"arch/arm*/boot/dts/**/{soc}-pinfunc.h")).read_text()
    return {name: (int(mux, 16), int(control, 16))
            for name, mux, control in re.findall(r"__(GPIO\d_IO\d+)\s+(\S+) (\S+)", header)}


@functools.cache
def _unrouted(soc: str) -> set[Pad]:
    driver = (build.source("newest") / "drivers/pinctrl/pinctrl-rockchip.c").read_text()
    banks = re.search(rf"(?s){soc}_pin_banks\[\] = {{(.*?)}};", driver)
    found: set[Pad] = set()
    for bank, flags in re.findall(r'(?s)\((\d), \d+, "\w+",(.*?)\)', banks[1] if banks else ""):
        for group, flag in enumerate(flags.split(",")):
            if "IOMUX_UNROUTED" in flag:
                found |= {(int(bank), 8 * group + line) for line in range(8)}
    return found


def _pad_of(soc: str, name: str) -> Pad:
    if rockchip := re.fullmatch(r"GPIO(\d)_([A-D])(\d)", name):
        return int(rockchip[1]), 8 * "ABCD".index(rockchip[2]) + int(rockchip[3])
    if soc.startswith("imx"):
        return _imx_pads(soc.replace("imx6qp", "imx6q"))[name]
    return name


def not_free(tree: Tree, soc: str, names: list[str]) -> list[str]:
    """Those of the pins that an enabled device has in some state, or that the SoC lacks."""
    taken = set(_unrouted(soc))
    for node in tree.nodes:
        if not node.disabled_by() and not node.is_a(".*(pinctrl|iomuxc)"):
            taken |= _in_any_state(tree, node)
    return [name for name in names if _pad_of(soc, name) in taken]
