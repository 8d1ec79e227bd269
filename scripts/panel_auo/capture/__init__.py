# SPDX-License-Identifier: GPL-2.0
"""check-capture: judge what a logic analyser or a scope saw on a real board.

A reader turns a file into chunks of samples, a probe turns one channel's samples
into edges, and the judge applies the virtual board's rules to those.
"""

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
class Chunk:
    """Of one channel. Each value holds until the next time."""
    channel: int
    seconds: Array
    values: Array


class Reader(Protocol):
    names: list[str]
    resolution: float  # in seconds; known once chunks() has run

    def is_logic(self, channel: int) -> bool:
        """Whether it is known beforehand to have only 0 and 1."""

    def chunks(self, channels: Sequence[int]) -> Iterator[Chunk]:
        """In order of time for each channel. It may be called again."""


@dataclass(frozen=True)
class Edge:
    high: bool
    begins: float  # an analogue rail takes time, between 10% and 90%
    ends: float
    late: float = 0  # by how much more than a sample the edge may really be later

    @property
    def at(self) -> float:
        """A rail counts as on only while it is all the way up."""
        return self.ends if self.high else self.begins


@dataclass(frozen=True)
class Reading:
    """A measurement for a rule, in that rule's counts, with the range that it may really be in."""
    rule: str
    at: float
    value: float
    least: float
    most: float
    limit: str = ""  # the row of limits.def, if not the rule's own


@dataclass
class Trace:
    """What one signal did."""
    starts_high: bool = False
    edges: list[Edge] = field(default_factory=list)
    readings: list[Reading] = field(default_factory=list)
    is_rail: bool = False  # and measured in volts, so that its fall is seen
    blur: float = 0  # in seconds, if its edges are less sharp than a sample

    def add(self, edge: Edge) -> None:
        self.edges.append(edge)
        if len(self.edges) > MAX_EDGES:
            raise Failure(f"a signal switches more than {MAX_EDGES} times; "
                          "check that each channel is mapped to the right one")
