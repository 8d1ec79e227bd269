# SPDX-License-Identifier: GPL-2.0
"""A train of pulses as one signal: when it starts and stops, and a PWM's frequency and duty.

A PWM is taken to be at most twice as fast as the panel allows. With no such
bound, no sample rate could rule out an alias.
"""

import math

import numpy as np

from .ranges import UNKNOWN, Range, about
from .samples import Array
from .sheet import Sheet
from .trace import Edge, Reading, Trace
from .units import hertz_text

_SLOWEST_S = 0.1  # the longest period that is a train for being like its neighbour
_BLINK_S = 0.4  # and for being like two
_VIDEO_BLANKING_S = 2.5e-3
_SLOW_WAVE_S = 1.001e-4  # the longest sample that shows a PWM under its least frequency
_ALIKE = 0.1  # how much two periods of one train may differ
_AVERAGED = 8  # periods, for a frequency
_CONTEXT = 2 * _AVERAGED
_PULSES_AT_ONCE = 50000
_RULES = ("PWM_SLOWEST", "PWM_FASTEST", "LEAST_DUTY")


def _before(values: Array, edge: bool | float) -> Array:
    return np.append(edge, values[:-1])


def _after(values: Array, edge: bool | float) -> Array:
    return np.append(values[1:], edge)


class _Pulses:
    """Some pulses, each with the low time and the period that follow it."""

    def __init__(self, changes: Array, resolution: float) -> None:
        changes = np.vstack([changes, np.full((len(changes) % 2, 2), np.inf)])
        self.rise_from, self.rises = changes[0::2].T
        self.fall_from, self.falls = changes[1::2].T
        with np.errstate(invalid="ignore"):
            self.highs = self.falls - self.rises
            self.periods = np.diff(self.rises, append=np.inf)
            self.lows = np.append(self.rises[1:] - self.falls[:-1], np.inf)
            took = changes[:, 1] - changes[:, 0]
            took = took[np.isfinite(took)]

            # How long an edge takes, or a sample if that is longer.
            self.blur = max(resolution, float(np.quantile(took, 0.75)) if len(took) else 0)
            self.like_next = abs(self.periods - _after(self.periods, np.inf)) <= \
                _ALIKE * self.periods + 2 * self.blur
        self.like_next &= np.isfinite(self.periods)
        self.like_last = _before(self.like_next, False)

        # Among three alike, and so no switching on and off by hand.
        middle = self.like_last & self.like_next
        self.in_a_row = middle | _before(middle, False) | _after(middle, False)
        self.regular = (self.like_last | self.like_next) & (self.periods < _SLOWEST_S) | \
            self.in_a_row & (self.periods < _BLINK_S)
        if np.isfinite(self.periods).sum() == 1:
            self.regular = self.periods < _SLOWEST_S

        # Where a pulse or a gap is as short as a sample, others will have been missed.
        self.thin = self.highs < 1.5 * self.blur
        self.clear = ~self.thin & (self.lows > 1.5 * self.blur)


