# SPDX-License-Identifier: GPL-2.0
"""Test results, and reading them from a guest's console."""

import re
from dataclasses import dataclass, replace
from typing import Literal, Sequence

from .machine import Run

Status = Literal["passed", "failed", "skipped"]

_CHATTER = re.compile(r"Initialized virtual-board|Fixed dependency cycle|should be marked slow")


@dataclass(frozen=True)
class Result:
    group: str
    name: str
    status: Status
    detail: str = ""


def from_ktap(console: str) -> list[Result]:
    """The innermost results. A suite or case that fails with no failure inside counts too."""
    results: list[Result] = []
    parents: list[tuple[int, str, int]] = []  # indent, name, results before it
    since: list[str] = []

    for line in console.splitlines():
        if opening := re.match(r"( *)# Subtest: (.*)", line):
            parents.append((len(opening[1]), opening[2], len(results)))
        verdict = re.match(r"( *)(not )?ok \d+ (?:- )?(.*?)(?: # SKIP ?(.*))?$", line)
        if not verdict:
            if not _CHATTER.search(line):
                since.append(line)
            continue

        indent, failed, name, skipped = verdict.groups()
        inside: list[Result] = []
        if parents and len(indent) < parents[-1][0]:
            inside = results[parents.pop()[2]:]
        if skipped is not None and inside:
            # 6.1 reports a skipped parameter as a pass, and owns up only here.
            results[-len(inside):] = [replace(result, status="skipped") for result in inside]
        if not inside or (failed and all(result.status != "failed" for result in inside)):
            path = [parent[1] for parent in parents] + [name]
            status: Status = "failed" if failed else "passed" if skipped is None else "skipped"
            detail = "\n".join(since[-40:]) if failed else skipped or ""
            results.append(Result(path[0], ": ".join(path[1:]), status, detail))
        since = []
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
