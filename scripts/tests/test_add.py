# SPDX-License-Identifier: GPL-2.0
"""migrate --host, on the kernel's own boards that have no panel."""

import functools
import re
import subprocess

import pytest

from panel_auo import Failure, models
from panel_auo.dt import check, families, files, graph, pinctrl
from panel_auo.dt.tree import Tree
from panel_auo.migrate import Refusal, find, plan
from panel_auo.migrate.adding import names
from panel_auo.migrate.wiring import Wiring
from harness import TOP, build, soundness, survey_adding, survey_oracle, survey_pins
from common import TOOL, Case, run

pytestmark = [pytest.mark.dt, pytest.mark.xdist_group("add")]

EDP, LVDS, DUAL = "b156han04.4", "b156xw02-v7", "b156rw01-v3"
NO_PANEL = TOP / "scripts/tests/trees/migrate/no-panel.dts"
IMX6, IMX8MP, A20 = "imx6q-wandboard", "imx8mp-debix-model-a", "sun7i-a20-olinuxino-lime2"
RK3288, RK3399 = "rk3288-tinker", "rk3399-rock-pi-4b"


def source(name):
    return next(build.source().glob(f"arch/arm*/boot/dts/**/{name}"))


@functools.cache
def blob(name, more="", labels=False):
    path = source(f"{name}.dts")
    return files.compile_source(f'#include "{path}"\n{more}', path, labels)


def added(name, model, more="", **wiring):
    """To a blob with no labels, as Debian ships them."""
    made = plan.whole_tree(Tree(blob(name, more)), models.find(model), Wiring(**wiring))
    assert list(survey_adding.flaws(Tree(blob(name, more)), made)) == []
    return made


def refused(kind, words, *args, **wiring):
    with pytest.raises(Failure, match=words) as raised:
        added(*args, **wiring)
    assert raised.type is kind


def pads(made, path):
    return dict(survey_pins.pads(made.tree, made.tree.find(path)))


