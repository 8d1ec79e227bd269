# SPDX-License-Identifier: GPL-2.0
"""A supply in volts: its ramps, and its level all the time that it is on."""

import math
from dataclasses import replace

import numpy as np

from .. import Failure
from . import ramp
from .levels import OFF_V, Levels, noise_of
from .outline import Outline
from .ranges import UNKNOWN, Range, about
from .samples import Array, Chunk
from .sheet import Sheet
from .trace import MAX_NOTES, Edge, Reading, Trace

_AVERAGED_S = 20e-6
_MOST_SAMPLES = 2 ** 21  # a longer capture is averaged over more
_LEVEL_S, _LEVEL_SAMPLES = 1e-3, 4  # a level is a mean over at least both
_LEAST_PEAK_V = 0.15
_SLOWEST_FALL_S = 0.1  # the time constant up to which a tail is told from a level
_FLAT_S, _FLAT = 20e-3, 0.003
_ON, _OFF, _DIP, _STILL_UP = 0.55, 0.4, 0.85, 0.92  # of the highest level
_USUAL_VDD_V = 3.3
_DIVIDED = 0.4  # of the least level allowed; a rail under this may be behind a 10:1 probe
_SPIKE_S = 2.5 * _AVERAGED_S
_UNEVEN = 2.5  # times the usual step; a longer one shows that the file is a list of changes

# An RC rise has a long tail. A fall begins abruptly.
_RISE_PACES, _FALL_PACES = 14, 3


