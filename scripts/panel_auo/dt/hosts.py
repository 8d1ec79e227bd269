# SPDX-License-Identifier: GPL-2.0
"""The path from the display controller to the panel. Documentation/hosts.md has the reasons."""

import re
from typing import Iterator

from ..models import Model
from . import Finding, error, providers, rails, warning
from .tree import Node, Tree

_LIVE_WITH_IT = "no device tree cures that, so use another host if the limit matters"
_KNOWN_BREAKS = {
    r"lontium,lt9211": "takes 230 ms or more from VDD to video, where 50 ms are allowed",
    r"toshiba,tc3587[67]5": "takes 60 ms or more from VDD to video, where 50 ms are allowed",
    r"analogix,anx6345": "stops its video 20 ms before the backlight is down",
    r"allwinner,.*-tcon.*|ti,(am6.*|j721e|k2g)-dss": "starts its video before VDD is on",
}
_AUX_BEFORE_PREPARE = r"nvidia,tegra\d+-(sor.*|dpaux)|toshiba,tc358767|analogix,anx7625"
_NEEDS_DATA_MAPPING = r"rockchip,.*-lvds"
_READS_MARKS = r"ti,sn65dsi8[345]|lontium,lt9211|fsl,imx8mp-ldb|renesas,.*-lvds"


def _is(node: Node, pattern: str) -> bool:
    return any(re.fullmatch(pattern, name) for name in node.strings("compatible"))


def _named(node: Node, name: str) -> list[Node]:
    return [child for child in node.children.values() if child.name.split("@")[0] == name]


def _ports(device: Node) -> list[Node]:
    return _named(device.children.get("ports", device), "port")


def _device_of(endpoint: Node) -> Node:
    return next(node for node in endpoint.lineage()
                if node.name.split("@")[0] not in ("endpoint", "port", "ports"))


def _is_input(endpoint: Node) -> bool:
    """By convention, the first of several ports. A display controller's is an output, though."""
    port = endpoint.parent
    return port is not None and port.number("reg") == 0 and len(_ports(_device_of(port))) > 1


def _upstream(tree: Tree, output: Node) -> Iterator[Finding]:
    """Follow inputs for as long as there is one live source."""
    seen = []
    while (device := _device_of(output)) not in seen and not _is_input(output):
        # What fans out is the display controller, and its inputs are cameras.
        if output.parent and len(_named(output.parent, "endpoint")) > 1:
            return
        seen.append(device)
        sources = [remote for port in _ports(device) for endpoint in _named(port, "endpoint")
                   if _is_input(endpoint) and (remote := tree.follow(endpoint, "remote-endpoint"))
                   and not _is_input(remote)]
        live = [source for source in sources if not source.disabled_by()]
        if sources and not live:
            yield from providers.disabled(device, "its input", _device_of(sources[0]))
        if len(live) != 1:
            return
        output = live[0]


def _follow_graph(tree: Tree, panel: Node, hosts: list[Node]) -> Iterator[Finding]:
    for port in _ports(panel):
        if not _named(port, "endpoint"):
            yield error(port.path, "it has no endpoint", "add one, with the host's remote-endpoint")

        for endpoint in _named(port, "endpoint"):
            remote = tree.follow(endpoint, "remote-endpoint")
            if not remote:
                yield error(endpoint.path, "remote-endpoint is missing or points to no node",
                            "point it to the host's output")
                continue
            if tree.follow(remote, "remote-endpoint") is not endpoint:
                yield error(remote.path, "remote-endpoint does not point back, so the host will "
                            "not find the panel", f"point it to {endpoint.path}")
            hosts.append(_device_of(remote))
            yield from _upstream(tree, remote)


def _format(model: Model, panel: Node, host: Node) -> Iterator[Finding]:
    if _is(host, _NEEDS_DATA_MAPPING) and "data-mapping" not in panel:
        yield error(panel.path, f"data-mapping is missing, and {host.path} takes its format from "
                    "there alone", 'add data-mapping = "jeida-18"')

    # imx-ldb's own format counts only if it has a mapping. JEIDA's first three pairs are ours.
    mapping = "".join(host.strings("fsl,data-mapping")).lower()
    width = host.number("fsl,data-width")
    if (mapping or width) and (mapping or "spwg", width) != ("spwg", 18):
        harmless = not mapping or (mapping, width) == ("jeida", 24)
        yield (warning if harmless else error)(
            host.path, f"fsl,data-width is {width} and fsl,data-mapping is {mapping or 'missing'}, "
            f"but {model.name} takes 18 bits", 'set them to 18 and "spwg", or remove both')


def _links(model: Model, panel: Node, host: Node) -> Iterator[Finding]:
    """The binding allows one graph link and unmarked ports, but few hosts do."""
    marked = [port for port in _ports(panel)
              if "dual-lvds-odd-pixels" in port or "dual-lvds-even-pixels" in port]
    if model.links == 2 and _ports(panel) and len(marked) < 2 \
            and not any("fsl,dual-channel" in node for node in host.lineage()):
        yield (error if _is(host, _READS_MARKS) else warning)(
            panel.path, f"{model.name} takes two links, but has no pair of marked ports",
            f"unless {host.path} splits the pixels by itself, give one port dual-lvds-odd-pixels "
            "and another dual-lvds-even-pixels")


def _habits(tree: Tree, model: Model, panel: Node, host: Node) -> Iterator[Finding]:
    for pattern, habit in _KNOWN_BREAKS.items():
        if _is(host, pattern):
            yield warning(host.path, f"compatible names a host whose driver {habit}", _LIVE_WITH_IT)

    if model.is_lvds:
        yield from _format(model, panel, host)
        yield from _links(model, panel, host)
        return

    if "force-hpd" in host and "no-hpd" not in panel and "hpd-gpios" not in panel:
        yield warning(host.path, "force-hpd says that HPD may not be wired, but the panel does not "
                      "say no-hpd", f"add no-hpd to {panel.path}, or remove force-hpd")

    switched = "enable-gpios" in panel or \
        rails.up_to_the_switch(rails.chain(tree, panel, "power-supply"))
    has_aux_bus = panel.parent and panel.parent.name == "aux-bus" and _is(host, "analogix,.*")
    if _is(host, _AUX_BEFORE_PREPARE) and switched and not has_aux_bus and "vdd-supply" not in host:
        yield warning(host.path, "compatible names a host that uses AUX before it powers the panel",
                      "keep power-supply always on, as Documentation/hosts.md describes")


def check(tree: Tree, model: Model, panel: Node) -> Iterator[Finding]:
    hosts = [node for node in tree.nodes for name in node.properties
             if re.fullmatch(r"(.*,)?panel", name) and len(node.properties[name]) == 4
             and tree.follow(node, name) is panel]

    if panel.parent and panel.parent.name == "aux-bus" and panel.parent.parent:
        hosts.append(panel.parent.parent)
        if model.is_lvds:
            yield error(panel.path, f"{model.name} is an LVDS panel, and only eDP is allowed under "
                        "aux-bus", "move it to the root")

    if not hosts and not _ports(panel):
        yield error(panel.path, "it has no port, and no host names it",
                    "add a port whose endpoint leads to the host's output")

    yield from _follow_graph(tree, panel, hosts)
    for host in dict.fromkeys(hosts):
        yield from providers.disabled(panel, "its video", host)
        yield from _habits(tree, model, panel, host)
