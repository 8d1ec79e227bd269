# SPDX-License-Identifier: GPL-2.0
"""Write the overlay that moves a board from its present panel to one of ours.

The overlay goes to standard output, and no file is changed. Exits 0 with an overlay, 1 if the
board cannot drive that panel, and 2 if the tree cannot be read or the panel's node is unclear.
"""

import argparse
import sys

from .. import Failure, printable
from ..migrate import Refusal
from . import add_panel, add_tree


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_panel(parser)
    parser.add_argument("--node", default="", metavar="PATH",
                        help="the present panel's path or label, if the tree has several")
    add_tree(parser)


def run(args: argparse.Namespace) -> int:
    from ..dt import files
    from ..migrate import find, plan

    tree, before = files.load(args.tree, args.overlays, labels=True)
    try:
        source, after = plan.migrate(tree, args.panel, find.panel(tree, args.node))
    except Refusal as refusal:
        print(printable(f"migrate: {args.tree}: {refusal}"), file=sys.stderr)
        return 1
    except Failure as failure:
        raise Failure(f"{args.tree}: {failure}") from failure

    print(source, end="")
    for finding in before + after:
        if finding.level != "note" or finding in before:
            print(printable(f"{finding.level}: {finding.text}").replace("\n", "\\n"),
                  file=sys.stderr)
    return 0
