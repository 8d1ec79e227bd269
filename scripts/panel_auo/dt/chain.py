# SPDX-License-Identifier: GPL-2.0
"""The video's way to the panel, followed back to a display controller."""

from dataclasses import replace
from typing import Iterator

from ..models import Model
from . import Finding, error, graph, hosts, note, providers, warning
from .tree import Node, Tree

_NO_VIDEO = "so no video reaches it"


def _disabled_inputs(tree: Tree, device: Node) -> Iterator[Finding]:
    links = graph.inputs(tree, device)
    disabled = [[end for end in link if end.disabled_by() is end] for link in links]
    if not links or not all(disabled):
        return

    finding = error(device.path, f"each of its inputs is disabled, {_NO_VIDEO}",
                    'give both endpoints of one input status = "okay"')
    if len(links) == 1:
        finding = replace(finding, disabled=disabled[0][0].path)
    yield finding


def _missing_input(tree: Tree, device: Node) -> Iterator[Finding]:
    """An encoder or a bridge makes no picture of its own."""
    numbers = hosts.kind_of(device, device).fed_at
    ports = [port for port in graph.ports(device) if port.number("reg") in numbers]
    if not numbers or any(tree.follow(end, "remote-endpoint")
                          for port in ports for end in port.named("endpoint")):
        return

    cure = f"link its port@{numbers[0]} to an output of the display controller's"
    if ports or tree.find("/cpus"):
        yield error(device.path, f"nothing is linked to its input, {_NO_VIDEO}", cure)
    else:
        # Every whole board has /cpus, so this tree is only a part of one.
        yield note(device.path, "it has no input, so the video cannot be followed further", cure)


def _one_way_input(tree: Tree, device: Node) -> Iterator[Finding]:
    """A display controller finds its encoders by following its own endpoints."""
    links = [link for link in graph.inputs(tree, device) if not link[1].disabled_by()]
    if links and not any(tree.follow(source, "remote-endpoint") is end for end, source in links):
        end, source = links[0]
        yield error(source.path, f"it does not point back to {device.path}, {_NO_VIDEO}",
                    f"give it a remote-endpoint of {end.path}")


def phy_rivals(tree: Tree, device: Node) -> list[tuple[Node, Node]]:
    """Each other enabled device that has a PHY of this one's, with that PHY."""
    phys = tree.specifiers(device, "phys", "phy")
    return [(node, phy[0]) for node in tree.nodes for phy in tree.specifiers(node, "phys", "phy")
            if phy in phys and node is not device and not node.disabled_by()]


def _raspberry_pi(tree: Tree, model: Model, devices: list[Node]) -> Iterator[Finding]:
    if any(device.is_a("brcm,bcm2.*-(dpi|dsi.)") for device in devices):
        for gpu in tree.nodes:
            if gpu.is_a("brcm,bcm2.*-vc[456]") and gpu.disabled_by():
                yield error(gpu.path, "it is disabled, so the display outputs are not driven",
                            "apply the vc4-kms-v3d overlay first")

    if model.is_lvds and devices[-1].is_a("brcm,bcm2835-dpi"):
        yield warning(devices[-1].path, "its driver does not know the LVDS bus formats, even "
                      "behind an encoder, and so may send the wrong bits",
                      "no device tree cures that; check the colours", "hardware")


def check(tree: Tree, model: Model, panel: Node) -> Iterator[Finding]:
    for output in graph.outputs_to(tree, panel):
        devices = graph.upstream(tree, output)
        for device in devices:
            yield from providers.disabled(tree, panel, "its video", device)
            yield from _missing_input(tree, device)
            if device is not devices[-1]:
                yield from _disabled_inputs(tree, device)
                yield from _one_way_input(tree, device)
            for rival, phy in phy_rivals(tree, device):
                if rival not in devices:
                    yield error(device.path, f"{rival.path} has its PHY too, {phy.path}, which "
                                "drives one output only", "disable one of the two")
        yield from _raspberry_pi(tree, model, devices)
