# SPDX-License-Identifier: GPL-2.0
"""The panel-auo command: tools for moving a board to the panel-auo driver."""

import importlib.metadata
from pathlib import Path

DATA = Path(__file__).resolve().parent / "data"

_ABOVE = DATA.parents[2]
CHECKOUT = _ABOVE if (_ABOVE / "dkms.conf").exists() else None

VERSION = (CHECKOUT / "debian/changelog").read_text().split()[1].strip("()") if CHECKOUT else \
    importlib.metadata.version("panel-auo")


class Failure(Exception):
    """Something that the user can act on, to be shown without a traceback."""


class NotInstalled(Failure):
    """A program or a Python module that is not installed."""

    _PACKAGES = {"cpp": "cpp", "dtc": "device-tree-compiler", "fdtoverlay": "device-tree-compiler"}

    def __init__(self, name: str) -> None:
        super().__init__(f"that needs {name}; install the package "
                         + self._PACKAGES.get(name, f"python3-{name}"))


def printable(text: str) -> str:
    """Names come from the user's file, and must not reach the terminal as control codes."""
    return "".join(char if char.isprintable() or char == "\n" else ascii(char)[1:-1]
                   for char in text.expandtabs())
