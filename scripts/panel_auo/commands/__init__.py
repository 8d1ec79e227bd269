# SPDX-License-Identifier: GPL-2.0
"""The subcommands. Each has add_arguments() and run(), and its docstring is its help.

Each imports what needs another package only as it runs, so that help always works.
"""

import argparse
from dataclasses import fields
from pathlib import Path

from .. import Failure, models, printable
from ..migrate.wiring import Wiring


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


def add_wiring(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "to add a panel where there is none",
        "A GPIO is a pin's name (GPIO1_IO09, GPIO1_A0, PH7), one of the tree's gpio-line-names, or "
        'CONTROLLER:LINE with a label or a path. Add ":low" if it is active low. A line that is '
        "left out counts as tied on.")
    for option, metavar, what in (
            ("--host", "PATH", "the controller of the idle output; without this, they are listed"),
            ("--vdd", "GPIO", "VDD's switch; or a regulator that the tree has"),
            ("--vled", "GPIO", "VLED's switch; or a regulator that the tree has"),
            ("--led-en", "GPIO", "LED_EN"),
            ("--pwm", "PWM", "the pin that the PWM comes out on, or CONTROLLER[:CHANNEL]"),
            ("--hpd", "GPIO", "an eDP panel's HPD")):
        group.add_argument(option, default="", metavar=metavar, help=what)


def wiring(args: argparse.Namespace) -> Wiring:
    return Wiring(**{field.name: getattr(args, field.name) for field in fields(Wiring)})


def add_root(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--root", type=Path, default=Path("/"), metavar="DIR",
                        help="an image that is mounted there, in place of the running system")


def add_tree(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("tree", type=Path, help="a .dtb or .dts file, or /sys/firmware/fdt")
    parser.add_argument("overlays", type=Path, nargs="*", default=[],
                        help=".dtbo or .dtso files, to be applied in order; give Raspberry Pi "
                        "parameters as FILE,NAME=VALUE")
