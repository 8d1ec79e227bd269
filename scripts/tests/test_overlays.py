# SPDX-License-Identifier: GPL-2.0
"""The overlays that the package ships, built as their pages say, and Raspberry Pi's parameters."""

import re

import pytest

from panel_auo.dt import files, parameters
from harness import TOP
from common import TOOL, Case, run, succeeds

pytestmark = pytest.mark.dt

PI = TOP / "scripts/tests/trees/raspberry-pi.dts"
CLEAN = "errors: 0, warnings: 0"


class TestOverlays(Case):
    def built(self, source):
        blob = self.scratch / f"{source.stem}.dtbo"
        succeeds("dtc", "-@", "-q", "-I", "dts", "-O", "dtb", "-o", blob, source)
        return blob

    def write(self, name, source):
        (self.scratch / name).write_text(source)
        return self.built(self.scratch / name)

    def on_a_pi(self, given="", kms=True):
        first = [PI]
        if kms:
            first.append(self.write("kms.dts", '/dts-v1/; /plugin/; &vc4 { status = "okay"; };'))
        return [*first,
                self.built(TOP / "Documentation/overlays/panel-auo-pi.dts")
                .with_name(f"panel-auo-pi.dtbo{given}")]

    def check(self, paths, status, *texts):
        actual, output = run(TOOL, "check-dt", *paths)
        assert actual == status, output
        for text in texts:
            assert text in output

    def test_every_overlay_builds_with_plain_dtc(self):
        for source in (*TOP.glob("Documentation/*/*.dtso"), *TOP.glob("Documentation/overlays/*")):
            self.built(source)

    def test_the_pinebook_pro_takes_each_edp_model(self, linux):
        source = (TOP / "Documentation/overlays/panel-auo-pinebook-pro.dts").read_text()
        for model in "b125han02.2", "b156han04.4", "b156xtn04.1":
            self.check([linux / "arch/arm64/boot/dts/rockchip/rk3399-pinebook-pro.dts",
                        self.write("pro.dts", source.replace('= "auo,b125han02.2"',
                                                             f'= "auo,{model}"'))], 0, CLEAN)

    def test_the_pi_takes_each_model(self):
        self.check(self.on_a_pi(), 0, "B156XW02 V7", CLEAN, "not applied: the dtoverlay parameters")
        self.check(self.on_a_pi(",b156xw02-v7,sn65dsi84"), 0, "B156XW02 V7", CLEAN)
        self.check(self.on_a_pi(",b156rw01-v3"), 0, "B156RW01 V3", CLEAN)
        self.check(self.on_a_pi(",b156rw01-v3,two_lanes"), 0, "B156RW01 V3", CLEAN)

    def test_what_a_pi_cannot_do_is_an_error(self):
        self.check(self.on_a_pi(",two_lanes"), 1, "would make 83.3 MHz", "no clock of its suits")
        self.check(self.on_a_pi(kms=False), 1, "apply the vc4-kms-v3d overlay")
        self.check(self.on_a_pi(",vdd_pin=24"), 1, "GPIO 24")
        for label in "i2c0if", "i2c0mux":
            self.check([*self.on_a_pi(), self.write(
                "off.dts", f'/dts-v1/; /plugin/; &{label} {{ status = "disabled"; }};')],
                1, "which is disabled")
        self.check([*self.on_a_pi(), self.write(
            "fast.dts", "/dts-v1/; /plugin/; &{/panel-auo/panel-timing} {"
            "clock-frequency = <71800000>; };")], 1, "83.3 MHz, over", "--clock 71428571")

    def test_the_pins_are_parameters_and_the_page_has_each(self):
        board, *overlays = self.on_a_pi(",pwm_pin=19,vled_pin=5,addr=0x2d")
        tree = files.load(board, overlays)[0]
        assert (tree.find("/panel-auo").cells("pwms")[1],
                tree.find("/gpio/panel-pwm-pin").number("brcm,function"),
                tree.find("/regulator-panel-vled").cells("gpio")[1],
                tree.find("/i2c0mux/i2c@1/bridge@2d").number("reg")) == (1, 2, 5, 0x2d)

        page = (TOP / "Documentation/raspberry-pi.md").read_text()
        ours = files.Tree((self.scratch / "panel-auo-pi.dtbo").read_bytes())
        assert set(re.findall(r"(?m)^\| `([\w-]+)", page)) == set(parameters.names(ours))

    def test_a_wrong_parameter_is_named(self):
        self.check(self.on_a_pi(",nonesuch"), 2, "no parameter 'nonesuch'", "vdd_pin")
        self.check(self.on_a_pi(",vdd_pin=x"), 2, "parameter vdd_pin: 'x' is not a number")
        self.check(self.on_a_pi(",pwm_pin=7"), 2, "none of 12, 13, 18, 19")

    def test_a_parameter_that_cannot_be_applied_is_named(self):
        odd = self.write("odd.dts", "/dts-v1/; /plugin/; &{/} { x: x { }; };"
                         '/ { __overrides__ { mac = <&x>, "address:x"; }; };')
        self.check([*self.on_a_pi(), f"{odd},mac=01"], 0, "warning: odd.dtbo: the parameter mac")

    def test_a_label_on_a_fragment_leaves_the_boards_phandle_alone(self):
        fan = self.write("fan.dts", "/dts-v1/; /plugin/; / { fragment@0 { target = <&pwm>;"
                         'x: __overlay__ { }; }; __overrides__ { rate = <&x>, "rate:0"; }; };')
        self.check([*self.on_a_pi(), f"{fan},rate=5"], 0, CLEAN)

    def test_the_firmwares_map_of_overlays_is_followed(self):
        self.write("overlay_map.dts", '/dts-v1/; / { any-pi { bcm2711 = "kms"; }; };') \
            .rename(self.scratch / "overlay_map.dtb")
        board, _, ours = self.on_a_pi()
        self.check([board, self.write("any-pi.dts", "/dts-v1/; /plugin/; &nonesuch { };"), ours],
                   0, CLEAN)
