# SPDX-License-Identifier: GPL-2.0
"""Figures that are known only to lie within a range."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Range:
    """A figure as it was seen, and the least and the most that it may really be."""
    value: float
    least: float
    most: float

    def __sub__(self, other: "Range") -> "Range":
        return Range(self.value - other.value, self.least - other.most, self.most - other.least)

    def __mul__(self, factor: float) -> "Range":
        return Range(self.value * factor, self.least * factor, self.most * factor)


def about(value: float, doubt: float = 0) -> Range:
    return Range(value, value - doubt, value + doubt)


UNKNOWN = Range(0, -math.inf, math.inf)
