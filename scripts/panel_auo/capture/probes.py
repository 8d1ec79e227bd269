# SPDX-License-Identifier: GPL-2.0
"""From one channel's samples to its edges and levels."""

from dataclasses import replace

import numpy as np

from .. import Failure
from . import Array, Chunk, Edge, Reading, Trace
from .pulses import Train
from .sheet import Sheet

RAILS = ("VDD", "VLED")

_BIN_V, _LOWEST_V, _BINS = 0.005, -5.0, 12000
_NOTHING_V = 0.9  # a line that never settles above this is off
_SPIKE_S = 20e-6  # shorter than this on an analogue line is noise; rails are averaged over it
_VIDEO_BLANKING_S = 2.5e-3


class Levels:
    """A first look at a channel: whether it is logic, and the voltages that it settles at."""

    def __init__(self) -> None:
        self.is_logic = True
        self._counts = np.zeros(_BINS, np.int64)

    def feed(self, chunk: Chunk) -> None:
        values = chunk.values
        if not np.isfinite(values).all():
            raise Failure("a channel has samples that are not numbers")
        self.is_logic = self.is_logic and bool(((values == 0) | (values == 1)).all())
        step = 7 if len(values) > 2 ** 19 else 1
        bins = np.clip(np.rint((values[::step] - _LOWEST_V) / _BIN_V), 0, _BINS - 1)
        self._counts += np.bincount(bins.astype(np.intp), minlength=_BINS) * step

    def _median(self, first: int, last: int) -> float | None:
        running = np.cumsum(self._counts[first:last])
        if not len(running) or not running[-1]:
            return None
        return _LOWEST_V + _BIN_V * (first + int(np.searchsorted(running, running[-1] / 2)))

    def settled(self) -> tuple[float | None, float | None]:
        """Low and high, if it is ever so. Medians, which spikes and ringing do not move."""
        from_top = np.cumsum(self._counts[::-1])
        peak = _LOWEST_V + _BIN_V * (_BINS - 1 - int(np.searchsorted(from_top,
                                                                     from_top[-1] / 2000)))
        middle = round((max(peak * 0.45, _NOTHING_V) - _LOWEST_V) / _BIN_V)
        return self._median(0, middle), self._median(middle, _BINS)


class Probe:
    def __init__(self) -> None:
        self.trace = Trace()
        self.start: float | None = None
        self.end = 0.0

    def feed(self, chunk: Chunk) -> None:
        if self.start is None:
            self.start = float(chunk.seconds[0])
            self._begin(float(chunk.values[0]))
        self.end = float(chunk.seconds[-1])
        self._take(chunk.seconds, chunk.values)

    def _begin(self, value: float) -> None:
        raise NotImplementedError

    def _take(self, seconds: Array, values: Array) -> None:
        raise NotImplementedError

    def finish(self) -> Trace:
        return self.trace

    def _read_volts(self, volts: float | None, *rules: str, at: float | None = None) -> None:
        if volts is not None:
            mv = round(volts * 1000)
            self.trace.readings += [Reading(rule, at or self.start or 0, mv, mv, mv)
                                    for rule in rules]


