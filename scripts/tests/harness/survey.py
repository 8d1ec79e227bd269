# SPDX-License-Identifier: GPL-2.0
"""make survey: run migrate on each board in the kernel's source that has an LVDS or eDP panel."""

import functools
import os
import re
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from panel_auo import Failure, models
from panel_auo.dt import files, graph, hosts
from panel_auo.dt.tree import Node, Tree
from panel_auo.migrate import Refusal, find, plan
from panel_auo.table import table
from . import build

CLEAN, LEFT, REFUSED = "nothing left that a tree can cure", "something left to cure", "refused"
_WANTED = 0.9


@functools.cache
def _links() -> dict[str, str]:
    """Of each panel that the kernel's generic drivers list."""
    panels = build.source() / "drivers/gpu/drm/panel"
    simple, edp = ((panels / f"panel-{name}.c").read_text() for name in ("simple", "edp"))
    lvds = {name for name, body in re.findall(r"(?s)panel_desc (\w+) = {(.*?)\n};", simple)
            if re.search("CONNECTOR_LVDS|_1X7X", body)}
    return {"panel-lvds": "LVDS", "samsung,atna33xc20": "eDP"} | \
        {name: "LVDS"
         for name, data in re.findall(r'compatible = "(.*?)",\s*.data = &(\w+)', simple)
         if data in lvds} | dict.fromkeys(re.findall(r'compatible = "(.*?)"', edp), "eDP")


def boards() -> list[Path]:
    texts = {path: path.read_text(errors="replace") for arch in ("arm", "arm64")
             for path in (build.source() / "arch" / arch / "boot/dts").rglob("*.dts*")}
    by_name: dict[str, list[Path]] = {}
    for path in texts:
        by_name.setdefault(path.name, []).append(path)

    @functools.cache
    def has_one(path: Path) -> bool:
        included = (by_name.get(Path(name).name, [])
                    for name in re.findall(r'include/?\s*["<](.*\.dtsi?)[">]', texts[path]))
        return bool(_links().keys() & {*re.findall(r'"([\w,.-]+)"', texts[path])}) or any(
            has_one(other) for others in included for other in others if other != path)

    return sorted(path for path in texts if path.suffix == ".dts" and has_one(path))


def _model_for(tree: Tree, node: Node) -> models.Model:
    """The one with the same link as the board's own panel."""
    if "eDP" in map(_links().get, node.strings("compatible")):
        one_lane = any(len(end.cells("data-lanes")) == 1 for end in graph.outputs_to(tree, node))
        return models.find("b156xtn04.1" if one_lane else "b156han04.4")
    dual = len(graph.ports(node)) > 1 or any("fsl,dual-channel" in host.device
                                             for host in hosts.of(tree, node))
    return models.find("b156rw01-v3" if dual else "b156xw02-v7")


def try_board(path: Path) -> tuple[str, str]:
    """The outcome, and why. Nothing for a board that has deleted its panel."""
    tree = files.load(path, labels=True)[0]
    panels = [node for node in tree.nodes if _links().keys() & {*node.strings("compatible")}]
    if not panels:
        return "", ""
    try:
        node = find.panel(tree, "")
    except Failure:
        node = find.panel(tree, min(panels, key=lambda node: bool(node.disabled_by())).path)
    try:
        findings = plan.migrate(tree, _model_for(tree, node), node)[1]
    except Refusal as refusal:
        return REFUSED, str(refusal).splitlines()[-1].strip()
    left = [finding.text for finding in findings if finding.cured_by in ("tree", "migrate")]
    return (LEFT, left[0]) if left else (CLEAN, "")


def run() -> bool:
    paths = boards()
    with ProcessPoolExecutor(os.cpu_count()) as pool:
        outcomes = {path.stem: found for path, found in zip(paths, pool.map(try_board, paths))
                    if found[0]}
    print(table([(name, outcome, why[:150]) for name, (outcome, why) in outcomes.items() if why],
                left=(0, 1, 2)))
    counts = Counter(outcome for outcome, _ in outcomes.values())
    print(f"\n{len(outcomes)} boards\n" + table([(name, str(counts[name]))
                                                for name in (CLEAN, LEFT, REFUSED)]))
    return counts[CLEAN] >= _WANTED * len(outcomes)
