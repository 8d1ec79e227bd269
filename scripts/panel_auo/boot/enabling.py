# SPDX-License-Identifier: GPL-2.0
"""enable --panel: work the change out, check it against what booted, ask, and make it."""

import posixpath
import re
import subprocess
from dataclasses import dataclass, replace

from .. import Failure, printable
from ..migrate import Refusal, plan
from ..migrate.wiring import Wiring
from ..models import Model
from . import change, choice, proposal, running, systems
from .choice import Choice
from .image import Image
from .kernel import Kernel
from .proposal import Proposal
from .system import BootSystem
from .trees import Migration, NoMigration

_HOOK = "/etc/kernel/postinst.d/panel-auo"
_A_KERNELS_FOLDER = re.compile(r".*?/(usr/lib/linux-image-[^/]+|boot/dtbs/[^/]+|boot/dtb(-[^/]+)?"
                               r"|boot/firmware)/")
_OVERRULE = ("If you have changed the boot files since this boot, reboot first. If the bootloader "
             "makes that change itself, and it does not concern the panel, give --ignore-running.")


@dataclass(frozen=True)
class Request:
    model: Model
    node: str
    tree: str
    wiring: Wiring


@dataclass(frozen=True)
class Options:
    asks: bool
    dry_run: bool
    may_update: bool
    ignores_running: bool


def say(*lines: str) -> None:
    print(printable("\n".join(lines)), flush=True)


def _agrees(question: str) -> bool:
    try:
        return input(f"{question} [y/N] ").strip().lower() in ("y", "yes")
    except EOFError:
        print()
        return False


def _offer_headers(booted: Kernel) -> None:
    if booted.has_our_driver() or booted.has_headers():
        return
    if _agrees(f"Linux {booted.release} has no headers to build the driver with. "
               f"Install {booted.headers()}?"):
        subprocess.run(["apt-get", "install", booted.headers()])
        if booted.has_headers() and not booted.has_our_driver():
            subprocess.run(["dpkg-reconfigure", "panel-auo-dkms"])


def name_among_a_kernels(path: str) -> str:
    """A path into one kernel's folder stands for that blob of every kernel's."""
    found = _A_KERNELS_FOLDER.match(path)
    return path[found.end():] if found else path


def _tree_name(system: BootSystem, given: str, saved: str) -> str:
    configured, given = system.tree_name(), name_among_a_kernels(given)
    if configured:
        if given and posixpath.basename(configured) != posixpath.basename(given):
            raise Failure(f"{system.name} is set up to boot {configured}, and not {given}")
        return configured

    if given.startswith("/") or ".." in given.split("/"):
        raise Failure(f"--tree takes the name of one of the kernel's blobs, and {given} is none")
    if given:
        return given
    if live := running.tree(system.image):
        return running.tree_name(system, live, name_among_a_kernels(saved))
    if not saved:
        raise Failure("the bootloader chooses this board's tree, and the board is not running; "
                      "name the tree with --tree NAME.dtb")
    return name_among_a_kernels(saved)


def _wanted(system: BootSystem, request: Request, options: Options) -> Choice:
    saved = choice.saved(system.image)
    if saved and (file := system.commented_out()):
        raise Refusal(f"our line in {file} is commented out, and stays so. Take the comment mark "
                      'away, or run "panel-auo disable" first')

    saved = saved or Choice("")
    return replace(saved, panel=request.model.id, node=request.node, found="",
                   tree=_tree_name(system, request.tree, saved.tree), wiring=request.wiring,
                   ignores_running=options.ignores_running)


def _propose(image: Image, request: Request, options: Options) -> tuple[Proposal, list[str]]:
    """With the warnings that go with it."""
    system = systems.in_use(image)
    try:
        proposed = proposal.make(system, _wanted(system, request, options), options.may_update)
    except Refusal as refusal:
        raise Refusal(f"{refusal}.\n{systems.BY_HAND.format('Any other system')}") from refusal

    migration = proposed.next
    if isinstance(migration, NoMigration):
        kind = Refusal if isinstance(migration.failure, Refusal) else Failure
        raise kind(f"Linux {migration.outcome.kernel.release}: {migration.failure}\n"
                   "Nothing was changed.")

    try:
        unchecked = running.check(system, migration, proposed.choice.tree)
    except Refusal as refusal:
        if not options.ignores_running:
            raise Refusal(f"{refusal}\nNothing was changed. {_OVERRULE}") from refusal
        unchecked = str(refusal)

    proposed = replace(proposed, choice=replace(proposed.choice, found=migration.plan.old_path))
    return proposed, _warnings(proposed, migration, unchecked)


def _warnings(proposed: Proposal, migration: Migration, unchecked: str) -> list[str]:
    warnings = [unchecked, *migration.warnings, migration.outcome.kernel.will_lack_headers()]
    warnings += [f"Linux {outcome.kernel.release} keeps its stock tree: {outcome.why_not}"
                 for outcome in proposed.outcomes if outcome.why_not]
    if not proposed.system.image.exists(_HOOK):
        warnings.append("the panel-auo-dkms package is not installed, so nothing will follow a "
                        "kernel upgrade")
    return list(filter(None, warnings))


def _present(proposed: Proposal, warnings: list[str], model: Model) -> None:
    migration = proposed.next
    assert isinstance(migration, Migration)
    blobs = " + ".join(posixpath.basename(blob.name) for blob in migration.outcome.stock
                       if blob.name)
    say(f"This board boots by {proposed.system.name}: Linux {migration.outcome.kernel.release}, "
        f"with {blobs}.", f"{model.name} goes {migration.plan.place}.",
        plan.summary(migration.plan), "", *proposed.system.notices(proposed.outcomes),
        *(f"warning: {warning}" for warning in warnings))


def _is_enabled_already(proposed: Proposal) -> bool:
    saved = choice.saved(proposed.system.image)
    if change.pending(proposed.edits) or saved != proposed.choice or not proposed.choice.finished:
        return False
    try:
        proposed.check_what_boots()
    except Failure:
        return False
    return True


def _finish(proposed: Proposal) -> None:
    proposed.carry_out()
    if proposed.is_complete:
        say('Done. It takes effect at the next boot; "panel-auo disable" undoes it.')
    else:
        say(f'One step is left. On the board, run "sudo {proposed.system.update_command}" and '
            "reboot.")


def enable(image: Image, request: Request, options: Options) -> bool:
    """Returns false if the answer is no."""
    if image.is_running and options.asks and not options.dry_run:
        system = systems.in_use(image)
        _offer_headers(system.next_kernel(_wanted(system, request, options).tree))

    with image.locked():
        proposed, warnings = _propose(image, request, options)
        _present(proposed, warnings, request.model)
        if _is_enabled_already(proposed):
            say("It is enabled already; there is nothing to change.")
            if running.lacks(image, request.model):
                say("The tree that is running does not have the panel yet. If you have rebooted "
                    "since you enabled it, the bootloader did not take our tree or overlay; its "
                    "console will say why.")
            return True

        say("It will:", *(f"- {step}" for step in proposed.steps() or ["save the choice"]))
        if options.dry_run:
            return True
        if not options.asks:
            _finish(proposed)
            return True
        shown = proposed.fingerprint()

    # A kernel may arrive while the question waits, and its hook needs the lock.
    if not _agrees("Go ahead?"):
        say("Nothing was changed.")
        return False

    with image.locked():
        proposed, _ = _propose(Image(image.root), request, options)
        if proposed.fingerprint() != shown:
            raise Refusal("a boot file or a kernel changed while the question waited. Nothing "
                          "was changed; run this again")
        _finish(proposed)
    return True
