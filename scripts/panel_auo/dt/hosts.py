# SPDX-License-Identifier: GPL-2.0
"""What a panel's host can send, and what it needs to be told. data/hosts.yaml has the facts."""

import functools
import re
from dataclasses import dataclass, field
from typing import Any, Iterator, Sequence

import yaml  # type: ignore

from .. import DATA
from ..models import Model
from . import Finding, error, graph, providers, rails, warning
from .tree import Node, Tree

_LIVE_WITH_IT = "no device tree cures that, so use another host if the limit matters"


@dataclass(frozen=True)
class Kind:
    compatible: str = ""
    node: str = ".*"
    link: str = ""
    rows: Sequence[str] = ()
    dual: str = ""
    fed_at: Sequence[int] = ()
    ports: Sequence[int] = ()
    second_port: int = 0
    any_endpoint: bool = False
    named_by: str = ""
    aux_bus: str = ""
    aux_child: str = ""
    also_compatible: str = ""
    output_property: dict[str, list[str]] = field(default_factory=dict)
    never_asks_modes: bool = False
    data_mapping: str = ""
    needs_vdd_on: bool = False
    fixed_clock: dict[str, Any] = field(default_factory=dict)
    breaks: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Host:
    output: Node  # the node that the panel hangs off
    device: Node  # that, or the device that it is a channel of
    kind: Kind


@functools.cache
def kinds() -> list[Kind]:
    return [Kind(**entry) for entry in yaml.safe_load((DATA / "hosts.yaml").read_text())]


def kind_of(device: Node, output: Node) -> Kind:
    return next((kind for kind in kinds() if device.is_a(kind.compatible)
                 and re.fullmatch(kind.node, output.name.split("@")[0])), Kind())


def of(tree: Tree, panel: Node) -> list[Host]:
    found = []
    for output in graph.senders(tree, panel):
        device = next((node for node in list(output.lineage())[:-1][:3] if "compatible" in node),
                      output)
        found.append(Host(output, device, kind_of(device, output)))
    return found


def link_mismatch(tree: Tree, model: Model, panel: Node, host: Host) -> str:
    """Why this host cannot drive this model, if that is certain."""
    link = host.kind.link
    if not link and panel.parent is host.device \
            and "dsi" in host.device.name.split("@")[0].split("-"):
        link = "DSI"
    suitable = ("LVDS", "parallel") if model.is_lvds else ("eDP",)
    if link and link not in suitable:
        article = "an" if link in ("eDP", "LVDS") else "a"
        return (f"{model.name} takes {model.link}, and {host.device.path} has {article} {link} "
                "output")
    if model.links == 2 and host.kind.dual == "no":
        return f"{model.name} takes two LVDS links, and {host.device.path} has one"

    for output in graph.outputs_to(tree, panel):
        if 0 < len(output.cells("data-lanes")) < model.number("lanes"):
            return f"{model.name} takes {model.number('lanes')} eDP lanes, and {output.path} has " \
                f"{len(output.cells('data-lanes'))}"
    return ""


def needs_vdd_on(panel: Node, host: Host) -> bool:
    """Under its own aux-bus, a host has the panel's driver power the panel."""
    return host.kind.needs_vdd_on and host.device not in panel.lineage()


def aux_channel(tree: Tree, host: Host) -> Node | None:
    """Tegra's, which holds a vdd-supply of its own on."""
    return tree.follow(host.device, "nvidia,dpaux")


def starves_aux(tree: Tree, panel: Node, host: Host) -> bool:
    """Whether VDD is off when this host first talks to the panel."""
    if not needs_vdd_on(panel, host):
        return False
    if "enable-gpios" in panel:
        return True

    rail = rails.up_to_the_switch(rails.chain(tree, panel, "power-supply"))
    if not rail:
        return False  # nothing switches it off
    aux = aux_channel(tree, host)
    return not aux or rail[-1] not in rails.chain(tree, aux, "vdd-supply")


def sends_other_bits(output: Node) -> bool:
    """imx-ldb's own format counts only if it has a mapping."""
    mapping, width = "".join(output.strings("fsl,data-mapping")), output.number("fsl,data-width")
    return bool(mapping or width) and (mapping.lower() or "spwg", width) != ("spwg", 18)


