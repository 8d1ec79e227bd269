# SPDX-License-Identifier: GPL-2.0
"""A pytest plugin that shows each case that a guest ran as a test, and counts them all by group."""

from collections import defaultdict

import pytest

from harness import results, skips
from harness.results import Result

GROUP = pytest.StashKey()
CASES = pytest.StashKey()


def _reason(report):
    return report.longrepr[2].removeprefix("Skipped: ")


def unexpected_skip(reason):
    return f"it skipped, which harness/skips.py does not expect of its group: {reason}"


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item, call):
    """Only a report gets from a worker to the main process, so this goes with it."""
    report = (yield).get_result()
    report.group = item.stash[GROUP]
    report.cases = item.stash.get(CASES, []) if call.when == "call" else []

    if report.skipped and _reason(report) not in skips.expected(report.group):
        report.outcome, report.longrepr = "failed", unexpected_skip(_reason(report))


class Tally:
    def __init__(self, config):
        self._config = config
        self._results = []
        self._seconds = defaultdict(float)
        self._kernels = defaultdict(set)

    def _report_case(self, guest, name, status, detail):
        why = {"failed": detail, "skipped": (guest.location[0], 0, detail)}.get(status)
        self._config.hook.pytest_runtest_logreport(report=pytest.TestReport(
            f"{guest.nodeid}::{name}", (*guest.location[:2], name), {}, status, why, "call",
            group=guest.group, cases=[], in_guest=True))

    def pytest_runtest_logreport(self, report):
        group = getattr(report, "group", "a worker that died")
        self._seconds[group] += report.duration
        self._kernels[group] |= {value for key, value in report.user_properties if key == "Linux"}

        if getattr(report, "cases", []):
            for case in report.cases:
                self._report_case(report, *case)
        elif report.when == "call" or not report.passed:
            why = _reason(report) if report.skipped else ""
            self._results.append(Result(group, report.nodeid, report.outcome, why))

    def pytest_collectreport(self, report):
        if report.failed:
            self._results.append(Result("collecting", report.nodeid, "failed"))

    def pytest_report_teststatus(self, report):
        """A guest's thousands of cases get no dot each."""
        if hasattr(report, "in_guest") and not report.failed:
            return report.outcome, "", ""

    def _groups(self):
        found = defaultdict(list)
        for result in self._results:
            found[result.group].append(result)
        return found

    def pytest_sessionfinish(self, session):
        for group, members in self._groups().items():
            if results.count(members, "skipped") == len(members):
                self._results.append(Result(group, "", "failed", "no test ran"))
                session.exitstatus = pytest.ExitCode.TESTS_FAILED

    def pytest_unconfigure(self):
        for group, members in sorted(self._groups().items()):
            remarks = [f"Linux {version}" for version in sorted(self._kernels[group])]
            remarks += dict.fromkeys(member.detail for member in members if member.detail)
            print(f"  {group:12} {results.tally(members)}, in {self._seconds[group]:.0f} s"
                  + "".join(f" ({remark})" for remark in remarks))
        if self._results:
            print(results.tally(self._results))


def pytest_configure(config):
    if not hasattr(config, "workerinput"):
        config.pluginmanager.register(Tally(config))
