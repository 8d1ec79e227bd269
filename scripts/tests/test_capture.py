# SPDX-License-Identifier: GPL-2.0
"""check-capture, on made-up captures in each format and on the virtual board's own."""

import re
import zipfile
from xml.etree import ElementTree

import pytest

from panel_auo import Failure, models
from panel_auo.capture import samples
from panel_auo.capture.mapping import SIGNALS
from panel_auo.capture.sheet import Sheet
from captures import EDP, LVDS, Capture, change_list, cycles, session, train, volts
from common import naming, succeeds
from harness import bench, build

NUDGE = 50  # microseconds, either side of a limit


class TestRules(Capture):
    def test_each_interval_passes_just_inside_and_is_caught_just_outside(self):
        for model in models.ids():
            sheet = Sheet(model)
            for key in {check.rule for check in sheet.checks} - {"AUX_BEFORE_HPD"}:
                rule, limit = sheet.rules[key], sheet.limits[key]
                if rule.starts_at_a_fall and limit:
                    limit += sheet.limits["RAIL_FALL"]
                inwards = -NUDGE if rule.kind == "max" else NUDGE
                for nudge, verdict in (inwards, "ok"), (-inwards, "BROKEN"):
                    with naming(f"{model}: {rule.name} {verdict}"):
                        saved = change_list(cycles(model, **{key: limit + nudge}))
                        assert self.verdicts(saved, model)[rule.name] == verdict

    def test_within_a_sample_is_too_close_to_tell(self):
        for us, verdict in (9998, "BROKEN"), (9999, "too close to tell"), \
                (10001, "too close to tell"), (10002, "ok"):
            saved = change_list(cycles(LVDS, VLED_TO_PWM=us))
            assert self.verdicts(saved)["VLED on to PWM on"] == verdict, us

    def test_a_lone_pwm_is_judged_for_frequency_and_duty(self):
        for period, high, model, broken in (
                (4950, 300, LVDS, []), (5050, 300, LVDS, ["lowest PWM frequency"]),
                (20000, 9000, LVDS, ["lowest PWM frequency"]), (101, 50, LVDS, []),
                (99, 50, LVDS, ["highest PWM frequency"]), (1000, 52, LVDS, []),
                (1000, 48, LVDS, ["least duty"]), (2000, 22, "b156xtn04.1", []),
                (2000, 18, "b156xtn04.1", ["least duty"]), (1000, 22, "b156xtn04.1",
                                                            ["least duty"])):
            saved = change_list({"pwm": train(1001, 300000, period, high)})
            assert len(self.verdicts(saved, model)) == 3
            assert self.broken(saved, model) == broken, (period, high)

    def test_a_train_of_pulses_starts_and_stops_once(self):
        for late_us, broken in (10100, []), (8000, ["LED_EN off to PWM off"]):
            changes = cycles(LVDS, LED_EN_TO_PWM_OFF=late_us)
            start, stop = changes["PWM"]
            # Dim, then full, then dim again.
            changes["PWM"] = train(start, start + 30000, 1000, 60) + [start + 30000] + \
                train(start + 150000, stop, 1000, 60)[1:]
            changes["video"][:2] = train(*changes["video"][:2], 200, 150)
            seen = self.judge(change_list(changes, last=stop + 400000))
            assert [edge.high for edge in seen.edges if edge.signal == "PWM"] == [True, False]
            assert [rule.name for rule in seen.rules if rule.broken] == broken

    def test_a_capture_may_start_and_end_anywhere(self):
        changes = cycles(LVDS)
        changes["PWM"] = train(*changes["PWM"], 1000, 100)
        for first in range(0, 1290000, 61700):
            saved = change_list(changes, first, first + 150300, shift=-700000)
            assert self.broken(saved) == [], first

    def test_a_maximum_that_was_over_before_the_end_is_a_break(self):
        saved = change_list({"VDD": [1000], "video": [2000, 300000]}, last=351000)
        assert self.broken(saved) == ["VDD held after video"]

    def test_lines_that_the_board_ties_are_not_judged(self):
        changes = cycles(LVDS)
        changes |= {"VLED": [-1], "LED_EN": changes["VDD"]}
        assert self.broken(change_list(changes)) == []

    def scope(self, vdd=3.3, vdd_rise=2000, vled=12, vled_rise=2000, high=3.3, low=0.0, hpd=3.3,
              off_us=530000):
        return session(self.scratch / "scope.sr", {
            "VDD": volts([10000, 400000, 400000 + off_us], vdd, vdd_rise),
            "HPD": volts([50000, 400000], hpd), "VLED": volts([100000, 380000], vled, vled_rise),
            "PWM": volts(train(130000, 360000, 1000, 400), high, low=low),
            "LED_EN": volts([150000, 340000], high, low=low)})

    def test_analogue_channels_are_judged_for_rise_times_and_levels(self):
        for name, inside, outside, rules in (
                ("vdd", 3.05, 2.95, ["least VDD"]), ("vdd", 3.55, 3.65, ["greatest steady VDD"]),
                ("vdd", 3.3, 4.05, ["VDD voltage", "greatest steady VDD"]),
                ("vled", 5.05, 4.95, ["least VLED"]), ("vled", 20.8, 21.1, ["VLED voltage"]),
                ("vdd_rise", 560, 440, ["fastest VDD rise"]),
                ("vdd_rise", 9600, 10400, ["slowest VDD rise", "slowest VDD fall"]),
                ("vled_rise", 560, 440, ["fastest VLED rise", "fastest VLED fall"]),
                ("vled_rise", 9600, 10400, ["slowest VLED rise", "slowest VLED fall"]),
                ("hpd", 2.3, 2.2, ["least HPD high level"]),
                ("hpd", 3.55, 3.65, ["greatest HPD high level"]),
                ("high", 2.55, 1.8, ["least PWM high level", "least LED_EN high level"]),
                ("high", 5.45, 5.55, ["greatest PWM high level", "greatest LED_EN high level"]),
                ("low", 0.45, 0.55, ["PWM low level", "LED_EN low level"]),
                # From 10% on the way down to 10% on the way up, with no allowance for the fall.
                ("off_us", 502300, 501700, ["VDD off time"])):
            with naming(f"{name} {outside}"):
                assert self.broken(self.scope(**{name: inside}), EDP) == []
                assert self.broken(self.scope(**{name: outside}), EDP) == rules

    def test_only_b156rw01_v3_lets_vled_fall_at_any_speed(self):
        for model in models.ids():
            too_fast = "fastest VLED fall" in self.broken(self.scope(vled_rise=440), model)
            assert too_fast == (model != "b156rw01-v3"), model


