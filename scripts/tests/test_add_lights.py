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
HPD = {"hpd": f"{GPIO}:2"}
HOSTS = {"b156xw02-v7": ("rockchip_lvds", "rockchip,rk3288-lvds"),
         "b156rw01-v3": ("imx-ldb", "fsl,imx6q-ldb"),
         "b156han04.4": ("analogix_dp", "rockchip,rk3399-edp")}

# Each set of lines on each link. The polarity and HPD take turns, so that each meets every line.
SETS = [lines for count in range(5) for lines in itertools.combinations(LINES, count)]
WIRINGS = []
for turn, lines in enumerate(SETS):
    WIRINGS.append(("b156rw01-v3" if turn % 3 else "b156xw02-v7", lines, turn % 2 == 1))
    WIRINGS.append(("b156han04.4", (*lines, "hpd") if turn % 4 < 2 else lines, turn % 2 == 0))


def lights(uml, tree, model, host, lines, low):
    """Returns the plan, having held the simulated panel's verdict to it."""
    level = "low" if low else "high"
    given = {line: f"{(LINES | HPD)[line]}:{level}" for line in lines}
    made = plan.whole_tree(tree, models.find(model), Wiring("/virtual-board/source", **given))

    board = [f"tied-{line.replace('_', '-')}" for line in LINES if line not in lines]
    if low:
        board.append("inverted-gpios")
    if low and "pwm" in lines:
        board.append("inverted-pwm")
    run = machine.uml(uml, build.modules(uml), "migrated", model, host, *board,
                      cmdline=["kmemleak=off"], tree=made.tree.blob).checked()
    for rule in run.files["broken"].decode().splitlines():
        assert rule in " ".join(made.overlay.given_up)
    assert not re.search("panel-auo [^ ]*: (?!Skipping)", run.console)
    return made


@pytest.mark.parametrize("model, lines, low", WIRINGS, ids=[
    "-".join([model, *lines, "low" if low else "high"]) for model, lines, low in WIRINGS])
def test_it_lights_and_breaks_only_what_was_given_up(uml, model, lines, low):
    host, compatible = HOSTS[model]
    tree = Tree(files.compile_source(f"""#include "{BOARD}"
        /delete-node/ &panel; /delete-node/ &bl; /delete-node/ &vdd; /delete-node/ &vled;
        &source {{ compatible = "test,vb-source", "{compatible}"; status = "disabled";
                   /delete-node/ port; ports {{ }}; }};""", BOARD))
    lights(uml, tree, model, host, lines, low)


@pytest.mark.parametrize("model, lines", [("b156han04.4", (*LINES, "hpd")),
                                          ("b125han02.2", LINES), ("b156xtn04.1", LINES)])
def test_an_rk3588s_wiring_lights_under_aux_bus_with_its_own_mode(uml, model, lines):
    tree = Tree(files.compile_source(f"""#include "{BOARD}"
        /delete-node/ &panel; /delete-node/ &bl; /delete-node/ &vdd; /delete-node/ &vled;
        &source {{ compatible = "test,vb-source", "rockchip,rk3588-edp"; status = "disabled";
                   reg = <0 0xfdec0000>; /delete-node/ port; ports {{ }}; }};
        / {{ cru: cru {{ compatible = "rockchip,rk3588-cru"; #clock-cells = <1>;
                         assigned-clocks = <&cru 6>; assigned-clock-rates = <1188000000>; }};
             vop {{ compatible = "rockchip,rk3588-vop";
                    ports {{ port@2 {{ reg = <2>; }}; }}; }}; }};""", BOARD))
    made = lights(uml, tree, model, "analogix_dp-7.3", lines, False)
    assert made.panel.parent.name == "aux-bus" and "panel-timing" in made.panel.children
