# SPDX-License-Identifier: GPL-2.0
"""The board's outputs of a model's link, and which of them are idle."""

from dataclasses import dataclass
from typing import Iterator

from ... import Failure
from ...dt import chain, families, graph, hosts
from ...dt.families import Controller
from ...dt.hosts import Host
from ...dt.tree import Node, Tree
from ...models import Model
from .. import Refusal
from . import boards, names


@dataclass(frozen=True)
class Output:
    controller: Controller
    host: Host
    node: Node  # that --host names: the controller for its first output
    ports: list[int]  # of host.output, one for each link

    @property
    def channels(self) -> list[Node]:
        return self.host.device.named(self.controller.channel) or [self.host.device]


def _sinks(tree: Tree, output: Node, kind: hosts.Kind) -> Iterator[Node]:
    """Whatever hangs off it, enabled or not."""
    for port in graph.ports(output):
        if port.number("reg") not in kind.ports:
            continue
        for end in port.named("endpoint"):
            remote = tree.follow(end, "remote-endpoint")
            if remote and end.number("reg") == 0:
                yield graph.device_of(remote)
    if panel := tree.follow(output, "fsl,panel"):
        yield panel
    for bus in output.named("aux-bus"):
        yield from bus.children.values()


def _user(tree: Tree, model: Model, output: Output) -> Node | None:
    """A board may keep a node for an overlay to fill in, with no compatible."""
    channels = [output.host.output]
    if model.links == 2 or "fsl,dual-channel" in output.host.device:
        channels = output.channels

    for channel in channels:
        if channel.disabled_by():
            continue
        for sink in _sinks(tree, channel, output.host.kind):
            if "compatible" in sink and not sink.disabled_by():
                return sink
    return None


def _of(model: Model, controller: Controller, device: Node) -> Iterator[Output]:
    channels = sorted(device.named(controller.channel), key=lambda node: node.number("reg"))
    kind = hosts.kind_of(device, (channels or [device])[0])
    first = Host((channels or [device])[0], device, kind)
    if not kind.ports or kind.link not in model.link or model.links == 2 and kind.dual == "no":
        return

    ports = [kind.ports[0]]
    if model.links == 2 and kind.dual == "marks":
        ports.append(kind.second_port)
    yield Output(controller, first, device, ports)
    if model.links == 1:
        for channel in channels[1:]:
            yield Output(controller, Host(channel, device, kind), channel, [kind.ports[0]])
        for port in graph.ports(first.output):
            if port.number("reg") in kind.ports[1:]:
                yield Output(controller, first, port, [port.number("reg")])


def _every(tree: Tree, model: Model) -> list[Output]:
    return [output for controller in families.controllers() for device in tree.nodes
            if device.is_a(controller.compatible) for output in _of(model, controller, device)]


def idle(tree: Tree, model: Model) -> list[Output]:
    return [output for output in _every(tree, model) if not _user(tree, model, output)]


def _describe(tree: Tree, output: Output) -> str:
    remarks = [output.controller.family]
    if output.node is not output.host.device:
        remarks.append("second channel")
    for rival, _ in chain.phy_rivals(tree, output.host.device):
        remarks.append(f"in place of {rival.path}, which has its PHY")
    return f"{output.node.path} ({', '.join(remarks)})"


def offer(tree: Tree, model: Model) -> str:
    """What a user with no panel to replace can do."""
    if found := idle(tree, model):
        return f"To add the panel, name its {model.link} output with --host PATH:" + "".join(
            f"\n  {_describe(tree, output)}" for output in found)
    if busy := _every(tree, model):
        return f"Each {model.link} output is in use:" + "".join(
            f"\n  {output.node.path}, by {user.path}" for output in busy
            if (user := _user(tree, model, output)))
    return boards.advice(tree, model)


def named(tree: Tree, model: Model, name: str) -> Output:
    every = {node: output for output in reversed(_every(tree, model))
             for node in (output.host.output, output.node)}
    node = names.node(tree, name, list(every), {})
    if not node:
        why = f"{name} is not an output that can be given {model.name}. {offer(tree, model)}"
        if name.lstrip("&") in tree.labels or name.startswith("/") and tree.find(name):
            raise Refusal(why)
        raise Failure(why)  # there is no such node
    if user := _user(tree, model, every[node]):
        raise Refusal(f"{node.path} is in use by {user.path}. If that is the panel that is to go, "
                      "leave out --host and the wiring")
    return every[node]
