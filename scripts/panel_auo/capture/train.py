# SPDX-License-Identifier: GPL-2.0
"""A train of pulses as one signal, whether a PWM, DE or a sync.

A train may have begun up to one of its own low times before its first pulse, and may run on as
long after its last. That holds for an alias too, if any pulse is two samples wide: the samples
then step through the period by less than a pulse, and so miss no turn of it.
"""

import math
import sys
from bisect import bisect
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from .pulses import SLOWEST_S, Pulses, after, before
from .pwm import Meter
from .ranges import Range
from .samples import Array
from .sheet import Sheet
from .trace import Edge, Trace
from .units import faster, hertz_text

_BEAT = 50  # samples; the longest period of an alias that is allowed for
_MARGIN = 1.1
_CONTEXT = 16  # pulses
_PULSES_AT_ONCE = 50000

# Of any video line: the longest blanking, frame and sync pulse, and the shortest line and sync.
_BLANKING_S, _FRAME_S, _SYNC_S, _LINE_S, _THINNEST_SYNC_S = 2.5e-3, 25e-3, 1e-3, 10e-6, 15e-6


@dataclass
class _Run:
    """Pulses of one train. Each pair is the last time at the old level and the first at the new."""
    rise: Array
    fall: Array
    low: float  # the longest; for a lone pulse, the longest that it might have
    blur: float
    count: int = 0
    starts_wide: bool = False
    ends_wide: bool = False


def doubt_slow_aliases(traces: dict[str, Trace]) -> None:
    """A PWM that stops and starts again, while nothing else goes off, may never have stopped."""
    for trace in (trace for trace in traces.values() if trace.may_be_an_alias):
        falls = sorted(edge.at.value for other in traces.values() if other is not trace
                       for edge in other.edges if not edge.high)
        rises = [trace.start] * trace.starts_high + [edge.at.value for edge in trace.edges
                                                     if edge.high]
        if any(bisect(falls, one) == bisect(falls, other) for one, other in pairwise(rises)):
            trace.may_hide_pulses, trace.blind = True, trace.may_be_an_alias
            for at, edge in enumerate(trace.edges):
                when = replace(edge.at, least=-math.inf) if edge.high else \
                    replace(edge.at, most=math.inf)
                trace.edges[at] = Edge(edge.high, when, when)