class Train:
    """Takes a line's changes, and keeps only as many as it needs to see each in its context."""

    def __init__(self, trace: Trace, sheet: Sheet, signal: str, resolution: float,
                 alone: bool) -> None:
        self._trace, self._signal, self._resolution, self._alone = trace, signal, resolution, alone
        self._is_pwm = signal == "PWM"
        self._least_hz, self._most_hz = sheet.limits["PWM_SLOWEST"], sheet.limits["PWM_FASTEST"]
        self._least_duty = sheet.limits["LEAST_DUTY"]
        self._least_slow_duty = sheet.limits["LEAST_DUTY_BELOW_1KHZ"]
        self._thinnest = self._least_duty / 1e5 / self._most_hz
        self._longest_low = 1.1 / self._least_hz if self._is_pwm else _VIDEO_BLANKING_S
        self._slow_period = 4 / self._least_hz
        self._too_slow = self._is_pwm and 2 * self._most_hz * resolution > 0.999

        self._changes: Array | None = None  # a rise, a fall, a rise...
        self._done = 0  # pulses among those
        self._suspect = 0  # pulses that hint at others between the samples
        self._steady = True  # no pulse has been short or one of a row

    def _so_far(self) -> Array:
        return np.full((int(self._trace.starts_high), 2), -np.inf) if self._changes is None \
            else self._changes

    def feed(self, changes: Array) -> None:
        self._changes = np.vstack([self._so_far(), changes])
        if len(self._changes) > 2 * _PULSES_AT_ONCE:
            upto = len(self._changes) // 2 - _CONTEXT
            self._digest(upto, np.inf)
            self._changes, self._done = self._changes[2 * (upto - _CONTEXT):], _CONTEXT

    def finish(self) -> None:
        trace, seen = self._trace, len(self._so_far())
        if seen:
            self._digest((seen + 1) // 2, trace.end)

        rate = hertz_text(1 / self._resolution)
        wanted = hertz_text(2 / self._thinnest)
        if self._suspect or self._is_pwm and not seen and self._resolution > self._thinnest:
            trace.may_hide_pulses = True
            trace.blind = f"at {rate}, pulses of {self._signal} can fall between samples; " \
                f"sample at {wanted}"
            for at, edge in enumerate(trace.edges):
                when = Range(edge.at.value, -math.inf, edge.at.most) if edge.high else \
                    Range(edge.at.value, edge.at.least, math.inf)
                trace.edges[at] = Edge(edge.high, when, when)
        elif self._is_pwm and trace.end - trace.start < self._slow_period and seen < 3:
            trace.may_hide_pulses = True
            trace.blind = "the capture is shorter than a slow PWM's period; capture for longer"

        if self._is_pwm and seen:
            self._explain(rate, wanted)

    def _explain(self, rate: str, wanted: str) -> None:
        trace = self._trace
        if self._too_slow:
            why = f"{rate} is too slow for a PWM that may run at " \
                f"{hertz_text(self._most_hz, 'Hz')}; sample at {wanted}"
        elif self._steady:
            why = "the PWM is steady while it is on; dim the panel"
            if trace.end - trace.start > _SLOWEST_S:
                trace.readings.append(Reading("LEAST_DUTY", trace.start, about(1e5)))
        else:
            why = f"the PWM shows no whole period that {rate} can resolve; sample at {wanted}, " \
                "for longer"
        trace.unjudged |= dict.fromkeys(_RULES, why)

    def _digest(self, upto: int, end: float) -> None:
        p, trace = _Pulses(self._so_far(), self._resolution), self._trace

        # Whether each pulse and the next are of one train. Steady video has no gaps of its own.
        brief = self._is_pwm or np.minimum(p.highs, _after(p.highs, np.inf)) < _SLOWEST_S
        joined = (p.lows < self._longest_low) & brief | p.regular
        pulse = self._is_pwm & (
            np.minimum(p.falls, trace.end) - np.maximum(p.rises, trace.start) < self._slow_period)
        joined |= pulse & _after(pulse, False) & (p.lows < self._slow_period)
        if len(joined) > 1 and p.rises[0] == -np.inf and p.regular[1]:
            joined[0] |= p.lows[0] < p.periods[1]  # the capture began in a pulse of the train
        follows = _before(joined, False)

        # One pulse near an end of the capture may be of a slow train that runs on outside it.
        lone = pulse & ~joined & ~follows

        cut_short = follows & ~joined & ~_before(p.thin, True)
        short = np.isfinite(p.highs) & (p.highs < _SLOWEST_S) | joined | p.in_a_row
        self._steady &= not short.any()
        self._suspect += int((p.thin & ~cut_short | self._too_slow & (
            short | p.like_next | (p.lows < _SLOWEST_S))).sum())

        for at in self._done + np.flatnonzero(~(joined & follows)[self._done:upto]):
            if not follows[at] and np.isfinite(p.rises[at]):
                if not trace.edges and joined[at] and \
                        p.rises[at] - trace.start <= p.lows[at] * (1 + _ALIKE) + p.blur:
                    trace.starts_high = True  # the capture began between two pulses
                else:
                    open_ended = lone[at] and p.rises[at] - trace.start < self._slow_period
                    self._add(True, p.rises[at], -np.inf if open_ended else p.rise_from[at],
                              p.rises[at])
            if not joined[at] and np.isfinite(p.falls[at]):
                # After a whole pulse, it may have stopped at any time before the next was due.
                low = p.lows[at - 1] + 2 * p.blur if follows[at] else 0
                whole = follows[at] and not p.highs[at] < p.highs[at - 1] - 2 * p.blur or \
                    follows[at] and not np.isfinite(p.highs[at - 1])
                if lone[at] and end - p.falls[at] < self._slow_period:
                    self._add(False, p.falls[at], p.fall_from[at], np.inf)
                elif lone[at] and p.rises[at] - trace.start < self._slow_period:
                    self._add(False, p.falls[at], p.fall_from[at], p.falls[at] + self._slow_period)
                elif not follows[at] or end - p.falls[at] > low * (1 + _ALIKE):
                    self._add(False, p.falls[at], p.fall_from[at], p.falls[at] + low * whole)

        if self._is_pwm:
            # A train's first period may be cut short at its start.
            whole = p.regular & (follows | ~_after(p.regular, False) | trace.starts_high)
            self._measure(p, whole)

    def _add(self, high: bool, seen: float, least: float, most: float) -> None:
        # A sample in a gap of a fast PWM looks like one from before its start or after its end.
        slack = self._resolution * self._too_slow
        when = Range(seen, least - slack * high, most + slack * (not high))
        self._trace.add(Edge(high, when, when))

    def _read(self, rule: str, at: Array, value: Array, least: Array, most: Array,
              limit: str = "") -> None:
        """Of many, only the surest break and the likeliest are kept."""
        if len(value):
            worst = (np.argmax(least), np.argmax(most)) if rule == "PWM_FASTEST" else \
                (np.argmin(most), np.argmin(least))
            self._trace.readings += [Reading(rule, at[i], Range(value[i], least[i], most[i]), limit)
                                     for i in worst]

    def _resolved(self, p: _Pulses) -> Array:
        """The periods that no faster PWM could have left in these samples."""
        rate = 1 / self._resolution
        with np.errstate(divide="ignore", invalid="ignore"):
            resolved: Array = rate - 1 / p.periods > 2 * self._most_hz
        return resolved

    def _measure_frequency(self, p: _Pulses, whole: Array) -> None:
        # A slow wave is taken for what it seems. Only a PWM locked to the sampling looks like it.
        samples = p.periods / self._resolution
        slow = (p.periods * self._least_hz > 1.1) & np.isfinite(samples) & (
            (samples > 99) & (self._resolution < _SLOW_WAVE_S) | (samples > 199) & self._alone)
        at = np.flatnonzero(whole & p.clear & _after(~p.thin, False) & (self._resolved(p) | slow))
        if len(at) and self._too_slow and not self._trace.notes:
            self._trace.notes.append(
                f"at {hertz_text(1 / self._resolution)}, a PWM very close to a multiple of that "
                "rate would look as slow as this one; sample faster to rule that out")

        # Where most gaps are a sample long, the rest may be two of those taken for a bounce.
        if np.count_nonzero(p.lows <= 1.5 * p.blur) > len(at) > 0:
            self._trace.readings.append(Reading("PWM_FASTEST", self._trace.start, UNKNOWN))

        runs = at[:1 - _AVERAGED][at[_AVERAGED - 1:] - at[:1 - _AVERAGED] == _AVERAGED - 1]
        starts, count = (runs, _AVERAGED) if len(runs) else (at, 1)
        spans = p.rises[starts + count] - p.rises[starts]
        for rule in "PWM_SLOWEST", "PWM_FASTEST":
            self._read(rule, p.rises[starts], count / spans, count / (spans + p.blur),
                       count / (spans - p.blur))

    def _measure(self, p: _Pulses, whole: Array) -> None:
        self._measure_frequency(p, whole)

        # A thin pulse may be one of several in its period, unless it keeps coming on the dot.
        with np.errstate(invalid="ignore"):
            on_the_dot = abs(p.periods - _after(p.periods, np.inf)) <= 1.01 * p.blur
        on_the_dot &= _before(on_the_dot, False) & _after(on_the_dot, False)
        at = np.flatnonzero(whole & self._resolved(p) & (~p.thin | on_the_dot))
        highs, periods, thin = p.highs[at], p.periods[at], p.thin[at]
        least = np.where(thin, 0, (highs - p.blur) / (periods + p.blur))
        most = (highs + p.blur * (1 + thin)) / (periods - p.blur)

        # The limit changes at 1 kHz. Only many periods together show which side of it they are on.
        near = abs(periods - 1e-3) <= 1.5 * p.blur
        slow = (periods > 1e-3) & ~near
        if near.any():
            runs = 1 + np.count_nonzero(np.diff(at[near]) > 1)
            mean, doubt = periods[near].mean(), runs * p.blur / near.sum()
            if mean - doubt > 1e-3:
                slow |= near
            elif mean + doubt > 1.0001e-3:
                most[near & (1e5 * most >= self._least_slow_duty)
                     & (self._least_slow_duty < self._least_duty)] = 1
        for some, limit in (slow, "LEAST_DUTY_BELOW_1KHZ"), (~slow, ""):
            self._read("LEAST_DUTY", p.rises[at][some], 1e5 * (highs / periods)[some],
                       1e5 * least[some], 1e5 * most[some], limit)

        if (p.thin & ~(_before(~p.thin, False) & ~p.regular)).any() and not self._too_slow:
            self._trace.readings.append(Reading("LEAST_DUTY", self._trace.start, UNKNOWN))
