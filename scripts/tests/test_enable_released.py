# SPDX-License-Identifier: GPL-2.0
"""An image that the first release of enable set up can still be refreshed and disabled.

The files here are version 1 of the format, as commit 144e033 writes them.
"""

import json

import pytest

from panel_auo.dt import files
from harness import debian_arm
from common import TOOL, Case, succeeds
from images import BOARD, MODEL, OURS, FlashKernel, UBootMenu
from modelled_images import Armbian, Pi

PI_LINES = ('\n# Added by "panel-auo enable"; "panel-auo disable" removes it.\n'
            "[all]\ndtoverlay=panel-auo-enabled\n")
U_BOOT_SETTINGS = ('# Written by "panel-auo enable"; "panel-auo disable" removes it.\n'
                   'U_BOOT_FDT="panel-auo.dtb"\n')


def save_choice(image, found, tree, folders):
    wiring = dict.fromkeys(("host", "vdd", "vled", "led_en", "pwm", "hpd"), "")
    image.put("var/lib/panel-auo/choice.json", json.dumps({
        "panel": MODEL, "node": "", "found": found, "wiring": wiring, "tree": tree,
        "folders": [*folders, "/var/lib/panel-auo"], "finished": True}, indent=1) + "\n")


def migrated_overlay(*paths):
    return files.compile_plainly(succeeds("sh", "-c", '"$@" 2>/dev/null', "sh", TOOL, "migrate",
                                          f"--panel={MODEL}", *paths))


def enable_armbian(image):
    image.put("boot/overlay-user/panel-auo-enabled.dtbo",
              migrated_overlay(image.root / "boot/dtb/vendor/board.dtb"))
    image.put(image.file, "user_overlays=panel-auo-enabled\n" + image.text(image.file))
    save_choice(image, "/panel", "vendor/board.dtb", ["/boot/overlay-user"])


def enable_pi(image):
    firmware = image.root / "boot/firmware"
    image.put("boot/firmware/overlays/panel-auo-enabled.dtbo",
              migrated_overlay(firmware / image.tree, firmware / "overlays/bridge.dtbo"))
    image.append(image.file, PI_LINES)
    save_choice(image, "/panel", image.tree, [])


def migrate_tree(image, release, name):
    (image.root / name).parent.mkdir(parents=True, exist_ok=True)
    succeeds(TOOL, "migrate", f"--panel={MODEL}", f"--dtb={image.root / name}",
             image.root / f"usr/lib/linux-image-{release}/{BOARD}")


def enable_u_boot_menu(image, release):
    migrate_tree(image, release, f"usr/lib/linux-image-{release}/panel-auo.dtb")
    image.put("etc/u-boot-menu/conf.d/zz-panel-auo.conf", U_BOOT_SETTINGS)
    image.inside("u-boot-update")
    save_choice(image, "/panel-lvds0", BOARD, ["/etc/u-boot-menu", "/etc/u-boot-menu/conf.d"])


def enable_flash_kernel(image, release):
    migrate_tree(image, release, f"etc/flash-kernel/dtbs/panel-auo/{BOARD}")
    image.inside("flash-kernel", release)
    save_choice(image, "/panel-lvds0", BOARD, ["/etc/flash-kernel/dtbs/panel-auo"])


@pytest.mark.parametrize("refreshes", [False, True], ids=["as it is", "refreshed"])
class TestVersion1(Case):
    def check(self, image, enable, refreshes):
        (image.root / "var/lib").mkdir(parents=True, exist_ok=True)
        before = image.snapshot()
        enable()
        assert OURS in image.boots()
        if refreshes:
            assert "boots with the" in image.refresh() and OURS in image.boots()
        assert "Done." in image.tool("disable") and image.snapshot() == before

    @pytest.mark.dt
    @pytest.mark.parametrize("kind, enable", [(Armbian, enable_armbian), (Pi, enable_pi)])
    def test_with_an_overlay(self, kind, enable, refreshes):
        image = kind(self.scratch)
        self.check(image, lambda: enable(image), refreshes)

    @pytest.mark.enable
    @pytest.mark.parametrize("kind, enable", [(UBootMenu, enable_u_boot_menu),
                                              (FlashKernel, enable_flash_kernel)])
    def test_with_a_whole_tree(self, kind, enable, refreshes, package):
        image, system = kind(self.scratch / "root", "trixie", package), debian_arm.system()
        image.install_kernel(system)
        self.check(image, lambda: enable(image, system.release), refreshes)
