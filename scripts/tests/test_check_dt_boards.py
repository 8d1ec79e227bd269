# SPDX-License-Identifier: GPL-2.0
"""check-dt on what real boards have. Each case changes one thing in trees/base.dtsi."""

import re
import time

import pytest

from panel_auo.dt import files, hosts
from harness import TOP
from common import TOOL, Case, naming, ports, run

pytestmark = pytest.mark.dt

TREES = TOP / "scripts/tests/trees"
CLEAN = (0, "errors: 0, warnings: 0")
PWMS = "&panel { pwms = <&pwm 0 1000000 0>; };"
EDP = '&panel { compatible = "auo,b156han04.4"; };'
DUAL = '&panel { compatible = "auo,b156rw01-v3"; };'
NO_GRAPH = "&panel { /delete-node/ port; }; &host { /delete-node/ port; };"
SWITCH = "gpio = <&gpio 9 0>; enable-active-high;"
ALLWINNER = "allwinner,sun7i-a20-tcon0"
FALLBACK = '&panel { compatible = "auo,b156xw02-v7", "panel-lvds"; };'
FOR_PANEL_LVDS = (
    '&panel { data-mapping = "jeida-18"; panel-timing { clock-frequency = <71800000>;'
    "hactive = <1366>; hfront-porch = <48>; hsync-len = <32>; hback-porch = <72>; vactive = <768>;"
    "vfront-porch = <3>; vsync-len = <6>; vback-porch = <7>; }; };")
EXPANDER = ("/ { i2c { pca: gpio@20 { gpio-controller; #gpio-cells = <2>; }; }; };"
            "&vdd { gpio = <&pca 0 0>; };")
NO_SWITCH = "&vdd { /delete-property/ gpio; vin-supply = <&up>; };"


def up(*lines):
    return f'/ {{ up: up {{ compatible = "regulator-fixed"; {" ".join(lines)} }}; }};'


def backlight(*lines):
    return ('/ { bl: bl { compatible = "pwm-backlight"; pwms = <&pwm 0 1000000 0>;'
            f'{" ".join(lines)} }}; }}; &panel {{ backlight = <&bl>; }};')


def host(compatible, port, more=""):
    return f'&host {{ compatible = "{compatible}"; {more} port {{ reg = <{port}>; }}; }};'


def aux_bus(name, before=""):
    return (f"/delete-node/ &panel; &host {{ aux-bus {{ {before} {name} {{"
            'compatible = "auo,b156han04.4"; power-supply = <&vdd>;'
            "port { in: endpoint { remote-endpoint = <&out>; }; }; }; }; };")


def oldi(first, second):
    """An AM62's two transmitters, with the odd pixels on the first."""
    transmitters = "".join(
        f"t{n}: oldi@{n} {{ {more} ports {{ port@1 {{ reg = <1>;"
        f"out{n}: endpoint {{ remote-endpoint = <&in{n}>; }}; }}; }}; }};"
        for n, more in enumerate((first, second)))
    return (f'{NO_GRAPH} {DUAL} &panel {{ {ports("odd", "even")} }};'
            f'&host {{ compatible = "ti,am625-dss"; oldi-transmitters {{ {transmitters} }}; }};')


def error(*texts):
    return (1, "errors: 1, warnings: 0", *texts)


def warning(*texts):
    return (0, "errors: 0, warnings: 1", *texts)


