# SPDX-License-Identifier: GPL-2.0
"""DKMS, for real: these install the driver on this machine, and remove it again."""

import os
import re
from pathlib import Path

import pytest

from panel_auo import VERSION
from harness import TOP
from common import ROOT, Case, fails, run, succeeds

pytestmark = [pytest.mark.dkms, pytest.mark.early, pytest.mark.xdist_group("dkms")]

RELEASED = "1.2.0"


def traces():
    return sorted(str(path) for folder, pattern in (
        ("/lib/modules", "*/updates/**/panel-auo.ko*"), ("/usr/src", "panel-auo-*"),
        ("/var/lib/dkms", "panel-auo"), ("/usr/bin", "panel-auo*"), ("/usr/share", "**/panel-auo*"),
        ("/etc/kernel", "*/*panel-auo"), ("/var/lib", "panel-auo"),
        ("/usr/lib/python3", "*/panel_auo*"), ("/usr/lib/dracut", "*/*panel-auo"))
        for path in Path(folder).glob(pattern))


class TestDkms(Case):
    @pytest.fixture(autouse=True)
    def _clean_machine(self, request):
        self.afterwards = lambda *command: request.addfinalizer(lambda: run(*ROOT, *command))
        assert traces() == [], "panel-auo is installed here, and would be removed"

    def assert_installed(self, release):
        assert "installed" in succeeds(*ROOT, "dkms", "status", "panel-auo", "-k", release)
        assert re.search(f"(?s)\nversion: +{VERSION}\n.*vermagic: +{release.split('+')[0]}",
                         succeeds(*ROOT, "modinfo", "-k", release, "panel-auo"))
        assert len(list(Path("/lib/modules", release).rglob("panel-auo.ko*"))) == 1

    def is_in_the_initramfs(self, release):
        """The one that the system boots, which only the package's trigger has rebuilt."""
        return "/panel-auo.ko" in succeeds(*ROOT, "lsinitramfs", f"/boot/initrd.img-{release}")

    def ask_dracut(self, release):
        output = succeeds(*ROOT, "dracut", "--kernel-only", "--no-compress",
                          "--omit=kernel-modules kernel-modules-extra kernel-network-modules",
                          self.scratch / "dracut.img", release)
        assert not re.search("(?i)fail.*panel|error.*panel", output)
        assert "/panel-auo.ko" in succeeds(*ROOT, "lsinitrd", self.scratch / "dracut.img")

    def install_the_last_release(self, package, release):
        """As its package did: today's source under its version, with its maintainer scripts."""
        root = self.scratch / "released"
        succeeds("dpkg-deb", "-x", package, self.scratch / "new")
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
        succeeds("dpkg-deb", "--root-owner-group", "--build", root, self.scratch / "old.deb")
        succeeds(*ROOT, "dpkg", "--install", self.scratch / "old.deb")

    def run_the_commands(self):
        """From outside the checkout, with no kernel source to be had."""
        elsewhere = {"cwd": self.scratch, "env": {"KSRC": "/nonesuch"}}
        base = TOP / "scripts/tests/trees/base.dtsi"
        succeeds("dtc", "-q", "-I", "dts", "-o", self.scratch / "board.dtb", base)
        assert "errors: 0" in succeeds("panel-auo-check-dt", "board.dtb", **elsewhere)
        assert "<71428571>" in succeeds("panel-auo-timing", "--panel=b156xw02-v7", "--parent=3GHz",
                                        **elsewhere)
        (self.scratch / "off.csv").write_text("Time [s],VDD\n0,1\n1.000001,0\n2,1\n3,1\n")
        assert "VDD off time" in succeeds("panel-auo-check-capture", "--panel=b156xw02-v7",
                                          "off.csv", **elsewhere)
        assert VERSION in succeeds("panel-auo", "--version", **elsewhere)

    def meet_an_old_kernel(self):
        """As when a user's upgrade installs one: DKMS skips it, and does not fail."""
        old = Path("/lib/modules/5.15.0-panel-auo-test")
        self.afterwards("rm", "-rf", old)
        succeeds(*ROOT, "mkdir", "-p", old / "build/include")
        succeeds(*ROOT, "/etc/kernel/postinst.d/dkms", old.name)
        assert "BUILD_EXCLUSIVE" in fails(*ROOT, "dkms", "install", f"panel-auo/{VERSION}", "-k",
                                          old.name)
        assert list(old.rglob("*.ko*")) == []

    def meet_a_kernel_with_no_drm(self):
        cloud = Path("/lib/modules/6.12.0-panel-auo-test")
        self.afterwards("rm", "-rf", cloud)
        succeeds(*ROOT, "mkdir", "-p", cloud / "build/include")
        succeeds(*ROOT, "touch", cloud / "build/.config")
        succeeds(*ROOT, "/etc/kernel/postinst.d/dkms", cloud.name)
        assert list(cloud.rglob("*.ko*")) == []

    def meet_a_new_kernel(self, release):
        succeeds(*ROOT, "dkms", "uninstall", f"panel-auo/{VERSION}", "-k", release)
        succeeds(*ROOT, "/etc/kernel/postinst.d/dkms", release)
        self.assert_installed(release)

    def test_the_package_upgrades_reaches_the_initramfs_and_leaves_nothing(self, package, headers):
        newest = headers[-1]
        self.afterwards("dpkg", "--purge", "panel-auo-dkms")
        self.install_the_last_release(package, newest)

        output = succeeds(*ROOT, "dpkg", "--install", package)
        assert not re.search("(?i)error|bad exit|fail", output)
        has_headers = Path("/lib/modules", os.uname().release, "build").exists()
        assert ("install linux-headers-" in output) != has_headers, output
        assert RELEASED not in " ".join(traces()) + succeeds(*ROOT, "dkms", "status")
        for release in headers:
            self.assert_installed(release)
        assert self.is_in_the_initramfs(newest)
        self.ask_dracut(newest)

        self.run_the_commands()
        self.meet_an_old_kernel()
        self.meet_a_kernel_with_no_drm()
        self.meet_a_new_kernel(headers[0])

        succeeds(*ROOT, "dpkg", "--purge", "panel-auo-dkms")
        assert traces() == []
        assert not self.is_in_the_initramfs(newest)

    def test_a_git_clone_can_be_added(self, headers):
        origin, clone = self.copy_of_project(), self.scratch / "clone"
        for command in ("init",), ("add", "."), ("commit", "-m", "Test"):
            succeeds("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid",
                     *command, cwd=origin)
        succeeds("git", "clone", origin.as_uri(), clone)

        self.afterwards("rm", "-rf", f"/usr/src/panel-auo-{VERSION}")
        self.afterwards("dkms", "remove", f"panel-auo/{VERSION}", "--all")
        release = headers[-1]
        succeeds(*ROOT, "dkms", "add", clone)
        succeeds(*ROOT, "dkms", "install", f"panel-auo/{VERSION}", "-k", release)
        self.assert_installed(release)
