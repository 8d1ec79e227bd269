# SPDX-License-Identifier: GPL-2.0
"""Test results, and reading them from a guest's console."""

import re
from dataclasses import dataclass
from typing import Literal, Sequence

from .machine import Run

Status = Literal["passed", "failed", "skipped"]

_CHATTER = re.compile(r"Initialized virtual-board|Fixed dependency cycle|should be marked slow")
_LOGGED_SKIP = re.compile(r" *# \w+: skipping: (.*)")
_COUNTED_SKIPS = re.compile(r" *# \w+: pass:\d+ fail:\d+ skip:(\d+)")


@dataclass(frozen=True)
class Result:
    group: str
    name: str
    status: Status
    detail: str = ""


def _skip_reason(verdict_says: str | None, log: list[str]) -> str | None:
    """6.1 reports a skipped parameter as a pass, so the suites also log each skip."""
    if verdict_says is not None:
        return verdict_says
    for line in log:
        if logged := _LOGGED_SKIP.match(line):
            return logged[1]
    return None


def _uncounted_skips(inside: list[Result], log: list[str]) -> int:
    """How many more skips the kernel's own count of a case's parameters has than we found."""
    for line in log:
        if counted := _COUNTED_SKIPS.match(line):
            return int(counted[1]) - count(inside, "skipped")
    return 0


def from_ktap(console: str) -> list[Result]:
    """The innermost results. A suite or case that fails with no failure inside counts too."""
    results: list[Result] = []
    parents: list[tuple[int, str, int]] = []  # indent, name, results before it
    log: list[str] = []  # since the last verdict

    for line in console.splitlines():
        if opening := re.match(r"( *)# Subtest: (.*)", line):
            parents.append((len(opening[1]), opening[2], len(results)))
        verdict = re.match(r"( *)(not )?ok \d+ (?:- )?(.*?)(?: # SKIP ?(.*))?$", line)
        if not verdict:
            if not _CHATTER.search(line):
                log.append(line)
            continue

        indent, failed, name, skipped = verdict.groups()
        inside: list[Result] = []
        if parents and len(indent) < parents[-1][0]:
            inside = results[parents.pop()[2]:]
        path = [parent[1] for parent in parents] + [name]
        group, case = path[0], ": ".join(path[1:])

        if failed:
            if not count(inside, "failed"):
                results.append(Result(group, case, "failed", "\n".join(log[-40:])))
        elif inside:
            if _uncounted_skips(inside, log) > 0:
                results.append(Result(group, case, "failed", "it has skips that gave no reason"))
        elif (reason := _skip_reason(skipped, log)) is not None:
            results.append(Result(group, case, "skipped", reason))
        else:
            results.append(Result(group, case, "passed"))
        log = []
    return results


def from_run(run: Run, title: str) -> list[Result]:
    """A guest's tests, and one more: that it had some, and the kernel had no complaint."""
    results = from_ktap(run.console)
    problems = run.problems() + ([] if results else ["no test ran"])
    if not problems and count(results, "skipped") == len(results):
        # A quiet log is no pass when nothing ran.
        return results

    detail = ""
    if problems:
        start = run.console.find(problems[0])
        context = run.console[start:].splitlines()[:60] if start >= 0 else \
            run.console.splitlines()[-40:]
        detail = "\n".join(context + problems[:20])
    return results + [Result(title, "the kernel's log is clean",
                             "failed" if problems else "passed", detail)]


def count(results: Sequence[Result], status: Status) -> int:
    return sum(result.status == status for result in results)


def tally(results: Sequence[Result]) -> str:
    skipped = count(results, "skipped")
    return (f"{count(results, 'passed')} passed, {count(results, 'failed')} failed"
            + (f", {skipped} skipped" if skipped else ""))
