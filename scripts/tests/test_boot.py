# SPDX-License-Identifier: GPL-2.0
"""Debian's own U-Boot, u-boot-menu, kernels and tree, under QEMU, through a board's whole life."""

import re

import pytest

from panel_auo import VERSION
from harness import TOP, debian_arm, sabrelite
from common import Case, succeeds
from images import UBootMenu

pytestmark = [pytest.mark.boot, pytest.mark.early]

DEBIANS_MODULES = ("gpio-mxc", "pwm-imx27", "pwm_bl", "panel-simple")


class TestBoot(Case):
    def install(self, image, system, package):
        """Its module is built from the package's source, as DKMS would."""
        work = self.scratch / system.release
        succeeds("dpkg-deb", "-x", package, work)
        source = work / f"usr/src/panel-auo-{VERSION}"
        system.build(source)
        initrd = system.initramfs(work / "initrd", TOP / "kunit/distro/boot-init",
                                  [source / "drivers/panel-auo.ko"], DEBIANS_MODULES)
        succeeds("gzip", "-1", initrd)
        return image.install_kernel(system, initrd=initrd.with_suffix(".cpio.gz").read_bytes())

    def boots(self, image, system, driver):
        guest, console = sabrelite.boot(image.root, self.scratch)
        assert guest == {"kernel": system.release, "driver": driver,
                         "backlight": "panel-lvds0" * (driver == "panel-auo")}, console[-4000:]
        assert not re.search(r"(?m)^<[0-4]>.*panel-auo ", console)

    def test_stock_then_enabled_then_upgraded_then_disabled(self, package):
        first, second = debian_arm.older_system(), debian_arm.system()
        image = UBootMenu(self.scratch / "root", "trixie", package)
        image.put("etc/u-boot-menu/conf.d/console.conf",
                  'U_BOOT_PARAMETERS="console=ttymxc1 quiet"\nU_BOOT_TIMEOUT=1\n')
        self.install(image, first, package)
        self.boots(image, first, "panel-simple")

        image.enable()
        self.boots(image, first, "panel-auo")

        assert "WARNING" not in self.install(image, second, package)
        self.boots(image, second, "panel-auo")

        image.tool("disable")
        self.boots(image, second, "panel-simple")