class TestFormats(Capture):
    def test_a_spreadsheet_changes_nothing(self):
        clean = change_list(cycles(LVDS, OFF_TIME=400000))
        german = clean.replace(",", ";").replace(".", ",")
        expected = self.judge(clean).rules
        assert any(rule.broken for rule in expected)
        for saved in (german, german.replace("\n", "\r\n").encode("utf-8-sig"),
                      clean.replace(",", "\t").encode("utf-16"), clean.encode("utf-16-le"),
                      "sep=;\n" + german.replace("\n", "\n;;;;;\n\n"), clean.replace("\n", ",\r"),
                      clean.replace("\n", ",a remark\n"), clean.replace("LED_EN", "Led En"),
                      clean.replace("\n", "\ns,-,-,-,-,-\n", 1),
                      re.sub(r"[^,\n]+", lambda cell: f'"{cell[0].replace(".", ",")}"', clean)):
            assert self.judge(self.write(saved, "SAVED.CSV")).rules == expected

    def test_each_makers_csv(self):
        samples = volts([10000], 3.3, 300, last=20000)

        def rows(form):
            return "".join(form.format(n=n, s=n * 2e-5 - 0.005, ms=n * 0.02 - 5, v=v, mv=v * 1000)
                           + "\n" for n, v in enumerate(samples))

        for channel, saved in (
                ("CH1", "X,CH1,Start,Increment,\nSequence,Volt,-5.000000e-03,2.000000e-05\n"
                 + rows("{n},{v:.2e},")),
                ("1", "x-axis,1\nsecond,Volt\n-5.02E-03,\n" + rows("{s:+E},{v:+E}")),
                ("CH2", "Model,MSO\nHorizontal Units,s\nRecord Length,1000\n\nLabel,\nTIME,CH2\n"
                 + rows("{s:e},{v:.3f}")),
                ("CH1", rows(",,,{s:.9f},   {v:.5f},").replace(",,,", "Record Length,1e3,,", 1)
                 .replace("\n,,,", "\nSource,CH1,,", 1)),
                ("CH3", "Record Length,Analog:1000\nVertical Units,V,\nSource,CH3\nSecond,Value\n"
                 + rows("{s:.9f},{v:.4f}")),
                ("CH1", "Record Length,Analog:1000\nHorizontal Scale, 0.001\nSecond,Volt\n"
                 + rows("{s:.9f},{v:.4f},")),
                ("A", "Time,A\n(ms),(mV)\n\n" + rows("{ms:.3f},{mv:.0f}"))):
            with naming(saved[:30]):
                rise = next(rule for rule in self.judge(saved, LVDS, f"vdd={channel}").rules
                            if rule.name == "fastest VDD rise")
                assert rise.broken
                assert rise.measured == pytest.approx(300, abs=25)
                assert rise.us == pytest.approx(5340, abs=25)

    def test_a_simulators_vcd(self):
        seen = self.judge(
            "$date today $end $timescale\n 100ps\n$end $scope module tb $end\n"
            "$var reg 8 # bus [7:0] $end $var wire 1 ! vdd $end $scope module dut $end\n"
            "$var wire 1 ! vdd $end $upscope $end $upscope $end $enddefinitions $end\n"
            "#0 $dumpvars x! bxxxx # $end #10 1! #10000000000 b1010 # z!\n"
            "$comment 1! $end #14000000000 b1 ! #15000000000\n")
        assert [(rule.measured, rule.break_times) for rule in seen.rules] == [(400000, (1400000,))]

    def test_what_is_ambiguous_or_damaged_is_named(self):
        good = session(self.scratch / "good.sr", {"VDD": volts([1000], 3.3, last=9000)})
        for saved, cause in (
                ("", "empty"), ("0,1\n1,0\n", "no row names"), ("VDD,PWM\n0,1\n", "not a time"),
                ("Time [s],VDD\n0,1\n2,0\n1,1\n", "backwards at 1 s"),
                ("Time [s],VDD\n0,1\n1,high\n2,1\n", "line 3"),
                ("Time [s],VDD,vdd\n0,1,1\n", "2 channels could be VDD"),
                ("$var wire 1 ! VDD $end $enddefinitions $end #0 1!", "timescale"),
                (b"\x7fELF\0\0\1\1", "not a sigrok session"),
                (good.read_bytes()[:300], "damaged")):
            with naming(cause), pytest.raises(Failure, match=cause):
                self.judge(saved)

    def test_past_the_size_limit_it_is_refused_unread(self):
        with (self.scratch / "huge.csv").open("wb") as file:
            file.truncate(samples.MAX_BYTES + 1)
        with zipfile.ZipFile(self.scratch / "huge.sr", "w") as file:
            file.writestr("logic-1-1", b"0")
            file.infolist()[0].file_size = 2 ** 40
        for name in "huge.csv", "huge.sr":
            assert "the limit is 8 GiB" in self.command(self.scratch / name, 2)


