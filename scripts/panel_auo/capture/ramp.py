# SPDX-License-Identifier: GPL-2.0
"""One ramp of a supply, timed between 10% and 90% of what it settles at.

All is in samples, and written for a rise. A fall is a rise with time reversed.
"""

import math
from dataclasses import dataclass

import numpy as np

from .ranges import Range
from .samples import Array

# An RC edge takes 0.4 of its time constant from a quarter of its height to half.
_TIME_CONSTANTS = 2.5


@dataclass(frozen=True)
class Noise:
    deviation: float
    step: float  # between the instrument's codes

    def over(self, samples: int, sigmas: float = 5) -> float:
        """How far the mean of that many may be off. Noise smears the codes' steps away."""
        return sigmas * self.deviation / math.sqrt(samples) + \
            self.step / 2 * (1 if self.deviation < 0.6 * self.step or samples < 4 else 0.1)


@dataclass(frozen=True)
class Ramp:
    foot: Range  # at 10%; the least is -inf if it was never seen under that
    head: Range  # at 90%
    settled: int | None  # from where the ramp is surely over
    pace: float  # from a quarter of its height to half
    floor: float  # in volts, before it
    top: float


def smoothed(values: Array, width: int) -> Array:
    """The mean of an odd number about each."""
    if width < 3:
        return values
    sums = np.cumsum(np.pad(values, (width // 2 + 1, width // 2), "edge"), dtype=float)
    means: Array = (sums[width // 2 * 2 + 1:] - sums[:-(width // 2 * 2 + 1)]) / (width // 2 * 2 + 1)
    return means


def _last_under(values: Array, level: float, before: int) -> int | None:
    found = np.flatnonzero(values[:before + 1] <= level)
    return int(found[-1]) if len(found) else None


def _first_over(values: Array, level: float, since: int) -> int | None:
    found = np.flatnonzero(values[since:] >= level)
    return since + int(found[0]) if len(found) else None


def _passing(values: Array, at: int, level: float) -> float:
    """Where a straight line from this sample to the next is at that level."""
    if at < 0 or at + 1 >= len(values) or values[at + 1] <= values[at]:
        return max(at, 0)
    return at + min(max(float((level - values[at]) / (values[at + 1] - values[at])), 0), 1)


def _crossing(values: Array, middle: int, level: Range, is_foot: bool, resolved: bool) -> Range:
    """From when it was last surely under the level, to when it was first surely over."""
    if is_foot:
        under = _last_under(values, level.least, middle)
        over = _first_over(values, level.most, under or 0)
    else:
        over = _first_over(values, level.most, max(middle - 1, 0))
        under = _last_under(values, level.least, len(values) if over is None else over)

    near = _first_over(values, level.value, under or 0)
    return Range(len(values) - 1 if near is None else _passing(values, near - 1, level.value),
                 -math.inf if under is None else
                 _passing(values, under, level.least) - 0.1 if resolved else under,
                 math.inf if over is None else
                 _passing(values, over - 1, level.most) + 0.1 if resolved else over)


def _top(values: Array, middle: int, pace: float, noise: Noise,
         paces: int) -> tuple[Range, int | None]:
    """What it settles at, and from when. If the samples end first, it may go on rising."""
    calm = smoothed(values[middle:], int(pace))
    highest = np.flatnonzero(calm >= calm.max() - 2 * noise.over(max(int(pace), 1)))
    end = middle + 1 + int(highest[-1])
    settled = middle + math.ceil(paces * pace)
    window = values[settled:min(end, settled + max(math.ceil(paces * pace / 2), 64))]
    if len(window) >= max(pace, 3):
        level, doubt = float(np.median(window)), noise.over(len(window)) + noise.step / 2
        quarter = len(window) // 4
        if np.ptp(smoothed(window, quarter)) < 4 * noise.over(quarter + 1) + doubt:
            level, doubt = float(window.mean()), noise.over(len(window))

        # If it rested lower first, that was the top of this ramp.
        earlier = values[(middle + settled) // 2:settled]
        rested = float(np.median(earlier)) * 1.01 + noise.over(len(earlier)) + noise.step \
            if paces > 6 else level
        return Range(level, min(level - doubt, rested * 0.99 if rested < level else level),
                     level * 1.002 + doubt), settled

    half = max(min(int(pace), (end - middle) // 4), 1)
    late, early = (float(values[max(stop - half, 0):max(stop, 1)].mean())
                   for stop in (end, end - half))
    doubt = noise.over(half)
    return Range(late, late - doubt, late + doubt + max(late - early + 1.5 * doubt, 0)
                 * _TIME_CONSTANTS * pace / half * 1.5), None


def measure(values: Array, middle: int, noise: Noise, paces: int, is_rise: bool) -> Ramp:
    """The values are off and then on, and pass the middle at that index.

    The ramp is over after that many paces.
    """
    floor, height = float(np.quantile(values[:middle], 0.1)), float(values[middle])
    quarter = _last_under(values, floor + (height - floor) / 2, middle) or 0
    pace = max(middle - quarter, 1)
    if not is_rise and floor > 0.3 * height:
        # Its tail is cut off. From 80% to 40% takes an RC fall just as long.
        pace = max(pace, (_first_over(values, 0.8 * float(values.max()), middle) or 0) - middle)

    top, settled = _top(values, middle, pace, noise, paces)
    width = pace // 4 // 2 * 2 + 1
    reach = middle + 40 * pace + 64
    calm, doubt = smoothed(values[:reach], width), noise.over(width)

    foot, head = (_crossing(calm, middle, Range(top.value * part, top.least * part - doubt,
                                                top.most * part + doubt), part < 0.5, pace > 4)
                  for part in (0.1, 0.9))
    if is_rise and foot.least == -math.inf and floor > 0.1 * top.value:
        # It rested above 10%, and that wait is no part of the rise.
        left = _last_under(calm, floor + 2 * noise.over(1), middle) or 0
        foot = Range(left, -math.inf, left + 1)
    return Ramp(foot, head, settled, pace, floor, top.value)
