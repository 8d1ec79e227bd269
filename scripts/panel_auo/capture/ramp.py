# SPDX-License-Identifier: GPL-2.0
"""One ramp of a supply, timed between 10% and 90% of what it settles at.

All is in samples, and written for a rise. A fall is a rise with time reversed.
"""

import math
from dataclasses import dataclass
from typing import Iterator

import numpy as np

from .ranges import Range
from .samples import Array

# An RC edge takes 0.4 of its time constant from a quarter of its height to half.
TIME_CONSTANTS = 2.5
_MARGIN = 1.5  # on any guess at how far a ramp has yet to go

FOOT, HEAD = 0.1, 0.9  # of its top
_ARRIVED = 0.999  # of its top
_SAME_LEVEL = 1.01  # a rest that is within this ratio of the top is the top
LEVEL_DOUBT = 0.002  # of any level, for what is left of an RC edge's tail

SURE_SIGMAS = 5.5  # noise seldom gets this far, even in a capture's millions of samples
_SMEARING_NOISE = 0.6  # of a code's step
_SMEARING_SAMPLES = 4
_SMEARED = 0.1  # how much of a code's error is then left in their mean

_STRAIGHT_PACE = 4  # a slower ramp is straight between two samples
_STRAIGHT_DOUBT = 0.1  # of a sample
_LEVEL_SAMPLES = 64  # the top is taken from at least so many, if there are
_FLOOR_QUANTILE = 0.1
_MOST_STRETCH = 8  # of the pace, for a rise whose foot is cut off
_CUT_OFF_TAIL = 0.3  # of the height at which a fall passes its middle
_SEARCHED_PACES, _SEARCHED_WIDTHS = 40, 64  # how far past the middle the head may be


@dataclass(frozen=True)
class Noise:
    deviation: float
    step: float  # between the instrument's codes

    def over(self, samples: int, sigmas: float = 5) -> float:
        """How far the mean of that many may be off. Noise smears the codes' steps away."""
        rounding = self.step / 2
        if self.deviation >= _SMEARING_NOISE * self.step and samples >= _SMEARING_SAMPLES:
            rounding *= _SMEARED
        return sigmas * self.deviation / math.sqrt(samples) + rounding

    def width_for(self, volts: float) -> int:
        """How many samples have to be averaged for the noise to stay under that."""
        return math.ceil((6 * self.deviation / volts) ** 2) | 1


@dataclass(frozen=True)
class Ramp:
    foot: Range  # at 10%; the least is -inf if it was never seen under that
    head: Range  # at 90%
    settled: int | None  # from where the ramp is surely over
    pace: float  # from a quarter of its height to half
    floor: float  # in volts, before it
    top: float

    @property
    def up_from(self) -> int:
        """No sample before this is part of the level."""
        return math.ceil(self.head.most if math.isfinite(self.head.most) else self.head.value)


