# SPDX-License-Identifier: GPL-2.0
"""Debian's own u-boot-menu and flash-kernel, as people have set them up."""

import re
import shutil

import pytest

from common import TOOL, succeeds
from images import AS_ROOT, BOARD, MODEL, NEWER, OURS, STOCK, DebianCase, FlashKernel, \
    UBootMenu, compatibles

pytestmark = pytest.mark.enable

DUAL_LITE = "imx6dl-sabrelite.dtb"


def lines_but_for_trees(image):
    """Of the menu, up to the entry that we add."""
    text = image.text(image.menu).split("\n# Added by")[0].split("label panel-auo-stock")[0]
    return [line for line in text.splitlines()
            if line.strip() and not re.match(r"\s*fdt|#.*panel-auo", line)]


class TestUBootMenu(DebianCase):
    def add_dual_lite(self, image, release=None):
        image.put(f"usr/lib/linux-image-{release or self.system.release}/{DUAL_LITE}",
                  self.blob(DUAL_LITE))

    def enables_and_disables(self, image):
        """Only the tree's lines change, and all comes back."""
        before, lines = image.snapshot(), lines_but_for_trees(image)
        image.enable()
        assert OURS in image.boots() and lines_but_for_trees(image) == lines
        image.tool("disable")
        assert image.snapshot() == before

    @pytest.mark.parametrize("fstab", ["/dev/sda1 / ext4 defaults 0 1", ""])
    def test_root_stays_in_the_menu_whatever_fstab_says(self, fstab):
        image = self.image()
        image.put("etc/fstab", fstab)
        image.append(image.file, 'U_BOOT_ROOT=""\n')
        self.enables_and_disables(image)

    def test_hand_edits_in_the_generated_menu_stay(self):
        image = self.image()
        image.edit(image.menu, " quiet", " quiet cma=256M")
        image.edit(image.menu, "\tlinux ", "\tKERNEL\t")
        image.append(image.menu, "\nlabel mine\n\tkernel /boot/mine\n")
        self.enables_and_disables(image)

    def test_a_separate_boot_that_was_copied_into_the_folder_keeps_its_paths(self):
        image = self.image()
        folder = f"linux-image-{self.system.release}"
        shutil.copytree(image.root / "usr/lib" / folder,
                        image.root / "boot/dtbs" / self.system.release)
        image.append(image.file, "U_BOOT_SYNC_DTBS=true\n")
        image.edit(image.menu, " /boot/", " /")
        image.edit(image.menu, "/usr/lib/linux-image-", "/dtbs/")
        self.enables_and_disables(image)

    def test_disable_mends_a_menu_that_is_no_longer_updated(self):
        image = self.image()
        image.enable()
        image.append(image.file, "U_BOOT_UPDATE=false\n")
        image.edit(image.menu, "\tlinux ", "\tkernel ")
        image.edit(image.menu, "\tfdt ", "\tfdt\t")
        assert "Done" in image.tool("disable") and STOCK in image.boots()

    def test_another_boards_tree_is_refused_and_the_menu_keeps_a_stock_entry(self):
        image = self.image()
        self.add_dual_lite(image)
        image.run_with(self.blob())
        assert "is for fsl,imx6dl-sabrelite" in image.refuses(f"--tree={DUAL_LITE}")

        image.enable()
        assert STOCK in compatibles(image.booted_tree("panel-auo-stock"))
        image.run_with(self.blob(DUAL_LITE))
        assert "the board that is running is" in image.refresh(status=1)

    def test_a_second_enable_says_if_the_stock_tree_is_still_running(self):
        image = self.image()
        image.run_with(self.blob())
        image.enable()
        assert "does not have the panel yet" in image.enable()
        image.run_with(image.booted_tree().blob)
        assert "does not have the panel yet" not in image.enable()

    def test_the_users_own_setting_counts_for_a_kernel_that_gets_no_tree_of_ours(self):
        image = self.image()
        image.append(image.file, f"U_BOOT_FDT={BOARD}\n")
        image.inside("u-boot-update")
        image.enable()
        image.put("var/lib/panel-auo/choice.json", "{")
        assert "WARNING" in image.install_kernel(self.system, NEWER)
        assert f"fdt /usr/lib/linux-image-{NEWER}/{BOARD}\n" in image.text(image.menu)

    @pytest.mark.parametrize("setting", [
        f"if true; then U_BOOT_FDT={BOARD}; else U_BOOT_FDT={DUAL_LITE}; fi",
        f"U_BOOT_FDT={BOARD} # it cost $5",
        f"U_BOOT_TIMEOUT=5; U_BOOT_FDT={BOARD};"])
    def test_the_settings_are_read_as_the_shell_reads_them(self, setting):
        image = self.image()
        self.add_dual_lite(image)
        image.append(image.file, f"{setting}\n")
        image.inside("u-boot-update")
        image.options = ()
        assert f"with {BOARD}" in image.enable("--dry-run")

        (image.root / "usr/bin/sh").unlink()
        if setting.startswith("if"):
            assert "only a shell" in image.refuses()
        else:
            assert f"with {BOARD}" in image.enable("--dry-run")

    def test_a_path_into_one_kernels_folder_stands_for_each_kernels_blob(self):
        image = self.image()
        image.enable(f"--tree=/usr/lib/linux-image-{self.system.release}/{BOARD}")
        image.install_kernel(self.system, NEWER, tree=self.changed("", "model", b"Newer\0"))
        assert OURS in image.boots() and image.booted_tree().root.strings("model") == ["Newer"]

    def test_only_the_default_kernel_needs_the_module(self):
        image = self.image()
        image.append(image.file, "U_BOOT_DEFAULT=l1\n")
        image.install_kernel(self.system, NEWER, module=False)
        assert f"Linux {NEWER} keeps its stock tree" in image.enable()
        assert OURS in image.boots()

    def test_an_upgrade_that_keeps_the_releases_name_gives_no_warning(self):
        image = self.image()
        image.enable()
        image.set_module(self.system.release, False)
        assert "WARNING" not in image.hooks("postrm", self.system.release,
                                            "DEB_MAINT_PARAMS=upgrade 6.12.99-1")
        assert OURS in image.boots()

    def test_headers_that_come_with_no_hook_bring_the_panel_back(self):
        image = self.image()
        image.enable()
        image.install_kernel(self.system, NEWER, module=False)
        image.set_module(NEWER, True)
        assert "interest-noawait /usr/src" in succeeds("dpkg-deb", "-I", self.package, "triggers")
        postinst = succeeds("dpkg-deb", "--info", self.package, "postinst")
        ours = re.sub(r"(?s)# Automatically added.*# End automatically added section", "", postinst)
        image.inside("sh", "-c", ours, "postinst", "triggered", "/usr/src")
        assert OURS in image.boots()

    def test_debian_12s_sync_script_carries_our_tree_to_a_separate_boot(self):
        image = self.image(suite="bookworm")
        example, = image.root.glob("usr/share/doc/u-boot-menu/examples/zz-sync-dtb")
        image.put("etc/kernel/postinst.d/zz-sync-dtb", example.read_bytes()).chmod(0o755)
        image.put(f"usr/lib/linux-image-{NEWER}/{BOARD}", self.blob())
        image.set_module(NEWER, True)
        output = succeeds(*AS_ROOT, "unshare", "--mount", "sh", "-ec", """
            cd "$0"; cp -a boot kept; mount -t tmpfs none boot; cp -a kept/. boot
            hooks() {
                PATH=/usr/sbin:/usr/bin chroot . run-parts --arg="$1" /etc/kernel/postinst.d
            }
            hooks "$OLD"; "$@"
            for file in vmlinuz initrd.img; do cp "boot/$file-$OLD" "boot/$file-$NEW"; done
            hooks "$NEW"; cat boot/extlinux/extlinux.conf; find boot -name panel-auo.dtb
            """, image.root, TOOL, "enable", "--root=.", f"--panel={MODEL}", "--yes",
                          *image.options, env={"OLD": self.system.release, "NEW": NEWER})
        named = re.search(r"(?s)\nlabel l0\n.*?\tfdt (\S+)", output)[1]
        assert named.endswith(f"{NEWER}/panel-auo.dtb") and f"\nboot{named}\n" in output


