# SPDX-License-Identifier: GPL-2.0
"""Find why the screen is black, and print what a bug report needs.

Run it on the board. It only reads. Exits 0 if it finds nothing wrong, and 1 if it does.
"""

import argparse

from .. import printable
from ..report import diagnosis, facts
from ..report.system import System


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It takes none."""


def run(args: argparse.Namespace) -> int:
    system = System()
    faults: dict[str, diagnosis.Fault | None] = {}
    for node, model in system.panels.items():
        faults[f"{model.name} at {diagnosis.path_of(node)}"] = diagnosis.first_fault(system, node)
    if not faults:
        faults["panel-auo"] = diagnosis.no_node(system)

    lines = []
    for panel, fault in faults.items():
        if fault:
            lines += [f"{panel}: {facts.anonymous(fault.what)}", f"  {fault.cure}"]
        else:
            lines += [f"{panel}: nothing wrong in what could be seen",
                      "  If it is black, shine a torch on it: a faint picture means that VLED, PWM "
                      "or LED_EN does not reach the panel. troubleshooting.md goes on from there."]
    if warning := system.kernel.will_lack_headers():
        lines.append(f"warning: {warning}")
    lines += diagnosis.unseen(system)

    for line in (*lines, "", "For a bug report:", *facts.lines(system)):
        print(printable(line).replace("\n", "\\n"))
    return int(any(faults.values()))