def smoothed(values: Array, width: int) -> Array:
    """The mean of an odd number about each; at either end, of as many as there are."""
    if width < 3:
        return values
    sums, at = np.cumsum(np.append(0, values), dtype=float), np.arange(len(values))
    first, last = np.maximum(at - width // 2, 0), np.minimum(at + width // 2 + 1, len(values))
    found: Array = (sums[last] - sums[first]) / (last - first)
    return found


def block_means(values: Array, width: int) -> Array:
    found: Array = values[:len(values) // width * width].reshape(-1, width).mean(axis=1)
    return found


def means(values: Array, width: int = 1) -> Iterator[tuple[int, Array]]:
    """For ever greater widths, the mean of that many from each sample on."""
    sums = np.cumsum(np.append(0, values), dtype=float)
    while width <= len(values):
        yield width, (sums[width:] - sums[:-width]) / width
        width *= 3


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


def _crossing(values: Array, near: int, level: Range, noise: Noise, pace: int) -> Range:
    """From when it was last surely under the level, to when it was first surely over.

    It is seen to pass the level at that index. As it only rises, a mean that is under the level
    shows that its first sample was, and one that is over shows that its last was.
    """
    least, most = -math.inf, math.inf
    for width, mean in means(values):
        doubt = noise.over(width, SURE_SIGMAS)
        under = _last_under(mean, level.least - doubt, near)
        over = _first_over(mean, level.most + doubt, max(near - width, 0))
        if under is not None:
            least = max(least, under)
        if over is not None:
            most = min(most, over + width - 1)

    width = pace // 4 | 1
    calm, doubt = smoothed(values, width), noise.over(width, SURE_SIGMAS)
    if pace > _STRAIGHT_PACE:
        under = _last_under(calm, level.least - doubt, near)
        over = _first_over(calm, level.most + doubt, max(near - 1, 0))
        if under is not None:
            least = max(least, _passing(calm, under, level.least - doubt) - _STRAIGHT_DOUBT)
        if over is not None:
            most = min(most, _passing(calm, over - 1, level.most + doubt) + _STRAIGHT_DOUBT)
    near = _first_over(calm, level.value, int(max(least, 0))) or near
    return Range(min(max(_passing(calm, near - 1, level.value), least), most), least, most)


def _top(values: Array, middle: int, pace: float, noise: Noise,
         paces: int) -> tuple[Range, int | None]:
    """What it settles at, and from when. If the samples end first, it may go on rising."""
    calm = smoothed(values[middle:], int(pace))
    highest = np.flatnonzero(calm >= calm.max() - 2 * noise.over(max(int(pace), 1)))
    end = middle + 1 + int(highest[-1])
    settled = middle + math.ceil(paces * pace)
    window = values[settled:min(end, settled + max(math.ceil(paces * pace / 2), _LEVEL_SAMPLES))]
    if len(window) >= max(pace, 3):
        level, doubt = float(np.median(window)), noise.over(len(window)) + noise.step / 2
        quarter = len(window) // 4
        if np.ptp(smoothed(window, quarter)) < 4 * noise.over(quarter + 1) + doubt:
            level, doubt = float(window.mean()), noise.over(len(window))
        # Whatever it does after it has got there is no part of the ramp.
        there = _first_over(calm, _ARRIVED * level, 0)
        if there is not None:
            settled = min(settled, middle + there + math.ceil(pace))
        return Range(level, level - doubt, level * (1 + LEVEL_DOUBT) + doubt), settled

    half = max(min(int(pace), (end - middle) // 4), 1)
    late, early = (float(values[max(stop - half, 0):max(stop, 1)].mean())
                   for stop in (end, end - half))
    doubt = noise.over(half)
    last_climb = max(late - early + _MARGIN * doubt, 0)
    yet_to_go = last_climb * TIME_CONSTANTS * pace / half * _MARGIN
    return Range(late, late - doubt, late + doubt + yet_to_go), None


def _rested_lower(values: Array, pace: int, noise: Noise, top: Range) -> Range:
    """If it came to rest on its way up, that may have been the top of this ramp."""
    least = top.least
    for width in pace, 3 * pace:  # the wider sees further through noise
        steps = block_means(values, width)
        heading_for = steps[1:] * _SAME_LEVEL + _MARGIN * TIME_CONSTANTS * (
            np.maximum(np.diff(steps), 0) + noise.over(width, 3))
        rested = float(steps[1:][heading_for < top.least].min(initial=math.inf))
        least = min(least, rested - noise.over(width))
    return Range(top.value, least, top.most)


def measure(values: Array, middle: int, noise: Noise, paces: int, is_rise: bool) -> Ramp:
    """The values are off and then on, and pass the middle at that index.

    The ramp is over after that many paces, at the latest.
    """
    rough = noise.width_for(max(float(values[middle:].mean()) / 4, noise.deviation, 1e-3))
    calm = smoothed(values, rough)
    floor, height = float(np.quantile(calm[:middle], _FLOOR_QUANTILE)), float(calm[middle])

    # Noise makes a ramp look shorter than it is, and smoothing longer.
    quick, pace = (max(middle - (_last_under(each, (floor + height) / 2, middle) or 0), 1)
                   for each in (values, calm))
    pace += rough // 2
    if is_rise and 0 < floor < height:
        # Its foot is cut off.
        pace = min(round(pace * height / (height - floor)), _MOST_STRETCH * pace)
    if not is_rise and floor > _CUT_OFF_TAIL * height:
        # Its tail is cut off. From 80% to 40% takes an RC fall just as long.
        pace = max(pace, (_first_over(calm, 0.8 * float(calm.max()), middle) or 0) - middle)

    top, settled = _top(values, middle, pace, noise, paces)
    top = _rested_lower(values[middle:middle + paces * pace], pace, noise, top)
    end = middle + _SEARCHED_PACES * pace + _SEARCHED_WIDTHS * rough
    values, calm = values[:end], calm[:end]
    reached = _first_over(calm, HEAD * top.value, max(middle - 1, 0))
    left = _last_under(calm, FOOT * top.value, middle)
    foot = _crossing(values, 0 if left is None else left + 1, top * FOOT, noise, quick)
    head = _crossing(values, len(values) - 1 if reached is None else reached, top * HEAD, noise,
                     quick)
    if is_rise and foot.least == -math.inf and floor > FOOT * top.value:
        # It rested above 10%, and that wait is no part of the rise.
        left = _last_under(calm, floor + 2 * noise.over(1), middle) or 0
        foot = Range(left, -math.inf, left + 1)
    return Ramp(foot, head, settled, pace, floor, top.value)
