# SPDX-License-Identifier: GPL-2.0
"""What a host's driver demands of the tree in order to find its panel. See data/hosts.yaml."""

from typing import Iterator

from ..models import Model
from . import Finding, error, graph, note, providers, rails, warning
from .hosts import Host
from .tree import Node, Tree

_NOT_FOUND = "so it never finds the panel"


def _is_under_aux_bus(panel: Node, host: Host) -> bool:
    return bool(panel.parent and panel.parent.name == "aux-bus"
                and panel.parent.parent is host.device)


def _aux_bus(panel: Node, host: Host) -> Iterator[Finding]:
    kind = host.kind
    if not panel.parent or not _is_under_aux_bus(panel, host):
        if kind.aux_bus == "needed":
            yield error(panel.path, f"{host.device.path} takes its panel only under aux-bus",
                        "move the node there, and name it panel")
        return

    if kind.aux_bus == "newer":
        yield note(panel.path, f"{host.device.path} looks under aux-bus in Linux 7.3, but not in "
                   "6.12", "on a kernel that does not, move the node to the root")
    elif kind.link and not kind.aux_bus:
        yield error(panel.path, f"{host.device.path} does not look under aux-bus, {_NOT_FOUND}",
                    "move the node to the root")

    first = next((node for node in panel.parent.children.values() if not node.disabled_by()), panel)
    if first is not panel:
        yield error(panel.path, "only the first enabled node under aux-bus gets a device, and "
                    f"that is {first.name}", "disable that one")
    elif kind.aux_child and not panel.parent.named(kind.aux_child):
        yield error(panel.path, f"{host.device.path} looks under aux-bus for a node named "
                    f"{kind.aux_child}", "rename the node")


def _graph(tree: Tree, model: Model, panel: Node, host: Host) -> Iterator[Finding]:
    kind = host.kind
    # A vendor's driver may have channels where mainline's has none, or the reverse.
    has_channels = kind.dual in ("flag", "companion")
    if not kind.ports or has_channels == (host.output is host.device):
        return
    if kind.named_by and tree.follow(host.output, kind.named_by) is panel:
        return

    wanted = " or ".join(f"port@{number}" for number in kind.ports)
    outputs = {output.parent.number("reg"): output for output in graph.outputs_to(tree, panel)
               if output.parent and graph.device_of(output) is host.output}
    found = [outputs[number] for number in kind.ports if number in outputs]
    if not outputs:
        yield warning(host.output.path, f"its driver looks for the panel at {wanted}, and no link "
                      "leads from there", "connect that port to one of the panel's")
    elif not found:
        yield error(host.output.path, f"its driver looks only at {wanted}, {_NOT_FOUND} at port "
                    f"{min(outputs)}", "connect the panel there")
    elif found[0].number("reg") and not kind.any_endpoint:
        yield error(found[0].path, f"the driver looks only at endpoint 0, {_NOT_FOUND}",
                    "make this that one")
    elif model.links == 2 == len(outputs) and kind.second_port not in (0, *outputs):
        yield error(host.output.path, f"its second link is port@{kind.second_port}",
                    "connect the panel's other port there")


def _companion(tree: Tree, model: Model, panel: Node, host: Host) -> Iterator[Finding]:
    """Each link of an AM62's is a transmitter of its own, and the first names the second."""
    senders = graph.senders(tree, panel)
    if host.kind.dual != "companion" or host.output is not senders[0]:
        return
    if model.links == 1:
        if "ti,companion-oldi" in host.output:
            yield error(host.output.path, f"ti,companion-oldi is for two links, and {model.name} "
                        "takes one", "delete it in the board's own source")
        return

    odd = [graph.device_of(remote) for port in graph.ports(panel) if graph.MARKS[0] in port
           for end in port.named("endpoint") if (remote := tree.follow(end, "remote-endpoint"))]
    even = [sender for sender in senders if sender not in odd]
    if len(odd) != 1 or len(even) != 1 or "ti,secondary-oldi" not in even[0] \
            or tree.follow(odd[0], "ti,companion-oldi") is not even[0]:
        yield error(host.output.path, f"{model.name} takes two links, from a pair of transmitters",
                    "have the one with the odd pixels name the other in ti,companion-oldi, and "
                    "give the other ti,secondary-oldi")


def wanted_output(model: Model, host: Host) -> dict[str, str]:
    """The properties of the host's that do not say what the model needs, and what they should."""
    return {name: values[model.links - 1] for name, values in host.kind.output_property.items()
            if host.device.strings(name) != values[model.links - 1:model.links]}


def _expander(tree: Tree, panel: Node, host: Host) -> Iterator[Finding]:
    switches = rails.up_to_the_switch(rails.chain(tree, panel, "power-supply"))
    controller = tree.follow(panel, "enable-gpios") or next(
        (tree.follow(switch, rails.pin_of(switch)) for switch in switches[-1:]), None)
    if host.kind.never_asks_modes and controller and providers.is_on_a_slow_bus(controller):
        yield warning(panel.path, f"VDD is switched by {controller.path}, and {host.device.path} "
                      "never tells the driver who the host is, so that expander may suspend first "
                      "and leave VDD on", "switch VDD with a pin of the SoC", "hardware")


def check(tree: Tree, model: Model, panel: Node, host: Host) -> Iterator[Finding]:
    if host.kind.also_compatible and not panel.is_a(host.kind.also_compatible):
        yield error(panel.path, f"{host.device.path} sends parallel RGB unless the panel is "
                    f"compatible with {host.kind.also_compatible}",
                    f'make it "{model.compatible}", "{host.kind.also_compatible}"', "migrate")
    for name, value in wanted_output(model, host).items():
        yield error(host.device.path, f"it sends no {model.link} unless it is told to",
                    f'give it {name} = "{value}"', "migrate")

    yield from _aux_bus(panel, host)
    yield from _graph(tree, model, panel, host)
    yield from _companion(tree, model, panel, host)
    yield from _expander(tree, panel, host)
