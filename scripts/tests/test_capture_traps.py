# SPDX-License-Identifier: GPL-2.0
"""Captures that mislead a careless judge, and the layouts that instruments save.

All are synthesized, for the B156XW02 V7, and their verdicts are model-labelled.
"""

import re
import zipfile
from xml.etree import ElementTree

import numpy as np
import pytest

from captures import LVDS, Capture, change_list, pulse, pwm, ramps, session, table, train
from common import TOOL, fails, naming, run


def backlight(hz=1013, duty=0.3, vled=12):
    return {"VLED": pulse(0.3, 0.96, vled, 0.005), "PWM": pwm(hz, duty, 0.33, 0.93),
            "LED_EN": pulse(0.36, 0.9)}


class TestTraps(Capture):
    def test_a_rail_that_only_sinks_has_no_off_time(self):
        vdd = ramps((0.1, 0), (0.105, 3.3), (0.4, 3.3), (0.5, 2.3), (0.502, 3.3), (0.8, 3.3),
                    (1.5, 0), (2.1, 0), (2.105, 3.3))
        self.says(table(1000, 2.4, VDD=vdd), 1, r"least VDD broke at 0\.[45]",
                  r"not judged \(VDD dips to 2\.3.*off time")

    def test_a_level_counts_all_the_time_that_the_rail_is_on(self):
        for volts in 2.4, 3.8:
            vdd = ramps((0.4, 3.3), (0.401, volts), (0.7, volts), (0.701, 3.3))
            self.says(table(2000, 1, VDD=vdd), 1, f"{volts:.2f} V +BROKEN")

    def test_a_slow_fall_is_broken_and_no_part_of_the_level(self):
        self.says(table(2000, 0.6, VDD=lambda t: 3.3 * 9 ** -(np.maximum(t - 0.03, 0) / 0.3)), 1,
                  r"least VDD .* 3\.[23]\d V +ok", r"VDD fall .* (29|30)\d\.\d ms +BROKEN")

    def test_a_rise_that_fills_the_screen_or_is_noisy_is_not_shortened(self):
        self.says(table(50000, 0.026, VDD=lambda t: 3.3 - 3.3 * 9 ** -(
            np.maximum(t - 0.002, 0) / 0.012)), 1, r"slowest VDD rise .* 1[12]\.\d ms +BROKEN")
        noisy = table(50000, 0.06, 0.08, 1, VDD=lambda t: 3.3 - 3.3 * 9 ** -(
            np.maximum(t - 0.005, 0) / 0.0115))
        assert self.verdicts(noisy)["slowest VDD rise"] in ("BROKEN", "too close to tell")

    def test_a_back_fed_rail_is_named_and_is_never_off(self):
        self.says(table(10000, 0.25, VDD=ramps((0.05, 0.7), (0.107, 3.3))), 1,
                  r"rises from 0\.(69|70) V", r"slowest VDD rise .* [45]\d\.\d ms +BROKEN")
        self.says(table(1000, 2, VDD=ramps((0.4, 3.3), (0.403, 0.8), (1.6, 0.8), (1.605, 3.3))), 1,
                  r"not judged \(VDD falls only to 0\.(79|80) V.*off time")

    def test_a_few_periods_thin_pulses_and_a_blink_are_measured(self):
        self.says(table(35000, 0.035, PWM=pwm(100, 0.02)), 1, "100 Hz +BROKEN", r"2\.0 % +BROKEN")
        self.says(table(1e5, 0.04, 0, PWM=lambda t: pwm(1000, 0.01, off=0.02)(t) + pwm(
            1000, 0.5, 0.02)(t)), 1, r"1\.0 % +BROKEN")
        self.says(table(1000, 2, 0, PWM=pwm(4, 0.5, 0.1)), 1, " 4 Hz +BROKEN")

    def test_a_bounce_is_no_pulse(self):
        changes = sorted(at + bounce for number, at in enumerate(train(1000, 80000, 6667, 3333))
                         for bounce in ((0, 2, 3) if number % 2 else (0,)))
        self.says(change_list({"PWM": changes}), 1, "150 Hz +BROKEN")

    def test_a_rate_that_is_too_low_judges_no_frequency_and_no_false_order(self):
        for hz in 1013, 2013, 4999:
            self.says(table(500, 2.4, **backlight(hz)), 0, "too slow .*: lowest PWM frequency")
        self.says(table(10000, 0.2, 0, PWM=pwm(19000, 0.5)), 2, "10 kS/s is too slow")

    def test_the_manuals_rates_are_enough(self):
        for rate, seconds, channels, rules in (
                (4e5, 0.003, {"PWM": pwm(9000, 0.12)}, ["highest PWM frequency", "least duty"]),
                (5e4, 0.003, {"PWM": pwm(9000, 0.5)}, ["highest PWM frequency"]),
                (5e4, 1, backlight(), ["VLED on to PWM on", "LED_EN off to PWM off"]),
                (1e3, 1.2, backlight(duty=1), ["VLED on to PWM on", "LED_EN off to PWM off"]),
                (2e4, 0.2, {"VDD": pulse(0.05, 0.15, took=0.001)},
                 ["fastest VDD rise", "slowest VDD rise", "slowest VDD fall"])):
            found = self.verdicts(table(rate, seconds, **channels))
            assert [found.get(rule) for rule in rules] == ["ok"] * len(rules), rate

    def test_a_list_of_changes_is_as_coarse_as_its_stated_rate(self):
        rows = "".join(f"{1000 * n},1\n{1000 * n + 40 + 40 * (n % 5 < 2)},0\n" for n in range(50))
        self.says(f"; Channels (1/1): PWM\n; Samplerate: 25 kHz\nmicroseconds,logic\n{rows}", 0,
                  "least duty .* too close to tell")

    def test_a_line_that_floats_or_stays_low_is_named_with_its_voltage(self):
        self.says(table(2000, 0.5, VDD=pulse(0.2, 9, took=0.005),
                        LED_EN=ramps((0.2, 2.2), (0.2001, 0), (0.4, 0), (0.4001, 3.3))), 1,
                  r"LED_EN floats at 2\.20 V", r"not judged \(LED_EN floats.*input without VDD")
        self.says(table(2e5, 0.006, 0.004, PWM=pwm(1000, 0.5, volts=0.33)), 1, r"up to 0\.33 V")
        self.says(table(2e5, 0.006, PWM=lambda t: pwm(1000, 0.5)(t) - 1.65), 1,
                  r"not judged \(PWM goes below ground.*low level")
        self.says(table(2e5, 0.05, LED_EN=ramps((0, 0))), 2, "nothing could be judged")

    def test_a_float_counts_however_the_file_is_cut_into_chunks(self):
        line = ramps((0.02, 0), (0.0201, 1.5), (0.028, 1.5), (0.0281, 3.3))(np.arange(2500) / 5e4)
        for chunks in 1, 2, 25:
            assert re.search(
                r"LED_EN floats at 1\.50 V from 0\.020",
                self.command(session(self.scratch / "a.sr", {"LED_EN": line}, chunks), 1))

    def test_a_slow_edge_at_the_end_of_a_chunk_keeps_its_doubt(self):
        times = np.arange(2000) / 5e4
        lines = {"PWM": pulse(0.009, 9)(times),
                 "LED_EN": ramps((0.0179, 0), (0.018, 1.5), (0.01998, 1.5), (0.02, 3.3))(times)}
        for chunks in 1, 2:
            found = self.verdicts(session(self.scratch / "a.sr", lines, chunks))
            assert found["PWM on to LED_EN on"] == "too close to tell", chunks

    def test_a_channel_can_be_scaled_inverted_or_mapped_by_its_number(self):
        divided = table(1000, 1.2, 0.01, **backlight(duty=1, vled=0.6))
        self.says(divided, 1, r"VLED reaches only 0\.6")
        self.says(divided, 0, r"least VLED .* 12\.0", args=["--map", "VLED=VLED*20"])
        for channel in "!nEN", "!2", "!#2":
            self.says(change_list({"nEN": [-1, 200001, 1200000, 1300000]}), 1,
                      r"off time .* 100\.0 ms +BROKEN", args=["--map", f"VDD={channel}"])
        self.says(divided, 2, "is no scale", args=["--map", "VLED=VLED*x"])

    def test_a_file_for_each_channel_makes_one_capture(self):
        for name, on in ("CH1", 0.5), ("CH2", 0.3):
            rows = "".join(f",,,{n / 1000},{3.3 * (n / 1000 > on)},\n" for n in range(1000))
            self.write(rows.replace(",,,", "Record Length,1e3,,", 1)
                       .replace("\n,,,", f"\nSource,{name},,", 1), f"{name}.CSV")
        assert re.search(
            "LED_EN on .* wrong order",
            self.command(self.scratch / "CH1.CSV", 1, "--map=PWM=CH1,LED_EN=CH2",
                         self.scratch / "CH2.CSV"))
        assert re.search(
            "LED_EN on .* wrong order",
            fails("make", "check-capture", f"PANEL={LVDS}", f"OUT={self.scratch}",
                  f"CAPTURE={self.scratch}/CH1.CSV {self.scratch}/CH2.CSV",
                  "MAP=PWM=CH1,LED_EN=CH2"))

    def test_each_layout_gives_100_hz(self):
        def rows(form, step=1):
            return "".join(form.format(
                n=n, s=n / 1e4, ms=n / 10, back=40 - n / 10, us=n * 100, on=(on := n // 50 % 2),
                v=3.3 * on, mv=3300 * on) + "\r\n" for n in range(0, 800, step))

        for args, saved in (
                ("--map=PWM=C1", "in s,C1 in V\n" + rows("{s:E},{v:E}")),
                ("--map=PWM=CH1", "Channel\t :,CH1\nTime interval\t :,100.00uS\n\n"
                 "index,CH1_Voltage(mV)\n" + rows("{n},{mv}")),
                ("--map=PWM=CH1", "#,Time(ms),CH1(mV)\n" + rows("{n},{back:.7f},{mv}")),
                ("--map=PWM=CH1", "Memory Length,800,\nSource,CH1,\nSampling Period,1.000E-04,\n"
                 "Mode,Detail,\nWaveform Data,\n" + rows("{s:e},{v:e},")),
                ("", "Time [s],PWM\n" + rows("2026-03-01T09:00:0{s:.9f}+00:00,{on}", 50)),
                ("", "Time [s],PWM,Channel 1\n" + rows("{s:.9f},{on},1", 50) + "0.08,X,1\n"),
                ("", "#Digilent WaveForms Logic Acquisition\n\nTime,SPI,PWM\n"
                 + rows("{s:f},X,{on}")),
                ("--map=PWM=CH1", "CH1V,t0 =-4.0e-02, tInc = 1.0e-04,\n" + rows("{v:+e},,")),
                ("--map=PWM=CH1", "CH1,CH2,Start,Increment,\nVolt,Volt,0,1e-04\n" + rows("{v},0,")),
                ("--map=PWM=D1", "X,CH1,D7-D0,Start,Increment,\nSequence,Volt,,0,1e-04\n"
                 + rows("{n},3.3,0x0{on},").replace("0x01", "0x82")),
                ("--map=PWM=CH 2", '"Channel Data","CH 1","CH 2"\n"Time (s)","Voltage (V)",'
                 '"Voltage (V)"\n' + rows("{s:f},0,{v}")),
                ("", "Times;CH1 PWM\n" + rows("{ms:.3f} 000 ms;{on}", 50)),
                ("", "$comment\n Acquisition with 1/1 channels at 10 kHz\n at 100 Hz\n$end\n"
                 "$timescale 100 us $end $var wire 1 ! PWM $end $enddefinitions $end\n"
                 + rows("#{n} {on}!", 50)),
                ("--time=us", "Time,PWM\n" + rows("{us},{on}")),
                ("--time=2:ms", "PWM,When\n" + rows("{on},{ms}")),
                ("--rate=10kHz", "PWM\n" + rows("{on}"))):
            with naming(saved[:30]):
                self.says(saved, 1, " 100 Hz +BROKEN", args=[args] if args else [])
                if option := re.match("--time|--rate", args):
                    self.says(saved, 2, option[0])

    def test_sigroks_odd_headers_and_dsviews_own_file(self):
        for header in "total probes=16\nsamplerate=1 MHz\nprobe16=D16", "samplerate=1 mHz":
            with zipfile.ZipFile(path := self.scratch / "odd.sr", "w") as file:
                file.writestr("metadata", "[device 1]\ncapturefile=logic-1\nprobe1=PWM\n"
                              f"{header}\nunitsize=1\n")
                file.writestr("logic-1-1", (bytes(5000) + b"\1" * 5000) * 8)
            assert re.search(" 100 Hz +BROKEN", self.command(path, 1))

        with zipfile.ZipFile(path, "w") as file:
            file.writestr("header", "[version]\nversion = 2\n")
            file.writestr("L-0/0", bytes(100))
        assert "in DSView, use File, Export" in self.command(path, 2)

    def test_the_drawing_has_voltages_and_each_bar_starts_where_the_last_ramp_ended(self):
        self.says(table(5000, 1.4, VDD=pulse(0.02, 1.27, took=0.005), video=pulse(0.05, 1.25),
                        **backlight(duty=1)), 0)
        drawing = ElementTree.parse(self.scratch / "o/capture-capture.svg").getroot()
        curves = [[tuple(map(float, point.split(","))) for point in curve.get("points").split()]
                  for curve in drawing.findall(".//{*}polyline")]
        assert len(curves) == 5

        def upper_half(curve):
            middle = (max(y for _, y in curve) + min(y for _, y in curve)) / 2
            return [x for x, y in curve if y < middle]

        _, video, _, pwm_line, led_en = map(upper_half, curves)
        bars, parts = {}, list(drawing.iter())
        for label, bar in zip(parts, parts[2:]):
            if label.text and bar.get("d"):
                bars[label.text] = [float(x) for x in re.findall(r"[MH]([\d.]+)", bar.get("d"))]
        for name, start, end in (("PWM on to LED_EN on", pwm_line[0], led_en[0]),
                                 ("LED_EN off to PWM off", led_en[-1], pwm_line[-1]),
                                 ("VDD to video", None, video[0]),
                                 ("VDD held after video", video[-1], None)):
            for drawn, due in (min(bars[name]), start), (max(bars[name]), end):
                assert drawn == pytest.approx(due or drawn, abs=3), name
            assert max(bars[name]) - min(bars[name]) > 20, name

    def test_running_out_of_memory_exits_2(self):
        path = self.write(table(1e5, 0.1, VDD=pulse(0.01, 9)))
        path.write_text(path.read_text() + "".join(f"{0.1 + n / 1e4:.4f},3.3\n"
                                                   for n in range(1500000)))
        status, output = run("sh", "-c", 'ulimit -d 90000; OPENBLAS_NUM_THREADS=1 exec "$@"', "-",
                             TOOL, "check-capture", "--panel", LVDS, "--out", self.scratch, path)
        assert (status, output.strip()[-40:]) == (2, "it ran out of memory; try a smaller file")
