# SPDX-License-Identifier: GPL-2.0
"""A train of pulses as one signal: when it starts and stops, and a PWM's frequency and duty."""

import numpy as np

from . import Array, Edge, Reading, Trace

_SLOWEST_S = 0.1  # the longest period that still looks like a train
_ALIKE = 0.1  # how much two periods of one train may differ
_AVERAGED = 8  # periods, for a frequency
_CONTEXT = 2 * _AVERAGED
_PULSES_AT_ONCE = 50000


def _either_side(values: Array, edge: bool | float) -> tuple[Array, Array]:
    """Each one's predecessor, and its successor."""
    return np.append(edge, values[:-1]), np.append(values[1:], edge)


class Train:
    """Takes a line's changes, and keeps only as many as it needs to see each in its context."""

    def __init__(self, trace: Trace, longest_low: float, is_pwm: bool, resolution: float) -> None:
        self._trace, self._longest_low, self._is_pwm = trace, longest_low, is_pwm
        self._resolution = resolution
        self._changes = np.array([-np.inf] * trace.starts_high)  # a rise, a fall, a rise...
        self._done = 0  # pulses among those

    def feed(self, changes: Array, start: float) -> None:
        self._changes = np.append(self._changes, changes)
        if len(self._changes) > 2 * _PULSES_AT_ONCE:
            upto = len(self._changes) // 2 - _CONTEXT
            self._digest(upto, start, np.inf)
            self._changes, self._done = self._changes[2 * (upto - _CONTEXT):], _CONTEXT

    def finish(self, start: float, end: float) -> None:
        if len(self._changes):
            self._digest((len(self._changes) + 1) // 2, start, end)

    def _digest(self, upto: int, start: float, end: float) -> None:
        changes = np.append(self._changes, [np.inf] * (len(self._changes) % 2))
        rises, falls = changes[0::2], changes[1::2]
        with np.errstate(invalid="ignore"):
            highs, periods = falls - rises, np.diff(rises, append=np.inf)
            lows = np.append(rises[1:] - falls[:-1], np.inf)
            alike = [(abs(periods - other) <= _ALIKE * periods + 2 * self._resolution)
                     & (periods < _SLOWEST_S) for other in _either_side(periods, np.inf)]

        # Whether each pulse and the next are of one train. Steady video has no gaps of its own.
        brief = self._is_pwm or np.minimum(highs, _either_side(highs, np.inf)[1]) < _SLOWEST_S
        joined = (lows < self._longest_low) & brief | alike[0] | alike[1]
        follows = _either_side(joined, False)[0]

        for at in self._done + np.flatnonzero(~(joined & follows)[self._done:upto]):
            if not follows[at] and np.isfinite(rises[at]):
                if not self._trace.edges and joined[at] and \
                        rises[at] - start <= lows[at] * (1 + _ALIKE):
                    self._trace.starts_high = True  # the capture began between two pulses
                else:
                    self._trace.add(Edge(True, rises[at], rises[at]))
            if not joined[at] and np.isfinite(falls[at]):
                # After a whole pulse, it may have stopped at any time before the next was due.
                whole = follows[at] and abs(highs[at] - highs[at - 1]) <= 2 * self._resolution
                if not follows[at] or end - falls[at] > lows[at - 1] * (1 + _ALIKE):
                    self._trace.add(Edge(False, falls[at], falls[at], lows[at - 1] if whole else 0))

        if self._is_pwm:
            self._measure(rises, highs, periods, alike[0] & alike[1])

    def _read(self, rule: str, at: Array, value: Array, doubt: Array, limit: str = "") -> None:
        """Only the worst of many is kept: the lowest, or for the highest frequency the highest."""
        if len(value):
            worst = np.argmax(value - doubt) if rule == "PWM_FASTEST" else np.argmin(value + doubt)
            self._trace.readings.append(Reading(
                rule, at[worst], value[worst], value[worst] - doubt[worst],
                value[worst] + doubt[worst], limit))

    def _measure(self, rises: Array, highs: Array, periods: Array, regular: Array) -> None:
        full = highs > _SLOWEST_S
        if full.any() or (len(rises) == 1 and not np.isfinite(highs[0])):
            self._trace.readings.append(Reading("LEAST_DUTY", rises[full][0], 1e5, 1e5, 1e5))

        # Where a pulse is as short as a sample, others will have been missed.
        at = np.flatnonzero(regular)
        at = at[np.minimum(highs[at], periods[at] - highs[at]) > 1.5 * self._resolution]
        runs = at[:1 - _AVERAGED][at[_AVERAGED - 1:] - at[:1 - _AVERAGED] == _AVERAGED - 1]
        starts, count = (runs, _AVERAGED) if len(runs) else (at, 1)
        spans = rises[starts + count] - rises[starts]
        for rule in "PWM_SLOWEST", "PWM_FASTEST":
            self._read(rule, rises[starts], count / spans, count * self._resolution / spans ** 2)

        slow = periods[at] > 1e-3 + 1.5 * self._resolution
        for some, limit in (at[slow], "LEAST_DUTY_BELOW_1KHZ"), (at[~slow], ""):
            self._read("LEAST_DUTY", rises[some], 1e5 * highs[some] / periods[some],
                       1e5 * self._resolution / periods[some], limit)
