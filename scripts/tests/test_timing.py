# SPDX-License-Identifier: GPL-2.0
"""panel-auo timing: its nodes pass check-dt, and are the modes that light."""

import re

import pytest

from panel_auo import models, timing
from common import PORT, TOOL, Case, board, fails, naming, ports, run, succeeds
from harness import build, machine


def figures(node):
    return [int(figure) for figure in re.findall(r"<(\d+)>", node)]


class TestTiming(Case):
    def node(self, model, *args):
        return succeeds(TOOL, "timing", "--panel", model, *args)

    def test_the_raspberry_pi_gets_71_4_mhz(self):
        found = timing.Timing(*figures(self.node("B156XW02 V7", "--parent", "3GHz")))
        assert (found.hz, found.vtotal) == (71428571, 784)
        assert found.refresh == pytest.approx(60, abs=0.05)

    def test_the_datasheets_clock_gives_the_datasheets_mode(self):
        assert figures(self.node("b156xw02-v7", "--clock",
                                 "71.8 MHz")) == [71800000, 1366, 48, 32, 80, 768, 3, 6, 7]

    def test_every_clock_in_range_has_a_legal_timing(self):
        for model in models.every():
            least, _, most = model.span("pixelclock")
            for hz in (*range(least, most, (most - least) // 7), most):
                with naming(f"{model.name} {hz}"):
                    found = timing.best(model, [hz])
                    assert timing.faults(model, found) == []
                    assert found.refresh < 60.1

    def test_it_names_the_limit_that_is_in_the_way(self):
        for args in ("--clock", "83.3M"), ("--parent", "100MHz"), \
                ("--parent", "3GHz", "--divider", "36"), ("--clock", "2MHz"):
            status, output = run(TOOL, "timing", "--panel", "b156xw02-v7", *args)
            assert status == 1, output
            assert "65000000 to 80000000" in output

    def test_a_wrong_argument_is_named(self):
        assert "write 71400000 or 71.4MHz" in fails(TOOL, "timing", "--panel", "b156xw02-v7",
                                                    "--clock", "71.4")
        assert "b156xw02-v7" in fails(TOOL, "timing", "--panel", "b156", "--clock", "71.4M")

    def test_each_models_node_passes_check_dt_and_lights(self, uml):
        nodes = {model: self.node(model, "--parent", "3GHz") for model in models.ids()}
        for model, node in nodes.items():
            source = self.scratch / "board.dts"
            source.write_text(board(model, "power-supply = <&vdd>;", node,
                                    ports("odd", "even") if "rw" in model else PORT))
            assert "errors: 0, warnings: 0" in succeeds(TOOL, "check-dt", source)

        files = machine.uml(uml, build.modules(uml), "timing", *(
            ":".join([model, *map(str, figures(node))]) for model, node in nodes.items()),
            cmdline=["kmemleak=off"]).checked().files
        for model, node in nodes.items():
            asked = timing.Timing(*figures(node))
            assert f"\ntotals\t{asked.hz // 1000}\t{asked.htotal}\t{asked.vtotal}\n" in files[
                model].decode()
