# SPDX-License-Identifier: GPL-2.0
"""A first look at a channel: whether it is logic, its noise, and the voltages that it rests at."""

import numpy as np

from .. import Failure
from .ranges import Range, about
from .samples import Array, Chunk

# The histogram of a channel's voltages, from -5 to 55 V.
_BIN_V = 0.005
_LOWEST_V = -5.0
_BINS = 12000

# Telling the step between the instrument's codes.
_COARSEST_STEP_V = 1.1  # eight bits, on a screen of 280 V
_CODES = 80  # that a signal is taken to span, where the step does not show
_LEAST_CODES = 4  # that a signal of only two values has to span, for their gap to be one code
_ONE_STEP_WITHIN = 0.2  # steps
_NEW_MOVE_BY = 0.5  # steps, by which a move has to differ from the one before
_ENOUGH_SINGLE_STEPS = 8
_MOVES_PER_SINGLE_STEP = 20  # which will do in a short capture
_ON_THE_GRID_WITHIN = 0.1  # steps

# Telling noise from edges.
_SAMPLED = 2 ** 16  # samples of each chunk
_ROUGHEST_V = 0.32  # of the noise of a finer converter
_QUIET_QUANTILE = 0.4  # of the moves; at least this share is noise
_EDGE_OVER_QUIET = 5  # how many times larger a move has to be, to be an edge
_NOISE_STEPS = 2.5  # a move of up to this many codes is always noise
_STILL_STEPS = 1.01

# In standard deviations of the noise.
_STILL_SIGMAS = 4  # a smaller move is no move
_APART_SIGMAS = 5  # two levels that are closer are one
_SWING_SIGMAS = 8
_LEVEL_SIGMAS = 3  # the samples within this belong to a level
_MEDIAN_SIGMAS = 5  # the error that is allowed for in a level, for one sample

# Telling the levels.
_LEAST_SWING_V = 0.15
_ABOVE_V = 0.5  # how far above a floating level the true one is, at the least
_ENOUGH = 3  # samples, for a level
_HELD_SAMPLES = 3  # a value that lasts for longer, in a list of changes, rests
_VISITS_PER_REST = 10  # with more, it is only passing through
_RESTS_PER_HIGHER_REST = 20  # with fewer, the higher ones are a level too
_ENOUGH_HIGHER_RESTS = 10 * _ENOUGH
_RESTS_PER_SPIKE = 2000
_BEYOND = 0.6  # samples past a level, for each that rests there. Noise alone puts under half there.
_SPLITS = 0.45, 0.55  # of the top, at which low and high are tried apart

OFF_V = 0.9  # a line that does nothing but rest under this is off


def _bin(volts: float) -> int:
    return max(round((volts - _LOWEST_V) / _BIN_V), 0)


def _is_a_code(values: Array, gaps: Array, step: float) -> bool:
    """A few clean levels hide the step between codes. Noise, or a slow ramp, shows it.

    The even strides of a quick, straight ramp do not, so a move that repeats the last is no sign.
    """
    if step > _COARSEST_STEP_V:
        return False
    if len(gaps) == 1 and _LEAST_CODES * step >= abs(values).max():
        return False
    if np.median(abs(gaps - np.rint(gaps))) >= _ON_THE_GRID_WITHIN:
        return False

    moves = np.diff(values) / step
    is_one_step = abs(abs(moves) - 1) < _ONE_STEP_WITHIN
    is_new = abs(np.diff(moves, prepend=0)) > _NEW_MOVE_BY
    enough = min(_ENOUGH_SINGLE_STEPS, len(moves) / _MOVES_PER_SINGLE_STEP)
    return bool(np.count_nonzero(is_one_step & is_new) >= enough)


def _step_of(values: Array) -> float:
    gaps = np.diff(np.unique(values))
    if not len(gaps):
        return 0.0
    step = float(gaps.min())
    if _is_a_code(values, gaps / step, step):
        return step
    return min(step, float(np.ptp(values)) / _CODES)


