# SPDX-License-Identifier: GPL-2.0
"""Documentation/troubleshooting.md, walked from the top as far as the first fault."""

import re
from dataclasses import dataclass
from pathlib import Path

from .. import Failure
from ..boot import choice
from .system import FLAT_TREE, TREE, System, read


@dataclass(frozen=True)
class Fault:
    what: str
    cure: str


def path_of(node: Path) -> str:
    return f"/{node.relative_to(TREE)}"


def no_node(system: System) -> Fault:
    if not TREE.exists():
        return Fault("no panel node: this system has no device tree",
                     "The driver is for device-tree boards; run this on the board itself.")
    if system.disabled:
        return Fault(f"no panel node that is enabled; {path_of(system.disabled[0])} is disabled",
                     'Give it, and each node above it, status = "okay".')
    if Path(choice.FILE).exists():
        return Fault("no panel node: a panel is enabled, but this kernel booted its stock tree",
                     'Reboot if you have not since. "sudo panel-auo enable --refresh" says why a '
                     "kernel cannot have the panel.")
    return Fault("no panel node: the running device tree has none of our compatibles",
                 'Run "sudo panel-auo enable --panel MODEL". If you have an overlay of your own, '
                 "the bootloader did not apply it.")


def _no_driver(system: System) -> Fault:
    if system.kernel.has_our_driver():
        return Fault("the module is installed, but not loaded",
                     'Run "sudo modprobe panel-auo", and read what it says. "Key was rejected" '
                     "means that Secure Boot needs DKMS's key enrolled.")
    return Fault(f"no module for this kernel, {system.release}",
                 f"Install {system.kernel.headers()}, and "
                 'run "sudo dpkg-reconfigure panel-auo-dkms".')


def _waiting(system: System) -> str:
    return "".join(f"; {name} is deferred{f' ({why})' if why else ''}"
                   for name, why in (system.deferred or {}).items())


def _unbound(system: System, device: Path) -> Fault:
    if (device / "driver").exists():
        return Fault(f"another driver has the panel: {(device / 'driver').resolve().name}",
                     "Give the node our compatible alone. If its host needs panel-lvds as a "
                     "second one, remove width-mm and height-mm, so that only we can bind.")

    if device.name in (system.deferred or ()) or read(device / "waiting_for_supplier") == "1":
        idle = [link.name.removeprefix("supplier:") for link in sorted(device.glob("supplier:*"))
                if read(link / "status") == "dormant"]
        why = (system.deferred or {}).get(device.name) or ", ".join(idle) or "a supplier"
        return Fault(f"the probe is deferred, waiting on: {why}",
                     "Enable that provider's node and load its driver. "
                     '"sudo panel-auo check-dt /sys/firmware/fdt" finds a disabled one.')

    if said := [line for line in system.messages(device.name) if "failed with error" not in line]:
        return Fault(f"the probe was refused: {said[-1].partition(': ')[2]}",
                     "Mend that in the device tree, or in the wiring if the tree is true.")
    return Fault("the driver is not bound to the panel, and why cannot be seen",
                 "Run this as root, soon after a boot.")


def _is_enabled(system: System, status: str | None) -> bool:
    """By the driver's own account, or else by the connectors'."""
    if state := re.search(r"(?m)^state: (.*)", status or ""):
        return state[1] in ("enabled", "boot picture")
    return any(read(each / "enabled") != "disabled" and read(each / "dpms") != "Off"
               for each in system.connectors())


def _no_picture(system: System, node: Path, device: Path) -> Fault | None:
    status = system.status(device)
    if "(no HPD)" in (status or ""):
        return Fault("no HPD: the panel does not answer when it is powered",
                     "Check VDD at the connector, the cable, and the polarity of hpd-gpios. If HPD "
                     "is not wired, say no-hpd.")

    if not system.connectors():
        return Fault(f"no connector: the display host has not taken the panel{_waiting(system)}",
                     "Load the drivers of the display controller and of any bridge. "
                     '"sudo panel-auo check-dt /sys/firmware/fdt" checks the graph.')

    if not _is_enabled(system, status):
        return Fault("not enabled: the host has a connector, but has set no mode on it",
                     'Unblank the display, or start a console or a compositor. If one runs, '
                     '"modetest -c" shows whether the host offers the mode; it may not make that '
                     'clock.')

    light = system.backlight(node)
    if light and read(light / "brightness") == "0":
        return Fault("brightness 0", f"Write a level from 1 to {read(light / 'max_brightness')} to "
                     f"{light}/brightness.")
    if light and read(light / "bl_power") not in ("0", None):
        return Fault("the backlight is blanked", f"Write 0 to {light}/bl_power.")
    return None


def _driverless(system: System, node: Path) -> Fault | None:
    """It takes root and the tool's packages to read the tree."""
    try:
        from ..boot import trees
        from ..dt.tree import Tree
        tree = Tree(FLAT_TREE.read_bytes())
    except (ImportError, OSError, Failure):
        return None

    panel = tree.find(path_of(node))
    lacking = list(trees.without_drivers(system.kernel, tree, panel)) if panel else []
    if not lacking:
        return None
    return Fault(f"this kernel has no driver for {', or '.join(lacking)}",
                 "The panel needs that, so use a kernel that has it.")


def first_fault(system: System, node: Path) -> Fault | None:
    fault = _first_symptom(system, node)
    if fault and system.has_driver():
        return _driverless(system, node) or fault  # a missing driver would be the cause
    return fault


def _first_symptom(system: System, node: Path) -> Fault | None:
    if not system.has_driver():
        return _no_driver(system)

    device = system.device(node)
    if not device:
        return Fault(f"the node has no device, so its parent has not probed{_waiting(system)}",
                     f"Load the driver of {path_of(node.parent).removesuffix('/aux-bus')}, or move "
                     "the panel's node to the root.")
    if (device / "driver").resolve().name != "panel-auo":
        return _unbound(system, device)
    return _no_picture(system, node, device)


def unseen(system: System) -> list[str]:
    """A sentence for each source of facts that could not be read, with its cure."""
    found = []
    if system.log is None:
        cure = "/dev/kmsg cannot be read." if system.is_root else "That takes root."
        found.append(f"Could not see the kernel's log, and so why a probe was refused. {cure}")
    if system.deferred is None:
        cure = "That takes root."
        if system.is_root:
            cure = 'Mount it with "mount -t debugfs none /sys/kernel/debug", if this kernel has it.'
        found.append("Could not see debugfs, and so deferred probes, HPD and the driver's state. "
                     + cure)
    return found
