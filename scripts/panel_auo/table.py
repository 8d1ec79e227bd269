# SPDX-License-Identifier: GPL-2.0
"""Plain-text tables."""

from typing import Collection, Sequence


def table(rows: Sequence[Sequence[str]], left: Collection[int] = (0,)) -> str:
    """Columns are set to the right, but for those in left."""
    widths = [max(map(len, column)) for column in zip(*rows)]
    return "\n".join(
        "  " + "  ".join(cell.ljust(width) if number in left else cell.rjust(width)
                         for number, (cell, width) in enumerate(zip(row, widths))).rstrip()
        for row in rows)
