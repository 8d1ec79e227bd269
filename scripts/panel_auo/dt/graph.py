# SPDX-License-Identifier: GPL-2.0
"""The graph of ports and endpoints that leads from a display controller to a panel."""

from typing import Iterator

from . import Finding, error
from .tree import Node, Tree

MARKS = ("dual-lvds-odd-pixels", "dual-lvds-even-pixels")

# Display controllers with several ports, of which even the first is an output.
_ONLY_OUTPUTS = "rockchip,.*-vop.*|ti,.*-dss|renesas,du-.*|qcom,.*-(dpu|mdp5)"


def ports(device: Node) -> list[Node]:
    """By their numbers: an overlay adds its nodes in reverse."""
    return sorted(device.children.get("ports", device).named("port"),
                  key=lambda port: port.number("reg"))


def endpoints(device: Node) -> list[Node]:
    return [endpoint for port in ports(device) for endpoint in port.named("endpoint")]


def is_marked(port: Node) -> bool:
    return any(mark in port for mark in MARKS)


def device_of(endpoint: Node) -> Node:
    return next((node for node in endpoint.lineage()
                 if node.name.split("@")[0] not in ("endpoint", "port", "ports")), endpoint)


def outputs_to(tree: Tree, panel: Node) -> list[Node]:
    return [remote for endpoint in endpoints(panel)
            if (remote := tree.follow(endpoint, "remote-endpoint"))]


def senders(tree: Tree, panel: Node) -> list[Node]:
    """What the panel hangs off. A touchscreen's plain "panel" only follows its power."""
    found = [device_of(output) for output in outputs_to(tree, panel)]
    for user, name in tree.users(panel, "(.*,)?panel"):
        has_an_interrupt = "interrupts" in user or "interrupts-extended" in user
        if name != "panel" or not has_an_interrupt:
            found.append(user)
    if panel.parent and panel.parent.name == "aux-bus" and panel.parent.parent:
        found.append(panel.parent.parent)
    return list(dict.fromkeys(found))


def _is_input(endpoint: Node) -> bool:
    """By convention, the first of several ports."""
    port, device = endpoint.parent, device_of(endpoint)
    if not port or device.is_a(_ONLY_OUTPUTS):
        return False
    return port.number("reg") == 0 and len(ports(device)) > 1


def inputs(tree: Tree, device: Node) -> list[tuple[Node, Node]]:
    """Each of its input endpoints, and the output that feeds it."""
    return [(endpoint, remote) for endpoint in endpoints(device)
            if _is_input(endpoint) and (remote := tree.follow(endpoint, "remote-endpoint"))
            and not _is_input(remote)]


def upstream(tree: Tree, output: Node) -> list[Node]:
    """The devices from this output back, for as long as each has one live source."""
    found: list[Node] = []
    while (device := device_of(output)) not in found:
        found.append(device)

        # What fans out is the display controller, and its inputs are cameras.
        if _is_input(output) or output.parent and len(output.parent.named("endpoint")) > 1:
            break
        sources = inputs(tree, device)
        live = [pair for pair in sources if not any(end.disabled_by() for end in pair)]
        if len(live) > 1 or not sources:
            break
        output = (live or sources)[0][1]
    return found


def check(tree: Tree, panel: Node) -> Iterator[Finding]:
    if not senders(tree, panel) and not ports(panel):
        yield error(panel.path, "it has no port, and no host names it",
                    "add a port whose endpoint leads to the host's output")

    for port in ports(panel):
        if not port.named("endpoint"):
            yield error(port.path, "it has no endpoint", "add one, with the host's remote-endpoint")

    for endpoint in endpoints(panel):
        remote = tree.follow(endpoint, "remote-endpoint")
        if not remote:
            yield error(endpoint.path, "remote-endpoint is missing or points to no node",
                        "point it to the host's output")
        elif tree.follow(remote, "remote-endpoint") is not endpoint:
            yield error(remote.path, "it does not point back, so the host will not find the panel",
                        f"give it a remote-endpoint of {endpoint.path}")
