# SPDX-License-Identifier: GPL-2.0
"""panel-auo migrate: on made-up boards, on the kernel's own, and on the virtual board."""

import os
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest

from panel_auo import models
from panel_auo.dt import check, files
from panel_auo.dt.tree import Tree
from harness import TOP, build, machine, survey
from common import TOOL, Case, is_silent, naming, succeeds

pytestmark = pytest.mark.dt

BOARD = TOP / "scripts/tests/trees/virtual-board.dtsi"
EDP, LVDS, DUAL = "b156han04.4", "b156xw02-v7", "b156rw01-v3"
OLD_TIMING = ('&panel { compatible = "panel-lvds"; width-mm = <1>; data-mapping = "vesa-24";'
              "panel-timing { clock-frequency = <70000000>; hactive = <1366>; vactive = <768>;"
              "hfront-porch = <40>; hsync-len = <40>; hback-porch = <40>; vfront-porch = <4>;"
              "vsync-len = <4>; vback-porch = <4>; }; };")
AUX_BUS = ('/delete-node/ &panel; &source { aux-bus { panel { compatible = "edp-panel";'
           "power-supply = <&vdd>; backlight = <&bl>; hpd-gpios = <&gpio 2 0>;"
           "port { in: endpoint { remote-endpoint = <&out>; }; }; }; }; };")
LOW_RAIL = ('&board { low: low { compatible = "regulator-fixed"; regulator-name = "bl-en";'
            "regulator-min-microvolt = <3300000>; gpio = <&gpio 1 0>; enable-active-high; }; };"
            "&bl { power-supply = <&low>; /delete-property/ enable-gpios; };")


def host(compatible, more="", port=1):
    source = f'&source {{ compatible = "test,vb-source", "{compatible}"; {more} }};'
    if "ports" not in more:
        source += f"&source {{ port {{ reg = <{port}>; }}; }};"
    return source


# What the tree says, and what the board is told that it has: model, host, changes, wiring.
WIRINGS = {
    "three lines": (LVDS, "generic", "", ""),
    "a falling table": (LVDS, "generic", "&bl { brightness-levels = <100 99 60 0>; };",
                        "inverted-pwm"),
    "the PWM alone": (LVDS, "generic", "&bl { /delete-property/ power-supply;"
                      "/delete-property/ enable-gpios; };", "tied-vled tied-led-en"),
    "a regulator for LED_EN": (LVDS, "generic", LOW_RAIL, "tied-vled"),
    "a GPIO after VDD": (LVDS, "generic", "&panel { enable-gpios = <&gpio 0 0>; };", "vdd-gpio"),
    "an always-on switch": (LVDS, "generic", "&vdd { regulator-always-on; };", ""),
    "a panel-lvds node": (LVDS, "generic", OLD_TIMING, ""),
    "dual link by a flag": (DUAL, "imx-ldb", host("fsl,imx6q-ldb") + OLD_TIMING, ""),
    "eDP with force-hpd": (EDP, "analogix_dp", host("rockchip,rk3399-edp", "force-hpd;"), ""),
    "eDP under aux-bus": (EDP, "generic", AUX_BUS, ""),
    "a PWM with no period": (EDP, "generic", AUX_BUS + "&pwm { #pwm-cells = <1>; };"
                             "&bl { pwms = <&pwm 0>; };", "ec-pwm"),
}

KERNELS_OWN = (
    "arm/nxp/imx/imx6q-sabresd", "arm/nvidia/tegra30-asus-tf201", "arm/nvidia/tegra124-nyan-big",
    "arm/samsung/exynos5250-snow", "arm/st/stm32mp157a-icore-stm32mp1-edimm2.2",
    "arm64/freescale/imx8mp-phyboard-pollux-rdk", "arm64/qcom/sc7180-trogdor-lazor-r9",
    "arm64/renesas/r8a774c0-ek874-idk-2121wr", "arm64/rockchip/rk3399-pinebook-pro",
    "arm64/rockchip/px30-engicam-px30-core-edimm2.2")


