# SPDX-License-Identifier: GPL-2.0
"""Made-up captures, and a test case that judges them."""

import re
import zipfile

import numpy as np

from panel_auo.capture import check
from panel_auo.capture.sheet import Sheet
from common import TOOL, Case, run

EDP, LVDS = "b156han04.4", "b156xw02-v7"


def cycles(model, **us):
    """Changes of each signal, in microseconds: on, a gap in the video, off, and VDD again."""
    sheet = Sheet(model)

    def take(rule, usual):
        return us.get(rule, usual)

    edp = "AUX_BEFORE_HPD" in sheet.limits
    vdd = 1000
    hpd = vdd + 20000
    video = hpd + take("VIDEO_BEFORE_HPD", 1000) if edp else vdd + take("VDD_TO_VIDEO", 9000)
    vled = video + take("VIDEO_TO_VLED", 1000 if "VIDEO_TO_LIGHT" in us else 210000)
    pwm = vled + take("VLED_TO_PWM", 11000)
    led_en = video + us["VIDEO_TO_LIGHT"] if "VIDEO_TO_LIGHT" in us else \
        pwm + take("PWM_TO_LED_EN", 11000)
    dark = led_en + 200000
    pwm_off = dark + take("LED_EN_TO_PWM_OFF", 12000)
    vled_off = pwm_off + take("PWM_TO_VLED_OFF", 12000)
    pause = vled_off + take("VLED_TO_VIDEO_END", 230000)
    resume = pause + take("VIDEO_GAP", 9000)
    end = resume + 150000
    off = end + take("VIDEO_END_TO_VDD_OFF", take("VDD_AFTER_VIDEO", 9000))
    again = off + take("OFF_TIME", 530000)
    changes = {"VDD": [vdd, off, again], "video": [video, pause, resume, end],
               "VLED": [vled, vled_off], "PWM": [pwm, pwm_off], "LED_EN": [led_en, dark]}
    if "INPUT_WITHOUT_VDD" in us:
        changes["LED_EN"] += [off - 5000, off - us["INPUT_WITHOUT_VDD"]]
    return changes | ({"HPD": [hpd, off]} if edp else {})


def train(start, stop, period, high):
    return [round(at) for rise in np.arange(start, stop, period)
            for at in (rise, min(rise + high, stop))]


def change_list(changes, first=0, last=None, shift=0):
    """As Saleae's software exports it."""
    last = last or max(map(max, changes.values())) + 20000
    times = sorted({first, last, *(at for ats in changes.values() for at in ats
                                   if first < at < last)})
    levels = zip(*(np.searchsorted(ats, times, "right") % 2 for ats in changes.values()))
    return f"Time [s],{','.join(changes)}\n" + "".join(
        f"{(at + shift) / 1e6:.9f},{','.join(map(str, row))}\n" for at, row in zip(times, levels))


def volts(changes, level, rise_us=0, step_us=20, last=1500000, low=0.0):
    """With noise, and with ringing on a fast edge. The rise is from 10% to 90%."""
    times = np.arange(0, last, step_us)
    corners = [(at + step * max(rise_us / 0.8, 0.01), (number + step) % 2)
               for number, at in enumerate(changes) for step in (0, 1)]
    shape = np.interp(times, *zip(*corners))
    for number, at in enumerate([] if rise_us else changes):
        since = np.clip(times - at, 0, 1000)
        shape += (times > at) * (-1) ** number * 0.3 * np.exp(-since / 40) * np.cos(since / 6)
    return low + shape * (level - low) + np.random.default_rng(1).normal(0, 0.02, len(times))


def ramps(*corners):
    """Straight lines through (seconds, volts)."""
    return lambda times: np.interp(times, *zip(*corners))


def pulse(on, off, volts=3.3, took=1e-9):
    return ramps((on, 0), (on + took, volts), (off, volts), (off + took, 0))


def pwm(hz, duty, on=-1, off=9, volts=3.3):
    return lambda times: volts * (times >= on) * (times < off) * (
        ((times - on) * hz + 1e-6) % 1 < duty)


def table(rate, seconds, code=0.04, noise=0.5, **channels):
    """As a scope saves it; with no code, as an analyser does."""
    times, rng = np.arange(round(rate * seconds)) / rate, np.random.default_rng(1)
    columns = [code * np.rint(shape(times) / code + rng.normal(0, noise, len(times))) if code
               else shape(times) > 1 for shape in channels.values()]
    return f"Time [s],{','.join(channels)}\n" + "".join(
        ",".join(f"{cell:.7g}" for cell in row) + "\n" for row in zip(times, *map(
            lambda column: column.astype(float), columns)))


def session(path, analogue, chunks=3, rate="50 kHz"):
    with zipfile.ZipFile(path, "w") as file:
        file.writestr("metadata", f"[device 1]\nsamplerate={rate}\nunitsize=1\n" + "".join(
            f"analog{number}={name}\n" for number, name in enumerate(analogue, 1)))
        for number, samples in enumerate(analogue.values(), 1):
            for part, some in enumerate(np.array_split(samples.astype("<f4"), chunks), 1):
                file.writestr(f"analog-1-{number}-{part}", some.tobytes())
    return path


class Capture(Case):
    def write(self, content, name="capture.csv"):
        path = self.scratch / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def judge(self, capture, model=LVDS, *pairs):
        path = self.write(capture) if isinstance(capture, (str, bytes)) else capture
        return check.check([path], Sheet(model), pairs).seen

    def verdicts(self, *args):
        seen = self.judge(*args)
        return {rule.name: seen.verdict(rule) for rule in seen.rules}

    def broken(self, *args):
        return [name for name, verdict in self.verdicts(*args).items() if verdict == "BROKEN"]

    def command(self, path, status, *args):
        actual, output = run(TOOL, "check-capture", "--panel", LVDS, "--out", self.scratch / "o",
                             *args, path)
        assert actual == status, output
        assert not re.search("Traceback|Warning", output)
        return output

    def says(self, saved, status, *patterns, args=()):
        output = self.command(self.write(saved), status, *args)
        for pattern in patterns:
            assert re.search(pattern, output)
        return output
