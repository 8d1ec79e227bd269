# SPDX-License-Identifier: GPL-2.0
"""Linking an output to a video port of Rockchip's VOP2, which each board's tree has to do."""

from ...dt import graph
from ...dt.tree import Node, Tree
from .. import Refusal, video
from ..overlay import Overlay, numbers
from . import clock_parents
from .outputs import Output


def _links(tree: Tree, port: Node) -> list[tuple[Node, Node]]:
    """Each of its endpoints that leads somewhere, with the far end."""
    return [(end, remote) for end in port.named("endpoint")
            if (remote := tree.follow(end, "remote-endpoint"))]


def _users(tree: Tree, port: Node, lost: list[Node]) -> list[Node]:
    devices = [graph.device_of(remote) for _, remote in _links(tree, port)]
    return [device for device in devices if not device.disabled_by() and device not in lost]


def _free_port(tree: Tree, ports: list[Node], lost: list[Node], overlay: Overlay) -> Node:
    """The driver goes by a port's first endpoint, so one that leads nowhere has to be deleted."""
    for port in ports:
        if not port.named("endpoint"):
            return port

    for port in ports:
        if overlay.can_delete and not _users(tree, port, lost):
            for _, remote in _links(tree, port):
                overlay.delete(remote, "remote-endpoint")
            for end in port.named("endpoint"):
                overlay.delete(port, end.name)
            return port

    users = [graph.device_of(remote).path for port in ports for _, remote in _links(tree, port)]
    raise Refusal("each video port that could feed the panel is linked already, to "
                  f"{', '.join(users)}. Disable one of those, and write a whole tree with --dtb")


def link(tree: Tree, output: Output, lost: list[Node], overlay: Overlay) -> Node:
    """Returns the display controller. The devices in lost are being disabled."""
    facts, device = output.controller.video_ports, output.host.device
    controller = next((node for node in tree.nodes if node.is_a(facts["compatible"])), None)
    number = facts["endpoints"].get(device.cells("reg")[1])
    if not controller or not number:
        raise Refusal(f"the tree has no display controller that is known to feed {device.path}")

    by_number = {port.number("reg"): port for port in graph.ports(controller)}
    port = _free_port(tree, [by_number[each] for each in facts["ports"] if each in by_number], lost,
                      overlay)

    sink, to_sink = video.endpoint_at(device, 0, overlay)
    source = overlay.at(port).child(f"endpoint@{number:x}")
    source.label = overlay.new_label("vp_out")
    source.properties = {"reg": numbers(number), "remote-endpoint": to_sink}
    sink.properties["remote-endpoint"] = f"<&{source.label}>"

    provider = tree.follow(controller, "clocks")
    if provider and port.number("reg") in facts["parents"]:
        clock, parent = facts["parents"][port.number("reg")]
        clock_parents.assign(tree, controller, provider, {clock: parent}, overlay)
    return controller
