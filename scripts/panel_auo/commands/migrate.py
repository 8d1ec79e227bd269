# SPDX-License-Identifier: GPL-2.0
"""Write the overlay or the tree that gives a board one of our panels, new or in place of its own.

The overlay goes to standard output. Exits 0 with a result, 1 if the board cannot drive that
panel, and 2 if the tree cannot be read or the panel's node is unclear.
"""

import argparse
import sys
from pathlib import Path

from .. import Failure, models, printable, safely
from ..migrate import Refusal
from ..migrate.wiring import Wiring
from . import add_node, add_panel, add_tree, add_wiring, wiring

_TWICE = ("This tree has one of our panels already. If an overlay put it there, both are needed: "
          "keep that one, and apply this one after it. To have one alone, start from the "
          "distribution's own blob.")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_panel(parser)
    add_node(parser)
    parser.add_argument("--dtb", type=Path, metavar="OUT.dtb",
                        help="write the whole new tree there, in place of printing an overlay")
    add_wiring(parser)
    add_tree(parser)


def _check_whole(args: argparse.Namespace) -> None:
    from ..dt import files

    if args.tree.resolve().is_relative_to("/sys"):
        raise Failure(f"{args.tree} has the bootloader's additions, and is no tree to boot from; "
                      "name the distribution's own .dtb")
    if not args.dtb.is_file():
        return

    for argument in args.tree, *args.overlays:
        path = files.split(argument).path
        if path.exists() and args.dtb.samefile(path):
            raise Failure(f"{args.dtb} is an input, and would be lost; choose another name")
    with args.dtb.open("rb") as file:
        if file.read(len(files.MAGIC)) not in (files.MAGIC, b""):
            raise Failure(f"{args.dtb} is no blob, so it may be a file that the source includes; "
                          "choose another name")


def run(args: argparse.Namespace) -> int:
    from ..dt import files
    from ..migrate import find, plan

    if args.dtb:
        _check_whole(args)
    tree, before = files.load(args.tree, args.overlays, labels=True)
    try:
        old = find.target(tree, args.panel, args.node, wiring(args))
        if args.dtb:
            made = plan.whole_tree(tree, args.panel, old)
        else:
            made = plan.as_overlay(tree, args.panel, old)
    except Refusal as refusal:
        print(printable(f"migrate: {args.tree}: {refusal}"), file=sys.stderr)
        return 1
    except Failure as failure:
        raise Failure(f"{args.tree}: {failure}") from failure

    again = []
    if not args.dtb and not isinstance(old, Wiring):
        if any(model.compatible in old.strings("compatible") for model in models.every()):
            again.append(_TWICE)
    if args.dtb:
        safely.write(args.dtb.resolve(), made.tree.blob)
        print(printable(f"{args.dtb} has {args.panel.name} {made.place}.\n"
                        + plan.summary(made)))
    else:
        print(plan.source(made, args.panel, again), end="")

    # A whole tree's summary has the findings already, and an overlay may go to a file unread.
    findings = list(before)
    if not args.dtb:
        findings += [finding for finding in made.findings if finding.level != "note"]
    said = [f"{finding.level}: {finding.text}" for finding in findings]
    for line in said + [f"warning: {text}" for text in made.overlay.breaks + again]:
        print(printable(line).replace("\n", "\\n"), file=sys.stderr)
    return 0
