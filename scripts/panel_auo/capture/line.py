# SPDX-License-Identifier: GPL-2.0
"""A logic signal's edges and levels, from a logic analyser's samples or a scope's."""

import numpy as np

from . import chatter
from .levels import OFF_V, Levels
from .ranges import UNKNOWN, Range, about
from .samples import Array, Chunk
from .sheet import RAILS, Sheet
from .trace import MAX_NOTES, Edge, Reading, Trace
from .train import Train

_SPIKE_S = 20e-6  # shorter than this on an analogue line is noise
_BOUNCE_S = 4e-6
_UNDER_GROUND_V = -0.5
_MOST_BOUNCES = 8  # changes; more in a row are a fast signal
_FLOAT_S, _FLOAT_SAMPLES = 5e-3, 6  # longer between the thresholds is no edge
_MOST_DRIFT = 2 ** 16  # samples that are carried from one chunk to the next
_CALM = 3  # times the longest bounce
_ONE_SAMPLE = 1.01  # a hair over, so that rounding does not decide
_SAME_LEVEL_V = 0.2

_TTL_LOW_MV, _TTL_HIGH_MV = 800, 2000  # for a line to which the datasheet gives no thresholds
_NOISE_SIGMAS = 4  # between a threshold and the level at which the line rests
_OWN_LOW, _OWN_HIGH = 0.3, 0.7  # of the line's swing, where the datasheet's thresholds are no use


def _debounced(changes: Array, quick: float) -> Array:
    """Each row is the last time at the old level, and the first at the new one.

    A few changes in quick succession, with calm on both sides, are one edge. They are one pulse
    only if they are too quick for any PWM: at a low rate, a sample's gap may be a real one.
    """
    gaps = np.diff(changes[:, 1], prepend=-np.inf, append=np.inf)
    starts = np.flatnonzero(gaps > quick)
    sizes = np.diff(starts)
    is_calm = gaps[starts] > _CALM * quick
    bouncy = (sizes > 2) & (sizes < _MOST_BOUNCES) & is_calm[:-1] & is_calm[1:]
    took = changes[starts[1:] - 1, 1] - changes[starts[:-1], 1]
    bouncy &= (sizes % 2 == 1) | (took <= sizes * _BOUNCE_S)
    keep = np.ones(len(changes), bool)
    for first, size in zip(starts[:-1][bouncy], sizes[bouncy]):
        keep[first + 1:first + size - 1 + size % 2] = False
        if size % 2:
            changes[first, 1] = changes[first + size - 1, 1]
    kept: Array = changes[keep]
    return kept


