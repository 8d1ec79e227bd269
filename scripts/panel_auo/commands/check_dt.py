# SPDX-License-Identifier: GPL-2.0
"""Check the path from a board's host and supplies to its panel.

Exits 0 if there is no error, 1 if there is, and 2 if the tree cannot be checked.
"""

import argparse

from .. import Failure, models, printable
from . import add_tree


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_tree(parser)


def run(args: argparse.Namespace) -> int:
    from ..dt import check, files

    tree, findings = files.load(args.tree, args.overlays)
    try:
        panels, more = check.check(tree, models.every())
    except Failure as failure:
        raise Failure(f"{args.tree}: {failure}") from failure

    findings += more
    for line in panels + [f"{finding.level}: {finding.text}" for finding in findings]:
        print(printable(line).replace("\n", "\\n"))
    if curable := sum(finding.cured_by == "migrate" for finding in findings):
        print(f"panel-auo migrate writes an overlay that cures {curable} of these")
    levels = [finding.level for finding in findings]
    print(f"errors: {levels.count('error')}, warnings: {levels.count('warning')}")
    return int("error" in levels)