class TestOutputs(Case):
    def test_it_offers_the_idle_output_and_never_the_connector(self):
        status, output = run(TOOL, "migrate", f"--panel={LVDS}", NO_PANEL)
        assert status == 2 and "--host PATH:\n  /lvds" in output and "hdmi" not in output
        for node in "/hdmi-connector", "/hdmi-tx", "/gpio":
            status, output = run(TOOL, "migrate", f"--panel={LVDS}", f"--node={node}", NO_PANEL)
            assert status == 1 and "is no panel" in output

    def test_no_camera_or_sound_node_is_taken_for_a_panel(self):
        for name, kinds in ("imx6q-sabresd", "ovti,ov56.*"), ("rk3399-rockpro64", "everest,.*"):
            tree = Tree(blob(name))
            nodes = [node for node in tree.nodes if node.is_a(kinds) and graph.ports(node)]
            assert nodes
            for node in nodes:
                with pytest.raises(Refusal, match="is no panel"):
                    find.panel(tree, models.find(LVDS), node.path)

    def test_a_wrong_or_busy_host_and_wiring_without_one(self):
        refused(Failure, "(?s)/ldb .*/ldb/lvds-channel@1", IMX6, LVDS, host="/nothing")
        refused(Refusal, "is not an output", IMX6, DUAL, host="/ldb/lvds-channel@1")
        refused(Refusal, "is not an output", A20, DUAL, host="/soc/lcd-controller@1c0c000")
        refused(Refusal, "in use by /panel", "imx6q-sabresd", DUAL, host="/ldb")
        status, output = run(TOOL, "migrate", f"--panel={LVDS}", "--vdd=gpio:3", NO_PANEL)
        assert status == 2 and "need --host" in output

    @pytest.mark.parametrize("name", [IMX6, IMX8MP, A20, RK3288, RK3399])
    def test_each_family_gets_a_sound_tree_for_each_of_its_links(self, name):
        assert set(survey_adding.try_tree(Tree(blob(name)))) == {(soundness.SOUND, "")}

    @pytest.mark.parametrize("name", ["imx6q-sabresd", "imx8mp-phyboard-pollux-rdk",
                                      "rk3288-veyron-jaq", "rk3399-pinebook-pro"])
    def test_it_enables_what_the_kernels_own_boards_do(self, name, linux):
        found = [what for what, _ in survey_oracle.differences(linux, blob(name))]
        assert "" in found and set(found) - {""} <= survey_oracle.explained() - {"status"}

    def test_the_oracle_notices_a_device_that_is_left_out(self, linux, monkeypatch):
        monkeypatch.setattr("panel_auo.migrate.adding.pipeline._sources", lambda *_: [])
        assert ("status", "/iommu@ff903f00") in survey_oracle.differences(
            linux, blob("rk3399-pinebook-pro"))

    def test_the_boards_own_panel_and_clocks_stay_beside_a_second(self):
        made = added("imx6q-sabresd", LVDS, host="/ldb")
        assert not made.tree.find("/panel").disabled_by() and made.place == "on /ldb/lvds-channel@0"
        assert made.panel.children["panel-timing"].number("clock-frequency") == 480_000_000 // 7

        more = "&clks { assigned-clocks = <&clks 170>; assigned-clock-rates = <1>; };"
        clocks = next(node for node in added(IMX6, LVDS, more, host="/ldb").tree.nodes
                      if node.is_a("fsl,imx6q-ccm"))
        phandle = clocks.number("phandle")
        assert clocks.cells("assigned-clocks") == (phandle, 170, phandle, 33)
        assert clocks.cells("assigned-clock-parents") == (0, phandle, 172)

    def test_it_says_which_displays_will_not_work(self):
        made = added(A20, LVDS, '&de { status = "disabled"; };', host="/soc/lcd-controller@1c0c000")
        assert "only the bootloader sets up" in str(made.overlay.breaks)
        assert added(RK3399, EDP, host="/dp@ff970000").overlay.breaks == []
        made = added(RK3399, EDP, '&cdn_dp { status = "okay"; };', host="/edp@ff970000")
        assert "scans out 2 pictures" in str(made.overlay.breaks)

    def test_an_overlay_works_where_the_blob_has_labels(self):
        board, overlay = self.scratch / "board.dtb", self.scratch / "panel.dts"
        command = [TOOL, "migrate", f"--panel={LVDS}", "--host=/soc/lcd-controller@1c0c000",
                   "--vdd=PH8", "--pwm=pwm:0", board]
        board.write_bytes(blob(A20))
        status, output = run(*command)
        assert status == 1 and "--dtb" in output

        board.write_bytes(blob(A20, labels=True))
        overlay.write_bytes(subprocess.run(command, capture_output=True, check=True).stdout)
        tree = files.apply(Tree(board.read_bytes()),
                           Tree(files.compile_plainly(overlay.read_text())))
        assert [each for each in check.check(tree, models.every())[1]
                if each.cured_by in ("tree", "migrate")] == []
        assert len(dict(survey_pins.pads(tree, tree.labels["tcon0"]))) == 10


