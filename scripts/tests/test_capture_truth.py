# SPDX-License-Identifier: GPL-2.0
"""check-capture against boards of known truth. DRAWS= says how many, and SEED= which."""

import math
import os
from collections import Counter
from pathlib import Path

import numpy as np
import pytest

from panel_auo import models
from panel_auo.capture import check
from panel_auo.capture.sheet import Sheet
from common import Case
from random_boards import RAILS, Board, Instrument

# The signals that each interval lies between.
_ENDS = {"OFF_TIME": {"VDD"}, "VDD_TO_VIDEO": {"VDD", "video"}, "VIDEO_TO_VLED": {"video", "VLED"},
         "VLED_TO_PWM": {"VLED", "PWM"}, "PWM_TO_LED_EN": {"PWM", "LED_EN"},
         "LED_EN_TO_PWM_OFF": {"LED_EN", "PWM"}, "PWM_TO_VLED_OFF": {"PWM", "VLED"},
         "VLED_TO_VIDEO_END": {"VLED", "video"}, "VDD_AFTER_VIDEO": {"video", "VDD"},
         "VIDEO_END_TO_VDD_OFF": {"video", "VDD"},
         "VIDEO_TO_LIGHT": {"video", "LED_EN"}}
_OF_PWM = "PWM_SLOWEST", "PWM_FASTEST", "LEAST_DUTY"
_USUAL_SEED, _USUAL_DRAWS = 1, 500


class Draw:
    def __init__(self, seed, sheets):
        rng = np.random.default_rng(seed)
        self.sheet = sheets[rng.integers(len(sheets))]
        self.board = Board(rng, self.sheet.limits)
        self.tool = Instrument(rng, self.board)
        self.first, self.last = self.tool.times[[0, -1]]
        self.seen = check.judge_all({Path("draw"): self.tool}, self.sheet, ()).seen
        self.rules = {rule.name: rule for rule in self.seen.rules}

    def _shown(self, since, until):
        return min(until, self.last) - max(since, self.first)

    def _volts(self, key):
        """A sag of under 25 ms on the screen may count or not."""
        if not key.startswith(RAILS):
            return (0, 0) if "_LOW_" in key else (3300, 3300)
        rail = self.board.vdd if key.startswith("VDD") else self.board.vled
        sag = self._shown(*rail.sag[:2]) if rail.sag else -1
        rest = self._shown(rail.ons[0], math.inf) - max(sag, 0)
        worst = min if key.endswith("LOWEST") else max
        levels = [rail.volts, rail.sag[2]] if sag > 0 else [rail.volts]
        levels = [worst(levels)] if sag < 0 or min(sag, rest) > 0.025 else levels
        return min(levels) * 1000, max(levels) * 1000

    def truth(self, key):
        """The least and the most that the figure can be said to be."""
        if self.sheet.rules[key].unit == "V":
            return self._volts(key)
        board, figure = self.board, self.board.truth[key][0]
        if key not in _ENDS:
            return figure, figure

        # A line's edge is somewhere on its slope, and an analyser sees a rail only at half.
        least, most = figure - 3e6 * self.tool.lag, figure + 3e6 * self.tool.lag
        if not self.tool.is_scope:
            most += 1e6 * (board.vdd.rise + board.vdd.fall + board.vled.rise + board.vled.fall)
        if key in ("VIDEO_TO_VLED", "VLED_TO_VIDEO_END") and "PWM" in self.tool.names:
            # These hold for the PWM too, and where VLED's edge is not seen, for it alone.
            (on, off), (pwm, pwm_off) = board.lines["video"], board.lines["PWM"]
            _, since, until = board.truth[key]
            if "VLED" not in self.tool.names \
                or not self.first + 0.02 < since - board.vled.fall * 2 \
                    or not until + board.vled.rise * 2 < self.last:
                most = max(most, (pwm - on if key == "VIDEO_TO_VLED" else off - pwm_off) * 1e6 + 99)
        return least, most

    def limit(self, key):
        if key == "LEAST_DUTY" and self.board.hz < 1000:
            return self.sheet.limits["LEAST_DUTY_BELOW_1KHZ"]
        allowance = self.sheet.rules[key].starts_at_a_fall and self.sheet.limits[key] and \
            not self.tool.is_scope and ("VDD" if key == "OFF_TIME" else "VLED") in self.tool.names
        if allowance:
            return self.sheet.limits[key] + self.sheet.limits["RAIL_FALL"]
        return self.sheet.limits[key]

    def margins(self, key):
        """By how much it is lawful, at the least and at the most."""
        least, most = self.truth(key)
        if self.sheet.rules[key].kind == "min":
            return least - self.limit(key), most - self.limit(key)
        return self.limit(key) - most, self.limit(key) - least

    def is_clear(self, key):
        """Whether anyone could read the verdict off the screen."""
        board, tool, step = self.board, self.tool, self.tool.resolution
        least, most = self.margins(key)
        clear = max(least, -most)
        thinnest = min(board.duty, 1 - board.duty) / board.hz
        pwm_is_seen = step < min(thinnest / 4, 0.2 / self.sheet.limits["PWM_FASTEST"])
        if tool.is_scope and (tool.codes_of_noise > 1 or tool.screen > 3 and not (
                self.sheet.rules[key].unit == "V" and key.startswith(RAILS))):
            return False
        if key in _OF_PWM:
            if key == "LEAST_DUTY":
                clear -= 1e5 * 3 * tool.lag * board.hz  # the edges' slopes
            return "PWM" in tool.names and pwm_is_seen and clear > 0.3 * self.limit(key) and \
                self._shown(*board.lines["PWM"]) > 4 / board.hz and step < thinnest / 10

        rail = board.vdd if key.startswith("VDD") else board.vled
        if key.startswith(RAILS) and key not in _ENDS:
            if not tool.is_scope or key.split("_")[0] not in tool.names:
                return False
            if self.sheet.rules[key].unit == "V":
                return self._shown(rail.ons[0] + 4 * rail.rise, rail.off) > 0.3 and \
                    clear > 0.027e3 * max(tool.screen, 3) * rail.volts and self._ramps_are_whole()
            figure, since, until = board.truth[key]
            return self.first + 0.03 < since and until + 0.03 < self.last and not rail.sag and \
                clear > 6e6 * step + 0.4 * figure + 100 and self._ramps_are_whole()
        if key not in _ENDS or not _ENDS[key] <= {*tool.names}:
            return False

        _, since, until = board.truth[key]
        if "PWM" in tool.names and not (pwm_is_seen or board.duty == 1):
            return False
        ramps = max(board.vdd.rise, board.vdd.fall, board.vled.rise, board.vled.fall)
        return self.first + 0.15 < since and until + 0.15 < self.last and ramps < 0.01 and \
            self._ramps_are_whole() and not (key == "OFF_TIME" and board.vdd.sag) and \
            clear > 1e6 * (4 * step + ramps / 2 + (1.2 / board.hz if board.duty < 1 else 0)
                           + (board.video.doubt(step) if "video" in _ENDS[key] else 0))

    def _ramps_are_whole(self):
        return all(not -0.05 - 4 * took < at - edge < 0.05
                   for rail in (self.board.vdd, self.board.vled) for edge in (self.first, self.last)
                   for at, took in (*((on, rail.rise) for on in rail.ons), (rail.off, rail.fall)))

    def outcomes(self):
        for key, named in self.sheet.rules.items():
            if key not in self.board.truth and (named.unit != "V" or key.startswith("HPD")):
                continue
            rule = self.rules.get(named.name)
            verdict = self.seen.verdict(rule) if rule else "not judged"
            least, most = self.margins(key)
            if verdict == "ok" and most < 0 or verdict == "BROKEN" and least >= 0:
                yield key, "false", f"{verdict} at {rule.measured}, of {self.truth(key)}"
            elif verdict in ("ok", "BROKEN"):
                yield key, f"clearly {verdict}" if self.is_clear(key) else verdict, ""
            elif self.is_clear(key):
                yield key, "shirked", f"{verdict}, of {self.truth(key)}"


