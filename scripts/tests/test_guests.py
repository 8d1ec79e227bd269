# SPDX-License-Identifier: GPL-2.0
"""The tests that run inside a guest. Each of its cases is reported as a test of its own."""

import os

import pytest

import tally
from panel_auo import models
from harness import build, machine, results, skips, suites

pytestmark = pytest.mark.early

CHOSEN = [os.environ["SUITE"]] if os.environ.get("SUITE") else suites.names()
KUNIT_ONLY = [suite for suite in CHOSEN if suite != suites.SYSTEM]


@pytest.fixture
def suite(request):
    """Before any kernel is built for it."""
    if request.param not in suites.names():
        pytest.fail(f"unknown suite {request.param!r}; choose one of: "
                    + " ".join(sorted(suites.names())), pytrace=False)
    return request.param


@pytest.fixture
def kernel(request, record_property):
    def get(name):
        found = request.getfixturevalue(name)
        record_property("Linux", build.version(found.path / "source"))
        return found, build.modules(found)
    return get


@pytest.fixture
def judge(request):
    def judge(run, title):
        version = dict(request.node.user_properties).get("Linux", "")
        expected = skips.expected(request.node.stash[tally.GROUP], version)

        # An old kernel lists the suites that were not asked for, as skipped.
        others = {suites.title(name) for name in suites.names()} - {title}
        cases = []
        for case in results.from_run(run, title):
            if case.group in others:
                continue
            if case.status == "skipped" and case.detail not in expected:
                cases.append((case.name, "failed", tally.unexpected_skip(case.detail)))
            else:
                cases.append((case.name or case.group, case.status, case.detail))
        request.node.stash[tally.CASES] = cases
        if failed := [name for name, status, _ in cases if status == "failed"]:
            pytest.fail(f"{len(failed)} of its cases failed, with SEED={suites.seed()}",
                        pytrace=False)
    return judge


@pytest.mark.kunit
@pytest.mark.parametrize("suite", CHOSEN, indirect=True)
def test_kunit(suite, kernel, judge):
    judge(suites.boot(*kernel("chosen_uml"), suite), suites.title(suite))


@pytest.mark.bare
@pytest.mark.parametrize("suite", KUNIT_ONLY, indirect=True)
def test_bare(suite, kernel, judge):
    judge(suites.boot(*kernel("bare_uml"), suite), suites.title(suite))


@pytest.mark.qemu
@pytest.mark.parametrize("suite", KUNIT_ONLY, indirect=True)
def test_qemu(suite, kernel, judge):
    judge(suites.boot_qemu(*kernel("arm64"), suite), suites.title(suite))


@pytest.mark.console
def test_console(kernel, judge):
    """UML cannot have a framebuffer console, so this runs under QEMU."""
    judge(machine.qemu(*kernel("arm64"), "console", *models.ids(), cmdline=["kunit.enable=0"]),
          "framebuffer console")


@pytest.mark.weston
def test_weston(kernel, judge):
    judge(machine.uml(*kernel("chosen_uml"), "weston", *models.ids(), cmdline=["kmemleak=off"]),
          "weston")
