# SPDX-License-Identifier: GPL-2.0
"""Print a panel-timing node for a pixel clock that your host can make.

Exits 0 with a node, 1 if a limit is in the way, and 2 if the arguments are wrong.
"""

import argparse
import re
import sys
from decimal import Decimal

from .. import Failure, timing
from . import add_panel

_UNITS = {"": 0, "k": 3, "m": 6, "g": 9}


def hertz(text: str) -> int:
    found = re.fullmatch(r"(\d{1,12}(?:\.\d*)?(?:e\d)?)\s*([kmg]?)(?:hz)?", text.strip().lower())
    hz = int(Decimal(found[1]).scaleb(_UNITS[found[2]])) if found else 0
    if hz < 10 ** 6:
        raise argparse.ArgumentTypeError(f"{text!r} is not a clock; write 71400000 or 71.4MHz")
    return hz


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_panel(parser)
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("--clock", type=hertz, help="the pixel clock, such as 71.4MHz")
    source.add_argument("--parent", type=hertz,
                        help="a clock that the host divides by an integer, such as 3GHz")
    parser.add_argument("--divider", type=int, help="that integer; by default the best is found")


def run(args: argparse.Namespace) -> int:
    model = args.panel
    if args.divider is not None and (not args.parent or args.divider < 1):
        raise Failure("--divider goes with --parent, and is 1 or more")

    try:
        if args.parent and not args.divider:
            found = timing.best(model, timing.divided(model, args.parent))
        else:
            found = timing.best(model, [args.clock or args.parent // args.divider])
    except Failure as failure:
        print(f"timing: {failure}", file=sys.stderr)
        return 1

    origin = f", from {args.parent} Hz / {round(args.parent / found.hz)}" if args.parent else ""
    print(f"/* {model.name} at {found.refresh:.2f} Hz{origin} */\n{found.node()}")
    return 0