def _format(model: Model, panel: Node, host: Host) -> Iterator[Finding]:
    wanted = host.kind.data_mapping
    if wanted and panel.strings("data-mapping") not in ([wanted], ["jeida-24"]):
        yield error(panel.path, f"{host.device.path} needs to be told the format",
                    f'add data-mapping = "{wanted}"', "migrate")

    output = host.output
    if sends_other_bits(output):
        mapping = "".join(output.strings("fsl,data-mapping"))
        width = output.number("fsl,data-width")
        found = [f"fsl,{name} is {value}"
                 for name, value in (("data-width", width), ("data-mapping", mapping)) if value]
        # JEIDA's first three pairs are ours.
        harmless = not mapping or (mapping.lower(), width) == ("jeida", 24)
        yield (warning if harmless else error)(
            output.path, f"{' and '.join(found)}, but {model.name} takes 18 bits",
            'set a width of 18 and a mapping of "spwg", or have neither', "migrate")


def _links(model: Model, panel: Node, host: Host) -> Iterator[Finding]:
    """NXP's own kernels take fsl,dual-channel on other hosts too."""
    split = "fsl,dual-channel" in host.device
    if model.links == 1:
        if split:
            yield error(host.device.path, f"fsl,dual-channel sends {model.name}, which has one "
                        "link, every other pixel", "delete it in the board's own source")
    elif host.kind.dual == "flag" and host.output.number("reg") and len(graph.ports(panel)) < 2:
        yield error(host.output.path, f"{host.device.path} sends two links only from its channel "
                    "0", "connect the panel to that one")
    elif host.kind.dual == "flag" and not split:
        yield error(host.device.path, f"it sends {model.name}'s whole picture down each link, "
                    "whatever the ports are marked", "add fsl,dual-channel", "migrate")
    elif not split and host.kind.dual not in ("itself", "no") and graph.ports(panel) \
            and sum(map(graph.is_marked, graph.ports(panel))) < 2:
        yield (error if host.kind.dual else warning)(
            panel.path, f"{model.name} takes two links, but has no pair of marked ports",
            f"unless {host.device.path} splits the pixels by itself, give one port "
            "dual-lvds-odd-pixels and another dual-lvds-even-pixels")


def logo_routes(tree: Tree, host: Host) -> list[Node]:
    """Those of Rockchip's own kernel that hand U-Boot's picture over to this host."""
    routes = []
    for node in tree.nodes:
        if not node.name.startswith("route-") or node.disabled_by():
            continue
        start = tree.follow(node, "connect")
        end = tree.follow(start, "remote-endpoint") if start else None
        if end and host.device in end.lineage():
            routes.append(node)
    return routes


def _edp(tree: Tree, panel: Node, host: Host) -> Iterator[Finding]:
    if "force-hpd" in host.device and "no-hpd" not in panel and "hpd-gpios" not in panel:
        yield warning(host.device.path, "force-hpd says that HPD may not be wired, but the panel "
                      "does not say so", f"add no-hpd to {panel.path}", "migrate")

    if starves_aux(tree, panel, host):
        aux = aux_channel(tree, host)
        yield warning(host.device.path, "its driver uses AUX before it powers the panel",
                      f"give {aux.path} the panel's rail as its vdd-supply" if aux else
                      "keep VDD always on, as the manual's page on hosts describes")


def check(tree: Tree, model: Model, panel: Node) -> Iterator[Finding]:
    if model.is_lvds and panel.parent and panel.parent.name == "aux-bus":
        yield error(panel.path, f"{model.name} is an LVDS panel, and only eDP is allowed under "
                    "aux-bus", "use an eDP model, or an LVDS output")

    yield from graph.check(tree, panel)
    for host in of(tree, panel):
        yield from providers.disabled(tree, panel, "its video", host.output)
        if mismatch := link_mismatch(tree, model, panel, host):
            yield error(panel.path, mismatch, "use another model or another output", "hardware")
            continue

        for habit in host.kind.breaks.values():
            yield warning(host.device.path, f"its driver {habit}", _LIVE_WITH_IT, "hardware")
        for route in logo_routes(tree, host):
            yield warning(route.path, "to keep U-Boot's logo, Rockchip's kernel writes into the "
                          "panel as if it were panel-simple's, and is likely to crash",
                          'give it status = "disabled"', "migrate")
        if host.kind.link == "parallel":
            yield warning(host.device.path, f"its output is parallel RGB, and {model.name} takes "
                          "LVDS", "the board needs an LVDS serializer between them", "hardware")
        if model.is_lvds:
            yield from _format(model, panel, host)
            yield from _links(model, panel, host)
        else:
            yield from _edp(tree, panel, host)
