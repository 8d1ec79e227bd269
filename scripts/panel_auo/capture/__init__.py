# SPDX-License-Identifier: GPL-2.0
"""check-capture: judge what a logic analyser or a scope saw on a real board.

A reader turns a file into chunks of samples, a probe turns one channel's samples
into edges, and the judge applies the virtual board's rules to those. Every time
and every measurement carries the range that it may really be in.
"""

import math
from dataclasses import dataclass, field
from typing import Any, Iterator, Protocol, Sequence

import numpy.typing as npt

from .. import Failure

MAX_BYTES = 8 * 2 ** 30
MAX_EDGES = 200000

Array = npt.NDArray[Any]


def refuse_past_the_limit(size: int, what: str) -> None:
    if size > MAX_BYTES:
        raise Failure(f"{what} {size / 2 ** 30:.1f} GiB, and the limit is {MAX_BYTES >> 30} GiB; "
                      "sample more slowly, or save a part")


@dataclass(frozen=True)
class Timebase:
    """What the user says of a file's times."""
    rate: float = 0
    column: str = ""
    unit: str = ""


@dataclass(frozen=True)
class Chunk:
    """Of one channel. Each value holds until the next time."""
    channel: int
    seconds: Array
    values: Array


class Reader(Protocol):
    names: list[str]
    numbers: list[int]  # by which each channel can be mapped; 0 for none
    notes: list[str]  # what it had to assume
    resolution: float  # in seconds; known from the first chunk on

    def is_logic(self, channel: int) -> bool:
        """Whether it is known beforehand to have only 0 and 1."""

    def chunks(self, channels: Sequence[int]) -> Iterator[Chunk]:
        """In order of time for each channel. It may be called again."""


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


@dataclass(frozen=True)
class Edge:
    high: bool
    begins: Range  # an analogue rail takes time, between 10% and 90%
    ends: Range

    @property
    def at(self) -> Range:
        """A rail counts as on only while it is all the way up."""
        return self.ends if self.high else self.begins


@dataclass(frozen=True)
class Reading:
    """A measurement for a rule, in that rule's counts. An interval ends at the time given."""
    rule: str
    at: float
    figure: Range
    limit: str = ""  # the row of limits.def, if not the rule's own


@dataclass
class Trace:
    """What one signal did."""
    start: float = 0
    end: float = 0
    starts_high: bool = False
    edges: list[Edge] = field(default_factory=list)
    readings: list[Reading] = field(default_factory=list)
    is_analogue: bool = False
    is_rail: bool = False  # and measured in volts, so that its fall is seen
    up_until: float = math.inf  # after which a fall may have begun that the capture cuts off
    may_hide_pulses: bool = False  # so that low does not mean off
    blind: str = ""  # why some of its times are not known, and what to change
    unjudged: dict[str, str] = field(default_factory=dict)  # the same, by the rule
    notes: list[str] = field(default_factory=list)

    def add(self, edge: Edge) -> None:
        self.edges.append(edge)
        if len(self.edges) > MAX_EDGES:
            raise Failure(f"a signal switches more than {MAX_EDGES} times; "
                          "check that each channel is mapped to the right one")


def hertz_text(hz: float, unit: str = "S/s") -> str:
    for scale, prefix in (1e6, "M"), (1e3, "k"):
        if hz >= scale * 0.9995:
            return f"{hz / scale:.3g} {prefix}{unit}"
    return f"{hz:.3g} {unit}"
