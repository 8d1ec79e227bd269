# SPDX-License-Identifier: GPL-2.0
"""make survey: run migrate --dtb on the blobs that Debian ships."""

import functools
import os
import re
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator

from panel_auo import Failure, models
from panel_auo.dt import chain, graph, pins
from panel_auo.dt.tree import Tree
from panel_auo.migrate import Refusal, find, plan
from panel_auo.table import table
from . import build, debian, soundness, survey_adding, survey_oracle
from .soundness import REFUSED, SOUND, UNSOUND

_WANTED = 0.9
_FLAVOURS = {"armhf": "armmp", "arm64": "arm64"}

# Each with the source that has its SoCs' defaults, if the oracle is to run there.
_RELEASES = {"bookworm": ("Debian 12", ""), "trixie": ("Debian 13", "6.12"),
             "backports": ("backports", "newest")}

# All that may change outside the panel's own node.
_MAY_CHANGE = re.compile(
    r"status|phandle|remote-endpoint|#(address|size)-cells|(fsl|ti|rockchip),[\w-]+|gpios?"
    r"|regulator-(always-on|boot-on|enable-ramp-delay)|startup-delay-us|vdd-supply|pwms"
    r"|assigned-clock-rates|(default-)?brightness-levels?|num-interpolated-steps|.*pwm.*-delay-ms")


def _flaws(old: Tree, made: plan.Plan, model: models.Model) -> Iterator[str]:
    yield from soundness.flaws(old, made)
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
    """The outcome, and why."""
    panels = soundness.panels(tree)

    # The user knows which panel is to go. The tool gets to guess first.
    known = min(panels, key=lambda node: bool(node.disabled_by()))
    model = soundness.model_for(tree, known)
    try:
        try:
            node = find.panel(tree, model, "")
        except Failure:
            node = known
        made = plan.whole_tree(tree, model, node)
    except Refusal as refusal:
        return REFUSED, str(refusal).splitlines()[-1].strip()

    if node not in panels:
        return UNSOUND, f"it took {node.path}"
    if flaw := next(_flaws(tree, made, model), ""):
        return UNSOUND, flaw
    return SOUND, ""


def false_alarms(tree: Tree) -> Iterator[str]:
    """check-dt's errors about the pins or the video's chain, where a board's own panel works."""
    for panel in soundness.panels(tree):
        if not any(node.disabled_by() for node in (panel, *graph.senders(tree, panel))):
            for finding in (*pins.check(tree, panel),
                            *chain.check(tree, soundness.model_for(tree, panel), panel)):
                if finding.level == "error" and not finding.disabled:
                    yield finding.text


@dataclass
class Found:
    """In one blob. Each entry is an outcome and its reason."""
    replaced: list[tuple[str, str]] = field(default_factory=list)
    added: list[tuple[str, str]] = field(default_factory=list)
    missed: list[tuple[str, str]] = field(default_factory=list)
    alarms: list[tuple[str, str]] = field(default_factory=list)


def _try_blob(linux: Path | None, path: Path) -> Found:
    blob, found = path.read_bytes(), Found()
    if not any(name.encode() + b"\0" in blob for name in (*soundness.links(), *survey_adding.SOCS)):
        return found

    tree = Tree(blob)
    if soundness.panels(tree):
        found.replaced.append(try_tree(tree))
    found.alarms += [("error", text) for text in false_alarms(tree)]
    found.added += survey_adding.try_tree(tree)
    found.added += [(UNSOUND, f"--node takes {node} for a panel")
                    for node in survey_adding.taken_for_panels(tree, soundness.no_panels())]
    if linux and survey_adding.soc_of(tree):
        found.missed += survey_oracle.differences(linux, blob)
    return found


def _show(title: str, outcomes: list[tuple[str, str, str]]) -> Counter[str]:
    """Boards with the same reason share a line."""
    boards: dict[tuple[str, str], list[str]] = {}
    for board, outcome, why in outcomes:
        if outcome and why:
            boards.setdefault((outcome, why[:150]), []).append(board)
    rows = []
    for (outcome, why), names in sorted(boards.items()):
        name = names[0]
        if len(names) > 1:
            name += f" and {len(names) - 1} more"
        rows.append((name, outcome, why))
    print(f"\n{title}\n{table(rows, left=(0, 1, 2))}")
    return Counter(outcome for _, outcome, _ in outcomes)


def run() -> bool:
    rows = [["", "kernels", "blobs", "with a panel", SOUND, REFUSED, "with none", "tries", SOUND,
             REFUSED, "in the oracle"]]
    total, unsound, missed = Counter[str](), 0, Counter[str]()
    false_errors = 0
    soundness.links(), soundness.no_panels()
    for suite, (title, series) in _RELEASES.items():
        images = [debian.newest_image(suite, arch, flavour) for arch, flavour in _FLAVOURS.items()]
        paths = sorted({path.resolve() for image in images for path in image.rglob("*.dtb")})
        with ProcessPoolExecutor(os.cpu_count()) as pool:
            found = list(pool.map(functools.partial(
                _try_blob, build.source(series) if series else None), paths, chunksize=8))

        replaced, added, oracle, alarms = (
            _show(f"{title}: {what}", [(path.stem, outcome, why) for path, its in zip(paths, found)
                                       for outcome, why in getattr(its, part)])
            for part, what in (("replaced", "replacing a panel"), ("added", "adding one"),
                               ("missed", "what boards' authors wrote, and we do not"),
                               ("alarms", "errors on boards that work")))
        false_errors += alarms.total()
        rows.append([title, ", ".join(image.name.removeprefix("linux-") for image in images), *map(
            str, (len(paths), replaced.total(), replaced[SOUND], replaced[REFUSED],
                  sum(bool(its.added) for its in found), added.total(), added[SOUND],
                  added[REFUSED], oracle.pop("", 0)))])
        total, missed = total + replaced, missed + oracle
        unsound += replaced[UNSOUND] + added[UNSOUND]

    unexplained = sorted(missed.keys() - survey_oracle.explained())
    print(f"\n{table(rows, left=(0, 1))}\n\n{total[SOUND]} of {total.total()} boards with a panel "
          f"get a sound tree; {unsound} trees are unsound; differences that the manual does not "
          f"explain: {' '.join(unexplained) or 'none'}; errors on boards that work: {false_errors}")
    if unsound or unexplained or false_errors:
        return False
    return total[SOUND] >= _WANTED * total.total() > 0
