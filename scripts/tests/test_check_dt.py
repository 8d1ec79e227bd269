# SPDX-License-Identifier: GPL-2.0
"""check-dt, on what a schema cannot see and on files that are not what they should be."""

import pytest

from panel_auo.dt import files
from common import PORT, TOOL, Case, blob, board, compatibles, fails, ports, run

pytestmark = pytest.mark.dt

VDD = "power-supply = <&vdd>;"


def with_pwm(period, model="b156xw02-v7", port=PORT, **options):
    return board(model, VDD, f"pwms = <&pwm 0 {period} 0>;", "vled-supply = <&vled>;", port,
                 **options)


class TestCheckDt(Case):
    def check(self, content, status, *expected, name="board.dts", tool=TOOL):
        path = self.scratch / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        actual, output = run(tool, "check-dt", path)
        assert actual == status, output
        assert "Traceback" not in output
        for text in expected:
            assert text in output
        return output

    def test_source_and_blob_read_alike(self):
        source = with_pwm(1000000)
        assert self.check(source, 0, "/panel: B156XW02 V7",
                          "errors: 0, warnings: 0") == self.check(blob(source), 0,
                                                                  name="my board; $(id).dtb")

    def test_source_reads_alike_however_it_was_saved(self):
        source = "/* Größe */\n" + with_pwm(50)
        clean = self.check(source, 1)
        for saved in (source.replace("\n", "\r\n").encode("utf-8-sig"), source.encode("utf-16"),
                      source.replace("\n", "\r").rstrip().encode("latin-1")):
            assert self.check(saved, 1) == clean

    def test_pwm_frequency(self):
        self.check(with_pwm(5000000), 0)
        self.check(with_pwm(5000001), 1, "period of 5000001 ns (199 Hz)", "200 to 10000 Hz")
        self.check(with_pwm(50000), 1, "(20000 Hz)")
        self.check(with_pwm(50000, "b156rw01-v3", ports("odd", "even")), 0)
        self.check(with_pwm(0), 0, "pwms states no period")

    def test_a_pwm_with_one_cell(self):
        chip = "chip: chip { #pwm-cells = <1>; };"
        self.check(board("b156han04.4", VDD, "pwms = <&chip 20000>;", PORT, more=chip), 1,
                   "(50000 Hz)")
        self.check(board("b156han04.4", VDD, "pwms = <&chip 1>;", PORT, more=chip), 0,
                   "note: /panel: pwms states no period")

    def test_voltages(self):
        self.check(with_pwm(1000000, vdd=5000), 1, "power-supply is 5000 mV", "maximum of 4000")
        self.check(with_pwm(1000000, vled=24000), 1, "vled-supply is 24000 mV")
        self.check(with_pwm(1000000, vdd=4000, vled=5000), 0, "errors: 0, warnings: 2",
                   "3000 to 3600 mV", "6000 to 21000 mV")
        self.check(with_pwm(1000000, vdd=0), 0, "note: /panel: power-supply states no voltage")

    def test_a_pwm_backlight_is_checked_too(self):
        backlight = ('bl: backlight { compatible = "pwm-backlight"; pwms = <&pwm 0 25000 0>;'
                     "power-supply = <&vled>; enable-gpios = <&gpio 2 0>; };")
        self.check(board("b156xw02-v7", VDD, "backlight = <&bl>;", PORT, more=backlight), 1,
                   "error: /backlight: pwms has a period of 25000 ns", "reverse of AUO's order",
                   "needs post-pwm-on-delay-ms = <10>", "needs pwm-off-delay-ms = <10>",
                   "panel-auo migrate writes an overlay that cures 5 of these")

    def test_an_always_on_vdd_and_a_disabled_node_draw_warnings(self):
        self.check(with_pwm(1000000) + '&vdd { regulator-always-on; };'
                   '&{/panel} { status = "disabled"; };', 0, "only 50 ms after video",
                   "will not bind")

    def test_lvds_under_aux_bus(self):
        self.check(with_pwm(1000000).replace("\npanel {", "\naux-bus { panel {") + "};", 1,
                   "only eDP is allowed")

    def test_the_schema_is_applied(self):
        self.check(board("b156xw02-v7", VDD, "no-hpd;", PORT), 1, "no-hpd: not allowed here")

    def test_limits_come_from_the_data(self):
        project = self.copy_of_project()
        data = project / "scripts/panel_auo/data/models.json"
        data.write_text(data.read_text().replace('max_hz": 10000', 'max_hz": 900'))
        self.check(with_pwm(1000000), 1, "200 to 900 Hz", tool=project / "scripts/panel-auo")

    def test_a_tree_with_no_panel_of_ours_says_so(self):
        output = self.check(board("b156xw02\\x1b[2J", VDD, PORT), 2, "no panel node of ours",
                            "/panel is auo,b156xw02\\x1b[2J", *compatibles())
        assert "\x1b" not in output

    def test_what_is_not_a_whole_tree_is_named(self):
        good = blob(with_pwm(1000000))
        self.check("", 2, "it is empty")
        self.check("/dts-v1/;\n/ { oops };\n", 2, "does not compile", "board.dts:2")
        self.check('/dts-v1/; /plugin/; &{/} { panel { compatible = "auo,b156han04.4"; }; };', 2,
                   "it is an overlay")
        self.check(b"\x7fELF\0\0\0", 2, "neither a device tree blob nor")
        self.check(good[:200], 2, "cut short")
        self.check(good[:56] + b"\xff" * (len(good) - 56), 2, "damaged")
        self.check(b" " * (files.MAX_BYTES + 1), 2, "larger than 16 MiB")
        assert "No such file" in fails(TOOL, "check-dt", "nonesuch.dtb")
        assert "DT=board.dtb" in fails("make", "check-dt", "DT=")
