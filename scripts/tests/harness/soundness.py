# SPDX-License-Identifier: GPL-2.0
"""For the survey: which nodes are panels, by the kernel's own lists, and what spoils a result."""

import functools
import os
import re
import subprocess
from typing import Iterator

from panel_auo import models
from panel_auo.dt import graph, hosts
from panel_auo.dt.tree import Node, Tree
from panel_auo.migrate import plan
from . import build

SOUND, UNSOUND, REFUSED = "sound", "UNSOUND", "refused"


@functools.cache
def links() -> dict[str, str]:
    """Of each panel that the kernel's generic drivers list."""
    panels = build.source("newest") / "drivers/gpu/drm/panel"
    simple, edp = ((panels / f"panel-{name}.c").read_text() for name in ("simple", "edp"))
    lvds = {name for name, body in re.findall(r"(?s)panel_desc (\w+) = {(.*?)\n};", simple)
            if re.search("CONNECTOR_LVDS|_1X7X", body)}
    return {"panel-lvds": "LVDS", "samsung,atna33xc20": "eDP"} | \
        {name: "LVDS"
         for name, data in re.findall(r'compatible = "(.*?)",\s*.data = &(\w+)', simple)
         if data in lvds} | dict.fromkeys(re.findall(r'compatible = "(.*?)"', edp), "eDP")


@functools.cache
def no_panels() -> frozenset[str]:
    """The compatibles of the kernel's cameras, sound devices and connectors."""
    linux = build.source("newest")
    paths = [*linux.glob("drivers/media/i2c/**/*.c"), *linux.glob("drivers/media/platform/**/*.c"),
             *linux.glob("sound/soc/**/*.c"), linux / "drivers/gpu/drm/bridge/display-connector.c"]
    return frozenset(name for path in paths for name in re.findall(
        r'compatible\s*= "(.*?)"', path.read_text(errors="replace")))


def panels(tree: Tree) -> list[Node]:
    return [node for node in tree.nodes if links().keys() & {*node.strings("compatible")}]


def model_for(tree: Tree, node: Node) -> models.Model:
    """The one with the same link as the board's own panel."""
    if "eDP" in map(links().get, node.strings("compatible")):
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


def flaws(old: Tree, made: plan.Plan) -> Iterator[str]:
    yield from (finding.text for finding in made.findings
                if finding.cured_by in ("tree", "migrate"))
    yield from (f"dtc: {text}" for text in _complaints(made.tree.blob) - _complaints(old.blob))
