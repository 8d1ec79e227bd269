# SPDX-License-Identifier: GPL-2.0
"""scripts/install-in-tree, then the kernel's own build and kunit.py."""

import os
import re
import shutil
import sys

from harness import build
from common import Case

OURS = "drivers/gpu/drm/panel/auo"


class InTree(Case):
    def test_something_else_is_refused(self):
        self.assertIn("not a full kernel source tree",
                      self.fails("scripts/install-in-tree", self.scratch))
        self.assertEqual(list(self.scratch.iterdir()), [])

    def install_twice(self, tree):
        def snapshot():
            return {path: path.read_bytes() for path in (tree / OURS).parent.rglob("*")
                    if path.is_file()}

        self.succeeds("scripts/install-in-tree", tree)
        once = snapshot()
        self.succeeds("scripts/install-in-tree", tree)
        self.assertTrue(snapshot() == once)
        self.assertTrue(any(tree.glob("Documentation/**/panel/auo,b156han04.4.yaml")))

    def test_it_builds_both_ways_and_kunit_py_runs_the_suites(self):
        tree, out = build.cache() / "in-tree/linux", build.cache() / "in-tree/build"
        shutil.rmtree(tree, ignore_errors=True)
        out.mkdir(parents=True, exist_ok=True)
        self.succeeds("cp", "-a", "--reflink=auto", build.source(), tree)
        self.install_twice(tree)

        # With modules from the start, so that the second build is a short one.
        output = self.succeeds("setsid", "-w", sys.executable, "tools/testing/kunit/kunit.py",
                               "run", f"--kunitconfig={OURS}/kunit", f"--build_dir={out}",
                               "--kconfig_add=CONFIG_MODULES=y", "--timeout=1500",
                               "--kernel_args=time-travel=inf-cpu", cwd=tree)
        self.assertGreater(int(re.search(r"Ran \d+ tests: passed: (\d+)", output)[1]), 700)
        self.assertIn(" auo_prepare\n", (out / "System.map").read_text())

        self.succeeds(tree / "scripts/config", "--file", out / ".config", "-m", "DRM_PANEL_AUO")
        self.succeeds("make", "-s", f"-j{os.cpu_count()}", f"O={out}", "ARCH=um", "olddefconfig",
                      "all", cwd=tree)
        self.assertNotIn(" auo_prepare\n", (out / "System.map").read_text())
        self.assertIn("auo,b156rw01-v3", self.succeeds("strings", out / OURS / "panel-auo.ko"))
        shutil.rmtree(tree)
