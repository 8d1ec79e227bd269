# SPDX-License-Identifier: GPL-2.0
"""What the commands that users run are made of. The package installs all of it."""

from pathlib import Path

TOP = Path(__file__).resolve().parents[2]


class Failure(Exception):
    """Something that the user can act on, to be shown without a traceback."""


def printable(text: str) -> str:
    """Names come from the user's file, and must not reach the terminal as control codes."""
    return "".join(char if char.isprintable() or char == "\n" else ascii(char)[1:-1]
                   for char in text.expandtabs())