def noise_of(values: Array) -> tuple[float, float]:
    """The noise's standard deviation, and the step between the instrument's codes."""
    step, moves = _step_of(values), np.abs(np.diff(values))
    if not len(moves):
        return 0.0, step

    quiet = min(np.quantile(moves, _QUIET_QUANTILE), max(step, _ROUGHEST_V))
    noise = moves[moves <= max(_EDGE_OVER_QUIET * quiet, _NOISE_STEPS * step)]
    if not len(noise):
        return 0.0, step
    return float(np.sqrt(np.mean(noise ** 2) / 2)), step  # a move has two samples' noise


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
        still = np.abs(np.diff(values)) <= _STILL_SIGMAS * self.noise + _STILL_STEPS * self.step
        counts = np.zeros(len(values), np.int64)
        counts[1:-1] = still[1:] & still[:-1]
        counts[:-1][np.diff(chunk.seconds) > _HELD_SAMPLES * resolution] = _ENOUGH
        bins = np.clip(np.rint((values - _LOWEST_V) / _BIN_V), 0, _BINS - 1).astype(np.intp)
        self._rests += np.bincount(bins, counts, _BINS).astype(np.int64)
        self._visits += np.bincount(bins, minlength=_BINS)

    def _median(self, first: int, last: int) -> float | None:
        """None if it is nearly always on the move there, so that what seems to rest is chance."""
        running = np.cumsum(self._rests[first:last])
        enough = max(_ENOUGH, self._visits[first:last].sum() / _VISITS_PER_REST)
        if not len(running) or running[-1] < enough:
            return None
        return _LOWEST_V + _BIN_V * (first + int(np.searchsorted(running, running[-1] / 2)))

    @property
    def code(self) -> float:
        """The step, or a coarse guess at it where every sample is the same."""
        return self.step or abs(self.peak) / _CODES

    def is_a_swing(self, volts: float) -> bool:
        return volts > max(_LEAST_SWING_V, _SWING_SIGMAS * self.noise, _NOISE_STEPS * self.step)

    def _true_high(self, median: float, rests: int) -> float | None:
        """It may float for longer than it is high, or its pulses may be too short to rest."""
        above = _bin(median + max(_ABOVE_V, _APART_SIGMAS * self.noise))
        if self._rests[above:].sum() > max(rests / _RESTS_PER_HIGHER_REST, _ENOUGH_HIGHER_RESTS):
            return self._median(above, _BINS)
        beyond = self._visits[_bin(median + _LEAST_SWING_V):].sum()
        return median if beyond < _BEYOND * rests else None

    def _true_low(self, median: float | None, last: int) -> float | None:
        """An alias may rest on a slope, while the gaps are too short to."""
        beyond = self._visits[:_bin((median or 0) - _LEAST_SWING_V)].sum()
        return median if beyond < _BEYOND * self._rests[:last].sum() else None

    def _top(self) -> float:
        """The highest voltage that it rests at, spikes aside."""
        from_top = np.cumsum(self._rests[::-1])
        spikes = max(from_top[-1] / _RESTS_PER_SPIKE, _ENOUGH)
        return _LOWEST_V + _BIN_V * (_BINS - 1 - int(np.searchsorted(from_top, spikes)))

    def _is_a_faint_signal(self, low: float | None, high: float) -> bool:
        """It never leaves what counts as off, but clearly switches."""
        return low is not None and self.peak < OFF_V and self.is_a_swing(high - low)

    def settled(self) -> tuple[float | None, float | None]:
        """Low and high, if it rests so. Medians, which spikes and ringing do not move."""
        top = self._top()
        for split in max(top * _SPLITS[0], OFF_V), top * _SPLITS[1]:
            middle = _bin(split)
            low, high = self._median(0, middle), self._median(middle, _BINS)
            if high is None:
                continue
            if high - (low or 0) < _APART_SIGMAS * self.noise:
                break
            if split >= OFF_V or self._is_a_faint_signal(low, high):
                rests = int(self._rests[middle:].sum())
                return self._true_low(low, middle), self._true_high(high, rests)
        return self._true_low(self._median(0, _BINS), _BINS), None

    def millivolts(self, level: float) -> Range:
        """A median is good to half a code, and to what the noise leaves of its samples."""
        at, reach = _bin(level), round(_LEVEL_SIGMAS * self.noise / _BIN_V) + 1
        count = int(self._rests[max(at - reach, 0):at + reach].sum())
        from_codes = max(self.code, _BIN_V) / 2
        from_noise = _MEDIAN_SIGMAS * self.noise / np.sqrt(max(count, 1))
        return about(level, from_codes + from_noise) * 1000
