# SPDX-License-Identifier: GPL-2.0
"""The tree or the overlay that each kernel is to boot, or why it keeps its stock one."""

import contextlib
import functools
from dataclasses import replace
from pathlib import Path
from typing import Iterator

from .. import Failure, models
from ..dt import check, files, parameters, providers
from ..dt.tree import Node, Tree
from ..migrate import Refusal, find, plan
from .choice import Choice
from .kernel import Kernel
from .system import BootSystem, Outcome

_LIVE = "/sys/firmware/devicetree/base"


@functools.cache
def parameters_of(path: Path, board: Path) -> list[str]:
    return parameters.names(Tree(files.for_this_board(path, Tree(board.read_bytes())).read_bytes()))


def running_board(system: BootSystem, booted: Kernel) -> str:
    """Where the bootloader chooses the blob: the one that is most like the tree that runs."""
    live = system.image.path(_LIVE)

    def says(node: Node, name: str) -> bool:
        path = live / node.path.lstrip("/") / name
        return path.is_file() and path.read_bytes() == node.properties.get(name)

    if not (live / "compatible").is_file():
        raise Failure("the bootloader chooses this board's tree, and the board is not running; "
                      "name the tree with --tree NAME.dtb")

    compatible, likeness = (live / "compatible").read_bytes(), {}
    for path in sorted(booted.trees.rglob("*.dtb")):
        if path.name != "panel-auo.dtb" and compatible in (blob := path.read_bytes()) \
                and says((tree := Tree(blob)).root, "compatible"):
            likeness[str(path.relative_to(booted.trees))] = says(tree.root, "model"), -sum(
                "compatible" in node and not says(node, "compatible") for node in tree.nodes)

    best = [name for name in likeness if likeness[name] == max(likeness.values())]
    if len(best) == 1 or best and system.takes_an_overlay:
        return best[0]
    raise Failure(f"{'several' if best else 'none'} of {booted.release}'s trees look like the one "
                  f"that is running; name it with --tree {'|'.join(best) or 'NAME.dtb'}")


def without_drivers(booted: Kernel, tree: Tree, panel: Node) -> Iterator[str]:
    for node in providers.devices(tree, panel):
        if booted.drives(node.strings("compatible")) is False:
            yield f"{node.path} ({node.strings('compatible')[0]})"


def no_module(booted: Kernel) -> str:
    cure = 'run "sudo dpkg-reconfigure panel-auo-dkms", and read what it says' \
        if booted.has_headers() else f"install {booted.headers()}, at the kernel's own version"
    return f"it has no panel-auo module; {cure}"


def _leaving_the_overlays_out(choice: Choice, board: files.Given, overlays: list[files.Given],
                              made: plan.Plan) -> bytes | None:
    """The new tree without them, if they may still go on top and leave the panel as it is."""
    model = models.find(choice.panel)
    with contextlib.suppress(Failure):
        stock = files.assemble(board)[0]
        alone = plan.whole_tree(stock, model,
                                find.target(stock, model, made.old_path, choice.wiring))
        after = alone.tree
        for overlay in overlays:
            after = files.apply(after, Tree(overlay.path.read_bytes()))

        panel = after.find(alone.panel.path)
        if panel and alone.overlay.source([]) == made.overlay.source([]) \
                and panel.properties == alone.panel.properties \
                and panel.children.keys() == alone.panel.children.keys() \
                and set(check.panel(after, model, panel)) <= set(made.findings):
            return alone.tree.blob
    return None


def make(system: BootSystem, booted: Kernel, choice: Choice) -> tuple[Outcome, plan.Plan | Failure]:
    """With the plan, or with what stood in its way."""
    outcome, model = Outcome(booted), models.find(choice.panel)
    try:
        name = system.tree_name() or choice.tree
        board, *overlays = (files.Given(*source) for source in system.sources(booted, name))
        if not system.takes_an_overlay:
            stock = board.path.read_bytes()
            outcome = replace(outcome, blob=stock, merged=stock)

        tree = files.assemble(board, overlays)[0]
        outcome = replace(outcome, stock=" + ".join(path.name for path, _ in (board, *overlays)),
                          merged=outcome.merged and tree.blob)
        # A later kernel may move the node, but is never to hand us the board's other panel.
        node = choice.node or choice.found * bool(choice.found and tree.find(choice.found))
        made = (plan.as_overlay if system.takes_an_overlay else plan.whole_tree)(
            tree, model, find.target(tree, model, node, choice.wiring))

        if not booted.has_our_driver():
            raise Refusal(no_module(booted))
        if lacking := list(without_drivers(booted, made.tree, made.panel)):
            raise Refusal(f"it has no driver for {', or '.join(lacking)}, which the panel needs")
    except (Failure, OSError) as error:
        failure = error if isinstance(error, Failure) else Failure(str(error))
        return replace(outcome, why_not=str(failure)), failure

    if system.takes_an_overlay:
        return replace(outcome, blob=files.compile_plainly(made.overlay.source([]))), made
    return replace(outcome, merged=made.tree.blob, blob=_leaving_the_overlays_out(
        choice, board, overlays, made) if overlays else made.tree.blob), made
