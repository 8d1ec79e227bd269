# SPDX-License-Identifier: GPL-2.0
"""The module builds cleanly, through the Makefile, for each kernel and architecture."""

import os
import re

import pytest

from harness import build
from common import Case, compatibles, fails, succeeds

pytestmark = pytest.mark.builds


class TestBuilds(Case):
    @pytest.fixture(autouse=True)
    def _project(self, _scratch):
        self.project = self.copy_of_project()
        self.module = self.project / "drivers/panel-auo.ko"

    def make(self, kdir, *args):
        return succeeds("make", "-s", f"-j{os.cpu_count()}", f"KDIR={kdir}", "W=1", *args,
                        cwd=self.project)

    @pytest.mark.parametrize("release", build.installed_headers() or ["no headers"])
    def test_debians_headers(self, release):
        kdir = f"/lib/modules/{release}/build"
        assert not re.search("(?i)warning|error", self.make(kdir))

        self.make(kdir, "install", f"INSTALL_MOD_PATH={self.scratch}/root")
        aliases = (self.scratch / f"root/lib/modules/{release}/modules.alias").read_text()
        for compatible in compatibles():
            assert f"alias of:N*T*C{compatible} panel_auo\n" in aliases

        self.make(kdir, "clean")
        assert not self.module.exists()

    def test_arm64(self, arm64):
        assert self.make(arm64.path, *arm64.make_args, build.TESTS) == ""
        assert "AArch64" in succeeds("readelf", "-h", self.module)

    def compiles_for_arm(self, series, *args):
        # Only the headers of this kernel are built, so modpost can resolve nothing.
        kernel = build.kernel("arm", series)
        output = self.make(kernel.path, *kernel.make_args, "KBUILD_MODPOST_WARN=1", *args)
        assert not re.search("warning:|error:", output), output
        needed = succeeds("arm-linux-gnueabihf-nm", "-u", self.module)
        assert "regulator_enable" in needed
        assert not re.search(r"__aeabi_u?ldivmod|__u?(div|mod)di3", needed)

    @pytest.mark.parametrize("series", ["6.1", "6.12"])
    def test_arm(self, series):
        self.compiles_for_arm(series)

    def test_the_driver_and_its_suites_on_the_newest_kernel(self, record_property):
        record_property("Linux", build.version(build.source("newest")))
        self.compiles_for_arm("newest", build.TESTS)
        assert (self.project / "kunit/panel-auo-test.ko").exists()

    def test_a_missing_symbol_is_named_once(self, headers):
        kdir = f"/lib/modules/{headers[-1]}/build"
        for symbol in "CONFIG_DRM_PANEL", "CONFIG_BACKLIGHT_CLASS_DEVICE", "CONFIG_REGULATOR":
            output = fails("make", "-s", f"KDIR={kdir}", f"{symbol}=", cwd=self.project)
            assert output.count(f"needs a kernel built with {symbol}.") == 1, output

    def test_a_kernel_that_is_too_old_is_named_once(self, headers):
        kdir = f"/lib/modules/{headers[0]}/build"
        for version, patchlevel in (5, 15), (6, 0):
            output = fails("make", "-s", f"KDIR={kdir}", f"VERSION={version}",
                           f"PATCHLEVEL={patchlevel}", cwd=self.project)
            assert output.count(f"6.1 or later, and this is {version}.{patchlevel}") == 1
            assert "error:" not in output

    def test_a_missing_kernel_is_named(self):
        assert "No kernel build in /nonesuch" in fails("make", "KDIR=/nonesuch")

    def test_features_are_probed_not_assumed(self):
        header = self.scratch / "include/drm/drm_of.h"
        header.parent.mkdir(parents=True)
        header.write_text("int drm_of_get_panel_orientation(void);\n")
        assert succeeds("make", "-s", "-f", "drivers/compat.mk", f"srctree={self.scratch}",
                        "--eval=show: ; @echo $(auo-compat-flags)") == "-DHAVE_DRM_OF_ORIENTATION\n"
