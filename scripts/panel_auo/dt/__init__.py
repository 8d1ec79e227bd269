# SPDX-License-Identifier: GPL-2.0
"""check-dt: what is wrong with a board's device tree, before any power is applied."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Finding:
    level: str  # error, warning or note
    text: str


def error(where: str, what: str, cure: str) -> Finding:
    """For what is certain to fail or to do harm."""
    return Finding("error", f"{where}: {what}; {cure}")


def warning(where: str, what: str, cure: str) -> Finding:
    return Finding("warning", f"{where}: {what}; {cure}")


def note(where: str, what: str, cure: str) -> Finding:
    return Finding("note", f"{where}: {what}; {cure}")
