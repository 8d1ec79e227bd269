# SPDX-License-Identifier: GPL-2.0
"""scripts/install/install-in-tree, then the kernel's own build and kunit.py."""

import os
import re
import shutil
import sys

import pytest

from harness import build
from common import Case, fails, succeeds

pytestmark = pytest.mark.in_tree

OURS = "drivers/gpu/drm/panel/auo"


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

    def test_it_builds_both_ways_and_kunit_py_runs_the_suites(self, linux):
        tree, out = build.cache() / "in-tree/linux", build.cache() / "in-tree/build"
        shutil.rmtree(tree, ignore_errors=True)
        out.mkdir(parents=True, exist_ok=True)
        succeeds("cp", "-a", "--reflink=auto", linux, tree)
        self.install_twice(tree)

        # With modules from the start, so that the second build is a short one.
        output = succeeds("setsid", "-w", sys.executable, "tools/testing/kunit/kunit.py", "run",
                          f"--kunitconfig={OURS}/kunit", f"--build_dir={out}",
                          "--kconfig_add=CONFIG_MODULES=y", "--timeout=1500",
                          "--kernel_args=time-travel=inf-cpu", cwd=tree)
        assert int(re.search(r"Ran \d+ tests: passed: (\d+)", output)[1]) > 700
        assert " auo_prepare\n" in (out / "System.map").read_text()

        succeeds(tree / "scripts/config", "--file", out / ".config", "-m", "DRM_PANEL_AUO")
        succeeds("make", "-s", f"-j{os.cpu_count()}", f"O={out}", "ARCH=um", "olddefconfig", "all",
                 cwd=tree)
        assert " auo_prepare\n" not in (out / "System.map").read_text()
        assert "auo,b156rw01-v3" in succeeds("strings", out / OURS / "panel-auo.ko")
        shutil.rmtree(tree)
