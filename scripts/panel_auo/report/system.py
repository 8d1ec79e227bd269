# SPDX-License-Identifier: GPL-2.0
"""The facts, from sysfs, debugfs and the kernel's log."""

import contextlib
import os
import re
from pathlib import Path

from .. import models
from ..boot.image import Image
from ..boot.kernel import Kernel

TREE = Path("/sys/firmware/devicetree/base")
FLAT_TREE = Path("/sys/firmware/fdt")
_DEBUG = Path("/sys/kernel/debug")


def read(path: Path) -> str | None:
    try:
        return path.read_text(errors="replace").strip("\n\0")
    except OSError:
        return None


def _log() -> list[str] | None:
    try:
        kmsg = os.open("/dev/kmsg", os.O_RDONLY | os.O_NONBLOCK)
    except OSError:
        return None

    lines = []
    with contextlib.suppress(BlockingIOError):
        while True:
            with contextlib.suppress(BrokenPipeError):  # for a record that was overwritten
                if not (record := os.read(kmsg, 8192)):
                    break
                lines.append(record.decode(errors="replace").partition(";")[2].split("\n")[0])
    os.close(kmsg)
    return [re.sub(r"\\x5c", r"\\", line) for line in lines]


def _is_enabled(node: Path) -> bool:
    return all(read(each / "status") in (None, "okay", "ok") for each in (node, *node.parents)
               if TREE in each.parents)


def _node_of(device: Path) -> Path:
    return (device / "of_node").resolve()


class System:
    def __init__(self) -> None:
        self.release = os.uname().release
        self.is_root = os.geteuid() == 0
        self.kernel = Kernel(Image(Path("/")), self.release)
        ours = {model.compatible: model for model in models.every()}
        nodes = {Path(folder): model for folder, _, names in os.walk(TREE) if "compatible" in names
                 for name in (read(Path(folder, "compatible")) or "").split("\0")
                 if (model := ours.get(name))}
        self.panels = {node: nodes[node] for node in sorted(nodes) if _is_enabled(node)}
        self.disabled = [node for node in sorted(nodes) if node not in self.panels]

        # None for what cannot be read.
        self.log = _log()
        deferred = read(_DEBUG / "devices_deferred")
        self.deferred = None if deferred is None else dict(
            line.partition("\t")[::2] for line in deferred.splitlines())

    @staticmethod
    def has_driver() -> bool:
        return Path("/sys/bus/platform/drivers/panel-auo").exists()

    def messages(self, device: str = "") -> list[str]:
        """The driver's own, about one device or all."""
        rest = f" {re.escape(device)}:" if device else r"\b"
        return [line for line in self.log or () if re.match(f"panel[-_]auo{rest}", line)]

    @staticmethod
    def device(node: Path) -> Path | None:
        return next((device for bus in ("platform", "dp-aux")
                     for device in Path("/sys/bus", bus).glob("devices/*")
                     if _node_of(device) == node), None)

    @staticmethod
    def status(device: Path) -> str | None:
        return read(_DEBUG / "panel-auo" / device.name)

    @staticmethod
    def connectors() -> list[Path]:
        """Those that a built-in panel may be on."""
        return [path for path in sorted(Path("/sys/class/drm").glob("card*-*"))
                if re.fullmatch(r"card\d+-(eDP|LVDS|DPI|DSI|Unknown)-\d+", path.name)]

    @staticmethod
    def backlight(node: Path) -> Path | None:
        """The panel's own, or the one that it names."""
        def cell(path: Path) -> bytes | None:
            return path.read_bytes() if path.exists() else None

        named = None if (node / "pwms").exists() else cell(node / "backlight")
        for light in sorted(Path("/sys/class/backlight").glob("*")):
            owner = _node_of(light / "device")
            if owner == node or named and named == cell(owner / "phandle"):
                return light
        return None
