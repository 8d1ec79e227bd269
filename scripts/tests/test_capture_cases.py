# SPDX-License-Identifier: GPL-2.0
"""Lawful boards that look broken, the reverse, and more layouts.

All are synthesized, for the B156XW02 V7, and their verdicts are model-labelled.
"""

import re
from xml.etree import ElementTree

import numpy as np
import pytest

from panel_auo import cli
from captures import LVDS, Capture, change_list, pulse, pwm, ramps, table, train


def rows(form, high=3.3):
    """1 kHz at 30%, sampled at 500 kS/s."""
    return "".join(form.format(s=n * 2e-6, ms=n * 2e-3, v=high * (n % 500 < 150)) + "\n"
                   for n in range(2000))


class TestVerdicts(Capture):
    def test_a_rails_chatter_is_one_edge_and_a_real_dropout_is_not(self):
        chatter = [100000, 100008, 100015, 100024, 100030]
        self.says(change_list({"VDD": chatter}, last=500000), 2, "note: .*one edge that chatters")
        cycle = chatter + [at + 400000 for at in chatter] + [1100000]
        self.says(change_list({"VDD": cycle}), 0, r"off time .* 600\.0 ms +ok")
        self.says(change_list({"VDD": cycle + [1200000, 1202000]}), 1, r"2\.0 ms +BROKEN")
        self.says(change_list({"VDD": cycle + [1200000, 1200020]}), 2, "may really have dipped")

    def test_video_has_not_ended_if_the_capture_stops_in_its_blanking(self):
        de = [at for frame in range(10001, 250000, 16667)
              for at in train(frame, frame + 16317, 21.25, 19)]
        changes = {"video": de, "VLED": [226700]}
        self.says(change_list(changes, last=de[-1] + 300), 0, "video to VLED on .* ok",
                  "not judged .*: VLED off to video end")
        self.says(change_list(changes, last=de[-1] + 9000), 1, "video end .* wrong order")

    def test_a_slow_alias_of_a_lawful_pwm_is_no_wrong_order(self):
        for on in 0.10025, 0.1002, 0.1009, 0.1006:
            self.says(table(1000, 1, noise=0, PWM=pwm(1002, 0.5, on), LED_EN=pulse(0.1305, 9)), 0,
                      "not judged .*LED_EN off to PWM off")

    def test_a_pwm_starts_within_its_apparent_period_at_any_rate(self):
        for led_en, status, verdict in (0.044, 1, "BROKEN"), (0.052, 0, "ok"):
            self.says(table(12500, 0.12, PWM=pwm(500, 0.5, 0.04), LED_EN=pulse(led_en, 9)), status,
                      f"PWM on to LED_EN on .* {verdict}")

    def test_a_coarse_scales_noise_is_no_level_and_no_ramp(self):
        for volts, status, verdict in (7.4, 0, "ok"), (5, 1, "BROKEN"):
            self.says(table(50000, 2, 0.4, 1, VLED=lambda t: volts * 9 ** -(
                np.maximum(t - 1.045, 0) / 0.0035) - 0.25), status, f"least VLED .* {verdict}",
                "slowest VLED fall .* ok")

    def test_the_frequencies_are_those_of_the_extreme_periods(self):
        def changes(*periods):
            rises = np.cumsum([1000, *[1000] * 20, *periods, *[1000] * 20])
            return change_list({"PWM": [at for rise, period in zip(rises, np.diff(rises))
                                        for at in (rise, rise + min(period, 1000) // 2)]})

        self.says(changes(7000), 1, r"lowest .* 143 Hz +BROKEN", r"highest .* 1000 Hz +ok")
        self.says(changes(80), 1, r"lowest .* 1000 Hz +ok", r"highest .* 12500 Hz +BROKEN")
        self.says(changes(3000, 400, 4500, 150), 0, r" 222 Hz +ok", r" 6667 Hz +ok")

        dim = train(1000, 30000, 1000, 500)
        full = dim + [30000, 45500] + train(46000, 70000, 1000, 500)
        self.says(change_list({"PWM": full}), 0, "lowest .* 1000 Hz +ok")


class TestMessages(Capture):
    def test_the_last_line_counts_every_rule(self):
        output = self.says(change_list({"VDD": [1000, 2000000, 2100000]}), 1)
        listed = sum(len(names.split("; ")) for names in re.findall(r"not judged \(.*\): (.*)",
                                                                    output))
        assert output.endswith(f"Rules broken: 1 of 1. Rules judged: 1; not judged: {listed}.\n")

    def test_it_advises_no_slower_rate_and_no_signal_that_cannot_be_mapped(self):
        output = self.says(change_list({"PWM": train(1000, 9000, 100, 1)}), 1, "sample faster",
                           args=["--panel=b156han04.4"])
        assert "sample at" not in output
        needed = {name for names in re.findall(r"needs ([^)]*)", output)
                  for name in names.split(" and ")}
        assert needed <= {"VDD", "HPD", "video", "VLED", "LED_EN", "an analogue channel"}

    def test_the_drawing_has_a_wrong_order_and_a_rails_level(self):
        self.says(table(20000, 0.3, 0.4, 1, VLED=pulse(0.1, 9, 7.4, 0.002), PWM=pulse(0.05, 9)), 1)
        texts = list(ElementTree.parse(self.scratch / "o/capture-capture.svg").getroot().itertext())
        assert "wrong order (≥ 10 ms) BROKEN" in texts
        assert 7.1 < float(next(text for text in texts if text.endswith(" V"))[:-2]) < 7.7

    def test_a_fault_of_its_own_is_no_verdict(self, monkeypatch, capsys):
        monkeypatch.setattr("panel_auo.capture.check.check", lambda *_: 1 / 0)
        monkeypatch.setattr("signal.signal", lambda *_: None)
        monkeypatch.setattr("sys.argv", ["panel-auo", "check-capture", f"--panel={LVDS}", "x"])
        assert cli.main() == 2 and "ZeroDivisionError" in capsys.readouterr().err


COUNTS = ("Memory Length,2000,\nSource,CH1,\nVertical Units,V,\nVertical Scale,2.000E+00,\n"
          "Vertical Position,0.000E+00,\nSampling Period,2.000E-06,\nWaveform Data,\n"
          + rows("{v},", 41))


class TestFiles(Capture):
    @pytest.mark.parametrize("channel, saved", [
        ("#2", "LECROYWS44MXs-B 1 Waveform\nSegments 1 SegmentSize 2000\n"
         "#1 19-Jun-2025 14:39:41 0\nTime Ampl\n" + rows("{s:g} {v:g}")),
        ("CH1", "Time (ms)  CH1 (V)\n" + rows("  {ms:.3f}  {v:.2f}").replace(".", ",")),
        ("CH1", '"Header Size",9\n"TraceName","CH1"\n"VUnit","V"\n"SampleRate",500000.0\n'
         '"HUnit","s"\n"Time","12:33:56.100895200"\n\n' + rows("{s:E},{v:E},")),
        ("D0", "Timestamp(ms),Current(uA),D0-D7\n" + rows("{ms:.3f},50.0,{v}0000001", 1)),
        ("#1", COUNTS)], ids=["LeCroy", "spaces and commas", "Yokogawa", "PPK2", "GW Instek"])
    def test_each_layout_is_read(self, channel, saved):
        self.says(saved, 0, " 1000 Hz +ok", r" 30\.0 % +ok", args=[f"--map=PWM={channel}"])

    def test_values_that_cannot_be_volts_get_a_scale(self):
        self.says(COUNTS, 0, r"3\.28 V +ok", args=["--map=PWM=#1"])
        self.says(COUNTS.replace("Position,0", "Position,1"), 2, "Detail", args=["--map=PWM=#1"])
        saved = "#timebase=400000000(ps),#voltbase=1000000(uV)\n\n" + rows("{s:E},{v:.3f}", 3280)
        self.says(saved, 2, r"PWM=#2\*0\.001", args=["--map=PWM=#2", "--time=1:s"])
        self.says(saved, 0, r"3\.28 V +ok", args=["--map=PWM=#2*0.001", "--time=1:s"])

    def test_a_rail_below_ground_is_refused_with_the_cause(self):
        self.says(table(1000, 0.2, VDD=ramps((0.099, -3.3), (0.1, -0.04))), 2, "below ground")
