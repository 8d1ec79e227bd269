# SPDX-License-Identifier: GPL-2.0
"""The pixel clocks that a host can make, where the tree tells."""

from typing import Iterator

from .. import Failure, timing
from ..models import Model
from . import Finding, error, graph, hosts, warning
from .tree import Node, Tree

_MOST_LANE_BPS = 10 ** 9  # into an SN65DSI83 or 84
_IMX8MP_VIDEO_PLL = 20
_IMX8MP_VIDEO_PLL_OUT = 40
_IMX8MP_PIXEL_MULTIPLEXERS = {273: 172, 274: 313}  # by the gate that an LCDIF names
_RK3588_GPLL = 6
_RK3588_MOST_DIVIDER = 32


def _path(tree: Tree, panel: Node) -> list[Node]:
    return [device for output in graph.outputs_to(tree, panel)[:1]
            for device in graph.upstream(tree, output)]


def _raspberry_pi(tree: Tree, panel: Node) -> list[int]:
    """Its DSI divides a fixed PLL by an integer, for lanes that share 24 bits to a pixel."""
    path = _path(tree, panel)
    if len(path) < 2 or not path[-1].is_a("brcm,bcm2.*-dsi."):
        return []
    lanes = max(len(end.cells("data-lanes")) for pair in graph.inputs(tree, path[-2])
                for end in pair)
    pll_hz = (3 if tree.root.is_a("brcm,bcm2711") else 2) * 10 ** 9
    return [pll_hz // divider * lanes // 24 for divider in range(1, 40) if lanes
            and pll_hz // divider <= _MOST_LANE_BPS]


def imx8mp_pll(tree: Tree, panel: Node) -> tuple[Node, int] | None:
    """The node that sets the PLL behind an i.MX8MP's LVDS, and the index of its rate."""
    path = _path(tree, panel)
    if not path or not path[0].is_a("fsl,imx8mp-ldb"):
        return None
    for node in path[0].lineage():
        rates = node.cells("assigned-clock-rates")
        for at, (_, cells) in enumerate(tree.specifiers(node, "assigned-clocks", "clock")):
            if cells == (_IMX8MP_VIDEO_PLL,) and any(rates[at:at + 1]):
                return node, at
    return None


def _has_left_the_video_pll(tree: Tree, lcdif: Node) -> bool:
    controller, cells = tree.specifiers(lcdif, "clocks", "clock")[0]
    multiplexer = (controller, (_IMX8MP_PIXEL_MULTIPLEXERS.get(sum(cells), 0),))
    for node in tree.nodes:
        for clock, parent in zip(tree.slots(node, "assigned-clocks", "clock"),
                                 tree.slots(node, "assigned-clock-parents", "clock")):
            if clock == multiplexer and parent and parent[1] != (_IMX8MP_VIDEO_PLL_OUT,):
                return True
    return False


def imx8mp_pll_sharers(tree: Tree, panel: Node) -> list[Node]:
    """The other live display controllers with a pixel clock from there. HDMI's is its PHY's."""
    pll = imx8mp_pll(tree, panel)
    if not pll:
        return []
    controller = tree.specifiers(pll[0], "assigned-clocks", "clock")[pll[1]][0]
    others = [node for node in tree.nodes if node.is_a("fsl,imx8mp-lcdif.?")
              and not node.disabled_by() and node not in _path(tree, panel)]
    return [node for node in others if tree.follow(node, "clocks") is controller
            and not _has_left_the_video_pll(tree, node)]


def _rk3588(tree: Tree, panel: Node) -> list[int]:
    """A video port divides a PLL that it cannot change. A mode's clock is in whole kHz."""
    if not any(device.is_a("rockchip,rk3588-edp") for device in _path(tree, panel)):
        return []
    for node in tree.nodes:
        if node.is_a("rockchip,rk3588-cru"):
            rates = dict(zip(tree.slots(node, "assigned-clocks", "clock"),
                             node.cells("assigned-clock-rates")))
            hz = rates.get((node, (_RK3588_GPLL,)), 0)
            return [hz // divider for divider in range(1, _RK3588_MOST_DIVIDER + 1)
                    if hz and hz % (divider * 1000) == 0]
    return []


def _fixed(tree: Tree, panel: Node) -> list[int]:
    """Where the channel runs from its host's fixed clock: the rate with one link, and with two."""
    for host in hosts.of(tree, panel)[:1]:
        clock, channel = host.kind.fixed_clock, host.output.number("reg")
        for node in (node for node in tree.nodes if clock and node.is_a(clock["compatible"])):
            parents = dict(zip(tree.slots(node, "assigned-clocks", "clock"),
                               tree.slots(node, "assigned-clock-parents", "clock")))
            multiplexer = tuple(clock["multiplexers"][channel:channel + 1])
            if parents.get((node, multiplexer)) == (node, (clock["parent"],)):
                return [clock["hz"] * links // 7 for links in (1, 2)]
    return []


def makeable(tree: Tree, panel: Node) -> list[int]:
    """Empty if that is not known. An LVDS clock is seven to a pixel, and divides the PLL too."""
    if pll := imx8mp_pll(tree, panel):
        return [pll[0].cells("assigned-clock-rates")[pll[1]] // (7 * n) for n in range(1, 9)]
    return _raspberry_pi(tree, panel) or _rk3588(tree, panel) or _fixed(tree, panel)


def best_timing(model: Model, clocks: list[int]) -> timing.Timing | None:
    least, _, most = model.span("pixelclock")
    allowed = [hz for hz in clocks if least <= hz <= most]
    try:
        return timing.best(model, allowed) if allowed else None
    except Failure:
        return None


def _retuned(tree: Tree, panel: Node) -> Iterator[Finding]:
    rivals = imx8mp_pll_sharers(tree, panel)
    if any(device.is_a("allwinner,sun[47]i-a[12]0-tcon.*") for device in _path(tree, panel)):
        rivals += [node for node in tree.nodes
                   if node.is_a("allwinner,sun[47]i-a[12]0-hdmi") and not node.disabled_by()]
    for rival in rivals:
        yield warning(rival.path, "it can share the panel's video PLL, so a mode that is set on it "
                      "may push the panel's clock out of its limits",
                      "disable it, or do not use the two displays together", "hardware")


def check(tree: Tree, model: Model, panel: Node, asked_hz: int) -> Iterator[Finding]:
    yield from _retuned(tree, panel)
    yield from _too_fast(tree, model, panel, asked_hz)


def _too_fast(tree: Tree, model: Model, panel: Node, asked_hz: int) -> Iterator[Finding]:
    """A Raspberry Pi makes the slowest clock that is not under the one that is asked for."""
    clocks, most = _raspberry_pi(tree, panel), model.span("pixelclock")[2]
    made = min((hz for hz in clocks if hz >= asked_hz // 1000 * 1000), default=0)
    if not clocks or 0 < made <= most:
        return

    found = f"would make {made / 1e6:.1f} MHz, over {model.name}'s {most / 1e6:g} MHz" if made \
        else "would need over 1 Gbit/s on each DSI lane"
    what = f"asked for {asked_hz / 1e6:.1f} MHz, the Raspberry Pi {found}"
    if best := best_timing(model, clocks):
        yield error(panel.path, what, "add the panel-timing from: panel-auo timing "
                    f"--panel {model.id} --clock {best.hz}", "migrate")
    else:
        yield error(panel.path, what, "with this many DSI lanes, no clock of its suits the panel",
                    "hardware")
