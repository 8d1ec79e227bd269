# SPDX-License-Identifier: GPL-2.0
"""What the project's commands are made of."""

from pathlib import Path

TOP = Path(__file__).resolve().parents[2]


class Failure(Exception):
    """Something that the user can act on, to be shown without a traceback."""
