# SPDX-License-Identifier: GPL-2.0
"""The schema: well formed, true to its examples, and with a wrong tree for each rule."""

import re
import shutil

import pytest

from panel_auo.dt import binding
from panel_auo.dt.tree import Tree
from common import PORT, Case, blob, board, compatibles, is_silent, ports, succeeds
from harness import dtschema as schema

pytestmark = pytest.mark.dt

EDP, LVDS, DUAL = "b156han04.4", "b156xw02-v7", "b156rw01-v3"
VDD = "power-supply = <&vdd>;"
PWMS = "pwms = <&pwm 0 1000000 0>;"
HPD = "hpd-gpios = <&gpio 1 0>;"
LED_EN = "vled-enable-gpios = <&gpio 2 0>;"
OTHER_PORT = "port { endpoint { }; };"
VEDID = "vedid-supply = <&vdd>;"
COMMON = (VDD, "enable-gpios = <&gpio 3 0>;", "rotation = <90>;", 'label = "lid";',
          "ddc-i2c-bus = <&i2c>;")

RIGHT = {
    "the least": board(EDP, VDD, PORT),
    "eDP with everything": board(EDP, *COMMON, HPD, PWMS, LED_EN, "vled-supply = <&vled>;", PORT),
    "no-hpd and a backlight": board(EDP, VDD, "no-hpd;", "backlight = <&light>;", PORT),
    "LVDS with everything": board(LVDS, *COMMON, VEDID, PWMS, PORT),
    "odd first": board(DUAL, VDD, VEDID, ports("odd", "even")),
    "one link in ports": board(LVDS, VDD, ports("")),
    "no graph": board(LVDS, VDD),
    "a start brightness": board(EDP, VDD, PWMS, "default-brightness = <255>;", PORT),
    "what an overlay leaves": board(LVDS, VDD, PWMS, "backlight = <&light>;",
                                    'data-mapping = "jeida-18";', PORT),
    "even first": board(DUAL, VDD, ports("even", "odd")),
    "one graph link for two": board(DUAL, VDD, PORT),
    "one of two ports": board(DUAL, VDD, ports("odd")),
    "unmarked ports": board(DUAL, VDD, ports("", "")),
    "no power-supply": board(EDP, PORT),
    "panel-lvds as well": board(f'{LVDS}", "panel-lvds', VDD, PORT),
    "pin states": board(LVDS, VDD, PWMS, 'pinctrl-names = "default", "sleep";',
                        "pinctrl-0 = <&light>; pinctrl-1 = <&i2c>;", PORT),
    "a 24-bit host": board(LVDS, VDD, 'data-mapping = "jeida-24";', PORT),
}

