# SPDX-License-Identifier: GPL-2.0
"""The survey's third part: the kernel's own boards say what an output needs.

A board's display goes back to its SoC's defaults, we add our panel with that board's wiring, and
what the board's authors wrote is looked for in the result. Nothing here reads families.yaml.
"""

import functools
import re
from pathlib import Path
from typing import Iterator

from panel_auo.dt import files, graph
from panel_auo.dt.tree import Node, Tree
from panel_auo.migrate import Refusal, plan
from panel_auo.migrate.wiring import Wiring
from . import TOP, debian, soundness, survey_adding, survey_pins

_PROVIDERS = {"clocks": "clock", "resets": "reset", "power-domains": "power-domain", "dmas": "dma",
              "phys": "phy", "iommus": "iommu", "interconnects": "interconnect"}
_OF_A_PROVIDER = "status|assigned-clock.*"
_OF_A_DEVICE = "(?!phandle|remote-endpoint|#).*"


def explained() -> set[str]:
    """The properties in the first column of the manual's table."""
    section = (TOP / "Documentation/testing.md").read_text().split("| Property | Why we")[1]
    section = section.split("\n\n")[0]
    return {name for cell in re.findall(r"(?m)^\| (.*?) \|", section)
            for name in re.findall("`(.*?)`", cell)}


def preprocessed(linux: Path, source: Path) -> str:
    """One of that kernel's device tree sources, with what it includes."""
    return debian.run("cpp", "-nostdinc", "-undef", "-D__DTS__", "-x", "assembler-with-cpp", "-P",
                      f"-I{linux}/scripts/dtc/include-prefixes", source)


@functools.cache
def _defaults(linux: Path, name: str) -> Tree:
    source = next(linux.glob(f"arch/arm*/boot/dts/**/{name}"))
    return Tree(files.compile_plainly(f"/dts-v1/;\n{preprocessed(linux, source)}"))


def _display(tree: Tree, soc: Tree, host: Node) -> dict[Node, str]:
    """The nodes of the SoC's that serve this output, and which of their properties count."""
    feeds = [remote for end in graph.endpoints(host)
             if (remote := tree.follow(end, "remote-endpoint"))
             and soc.find(graph.device_of(remote).path) and not re.search("hdmi", remote.path)]
    devices = [each for each in host.lineage() if each is host or "ldb" in each.name] \
        + [graph.device_of(remote) for remote in feeds]
    devices += [node for node in tree.nodes
                if re.match("display-(subsystem|engine)", node.name) and soc.find(node.path)]

    providers = list(devices)
    for node in providers:
        more = [*list(node.lineage())[:-1], *(other for name, kind in _PROVIDERS.items()
                                              for other, _ in tree.specifiers(node, name, kind))]
        providers += [other for other in dict.fromkeys(more)
                      if other not in providers and soc.find(other.path)]

    # A VOP2 names each HDMI PHY as a clock, but a PHY is on for the output that has it.
    ours = [phy for node in devices for phy, _ in tree.specifiers(node, "phys", "phy")]
    providers = [node for node in providers if "#phy-cells" not in node or node in ours]
    return dict.fromkeys(providers, _OF_A_PROVIDER) | dict.fromkeys(devices, _OF_A_DEVICE)


def _take_back(tree: Tree, soc: Tree, nodes: dict[Node, str]) -> dict[tuple[str, str], bytes]:
    """Returns what the authors wrote. A pointer that the SoC has too is left, for its number."""
    written = {}
    for node, pattern in nodes.items():
        default = soc.find(node.path)
        assert default
        for name in [name for name in node.properties if re.fullmatch(pattern, name)]:
            if name not in default:
                written[node.path, name] = node.properties.pop(name)
            elif node.properties[name] != default.properties[name] \
                    and name in ("status", "assigned-clock-rates") \
                    and (name == "status" or len(node.cells(name)) == len(default.cells(name))):
                written[node.path, name] = node.properties[name]
                node.properties[name] = default.properties[name]
    return written


def _remove(tree: Tree, soc: Tree, node: Node) -> None:
    """With each endpoint and port that was added for it."""
    for end in graph.outputs_to(tree, node):
        del end.properties["remote-endpoint"]
        for each in list(end.lineage())[:2]:
            if each.parent and not soc.find(each.path) and not each.children:
                del each.parent.children[each.name]
    assert node.parent
    del node.parent.children[node.name]


