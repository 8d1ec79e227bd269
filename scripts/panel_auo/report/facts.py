# SPDX-License-Identifier: GPL-2.0
"""What a bug report needs, with nothing that names the machine or the unit."""

import os
import re
from pathlib import Path
from typing import Iterator

from .. import VERSION
from .diagnosis import path_of
from .system import TREE, System, read

_TEXT = ("compatible", "data-mapping", "status", "pinctrl-names")
_LEFT_OUT = ("label", "name", "phandle")


def anonymous(text: str) -> str:
    """An EDID's string may be a serial number, so only a model's name is kept of it."""
    def model_only(quoted: re.Match[str]) -> str:
        name = re.match(r"[A-Z]\d{3}[A-Z]{2,3}\d\d(\.\d| V\d)?", quoted[2])
        return f'{quoted[1]}"{name[0] if name else "..."}"'

    return re.sub(r'(?i)(edid.*?)"(.*)"', model_only, text)


def _properties(node: Path) -> Iterator[str]:
    for path in sorted(node.iterdir()):
        if path.name in _TEXT:
            yield f"{path.name} = {(read(path) or '').replace(chr(0), ', ')}"
        elif path.is_file() and path.name not in _LEFT_OUT and os.access(path, os.R_OK):
            raw = path.read_bytes()[:64]
            cells = (str(int.from_bytes(raw[at:at + 4], "big")) for at in range(0, len(raw), 4))
            yield f"{path.name} = <{' '.join(cells)}>" if raw else path.name


def _files(folder: Path, *names: str) -> str:
    return ", ".join(f"{name} {' '.join((read(folder / name) or '?').split()[:3])}"
                     for name in names)


def lines(system: System) -> Iterator[str]:
    yield f"tool: {VERSION}"
    yield "module: " + (read(Path("/sys/module/panel_auo/version"))
                        or ("built in" if system.has_driver() else "not loaded"))
    yield f"kernel: {system.release} {os.uname().machine}"
    yield f"board: {(read(TREE / 'compatible') or 'unknown').replace(chr(0), ', ')}"

    for node in system.panels:
        yield f"node {path_of(node)}:"
        yield from (f"  {line}" for line in _properties(node))
        if light := system.backlight(node):
            yield f"backlight {light.name}: " + \
                _files(light, "brightness", "max_brightness", "bl_power")
        if (device := system.device(node)) and (status := system.status(device)):
            yield "driver:"
            yield from (f"  {anonymous(line)}".rstrip() for line in status.splitlines()
                        if not line.startswith("label:"))

    for connector in system.connectors():
        yield f"connector {connector.name}: " + \
            _files(connector, "status", "enabled", "dpms", "modes")
    for name, why in (system.deferred or {}).items():
        yield f"deferred: {name} {why}"
    for message in system.messages()[-20:]:
        yield f"log: {anonymous(message)}"
