# SPDX-License-Identifier: GPL-2.0
"""enable --refresh: apply the saved choice to today's kernels and overlays.

These are meant to differ from what booted, so only the board itself is held to that.
"""

import sys
from dataclasses import replace

from .. import models, printable
from ..migrate import Refusal
from . import change, choice, loading, proposal, running, systems
from .choice import Choice
from .enabling import Options, name_among_a_kernels, say
from .image import Image
from .system import BootSystem, Outcome


def _warn_loudly(outcome: Outcome, wanted: Choice) -> None:
    lines = ["*" * 66,
             f"WARNING: Linux {outcome.kernel.release} will boot its STOCK device tree, so",
             f"the {models.find(wanted.panel).name} may stay BLACK, or be driven as the old panel "
             "was.", *f"Why: {outcome.why_not}.".splitlines(),
             'Once that is mended, run "sudo panel-auo enable --refresh".', "*" * 66]
    print(printable("\n".join(f"panel-auo: {line}" for line in lines)), file=sys.stderr)


def _check_our_line_is_wanted(system: BootSystem, saved: Choice) -> None:
    """The user may have taken it out to rescue the board."""
    if file := system.commented_out():
        raise Refusal(f"our line in {file} is commented out, so nothing was changed. Take the "
                      'comment mark away and run this again, or run "panel-auo disable"')
    if saved.finished and saved.system == system.name and not system.has_our_line():
        raise Refusal(f"our part of {system.name} has been taken out or overridden, so nothing "
                      'was changed. Run "panel-auo enable --panel" again, or "panel-auo disable"')


def _check_board(system: BootSystem, wanted: Choice) -> None:
    """The card may have been moved to another board."""
    live = running.tree(system.image)
    if not live or wanted.ignores_running:
        return
    try:
        board = system.stock(system.next_kernel(wanted.tree), wanted.tree)[0]
        stock = loading.load(system, [board]).tree
    except Refusal:
        return  # that kernel keeps its stock tree, and the warning will say why

    try:
        running.check_board(stock, board.name, live)
    except Refusal as refusal:
        raise Refusal(f'{refusal}. Nothing was changed; run "panel-auo disable", and then enable '
                      "the panel for this board") from refusal


def _is_half_installed(system: BootSystem, tree_name: str) -> bool:
    """flash-kernel would fail on a kernel that has no initrd yet. Its own hook runs it later."""
    release = system.next_kernel(tree_name).release
    return system.must_run_update() and not system.image.exists(f"/boot/initrd.img-{release}") \
        and bool(system.image.listing("/boot", "initrd.img-*"))


def refresh(image: Image, options: Options, installing: str) -> bool:
    """A kernel that cannot have the panel gets its stock tree. Returns false if the next does."""
    with image.locked():
        system, saved = systems.in_use(image, installing), choice.saved(image)
        if not saved:
            raise Refusal("no panel is enabled; choose one with --panel")
        wanted = replace(saved, tree=system.tree_name() or name_among_a_kernels(saved.tree),
                         ignores_running=saved.ignores_running or options.ignores_running)
        _check_our_line_is_wanted(system, saved)
        _check_board(system, wanted)

        proposed = proposal.make(system, wanted, options.may_update
                                 and not _is_half_installed(system, wanted.tree))
        if options.dry_run:
            say(*proposed.steps())
        elif change.pending(proposed.edits) or not saved.finished:
            proposed.carry_out()
        else:
            proposed.check_what_boots()

    outcome, name = proposed.next.outcome, models.find(wanted.panel).name
    if outcome.why_not:
        _warn_loudly(outcome, wanted)
    elif options.dry_run:
        say(f"panel-auo: Linux {outcome.kernel.release} would boot with the {name}.")
    elif proposed.is_complete:
        say(f"panel-auo: Linux {outcome.kernel.release} boots with the {name}.")
    else:
        say(f"panel-auo: Linux {outcome.kernel.release} gets the {name} once "
            f"{system.update_command} has run.")
    return not outcome.why_not