class Train:
    """Takes a line's changes, and keeps only as many as it needs to see each in its context."""

    def __init__(self, trace: Trace, sheet: Sheet, signal: str, resolution: float,
                 alone: bool) -> None:
        self._trace, self._signal, self._resolution = trace, signal, resolution
        self._meter = Meter(trace, sheet, resolution, alone) if signal == "PWM" else None
        self._aliased = self._meter.is_too_slow if self._meter else 2 * resolution > _LINE_S
        self.beat = _BEAT * resolution * self._aliased
        self._thinnest = self._meter.thinnest if self._meter else _THINNEST_SYNC_S

        self._changes: Array | None = None  # a rise, a fall, a rise...
        self._done = 0  # pulses among those
        self._run: _Run | None = None
        self._doubts: tuple[float, float] | None = None  # of the first run and the latest

    def _so_far(self) -> Array:
        return np.full((int(self._trace.starts_high), 2), -np.inf) if self._changes is None \
            else self._changes

    def feed(self, changes: Array) -> None:
        self._changes = np.vstack([self._so_far(), changes])
        if len(self._changes) > 2 * _PULSES_AT_ONCE:
            upto = len(self._changes) // 2 - _CONTEXT
            self._digest(upto)
            self._changes, self._done = self._changes[2 * (upto - _CONTEXT):], _CONTEXT

    def finish(self) -> None:
        trace, seen = self._trace, len(self._so_far())
        if self._meter and self._aliased:
            trace.may_be_an_alias = self._advice()
        if seen:
            self._digest((seen + 1) // 2)
            if self._meter:
                self._meter.explain()
            self._close(is_last=True)
        elif self._resolution > self._thinnest:
            self._may_hide_pulses()

        # A train may also have run into the capture's first moments, or its last, with no pulse.
        unknown = max(self.beat, self._meter.slow_period if self._meter else _FRAME_S)
        first, last = self._doubts or (unknown, unknown)
        ends_high = trace.starts_high != bool(len(trace.edges) % 2)
        trace.start += first * (not trace.starts_high)
        trace.end -= last * (not ends_high)

    def _advice(self) -> str:
        rate = 1 / self._resolution
        return f"at {hertz_text(rate)}, pulses of {self._signal} can fall between samples; " \
            f"sample {faster(rate, 2 / self._thinnest)}"

    def _may_hide_pulses(self) -> None:
        self._trace.may_hide_pulses, self._trace.blind = True, self._advice()

    def _pwm(self, p: Pulses, highs: Array, meter: Meter) -> tuple[Array, Array]:
        """Whether each pulse joins the next, and the low time that a lone one may have."""
        slow = max(SLOWEST_S, self.beat) if self._aliased else meter.slow_period
        reach = (highs < slow) * np.maximum(slow, highs / meter.least_duty * self._aliased)
        return (p.lows < (slow if self._aliased else _MARGIN * meter.longest_period)) \
            | (p.lows < np.minimum(reach, after(reach, 0))) | p.regular, reach

    def _video(self, p: Pulses, highs: Array) -> tuple[Array, Array]:
        """The same. A line that is steady while the video runs has no gaps of its own."""
        brief = highs < max(SLOWEST_S, self.beat)
        reach = np.where(highs < max(_SYNC_S, self.beat), max(_FRAME_S, self.beat),
                         _BLANKING_S * brief)
        joined = (p.lows < _BLANKING_S + self.beat) & (brief | after(brief, False))
        joined |= p.regular & (p.periods < SLOWEST_S)
        joined |= self._aliased & (p.lows < _SYNC_S + 1.5 * p.blur)  # the one sync that was caught
        lone = ~joined & ~before(joined, False)
        pair = lone & after(lone, False) & (p.lows < np.minimum(reach, after(reach, 0)))
        return joined | pair, reach

    def _digest(self, upto: int) -> None:
        p, trace = Pulses(self._so_far(), self._resolution), self._trace
        highs = np.minimum(p.falls, trace.end + self._resolution) - np.maximum(p.rises, trace.start)
        joined, reach = self._pwm(p, highs, self._meter) if self._meter else self._video(p, highs)
        if len(joined) > 1 and p.rises[0] == -np.inf and p.regular[1] and joined[1]:
            joined[0] |= p.lows[0] < p.periods[1]  # the capture began in a pulse of the train
        follows = before(joined, False)

        wide = np.minimum(p.fall_from, trace.end) - np.maximum(p.rises, trace.start) >= p.blur / 2

        # A PWM's duty changes, so only the pulses near an end speak for that.
        near = _CONTEXT if self._meter else sys.maxsize
        starts = self._done + np.flatnonzero(~follows[self._done:upto])
        cuts = sorted({self._done, *map(int, starts), upto})
        for first, last in zip(cuts, cuts[1:]):
            if not follows[first] or not self._run:
                self._close(is_last=False)
                self._run = _Run(np.array([p.rise_from[first], p.rises[first]]), np.zeros(2),
                                 0 if joined[first] else reach[first], p.blur)
            run, some = self._run, wide[first:last]
            run.fall = np.array([p.fall_from[last - 1], p.falls[last - 1]])
            run.low = p.lows[first:last][joined[first:last]].max(initial=run.low)
            run.starts_wide |= some[:max(near - run.count, 0)].any()
            run.ends_wide = some[-near:].any() or run.ends_wide and len(some) < near
            run.count += len(some)

        if self._meter:
            self._meter.measure(p, highs, joined)

    def _close(self, is_last: bool) -> None:
        """A capture that starts or stops within the doubt does not show that edge."""
        run, trace, self._run = self._run, self._trace, None
        if not run:
            return
        doubt = run.low and _MARGIN * run.low + 2 * run.blur
        shown = min(run.fall[1], trace.end) - max(run.rise[1], trace.start)
        if not self._meter and run.count > 1 and (self._aliased or shown < 2 * _FRAME_S):
            doubt += _BLANKING_S  # which the samples need not have shown
        doubt += self._resolution * (self._aliased and self._meter is not None)
        if self._doubts and run.count == 1 and math.isinf(run.fall[1]) \
                and shown > (self._meter.longest_period if self._meter else 0):
            doubt = min(doubt, self._doubts[1])  # the capture cuts it off, but showed its like
        self._doubts = (self._doubts or [doubt])[0], doubt
        if not run.starts_wide or not run.ends_wide:
            self._may_hide_pulses()

        (least, seen), early = run.rise, doubt if run.starts_wide else math.inf
        if least - early < trace.start and run.starts_wide and not trace.edges:
            trace.starts_high, trace.start = True, max(seen, trace.start)
        elif math.isfinite(seen):
            self._add(True, Range(seen, least - early, seen))

        (least, seen), late = run.fall, doubt if run.ends_wide else math.inf
        if seen + late > trace.end and run.ends_wide and is_last:
            trace.end = min(least, trace.end)
        elif math.isfinite(seen):
            self._add(False, Range(seen, least, seen + late))

    def _add(self, high: bool, when: Range) -> None:
        self._trace.add(Edge(high, when, when))