class Rail:
    def __init__(self, sheet: Sheet, signal: str, levels: Levels, resolution: float) -> None:
        self.trace = Trace(is_analogue=True, is_rail=True)
        self._sheet, self._signal, self._levels, self._step = sheet, signal, levels, resolution
        self._means = Outline(_MOST_SAMPLES, max(int(_AVERAGED_S / resolution), 1))
        self._values: Array = np.zeros(0)
        self._calm: Array = np.zeros(0)  # the values, smoothed
        self._rough: Array = np.zeros(0)  # only so far that noise cannot pass for a ramp
        self._noise = ramp.Noise(0, 0)

    def feed(self, chunk: Chunk) -> None:
        self._means.feed(chunk)

    def _is_a_list_of_changes(self, steps: Array) -> bool:
        if not len(steps):
            return False
        usual = float(np.median(steps))
        has_a_gap = steps.max() > _UNEVEN * max(self._step, usual)
        is_sparse = usual > _UNEVEN * self._step * self._means.together
        return bool(has_a_gap or is_sparse)

    def _make_even(self) -> None:
        """A list of changes becomes samples too."""
        seconds, _, self._values, _ = self._means.arrays()
        self.trace.start, self.trace.end = float(seconds[0]), float(seconds[-1])
        steps, span = np.diff(seconds), self.trace.end - self.trace.start
        if self._is_a_list_of_changes(steps):
            self._step = max(self._step, _AVERAGED_S, span / _MOST_SAMPLES)
            even = self.trace.start + np.arange(int(span / self._step) + 1) * self._step
            self._values = self._values[np.searchsorted(seconds, even + self._step / 1e3) - 1]
        elif len(steps):
            self._step = span / len(steps)

        deviation = noise_of(self._values[:_MOST_SAMPLES // 8])[0]
        self._noise = ramp.Noise(max(deviation,
                                     self._levels.noise / math.sqrt(self._means.together)),
                                 self._levels.code)

    @property
    def _level_width(self) -> int:
        return max(int(_LEVEL_S / self._step), _LEVEL_SAMPLES)

    def _time(self, samples: Range) -> Range:
        lag = self._step / 2 if self._means.together > 1 else 0
        return Range(*(self.trace.start + self._step * each + blur for each, blur in (
            (samples.value, 0), (samples.least, -lag / 2), (samples.most, lag))))

    def _stretches(self, peak: float) -> list[int]:
        """The indices at which it comes on and goes off, by turns, with both ends."""
        values = self._rough
        sure = np.flatnonzero((values >= _ON * peak) | (values <= _OFF * peak))
        on = values[sure] >= _ON * peak
        turns: list[int] = []
        for turn in sure[1:][on[1:] != on[:-1]].tolist():
            if turns and (turn - turns[-1]) * self._step < _SPIKE_S:
                turns.pop()
            else:
                turns.append(turn)
        self.trace.starts_high = bool(on[0]) if len(on) else False
        return [0, *turns, len(values)]

    def _read(self, rule: str, at: float, figure: Range) -> None:
        self.trace.readings.append(Reading(f"{self._signal}_{rule}", at, figure))

    def _rise(self, first: int, middle: int, last: int) -> ramp.Ramp:
        found = ramp.measure(self._values[first:last], middle - first, self._noise, _RISE_PACES,
                             is_rise=True)
        begins, ends = (self._time(Range(first + each.value, first + each.least, first + each.most))
                        for each in (found.foot, found.head))
        self.trace.add(Edge(True, begins, ends))
        for end in "FASTEST", "SLOWEST":
            self._read(f"RISE_{end}", ends.value, (ends - begins) * 1e6)
        if first == 0:
            self._name_floor(found, self._values[:middle][::-1], "rises from")
        return found

    def _fall(self, first: int, middle: int, last: int) -> ramp.Ramp:
        found = ramp.measure(self._values[first:last][::-1], last - middle, self._noise,
                             _FALL_PACES, is_rise=False)
        ends, begins = (self._time(Range(last - 1 - each.value, last - 1 - each.most,
                                         last - 1 - each.least))
                        for each in (found.foot, found.head))
        for end in "FASTEST", "SLOWEST":
            self._read(f"FALL_{end}", ends.value, (ends - begins) * 1e6)
        self.trace.add(Edge(False, begins, ends))
        self._name_floor(found, self._values[middle:last], "falls only to")
        return found

    def _name_floor(self, found: ramp.Ramp, off: Array, does: str) -> None:
        """Of a rail that stays up for longer than any lawful ramp takes."""
        lowest = float(ramp.smoothed(off, len(off) // 8).min())
        if lowest > ramp.FOOT * found.top and len(off) * self._step > _FLAT_S \
                and not self._is_too_low(2 * found.top):
            where = f"{self._signal} {does} {lowest:.2f} V"
            self.trace.blind = f"{where}, so it is never off"
            if len(self.trace.notes) < MAX_NOTES:
                self.trace.notes.append(f"{where}: it is back-fed, or nothing discharges it")

    def _flat_part(self, first: int, last: int, peak: float) -> tuple[int, int, float]:
        """From the first flat block to the last, and the steepest that passes for flat."""
        half = max(min(int(_FLAT_S / self._step), (last - first) // 4) // 2, 4)
        allowed = _FLAT * peak + 3 * self._noise.deviation * math.sqrt(2 / half)

        # Counted from each end, so that no remainder is left out there.
        early, late = (np.flatnonzero(np.abs(np.diff(ramp.block_means(values, half))) <= allowed)
                       for values in (self._values[first:last], self._values[first:last][::-1]))
        if not len(early) or not len(late):
            return last, first, 0
        return first + int(early[0]) * half + half // 4, \
            last - int(late[0]) * half - half // 4, 2 * allowed / half

    def _read_level(self, first: int, last: int, unseen: float, peak: float) -> None:
        width = self._level_width
        if last - first < width:
            return
        means = ramp.block_means(self._values[first:last], width)
        doubt = self._noise.over(width, ramp.SURE_SIGMAS) + ramp.LEVEL_DOUBT * peak
        overall = about(float(means.mean()), self._noise.over(len(means) * width))

        for rule, at in ("LOWEST", means.argmin()), ("RUNS_HIGHEST", means.argmax()), \
                ("HIGHEST", means.argmax()):
            # The extreme of many noisy means is further out than the level that they share.
            alike = means[np.abs(means - means[at]) < 1.5 * doubt]
            least, most = float(means[at]) - doubt, float(means[at]) + doubt
            if rule == "LOWEST":
                most = min(most, overall.most + ramp.LEVEL_DOUBT * peak)
            else:
                least = max(least, overall.least)
            level = min(max(float(np.median(alike)), least), most)
            self._read(rule, self.trace.start + (first + int(at) * width) * self._step,
                       Range(level, least, most + unseen) * 1000)

        if self._signal == "VDD" and means.min() + doubt < _DIP * min(peak, _USUAL_VDD_V):
            self.trace.readings.append(Reading("OFF_TIME", self.trace.start, UNKNOWN))
            self.trace.unjudged["OFF_TIME"] = f"VDD dips to {means.min():.2f} V, which may be an " \
                "off time that is too short for it to fall"

    def _on_stretch(self, marks: list[int], at: int, peak: float) -> None:
        first, last = marks[at], marks[at + 1]
        rise = self._rise(marks[at - 1], first, last) if at else None
        fall = self._fall(first, last, marks[at + 2]) if at + 2 < len(marks) else None

        # Only a ramp that is seen whole shows where it is over.
        since, until, slope = self._flat_part(first, last, peak)
        if rise and rise.settled:
            settled = marks[at - 1] + rise.settled
            since = max(settled, since) if math.isinf(rise.foot.least) else settled
        if fall and fall.settled and math.isfinite(fall.foot.least):
            until = marks[at + 2] - fall.settled
        if rise:
            since = max(since, marks[at - 1] + rise.up_from)
        if fall:
            until = min(until, marks[at + 2] - fall.up_from)

        unseen = 0.0  # how much higher it may be when it is steady
        if rise:
            is_steady = bool(rise.settled) or until - first > 2 * _RISE_PACES * rise.pace
        elif until - since < self._level_width or fall and math.isinf(fall.head.most):
            is_steady = False
        else:
            is_steady = not self._may_be_a_tail(until, last, bool(fall))
        if not is_steady:
            unseen = math.inf
            if rise and math.isfinite(rise.head.most):
                unseen = slope * ramp.TIME_CONSTANTS * rise.pace
            self._read("HIGHEST", self.trace.end, UNKNOWN)
        if not is_steady and not rise and fall and self._is_too_low(fall.top):
            # It may be the tail of a fall that began, and even ended, before the capture.
            edge = self.trace.edges.pop()
            self.trace.add(Edge(False, *(replace(end, least=-math.inf)
                                         for end in (edge.begins, edge.ends))))
        self._read_level(since, until, unseen, peak)
        for ramp_seen, loose in (rise, self._values[first:since]), (fall, self._values[until:last]):
            if not ramp_seen and since < until:
                self._doubt_loose_end(loose)

    def _is_too_low(self, volts: float) -> bool:
        return bool(1000 * volts < self._sheet.limits[f"{self._signal}_LOWEST"])

    def _may_be_a_tail(self, until: int, last: int, falls: bool) -> bool:
        """Whether a capture that starts too low may have started in the middle of a fall."""
        peak = self._calm[:last].max()
        if not self._is_too_low(peak) or until * self._step > 3 * _SLOWEST_FALL_S:
            return False
        if until < 4:
            return True

        part = until // 4
        drift = abs(self._values[:part].mean() - self._values[until - part:until].mean())
        doubt = 2 * self._noise.over(part, 3)
        slowest = peak * 3 * part * self._step / _SLOWEST_FALL_S
        is_brief_before_a_fall = falls and until < min(4 * (last - until), 5 * _FLAT_S / self._step)
        is_moving = drift > doubt
        could_hide_a_fall = drift + doubt > slowest
        return bool(is_brief_before_a_fall or is_moving or could_hide_a_fall)

    def _doubt_loose_end(self, values: Array) -> None:
        """What moves at an end of the capture may be a ramp, or a level that is out of limits."""
        means = 1000 * ramp.block_means(values, self._level_width)
        for rule, sign in (f"{self._signal}_LOWEST", -1), (f"{self._signal}_RUNS_HIGHEST", 1):
            if (sign * (means - self._sheet.limits.get(rule, math.inf)) > 0).any():
                self.trace.readings.append(Reading(rule, self.trace.start, UNKNOWN))
                self.trace.unjudged[rule] = f"{self._signal} is out of limits at an end of the " \
                    "capture, which may be a ramp; capture for longer"

    def _read_peak(self) -> None:
        """An overshoot counts against the absolute maximum."""
        at = int(self._values.argmax())
        highest = float(self._values[at])
        self._read("HIGHEST", self.trace.start + at * self._step, Range(
            highest, highest - self._noise.over(1, 7), highest + self._noise.over(1, 1)) * 1000)

    def finish(self) -> Trace:
        self._make_even()
        least_width = min(max(int(_LEVEL_S / self._step / 4), 3), len(self._values))
        peak = max(float(mean.max()) - 6 * self._noise.deviation / math.sqrt(width)
                   for width, mean in ramp.means(self._values, least_width))
        width = self._noise.width_for((_ON - _OFF) / 1.5 * max(peak, _LEAST_PEAK_V))
        self._rough = ramp.smoothed(self._values, width)
        calm = self._calm = ramp.smoothed(self._values, max(width, least_width))
        if calm.min() < -max(OFF_V + 5 * self._noise.deviation, 2 * peak):
            raise Failure(f"{self._signal} is below ground, down to {calm.min():.2f} V. If the "
                          f"probe is the wrong way round, map it as in {self._signal}=CHANNEL*-1")

        # So low, it is a divided rail only if it comes on and stays. Else it is a ramp's foot.
        climb = float((calm - np.minimum.accumulate(calm)).max())
        stays_up = np.count_nonzero(calm > _ON * peak) * self._step > _FLAT_S / 2
        if peak < OFF_V and not (stays_up and climb > _ON * peak
                                 and self._levels.is_a_swing(min(climb, peak))):
            if self._levels.is_a_swing(peak):
                self.trace.notes.append(f"{self._signal} never goes over {peak:.2f} V, and is "
                                        "taken to be off")
            return self.trace

        marks = self._stretches(peak)
        if len(marks) == 2 and not self.trace.starts_high:
            return self.trace  # it is up too briefly to stand out of the noise
        for at in range(0 if self.trace.starts_high else 1, len(marks) - 1, 2):
            self._on_stretch(marks, at, peak)
        self._read_peak()
        last_up = np.flatnonzero(calm >= _STILL_UP * calm.max())[-1]
        self.trace.up_until = self.trace.start + self._step * last_up

        self.trace.blind = self.trace.blind or \
            f"a ramp of {self._signal} runs off the capture, or is lost in noise; capture all of it"
        if any(reading.rule.endswith("_LOWEST") for reading in self.trace.readings) \
                and peak < _DIVIDED * self._sheet.limits[f"{self._signal}_LOWEST"] / 1000:
            self.trace.notes.append(f"{self._signal} reaches only {peak:.2f} V; if a probe divides "
                                    f"it, map it as in {self._signal}=CHANNEL*10")
        return self.trace
