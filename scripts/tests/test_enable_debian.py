# SPDX-License-Identifier: GPL-2.0
"""enable and disable, against Debian's own u-boot-menu, flash-kernel, kernel and tree."""

import shutil

import pytest

from panel_auo.boot import kernel
from panel_auo.boot.image import Image
from panel_auo.dt import files
from common import TOOL, run, succeeds
from images import AS_ROOT, BOARD, MODEL, NEWER, OURS, STOCK, DebianCase, FlashKernel, UBootMenu

pytestmark = pytest.mark.enable

EACH = pytest.mark.parametrize("kind", [UBootMenu, FlashKernel], ids=lambda kind: kind.name)


class TestEnable(DebianCase):
    @EACH
    @pytest.mark.parametrize("suite", ["bookworm", "trixie"])
    def test_it_lasts_through_upgrades_and_disable_puts_all_back(self, kind, suite):
        image = self.image(kind, suite)
        before = image.snapshot()
        assert "It will:" in image.enable("--dry-run") and image.snapshot() == before
        assert "Go ahead?" in image.tool("enable", f"--panel={MODEL}", *image.options, status=1)
        assert STOCK in image.boots() and image.snapshot() == before

        assert "goes in place of /panel-lvds0" in image.enable()
        assert OURS in image.boots() and STOCK not in image.boots()
        enabled = image.snapshot()
        assert before.items() - enabled.items() <= {
            item for item in before.items() if item[0].startswith("boot/")}
        assert "nothing to change" in image.enable() and image.snapshot() == enabled

        assert "WARNING" not in image.install_kernel(self.system, NEWER)
        assert OURS in image.boots()
        image.remove_kernel(NEWER)
        assert OURS in image.boots()
        assert not list(image.root.glob(f"usr/lib/linux-image-{NEWER}/*"))

        image.tool("disable")
        assert STOCK in image.boots()
        assert {name: what for name, what in image.snapshot().items()
                if NEWER not in name and name != "boot/dtb"} \
            == {name: what for name, what in before.items() if name != "boot/dtb"}

    @EACH
    def test_a_new_kernel_that_cannot_have_the_panel_boots_stock_and_says_so(self, kind):
        image = self.image(kind)
        image.enable()
        output = image.install_kernel(self.system, NEWER, module=False)
        assert "WARNING" in output and "install linux-headers-armmp" in output
        assert STOCK in image.boots()

        # Its headers come later, and DKMS builds the module.
        image.set_module(NEWER, True)
        assert "WARNING" not in image.hooks("header_postinst", NEWER)
        assert OURS in image.boots()

        output = image.install_kernel(self.system, "9.9.0-2-armmp", tree=self.changed(
            "ldb", "compatible", b"ti,sn65dsi86\0"))
        assert "WARNING" in output and STOCK in image.boots() and OURS not in image.boots()

    def test_a_board_with_no_panel_gets_one_and_keeps_it(self):
        no_panel = (self.system.trees / "imx6q-wandboard.dtb").read_bytes()
        image = self.image(tree=no_panel)
        assert "--host PATH:\n  /ldb" in image.enable(status=2)
        output = image.enable("--host=/ldb", "--vdd=GPIO2_IO08", "--pwm=SD4_DAT1")
        assert "goes on /ldb/lvds-channel@0" in output and "VLED is tied on" in output
        assert "nothing to change" in image.enable("--host=/ldb", "--vdd=GPIO2_IO08",
                                                   "--pwm=SD4_DAT1")
        assert "WARNING" not in image.install_kernel(self.system, NEWER, tree=no_panel)
        assert {OURS, "fsl,imx6q-hdmi"} <= image.boots()

    @EACH
    @pytest.mark.parametrize("how", ["kill", "full"])
    def test_it_leaves_the_old_or_the_new_at_each_step(self, kind, how):
        self.image(kind).survives_each_step(how)

    @EACH
    def test_a_boot_partition_that_is_really_full(self, kind):
        image = self.image(kind)
        folder = image.root / ("boot/extlinux" if kind is UBootMenu else "boot/dtbs")
        before = image.snapshot()
        status, output = run(
            *AS_ROOT, "unshare", "--mount", "sh", "-c", """
            cp -a "$0" "$0.kept"; mount -t tmpfs -o size=1m none "$0"; cp -a "$0.kept/." "$0"
            cat /dev/zero >"$0/filler"; "$@"; status=$?; rm "$0/filler"
            diff -r -x '*.tmp' -x '*.new' "$0" "$0.kept" || echo it differs; rm -r "$0.kept"
            exit $status""", folder, TOOL, "enable", f"--root={image.root}", f"--panel={MODEL}",
            "--yes", *image.options)
        assert status == 2 and "The old configuration is back" in output, output
        assert "it differs" not in output and image.snapshot() == before

    def test_a_separate_boot_needs_its_trees_synced(self):
        image = self.image()
        output = succeeds(*AS_ROOT, "unshare", "--mount", "sh", "-ec", f"""
            cd "$0"; cp -a boot kept; mount -t tmpfs none boot; cp -a kept/. boot
            PATH=/usr/sbin:/usr/bin chroot . u-boot-update
            ! "$@"; echo U_BOOT_SYNC_DTBS=true >>etc/default/u-boot
            PATH=/usr/sbin:/usr/bin chroot . /etc/kernel/postinst.d/zz-u-boot-menu "$RELEASE"
            "$@"; cat boot/extlinux/extlinux.conf; ls boot/dtbs/*
            {TOOL} disable --root=. >/dev/null; ! find . -name panel-auo.dtb | grep .
            """, image.root, TOOL, "enable", "--root=.", f"--panel={MODEL}", "--yes",
                          *image.options, env={"RELEASE": self.system.release})
        assert "set U_BOOT_SYNC_DTBS=true" in output
        assert f"fdt /dtbs/{self.system.release}/panel-auo.dtb\n" in output

    def overlay(self, image, name, body):
        image.put(f"boot/dtbo/{name}.dtbo", files.compile_plainly(f"/dts-v1/; /plugin/; {body}"))
        image.inside("u-boot-update")

    def test_overlays_stay_with_the_bootloader_unless_the_panel_depends_on_them(self):
        image = self.image()
        self.overlay(image, "a", '&{/} { fan { compatible = "test,fan"; }; };')
        image.enable()
        assert {OURS, "test,fan"} <= image.boots()
        assert "a.dtbo" in image.text("boot/extlinux/extlinux.conf")

        self.overlay(image, "b", '&{/panel-lvds0} { compatible = "test,other"; };')
        image.tool("enable", "--refresh")
        assert {OURS, "test,fan"} <= image.boots()
        assert "they all go into our tree" in image.enable()
        image.install_kernel(self.system, NEWER, module=False)
        assert {"test,other", "test,fan"} <= image.boots()
        image.tool("disable")
        assert "b.dtbo" in image.text("boot/extlinux/extlinux.conf")

    def test_on_the_board_it_finds_its_tree_and_removing_the_package_undoes_it(self):
        image = self.image()
        shutil.copytree(self.system.trees, image.root / self.system.trees.relative_to(
            self.system.kernel_root), dirs_exist_ok=True)
        assert "--tree NAME.dtb" in image.tool("enable", f"--panel={MODEL}", status=2)

        image.run_with((self.system.trees / BOARD).read_bytes())
        before = image.snapshot()
        assert f"with {BOARD}" in image.inside("panel-auo", "enable", f"--panel={MODEL}", "--yes")
        assert OURS in image.boots()

        prerm = succeeds("dpkg-deb", "--info", self.package, "prerm").split("# Automatically")[0]
        image.inside("sh", "-c", prerm, "prerm", "upgrade")
        assert OURS in image.boots()
        image.inside("sh", "-c", prerm, "prerm", "remove")
        assert image.snapshot() == before

    def test_it_checks_the_module_the_drivers_and_the_headers_first(self):
        image = self.image(module=False)
        before = image.snapshot()
        assert "no panel-auo module; install linux-headers-armmp" in image.enable(status=1)
        assert image.snapshot() == before

        image.install_kernel(self.system, tree=self.changed(
            "pwm@208c000", "compatible", b"test,unknown-pwm\0"))
        assert "no driver for /soc/bus@2000000/pwm@208c000 (test,unknown-pwm)" \
            in image.enable(status=1)

        image.install_kernel(self.system)
        status = "Package: linux-{}-armmp\nStatus: install ok installed\n\n"
        image.put("var/lib/dpkg/status", status.format("image"))
        assert "install linux-headers-armmp" in image.enable("--dry-run")
        image.put("var/lib/dpkg/status", status.format("image") + status.format("headers"))
        assert "linux-headers" not in image.enable("--dry-run")

    def test_it_knows_a_driver_that_is_built_in_or_has_no_alias(self):
        debians = kernel.installed(Image(self.system.kernel_root))[-1]
        for name, known in ("regulator-fixed", True), ("brcm,bcm2835-dpi", True), \
                ("fsl,imx6q-ldb", True), ("ti,sn65dsi84", False), ("no-such-device", False):
            assert debians.drives([name]) is known, name

    def test_it_takes_the_same_kernel_for_the_newest_as_debian_does(self):
        image = self.image()
        releases = [self.system.release] + [f"{version}-armmp" for version in (
            "6.1.0-9", "6.1.0-41", "6.12.9+bpo", "6.12.57+deb13", "6.12.57+deb13-rt",
            "6.12.57+deb13+1", "6.17-rc7", "6.17", "6.17.0-trunk", "6.17.2", "6.17.2+deb14")]
        for release in releases:
            image.put(f"boot/vmlinuz-{release}", "")
        assert [each.release for each in kernel.installed(Image(image.root))] \
            == image.inside("linux-version", "sort", *releases).split()

    def test_report_names_a_missing_driver_and_headers_that_will_not_follow(self):
        image = self.image(tree=self.changed("pwm@208c000", "compatible", b"test,unknown-pwm\0"))
        made = image.root / "sys/firmware/fdt"
        made.parent.mkdir(parents=True)
        succeeds(TOOL, "migrate", f"--panel={MODEL}", f"--dtb={made}",
                 next(image.root.glob(f"usr/lib/linux-image-*/{BOARD}")))
        image.run_with(made.read_bytes())
        (image.root / "sys/bus/platform/drivers/panel-auo").mkdir(parents=True)
        image.put("var/lib/dpkg/status",
                  "Package: linux-image-armmp\nStatus: install ok installed\n")

        output = image.inside("python3", "-c", f"""if True:
            import os, types
            from panel_auo import cli
            os.uname = lambda: types.SimpleNamespace(release="{self.system.release}", machine="")
            print("exit", cli.main())""", "report")
        assert "has no driver for /soc/bus@2000000/pwm@208c000" in output and "exit 1" in output
        assert "without headers, and so without this driver; install linux-headers-armmp" in output

    @EACH
    def test_an_image_is_enabled_and_rescued_with_none_of_its_programs(self, kind):
        image = self.image(kind)
        (image.root / "usr/bin/sh").unlink()
        before = image.snapshot()
        assert "Done" in image.enable() and OURS in image.boots()
        assert "Done" in image.tool("disable") and STOCK in image.boots()
        assert image.snapshot() == before

    def test_a_tree_of_the_users_own_under_flash_kernel_is_left_alone(self):
        image = self.image(FlashKernel)
        image.put(f"etc/flash-kernel/dtbs/{BOARD}", (self.system.trees / BOARD).read_bytes())
        assert "a tree of your own" in image.refuses()
        assert "No panel is enabled" in image.tool("disable")
