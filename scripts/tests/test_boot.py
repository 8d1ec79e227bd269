# SPDX-License-Identifier: GPL-2.0
"""Debian's own U-Boot, u-boot-menu, kernels and tree, under QEMU, through a board's whole life."""

import base64
import gzip
import re

import pytest

from panel_auo import VERSION
from harness import TOP, debian_arm, sabrelite
from common import Case, succeeds
from images import BOARD, UBootMenu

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
        """Leaves the kernel and the tree that booted in the image's /proc and /sys."""
        guest, console = sabrelite.boot(image.root, self.scratch)
        image.put("sys/firmware/fdt", gzip.decompress(base64.b64decode(guest.pop("tree"))))
        image.put("proc/sys/kernel/osrelease", guest["kernel"])
        console = re.sub("guest: tree=.*", "", console)
        backlight = "panel-lvds0" if driver == "panel-auo" else ""
        assert guest == {"kernel": system.release, "driver": driver, "backlight": backlight}, \
            console[-4000:]
        assert not re.search(r"(?m)^<[0-4]>.*panel-auo ", console)

    def enables_after_a_check_of_what_booted(self, image, system):
        blob = f"usr/lib/linux-image-{system.release}/{BOARD}"
        stock = (image.root / blob).read_bytes()
        succeeds("fdtput", "-ts", image.root / blob, "/panel-lvds0", "compatible", "test,other")
        assert "/panel-lvds0: compatible is" in image.refuses()
        image.put(blob, stock)
        assert "could not check" not in image.enable()

    def rescue_from_outside(self, image):
        """As on a PC that cannot run the image's programs."""
        succeeds("rm", "-r", *(image.root / name for name in ("usr/bin", "sys", "proc")))
        assert "Done" in image.tool("disable")

    def test_u_boot_menu_stock_then_enabled_then_upgraded_then_rescued(self, package):
        first, second = debian_arm.older_system(), debian_arm.system()
        image = UBootMenu(self.scratch / "root", "trixie", package)
        image.put("etc/u-boot-menu/conf.d/console.conf",
                  'U_BOOT_PARAMETERS="console=ttymxc1 quiet"\nU_BOOT_TIMEOUT=1\n')
        self.install(image, first, package)
        self.boots(image, first, "panel-simple")

        image.options = ()
        self.enables_after_a_check_of_what_booted(image, first)
        self.boots(image, first, "panel-auo")
        assert "nothing to change" in image.enable()

        assert "WARNING" not in self.install(image, second, package)
        self.boots(image, second, "panel-auo")

        self.rescue_from_outside(image)
        self.boots(image, second, "panel-simple")

    def test_a_plain_extlinux_conf_boots_our_entry(self, package):
        system = debian_arm.system()
        image = UBootMenu(self.scratch / "root", "trixie", package)
        self.install(image, system, package)
        (image.root / "usr/sbin/u-boot-update").unlink()
        menu = (f"LABEL Mine\n  KERNEL /boot/vmlinuz-{system.release}\n"
                f"  INITRD /boot/initrd.img-{system.release}\n"
                f"  FDT /usr/lib/linux-image-{system.release}/{BOARD}\n"
                "  APPEND root=/dev/sda1 console=ttymxc1 quiet\n")
        image.put(image.menu, menu)

        assert "boots by extlinux.conf" in image.enable()
        self.boots(image, system, "panel-auo")
        assert "could not check" not in image.enable()

        self.rescue_from_outside(image)
        assert image.text(image.menu) == menu
