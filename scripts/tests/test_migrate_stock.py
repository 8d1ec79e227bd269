# SPDX-License-Identifier: GPL-2.0
"""migrate on trees as distributions ship them. Each in trees/migrate/ follows a real board."""

import subprocess

import pytest

from panel_auo import models
from panel_auo.dt import check, files, graph
from panel_auo.dt.tree import Tree
from harness import TOP
from common import TOOL, Case, run

pytestmark = pytest.mark.dt

TREES = TOP / "scripts/tests/trees/migrate"
EDP, LVDS, DUAL = "b156han04.4", "b156xw02-v7", "b156rw01-v3"
BOTH_WAYS = pytest.mark.parametrize("whole", [False, True], ids=["overlay", "dtb"])
IMX6 = ('&{/host} { compatible = "fsl,imx6q-ldb"; /delete-node/ ports;'
        "lvds-channel@0 { reg = <0>; port@4 { reg = <4>;"
        "out: endpoint { remote-endpoint = <&in>; }; }; }; };")
SECOND_PANEL = ('/ { second { compatible = "panel-lvds"; port { in2: endpoint {'
                "remote-endpoint = <&out2>; }; }; }; };")


class TestStock(Case):
    def built(self, name, more="", labels=True):
        path = self.scratch / f"{name}.blob"
        path.write_bytes(files.compile_source((TREES / name).read_text() + more, TREES / name,
                                              labels))
        return path

    def migrate(self, whole, model, *paths, status=0):
        """Returns the panel of the result, in which check-dt may find no error."""
        result, overlay = self.scratch / f"{len(list(self.scratch.iterdir()))}.dtb", \
            self.scratch / "new.dtso"
        options = [f"--dtb={result}"] if whole else []
        done = subprocess.run([TOOL, "migrate", "--panel", model, *options, *paths],
                              text=True, capture_output=True)
        self.said = " ".join((done.stdout + done.stderr).replace("//", "").split())
        assert done.returncode == status, self.said
        if status:
            assert not result.exists()
            return None

        if not whole:
            overlay.write_text(done.stdout)
            tree, findings = files.load(paths[0], [*paths[1:], overlay])
            assert findings == []
            result.write_bytes(tree.blob)
        self.result, self.tree = result, Tree(result.read_bytes())
        assert [finding.text for finding in check.check(self.tree, models.every())[1]
                if finding.level == "error"] == []
        panel, = (node for node in self.tree.nodes
                  if node.is_a("auo,.*") and not node.disabled_by())
        return panel

    def sent_from(self, panel):
        return [end.parent.name for end in graph.outputs_to(self.tree, panel)]

    @BOTH_WAYS
    def test_allwinner_keeps_panel_lvds_where_that_cannot_bind(self, whole):
        panel = self.migrate(whole, LVDS, self.built("allwinner.dts"))
        assert panel.strings("compatible")[1:] == ["panel-lvds"] and "width-mm" not in panel
        assert run(TOOL, "check-dt", TREES / "allwinner-fallback.dts")[0] == 0

        self.migrate(whole, LVDS, self.built("allwinner.dts", '/ { rgb: rgb { function = "lcd0"; };'
                                             "host { pinctrl-0 = <&rgb>; }; };"), status=1)
        assert "set up for RGB" in self.said

    @BOTH_WAYS
    def test_a_blob_with_no_labels(self, whole):
        assert ("pwms" in self.migrate(whole, LVDS, self.built("plain.dts", labels=False))) == whole
        self.migrate(whole, LVDS, self.built("px30.dts"), self.built("px30-panel.dtso", "", False))

    def test_where_no_overlay_can_do_it_says_what_can(self):
        self.migrate(False, LVDS, self.built("allwinner.dts", labels=False), status=1)
        assert "--dtb" in self.said

    def test_a_whole_tree_changes_only_what_the_panel_needs(self):
        board = self.scratch / "board.dtb"
        subprocess.run(["dtc", "-q", "-b", "3", "-i", TREES, "-o", board, "-"], check=True,
                       text=True, input=(TREES / "plain.dts").read_text().replace(
                           "/dts-v1/;", "/dts-v1/; /memreserve/ 0x1000 0x2000;"))
        self.migrate(True, LVDS, board)
        old = Tree(board.read_bytes())
        assert self.tree.blob[28:32] == old.blob[28:32] and self.tree.blob[40:72].strip(b"\0") \
            and b"\x10\0\0\0\0\0\0\0\x20" in self.tree.blob[:96]
        assert [node.path for node in self.tree.nodes
                if node.properties != old.find(node.path).properties] == ["/backlight", "/panel"]

    def test_a_whole_tree_never_takes_an_inputs_place(self):
        board = self.built("plain.dts")
        before = board.read_bytes()
        assert run(TOOL, "migrate", "--panel", LVDS, "--dtb", board, board)[0] == 2
        assert board.read_bytes() == before
        assert "no tree to boot from" in run(TOOL, "migrate", "--panel", LVDS, "--dtb",
                                             self.scratch / "x", "/sys/firmware/fdt")[1]

    @BOTH_WAYS
    def test_it_can_be_run_on_its_own_result(self, whole):
        for name, sequence in ("plain.dts", (LVDS, LVDS)), ("in-place.dts", (EDP, "b125han02.2")):
            self.result = self.built(name)
            for again, model in enumerate(sequence):
                assert self.migrate(whole, model, self.result).is_a(f"auo,{model}")
                assert ("both are needed" in self.said) == bool(again and not whole)

    def test_a_whole_tree_goes_from_one_link_to_two_and_back(self):
        self.result = self.built("plain.dts", IMX6, labels=False)
        for model in DUAL, LVDS, DUAL:
            self.migrate(True, model, self.result)
            assert ("fsl,dual-channel" in self.tree.find("/host")) == (model == DUAL)

    def test_a_raspberry_pi_gets_no_label_of_another_overlay(self):
        self.migrate(False, LVDS, self.built("pi.dts"), self.built("pi-panel.dtso"))
        assert "&out" not in self.said and "&in" not in self.said

        user = self.scratch / "user.dtso"
        user.write_text('/dts-v1/; /plugin/; &in { a; };'
                        f'&{{/panel}} {{ compatible = "auo,{LVDS}"; }};')
        assert "keeps such labels private" in run(TOOL, "check-dt", TREES / "pi.dts",
                                                  TREES / "pi-panel.dtso", user)[1]

    @BOTH_WAYS
    def test_ports_go_by_their_numbers(self, whole):
        paths = self.built("two-links.dts"), self.built("two-links-panel.dtso")
        assert self.sent_from(self.migrate(whole, LVDS, *paths)) == ["port@2"]
        panel = self.migrate(whole, DUAL, *paths)
        assert self.sent_from(panel) == ["port@2", "port@3"]
        assert "dual-lvds-odd-pixels" in graph.ports(panel)[0]

    @BOTH_WAYS
    def test_a_stale_port_goes(self, whole):
        panel = self.migrate(whole, DUAL, self.built("stale-port.dts"))
        assert list(panel.children) == ["ports"] and self.sent_from(panel) == ["port@2", "port@3"]

    @BOTH_WAYS
    def test_rockchips_logo_goes_off_and_its_output_on(self, whole):
        for name in "rockchip-logo.dts", "rockchip-output-off.dts":
            self.migrate(whole, EDP, self.built(name))
            assert self.tree.find("/display-subsystem/route/route-edp").disabled_by()
            assert not self.tree.find("/edp/ports/port@0/endpoint").disabled_by()
        assert "U-Boot's logo" in run(TOOL, "check-dt", self.built(
            "rockchip-logo.dts", f'&{{/panel}} {{ compatible = "auo,{EDP}"; }};'))[1]

    @BOTH_WAYS
    def test_another_display_that_will_break_is_named(self, whole):
        self.migrate(whole, DUAL, self.built("shared-pll.dts"))
        assert "warning: /lcdif1 runs from the video PLL too" in self.said
        self.migrate(whole, DUAL,
                     self.built("shared-pll.dts", '&{/lcdif1} { status = "disabled"; };'))
        assert "will break" not in self.said

        self.migrate(whole, DUAL, self.built("plain.dts", IMX6 + SECOND_PANEL + "&{/host} {"
                                             "lvds-channel@1 { reg = <1>; port@4 { reg = <4>; out2:"
                                             "endpoint { remote-endpoint = <&in2>; }; }; }; };"
                                             '&{/second} { compatible = "test,bridge"; };'))
        assert "warning: /second loses its video" in self.said

    @BOTH_WAYS
    def test_nxps_own_kernel_splits_by_a_flag(self, whole):
        self.migrate(whole, DUAL, self.built("nxp-kernel.dts"))
        assert "fsl,dual-channel" in self.tree.find("/ldb")

    @BOTH_WAYS
    def test_an_enable_pin_that_is_the_lights(self, whole):
        panel = self.migrate(whole, EDP, self.built("enable-is-light.dts"))
        assert "enable-gpios" not in panel
        assert self.tree.follow(panel, "backlight").cells("gpios")[1] == 4
        assert "enables the light" in self.said and "dimmed over AUX" in self.said
        assert "switches VDD" not in self.said and "by itself" not in self.said

    @BOTH_WAYS
    def test_it_agrees_with_our_overlay_about_the_pinebook_pro(self, whole, linux):
        def pins(tree, panel):
            switch = tree.follow(panel, "power-supply")
            return "enable-gpios" in panel, "regulator-always-on" in switch, [
                (provider.path, cells) for node, name in ((switch, "gpio"),
                                                          (panel, "vled-enable-gpios"))
                for provider, cells in tree.specifiers(node, name, "gpio")]

        board = self.scratch / "pro.dtb"
        board.write_bytes(files.load(linux / "arch/arm64/boot/dts/rockchip/rk3399-pinebook-pro.dts",
                                     labels=True)[0].blob)
        ours = files.load(board, [TOP / "Documentation/overlays/panel-auo-pinebook-pro.dts"])[0]
        panel = self.migrate(whole, "b125han02.2", board)
        assert pins(self.tree, panel) == pins(ours, ours.find("/panel-auo"))

    def test_among_several_panels_it_takes_the_one_with_the_link(self):
        board = self.built("plain.dts", SECOND_PANEL + '/ { edp { compatible = "parade,ps8640";'
                           "port@1 { reg = <1>; out2: endpoint { remote-endpoint = <&in2>; }; }; };"
                           'second { compatible = "edp-panel"; }; };')
        assert self.migrate(True, LVDS, board).path == "/panel"
        assert self.migrate(True, EDP, board).path == "/second"

    def test_a_connector_is_never_taken_for_a_panel(self):
        self.migrate(False, LVDS, TREES / "no-panel.dts", status=2)
        assert "hdmi" not in self.said
        self.migrate(False, LVDS, "--node=/hdmi-connector", TREES / "no-panel.dts", status=1)

    @BOTH_WAYS
    def test_rockchips_first_video_port_is_an_output_and_no_other_input_is_enabled(self, whole):
        self.migrate(whole, EDP, self.built("rockchip-vp0.dts"))
        assert self.tree.labels["edp_in_vp1"].disabled_by()

    @BOTH_WAYS
    def test_the_rail_that_is_vdd_is_not_also_written_as_vled(self, whole):
        more = ("/ { rail: rail { }; }; &{/panel} { power-supply = <&rail>; };"
                "&{/backlight} { power-supply = <&rail>; };")
        assert "vled-supply" not in self.migrate(whole, LVDS, self.built("plain.dts", more))
        assert "is VDD and so cannot be VLED" in self.said
