# SPDX-License-Identifier: GPL-2.0
"""The tree or the overlay that one kernel is to boot, or why it keeps its stock one."""

import contextlib
from dataclasses import dataclass, replace
from typing import Iterator

from .. import Failure, NotInstalled, models
from ..dt import check, files, providers
from ..dt.tree import Node, Tree
from ..migrate import Refusal, find, plan
from ..migrate.plan import Plan
from . import compare, loading
from .choice import Choice
from .kernel import Kernel
from .loading import Loaded
from .system import Blob, BootSystem, Outcome


@dataclass(frozen=True)
class Migration:
    """A kernel that gets the panel."""
    outcome: Outcome
    stock: Tree
    plan: Plan
    dependencies: set[str]
    warnings: list[str]


@dataclass(frozen=True)
class NoMigration:
    """A kernel that keeps its stock tree."""
    outcome: Outcome
    failure: Failure


def without_drivers(booted: Kernel, tree: Tree, panel: Node) -> Iterator[str]:
    for node in providers.devices(tree, panel):
        if booted.drives(node.strings("compatible")) is False:
            yield f"{node.path} ({node.strings('compatible')[0]})"


def _check_drivers(booted: Kernel, made: Plan) -> None:
    if not booted.has_our_driver():
        if booted.has_headers():
            cure = 'run "sudo dpkg-reconfigure panel-auo-dkms", and read what it says'
        elif booted.file and not booted.image.is_dir(booted.trees):
            cure = f"no package seems to have {booted.file}, so build the module for it by hand"
        else:
            cure = f"install {booted.headers()}, at the kernel's own version"
        raise Refusal(f"it has no panel-auo module; {cure}")
    if lacking := list(without_drivers(booted, made.tree, made.panel)):
        raise Refusal(f"it has no driver for {', or '.join(lacking)}, which the panel needs")


def _is_as_good(tree: Tree, wanted: Node, model: models.Model, made: Plan) -> bool:
    """Whether it has that panel unchanged, each of the plan's devices, and no new finding."""
    panel = tree.find(wanted.path)
    if not panel or panel.properties != wanted.properties:
        return False
    if panel.children.keys() != wanted.children.keys():
        return False
    if not all(tree.find(node.path) for node in made.tree.nodes if "compatible" in node):
        return False
    return set(check.panel(tree, model, panel)) <= set(made.findings)


def _leaving_the_overlays_out(system: BootSystem, choice: Choice, blobs: tuple[Blob, ...],
                              made: Plan) -> bytes | None:
    """The new tree without them, if they may still go on top and leave the panel as it is."""
    model = models.find(choice.panel)
    with contextlib.suppress(Failure):
        stock = loading.read_tree(system.image, blobs[0].name)
        alone = plan.whole_tree(stock, model,
                                find.target(stock, model, made.old_path, choice.wiring))
        after = alone.tree
        for overlay in blobs[1:]:
            with contextlib.suppress(Failure):  # U-Boot skips it too
                after = files.apply(after, loading.read_tree(system.image, overlay.name))

        is_the_same_change = alone.overlay.source([]) == made.overlay.source([])
        if is_the_same_change and _is_as_good(after, alone.panel, model, made):
            return alone.tree.blob
    return None


def _doubts(system: BootSystem, outcome: Outcome, name: str,
            loaded: Loaded) -> dict[str, list[Blob]]:
    """What else the bootloader may load, by the reason why we cannot tell."""
    doubts = system.alternatives(outcome.kernel, name)
    for blob, why in loaded.doubtful.items():
        doubts[why] = [each for each in outcome.stock if each != blob]
    return doubts


def _check_doubts(system: BootSystem, doubts: dict[str, list[Blob]], stock: Tree,
                  paths: set[str]) -> None:
    """A doubt matters only if it touches what the panel uses."""
    for why, blobs in doubts.items():
        for each in compare.differences(stock, loading.load(system, blobs).tree, paths):
            raise Refusal(f"{why}. That decides {each.name or 'the node'} of {each.path}, which "
                          "the panel depends on")


def _plan(system: BootSystem, choice: Choice, loaded: Loaded, doubts: list[str]) -> Plan:
    model, tree = models.find(choice.panel), loaded.tree

    # A later kernel may move the node, but is never to hand us the board's other panel.
    node = choice.node
    if not node and choice.found and tree.find(choice.found):
        node = choice.found
    try:
        old = find.target(tree, model, node, choice.wiring)
    except Failure as failure:
        raise type(failure)("\n".join([str(failure), *(
            f"Note that {text}." for text in (*loaded.skipped, *doubts))])) from failure

    if system.takes_an_overlay:
        return plan.as_overlay(tree, model, old)
    return plan.whole_tree(tree, model, old)


def migrate(system: BootSystem, booted: Kernel, choice: Choice) -> Migration | NoMigration:
    """A tool of ours that is missing is no fault of the kernel's, and so stops everything."""
    outcome = Outcome(booted)
    try:
        outcome = replace(outcome, stock=tuple(system.stock(booted, choice.tree)))
        loaded = loading.load(system, outcome.stock)
        if not system.takes_an_overlay:
            outcome = replace(outcome, blob=system.image.read(outcome.stock[0].name),
                              merged=loaded.tree.blob)

        doubts = _doubts(system, outcome, choice.tree, loaded)
        made = _plan(system, choice, loaded, list(doubts))
        paths = compare.dependencies(loaded.tree, made.tree, made.panel)
        _check_doubts(system, doubts, loaded.tree, paths)
        _check_drivers(booted, made)
    except NotInstalled:
        raise
    except (Failure, OSError) as error:
        failure = error if isinstance(error, Failure) else Failure(str(error))
        return NoMigration(replace(outcome, why_not=str(failure)), failure)

    if system.takes_an_overlay:
        outcome = replace(outcome, blob=files.compile_plainly(made.overlay.source([])))
    elif len(outcome.stock) > 1:
        outcome = replace(outcome, merged=made.tree.blob,
                          blob=_leaving_the_overlays_out(system, choice, outcome.stock, made))
    else:
        outcome = replace(outcome, merged=made.tree.blob, blob=made.tree.blob)
    return Migration(outcome, loaded.tree, made, paths, loaded.skipped)