FILES = {
    "base.dtsi": CLEAN,
    "clock-override.dts": CLEAN,
    "one-link-in-ports.dts": CLEAN,
    "dim-levels.dts": warning("/backlight: brightness-levels go down to 0.1%", "least duty of 5%"),
    "five-volts-upstream.dts": error("power-supply is 5000 mV", "maximum of 4000",
                                     "leave /vdd as it is"),
    "host-sends-24-bits.dts": error("/host: fsl,data-width is 24", "18 bits"),
    "pwm-disabled.dts": error("pwms needs /pwm, which is disabled"),
    "slow-rail.dts": error("/vdd: startup-delay-us", "80 ms", "allows 50 ms"),
    "overlay-base.dts": (2, "no panel node of ours"),
    "overlay-base.dts overlay-migrate.dtso": (
        0, "errors: 0, warnings: 2", "overlay-migrate.dtso:8: /delete-property/ backlight has no"),
    "verdicts/ec-pwm.dts": CLEAN,
    "verdicts/edp-on-lvds-host.dts": error("takes eDP, and /host has an LVDS output"),
    "verdicts/host-phy-disabled.dts": error("needs /phy, which is disabled"),
    "verdicts/inverted-levels.dts": warning("go down to 2%", "panel-auo migrate writes"),
    "verdicts/logic-rail-on-backlight.dts": (*CLEAN, "do not change it"),
    "verdicts/orphan-backlight.dts": warning("/bl: no panel names it"),
    "base.dtsi verdicts/pi-dormant.dtso": (*CLEAN, "parameters dimming, and 1 __dormant__"),
    "base.dtsi verdicts/pi-dormant.dtso,dimming": error("40000 Hz"),
    "verdicts/pi-dpi-serializer.dts": warning("/dpi: its driver does not know the LVDS"),
    "verdicts/ptn3460.dts": warning("takes 90 ms"),
    "verdicts/pwm-cell-short.dts": error("pwms has too few cells", "takes 3"),
    "verdicts/split-mode-forgotten.dts": error("add fsl,dual-channel"),
    "verdicts/split-mode-left-on.dts": error("every other pixel"),
    "verdicts/split-mode-one-port.dts": CLEAN,
    "verdicts/switch-only.dts": CLEAN,
    "verdicts/switch-polarity.dts": warning("says active high", "add enable-active-high"),
    "verdicts/tegra-shared-rail.dts": CLEAN,
    "verdicts/vendor-rk-route-off.dts": error("/edp: each of its inputs is disabled"),
    "verdicts/vendor-rk3568-lvds.dts": CLEAN,
    "raspberry-pi.dts": (2, "no panel node of ours"),
    "virtual-board.dtsi": (2, "no panel node of ours"),
}

