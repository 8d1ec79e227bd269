# SPDX-License-Identifier: GPL-2.0
"""All that one run of enable would do, worked out without changing anything."""

from dataclasses import dataclass, replace

from .. import Failure, safely
from . import change, compare, loading, trees
from .choice import Choice
from .system import BootSystem, Edits, Outcome, is_ours
from .trees import Migration, NoMigration


@dataclass(frozen=True)
class Proposal:
    system: BootSystem
    choice: Choice
    migrations: list[Migration | NoMigration]  # one for each kernel that gets a tree
    next: Migration | NoMigration  # for the kernel that boots next
    edits: Edits
    runs_update: bool
    is_complete: bool  # nothing is left for the caller to run

    @property
    def outcomes(self) -> list[Outcome]:
        return [migration.outcome for migration in self.migrations]

    def steps(self) -> list[str]:
        steps = change.describe(self.edits)
        if self.runs_update:
            steps.append(f"run {self.system.update_command}")
        return steps

    def fingerprint(self) -> object:
        """Equal for two proposals only if they would do the same to the same files."""
        before = {path: safely.content(path) for path in self.edits}
        return self.choice, self.edits, before, self.steps(), self.next.outcome.kernel.release

    def check_what_boots(self) -> None:
        """Reads the boot files as the bootloader will, and expects the tree that we made."""
        if not self.is_complete or isinstance(self.next, NoMigration):
            return

        blobs = self.system.loads(self.choice.tree)
        named = [blob.name for blob in blobs if blob.name]
        if not named or self.system.takes_an_overlay and not is_ours(named[-1]):
            raise Failure(f"{self.system.name} would not load our file last, but "
                          + (" + ".join(named) or "nothing"))

        plan = self.next.plan
        booted = loading.load(self.system, blobs).tree
        for each in compare.differences(plan.tree, booted, self.next.dependencies):
            raise Failure(f"{self.system.name} would load {' + '.join(named)}, where "
                          f"{each.name or 'the node'} of {each.path} is {each.second}, and not "
                          f"{each.first}")

    def carry_out(self) -> None:
        """The choice counts as finished only while our lines are meant to be there."""
        finished = isinstance(self.next, Migration) and self.is_complete
        change.enable(self.system, replace(self.choice, finished=finished), self.edits,
                      self.runs_update, self.check_what_boots)


def make(system: BootSystem, choice: Choice, may_update: bool) -> Proposal:
    booted = system.next_kernel(choice.tree)
    migrations = [trees.migrate(system, each, choice) for each in system.kernels(choice.tree)]
    next_one, = (each for each in migrations if each.outcome.kernel.release == booted.release)
    outcomes = [migration.outcome for migration in migrations]

    edits = system.enabling(outcomes, choice.tree)
    if may_update:
        edits |= system.updating(outcomes, choice.tree)

    if system.must_run_update():
        runs_update = is_complete = may_update and system.can_run_update()
    else:
        runs_update = False
        is_complete = may_update or not system.update_command
    return Proposal(system, replace(choice, system=system.name), migrations, next_one, edits,
                    runs_update, is_complete)
