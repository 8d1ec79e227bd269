# SPDX-License-Identifier: GPL-2.0
"""make test and its kin: run groups of tests, and count them all together."""

import contextlib
import io
import multiprocessing
import os
import time
import unittest
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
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

# These need the machine to themselves.
_IN_REAL_TIME = ("distro",)


def _run_group(group: str) -> list[Result]:
    print(f"== {group}")
    start = time.monotonic()
    try:
        found = GROUPS[group]()
        if results.count(found, "skipped") == len(found):
            raise Failure("no test ran")
    except Failure as failure:
        found = [Result(group, "setting up", "failed", str(failure))]
        results.show(found)
    print(f"  took {time.monotonic() - start:.0f} s")
    return found


def _run_quietly(group: str) -> tuple[list[Result], str]:
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        return _run_group(group), printed.getvalue()


def _run_apart(group: str) -> list[Result]:
    """In a process of its own. It prints when it is done, so that no other cuts into that."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        found, printed = process.submit(_run_quietly, group).result()
    print(printed, end="")
    return found


def _run_all(groups: Sequence[str]) -> Iterator[list[Result]]:
    """Most groups keep only one core busy, so they run side by side."""
    sharing = [group for group in groups if group not in _IN_REAL_TIME and len(groups) > 1]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        yield from pool.map(_run_apart, sharing)
    yield from (_run_group(group) for group in groups if group not in sharing)


def run(groups: Sequence[str]) -> bool:
    if unknown := [group for group in groups if group not in GROUPS]:
        raise Failure(f"unknown test group {unknown[0]!r}; choose from: {' '.join(GROUPS)}")

    found = [result for some in _run_all(list(dict.fromkeys(groups))) for result in some]
    print(results.tally(found))
    return results.count(found, "passed") > 0 and not results.count(found, "failed")
