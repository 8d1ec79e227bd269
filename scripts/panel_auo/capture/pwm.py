# SPDX-License-Identifier: GPL-2.0
"""A PWM's frequency and duty.

It is taken to be at most twice as fast as the panel allows. With no such bound, no sample rate
could rule out an alias.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .pulses import SLOWEST_S, Pulses, after, before
from .ranges import UNKNOWN, Range, about
from .samples import Array
from .sheet import Sheet
from .trace import Reading, Trace
from .units import faster, hertz_text

_RULES = ("PWM_SLOWEST", "PWM_FASTEST", "LEAST_DUTY")
_FULL_DUTY = 1e5  # the limits are in thousandths of a percent
_AVERAGED = 8  # periods, where the samples cannot tell them apart
_ABOUT_ONE = 0.999  # so that a rate of just twice the frequency is too slow, however it rounds

# A wave that is well under the least frequency is believed, even at a rate that could alias.
_WELL_UNDER = 1.1  # times the longest period allowed
_SLOW_WAVE_S = 1.001e-4  # the longest sample that shows such a wave
_SLOW_WAVE_SAMPLES = 99  # in one period of it
_LONE_WAVE_SAMPLES = 199  # in one period, at any rate, if the PWM is all that was captured

# In blurs, each a hair over a whole number so that rounding does not decide.
_SAME_PERIOD = 1.01
_EVEN_PERIODS = 2.01  # from the shortest to the longest

# Under 1 kHz, some models allow another least duty.
_KILOHERTZ_S = 1e-3
_MAYBE_UNDER_1KHZ_S = 1.0001e-3
_NEAR_1KHZ = 1.5  # blurs


class Meter:
    def __init__(self, trace: Trace, sheet: Sheet, resolution: float, alone: bool) -> None:
        self._trace, self._resolution, self._alone = trace, resolution, alone
        self._most_hz = sheet.limits["PWM_FASTEST"]
        self._least_duty = sheet.limits["LEAST_DUTY"]
        self._least_slow_duty = sheet.limits["LEAST_DUTY_BELOW_1KHZ"]
        self._steady = True  # no pulse has been short or one of a row
        self._longest_high = 0.0

        self.least_duty = self._least_duty / _FULL_DUTY
        self.thinnest = self.least_duty / self._most_hz
        self.longest_period = 1 / sheet.limits["PWM_SLOWEST"]
        self.slow_period = 4 * self.longest_period  # the longest that counts even if irregular
        self.is_too_slow = 2 * self._most_hz * resolution > _ABOUT_ONE

    def explain(self) -> None:
        trace, rate = self._trace, 1 / self._resolution
        advice = f"sample {faster(rate, 2 / self.thinnest)}"
        if self.is_too_slow:
            why = f"{hertz_text(rate)} is too slow for a PWM that may run at " \
                f"{hertz_text(self._most_hz, 'Hz')}; {advice}"
        elif self._steady:
            why = "the PWM is steady while it is on; dim the panel"
            if self._longest_high > SLOWEST_S:
                trace.readings.append(Reading("LEAST_DUTY", trace.start, about(_FULL_DUTY)))
        else:
            why = f"{hertz_text(rate)} does not resolve each period of the PWM; {advice}, or for " \
                "longer"
        trace.unjudged |= dict.fromkeys(_RULES, why)

    def _read(self, rule: str, at: Array, value: Array, least: Array, most: Array,
              limit: str = "") -> None:
        """Of many, only the surest break and the likeliest are kept."""
        if len(value):
            if rule == "PWM_FASTEST":
                worst = np.argmax(least), np.argmax(most)
            else:
                worst = np.argmin(most), np.argmin(least)
            self._trace.readings += [Reading(rule, at[i], Range(value[i], least[i], most[i]), limit)
                                     for i in worst]

    def _resolved(self, p: Pulses) -> Array:
        """The periods that no faster PWM could have left in these samples."""
        rate = 1 / self._resolution
        with np.errstate(divide="ignore", invalid="ignore"):
            resolved: Array = rate - 1 / p.periods > 2 * self._most_hz
        return resolved

    def _read_frequency(self, p: Pulses, starts: Array, count: int) -> None:
        spans = p.rises[starts + count] - p.rises[starts]
        for rule in "PWM_SLOWEST", "PWM_FASTEST":
            self._read(rule, p.rises[starts], count / spans, count / (spans + p.blur),
                       count / (spans - p.blur))

    def _slow_waves(self, p: Pulses) -> Array:
        """These are taken for what they seem. Only a PWM locked to the sampling looks like one."""
        samples = p.periods / self._resolution
        if self._resolution < _SLOW_WAVE_S:
            well_seen = samples > _SLOW_WAVE_SAMPLES
        elif self._alone:
            well_seen = samples > _LONE_WAVE_SAMPLES
        else:
            well_seen = np.zeros(len(samples), bool)
        slow: Array = (p.periods > _WELL_UNDER * self.longest_period) & np.isfinite(samples)
        slow &= well_seen
        return slow

    def _odd_periods(self, p: Pulses) -> Array:
        """Those that count although they are unlike their neighbours."""
        with np.errstate(invalid="ignore"):
            beside = np.maximum(before(p.periods, 0), after(p.periods, 0))
            regular_falls = p.is_like_next(np.diff(p.falls, prepend=-np.inf))
        spell_at_full_duty = (p.highs > beside) & (p.lows < beside)
        change_of_duty = regular_falls & after(regular_falls, False)
        odd: Array = (p.highs < self.slow_period) & ~spell_at_full_duty & ~change_of_duty
        return odd

    def _frequency(self, p: Pulses, whole: Array, inner: Array) -> None:
        measured = (whole | inner & self._odd_periods(p)) & self._resolved(p)
        measured |= whole & self._slow_waves(p)
        measured &= p.clear & after(~p.thin, False)
        if measured.any() and self.is_too_slow and not self._trace.notes:
            self._trace.notes.append(
                f"at {hertz_text(1 / self._resolution)}, a PWM very close to a multiple of that "
                "rate would look as slow as this one; sample faster to rule that out")
        may_be_too_fast = (p.periods - p.blur) * self._most_hz < 1
        if (may_be_too_fast & ~measured & inner & after(inner, False)).any():
            self._trace.readings.append(Reading("PWM_FASTEST", self._trace.start, UNKNOWN))

        periods = np.where(measured, p.periods, np.nan)
        windows = sliding_window_view(np.append(periods, [np.nan] * _AVERAGED), _AVERAGED)
        even = np.ptp(windows[:len(periods)], axis=1) <= _EVEN_PERIODS * p.blur
        averaged = np.convolve(even, np.ones(_AVERAGED))[:len(periods)] > 0
        self._read_frequency(p, np.flatnonzero(even), _AVERAGED)
        self._read_frequency(p, np.flatnonzero(measured & ~averaged), 1)

    def _duty(self, p: Pulses, whole: Array, follows: Array) -> None:
        # A thin pulse may be one of several in its period, unless it keeps coming on the dot.
        with np.errstate(invalid="ignore"):
            on_the_dot = abs(p.periods - after(p.periods, np.inf)) <= _SAME_PERIOD * p.blur
        on_the_dot &= before(on_the_dot, False) & after(on_the_dot, False)
        at = np.flatnonzero(whole & self._resolved(p) & (~p.thin | on_the_dot))
        highs, periods, thin = p.highs[at], p.periods[at], p.thin[at]
        least = np.where(thin, 0, (highs - p.blur) / (periods + p.blur))
        most = (highs + np.where(thin, 2 * p.blur, p.blur)) / (periods - p.blur)

        # The limit changes at 1 kHz. Only many periods together show which side of it they are on.
        near = abs(periods - _KILOHERTZ_S) <= _NEAR_1KHZ * p.blur
        slow = (periods > _KILOHERTZ_S) & ~near
        if near.any():
            near |= abs(periods - np.median(periods[near])) <= _SAME_PERIOD * p.blur
            runs = 1 + np.count_nonzero(np.diff(at[near]) > 1)
            mean, doubt = periods[near].mean(), runs * p.blur / near.sum()
            if mean - doubt > _KILOHERTZ_S:
                slow |= near
            elif mean + doubt > _MAYBE_UNDER_1KHZ_S and self._least_slow_duty < self._least_duty:
                # A duty that would be lawful under 1 kHz is then not surely a break.
                most[near & (_FULL_DUTY * most >= self._least_slow_duty)] = 1
        for some, limit in (slow, "LEAST_DUTY_BELOW_1KHZ"), (~slow, ""):
            self._read("LEAST_DUTY", p.rises[at][some], _FULL_DUTY * (highs / periods)[some],
                       _FULL_DUTY * least[some], _FULL_DUTY * most[some], limit)

        # The pulse at either end of a train may have been cut short.
        cut = before(~p.thin, False) & ~p.regular | after(~p.thin, False) & ~follows
        if (p.thin & ~cut).any() and not self.is_too_slow:
            self._trace.readings.append(Reading("LEAST_DUTY", self._trace.start, UNKNOWN))

    def measure(self, p: Pulses, highs: Array, joined: Array) -> None:
        """Joined pulses are of one train with the next. Its first period may be cut short."""
        follows = before(joined, False)
        self._steady &= not (np.isfinite(p.highs) & (p.highs < SLOWEST_S) | joined
                             | p.in_a_row).any()
        self._longest_high = highs.max(initial=self._longest_high)
        only = p.regular & ~follows & ~after(p.regular, False)
        with np.errstate(invalid="ignore"):
            whole = p.regular & follows | only & (abs(p.highs - after(p.highs, 0)) <= 2 * p.blur)
        too_long_even_so = only & (p.periods - p.blur > self.longest_period)
        self._frequency(p, whole | too_long_even_so, joined & follows)
        self._duty(p, whole, follows)
