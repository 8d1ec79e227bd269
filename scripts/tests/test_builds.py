# SPDX-License-Identifier: GPL-2.0
"""The module builds cleanly, through the Makefile, for each kernel and architecture."""

import os

from harness import build
from common import Case, compatibles, debian_kernels


class Builds(Case):
    def setUp(self):
        super().setUp()
        self.project = self.copy_of_project()
        self.module = self.project / "drivers/panel-auo.ko"

    def make(self, kdir, *args):
        return self.succeeds("make", "-s", f"-j{os.cpu_count()}", f"KDIR={kdir}", "W=1", *args,
                             cwd=self.project)

    def builds_for_debian(self, series):
        release = debian_kernels()[series]
        kdir = f"/lib/modules/{release}/build"
        self.assertNotRegex(self.make(kdir), "(?i)warning|error")

        self.make(kdir, "install", f"INSTALL_MOD_PATH={self.scratch}/root")
        aliases = (self.scratch / f"root/lib/modules/{release}/modules.alias").read_text()
        for compatible in compatibles():
            self.assertIn(f"alias of:N*T*C{compatible} panel_auo\n", aliases)

        self.make(kdir, "clean")
        self.assertFalse(self.module.exists())

    def test_debian_6_1(self):
        self.builds_for_debian("6.1")

    def test_debian_6_12(self):
        self.builds_for_debian("6.12")

    def test_arm64(self):
        kernel = build.kernel("arm64", os.environ.get("KERNEL") or build.DEFAULT_SERIES)
        self.assertEqual(self.make(kernel.path, *kernel.make_args, build.TESTS), "")
        self.assertIn("AArch64", self.succeeds("readelf", "-h", self.module))

    def builds_for_arm(self, series):
        # Only the headers of this kernel are built, so modpost can resolve nothing.
        kernel = build.kernel("arm", series)
        output = self.make(kernel.path, *kernel.make_args, "KBUILD_MODPOST_WARN=1")
        self.assertNotRegex(output, "warning:|error:")
        needed = self.succeeds("arm-linux-gnueabihf-nm", "-u", self.module)
        self.assertIn("regulator_enable", needed)
        self.assertNotRegex(needed, r"__aeabi_u?ldivmod|__u?(div|mod)di3")

    def test_arm_6_1(self):
        self.builds_for_arm("6.1")

    def test_arm_6_12(self):
        self.builds_for_arm("6.12")

    def test_a_missing_symbol_is_named_once(self):
        kdir = f"/lib/modules/{debian_kernels()['6.12']}/build"
        for symbol in "CONFIG_DRM_PANEL", "CONFIG_BACKLIGHT_CLASS_DEVICE", "CONFIG_REGULATOR":
            output = self.fails("make", "-s", f"KDIR={kdir}", f"{symbol}=", cwd=self.project)
            self.assertEqual(output.count(f"needs a kernel built with {symbol}."), 1, output)

    def test_a_kernel_that_is_too_old_is_named_once(self):
        kdir = f"/lib/modules/{debian_kernels()['6.1']}/build"
        for version, patchlevel in (5, 15), (6, 0):
            output = self.fails("make", "-s", f"KDIR={kdir}", f"VERSION={version}",
                                f"PATCHLEVEL={patchlevel}", cwd=self.project)
            self.assertEqual(output.count(f"6.1 or later, and this is {version}.{patchlevel}"), 1)
            self.assertNotIn("error:", output)

    def test_a_missing_kernel_is_named(self):
        self.assertIn("No kernel build in /nonesuch", self.fails("make", "KDIR=/nonesuch"))

    def test_features_are_probed_not_assumed(self):
        header = self.scratch / "include/drm/drm_of.h"
        header.parent.mkdir(parents=True)
        header.write_text("int drm_of_get_panel_orientation(void);\n")
        self.assertEqual(self.succeeds(
            "make", "-s", "-f", "drivers/compat.mk", f"srctree={self.scratch}",
            "--eval=show: ; @echo $(auo-compat-flags)"), "-DHAVE_DRM_OF_ORIENTATION\n")
