# SPDX-License-Identifier: GPL-2.0
"""What a probe makes of one channel, and hands to the judge."""

import math
from dataclasses import dataclass, field

from .. import Failure
from .ranges import Range

MAX_EDGES = 200000
MAX_NOTES = 3  # of one channel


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
    may_be_an_alias: str = ""  # of a much faster wave; what to change if it looks like one
    blind: str = ""  # why some of its times are not known, and what to change
    unjudged: dict[str, str] = field(default_factory=dict)  # why a rule cannot be judged
    notes: list[str] = field(default_factory=list)

    def shows(self, when: Range) -> bool:
        """Whether its state is known all through that window."""
        return self.start - 1e-12 <= when.least and when.most <= self.end + 1e-12

    def add(self, edge: Edge) -> None:
        self.edges.append(edge)
        if len(self.edges) > MAX_EDGES:
            raise Failure(f"a signal switches more than {MAX_EDGES} times; "
                          "check that each channel is mapped to the right one")
