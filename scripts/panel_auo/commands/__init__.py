# SPDX-License-Identifier: GPL-2.0
"""The subcommands. Each has add_arguments() and run(), and its docstring is its help.

Each imports what needs another package only as it runs, so that help always works.
"""

import argparse
from pathlib import Path

from .. import Failure, models, printable


def _model(name: str) -> models.Model:
    try:
        return models.find(name)
    except Failure as failure:
        raise argparse.ArgumentTypeError(printable(str(failure))) from failure


def add_panel(parser: argparse.ArgumentParser, required: bool = True) -> None:
    parser.add_argument("--panel", required=required, metavar="MODEL", type=_model,
                        help=f"one of {', '.join(models.ids())}")


def add_node(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--node", default="", metavar="PATH",
                        help="the present panel's path or label, if the tree has several")


def add_root(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--root", type=Path, default=Path("/"), metavar="DIR",
                        help="an image that is mounted there, in place of the running system")


def add_tree(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("tree", type=Path, help="a .dtb or .dts file, or /sys/firmware/fdt")
    parser.add_argument("overlays", type=Path, nargs="*", default=[],
                        help=".dtbo or .dtso files, to be applied in order; give Raspberry Pi "
                        "parameters as FILE,NAME=VALUE")