# Kinds that turn up once in many thousand draws, by seed and number.
_RARE = {
    "an alias dwells on a slope by chance": (92, 8742),
    "a noisy rail rests, and then steps up": (103, 1221),
    "the capture stops halfway up a straight ramp": (108, 2210),
    "noise widens two thin pulses": (109, 4773),
    "a sag fills the capture's last 25 ms": (110, 6730),
    "a straight ramp's strides look like codes": (120, 2134),
    "an alias passes for noise": (201, 6655),
    "a fast wave passes for one noisy level": (302, 3307),
    "a PWM is just under 1 kHz": (302, 1558),
    "a rail sags soon after a slow rise": (403, 9521),
}

# Those seeds give those draws only with this list.
_RARE_MODELS = "b125han02.2", "b156han04.4", "b156rw01-v3", "b156xtn04.1", "b156xw02-v7"


class TestTruth(Case):
    @pytest.mark.parametrize("seed", _RARE.values(), ids=_RARE)
    def test_a_rare_draw_gets_no_false_verdict(self, seed):
        draw = Draw(seed, [Sheet(model) for model in _RARE_MODELS])
        assert not [outcome for outcome in draw.outcomes() if outcome[2]]

    def test_no_verdict_is_false_and_each_clear_case_gets_one(self):
        seed = int(os.environ.get("SEED") or _USUAL_SEED)
        draws = int(os.environ.get("DRAWS") or _USUAL_DRAWS)
        sheets = [Sheet(model) for model in models.ids()]
        tally, wrong = Counter(), []
        for number in range(draws):
            for key, outcome, detail in Draw([seed, number], sheets).outcomes():
                tally[outcome] += 1
                if detail:
                    wrong.append(f"SEED={seed}, draw {number}: {key} {outcome}: {detail}")

        verdicts = tally.total() - tally["shirked"]
        print(f"{tally['false']} of {verdicts} verdicts are false")
        assert not wrong, "\n".join(["", *wrong[:20]])

        # These show that the draws are worth judging. In other draws, chance may miss them.
        if (seed, draws) == (_USUAL_SEED, _USUAL_DRAWS):
            assert tally["clearly ok"] > draws
            assert tally["clearly BROKEN"] > draws / 20
