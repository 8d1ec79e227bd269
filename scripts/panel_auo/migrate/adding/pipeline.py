# SPDX-License-Identifier: GPL-2.0
"""All that has to run for an output to send video, and what that does to other displays."""

from ...dt import chain, graph
from ...dt.tree import Node, Tree
from ...models import Model
from .. import Refusal, video
from ..overlay import Block, Overlay
from . import clock_parents, video_ports
from .claims import Claims
from .outputs import Output


def enable(node: Node, overlay: Overlay) -> None:
    for each in node.lineage():
        if each.disabled_by() is each:
            overlay.at(each).properties["status"] = '"okay"'


def _sources(tree: Tree, output: Output) -> list[Node]:
    """The endpoints that can feed it."""
    return [remote for port in graph.ports(output.host.output)
            if port.number("reg") not in output.host.kind.ports for end in port.named("endpoint")
            if end.disabled_by() is not end and (remote := tree.follow(end, "remote-endpoint"))]


def _enable_devices(tree: Tree, output: Output, controllers: list[Node], claims: Claims,
                    overlay: Overlay) -> None:
    whole = [node for node in tree.nodes if node.is_a(output.controller.also)]
    needed = [output.host.output, *whole, *controllers]
    for node in needed:
        enable(node, overlay)
        if node.disabled_by() and node not in (output.host.output, output.host.device):
            claims.take(node.path, dict(claims.soc.every_state(node)), node)
        needed += [other for name, kind in (("phys", "phy"), ("iommus", "iommu"))
                   for other, _ in tree.specifiers(node, name, kind) if other not in needed]

    if any(node.disabled_by() for node in whole) \
            and any(node.is_a("simple-framebuffer") for node in tree.nodes):
        overlay.breaks.append("A picture that only the bootloader sets up, on an output that the "
                              "tree leaves disabled, ends when Linux starts its display driver.")


def _other_channels(model: Model, output: Output, overlay: Overlay) -> None:
    """One with nothing to show would fail the probe of them all."""
    for channel in output.channels:
        ours = channel is output.host.output
        if "display-timings" in channel.children and not channel.disabled_by() \
                and (ours or model.links == 2):
            overlay.breaks.append(f"The display that {channel.path} has timings for gives way.")
        if not ours and channel.disabled_by() is not channel \
                and (channel.disabled_by() or model.links == 2):
            overlay.at(channel).properties["status"] = '"disabled"'


def _count_displays(tree: Tree, output: Output, overlay: Overlay) -> None:
    sources = _sources(tree, output)
    others = []
    for port in filter(None, (source.parent for source in sources)):
        for end in port.named("endpoint"):
            remote = tree.follow(end, "remote-endpoint")
            if not remote or remote.disabled_by():
                continue
            device = graph.device_of(remote)
            if device is not output.host.output and device not in others:
                others.append(device)

    if len(others) >= len(sources) > 0:
        overlay.breaks.append(f"The SoC scans out {len(sources)} pictures, so not all of these "
                              "can show one of their own beside the panel: "
                              f"{', '.join(node.path for node in others)}.")


def _set_clock(tree: Tree, model: Model, output: Output, overlay: Overlay) -> None:
    clock, first = output.host.kind.fixed_clock, output.host.output.number("reg")
    for node in tree.nodes:
        if clock and node.is_a(clock["compatible"]):
            multiplexers = clock["multiplexers"][first:first + model.links]
            clock_parents.assign(tree, node, node, dict.fromkeys(multiplexers, clock["parent"]),
                                 overlay)


def _take_the_phy(tree: Tree, output: Output, overlay: Overlay) -> list[Node]:
    """Returns the outputs that have to give it up."""
    rivals = chain.phy_rivals(tree, output.host.device)
    for rival, phy in rivals:
        overlay.at(rival, "The panel has its PHY now.").properties["status"] = '"disabled"'
        overlay.breaks.append(f"The output {rival.path} is lost, with any sound that it carries, "
                              f"since the panel takes its PHY, {phy.path}.")
        overlay.assumed.append(f"The lanes of {phy.path} go to the panel, and no monitor is "
                               "plugged into a socket on them.")
    return [rival for rival, _ in rivals]


def _drop_unused_links(tree: Tree, output: Output, overlay: Overlay) -> None:
    """An idle output may be linked to a node that is disabled, or is left for an overlay."""
    for port in graph.ports(output.host.output):
        if port.number("reg") not in output.host.kind.ports:
            continue
        for end in port.named("endpoint"):
            remote = tree.follow(end, "remote-endpoint")
            if remote and end.number("reg") == 0:
                overlay.delete(remote, "remote-endpoint")
                overlay.delete(end, "remote-endpoint")


def _connect(tree: Tree, output: Output, panel: Block, overlay: Overlay) -> None:
    if overlay.can_delete:
        _drop_unused_links(tree, output, overlay)
    video.attach(panel, [video.endpoint_at(output.host.output, number, overlay)
                         for number in output.ports], False, overlay)


def set_up(tree: Tree, model: Model, output: Output, panel: Block, claims: Claims,
           overlay: Overlay) -> None:
    controller, device = output.controller, output.host.device
    lost = _take_the_phy(tree, output, overlay)
    claims.release(lost)

    if model.is_lvds:
        if missing := [name for name in controller.pins if name not in claims.soc.pins]:
            raise Refusal(f"{device.path} needs {', '.join(missing)} multiplexed, and the tree has "
                          "no pin controller that this tool knows")
        pins = {claims.soc.pins[name]: function for name, function in controller.pins.items()}
        claims.give(device.path, pins or claims.soc.state(device), device)

    feeders = [graph.device_of(source) for source in _sources(tree, output)]
    if controller.video_ports and not feeders:
        feeders = [video_ports.link(tree, output, lost, overlay)]
    _enable_devices(tree, output, feeders, claims, overlay)
    _other_channels(model, output, overlay)
    _count_displays(tree, output, overlay)
    _set_clock(tree, model, output, overlay)
    _connect(tree, output, panel, overlay)

    if output.node is device and model.links == 1 \
            and len(output.channels) * len(output.host.kind.ports) > 1:
        overlay.assumed.append(f"The panel is on the first channel of {device.path}.")
    overlay.assumed += filter(None, [controller.assumes])