CHANGES = {
    "always_on_upstream": (up("regulator-always-on;") + NO_SWITCH, warning("through /up")),
    "switched_upstream": (up(SWITCH) + NO_SWITCH, warning("pulses", "name its switch, /up")),
    "a_converter_after_the_switch": (
        up(SWITCH,
           "regulator-min-microvolt = <12000000>;") + NO_SWITCH, warning("another voltage")),
    "a_flag_against_the_switch": ("&vdd { gpio = <&gpio 0 1>; };", warning("says active low")),
    "a_parallel_output": ('&host { compatible = "nxp,imx93-pdfc"; };', warning("serializer")),
    "a_bridge_with_no_input": (host("ti,sn65dsi83", 2) + "/ { cpus { }; };",
                               error("nothing is linked to its input")),
    "one_rail_for_vdd_and_vled": (
        "/ { rail: rail { }; };" + PWMS
        + "&panel { power-supply = <&rail>; vled-supply = <&rail>; };", warning("the same rail")),
    "a_short_gpio": ("&panel { enable-gpios = <&gpio 3>; };", error("enable-gpios has too few")),
    "too_few_lanes": (EDP + "&out { data-lanes = <0>; };", error("takes 2 eDP lanes")),
    "lvds_on_an_edp_host": ('&host { compatible = "ti,sn65dsi86"; };', error("has an eDP output")),
    "two_links_on_a_host_with_one": (DUAL + '&host { compatible = "ti,sn65dsi83"; };',
                                     error("takes two LVDS links")),
    "a_touchscreen_is_no_host": (
        '/ { touch { panel = <&panel>; interrupts = <1>; status = "disabled"; }; };', CLEAN),
    "a_switched_logic_rail_on_the_backlight": (
        up(SWITCH, "regulator-min-microvolt = <3300000>;")
        + backlight("power-supply = <&up>; brightness-levels = <0 5 100>;"),
        warning("probably only the backlight's enable", "do not change it")),
    "a_logic_rail_as_vled": (up("regulator-min-microvolt = <3300000>;") + PWMS
                             + "&panel { vled-supply = <&up>; };", warning("probably only")),
    "a_falling_table_on_a_switched_vled": (
        up(SWITCH, "regulator-min-microvolt = <12000000>;")
        + backlight("power-supply = <&up>; brightness-levels = <100 50 0>;"),
        warning("PWM_POLARITY_INVERTED")),
    "always_on_for_a_host_that_needs_it": (
        EDP + host("toshiba,tc358767", 2) + "&vdd { regulator-always-on; };", CLEAN),
    "a_slow_switch_upstream": (
        up(SWITCH, "regulator-enable-ramp-delay = <60000>;") + NO_SWITCH,
        (1, "errors: 1, warnings: 1", "/up: regulator-enable-ramp-delay", "60 ms")),
    "a_slow_rail_before_the_switch": (
        up("gpio = <&gpio 9 0>; startup-delay-us = <90000>;") + "&vdd { vin-supply = <&up>; };",
        CLEAN),
    "a_rail_that_leaves_little": ("&vdd { startup-delay-us = <30000>; };", warning("30 ms")),
    "a_slow_rail_on_edp": (EDP + "&vdd { startup-delay-us = <80000>; };", CLEAN),
    "a_loop_of_supplies": ("&vdd { vin-supply = <&vdd>; };", CLEAN),
    "vled_through_a_switch": (
        up("regulator-min-microvolt = <24000000>;") + PWMS
        + '/ { sw: sw { vin-supply = <&up>; }; }; &panel { vled-supply = <&sw>; };',
        error("vled-supply is 24000 mV, over the operating maximum")),
    "far_too_little": ("&vdd { regulator-min-microvolt = <1800000>;"
                       "regulator-max-microvolt = <1800000>; };", error("1800 mV")),
    "a_disabled_rail_upstream": (up('status = "disabled";') + "&vdd { vin-supply = <&up>; };",
                                 error("/vdd: vin-supply needs /up")),
    "a_disabled_gpio_controller": ('&gpio { status = "disabled"; };', error("gpio needs /gpio")),
    "a_disabled_backlight": (backlight('status = "disabled"; brightness-levels = <0 5 100>;'),
                             error("backlight needs /bl")),
    "a_disabled_host": ('&host { status = "disabled"; };', error("needs /host")),
    "a_disabled_controller_behind_a_bridge": (
        NO_GRAPH + '/ { crtc { status = "disabled"; port { a: endpoint { }; }; }; };'
        "&host { port@0 { reg = <0>; endpoint { remote-endpoint = <&a>; }; };"
        "port@1 { reg = <1>; b: endpoint { remote-endpoint = <&c>; }; }; };"
        "&panel { port { c: endpoint { remote-endpoint = <&b>; }; }; };", error("needs /crtc")),
    "a_disabled_camera_before_the_controller": (
        NO_GRAPH + '/ { csi { status = "disabled"; port { a: endpoint { }; }; }; };'
        "&host { port@0 { reg = <0>; endpoint { remote-endpoint = <&a>; }; };"
        "port@2 { reg = <2>; endpoint@0 { }; b: endpoint@1 { remote-endpoint = <&c>; }; }; };"
        "&panel { port { c: endpoint { remote-endpoint = <&b>; }; }; };", CLEAN),
    "a_taken_pwm": (PWMS + "/ { fan { pwms = <&pwm 0 40000 0>; }; };", error("pwms of /fan")),
    "another_channel": (PWMS + "/ { fan { pwms = <&pwm 1 40000 0>; }; };", CLEAN),
    "a_disabled_rival": (PWMS + '/ { fan { pwms = <&pwm 0 40000 0>; status = "disabled"; }; };',
                         CLEAN),
    "a_taken_gpio": ("/ { led { gpios = <&gpio 7 0>, <&gpio 0 1>; }; };", error("gpios of /led")),
    "a_hogged_gpio": ("&gpio { hog { gpio-hog; gpios = <0 0>; }; };", error("of /gpio/hog")),
    "a_gpio_that_is_an_interrupt": (
        "&gpio { #interrupt-cells = <2>; };"
        "/ { hdmi { interrupt-parent = <&gpio>; interrupts = <0 8>; }; };",
        error("interrupts of /hdmi")),
    "pwms_and_a_live_backlight": (
        backlight() + "&panel { pwms = <&pwm 1 1000000 0>; };", error("are both set")),
    "no_way_back": ("&out { /delete-property/ remote-endpoint; };", error("does not point back")),
    "no_remote": ("&in { /delete-property/ remote-endpoint; };", error("missing or points to no")),
    "no_host": (NO_GRAPH, error("no host names it")),
    "a_host_that_names_it": (NO_GRAPH + "&host { fsl,panel = <&panel>; };", CLEAN),
    "good_levels": (backlight("brightness-levels = <0 100>; num-interpolated-steps = <20>;"),
                    CLEAN),
    "default_levels": (backlight(), warning("its default scale")),
    "rockchip": (host("rockchip,px30-lvds", 1, 'rockchip,output = "lvds";'),
                 error("add data-mapping")),
    "rockchip_told": (host("rockchip,px30-lvds", 1, 'rockchip,output = "lvds";')
                      + '&panel { data-mapping = "jeida-18"; }; &out { reg = <1>; };', CLEAN),
    "rockchip_left_at_rgb": (host("rockchip,rk3288-lvds", 1) + DUAL
                             + '&panel { data-mapping = "jeida-18"; };', error('= "duallvds"')),
    "allwinner": (host(ALLWINNER, 1), (1, "errors: 1, warnings: 1", "sends parallel RGB")),
    "allwinner_told": (host(ALLWINNER, 1) + FALLBACK, warning("before VDD is on")),
    "panel_lvds_without_a_size": (FALLBACK + FOR_PANEL_LVDS, CLEAN),
    "panel_lvds_could_bind": (
        FALLBACK + FOR_PANEL_LVDS + "&panel { width-mm = <344>; height-mm = <194>; };",
        (1, "errors: 1", "may bind in our place")),
    "one_link_on_the_second_port": (host("ti,sn65dsi84", 3), error("looks only at port@2")),
    "one_link_on_either_port": (host("fsl,imx8mp-ldb", 2), CLEAN),
    "a_second_endpoint": (host("ti,sn65dsi83", 2) + "&out { reg = <1>; };", error("endpoint 0")),
    "a_name_where_the_graph_is_read": (
        NO_GRAPH + '&host { compatible = "ti,sn65dsi83"; panel = <&panel>; };',
        warning("no link leads from there")),
    "a_name_where_that_is_read": (
        NO_GRAPH + EDP + '&host { compatible = "samsung,exynos5-dp"; panel = <&panel>; };', CLEAN),
    "aux_bus_where_it_is_needed": (host("qcom,sc7280-edp", 1) + aux_bus("panel"), CLEAN),
    "no_aux_bus_there": (host("qcom,sc7280-edp", 1) + EDP, error("only under aux-bus")),
    "aux_bus_with_another_name": (host("qcom,sc7280-edp", 1) + aux_bus("lcd"), error("rename")),
    "aux_bus_with_another_first": (host("parade,ps8640", 1) + aux_bus("panel", "old { };"),
                                   error("that is old")),
    "aux_bus_where_nobody_looks": (host("analogix,anx6345", 1) + aux_bus("panel"),
                                   (1, "errors: 1", "does not look under aux-bus")),
    "aux_bus_on_rockchip": (host("rockchip,rk3399-edp", 1) + aux_bus("panel"), (*CLEAN, "7.3")),
    "an_am62s_pair": (oldi("ti,companion-oldi = <&t1>;", "ti,secondary-oldi;"), CLEAN),
    "an_am62s_pair_reversed": (oldi("ti,secondary-oldi;", "ti,companion-oldi = <&t0>;"),
                               error("ti,companion-oldi")),
    "an_expander_and_no_device_link": (host("nxp,ptn3460", 0) + EXPANDER,
                                       (0, "warnings: 2", "may suspend first")),
    "an_expander_and_a_device_link": (host("ti,sn65dsi83", 2) + EXPANDER, CLEAN),
    "another_mapping": ('&panel { data-mapping = "vesa-24"; };', error("data-mapping", "jeida-18")),
    "one_link_that_the_host_splits": (DUAL + "&host { fsl,dual-channel; };", CLEAN),
    "one_link_for_two": (DUAL, warning("no pair of marked ports")),
    "one_link_where_marks_are_read": (DUAL + host("ti,sn65dsi84", 2),
                                      error("no pair of marked ports")),
    "no_power_supply": ("&panel { /delete-property/ power-supply; };", (*CLEAN, "always on")),
    "force_hpd": (EDP + "&host { force-hpd; };", warning("add no-hpd")),
    "force_hpd_and_no_hpd": (EDP + "&host { force-hpd; }; &panel { no-hpd; };", CLEAN),
    "a_slow_bridge": (host("lontium,lt9211", 2), warning("230 ms")),
    "aux_before_power": (EDP + host("toshiba,tc358767", 2), warning("uses AUX")),
    "a_leftover": ("&panel { width-mm = <344>; };", warning("width-mm is not in the binding")),
    "too_fast_a_timing": (
        "&panel { panel-timing { clock-frequency = <83300000>; hactive = <1366>;"
        "hfront-porch = <48>; hsync-len = <32>; hback-porch = <72>; vactive = <768>;"
        "vfront-porch = <3>; vsync-len = <6>; vback-porch = <7>; }; };",
        warning("/panel/panel-timing: clock-frequency is 83300000", "65000000 to 80000000")),
    "a_pasted_space": ("&panel {\n\u00a0rotation = <90>; };", (2, "line 3, has a no-break space")),
    "a_pasted_space_in_a_comment": ("/* 3.3\u00a0V */", CLEAN),
}


