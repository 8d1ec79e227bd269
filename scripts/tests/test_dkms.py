# SPDX-License-Identifier: GPL-2.0
"""DKMS, for real: these install the driver on this machine, and remove it again."""

import os
from pathlib import Path

from panel_auo import VERSION
from harness import TOP
from common import Case, debian_kernels, package, run

ROOT = () if os.geteuid() == 0 else ("sudo",)
RELEASED = "1.1.0"


def traces():
    return sorted(str(path) for folder, pattern in (
        ("/lib/modules", "*/updates/**/panel-auo.ko*"), ("/usr/src", "panel-auo-*"),
        ("/var/lib/dkms", "panel-auo"), ("/usr/bin", "panel-auo*"), ("/usr/share", "**/panel-auo*"),
        ("/usr/lib/python3", "*/panel_auo*"), ("/usr/lib/dracut", "*/*panel-auo"))
        for path in Path(folder).glob(pattern))


class Dkms(Case):
    def setUp(self):
        super().setUp()
        self.assertEqual(traces(), [], "panel-auo is installed here, and would be removed")

    def assert_installed(self, release):
        self.assertIn("installed",
                      self.succeeds(*ROOT, "dkms", "status", "panel-auo", "-k", release))
        self.assertRegex(self.succeeds(*ROOT, "modinfo", "-k", release, "panel-auo"),
                         f"(?s)\nversion: +{VERSION}\n.*vermagic: +{release.split('+')[0]}")
        self.assertEqual(len(list(Path("/lib/modules", release).rglob("panel-auo.ko*"))), 1)

    def is_in_the_initramfs(self, release):
        """The one that the system boots, which only the package's trigger has rebuilt."""
        return "/panel-auo.ko" in self.succeeds(*ROOT, "lsinitramfs", f"/boot/initrd.img-{release}")

    def ask_dracut(self, release):
        output = self.succeeds(*ROOT, "dracut", "--kernel-only", "--no-compress",
                               "--omit=kernel-modules kernel-modules-extra kernel-network-modules",
                               self.scratch / "dracut.img", release)
        self.assertNotRegex(output, "(?i)fail.*panel|error.*panel")
        self.assertIn("/panel-auo.ko",
                      self.succeeds(*ROOT, "lsinitrd", self.scratch / "dracut.img"))

    def install_the_last_release(self, release):
        """As its package did: today's source under its version, with its maintainer scripts."""
        root = self.scratch / "released"
        self.succeeds("dpkg-deb", "-x", package(), self.scratch / "new")
        source = root / f"usr/src/panel-auo-{RELEASED}"
        source.parent.mkdir(parents=True)
        (self.scratch / f"new/usr/src/panel-auo-{VERSION}").rename(source)
        (source / "dkms.conf").write_text((source / "dkms.conf").read_text()
                                          .replace(VERSION, RELEASED))
        (root / "usr/bin").mkdir()
        (root / "usr/bin/panel-auo-timing").symlink_to("../share/panel-auo/scripts/panel-timing")
        (root / "DEBIAN").mkdir()
        for name, text in (
                ("control", f"Package: panel-auo-dkms\nVersion: {RELEASED}\nArchitecture: all\n"
                 "Maintainer: The panel-auo project\nDescription: the last release"),
                ("postinst", f"#!/bin/sh\ndkms install panel-auo/{RELEASED} -k {release}"),
                ("prerm", f"#!/bin/sh\ndkms remove panel-auo/{RELEASED} --all")):
            (root / "DEBIAN" / name).write_text(text + "\n")
            (root / "DEBIAN" / name).chmod(0o755)
        self.succeeds("dpkg-deb", "--root-owner-group", "--build", root, self.scratch / "old.deb")
        self.succeeds(*ROOT, "dpkg", "--install", self.scratch / "old.deb")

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
        self.assertIn(VERSION, self.succeeds("panel-auo", "--version", **elsewhere))

    def meet_an_old_kernel(self):
        """As when a user's upgrade installs one: DKMS skips it, and does not fail."""
        old = Path("/lib/modules/5.15.0-panel-auo-test")
        self.addCleanup(run, *ROOT, "rm", "-rf", old)
        self.succeeds(*ROOT, "mkdir", "-p", old / "build/include")
        self.succeeds(*ROOT, "/etc/kernel/postinst.d/dkms", old.name)
        self.assertIn("BUILD_EXCLUSIVE", self.fails(
            *ROOT, "dkms", "install", f"panel-auo/{VERSION}", "-k", old.name))
        self.assertEqual(list(old.rglob("*.ko*")), [])

    def meet_a_kernel_with_no_drm(self):
        cloud = Path("/lib/modules/6.12.0-panel-auo-test")
        self.addCleanup(run, *ROOT, "rm", "-rf", cloud)
        self.succeeds(*ROOT, "mkdir", "-p", cloud / "build/include")
        self.succeeds(*ROOT, "touch", cloud / "build/.config")
        self.succeeds(*ROOT, "/etc/kernel/postinst.d/dkms", cloud.name)
        self.assertEqual(list(cloud.rglob("*.ko*")), [])

    def meet_a_new_kernel(self, release):
        self.succeeds(*ROOT, "dkms", "uninstall", f"panel-auo/{VERSION}", "-k", release)
        self.succeeds(*ROOT, "/etc/kernel/postinst.d/dkms", release)
        self.assert_installed(release)

    def test_the_package_upgrades_reaches_the_initramfs_and_leaves_nothing(self):
        newest = debian_kernels()["6.12"]
        self.addCleanup(run, *ROOT, "dpkg", "--purge", "panel-auo-dkms")
        self.install_the_last_release(newest)

        output = self.succeeds(*ROOT, "dpkg", "--install", package())
        self.assertNotRegex(output, "(?i)error|bad exit|fail")
        self.assertEqual(f"install linux-headers-{os.uname().release}," in output,
                         not Path("/lib/modules", os.uname().release, "build").exists(), output)
        self.assertNotIn(RELEASED, " ".join(traces()) + self.succeeds(*ROOT, "dkms", "status"))
        for release in debian_kernels().values():
            self.assert_installed(release)
        self.assertTrue(self.is_in_the_initramfs(newest))
        self.ask_dracut(newest)

        self.run_the_commands()
        self.meet_an_old_kernel()
        self.meet_a_kernel_with_no_drm()
        self.meet_a_new_kernel(debian_kernels()["6.1"])

        self.succeeds(*ROOT, "dpkg", "--purge", "panel-auo-dkms")
        self.assertEqual(traces(), [])
        self.assertFalse(self.is_in_the_initramfs(newest))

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
