# SPDX-License-Identifier: GPL-2.0
"""Have the board boot with one of our panels, new or in place of its own, from now on.

It says what it assumes and what it will change, and asks. Exits 0 if the panel is enabled, 1 if
it cannot be or the answer is no, and 2 if something cannot be read or written.
"""

import argparse
import os
import sys

from .. import Failure, models, printable
from ..boot.image import Image
from ..migrate import Refusal
from ..migrate.wiring import Wiring
from . import add_node, add_panel, add_root, add_wiring, wiring


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_panel(parser, required=False)
    add_node(parser)
    parser.add_argument("--tree", default="", metavar="NAME.dtb",
                        help="the board's blob among the kernel's, if that cannot be told")
    add_root(parser)
    parser.add_argument("--yes", action="store_true", help="do not ask")
    parser.add_argument("--dry-run", action="store_true", help="change nothing")
    parser.add_argument("--ignore-running", action="store_true",
                        help="go on even if the tree or the kernel that booted is another")
    parser.add_argument("--refresh", action="store_true",
                        help="apply the saved choice again, as each kernel upgrade does")
    parser.add_argument("--no-update", action="store_true",
                        help="leave u-boot-update or flash-kernel for the caller to run")
    parser.add_argument("--installing", default="", metavar="RELEASE",
                        help="for the kernel's hook: that kernel is not in its place yet")
    add_wiring(parser)


def _check_options(args: argparse.Namespace) -> None:
    if args.refresh == bool(args.panel):
        raise Failure(f"give either --refresh, or --panel with one of: {' '.join(models.ids())}")
    if args.refresh and (args.node or args.tree or wiring(args) != Wiring()):
        raise Failure("--refresh takes the node, the tree and the wiring that were saved. To "
                      "change any of them, give --panel and all of them again")
    if args.installing and not args.refresh:
        raise Failure("--installing goes only with --refresh")


def run(args: argparse.Namespace) -> int:
    from ..boot import enabling, refreshing

    image = Image(args.root)
    _check_options(args)
    if image.is_running and os.geteuid() and not args.dry_run:
        raise Failure("that takes root; run it with sudo")

    options = enabling.Options(not args.yes, args.dry_run, not args.no_update, args.ignore_running)
    try:
        if args.refresh:
            is_enabled = refreshing.refresh(image, options, args.installing)
        else:
            request = enabling.Request(args.panel, args.node, args.tree, wiring(args))
            is_enabled = enabling.enable(image, request, options)
    except Refusal as refusal:
        print(printable(f"enable: {refusal}"), file=sys.stderr)
        return 1
    return 0 if is_enabled else 1
