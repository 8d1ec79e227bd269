# SPDX-License-Identifier: GPL-2.0
"""Have the board boot with one of our panels, new or in place of its own, from now on.

It says what it assumes and what it will change, and asks. Exits 0 if the panel is enabled, 1 if
it cannot be or the answer is no, and 2 if something cannot be read or written.
"""

import argparse
import os
import subprocess
import sys
from dataclasses import replace

from .. import Failure, models, printable
from ..boot import change, choice
from ..boot.choice import Choice
from ..boot.image import Image
from ..boot.kernel import Kernel
from ..boot.system import BootSystem, Outcome
from ..migrate import Refusal
from . import add_node, add_panel, add_root, add_wiring, wiring

_HOOK = "/etc/kernel/postinst.d/panel-auo"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_panel(parser, required=False)
    add_node(parser)
    parser.add_argument("--tree", default="", metavar="NAME.dtb",
                        help="the board's blob among the kernel's, if that cannot be told")
    add_root(parser)
    parser.add_argument("--yes", action="store_true", help="do not ask")
    parser.add_argument("--dry-run", action="store_true", help="change nothing")
    parser.add_argument("--refresh", action="store_true",
                        help="apply the saved choice again, as each kernel upgrade does")
    parser.add_argument("--no-update", action="store_true",
                        help="leave u-boot-update or flash-kernel for the caller to run")
    add_wiring(parser)


def _say(*lines: str) -> None:
    print(printable("\n".join(lines)), flush=True)


def _agrees(question: str) -> bool:
    try:
        return input(f"{question} [y/N] ").strip().lower() in ("y", "yes")
    except EOFError:
        print()
        return False


def _offer_headers(booted: Kernel) -> None:
    if not booted.has_our_driver() and not booted.has_headers() and _agrees(
            f"Linux {booted.release} has no headers to build the driver with. "
            f"Install {booted.headers()}?"):
        subprocess.run(["apt-get", "install", booted.headers()])
        if booted.has_headers() and not booted.has_our_driver():
            subprocess.run(["dpkg-reconfigure", "panel-auo-dkms"])


def _next_kernel(system: BootSystem, tree_name: str) -> Kernel:
    if not (kernels := system.kernels(tree_name)):
        raise Failure(f"there is no kernel in {system.image.path('/boot')}")
    return kernels[-1]


def _is_half_installed(system: BootSystem, booted: Kernel) -> bool:
    """A kernel's own hook runs the update, once it has an initrd to list."""
    return not system.image.path(f"/boot/initrd.img-{booted.release}").exists() \
        and any(system.image.path("/boot").glob("initrd.img-*"))


def _warn_loudly(outcome: Outcome, wanted: Choice) -> None:
    print(printable("\n".join(f"panel-auo: {line}" for line in (
        "*" * 66, f"WARNING: Linux {outcome.kernel.release} will boot its STOCK device tree, so",
        f"the {models.find(wanted.panel).name} may stay BLACK, or be driven as the old panel was.",
        *f"Why: {outcome.why_not}.".splitlines(),
        'Once that is mended, run "sudo panel-auo enable --refresh".', "*" * 66))), file=sys.stderr)


def _refresh(args: argparse.Namespace, system: BootSystem, wanted: Choice) -> int:
    """A kernel that cannot have the panel gets its stock tree, and that stops nothing."""
    from ..boot import trees

    booted = _next_kernel(system, wanted.tree)
    outcomes = [trees.make(system, each, wanted)[0] for each in system.kernels(wanted.tree)]
    edits = system.enabling(outcomes)
    if args.dry_run:
        _say(*change.describe(edits))
    elif change.real(edits) or not wanted.finished:
        change.enable(system, booted, wanted, edits, not args.no_update and system.can_update()
                      and not _is_half_installed(system, booted))

    if outcomes[-1].why_not:
        _warn_loudly(outcomes[-1], wanted)
    else:
        _say(f"panel-auo: Linux {booted.release} boots with the {models.find(wanted.panel).name}.")
    return int(bool(outcomes[-1].why_not))


def _enable(args: argparse.Namespace, system: BootSystem, saved: Choice | None) -> int:
    from ..boot import trees
    from ..migrate import plan

    image, configured = system.image, system.tree_name()
    if args.tree and configured and os.path.basename(configured) != os.path.basename(args.tree):
        raise Failure(f"{system.name} is set up to boot {configured}, and not {args.tree}")
    name = configured or args.tree or saved and saved.tree \
        or trees.running_board(system, _next_kernel(system, ""))
    wanted = replace(saved or Choice(""), panel=args.panel.id, node=args.node, found="", tree=name,
                     wiring=wiring(args))
    if image.is_running and not args.yes and not args.dry_run:
        _offer_headers(_next_kernel(system, name))

    booted = _next_kernel(system, name)
    outcomes, plans = zip(*(trees.make(system, each, wanted) for each in system.kernels(name)))
    if isinstance(made := plans[-1], Failure):
        raise (Refusal if isinstance(made, Refusal) else Failure)(
            f"Linux {booted.release}: {made}\nNothing was changed.")

    wanted = replace(wanted, found=made.old_path)
    _say(f"This board boots by {system.name}: Linux {booted.release}, with {outcomes[-1].stock}.",
         f"{args.panel.name} goes {made.place}.", plan.summary(made), "")
    for warning in filter(None, [
            *(outcome.why_not and f"Linux {outcome.kernel.release} keeps its stock tree: "
              f"{outcome.why_not}" for outcome in outcomes), booted.will_lack_headers(),
            "" if image.path(_HOOK).exists() else "the panel-auo-dkms package is not installed, so "
            "nothing will follow a kernel upgrade"]):
        _say(f"warning: {warning}")

    edits = system.enabling(outcomes)
    if not change.real(edits) and wanted == saved and wanted.finished:
        _say("It is enabled already; there is nothing to change.")
        return 0

    commands = [" ".join(command) for command in system.commands(True)]
    update = bool(commands) and not args.no_update and system.can_update()
    _say("It will:", *(f"- {step}" for step in (
        *change.describe(edits), *(f"run {command}" for command in commands * update))))
    if args.dry_run:
        return 0
    if not args.yes and not _agrees("Go ahead?"):
        _say("Nothing was changed.")
        return 1

    change.enable(system, booted, wanted, edits, update)
    if commands and not update:
        _say(f'One step is left. On the board, run "sudo {commands[0]}" and reboot.')
    else:
        _say('Done. It takes effect at the next boot; "panel-auo disable" undoes it.')
    return 0


def run(args: argparse.Namespace) -> int:
    image = Image(args.root)
    if args.refresh == bool(args.panel):
        raise Failure(f"give either --refresh, or --panel with one of: {' '.join(models.ids())}")
    if image.is_running and os.geteuid() and not args.dry_run:
        raise Failure("that takes root; run it with sudo")

    try:
        system, saved = change.boot_system(image), choice.saved(image)
        if not args.refresh:
            return _enable(args, system, saved)
        if not saved:
            raise Refusal("no panel is enabled; choose one with --panel")
        return _refresh(args, system, saved)
    except Refusal as refusal:
        print(printable(f"enable: {refusal}"), file=sys.stderr)
        return 1
