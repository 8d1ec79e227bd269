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
_MARGIN = 1.1  # by which a low time that was not seen may exceed the longest that was
_CONTEXT = 16  # pulses that are kept on each side of those being judged
_PULSES_AT_ONCE = 50000
_SYNC_BLURS = 1.5  # edges' widths by which a sync that was caught may seem longer

# Of any video line that our panels take.
_BLANKING_S = 2.5e-3  # the longest blanking
_FRAME_S = 25e-3  # the longest frame
_SYNC_S = 1e-3  # the longest sync pulse
_LINE_S = 10e-6  # the shortest line
_THINNEST_SYNC_S = 15e-6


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


def _restarts_alone(trace: Trace, others: list[Trace]) -> bool:
    """Whether it rises twice with no fall of another signal in between."""
    falls = sorted(edge.at.value for other in others for edge in other.edges if not edge.high)
    rises = [edge.at.value for edge in trace.edges if edge.high]
    if trace.starts_high:
        rises.insert(0, trace.start)
    return any(bisect(falls, one) == bisect(falls, other) for one, other in pairwise(rises))


def doubt_slow_aliases(traces: dict[str, Trace]) -> None:
    """A PWM that stops and starts again, while nothing else goes off, may never have stopped."""
    for trace in traces.values():
        others = [other for other in traces.values() if other is not trace]
        if not trace.may_be_an_alias or not _restarts_alone(trace, others):
            continue

        trace.may_hide_pulses = True
        trace.blind = trace.may_be_an_alias
        for at, edge in enumerate(trace.edges):
            if edge.high:
                when = replace(edge.at, least=-math.inf)
            else:
                when = replace(edge.at, most=math.inf)
            trace.edges[at] = Edge(edge.high, when, when)


