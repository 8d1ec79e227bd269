# SPDX-License-Identifier: GPL-2.0
"""A board whose every figure is known, and an instrument that looks at it, both drawn by chance.

It shares nothing with check-capture but the table of limits. Times are in seconds.
"""

import math

import numpy as np

from panel_auo.capture.samples import Chunk

RAILS = "VDD", "VLED"
_LINE_V = 3.3


def spread(rng, least, most):
    return math.exp(rng.uniform(math.log(least), math.log(most)))


class Supply:
    """It rises along a line or through a resistor, and falls through one."""

    def __init__(self, rng, lowest, highest):
        self.volts = rng.uniform(lowest * 1.03, highest * 0.97) if rng.random() < 0.75 else \
            rng.uniform(lowest * 0.8, highest * 1.15)
        self.rise = spread(rng, 8e-4, 8e-3) if rng.random() < 0.7 else spread(rng, 1e-4, 0.03)
        self.fall = spread(rng, 5e-4, 8e-3) if rng.random() < 0.7 else spread(rng, 5e-3, 0.15)
        self.is_linear = rng.random() < 0.5
        self.ons, self.off = [], math.inf  # when its switch moves
        self.sag = None  # from, until, and to what

    def comes_on(self, at_10_percent):
        """Returns when it is at 90%."""
        self.ons.append(at_10_percent - self.rise * (0.125 if self.is_linear else 0.048))
        return at_10_percent + self.rise

    def goes_off(self, at_90_percent):
        """Returns when it is at 10%."""
        self.off = at_90_percent - self.fall * 0.048
        return at_90_percent + self.fall

    def at(self, times):
        def up(on):
            since = np.maximum(times - on, 0) / self.rise
            return np.minimum(since * 0.8, 1) if self.is_linear else 1 - 9.0 ** -since

        part = up(self.ons[0]) * 9.0 ** -(np.maximum(times - self.off, 0) / self.fall)
        volts = self.volts * np.maximum(part, up(self.ons[1]) if self.ons[1:] else 0)
        if self.sag:
            volts[(times > self.sag[0]) & (times < self.sag[1])] = self.sag[2]
        return volts


class Video:
    """What the probe is on: a line that is high while video runs, DE, or a sync."""

    def __init__(self, rng):
        self.kind = rng.choice(["steady", "DE", "HSYNC", "VSYNC", "nVSYNC"],
                               p=[0.5, 0.25, 0.05, 0.1, 0.1])
        self.lines = int(rng.integers(780, 1120))
        self.line_hz = self.lines * rng.uniform(50, 61)
        self.blanking, self.sync = int(rng.integers(8, 50)), int(rng.integers(1, 15))
        self.active = rng.uniform(0.64, 0.93)
        self.phase = rng.uniform(0, self.lines)

    def level(self, times):
        line, along = np.divmod((times * self.line_hz + self.phase) % self.lines, 1)
        return {"DE": (line >= self.blanking) & (along < self.active), "HSYNC": along < 0.022,
                "VSYNC": line < self.sync, "nVSYNC": line >= self.sync}[self.kind]

    def doubt(self, step):
        """How well anyone could place its start and its end, from samples that far apart."""
        sync, frame = self.sync / self.line_hz, self.lines / self.line_hz
        if self.kind == "steady":
            return 0
        if self.kind == "HSYNC" or self.kind == "VSYNC" and step > sync / 3:
            return math.inf
        return (1.2 * frame if self.kind == "VSYNC" else 0) + 4e-3 + 60 * step


