# SPDX-License-Identifier: GPL-2.0
"""A first look at a channel: whether it is logic, its noise, and the voltages that it rests at."""

import numpy as np

from .. import Failure
from .ranges import Range, about
from .samples import Array, Chunk

_BIN_V, _LOWEST_V, _BINS = 0.005, -5.0, 12000
_COARSEST_STEP_V = 1.1  # eight bits, on a screen of 280 V
_CODES = 80  # that a signal is taken to span, where the step does not show
_ROUGHEST_V = 0.32  # of the noise of a finer converter
_LEAST_SWING_V = 0.15
_ABOVE_V = 0.5
_SAMPLED = 2 ** 16
_ENOUGH = 3  # samples, for a level
_BEYOND = 0.6  # samples past a level, for each that rests there. Noise alone puts under half there.

OFF_V = 0.9  # a line that does nothing but rest under this is off


def _bin(volts: float) -> int:
    return max(round((volts - _LOWEST_V) / _BIN_V), 0)


def _is_a_code(values: Array, gaps: Array, step: float) -> bool:
    """A few clean levels hide the step between codes. Noise, or a slow ramp, shows it.

    The even strides of a quick, straight ramp do not, so a move that repeats the last is no sign.
    """
    moves = np.diff(values) / step
    single = (abs(abs(moves) - 1) < 0.2) & (abs(np.diff(moves, prepend=0)) > 0.5)
    return bool(step <= _COARSEST_STEP_V and (len(gaps) > 1 or 4 * step < abs(values).max())
                and np.count_nonzero(single) >= min(8, len(moves) / 20)
                and np.median(abs(gaps - np.rint(gaps))) < 0.1)


def noise_of(values: Array) -> tuple[float, float]:
    """The noise's standard deviation, and the step between the instrument's codes."""
    gaps, moves = np.diff(np.unique(values)), np.abs(np.diff(values))
    step = float(gaps.min()) if len(gaps) else 0.0
    if step and not _is_a_code(values, gaps / step, step):
        step = min(step, float(np.ptp(values)) / _CODES)

    if len(moves):
        moves = moves[moves <= max(5 * min(np.quantile(moves, 0.4), max(step, _ROUGHEST_V)),
                                   2.5 * step)]
    return float(np.sqrt(np.mean(moves ** 2) / 2)) if len(moves) else 0.0, step


class Levels:
    def __init__(self) -> None:
        self.is_logic = True
        self.noise = self.step = 0.0
        self.peak = -np.inf
        self._rests, self._visits = np.zeros((2, _BINS), np.int64)

    def feed(self, chunk: Chunk, resolution: float) -> None:
        values = chunk.values
        if not np.isfinite(values).all():
            raise Failure("a channel has samples that are not numbers")
        self.is_logic = self.is_logic and bool(((values == 0) | (values == 1)).all())
        self.peak = max(self.peak, float(values.max()))

        noise, step = noise_of(values[:_SAMPLED])
        self.noise, self.step = max(self.noise, noise), max(self.step, step)

        # A sample on an edge says nothing of a level. In a list of changes, each value rests.
        still = np.abs(np.diff(values)) <= 4 * self.noise + 1.01 * self.step
        counts = np.zeros(len(values), np.int64)
        counts[1:-1] = still[1:] & still[:-1]
        counts[:-1][np.diff(chunk.seconds) > 3 * resolution] = _ENOUGH
        bins = np.clip(np.rint((values - _LOWEST_V) / _BIN_V), 0, _BINS - 1).astype(np.intp)
        self._rests += np.bincount(bins, counts, _BINS).astype(np.int64)
        self._visits += np.bincount(bins, minlength=_BINS)

    def _median(self, first: int, last: int) -> float | None:
        """None if it is nearly always on the move there, so that what seems to rest is chance."""
        running = np.cumsum(self._rests[first:last])
        if not len(running) or running[-1] < max(_ENOUGH, self._visits[first:last].sum() / 10):
            return None
        return _LOWEST_V + _BIN_V * (first + int(np.searchsorted(running, running[-1] / 2)))

    @property
    def code(self) -> float:
        """The step, or a coarse guess at it where every sample is the same."""
        return self.step or abs(self.peak) / _CODES

    def is_a_swing(self, volts: float) -> bool:
        return volts > max(_LEAST_SWING_V, 8 * self.noise, 2.5 * self.step)

    def _true_high(self, median: float, rests: int) -> float | None:
        """It may float for longer than it is high, or its pulses may be too short to rest."""
        above = _bin(median + max(_ABOVE_V, 5 * self.noise))
        if self._rests[above:].sum() > max(rests / 20, 10 * _ENOUGH):
            return self._median(above, _BINS)
        beyond = self._visits[_bin(median + _LEAST_SWING_V):].sum()
        return median if beyond < _BEYOND * rests else None

    def _true_low(self, median: float | None, last: int) -> float | None:
        """An alias may rest on a slope, while the gaps are too short to."""
        beyond = self._visits[:_bin((median or 0) - _LEAST_SWING_V)].sum()
        return median if beyond < _BEYOND * self._rests[:last].sum() else None

    def settled(self) -> tuple[float | None, float | None]:
        """Low and high, if it rests so. Medians, which spikes and ringing do not move."""
        from_top = np.cumsum(self._rests[::-1])
        top = _LOWEST_V + _BIN_V * (_BINS - 1 - int(np.searchsorted(
            from_top, max(from_top[-1] / 2000, _ENOUGH))))
        for split in max(top * 0.45, OFF_V), top * 0.55:
            middle = _bin(split)
            low, high = self._median(0, middle), self._median(middle, _BINS)
            if high is not None and high - (low or 0) < 5 * self.noise:
                break
            if high is not None and (split >= OFF_V or low is not None and self.peak < OFF_V
                                     and self.is_a_swing(high - low)):
                return self._true_low(low, middle), \
                    self._true_high(high, int(self._rests[middle:].sum()))
        return self._true_low(self._median(0, _BINS), _BINS), None

    def millivolts(self, level: float) -> Range:
        """A median is good to half a code, and to what the noise leaves of its samples."""
        at, reach = _bin(level), round(3 * self.noise / _BIN_V) + 1
        count = int(self._rests[max(at - reach, 0):at + reach].sum())
        return about(level, max(self.code / 2, _BIN_V / 2)
                     + 5 * self.noise / np.sqrt(max(count, 1))) * 1000