class Train:
    """Takes a line's changes, and keeps only as many as it needs to see each in its context."""

    def __init__(self, trace: Trace, sheet: Sheet, signal: str, resolution: float,
                 alone: bool) -> None:
        self._trace, self._signal, self._resolution = trace, signal, resolution
        self._meter: Meter | None = None  # only a PWM has one
        if signal == "PWM":
            self._meter = Meter(trace, sheet, resolution, alone)
            self._aliased = self._meter.is_too_slow
            self._thinnest = self._meter.thinnest
        else:
            self._aliased = 2 * resolution > _LINE_S
            self._thinnest = _THINNEST_SYNC_S
        self.beat = _BEAT * resolution if self._aliased else 0.0

        self._changes: Array | None = None  # a rise, a fall, a rise...
        self._done = 0  # pulses among those
        self._run: _Run | None = None
        self._doubts: tuple[float, float] | None = None  # of the first run and the latest

    def _so_far(self) -> Array:
        if self._changes is not None:
            return self._changes
        if self._trace.starts_high:
            return np.full((1, 2), -np.inf)  # a rise before the capture began
        return np.empty((0, 2))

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
        self._trim_the_ends()

    def _trim_the_ends(self) -> None:
        """A train may have run into the capture's first moments, or its last, with no pulse."""
        trace = self._trace
        unknown = max(self.beat, self._meter.slow_period if self._meter else _FRAME_S)
        first, last = self._doubts or (unknown, unknown)
        ends_high = trace.starts_high != bool(len(trace.edges) % 2)
        if not trace.starts_high:
            trace.start += first
        if not ends_high:
            trace.end -= last

    def _advice(self) -> str:
        rate = 1 / self._resolution
        return f"at {hertz_text(rate)}, pulses of {self._signal} can fall between samples; " \
            f"sample {faster(rate, 2 / self._thinnest)}"

    def _may_hide_pulses(self) -> None:
        self._trace.may_hide_pulses, self._trace.blind = True, self._advice()

    def _join_pwm(self, pulses: Pulses, highs: Array, meter: Meter) -> tuple[Array, Array]:
        """Whether each pulse of a PWM joins the next, and the low time that a lone one may have."""
        if self._aliased:
            slow = max(SLOWEST_S, self.beat)
            longest_low = slow
            reach = np.where(highs < slow, np.maximum(slow, highs / meter.least_duty), 0)
        else:
            longest_low = _MARGIN * meter.longest_period
            reach = np.where(highs < meter.slow_period, meter.slow_period, 0)

        within_reach = pulses.lows < np.minimum(reach, after(reach, 0))
        return (pulses.lows < longest_low) | within_reach | pulses.regular, reach

    def _join_video(self, pulses: Pulses, highs: Array) -> tuple[Array, Array]:
        """Whether each pulse of DE or a sync joins the next, and a lone one's possible low time.

        A line that is steady while the video runs has no gaps of its own.
        """
        lows = pulses.lows
        brief = highs < max(SLOWEST_S, self.beat)
        may_be_a_sync = highs < max(_SYNC_S, self.beat)
        reach = np.where(may_be_a_sync, max(_FRAME_S, self.beat), np.where(brief, _BLANKING_S, 0))

        joined = (lows < _BLANKING_S + self.beat) & (brief | after(brief, False))
        joined |= pulses.regular & (pulses.periods < SLOWEST_S)
        if self._aliased:
            joined |= lows < _SYNC_S + _SYNC_BLURS * pulses.blur  # the one sync that was caught

        lone = ~joined & ~before(joined, False)
        pair = lone & after(lone, False) & (lows < np.minimum(reach, after(reach, 0)))
        return joined | pair, reach

    def _join(self, pulses: Pulses, highs: Array) -> tuple[Array, Array]:
        if self._meter:
            joined, reach = self._join_pwm(pulses, highs, self._meter)
        else:
            joined, reach = self._join_video(pulses, highs)

        # The capture may have begun in a pulse of the train.
        if len(joined) > 1 and pulses.rises[0] == -np.inf and pulses.regular[1] and joined[1]:
            joined[0] |= pulses.lows[0] < pulses.periods[1]
        return joined, reach

    def _digest(self, upto: int) -> None:
        """Sort the pulses before that one into runs."""
        pulses, trace = Pulses(self._so_far(), self._resolution), self._trace
        rises = np.maximum(pulses.rises, trace.start)
        highs = np.minimum(pulses.falls, trace.end + self._resolution) - rises
        wide = np.minimum(pulses.fall_from, trace.end) - rises >= pulses.blur / 2
        joined, reach = self._join(pulses, highs)
        follows = before(joined, False)

        starts = self._done + np.flatnonzero(~follows[self._done:upto])
        for first, end in pairwise(sorted({self._done, *map(int, starts), upto})):
            if not follows[first] or not self._run:
                self._close(is_last=False)
                rise = np.array([pulses.rise_from[first], pulses.rises[first]])
                self._run = _Run(rise, np.zeros(2), 0 if joined[first] else reach[first],
                                 pulses.blur)
            run = self._run
            run.fall = np.array([pulses.fall_from[end - 1], pulses.falls[end - 1]])
            run.low = pulses.lows[first:end][joined[first:end]].max(initial=run.low)
            self._count(run, wide[first:end])

        if self._meter:
            self._meter.measure(pulses, highs, joined)

    def _count(self, run: _Run, wide: Array) -> None:
        """Add some pulses, given whether each is wide enough for none to have been missed."""
        # A PWM's duty changes, so only the pulses near an end speak for that end.
        near = _CONTEXT if self._meter else sys.maxsize
        if wide[:max(near - run.count, 0)].any():
            run.starts_wide = True
        if wide[-near:].any():
            run.ends_wide = True
        elif len(wide) >= near:
            run.ends_wide = False
        run.count += len(wide)

    def _doubt(self, run: _Run) -> float:
        """How long before its first pulse the train may have begun, or run on after its last."""
        doubt = 0.0
        if run.low:
            doubt = _MARGIN * run.low + 2 * run.blur

        shown = min(run.fall[1], self._trace.end) - max(run.rise[1], self._trace.start)
        if self._meter and self._aliased:
            doubt += self._resolution
        elif not self._meter and run.count > 1 and (self._aliased or shown < 2 * _FRAME_S):
            doubt += _BLANKING_S  # which the samples need not have shown

        # The capture cuts this pulse off, but has shown its like before.
        is_cut_off = run.count == 1 and math.isinf(run.fall[1])
        longest_period = self._meter.longest_period if self._meter else 0
        if self._doubts and is_cut_off and shown > longest_period:
            doubt = min(doubt, self._doubts[1])
        return doubt

    def _close(self, is_last: bool) -> None:
        """Give the trace the two edges of the run that has ended."""
        run, self._run = self._run, None
        if not run:
            return

        doubt = self._doubt(run)
        first_doubt = self._doubts[0] if self._doubts else doubt
        self._doubts = first_doubt, doubt
        if not run.starts_wide or not run.ends_wide:
            self._may_hide_pulses()
        self._add_rise(run, doubt)
        self._add_fall(run, doubt, is_last)

    def _add_rise(self, run: _Run, doubt: float) -> None:
        """A capture that starts within the doubt does not show the rise."""
        trace = self._trace
        last_low, seen = run.rise
        earliest = last_low - doubt if run.starts_wide else -math.inf
        if run.starts_wide and earliest < trace.start and not trace.edges:
            trace.starts_high = True
            trace.start = max(seen, trace.start)
        elif math.isfinite(seen):
            self._add(True, Range(seen, earliest, seen))

    def _add_fall(self, run: _Run, doubt: float, is_last: bool) -> None:
        """A capture that stops within the doubt does not show the fall."""
        trace = self._trace
        last_high, seen = run.fall
        latest = seen + doubt if run.ends_wide else math.inf
        if run.ends_wide and latest > trace.end and is_last:
            trace.end = min(last_high, trace.end)
        elif math.isfinite(seen):
            self._add(False, Range(seen, last_high, latest))

    def _add(self, high: bool, when: Range) -> None:
        self._trace.add(Edge(high, when, when))