class Board:
    """One power cycle, and VDD and video again. `truth` has each rule's figure and times."""

    def __init__(self, rng, limits):
        self._rng, self._limits, self.truth = rng, limits, {}
        self.vdd = vdd = Supply(rng, 3.0, 3.6)
        self.vled = vled = Supply(rng, limits["VLED_LOWEST"] / 1000, 21)

        video = self._after("VDD_TO_VIDEO", vdd.comes_on(0), at_most=True)
        pwm = self._after("VLED_TO_PWM", vled.comes_on(self._after("VIDEO_TO_VLED", video)))
        light = self._after("PWM_TO_LED_EN", pwm)
        dark = light + rng.uniform(0.25, 0.5)
        pwm_off = self._after("LED_EN_TO_PWM_OFF", dark)
        end = self._after("VLED_TO_VIDEO_END",
                          vled.goes_off(self._after("PWM_TO_VLED_OFF", pwm_off)))
        off = self._after("VDD_AFTER_VIDEO", end, at_most=True)
        self.last = vdd.comes_on(self._after("OFF_TIME", vdd.goes_off(off)))
        self.truth["VIDEO_END_TO_VDD_OFF"] = [(off - end) * 1e6, end, off]
        self.truth["VIDEO_TO_LIGHT"] = [(light - video) * 1e6, video, light]
        self.truth["INPUT_WITHOUT_VDD"] = [0, 0, self.last]
        self.lines = {"video": (video, end), "PWM": (pwm, pwm_off), "LED_EN": (light, dark)}
        self._video_again = self.last + self.truth["VDD_TO_VIDEO"][0] / 1e6

        self.hz = spread(rng, limits["PWM_SLOWEST"] / 3, limits["PWM_FASTEST"] * 1.9)
        self.duty = 1 if rng.random() < 0.35 else spread(rng, 0.01, 0.95)
        self.phase = rng.random()  # of the PWM, as it is let out
        if rng.random() >= 0.5:
            self.phase = 0.0
        self.video = Video(rng)
        for rule, figure in ("PWM_SLOWEST", self.hz), ("PWM_FASTEST", self.hz), \
                ("LEAST_DUTY", self.duty * 1e5):
            self.truth[rule] = [figure, pwm, pwm_off]

        if rng.random() < 0.2:
            vdd.sag = light + 0.05, light + rng.uniform(0.08, 0.2), rng.uniform(2.3, 3.9)
        for name, rail in ("VDD", vdd), ("VLED", vled):
            for rule in "RISE_FASTEST", "RISE_SLOWEST":
                self.truth[f"{name}_{rule}"] = [rail.rise * 1e6, rail.ons[0],
                                                rail.ons[0] + 4 * rail.rise]
            for rule in "FALL_FASTEST", "FALL_SLOWEST":
                self.truth[f"{name}_{rule}"] = [rail.fall * 1e6, rail.off, rail.off + 3 * rail.fall]

    def _after(self, rule, start, at_most=False):
        """Mostly lawful, sometimes by little, and sometimes not at all."""
        limit = self._limits.get(rule, 50000) / 1e6 or 0.01
        factor = spread(self._rng, 1.3, 3) ** (-1 if at_most else 1) if self._rng.random() < 0.6 \
            else spread(self._rng, 0.9, 1.1) if self._rng.random() < 0.5 \
            else spread(self._rng, 0.3, 3)
        self.truth[rule] = [limit * factor * 1e6, start, start + limit * factor]
        return start + limit * factor

    def line(self, signal, times, lag):
        """In volts, behind a resistor and a capacitor with that time constant."""
        on, off = self.lines[signal]
        if signal == "video" and self.video.kind != "steady":
            runs = (times > on) & (times < off) | (times > self._video_again)
            return _LINE_V * (self.video.level(times) & runs)
        if signal == "video":
            times = np.where(times > self._video_again, np.minimum(
                times - self._video_again + on, off), times)
        since, high = np.clip(times, on, off) - on, math.inf
        if signal == "PWM" and self.duty < 1:
            since = (since + self.phase / self.hz) % (1 / self.hz) * (times > on)
            high = self.duty / self.hz
        decay = np.maximum(since - high, 0) + np.maximum(times - off, 0)
        return _LINE_V * -np.expm1(-np.minimum(since, high) / lag) * np.exp(-decay / lag)


class Instrument:
    """A scope of eight bits, or a logic analyser, as a reader of check-capture's."""

    def __init__(self, rng, board):
        self.is_scope = rng.random() < 0.7
        points = int(spread(rng, 1000, 30000))
        if rng.random() < 0.35:
            length, start = (board.last + 0.4) * rng.uniform(1, 1.5), -0.2
        else:
            length = spread(rng, 0.01, 2)
            around = rng.choice([at for _, *both in board.truth.values() for at in both])
            start = around - length * rng.random()
            if rng.random() < 0.3:  # it starts or stops in the thick of things
                start = around + rng.normal(0, 0.003) - length * rng.integers(2)

        # No rate can tell a wave that is locked to it from a slow one; the manual says so.
        self.resolution = length / points
        while any(abs((beats := hz * self.resolution) - max(round(beats), 1)) < 0.02
                  for hz in (board.hz, board.video.line_hz)):
            self.resolution *= 1.0013
        self.times = start + self.resolution * np.arange(points)

        self.names = [name for name in (*RAILS, *board.lines) if rng.random() < 0.75] or ["PWM"]
        self.numbers, self.notes = [0] * len(self.names), []
        self.codes_of_noise = rng.choice([0, 0.3, 0.6, 1, 1.5])
        # With no noise at all, nothing in the samples would show that the scale is coarse.
        is_coarse = rng.random() < 0.25 and self.codes_of_noise
        self.screen = spread(rng, 3, 14) if is_coarse else rng.uniform(1.5, 3)
        self.chatter = rng.choice([0, 0.003, 0.01])  # a rail's noise at a logic input
        self.lag = min(spread(rng, 1e-8, 2e-5), min(board.duty, 1.001 - board.duty) / board.hz / 5)
        self._values = [self._sample(rng, board, name) for name in self.names]

    def _sample(self, rng, board, name):
        rail = {"VDD": board.vdd, "VLED": board.vled}.get(name)
        volts = rail.at(self.times) if rail else board.line(name, self.times, self.lag)
        top = rail.volts if rail else _LINE_V
        if not self.is_scope:
            noise = rng.normal(0, top * self.chatter if rail else 0, len(volts))
            return (volts + noise > top / 2).astype(float)
        code = top * min(self.screen * rng.uniform(0.9, 1.1), 250 / top) / 256
        return code * np.rint(volts / code + rng.normal(0, self.codes_of_noise, len(volts)))

    def is_logic(self, channel):
        return not self.is_scope

    def chunks(self, channels):
        for part in np.array_split(np.arange(len(self.times)), 1 + len(self.times) // 12000):
            for channel in channels:
                yield Chunk(channel, self.times[part], self._values[channel][part])
