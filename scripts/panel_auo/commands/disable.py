# SPDX-License-Identifier: GPL-2.0
"""Undo enable: have the board boot its stock tree again.

It removes only what enable added, so later edits stay. Exits 0, or 2 if a file cannot be changed.
"""

import argparse
import os

from .. import Failure, printable
from ..boot import change
from ..boot.image import Image
from . import add_root


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_root(parser)
    parser.add_argument("--dry-run", action="store_true", help="change nothing")
    parser.add_argument("--yes", action="store_true", help="accepted, though it never asks")


def _disable(image: Image, dry_run: bool) -> list[str]:
    found = change.disabling(image)
    steps = [f"- {step}" for step in change.describe(found.edits)]
    if dry_run:
        return steps if found.was_enabled else ["No panel is enabled."]

    may_write = not image.is_running or not os.geteuid()
    if not found.was_enabled:
        if may_write:
            change.disable(found)  # a run that was killed may have left a draft
        return ["No panel is enabled."]
    if not may_write:
        raise Failure("that takes root; run it with sudo")

    if left := change.disable(found):
        return ["The panel is still enabled. One step is left.", *left]
    return [*steps, "Done. From the next boot, the board has its stock tree and its old panel's "
            "power sequence."]


def run(args: argparse.Namespace) -> int:
    image = Image(args.root)
    with image.locked():
        print(printable("\n".join(_disable(image, args.dry_run))))
    return 0