class TestCommand(Capture):
    def test_it_lists_channels_and_what_it_did_not_judge_and_when_a_rule_broke(self):
        name = "<b>&\x1b"
        path = self.write(change_list({name: [1, 1000001, 1400000, 2000000, 2300000],
                                       "Channel 1": [5]}))
        assert "'Channel 1'" in self.command(path, 2)
        assert "nothing could be judged" in self.command(path, 2, "--map", "HPD=Channel 1")
        assert "no channel 'D7'" in self.command(path, 2, "--map", "VDD=D7")

        output = self.command(path, 1, "--map", f"vdd={name}")
        assert "VDD off time broke at 1.400000 s, 2.300000 s" in output
        assert re.search(r"not judged \(needs video\): VDD to video", output)
        drawing = ElementTree.parse(self.scratch / "o/capture-capture.svg")
        assert "<b>&\\x1b: VDD" in drawing.getroot().itertext()

    def test_make_wraps_it(self):
        path = self.write(change_list(cycles(LVDS)).replace("VDD,video", "D0,Channel 1"), "a b.csv")
        assert "No rule broken." in succeeds("make", "check-capture", f"PANEL={LVDS}",
                                             f"CAPTURE={path}", f"OUT={self.scratch}",
                                             "MAP=VDD=D0,video=Channel 1")


class TestBoard(Capture):
    def test_the_demos_waveforms_get_the_boards_verdict_in_each_format(self):
        for host, panel in ("", ""), ("anx6345", EDP), ("tidss", LVDS), ("tegra-sor", EDP):
            out = self.scratch / f"demo-{host}"
            output = succeeds("make", "demo", f"OUT={out}", f"PANEL={panel}", f"HOST={host}")
            for dump in out.glob("*.vcd"):
                table = output.split(f"\n{Sheet(dump.stem).name}: ")[1].split("waveforms:")[0]
                board = {name: verdict for name, verdict
                         in re.findall(r"(?m)^  (.*?)  +(?:[<>]=|never).* (ok|BROKEN)", table)}
                saved = [dump]
                if not host:
                    saved += [dump.with_suffix(".sr"), dump.with_suffix(".csv")]
                    succeeds("sigrok-cli", "-I", "vcd", "-i", dump, "-o", saved[1])
                    succeeds("sigrok-cli", "-i", saved[1], "-O", "csv", "-o", saved[2])
                for path in saved:
                    with naming(f"{host} {path.name}"):
                        ours = self.verdicts(path, dump.stem)
                        both = ours.keys() & board.keys()
                        assert [name for name in both if ours[name] != board[name]] == []
                        # No VCD has volts, AUX or the PWM's pulses.
                        assert len(both) >= len(board) - 5
                        assert ("BROKEN" in ours.values()) == ("BROKEN" in table)

    def test_mainlines_edges_break_the_same_rules(self, uml):
        rows = [row for row in bench.measure(uml, build.modules(uml)) if row.edges]
        assert sum(bool(row.broken) for row in rows) > 9
        for row in rows:
            with naming(f"{row.panel} {row.driver}"):
                # In nanoseconds, since panel-simple misses one limit by less than a microsecond.
                dump = "$timescale 1 ns $end " + "".join(
                    f"$var wire 1 {name} {name} $end " for name in SIGNALS)
                dump += "$enddefinitions $end #0 " + "".join(f"0{name} " for name in SIGNALS)
                dump += "".join(f"#{ns} {level}{name}\n" for ns, name, level in row.edges)
                assert self.broken(dump, row.panel) == row.broken
