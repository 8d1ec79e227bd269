# SPDX-License-Identifier: GPL-2.0
"""scripts/install/install-in-tree, then the kernel's own build and kunit.py."""

import os
import re

import pytest

import tally
from harness import TOP, results, skips
from common import Case, fails, succeeds

pytestmark = pytest.mark.in_tree

OURS = "drivers/gpu/drm/panel/auo"


def manuals_commands():
    """Each follows a comment that names its machine."""
    manual = (TOP / "Documentation/testing.md").read_text()
    return dict(re.findall(r"(?m)^# Under (UML|QEMU).*\n((?:.*\\\n)*.*)", manual))


class TestInTree(Case):
    def test_something_else_is_refused(self):
        assert "not a full kernel source tree" in fails("scripts/install/install-in-tree",
                                                        self.scratch)
        assert list(self.scratch.iterdir()) == []

    def install_twice(self, tree):
        def snapshot():
            return {path: path.read_bytes() for path in (tree / OURS).parent.rglob("*")
                    if path.is_file()}

        succeeds("scripts/install/install-in-tree", tree)
        once = snapshot()
        succeeds("scripts/install/install-in-tree", tree)
        assert snapshot() == once
        assert any(tree.glob("Documentation/**/panel/auo,b156han04.4.yaml"))

    def run_as_the_manual_says(self, linux, machine, request):
        """Returns the tree, and the folder that kunit.py built in."""
        command = manuals_commands()[machine]
        tree = self.scratch / "linux"
        succeeds("cp", "-a", "--reflink=auto", linux, tree)
        self.install_twice(tree)

        output = succeeds("setsid", "-w", "sh", "-c", command, cwd=tree,
                          env={"PATH": "/usr/bin:/bin:/usr/sbin:/sbin"})
        out, = tree.glob(".kunit*/test.log")
        found = results.from_ktap(re.sub(r"(?m)^\[ *\d+\.\d+\] |\r", "", out.read_text()))
        assert int(re.search(r"Ran \d+ tests: passed: (\d+)", output)[1]) \
            == results.count(found, "passed") > 700
        assert {case.detail for case in found if case.status == "skipped"} \
            <= skips.expected("in-tree")
        assert " auo_prepare\n" in (out.parent / "System.map").read_text()

        request.node.stash[tally.CASES] = [(f"{case.group}: {case.name}", case.status, case.detail)
                                           for case in found]
        return tree, out.parent

    def test_kunit_py_runs_the_suites_under_qemu(self, linux, request):
        self.run_as_the_manual_says(linux, "QEMU", request)

    def test_kunit_py_runs_the_suites_under_uml_and_the_driver_builds_as_a_module_too(
            self, linux, request):
        tree, out = self.run_as_the_manual_says(linux, "UML", request)
        succeeds(tree / "scripts/config", "--file", out / ".config", "-e", "MODULES",
                 "-m", "DRM_PANEL_AUO")
        succeeds("make", "-s", f"-j{os.cpu_count()}", f"O={out}", "ARCH=um", "olddefconfig", "all",
                 cwd=tree)
        assert " auo_prepare\n" not in (out / "System.map").read_text()
        assert "auo,b156rw01-v3" in succeeds("strings", out / OURS / "panel-auo.ko")