class TestFlashKernel(DebianCase):
    def test_an_indented_field_in_the_database_counts(self):
        image = self.image(FlashKernel)
        image.edit("etc/flash-kernel/db", "DTB-Id:", "  DTB-Id:")
        image.enable()
        assert OURS in image.boots()

    def test_with_no_machine_file_disable_works_and_enable_asks_for_one(self):
        image = self.image(FlashKernel)
        image.enable()
        (image.root / "etc/flash-kernel/machine").unlink()
        assert "Done" in image.tool("disable") and STOCK in image.boots()
        assert "/etc/flash-kernel/machine" in image.refuses()

    def test_an_image_that_boots_by_grub_is_refused(self):
        image = self.image(FlashKernel)
        image.put("boot/grub/grub.cfg", "")
        assert "UEFI and GRUB" in image.refuses()

    def test_an_older_kernel_without_the_boards_blob_does_not_stop_disable(self):
        image = self.image(FlashKernel)
        image.put("boot/vmlinuz-5.10.0-1-armmp", "")
        image.enable()
        assert "Done" in image.tool("disable") and STOCK in image.boots()


class TestTheWayBack(DebianCase):
    @pytest.mark.parametrize("kind", [UBootMenu, FlashKernel], ids=lambda kind: kind.name)
    def test_disable_works_on_a_boot_partition_that_is_full(self, kind):
        image = self.image(kind)
        image.enable()
        folder = image.root / ("boot/extlinux" if kind is UBootMenu else "boot/dtbs")
        succeeds(*AS_ROOT, "unshare", "--mount", "sh", "-ec", """
            cp -a "$0" "$0.kept"; mount -t tmpfs -o size=1m none "$0"; cp -a "$0.kept/." "$0"
            ! cat /dev/zero >"$0/filler"; "$@"; rm "$0/filler"
            cp -a "$0/." "$0.kept"; umount "$0"; rm -r "$0"; mv "$0.kept" "$0"
            """, folder, TOOL, "disable", f"--root={image.root}")
        assert STOCK in image.boots()

    def test_the_package_can_be_removed_even_if_disable_fails(self):
        image = self.image()
        image.enable()
        image.put("usr/bin/panel-auo", "#!/bin/sh\nexit 2\n")
        prerm = succeeds("dpkg-deb", "--info", self.package, "prerm").split("# Automatically")[0]
        assert "no longer boots" in image.inside("sh", "-c", prerm, "prerm", "remove")
