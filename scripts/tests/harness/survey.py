# SPDX-License-Identifier: GPL-2.0
"""make survey: run migrate --dtb on each blob with an LVDS or eDP panel that Debian ships."""

import functools
import os
import re
import subprocess
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Iterator

from panel_auo import Failure, models
from panel_auo.dt import graph, hosts
from panel_auo.dt.tree import Node, Tree
from panel_auo.migrate import Refusal, find, plan
from panel_auo.table import table
from . import build, debian

SOUND, UNSOUND, REFUSED = "sound", "UNSOUND", "refused"
_WANTED = 0.9
_RELEASES = {"bookworm": "Debian 12", "trixie": "Debian 13", "backports": "backports"}
_FLAVOURS = {"armhf": "armmp", "arm64": "arm64"}

# All that may change outside the panel's own node.
_MAY_CHANGE = re.compile(
    r"status|phandle|remote-endpoint|#(address|size)-cells|(fsl|ti|rockchip),[\w-]+|gpios?"
    r"|regulator-(always-on|boot-on|enable-ramp-delay)|startup-delay-us|vdd-supply|pwms"
    r"|assigned-clock-rates|(default-)?brightness-levels?|num-interpolated-steps|.*pwm.*-delay-ms")


@functools.cache
def _links() -> dict[str, str]:
    """Of each panel that the kernel's generic drivers list."""
    panels = build.source("newest") / "drivers/gpu/drm/panel"
    simple, edp = ((panels / f"panel-{name}.c").read_text() for name in ("simple", "edp"))
    lvds = {name for name, body in re.findall(r"(?s)panel_desc (\w+) = {(.*?)\n};", simple)
            if re.search("CONNECTOR_LVDS|_1X7X", body)}
    return {"panel-lvds": "LVDS", "samsung,atna33xc20": "eDP"} | \
        {name: "LVDS"
         for name, data in re.findall(r'compatible = "(.*?)",\s*.data = &(\w+)', simple)
         if data in lvds} | dict.fromkeys(re.findall(r'compatible = "(.*?)"', edp), "eDP")


def _model_for(tree: Tree, node: Node) -> models.Model:
    """The one with the same link as the board's own panel."""
    if "eDP" in map(_links().get, node.strings("compatible")):
        one_lane = any(len(end.cells("data-lanes")) == 1 for end in graph.outputs_to(tree, node))
        return models.find("b156xtn04.1" if one_lane else "b156han04.4")
    dual = len(graph.ports(node)) > 1 or any("fsl,dual-channel" in host.device
                                             for host in hosts.of(tree, node))
    return models.find("b156rw01-v3" if dual else "b156xw02-v7")


def _complaints(blob: bytes) -> set[str]:
    """dtc's, which knows the graph, phandles and their cells, and nothing of us."""
    done = subprocess.run(["dtc", "-I", "dtb", "-O", "dtb", "-o", os.devnull, "-"], input=blob,
                          capture_output=True)
    return {line.partition(": ")[2] for line in done.stderr.decode().splitlines()}


def _flaws(old: Tree, made: plan.Plan, model: models.Model) -> Iterator[str]:
    yield from (finding.text for finding in made.findings
                if finding.cured_by in ("tree", "migrate"))
    yield from (f"dtc: {text}" for text in _complaints(made.tree.blob) - _complaints(old.blob))

    for node in old.nodes:
        if f"{node.path}/".startswith((f"{made.panel.path}/", "/__symbols__/")):
            continue
        new = made.tree.find(node.path)
        changed = {name for name, _ in node.properties.items() ^ new.properties.items()} \
            if new else {"the node"}
        yield from (f"{node.path}: {name} changed" for name in changed
                    if not _MAY_CHANGE.fullmatch(name) or name == "phandle" and name in node)

    again = plan.whole_tree(made.tree, model, find.panel(made.tree, model, made.panel.path)).tree
    if [(node.path, node.properties) for node in again.nodes] != \
            [(node.path, node.properties) for node in made.tree.nodes]:
        yield "a second run changes it again"


def try_tree(tree: Tree) -> tuple[str, str]:
    """The outcome, and why. Nothing for a board with no such panel."""
    panels = [node for node in tree.nodes if _links().keys() & {*node.strings("compatible")}]
    if not panels:
        return "", ""

    # The user knows which panel is to go. The tool gets to guess first.
    known = min(panels, key=lambda node: bool(node.disabled_by()))
    model = _model_for(tree, known)
    try:
        try:
            node = find.panel(tree, model, "")
        except Failure:
            node = known
        made = plan.whole_tree(tree, model, node)
    except Refusal as refusal:
        return REFUSED, str(refusal).splitlines()[-1].strip()

    flaws = [f"it took {node.path}"] * (node not in panels) + list(_flaws(tree, made, model))
    return (UNSOUND, flaws[0]) if flaws else (SOUND, "")


def _try_blob(path: Path) -> tuple[str, str]:
    blob = path.read_bytes()
    if not any(name.encode() + b"\0" in blob for name in _links()):
        return "", ""
    return try_tree(Tree(blob))


def run() -> bool:
    rows = [["", "kernels", "blobs", "with a panel", SOUND, REFUSED, UNSOUND]]
    total = Counter[str]()
    _links()
    for suite, title in _RELEASES.items():
        images = [debian.newest_image(suite, arch, flavour) for arch, flavour in _FLAVOURS.items()]
        paths = sorted({path.resolve() for image in images for path in image.rglob("*.dtb")})
        with ProcessPoolExecutor(os.cpu_count()) as pool:
            outcomes = [(path.stem, *found) for path, found
                        in zip(paths, pool.map(_try_blob, paths, chunksize=8)) if found[0]]

        print(f"\n{title}\n" + table([(name, outcome, why[:170]) for name, outcome, why in outcomes
                                      if why], left=(0, 1, 2)))
        counts = Counter(outcome for _, outcome, _ in outcomes)
        rows.append([title, ", ".join(image.name.removeprefix("linux-") for image in images),
                     *map(str, (len(paths), len(outcomes), counts[SOUND], counts[REFUSED],
                                counts[UNSOUND]))])
        total += counts
    print("\n" + table(rows, left=(0, 1)))
    print(f"\n{total[SOUND]} of {total.total()} get a sound tree")
    return total[SOUND] >= _WANTED * total.total() > 0 and not total[UNSOUND]
