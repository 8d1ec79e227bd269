# SPDX-License-Identifier: GPL-2.0
"""What the host needs to send the new panel's video: links, format, HPD and timing."""

from dataclasses import astuple

from .. import timing
from ..dt import check, clocks, graph, hosts, lookup
from ..dt.tree import Node, Tree
from ..models import Model
from . import Refusal
from .overlay import Block, Overlay, numbers, strings

_NUMBERED = {"#address-cells": "<1>", "#size-cells": "<0>"}
_POLARITIES = ("pixelclk-active", "syncclk-active", "de-active")


def _sends_rgb(tree: Tree, host: hosts.Host) -> bool:
    """Where one output can send either, and the board has set it or its pins up for RGB."""
    if any(host.device.strings(name) == ["rgb"] for name in host.kind.output_property):
        return True
    if not host.kind.also_compatible:
        return False
    groups = filter(None, map(tree.by_phandle, host.device.cells("pinctrl-0")))
    return any("".join(group.strings("function")).startswith("lcd") for group in groups)


def wrong_link(tree: Tree, model: Model, old: Node) -> str:
    """Why the model cannot take this panel's place, if that is certain."""
    found = hosts.of(tree, old)
    if not found:
        return (f"nothing sends video to {old.path}: it has no port that leads to a host, and no "
                "host names it. Give the overlay that connects it, too")
    for host in found:
        if mismatch := hosts.link_mismatch(tree, model, old, host):
            return mismatch
        if _sends_rgb(tree, host):
            return f"{model.name} takes {model.link}, and {host.device.path} is set up for RGB"

    if model.is_lvds:
        is_under_aux_bus = old.parent is not None and old.parent.name == "aux-bus"
        is_of_another_kind = is_under_aux_bus or old.is_a("edp-panel")
    else:
        is_of_another_kind = old.is_a("panel-lvds|panel-dpi")
    if is_of_another_kind:
        return f"{model.name} takes {model.link}, and {old.path} is on another kind of link"
    return ""


def guessed_link(tree: Tree, model: Model, old: Node) -> str:
    """What has to be assumed, if the host is not known to send the model's link."""
    found = hosts.of(tree, old)
    links = {host.kind.link for host in found}
    if "parallel" in links:
        return (f"The board has an LVDS serializer after {found[0].output.path}, which sends the "
                "panel its 18 bits.")
    if links == {""}:
        return f"{found[0].device.path} sends {model.link}. This tool does not know that host."
    return ""


def _is_split_by_the_host(tree: Tree, old: Node) -> bool:
    """Such a host sends two links from one endpoint."""
    return any(host.kind.dual in ("flag", "itself") or "fsl,dual-channel" in host.device
               for host in hosts.of(tree, old))


def needs_new_ports(tree: Tree, model: Model, old: Node) -> bool:
    ports = graph.ports(old)
    if "ports" in old.children and old.named("port"):
        return True  # the kernel goes by ports
    if model.links == 1:
        return len(ports) > 1 or any(map(graph.is_marked, ports))
    if not ports or _is_split_by_the_host(tree, old):
        return False
    marked = [port for port in ports if graph.is_marked(port)]
    return len(marked) < 2


def _take_from_others(tree: Tree, outputs: list[Node], old: Node, overlay: Overlay) -> None:
    for output in outputs:
        remote = tree.follow(output, "remote-endpoint")
        if not remote or remote.disabled_by() or output.disabled_by():
            continue
        if graph.device_of(remote) is not old:
            overlay.breaks.append(f"{graph.device_of(remote).path} loses its video, since the "
                                  "panel's second link takes that output.")


