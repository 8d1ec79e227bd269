# SPDX-License-Identifier: GPL-2.0
"""Undo enable: have the board boot its stock tree again.

It removes only what enable added, so later edits stay. Exits 0, or 2 if a file cannot be changed.
"""

import argparse
import os

from .. import Failure, printable
from ..boot import change, choice
from ..boot.image import Image
from . import add_root


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_root(parser)
    parser.add_argument("--dry-run", action="store_true", help="change nothing")
    parser.add_argument("--yes", action="store_true", help="accepted, though it never asks")


def run(args: argparse.Namespace) -> int:
    image = Image(args.root)
    steps = [step for _, edits in change.disabling(image) for step in change.describe(edits)]
    was_enabled = bool(steps) or image.path(choice.FILE).exists()
    if was_enabled and image.is_running and os.geteuid() and not args.dry_run:
        raise Failure("that takes root; run it with sudo")

    lines = [f"- {step}" for step in steps] if was_enabled else ["No panel is enabled."]
    if args.dry_run:
        pass
    elif left := change.disable(image):
        lines.append(f'One step is left. On the board, run "sudo {" ".join(left[-1])}", and then '
                     '"sudo panel-auo disable" again.')
    elif was_enabled:
        lines.append("Done. From the next boot, the board has its stock tree and its old panel's "
                     "power sequence.")
    print(printable("\n".join(lines)))
    return 0