class TestPins(Case):
    @pytest.mark.parametrize("soc", ["imx6q", "imx6dl", "imx8mp"])
    def test_each_imx_pad_is_as_the_kernels_header_has_it(self, soc):
        rows = re.findall(r"_(?:PAD|IOMUXC)_(\w+)__(GPIO\d_IO\d+|PWM\d)(?:_OUT)?\s+(\S+) (\S+) "
                          r"\S+ (\S+)", source(f"{soc}-pinfunc.h").read_text())
        theirs = {(name, *(int(cell, 16) for cell in cells)) for _, name, *cells in rows}
        pins = pinctrl.of(Tree(blob(IMX8MP if soc == "imx8mp" else f"{soc}-wandboard")))
        ours = {(name, *pins.pad(pin)) for name, pin in pins.pins.items()}
        ours |= {(label.upper(), *pins.pad(pins.pins[name])[:2], mode)
                 for name, label, _, mode, *_ in pins.soc.pwm_pins}
        assert ours == theirs
        assert all((*pad, name) in [row[:2] for row in rows]
                   for name, _, _, _, *pad in pins.soc.pwm_pins if pad)

    @pytest.mark.parametrize("name", [IMX6, IMX8MP, A20, RK3288, RK3399])
    def test_our_labels_are_the_socs(self, name):
        tree = Tree(blob(name, labels=True))
        pins = pinctrl.of(tree)
        assert pins.soc in families.socs() and pins.labels.items() <= tree.labels.items()
        assert len(pins.labels) == len({row[0] for row in pins.soc.banks}) + len(pins.soc.pwms)

    def test_a_gpio_goes_by_each_name_that_a_person_has(self):
        more = '&gpio2 { gpio-line-names = "NC", "NC", "LCD PWR"; };'
        pins = pinctrl.of(Tree(blob(IMX6, more)))
        assert {pins.name(names.gpio(pins, "--vdd", name)) for name in (
            "GPIO2_IO02", "gpio2_io2", "gpio2:2", "&gpio2:2", "LCD PWR",
            "/soc/bus@2000000/gpio@20a0000:2")} == {"GPIO2_IO02"}
        for name in "gpio2:32", "gpio9:1", "gpio2", "gpio2:²":
            refused(Failure, "gpio2:LINE; GPIO2_IO00 to GPIO2_IO31; NC; LCD PWR", IMX6, LVDS, more,
                    host="/ldb", vdd=name)
        refused(Failure, "GPIO2_IO00, GPIO2_IO01", IMX6, LVDS, more, host="/ldb", vdd="NC")

    def test_a_pin_that_is_claimed_is_refused(self):
        for wiring, words in (
                ({"vdd": "GPIO1_IO02"}, "mmc@.* has it"),  # as a GPIO
                ({"led_en": "GPIO7_IO02"}, "mmc@2198000 has it"),  # for another function
                ({"vdd": "GPIO2_IO08", "led_en": "GPIO2_IO08"}, "--vdd has it"),
                ({"pwm": "SD4_DAT1", "vled": "GPIO2_IO09"}, "--pwm has it"),
                ({"pwm": "SD1_DAT1"}, "mmc@2190000 has it")):
            refused(Refusal, words, IMX6, LVDS, host="/ldb", **wiring)
        refused(Refusal, "needs PD2, but /usb1-vbus", "sun7i-a20-pcduino3-nano", LVDS,
                host="/soc/lcd-controller@1c0c000")

    def test_the_boards_own_switch_and_pins_are_reused(self):
        more = '''/ {
            lcd { compatible = "regulator-fixed"; gpio = <&gpio2 8 0>; enable-active-high; };
            light { compatible = "pwm-backlight"; pwms = <&pwm3 0 5000 0>; }; };
            &pwm3 { pinctrl-names = "default"; pinctrl-0 = <&own>; };
            &pinctrl_hog { fsl,pins = <MX6QDL_PAD_SD4_DAT3__GPIO2_IO11 0>; };
            &{/soc/bus@2000000/pinctrl@20e0000/imx6qdl-wandboard} {
                own: owngrp { fsl,pins = <MX6QDL_PAD_SD4_DAT1__PWM3_OUT 0>; }; };'''
        refused(Refusal, "/lcd has it. If that is", IMX6, LVDS, more, host="/ldb", vdd="gpio2:8")
        made = added(IMX6, LVDS, more, host="/ldb", vdd="/lcd", pwm="pwm3", led_en="gpio2:11")
        assert made.tree.follow(made.panel, "power-supply").path == "/lcd"
        assert made.tree.find("/light").disabled_by()
        assert not [node for node in made.tree.nodes if node.name.startswith("auo-")]

    def test_a_pwm_with_several_pins_has_to_be_named_by_its_pin(self):
        refused(Failure, r"GPIO2_IO09 \(SD4_DAT1\)", IMX6, LVDS, host="/ldb", pwm="pwm3")
        made = added(IMX6, LVDS, host="/ldb", pwm="sd4_dat1:low")
        assert made.panel.cells("pwms")[1:] == (0, 1000000, 1)
        assert pads(made, made.tree.follow(made.panel, "pwms").path) == {(0x320, 0x708): 2}

    @pytest.mark.parametrize("name", [IMX6, "imx6q-udoo", "imx6q-kp-tpc"])
    def test_an_imx_group_is_as_deep_as_the_boards_own(self, name):
        """The driver goes by the first child that has pins, or has a child with pins."""
        def is_flat(tree):
            return next("fsl,pins" in child for child in pinctrl.of(tree).node.children.values()
                        if any("fsl,pins" in each for each in (child, *child.children.values())))

        made = added(name, LVDS, host="/ldb", vdd="GPIO6_IO09")
        assert is_flat(made.tree) == is_flat(Tree(blob(name)))

    def test_edp_leaves_hdmi_its_cec_pin_unless_hpd_is_wired_there(self):
        made = added(RK3399, EDP, host="/dp@ff970000")
        assert pads(made, "/dp@ff970000") == {} and "no-hpd" in made.panel
        assert "force-hpd" in made.tree.find("/dp@ff970000")
        refused(Refusal, "hdmi@ff940000 has it", RK3399, EDP, host="/dp@ff970000", hpd="GPIO4_C7")

        made = added(RK3288, EDP, '&vcc_sd { status = "disabled"; };', host="/dp@ff970000",
                     hpd="GPIO7_B3")
        assert pads(made, "/dp@ff970000") == {(7, 11): 2} and "hpd-gpios" not in made.panel

    def test_a_pin_that_it_cannot_multiplex_is_refused(self):
        more = "/ { gpio@1000 { reg = <0x1000 4>; gpio-controller; #gpio-cells = <2>; }; };"
        refused(Refusal, "needs a pin group for /gpio@1000", IMX6, LVDS, more, host="/ldb",
                vdd="/gpio@1000:1")

    def test_a_pin_in_a_state_of_any_name_is_taken(self):
        refused(Refusal, "needs GPIO3_D4, but /i2s@ff880000 has it", "rk3399-rockpro64", EDP,
                host="/dp@ff970000", vdd="GPIO3_D4")
        refused(Refusal, "ssi@2028000 has it", "imx6q-udoo", LVDS, host="/ldb", vdd="GPIO4_IO20")

    def test_a_line_with_no_pad_is_refused(self):
        refused(Refusal, "GPIO1_A0, but this SoC has no pad", RK3288, EDP, host="/dp@ff970000",
                vdd="GPIO1_A0")
        soc = pinctrl.of(Tree(blob(RK3288)))
        no_pins = Tree(files.compile_plainly("/dts-v1/; / { };"))
        assert [name for name, pin in soc.pins.items() if soc.is_unrouted(pin)] \
            == survey_pins.not_free(no_pins, "rk3288", list(soc.pins))

    def test_the_pwm_that_often_sets_vdd_log_draws_a_warning(self):
        assert "vdd_log" in plan.summary(
            added("rk3399-rock960", EDP, host="/dp@ff970000", pwm="pwm2"))
        assert "vdd_log" not in plan.summary(
            added("rk3399-rock960", EDP, host="/dp@ff970000", pwm="pwm3"))

    def test_a_pwms_other_channel_keeps_its_pin(self):
        made = added("sun7i-a20-cubietruck", LVDS, host="/soc/lcd-controller@1c0c000", pwm="PI3")
        assert set(pads(made, "/soc/pwm@1c20e00")) == {"PB2", "PI3"}

    @pytest.mark.parametrize("name, model, host, pin, words", [
        ("rk3399-rockpro64", EDP, "/dp@ff970000", "&gpio3 28 0", "GPIO3_D4 as a GPIO, and /i2s@"),
        (RK3288, EDP, "/dp@ff970000", "&gpio1 0 0", "no pad for GPIO1_A0")])
    def test_check_dt_fails_a_gpio_that_is_not_free(self, name, model, host, pin, words):
        made = plan.whole_tree(Tree(blob(name, labels=True)), models.find(model), Wiring(host))
        tree = files.apply(made.tree, Tree(files.compile_plainly(
            f"/dts-v1/; /plugin/; &{{/panel-auo}} {{ enable-gpios = <{pin}>; }};")))
        found, = (each for each in check.check(tree, models.every())[1] if each.level == "error")
        assert words in found.text


class TestSharedClocks(Case):
    def test_an_a20s_hdmi_draws_a_warning(self):
        host = "/soc/lcd-controller@1c0c000"
        assert "hdmi@1c16000: it can share the panel's video PLL" in str(
            added(A20, LVDS, host=host).findings)
        assert "PLL" not in str(
            added(A20, LVDS, '&hdmi { status = "disabled"; };', host=host).findings)

    def test_another_lcdif_on_an_imx8mps_video_pll_draws_a_warning(self):
        host = "/soc@0/bus@32c00000/blk-ctrl@32ec0000/bridge@5c"
        assert "32e80000: it can share the panel's video PLL" in str(
            added("imx8mp-evk", LVDS, host=host).findings)
        moved = """&lcdif1 { assigned-clocks = <&clk IMX8MP_CLK_MEDIA_DISP1_PIX>;
                             assigned-clock-parents = <&clk IMX8MP_SYS_PLL3_OUT>; };"""
        assert "PLL" not in str(added("imx8mp-evk", LVDS, moved, host=host).findings)
