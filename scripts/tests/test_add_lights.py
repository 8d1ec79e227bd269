# SPDX-License-Identifier: GPL-2.0
"""Each wiring that the options can describe, on the virtual board with its panel taken away."""

import itertools
import re

import pytest

from panel_auo import models
from panel_auo.dt import files
from panel_auo.dt.tree import Tree
from panel_auo.migrate import plan
from panel_auo.migrate.wiring import Wiring
from harness import TOP, build, machine

pytestmark = pytest.mark.dt

BOARD = TOP / "scripts/tests/trees/virtual-board.dtsi"
GPIO = "/virtual-board/gpio"
LINES = {"vdd": f"{GPIO}:4", "vled": f"{GPIO}:5", "led_en": f"{GPIO}:1",
         "pwm": "/virtual-board/pwm"}
HOSTS = {"b156xw02-v7": ("rockchip_lvds", "rockchip,rk3288-lvds"),
         "b156rw01-v3": ("imx-ldb", "fsl,imx6q-ldb"),
         "b156han04.4": ("analogix_dp", "rockchip,rk3399-edp")}

# Each set of lines on each link. The polarity and HPD take turns, so that each meets every line.
SETS = [lines for count in range(5) for lines in itertools.combinations(LINES, count)]
WIRINGS = [(model, lines + ("hpd",) * (edp and turn % 4 < 2), bool((turn + edp) % 2))
           for turn, lines in enumerate(SETS)
           for edp, model in enumerate(["b156rw01-v3" if turn % 3 else "b156xw02-v7",
                                        "b156han04.4"])]


@pytest.mark.parametrize("model, lines, low", WIRINGS, ids=[
    "-".join([model, *lines, "low" * low]) for model, lines, low in WIRINGS])
def test_it_lights_and_breaks_only_what_was_given_up(uml, model, lines, low):
    host, compatible = HOSTS[model]
    tree = Tree(files.compile_source(f"""#include "{BOARD}"
        /delete-node/ &panel; /delete-node/ &bl; /delete-node/ &vdd; /delete-node/ &vled;
        &source {{ compatible = "test,vb-source", "{compatible}"; status = "disabled";
                   /delete-node/ port; ports {{ }}; }};""", BOARD))
    given = {line: (LINES | {"hpd": f"{GPIO}:2"})[line] + ":low" * low for line in lines}
    made = plan.whole_tree(tree, models.find(model), Wiring("/virtual-board/source", **given))

    board = [f"tied-{line.replace('_', '-')}" for line in LINES if line not in lines] \
        + ["inverted-gpios"] * low + ["inverted-pwm"] * (low and "pwm" in lines)
    run = machine.uml(uml, build.modules(uml), "migrated", model, host, *board,
                      cmdline=["kmemleak=off"], tree=made.tree.blob).checked()
    for rule in run.files["broken"].decode().splitlines():
        assert rule in " ".join(made.overlay.given_up)
    assert not re.search("panel-auo [^ ]*: (?!Skipping)", run.console)