class TestMigrate(Case):
    def board(self, changes=""):
        path = self.scratch / "board.dts"
        path.write_text(f'#include "{BOARD}"\n{changes}\n')
        return path

    def command(self, *args, status=0):
        done = subprocess.run([TOOL, "migrate", *args], text=True,
                              capture_output=True)
        assert done.returncode == status, done.stderr
        assert "Traceback" not in done.stderr
        assert bool(done.stdout) == (not status)
        return done.stdout or done.stderr

    def applied(self, board, model, *args):
        """By plain dtc and fdtoverlay, which may not even warn."""
        self.source = self.command("--panel", model, *args, board)
        (self.scratch / "new.dts").write_text(self.source)
        (self.scratch / "old.dtb").write_bytes(files.load(board, labels=True)[0].blob)
        succeeds("dtc", "-@", "-q", "-o", "new.dtbo", "new.dts", cwd=self.scratch)
        is_silent("fdtoverlay", "-i", "old.dtb", "-o", "new.dtb", "new.dtbo", cwd=self.scratch)

        tree = Tree((self.scratch / "new.dtb").read_bytes())
        assert [
            finding.text for finding in check.check(tree, models.every())[1]
            if finding.level == "error" or finding.cured_by in ("tree", "migrate")] == []
        return tree

    def panel(self, changes, model=LVDS, *args):
        self.tree = self.applied(self.board(changes), model, *args)
        return next(node for node in self.tree.nodes if node.is_a("auo,b1.*"))

    def test_each_wiring_lights_as_bright_as_before_with_no_rule_broken(self, uml):
        work = build.modules(uml)
        trees = [self.applied(self.board(changes), model)
                 for model, _, changes, _ in WIRINGS.values()]

        def boot(wiring, tree):
            return machine.uml(uml, work, "migrated", *wiring[:2], *wiring[3].split(),
                               cmdline=["kmemleak=off"], tree=tree.blob)

        with ThreadPoolExecutor(os.cpu_count()) as pool:
            for name, run in zip(WIRINGS, pool.map(boot, WIRINGS.values(), trees)):
                with naming(name):
                    assert int(run.checked().files["duty"]) == pytest.approx(400000, abs=5000)
                    assert run.files["broken"] == b""
                    assert not re.search("panel-auo [^ ]*: (?!Skipping)", run.console)

    def test_the_kernels_own_boards(self, linux):
        for name in KERNELS_OWN:
            with naming(name):
                arch, _, board = name.partition("/")
                path = linux / f"arch/{arch}/boot/dts/{board}.dts"
                assert survey.try_tree(files.load(path)[0]) == (survey.SOUND, "")

    def test_the_old_timing_and_format_do_not_survive(self):
        panel = self.panel(OLD_TIMING)
        assert (list(panel.children), panel.strings("data-mapping")) == (["port"], ["jeida-18"])

    def test_the_boards_clock_edge_and_de_level_survive(self):
        stated = "&panel { panel-timing { pixelclk-active = <0>; de-active = <0>; }; };"
        node = self.panel(OLD_TIMING + stated).children["panel-timing"]
        assert (node.cells("pixelclk-active"), node.cells("de-active")) == ((0,), (0,))
        assert node.number("clock-frequency") == 71800000

    def test_the_kernels_imx8mm_phg_keeps_its_clock_edge(self, linux):
        board = linux / "arch/arm64/boot/dts/freescale/imx8mm-phg.dts"
        self.command("--panel", LVDS, f"--dtb={self.scratch}/new.dtb", board)
        old, new = (next(node for node in tree.nodes if node.name == "panel-timing") for tree in (
            files.load(board)[0], Tree((self.scratch / "new.dtb").read_bytes())))
        assert new.cells("pixelclk-active") == old.cells("pixelclk-active") != ()

    def test_the_backlights_pins_move_with_its_lines(self):
        panel = self.panel("/ { a: a { }; b: b { }; }; &bl { pinctrl-0 = <&a>; };"
                           '&panel { pinctrl-names = "default"; pinctrl-0 = <&b>; };')
        assert [self.tree.by_phandle(cell).name for cell in panel.cells("pinctrl-0")] == ["b", "a"]

    def test_another_kind_of_backlight_stays_a_phandle(self):
        panel = self.panel('&bl { compatible = "ti,lp8556"; };')
        assert "pwms" not in panel
        assert not self.tree.follow(panel, "backlight").disabled_by()

    def test_a_backlight_whose_pwm_cannot_move_stays_a_phandle_and_gets_the_limits(self):
        pulsing = [f'&pwm {{ compatible = "{name}"; }};' for name in (
            "samsung,exynos4210-pwm", "amlogic,meson-g12a-ao-pwm-ab", "amlogic,meson8-pwm-v2",
            "ti,twl4030-pwmled", "ti,twl6030-pwm")]
        no_polarity = ("&pwm { #pwm-cells = <2>; }; &bl { pwms = <&pwm 0 25000>;"
                       "brightness-levels = <100 99 60 0>; };")
        for changes in *pulsing, no_polarity:
            panel = self.panel(changes)
            assert "pwms" not in panel
            assert self.tree.follow(panel, "backlight").cells("pwms")[2] == 1000000
            assert "This node stays" in self.source

    def test_hosts_get_what_they_need(self):
        assert self.panel(host("rockchip,px30-lvds")).strings("data-mapping") == ["jeida-18"]
        assert 'rockchip,output = "lvds"' in self.source
        assert self.panel(host("st,stm32mp25-lvds")).strings("data-mapping") == ["jeida-24"]
        self.panel(host("fsl,imx6q-ldb", 'fsl,data-width = <24>; fsl,data-mapping = "spwg";'))
        assert "fsl,data-width = <18>" in self.source
        self.panel(host("toshiba,tc358767", port=2), EDP)
        assert "regulator-always-on" in self.source
        panel = self.panel(host("allwinner,sun7i-a20-tcon0") + OLD_TIMING)
        assert (panel.strings("compatible")[1:], "width-mm" in panel) == (["panel-lvds"], False)

    def test_a_second_link_is_added_and_marked_and_taken_away(self):
        bridge = host("ti,sn65dsi84", "/delete-node/ port; ports { port@2 { reg = <2>;"
                      "out: endpoint { remote-endpoint = <&in>; }; }; };")
        assert list(self.panel(bridge, DUAL).children["ports"].children) == ["port@1", "port@0"]
        (self.scratch / "dual.dtb").write_bytes(self.tree.blob)
        self.applied(self.scratch / "dual.dtb", LVDS)

    def test_a_raspberry_pi_gets_a_clock_that_it_can_make(self):
        overlay = self.scratch / "other.dts"
        overlay.write_text((TOP / "Documentation/overlays/panel-auo-pi.dts").read_text()
                           .replace("auo,b156xw02-v7", "some,panel")
                           .replace("71428571", "50000000"))
        board = self.scratch / "pi.dts"
        board.write_text(BOARD.with_name("raspberry-pi.dts").read_text()
                         + '&vc4 { status = "okay"; };')
        assert "clock-frequency = <71428571>" in self.command("--panel", LVDS, board, overlay)

    def test_a_rail_is_freed_only_if_it_is_the_panels_alone(self):
        for changes in '&vdd { regulator-name = "sys"; };', "/ { wifi { a-supply = <&vdd>; }; };":
            source = self.command("--panel", LVDS,
                                  self.board(changes + "&vdd { regulator-always-on; };"))
            assert "&vdd {" not in source
            assert "always on" in source

    def test_an_output_that_ships_disabled_is_enabled_and_that_is_said(self):
        self.panel('&source { status = "disabled"; }; &panel { status = "disabled"; };')
        assert "source, which was disabled" in self.source

    def test_it_refuses_what_the_board_cannot_drive(self):
        for model, changes, reason in (
                (EDP, host("ti,sn65dsi83"), "takes eDP, and /virtual-board/source has an LVDS"),
                (DUAL, host("ti,sn65dsi83"), "takes two LVDS links"),
                (LVDS, AUX_BUS, "another kind of link"),
                (EDP, "&out { data-lanes = <0>; };", "takes 2 eDP lanes"),
                (LVDS, "&vdd { regulator-min-microvolt = <5000000>;"
                 "regulator-max-microvolt = <5000000>; };", "over the absolute maximum"),
                (LVDS, host("fsl,imx6q-ldb", "fsl,dual-channel;"), "in the board's own source")):
            assert reason in self.command("--panel", model, self.board(changes), status=1)

    def test_with_no_panel_or_several_it_lists_them_and_asks(self):
        second = ('/ { other { panel = <&lcd>; }; lcd: second { compatible = "some,panel";'
                  "backlight = <&bl>; }; };")
        assert re.search("(?s)--node PATH.*/virtual-board/panel.*/second",
                         self.command("--panel", LVDS, self.board(second), status=2))
        for name in "/virtual-board/panel", "panel":
            self.panel(second, LVDS, "--node", name)
        assert "no node /x" in self.command("--panel", LVDS, "--node=/x", self.board(), status=2)
        assert "raspberry-pi.md" in self.command("--panel", LVDS,
                                                 BOARD.with_name("raspberry-pi.dts"), status=2)

    def test_it_uses_labels_changes_no_file_and_keeps_outside_text_as_text(self):
        board = self.board(OLD_TIMING + r'&panel { label = "a\"; };\n/include/ \"x\\"; };')
        before = board.read_bytes()
        assert self.panel(before.decode().split("\n", 1)[1]).strings("label") == [
            'a"; };\n/include/ "x\\']
        assert re.findall(r"(?m)^&\{.*", self.source) == []

        for name in os.listdir(self.scratch):
            (self.scratch / name).unlink()
        board.write_bytes(before)
        self.command("--panel", LVDS, board)
        assert (os.listdir(self.scratch), board.read_bytes()) == (["board.dts"], before)
