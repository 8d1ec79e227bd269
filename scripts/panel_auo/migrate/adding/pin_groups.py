# SPDX-License-Identifier: GPL-2.0
"""Writing a pin group, in each pin controller's binding."""

from ...dt import pinctrl
from ...dt.families import Function
from ...dt.pinctrl import Pin, PinController
from ..overlay import Block, Overlay, strings


def _fsl(soc: pinctrl.Fsl, name: str, pins: dict[Pin, Function], overlay: Overlay) -> Block:
    """The driver takes all groups to be as deep as its first, and an overlay's comes first."""
    parent = soc.node
    for node in soc.node.descendants():
        if "fsl,pins" in node and node.parent:
            parent = node.parent
            break

    rows = []
    for pin, mode in pins.items():
        mux, control, _ = soc.pad(pin)
        rows.append(f"<{mux:#x} {control:#x} 0 {mode} 0 {soc.soc.pad_control:#x}>")
    block = overlay.at(parent).child(f"{name}-grp")
    block.properties["fsl,pins"] = ", ".join(rows)
    return block


def _rockchip(soc: pinctrl.Rockchip, name: str, pins: dict[Pin, Function],
              overlay: Overlay) -> Block:
    no_pull = overlay.at(soc.node).child("pcfg-auo")
    if not no_pull.label:
        no_pull.label = overlay.new_label("pcfg")
    no_pull.properties["bias-disable"] = ""

    block = overlay.at(soc.node).child("panel-auo").child(name)
    block.properties["rockchip,pins"] = ", ".join(
        f"<{soc.bank_number(pin.controller)} {pin.cells[0]} {function} &{no_pull.label}>"
        for pin, function in pins.items())
    return block


def _allwinner(soc: PinController, name: str, pins: dict[Pin, Function], overlay: Overlay) -> Block:
    block = overlay.at(soc.node).child(f"{name}-pins")
    block.properties = {"pins": strings(*map(soc.name, pins)),
                        "function": strings(*map(str, set(pins.values())))}
    return block


def write(soc: PinController, pins: dict[Pin, Function], overlay: Overlay) -> str:
    """Returns a pointer to the group. Drivers look groups up by name, so each has its own."""
    first_pin = soc.name(next(iter(pins)))
    name = f"auo-{first_pin.lower().replace('_', '-')}"
    if isinstance(soc, pinctrl.Fsl):
        block = _fsl(soc, name, pins, overlay)
    elif isinstance(soc, pinctrl.Rockchip):
        block = _rockchip(soc, name, pins, overlay)
    else:
        block = _allwinner(soc, name, pins, overlay)

    block.label = overlay.new_label(f"{name.replace('-', '_')}_pins")
    return f"<&{block.label}>"