class TestBoards(Case):
    def verdict(self, paths, status, *texts, env=None):
        actual, output = run(TOOL, "check-dt", *paths, env=env)
        assert actual == status, output
        for text in texts:
            assert text in output
        assert output.count("panel-auo migrate") <= 1

    def write(self, name, content):
        path = self.scratch / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def blob(self, name, symbols=True):
        return self.write(name + ".blob",
                          files.compile_source((TREES / name).read_text(), TREES / name, symbols))

    def test_each_tree_gets_its_verdict(self):
        assert {name.split(",")[0]
                for names in FILES for name in names.split()} == {
                    str(path.relative_to(TREES))
                    for path in TREES.rglob("*.dts*") if path.parent.name != "migrate"}
        for names, expected in FILES.items():
            with naming(names):
                self.verdict([TREES / name for name in names.split()], *expected)

    def test_what_the_tool_knows_of_a_host_is_what_the_board_does(self):
        rows = {re.search(r'(?m)^\t\t"(.*?)", "', row)[1]: row for row
                in (TOP / "kunit/board/hosts/table.c").read_text().split("\n};")[0]
                .split("}, {\n")}
        kinds = {name: kind for kind in hosts.kinds() for name in kind.rows}
        # No tree tells these from their neighbours.
        assert rows.keys() ^ kinds.keys() == {"generic", "tidss-6.18"}
        for name, kind in kinds.items():
            with naming(name):
                row = rows[name]
                assert list(kind.breaks) == re.findall(r"BIT\(VB_(\w+)\)", row)
                assert (kind.link == "eDP") == ("VB_EDP" in row)
                assert (kind.needs_vdd_on and "aux_bus" not in row) == ("needs_vdd_on" in row)
                assert bool(kind.also_compatible) == ("needs_panel_lvds" in row)
                assert kind.never_asks_modes == bool(re.search("FROM_(POWERED_EDID|CHIP)", row))
                assert bool(kind.aux_bus) or "aux_bus" not in row
                assert (kind.dual == "flag") == ("one_link" in row)
                assert (kind.data_mapping == "jeida-24") == ("jeida-24" in row)

    def test_overlays_apply_in_order_as_source_or_blobs(self):
        base, migrate = self.blob("overlay-base.dts"), self.blob("overlay-migrate.dtso")
        undo = self.write("undo.dtso", '/dts-v1/; /plugin/; &bl { status = "okay"; };')
        self.verdict([base, undo, migrate], *CLEAN)
        self.verdict([base, migrate, undo], 1, "are both set")

    def test_an_overlay_that_cannot_apply_says_why(self):
        migrate = TREES / "overlay-migrate.dtso"
        self.verdict([self.blob("overlay-base.dts", False), migrate], 2, "dtc -@")
        self.verdict([TREES / "base.dtsi", migrate], 2, "migrate.dtso: the board has no label bl")
        self.verdict([TREES / "base.dtsi", TREES / "slow-rail.dts"], 2, "not an overlay")

    def test_a_deletion_within_the_overlay_draws_no_warning(self):
        overlay = self.write("own.dtso", "/dts-v1/; /plugin/; &{/} { x: x { a; }; };"
                                         "&x { /delete-property/ a; };")
        self.verdict([TREES / "base.dtsi", overlay], *CLEAN)

    def test_a_blob_needs_no_kernel_source_and_little_time(self):
        blob, start = self.blob("base.dtsi"), time.monotonic()
        self.verdict([blob], *CLEAN, env={"CACHE": str(self.scratch / "cache")})
        assert time.monotonic() - start < 5
        assert not (self.scratch / "cache").exists()

    @pytest.mark.parametrize("change", CHANGES)
    def test_one_change(self, change):
        source, expected = CHANGES[change]
        self.verdict([self.write("board.dts", f'#include "{TREES}/base.dtsi"\n{source}\n')],
                     *expected)