WRONG = {
    "an_unknown_property": (board(LVDS, VDD, "width-mm = <344>;", PORT), "width-mm"),
    "another_mapping": (board(LVDS, VDD, 'data-mapping = "vesa-24";', PORT), "data-mapping"),
    "a_mapping_on_edp": (board(EDP, VDD, 'data-mapping = "jeida-18";', PORT), "data-mapping"),
    "too_bright": (board(EDP, VDD, PWMS, "default-brightness = <256>;", PORT), "brightness"),
    "brightness_without_pwms": (board(EDP, VDD, "default-brightness = <9>;", PORT), "brightness"),
    "another_fallback": (board(f'{LVDS}", "simple-panel', VDD, PORT), "compatible"),
    "panel_lvds_on_edp": (board(f'{EDP}", "panel-lvds', VDD, PORT), "compatible"),
    "an_odd_rotation": (board(EDP, VDD, "rotation = <45>;", PORT), "rotation"),
    "two_pwms": (board(EDP, VDD, "pwms = <&pwm 0 1000000 0>, <&pwm 1 1000000 0>;", PORT), "pwms"),
    "vled_without_pwms": (board(EDP, VDD, "vled-supply = <&vled>;", PORT), "'vled-supply'"),
    "led_en_without_pwms": (board(EDP, VDD, LED_EN, PORT), "'vled-enable-gpios'"),
    "two_led_en_gpios": (board(EDP, VDD, PWMS, "vled-enable-gpios = <&gpio 2 0>, <&gpio 3 0>;",
                               PORT), "vled-enable-gpios"),
    "two_enable_gpios": (board(EDP, VDD, "enable-gpios = <&gpio 2 0>, <&gpio 3 0>;", PORT),
                         "enable-gpios"),
    "hpd_gpios_and_no_hpd": (board(EDP, VDD, HPD, "no-hpd;", PORT), "hpd-gpios"),
    "hpd_gpios_on_lvds": (board(LVDS, VDD, HPD, PORT), "hpd-gpios"),
    "no_hpd_on_lvds": (board(LVDS, VDD, "no-hpd;", PORT), "no-hpd"),
    "vedid_on_edp": (board(EDP, VDD, VEDID, PORT), "vedid-supply"),
    "two_ports_on_a_single_link": (board(LVDS, VDD, ports("odd", "even")), "port@1"),
    "port_and_ports": (board(LVDS, VDD, OTHER_PORT, ports("")), "ports"),
    "two_even_ports": (board(DUAL, VDD, ports("even", "even")), "dual-lvds-odd-pixels"),
    "two_odd_ports": (board(DUAL, VDD, ports("odd", "odd")), "dual-lvds-even-pixels"),
    "a_port_with_both_marks": (board(DUAL, VDD, ports("odd even", "even")), "port@0"),
}


def check_dts_view(source):
    tree = Tree(blob(source))
    return [finding.text for finding in binding.check(tree, tree.nodes[0].children["panel"])]


def without(source, name):
    tree = Tree(blob(source))
    for node in tree.nodes:
        if tree.find("/panel") in node.lineage():
            node.properties.pop(name, None)
            node.children.pop(name, None)
    return tree.rewritten().blob


class TestBinding(Case):
    def test_it_obeys_the_meta_schema(self):
        # The tool wants the file where its $id says, and exits 0 whatever it finds.
        panels = self.scratch / "display/panel"
        shutil.copytree(schema.kernel_bindings() / "display/panel", panels)
        is_silent(*schema.tool("dt-doc-validate"), "-u", self.scratch,
                  shutil.copy(schema.BINDING, panels))

    def test_its_examples_pass(self):
        # As an overlay, since they name nodes that they do not have.
        source = succeeds(*schema.tool("dt-extract-example"), schema.BINDING)
        assert len(re.findall('compatible = "auo,', source)) == 3
        assert schema.violations(blob(source)) == []
        assert len(schema.violations(blob(source.replace("power-", "vdd-")))) == 3

    def test_it_has_the_drivers_compatibles(self):
        # Once to select the binding, and once as the property's values.
        listed = re.findall(r"(?m)^ {10}- (auo,\S+)", schema.BINDING.read_text())
        assert listed == 2 * compatibles()

    def test_it_leaves_other_panels_alone(self):
        source = board(LVDS, VDD, "width-mm = <344>;", PORT).replace(f"auo,{LVDS}", "panel-lvds")
        assert schema.violations(blob(source)) == []

    @pytest.mark.parametrize("name", RIGHT)
    def test_right_trees_pass(self, name):
        assert schema.violations(blob(RIGHT[name])) == []
        assert check_dts_view(RIGHT[name]) == []

    @pytest.mark.parametrize("mistake", WRONG)
    def test_it_rejects(self, mistake):
        """dt-validate does, and so does check-dt's own reading of the binding."""
        source, complaint = WRONG[mistake]
        said = "\n".join(schema.violations(blob(source)))
        if complaint not in said:
            # With a newer jsonschema it does not name a forbidden property. That has to be it.
            assert "not allowed here" in said
            assert schema.violations(without(source, complaint)) == []
        assert complaint in "\n".join(check_dts_view(source))