def endpoint_at(device: Node, number: int, overlay: Overlay) -> tuple[Block, str]:
    """The first endpoint of that port, which is added if need be, and a pointer to it."""
    parent = device.children.get("ports", device)
    port = next((port for port in graph.ports(device) if port.number("reg") == number), None)
    if port:
        for endpoint in port.named("endpoint"):
            if not endpoint.number("reg"):
                return overlay.at(endpoint), overlay.pointer(endpoint)
        block = overlay.at(port)
    else:
        block = overlay.at(parent).child(f"port@{number}")
        block.properties["reg"] = numbers(number)
        overlay.at(parent).properties |= {name: value for name, value in _NUMBERED.items()
                                          if name not in parent}

    is_numbered = port is not None and "#address-cells" in port
    added = block.child("endpoint@0" if is_numbered else "endpoint")
    added.label = overlay.new_label(f"out{number}")
    if is_numbered:
        added.properties["reg"] = numbers(0)
    return added, f"<&{added.label}>"


def _second_output(tree: Tree, old: Node, overlay: Overlay) -> tuple[Block, str]:
    host, first = hosts.of(tree, old)[0], graph.outputs_to(tree, old)[0]
    number = host.kind.second_port
    if "ports" not in host.device.children or not first.parent \
            or first.parent.number("reg") != number - 1:
        raise Refusal(f"the tree has no second link from {host.device.path}, and this tool cannot "
                      "add one there; describe both, with dual-lvds marks on the panel's ports")

    overlay.assumed.append(f"The second link of {host.device.path} is wired to pins 20 to 30.")
    _take_from_others(tree, [end for port in graph.ports(host.device)
                             for end in port.named("endpoint") if port.number("reg") == number],
                      old, overlay)
    return endpoint_at(host.device, number, overlay)


def attach(panel: Block, outputs: list[tuple[Block, str]], even_first: bool,
           overlay: Overlay) -> None:
    """Give the panel a port for each of those endpoints."""
    for number, (output, pointer) in enumerate(outputs):
        if len(outputs) == 1:
            port = panel.child("port")
        else:
            panel.child("ports").properties |= _NUMBERED
            port = panel.child("ports").child(f"port@{number}")
            port.properties = {"reg": numbers(number), graph.MARKS[number ^ even_first]: ""}
        endpoint = port.child("endpoint")
        endpoint.label = overlay.new_label(f"panel_in{number}")
        endpoint.properties["remote-endpoint"] = pointer
        output.properties["remote-endpoint"] = f"<&{endpoint.label}>"


def connect(tree: Tree, model: Model, old: Node, panel: Block, overlay: Overlay) -> None:
    """Give the panel new ports; and if it is a new node, the old one's place."""
    if panel.label:
        for user, name in tree.users(old, "(.*,)?panel"):
            overlay.at(user).properties[name] = f"<&{panel.label}>"

    ends = graph.outputs_to(tree, old)
    if model.links == 1:
        ends.sort(key=lambda end: end.parent.number("reg") if end.parent else 0)
    if overlay.can_delete:
        for end in ends[model.links:]:
            overlay.delete(end, "remote-endpoint")

    outputs = [(overlay.at(end), overlay.pointer(end)) for end in ends[:model.links]]
    if model.links == 2 and len(outputs) == 1 and not _is_split_by_the_host(tree, old):
        outputs.append(_second_output(tree, old, overlay))

    old_ports = graph.ports(old)
    even_first = bool(old_ports) and graph.MARKS[1] in old_ports[0]
    attach(panel, outputs, even_first, overlay)


def other_compatibles(tree: Tree, old: Node) -> list[str]:
    found = hosts.of(tree, old)
    if found and found[0].kind.also_compatible:
        return [found[0].kind.also_compatible]
    return []


def _second_channels_outputs(host: hosts.Host) -> list[Node]:
    """Of an i.MX's LDB. A channel's last port is its output."""
    outputs = []
    for channel in host.device.named("lvds-channel"):
        ports = graph.ports(channel)
        if channel.number("reg") and ports and ports[-1].number("reg") in host.kind.ports:
            outputs += ports[-1].named("endpoint")
    return outputs


