# SPDX-License-Identifier: GPL-2.0
"""The survey's second part: add a panel to each stock board of a known family that has none."""

import re
from typing import Iterator

from panel_auo import Failure, models
from panel_auo.dt import graph, pinctrl
from panel_auo.dt.tree import Tree
from panel_auo.migrate import Refusal, find, plan
from panel_auo.migrate.adding import names, outputs
from panel_auo.migrate.adding.claims import Claims
from panel_auo.migrate.overlay import Method, Overlay
from panel_auo.migrate.wiring import Wiring
from . import soundness, survey_pins
from .soundness import REFUSED, SOUND, UNSOUND

# By a board's compatible, the most specific first: the SoC's own source, and the models to try.
LVDS, DUAL, EDP = "b156xw02-v7", "b156rw01-v3", "b156han04.4"
SOCS = {
    "fsl,imx6qp": ("imx6qp.dtsi", LVDS), "fsl,imx6q": ("imx6q.dtsi", DUAL),
    "fsl,imx6dl": ("imx6dl.dtsi", LVDS), "fsl,imx8mp": ("imx8mp.dtsi", LVDS, DUAL),
    "allwinner,sun7i-a20": ("sun7i-a20.dtsi", LVDS),
    "rockchip,rk3288": ("rk3288.dtsi", LVDS, DUAL, EDP), "rockchip,rk3399": ("rk3399.dtsi", EDP),
    "rockchip,rk3588": ("rk3588.dtsi", EDP), "rockchip,rk3588s": ("rk3588s.dtsi", EDP),
    "rockchip,rk3576": ("rk3576.dtsi", EDP),
}


def soc_of(tree: Tree) -> tuple[str, ...]:
    return next((SOCS[name] for name in SOCS if tree.root.is_a(name)), ())


def flaws(old: Tree, made: plan.Plan) -> Iterator[str]:
    yield from soundness.flaws(old, made)
    for pad in survey_pins.contested(made.tree) - survey_pins.contested(old):
        yield f"two devices have the pad {pad}"

    said = str(made.remarks())
    for node in (node for node in old.nodes if not node.disabled_by()):
        new, remote = made.tree.find(node.path), old.follow(node, "remote-endpoint")
        if remote and any(f"{graph.device_of(end).path} is lost" in said for end in (node, remote)):
            continue  # the link to an output that is said to be lost
        if not new or new.disabled_by() and not any(
                each.path in said for each in list(node.lineage())[:-1]):
            yield f"{node.path} no longer runs, and that is not said"
        elif remote and not remote.disabled_by() and "compatible" in next(
                each for each in remote.lineage() if not re.match("port|endpoint", each.name)) \
                and new.cells("remote-endpoint") != node.cells("remote-endpoint"):
            yield f"{node.path} has lost its link"


def _free_pins(tree: Tree) -> list[str]:
    """As the tool sees it."""
    soc = pinctrl.of(tree)
    claims = Claims(soc, Overlay(tree, Method.WHOLE_TREE))
    return [name for name, pin in soc.pins.items() if not claims.obstacle(pin, soc.as_gpio(pin))]


def _free_wiring(tree: Tree, model: models.Model, host: str) -> Wiring:
    """Every line that the board has a pin left for."""
    soc = pinctrl.of(tree)
    claims = Claims(soc, Overlay(tree, Method.WHOLE_TREE))
    pwm = ""
    for _, way in names.pwm_pins(soc):
        if way.controller.disabled_by() and not any(claims.obstacle(*each)
                                                    for each in way.pins.items()):
            pwm = "".join(map(soc.name, way.pins))
            break

    vdd, vled, led_en, hpd, *_ = (name for name in reversed(_free_pins(tree)) if name != pwm)
    if model.is_lvds:
        hpd = ""
    return Wiring(host, vdd, f"{vled}:low", led_en, pwm, hpd)


def _try(tree: Tree, model: models.Model) -> tuple[str, str]:
    if not (idle := outputs.idle(tree, model)):
        return REFUSED, " ".join(outputs.offer(tree, model).split())
    soc = soc_of(tree)[0].removesuffix(".dtsi")
    if taken := survey_pins.not_free(tree, soc, _free_pins(tree)):
        return UNSOUND, f"{taken[0]} is taken for free"
    try:
        made = plan.whole_tree(tree, model, _free_wiring(tree, model, idle[0].node.path))
    except Refusal as refusal:
        return REFUSED, str(refusal).splitlines()[-1].strip()
    return next(((UNSOUND, flaw) for flaw in flaws(tree, made)), (SOUND, ""))


def try_tree(tree: Tree) -> list[tuple[str, str]]:
    return [] if soundness.panels(tree) else [_try(tree, models.find(name))
                                              for name in soc_of(tree)[1:]]


def taken_for_panels(tree: Tree, others: frozenset[str]) -> list[str]:
    """Of the nodes with those compatibles, any that --node would accept."""
    taken = []
    for node in (node for node in tree.nodes if others & {*node.strings("compatible")}):
        try:
            taken.append(find.panel(tree, models.find(LVDS), node.path).path)
        except Failure:
            continue
    return taken
