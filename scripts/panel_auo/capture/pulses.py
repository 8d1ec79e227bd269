# SPDX-License-Identifier: GPL-2.0
"""A line's pulses as arrays, and which of them are alike."""

import numpy as np

from .samples import Array

SLOWEST_S = 0.1  # the longest period that is a train for being like its neighbour
_BLINK_S = 0.4  # and for being like two
_ALIKE = 0.1  # how much two periods of one train may differ


def before(values: Array, edge: bool | float) -> Array:
    return np.append(edge, values[:-1])


def after(values: Array, edge: bool | float) -> Array:
    return np.append(values[1:], edge)


class Pulses:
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
        self.like_next = self.is_like_next(self.periods)
        self.like_last = before(self.like_next, False)

        # Among three alike, and so no switching on and off by hand.
        middle = self.like_last & self.like_next
        self.in_a_row = middle | before(middle, False) | after(middle, False)
        self.regular = (self.like_last | self.like_next) & (self.periods < SLOWEST_S) | \
            self.in_a_row & (self.periods < _BLINK_S)
        if np.isfinite(self.periods).sum() == 1:
            self.regular = self.periods < SLOWEST_S

        # Where a pulse or a gap is past its threshold for one sample, others will have been missed.
        self.thin = self.fall_from - self.rises < self.blur / 2
        self.clear = ~self.thin & (after(self.rise_from, np.inf) >= self.falls + self.blur / 2)

    def is_like_next(self, times: Array) -> Array:
        with np.errstate(invalid="ignore"):
            like: Array = np.isfinite(times) & (
                abs(times - after(times, np.inf)) <= _ALIKE * times + 2 * self.blur)
        return like