class Line:
    """In volts, it changes at some time between leaving one threshold and reaching the other."""

    def __init__(self, sheet: Sheet, signal: str, levels: Levels, resolution: float,
                 inverted: bool, alone: bool) -> None:
        self.trace = Trace(is_analogue=not levels.is_logic and not inverted)
        self._signal, self._levels, self._resolution = signal, levels, resolution
        self._inverted = inverted
        self._train: Train | None = None
        if signal in ("PWM", "video"):
            self._train = Train(self.trace, sheet, signal, resolution, alone)
        self._settled = (0, 1) if levels.is_logic else levels.settled()

        self._sheet_down = sheet.limits.get(f"{signal}_LOW_HIGHEST", _TTL_LOW_MV) / 1000
        self._sheet_up = sheet.limits.get(f"{signal}_HIGH_LOWEST", _TTL_HIGH_MV) / 1000
        self._down, self._up = self._thresholds()

        self._high: bool | None = None  # until it is first past a threshold
        self._left = -np.inf  # the last time that it was
        self._was_sure = True  # whether the last sample was
        self._pending: Array = np.zeros((0, 2))
        self._drift: Array = np.zeros((2, 0))  # times and volts of what may go on to be a float
        self._started = False

    def _thresholds(self) -> tuple[float, float]:
        """A line that misses the datasheet's breaks a rule, and its edges still have to count."""
        levels, (low, high) = self._levels, self._settled
        if high is None and levels.peak < self._sheet_up:
            return self._sheet_down, np.inf

        low = low or 0
        margin = _NOISE_SIGMAS * levels.noise + levels.step
        if high:
            clears_them = low + margin < self._sheet_down < self._sheet_up < high - margin
            if levels.is_logic or not clears_them:
                return low + _OWN_LOW * (high - low), low + _OWN_HIGH * (high - low)
        return self._sheet_down, self._sheet_up

    def feed(self, chunk: Chunk) -> None:
        seconds, values = chunk.seconds, chunk.values
        if not self._started:
            self._started, self.trace.start = True, float(seconds[0])
        self.trace.end = float(seconds[-1])

        sure = np.flatnonzero((values >= self._up) | (values <= self._down))
        if self.trace.is_analogue:
            self._look_for_floating(*np.hstack([self._drift, [seconds, values]]))
        was_sure, self._was_sure = self._was_sure, len(values) - 1 in sure[-1:]
        if not len(sure):
            return

        high = values[sure] >= self._up
        if self._high is None:
            self._high, self.trace.start = bool(high[0]), float(seconds[sure[0]])
            self.trace.starts_high = self._high != self._inverted
        turns = np.flatnonzero(high != np.append(self._high, high[:-1]))

        # A list of changes has held its old level until a sample before the next row.
        left = np.append(seconds[np.minimum(sure + 1, len(seconds) - 1)] - self._resolution, 0)
        left = np.append(self._left, np.maximum(left[:-1], seconds[sure]))
        direct = np.append(sure[0] == 0 and was_sure, np.diff(sure) == 1)[turns]
        reached = seconds[sure[turns]]
        before = np.where(direct, reached - self._resolution, np.minimum(left[turns], reached))
        self._high, self._left = bool(high[-1]), float(left[-1])

        changes = np.vstack([self._pending, np.column_stack([before, reached])])
        gaps = np.flatnonzero(np.diff(changes[:, 1]) > _CALM * self._quick)
        cut = gaps[-1] + 1 if len(gaps) else 0
        if len(changes) - cut > _MOST_BOUNCES:
            cut = len(changes)
        self._pending = changes[cut:]
        self._take(changes[:cut])

    @property
    def _quick(self) -> float:
        return max(_BOUNCE_S, min(_ONE_SAMPLE * self._resolution, _SPIKE_S))

    def _take(self, changes: Array) -> None:
        if self._signal not in RAILS:
            changes = _debounced(changes, self._quick)
        if self._train:
            self._train.feed(changes)
            return

        edges = self.trace.edges
        for before, reached in (map(float, change) for change in changes):
            if not self._levels.is_logic and edges and reached - edges[-1].at.value < _SPIKE_S:
                edges.pop()
            else:
                when = Range(reached, before, reached)
                was_high = edges[-1].high if edges else self.trace.starts_high
                self.trace.add(Edge(not was_high, when, when))

    def _look_for_floating(self, seconds: Array, values: Array) -> None:
        """By the datasheet's thresholds, whatever this line's own edges go by."""
        between = (values > self._sheet_down) & (values < self._sheet_up)
        marks = np.flatnonzero(np.diff(between, prepend=False, append=False))
        firsts, lasts = marks[0::2], marks[1::2]
        lengths = seconds[np.minimum(lasts, len(seconds) - 1)] - seconds[firsts]
        # An alias may dwell on the slopes of a fast train.
        long = lengths > max(_FLOAT_S, _FLOAT_SAMPLES * self._resolution,
                             self._train.beat if self._train else 0)
        since = firsts[-1] if between[-1] and not long[-1] else len(values)
        self._drift = np.array([seconds[since:], values[since:]])[
            :, ::1 + (len(values) - since) // _MOST_DRIFT]

        for first, last in zip(firsts[long], lasts[long]):
            volts, at = float(np.median(values[first:last])), float(seconds[first])
            rests_there = any(abs(volts - level) < _SAME_LEVEL_V
                              for level in self._settled if level is not None)
            if len(self.trace.notes) < MAX_NOTES and not rests_there:
                self.trace.notes.append(f"{self._signal} floats at {volts:.2f} V from {at:.6f} s, "
                                        "which is neither low nor high")
            if self._signal != "HPD":
                self.trace.readings.append(Reading("INPUT_WITHOUT_VDD", at, UNKNOWN))
                self.trace.unjudged["INPUT_WITHOUT_VDD"] = f"{self._signal} floats; pull it down"
            if self._sheet_up - volts < volts - self._sheet_down:
                rule = f"{self._signal}_HIGH_LOWEST"
            else:
                rule = f"{self._signal}_LOW_HIGHEST"
            doubt = self._levels.step / 2 + self._levels.noise
            self.trace.readings.append(Reading(rule, at, about(volts, doubt) * 1000))

    def _read_levels(self) -> None:
        low, high = self._settled
        for level, rules in (low, ["LOW_HIGHEST"]), (high, ["HIGH_LOWEST", "HIGH_HIGHEST"]):
            for rule in (f"{self._signal}_{rule}" for rule in rules):
                if level is not None and level < _UNDER_GROUND_V:
                    self.trace.unjudged[rule] = f"{self._signal} goes below ground; set the " \
                        "channel to DC coupling"
                elif level is not None:
                    self.trace.readings.append(Reading(rule, min(self.trace.start, self.trace.end),
                                                       self._levels.millivolts(level)))
                elif self.trace.edges or self._up < np.inf and rule.count("HIGH_"):
                    self.trace.unjudged[rule] = f"{self._signal} never rests at that level for " \
                        "three samples; sample faster"

        if high is not None and high < OFF_V:
            self.trace.notes.append(f"{self._signal} toggles, but only up to {high:.2f} V; if a "
                                    f"probe divides it, map it as in {self._signal}=CHANNEL*10")

    def finish(self) -> Trace:
        self._take(self._pending)
        if self._high is None:  # it floats throughout, and its state is anyone's guess
            self.trace.start = np.inf
        elif self._train:
            self._train.finish()
        elif self._signal in RAILS:
            chatter.join(self.trace, self._signal, self._resolution)
        if self.trace.is_analogue:
            self._read_levels()
        return self.trace
