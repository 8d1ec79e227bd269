# SPDX-License-Identifier: GPL-2.0
"""DKMS, for real: these install the driver on this machine, and remove it again."""

import os
import re
from pathlib import Path

from auo import TOP
from common import Case, debian_kernels, run

ROOT = () if os.geteuid() == 0 else ("sudo",)
VERSION = re.search('PACKAGE_VERSION="(.*)"', (TOP / "dkms.conf").read_text())[1]


def traces():
    return sorted(str(path) for folder, pattern in (
        ("/lib/modules", "*/updates/**/panel-auo.ko*"), ("/usr/src", "panel-auo-*"),
        ("/var/lib/dkms", "panel-auo"), ("/usr/share", "panel-auo"), ("/usr/bin", "panel-auo-*"))
        for path in Path(folder).glob(pattern))


class Dkms(Case):
    def setUp(self):
        super().setUp()
        self.assertEqual(traces(), [], "panel-auo is installed here, and would be removed")

    def assert_installed(self, release):
        self.assertIn("installed",
                      self.succeeds(*ROOT, "dkms", "status", "panel-auo", "-k", release))
        self.assertIn(release, self.succeeds(*ROOT, "modinfo", "-k", release, "-F", "vermagic",
                                             "panel-auo"))

    def run_the_commands(self):
        """From outside the checkout, with no kernel source to be had."""
        elsewhere = {"cwd": self.scratch, "env": {"KSRC": "/nonesuch"}}
        base = TOP / "scripts/tests/trees/base.dtsi"
        self.succeeds("dtc", "-q", "-I", "dts", "-o", self.scratch / "board.dtb", base)
        self.assertIn("errors: 0", self.succeeds("panel-auo-check-dt", "board.dtb", **elsewhere))
        self.assertIn("<71428571>", self.succeeds("panel-auo-timing", "--panel=b156xw02-v7",
                                                  "--parent=3GHz", **elsewhere))
        (self.scratch / "off.csv").write_text("Time [s],VDD\n0,1\n1.000001,0\n2,1\n3,1\n")
        self.assertIn("VDD off time", self.succeeds(
            "panel-auo-check-capture", "--panel=b156xw02-v7", "off.csv", **elsewhere))
        self.assertNotIn("harness", self.succeeds("dpkg", "--listfiles", "panel-auo-dkms"))

    def meet_an_old_kernel(self):
        """As when a user's upgrade installs one: DKMS skips it, and does not fail."""
        old = Path("/lib/modules/5.15.0-panel-auo-test")
        self.addCleanup(run, *ROOT, "rm", "-rf", old)
        self.succeeds(*ROOT, "mkdir", "-p", old / "build/include")
        self.succeeds(*ROOT, "/etc/kernel/postinst.d/dkms", old.name)
        self.assertIn("BUILD_EXCLUSIVE", self.fails(
            *ROOT, "dkms", "install", f"panel-auo/{VERSION}", "-k", old.name))
        self.assertEqual(list(old.rglob("*.ko*")), [])

    def meet_a_new_kernel(self, release):
        self.succeeds(*ROOT, "dkms", "uninstall", f"panel-auo/{VERSION}", "-k", release)
        self.succeeds(*ROOT, "/etc/kernel/postinst.d/dkms", release)
        self.assert_installed(release)

    def test_the_package_builds_for_both_kernels_and_leaves_nothing(self):
        package = self.succeeds("make", "-s", "deb", f"OUT={self.scratch}").strip()
        self.addCleanup(run, *ROOT, "dpkg", "--purge", "panel-auo-dkms")
        self.succeeds(*ROOT, "dpkg", "--install", package)
        for release in debian_kernels().values():
            self.assert_installed(release)
        self.run_the_commands()
        self.meet_an_old_kernel()
        self.meet_a_new_kernel(debian_kernels()["6.1"])

        self.succeeds(*ROOT, "dpkg", "--remove", "panel-auo-dkms")
        self.assertEqual(traces(), [])

    def test_a_git_clone_can_be_added(self):
        origin, clone = self.copy_of_project(), self.scratch / "clone"
        for command in ("init",), ("add", "."), ("commit", "-m", "Test"):
            self.succeeds("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid",
                          *command, cwd=origin)
        self.succeeds("git", "clone", origin.as_uri(), clone)

        self.addCleanup(run, *ROOT, "rm", "-rf", f"/usr/src/panel-auo-{VERSION}")
        self.addCleanup(run, *ROOT, "dkms", "remove", f"panel-auo/{VERSION}", "--all")
        release = debian_kernels()["6.12"]
        self.succeeds(*ROOT, "dkms", "add", clone)
        self.succeeds(*ROOT, "dkms", "install", f"panel-auo/{VERSION}", "-k", release)
        self.assert_installed(release)
