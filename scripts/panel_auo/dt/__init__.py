# SPDX-License-Identifier: GPL-2.0
"""check-dt: what is wrong with a board's device tree, before any power is applied."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Finding:
    level: str  # error, warning or note
    text: str
    cured_by: str  # "migrate", a change to the "tree", or only other "hardware"
    disabled: str = ""  # the path of a node, if enabling that is the cure


def error(where: str, what: str, cure: str, by: str = "tree") -> Finding:
    """For what is certain to fail or to do harm."""
    return Finding("error", f"{where}: {what}; {cure}", by)


def warning(where: str, what: str, cure: str, by: str = "tree") -> Finding:
    return Finding("warning", f"{where}: {what}; {cure}", by)


def note(where: str, what: str, cure: str) -> Finding:
    return Finding("note", f"{where}: {what}; {cure}", "")