class Line(Probe):
    """A logic signal. In volts, it changes only once it is past the far threshold."""

    def __init__(self, sheet: Sheet, signal: str, levels: Levels, resolution: float) -> None:
        super().__init__()
        self._signal, self._resolution, self._analogue = signal, resolution, not levels.is_logic
        self._longest_low = {"PWM": 1.1 / sheet.limits["PWM_SLOWEST"],
                             "video": _VIDEO_BLANKING_S}.get(signal)
        self._train: Train | None = None
        self._high = False
        self._settled = low, high = levels.settled() if self._analogue else (0, 1)

        # A line that misses the datasheet's threshold breaks a rule, and its edges still count.
        self._up = sheet.limits.get(f"{signal}_HIGH_LOWEST", 0) / 1000
        self._down = sheet.limits.get(f"{signal}_LOW_HIGHEST", 0) / 1000
        low = low or 0
        if high is None:
            self._up = self._down = np.inf
        elif not low < self._down < self._up < high or not self._analogue:
            self._down, self._up = low + 0.3 * (high - low), low + 0.7 * (high - low)

    def _begin(self, value: float) -> None:
        self._high = self.trace.starts_high = value > (self._up + self._down) / 2
        if self._longest_low:
            self._train = Train(self.trace, self._longest_low, self._signal == "PWM",
                                self._resolution)

    def _take(self, seconds: Array, values: Array) -> None:
        zones = (values >= self._up).astype(np.int8) - (values <= self._down)
        at = np.flatnonzero(np.append(True, zones[1:] != zones[:-1]))
        at = at[zones[at] != 0]
        high = zones[at] > 0
        changes = seconds[at[high != np.append(self._high, high[:-1])]] if len(at) else seconds[:0]

        if self._train:
            self._train.feed(changes, self.start or 0)
            self._high ^= bool(len(changes) % 2)
            return

        edges = self.trace.edges
        for when in changes.tolist():
            self._high = not self._high
            if self._analogue and edges and when - edges[-1].at < _SPIKE_S:
                edges.pop()
            else:
                self.trace.add(Edge(self._high, when, when))

    def finish(self) -> Trace:
        if self._train:
            self._train.finish(self.start or 0, self.end)
        if self._analogue:
            low, high = self._settled
            self._read_volts(low, f"{self._signal}_LOW_HIGHEST")
            self._read_volts(high, f"{self._signal}_HIGH_LOWEST", f"{self._signal}_HIGH_HIGHEST")
        return self.trace


class Rail(Probe):
    """A supply in volts, timed between 10% and 90% of what it settles at."""

    _DOWN, _SAGGING, _NEARLY, _UP = range(4)

    def __init__(self, signal: str, levels: Levels, resolution: float) -> None:
        super().__init__()
        self._signal, self._volts = signal, levels.settled()[1]
        self._marks = np.array([0.1, 0.6, 0.9]) * (self._volts or np.inf)
        self._together = max(int(_SPIKE_S / resolution), 1)
        self.trace.is_rail, self.trace.blur = True, self._together * resolution
        self._on, self._zone = False, self._DOWN
        self._left: dict[int, float] = {}  # when it last left each zone
        self._peak = (-np.inf, 0.0)

    def _begin(self, value: float) -> None:
        self._zone = int(np.searchsorted(self._marks, value))
        self._on = self.trace.starts_high = self._zone == self._UP

    def _take(self, seconds: Array, values: Array) -> None:
        starts = np.arange(0, len(values), self._together)
        means = np.add.reduceat(values, starts, dtype=float) / np.diff(starts, append=len(values))
        seconds = seconds[starts]
        self._peak = max(self._peak, (float(means.max()), float(seconds[means.argmax()])))

        zones = np.searchsorted(self._marks, means)
        for at in np.flatnonzero(zones != np.append(self._zone, zones[:-1])):
            self._enter(int(zones[at]), float(seconds[at]))

    def _enter(self, zone: int, now: float) -> None:
        self._left[self._zone], self._zone = now, zone
        edges = self.trace.edges

        if zone == self._UP and not self._on:
            self._on = True
            self._rise(now)
        elif zone <= self._SAGGING and self._on:
            self._on = False
            self._left.pop(self._DOWN, None)
            self.trace.add(Edge(False, self._left[self._UP], np.inf))

        if zone == self._DOWN and edges and edges[-1].ends == np.inf:
            edges[-1] = replace(edges[-1], ends=now)

    def _rise(self, now: float) -> None:
        edges, begins = self.trace.edges, self._left.get(self._DOWN)
        if edges and now - edges[-1].begins < 2 * max(_SPIKE_S, self.trace.blur) \
                and self.trace.blur < 1e-3:
            edges.pop()  # a spike
            return

        if edges and edges[-1].ends == np.inf:  # it never got down, and so was off for no time
            edges[-1] = replace(edges[-1], ends=now)
        self.trace.add(Edge(True, now if begins is None else begins, now))
        if begins is not None:
            us, doubt = (now - begins) * 1e6, self.trace.blur * 1e6
            self.trace.readings += [Reading(f"{self._signal}_RISE_{end}", now, us, us - doubt,
                                            us + doubt) for end in ("FASTEST", "SLOWEST")]

    def finish(self) -> Trace:
        if self._volts:
            self._read_volts(self._volts, f"{self._signal}_LOWEST", f"{self._signal}_RUNS_HIGHEST")
            self._read_volts(self._peak[0], f"{self._signal}_HIGHEST", at=self._peak[1])
        return self.trace