def _set_links(tree: Tree, model: Model, old: Node, host: hosts.Host, overlay: Overlay) -> None:
    if model.links == 1 and overlay.can_delete:
        overlay.delete(host.device, "fsl,dual-channel")
        overlay.delete(host.output, "ti,companion-oldi")
        if host.kind.dual == "companion":
            for other in hosts.of(tree, old)[1:]:
                overlay.at(other.output).properties["status"] = '"disabled"'
    elif model.links == 2 and host.kind.dual == "flag" and "fsl,dual-channel" not in host.device:
        if hosts.of(tree, old)[0].output.number("reg"):
            raise Refusal(f"{host.device.path} sends two links only from its channel 0")
        overlay.at(host.device).properties["fsl,dual-channel"] = ""
        overlay.assumed.append("The second LVDS channel is wired to pins 20 to 30.")
        _take_from_others(tree, _second_channels_outputs(host), old, overlay)


def tell_host(tree: Tree, model: Model, old: Node, panel: Block, overlay: Overlay) -> None:
    for host in hosts.of(tree, old):
        for route in hosts.logo_routes(tree, host):
            overlay.at(route, "Rockchip's kernel cannot hand U-Boot's logo to this driver.") \
                .properties["status"] = '"disabled"'
        if not model.is_lvds:
            if "force-hpd" in host.device and "hpd-gpios" not in old:
                panel.properties["no-hpd"] = ""
            continue

        if host.kind.data_mapping or "data-mapping" in old:
            panel.properties["data-mapping"] = strings(host.kind.data_mapping or "jeida-18")
        for name, value in lookup.wanted_output(model, host).items():
            overlay.at(host.device).properties[name] = strings(value)
        if hosts.sends_other_bits(host.output):
            overlay.at(host.output, "The panel takes 18 bits.").properties |= {
                "fsl,data-width": numbers(18), "fsl,data-mapping": strings("spwg")}
        _set_links(tree, model, old, host, overlay)


def keeps_timing(model: Model, old: Node) -> bool:
    """Only one that was written for this very model."""
    stated = check.stated_timing(old)
    return model.compatible in old.strings("compatible") and stated is not None \
        and not timing.faults(model, stated)


def _polarities(old: Node) -> dict[str, str]:
    """What the board's serializer wants from its host, where the old panel-timing says so."""
    node = old.children.get("panel-timing")
    if not node:
        return {}
    stated = {name: node.number(name) for name in _POLARITIES if name in node}
    if stated == {"de-active": 1}:
        return {}  # as the driver has it anyway
    return {name: numbers(value) for name, value in stated.items()}


def set_timing(tree: Tree, model: Model, old: Node, panel: Block, overlay: Overlay,
               old_one_stays: bool) -> None:
    own_hz, makeable = model.span("pixelclock")[1], clocks.makeable(tree, old)
    best = None if own_hz in makeable else clocks.best_timing(model, makeable)
    why = "The nearest to the panel's own mode that this host's clock can make."

    if keeps_timing(model, old) and not makeable:
        best, why = check.stated_timing(old), "As it was."
    elif not best and own_hz not in makeable and (pll := clocks.imx8mp_pll(tree, old)):
        rates = list(pll[0].cells("assigned-clock-rates"))
        rates[pll[1]] = 7 * own_hz
        overlay.at(pll[0], "The video PLL, at seven times the panel's pixel clock.") \
            .properties["assigned-clock-rates"] = numbers(*rates)
        overlay.breaks += [f"{other.path} runs from the video PLL too. Its pixel clock will "
                           "change, and its display will probably stop working."
                           for other in clocks.imx8mp_pll_sharers(tree, old)]
    elif not makeable:
        overlay.assumed.append(f"The host can make a pixel clock near {own_hz / 1e6:g} MHz. If "
                               'not, "panel-auo timing" writes a mode for one that it can.')

    if not best and old_one_stays and "panel-timing" in old.children:
        best, why = timing.best(model, [own_hz]), "The panel's own mode, over the old panel's."
    if not best and _polarities(old):
        best, why = timing.best(model, [own_hz]), "The panel's own mode, with the board's edges."
    if best:
        node = panel.child("panel-timing")
        node.why = [why]
        node.properties = dict(zip(timing.PROPERTIES, map(numbers, astuple(best))))
        node.properties |= _polarities(old)
