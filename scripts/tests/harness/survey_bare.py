# SPDX-License-Identifier: GPL-2.0
"""The survey's second part: add a panel to each stock board of a known family that has none."""

import re
from collections import Counter
from typing import Iterator

from panel_auo import Failure, models
from panel_auo.dt.tree import Node, Tree
from panel_auo.migrate import Refusal, find, plan
from panel_auo.migrate.adding import names, outputs, pinctrl
from panel_auo.migrate.wiring import Wiring
from panel_auo.migrate.adding.claims import Claims
from panel_auo.migrate.overlay import Means, Overlay
from . import soundness
from .soundness import REFUSED, SOUND, UNSOUND

# By a board's compatible, the most specific first: the SoC's own source, and the models to try.
LVDS, DUAL, EDP = "b156xw02-v7", "b156rw01-v3", "b156han04.4"
SOCS = {
    "fsl,imx6qp": ("imx6qp.dtsi", LVDS), "fsl,imx6q": ("imx6q.dtsi", DUAL),
    "fsl,imx6dl": ("imx6dl.dtsi", LVDS), "fsl,imx8mp": ("imx8mp.dtsi", LVDS, DUAL),
    "allwinner,sun7i-a20": ("sun7i-a20.dtsi", LVDS),
    "rockchip,rk3288": ("rk3288.dtsi", LVDS, DUAL, EDP), "rockchip,rk3399": ("rk3399.dtsi", EDP),
}


def soc_of(tree: Tree) -> tuple[str, ...]:
    return next((SOCS[name] for name in SOCS if tree.root.is_a(name)), ())


def pads(tree: Tree, device: Node) -> Iterator[tuple[object, object]]:
    """Each pad and function in its default state, from the cells alone."""
    states = device.strings("pinctrl-names")
    for phandle in device.cells(f"pinctrl-{[*states, 'default'].index('default')}"):
        if group := tree.by_phandle(phandle):
            imx, rockchip = group.cells("fsl,pins"), group.cells("rockchip,pins")
            yield from zip(zip(imx[::6], imx[1::6]), (mode & 7 for mode in imx[3::6]))
            yield from zip(zip(rockchip[::4], rockchip[1::4]), rockchip[2::4])
            yield from ((pin, str(group.strings("function"))) for pin in group.strings("pins"))


def _contested(tree: Tree) -> Counter[object]:
    """The kernel gives a pad to one device only, and fails the other's probe."""
    uses = Counter(pad for node in tree.nodes if not node.disabled_by()
                   for pad in {pad for pad, _ in pads(tree, node)})
    return uses - Counter(uses.keys())


def flaws(old: Tree, made: plan.Plan) -> Iterator[str]:
    yield from soundness.flaws(old, made)
    for pad in _contested(made.tree) - _contested(old):
        yield f"two devices have the pad {pad}"

    said = str(made.remarks())
    for node in (node for node in old.nodes if not node.disabled_by()):
        new, remote = made.tree.find(node.path), old.follow(node, "remote-endpoint")
        if not new or new.disabled_by() and not any(
                each.path in said for each in list(node.lineage())[:-1]):
            yield f"{node.path} no longer runs, and that is not said"
        elif remote and not remote.disabled_by() and "compatible" in next(
                each for each in remote.lineage() if not re.match("port|endpoint", each.name)) \
                and new.cells("remote-endpoint") != node.cells("remote-endpoint"):
            yield f"{node.path} has lost its link"


def _free_wiring(tree: Tree, model: models.Model, host: str) -> Wiring:
    """Every line that the board has a pin left for."""
    soc = pinctrl.of(tree)
    claims = Claims(soc, Overlay(tree, Means.WHOLE_TREE), ())
    ways = [way for _, way in names.pwm_pins(soc) if way.controller.disabled_by()
            and not any(claims.obstacle(*each) for each in way.pins.items())]
    pwm = [pin for way in ways[:1] for pin in way.pins]
    free = [name for name, pin in reversed(soc.pins.items()) if pin not in pwm
            and not claims.obstacle(pin, soc.as_gpio(pin))]
    return Wiring(host, free[0], f"{free[1]}:low", free[2], "".join(map(soc.name, pwm)),
                  free[3] * (not model.is_lvds))


def _try(tree: Tree, model: models.Model) -> tuple[str, str]:
    if not (idle := outputs.idle(tree, model)):
        return REFUSED, " ".join(outputs.offer(tree, model).split())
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
