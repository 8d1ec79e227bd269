# SPDX-License-Identifier: GPL-2.0
"""make test and its kin: run groups of tests, and count them all together."""

import os
import time
import unittest
from typing import Callable, Iterator, Sequence

from panel_auo import Failure
from . import build, results, suites
from .results import Result


def _cases(suite: unittest.TestSuite) -> Iterator[unittest.TestCase]:
    for member in suite:
        yield from _cases(member) if isinstance(member, unittest.TestSuite) else [member]


def on_host(*modules: str) -> list[Result]:
    """The tests in scripts/tests/test_MODULE.py."""
    found = []
    for module in modules:
        ours = []
        for case in _cases(unittest.defaultTestLoader.loadTestsFromName(f"test_{module}")):
            outcome = unittest.TestResult()
            case.run(outcome)
            name = case.id().rpartition(".")[2]
            if not outcome.wasSuccessful():
                ours.append(Result(module, name, "failed", "\n".join(
                    f"{part}\n{trace}" for part, trace in outcome.failures + outcome.errors)))
            elif outcome.skipped:
                ours.append(Result(module, name, "skipped", outcome.skipped[0][1]))
            else:
                ours.append(Result(module, name, "passed"))
        results.show(ours)
        found += ours
    return found


def _series() -> str:
    return os.environ.get("KERNEL") or build.DEFAULT_SERIES


GROUPS: dict[str, Callable[[], list[Result]]] = {
    "lint": lambda: on_host("lint"),
    "tools": lambda: on_host("tools", "command", "setup", "demo", "timing", "report", "capture",
                             "capture_traps", "capture_truth"),
    "dt": lambda: on_host("binding", "check_dt", "boards", "examples", "overlays", "migrate"),
    "kunit": suites.under_uml,
    "bare": suites.under_bare_uml,
    "qemu": lambda: suites.under_qemu(_series()),
    "console": lambda: suites.console(_series()),
    "weston": suites.weston,
    "builds": lambda: on_host("builds"),
    "in-tree": lambda: on_host("in_tree"),
    "demo-kernel": lambda: on_host("demo_kernel"),
    "dkms": lambda: on_host("package", "dkms"),
    "distro": lambda: on_host("distro"),
}


def run(groups: Sequence[str]) -> bool:
    if unknown := [group for group in groups if group not in GROUPS]:
        raise Failure(f"unknown test group {unknown[0]!r}; choose from: {' '.join(GROUPS)}")

    found: list[Result] = []
    for group in groups:
        print(f"== {group}")
        start = time.monotonic()
        try:
            outcome = GROUPS[group]()
            if results.count(outcome, "skipped") == len(outcome):
                raise Failure("no test ran")
        except Failure as failure:
            outcome = [Result(group, "setting up", "failed", str(failure))]
            results.show(outcome)
        found += outcome
        print(f"  took {time.monotonic() - start:.0f} s")

    print(results.tally(found))
    return results.count(found, "passed") > 0 and not results.count(found, "failed")
