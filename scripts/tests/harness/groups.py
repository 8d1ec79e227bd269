# SPDX-License-Identifier: GPL-2.0
"""The groups of tests, as scripts/tests/groups lists them."""

from . import TOP

_ROWS = [line.split() for line in (TOP / "scripts/tests/groups").read_text().splitlines()
         if not line.startswith("#")]

ALL = [row[0] for row in _ROWS]
DEFAULT = [row[0] for row in _ROWS if row[1] == "default"]
UNMARKED = "tools"


def marker(group: str) -> str:
    return group.replace("-", "_")