def _unlink(tree: Tree, soc: Tree, host: Node) -> None:
    """Take away the host's input, if that is the board's and not the SoC's."""
    for link in graph.inputs(tree, host):
        for end in link:
            if end.parent and not soc.find(end.path):
                del end.parent.children[end.name]


def _feeds(tree: Tree, panel: Node) -> set[tuple[str, int]]:
    """The display controller's ports that lead to it, each with its endpoint's number."""
    return {(source.parent.path, source.number("reg")) for host in graph.senders(tree, panel)[:1]
            for _, source in graph.inputs(tree, host) if source.parent}


def _pin(tree: Tree, node: Node | None, name: str, kind: str) -> str:
    return "".join(f"{provider.path}:{cells[0]}" for provider, cells in (
        tree.specifiers(node, name, kind) if node else ()))


def _own_hpd(tree: Tree, host: Node) -> str:
    """The one pin of a Rockchip eDP controller's, if the board relies on it."""
    group = tree.follow(host, "pinctrl-0")
    return "gpio{}:{}".format(*group.cells("rockchip,pins")) \
        if group and "dp@" in host.name and "force-hpd" not in host else ""


def differences(linux: Path, blob: bytes) -> Iterator[tuple[str, str]]:
    """For each panel on an output of the SoC's own: "" and its path, then each thing missed."""
    theirs = Tree(blob)
    for panel in (node for node in soundness.panels(theirs) if not node.disabled_by()):
        soc = _defaults(linux, survey_adding.soc_of(theirs)[0])
        ends = graph.outputs_to(theirs, panel)
        if not ends or ends[0].disabled_by() or not soc.find(graph.device_of(ends[0]).path) \
                or not re.search("ldb|lvds|dp@|bridge@5c|lcd-controller", ends[0].path):
            continue
        yield "", panel.path

        tree = Tree(blob)
        old = tree.find(panel.path)
        assert old
        host, light = graph.senders(tree, old)[0], tree.follow(old, "backlight")
        pwm = light and tree.follow(light, "pwms")
        second = len(ends) == 1 and ends[0].parent and ends[0].parent.number("reg") == 2
        wiring = Wiring(ends[0].parent.path if second and ends[0].parent else host.path,
                        pwm=_pin(tree, light, "pwms", "pwm"),
                        led_en=_pin(tree, light, "enable-gpios", "gpio"), hpd=_own_hpd(tree, host))
        model = soundness.model_for(tree, old)

        written = _take_back(tree, soc, _display(tree, soc, host)
                             | ({pwm: "status"} if pwm and soc.find(pwm.path) else {}))
        _unlink(tree, soc, host)
        _remove(tree, soc, old)
        if light:
            light.properties["status"] = b"disabled\0"
        try:
            made = plan.whole_tree(tree.rewritten(), model, wiring)
        except Refusal as refusal:
            yield "refused", str(refusal).splitlines()[-1].strip()
            continue
        yield from _compare(theirs, panel, made, written)


def _compare(theirs: Tree, panel: Node, made: plan.Plan,
             written: dict[tuple[str, str], bytes]) -> Iterator[tuple[str, str]]:
    for (path, name), value in written.items():
        node, original = made.tree.find(path), theirs.find(path)
        assert node and original
        if name == "status":
            missed = value.startswith(b"ok") and bool(node.disabled_by())
        elif name.startswith("assigned-clock") and name != "assigned-clock-rates":
            missed = [cells for _, cells in made.tree.specifiers(node, name, "clock")] \
                != [cells for _, cells in theirs.specifiers(original, name, "clock")]
        elif name == "pinctrl-0":
            missed = {*survey_pins.pads(made.tree, node)} != {*survey_pins.pads(theirs, original)}
        else:
            missed = node.properties.get(name) != value
        if missed:
            yield name, path

    ports = [{end.parent.path for end in graph.outputs_to(*each) if end.parent}
             for each in ((theirs, panel), (made.tree, made.panel))]
    if not ports[1] <= ports[0]:
        yield "port", " ".join(ports[1])
    if not _feeds(theirs, panel) <= _feeds(made.tree, made.panel):
        yield "input", str(_feeds(theirs, panel))

    # Each pad that we set up, they did too, and for the same thing; or left to the bootloader.
    own = {pad: function for node in theirs.nodes if not node.disabled_by()
           for pad, function in survey_pins.pads(theirs, node)}
    for node in (node for node in made.tree.nodes if not node.disabled_by()):
        for pad, function in survey_pins.pads(made.tree, node):
            if own.get(pad, function) != function and not theirs.find(node.path):
                yield "pad", f"{pad} of {node.path}"
