# SPDX-License-Identifier: GPL-2.0
"""enable and disable on Armbian and Raspberry Pi OS, whose loaders are modelled."""

import shutil

import pytest

from panel_auo.dt import files
from common import Case
from images import OURS, compatibles
from modelled_images import (EVERY_KIND, LED_EN_ON_9, Armbian, CuBox, Extlinux, Pi, Udoo, blob,
                             led_en, overlay)

pytestmark = pytest.mark.dt

STOCK = "panel-lvds"
UNTIDY_MENU = ("DEFAULT second\r\nLABEL first\r\n\tLINUX /boot/gone\r\nLABEL second\r\n"
               "\tKERNEL\t/boot/Image\r\n\tDEVICETREEDIR /boot/dtb/\r\n\tAPPEND root=/dev/sda1")


class TestEverySystem(Case):
    @pytest.mark.parametrize("kind, settings", [
        *((kind, None) for kind in EVERY_KIND),
        (Armbian, "overlays=\n"), (Armbian, "user_overlays=\n"), (Armbian, "user_overlays=a b"),
        (Armbian, "user_overlays=a\r\n"), (Armbian, "user_overlays=a\nuser_overlays=b\n"),
        (Armbian, "user_overlays=a\n  user_overlays=b\n"), (CuBox, "verbosity=1"),
        (Extlinux, UNTIDY_MENU.replace("DEVICETREEDIR /boot/dtb/",
                                       "FDT /boot/dtb/vendor/board.dtb")),
        (Pi, "[cm5]\ndtoverlay=broken"), (Pi, "[all]\r\n\r\n"), (Pi, "include extra.txt\n")])
    def test_disable_gives_back_the_same_bytes(self, kind, settings):
        image = kind(self.scratch, settings) if settings else kind(self.scratch)
        (self.scratch / "var/lib").mkdir(parents=True)
        before = image.snapshot()
        assert "Done." in image.enable()
        assert OURS in image.boots() and STOCK not in image.boots()
        enabled = image.snapshot()
        assert "nothing to change" in image.enable() and image.snapshot() == enabled
        assert "boots with" in image.refresh() and image.snapshot() == enabled
        image.tool("disable")
        assert image.snapshot() == before

    @pytest.mark.parametrize("kind", [Armbian, CuBox, Extlinux, Pi])
    @pytest.mark.parametrize("how", ["kill", "full"])
    def test_it_leaves_the_old_or_the_new_at_each_step(self, kind, how):
        kind(self.scratch).survives_each_step(how)

    @pytest.mark.parametrize("kind, line", [
        (Armbian, "user_overlays=panel"), (CuBox, "fdtfile=../"), (Udoo, "findfdt="),
        (Extlinux, "default panel-auo"), (Pi, "dtoverlay=panel-auo")])
    def test_a_line_of_ours_that_is_commented_out_stays_out(self, kind, line):
        image = kind(self.scratch)
        image.enable()
        image.edit(image.file, line, f"#{line}")
        text = image.text(image.file)
        assert "commented out" in image.install_kernel(image.release.replace("9", "10", 1))
        assert "commented out" in image.refuses()
        assert image.text(image.file) == text and STOCK in image.boots()

        image.tool("disable")
        image.enable()
        assert OURS in image.boots()

    @pytest.mark.parametrize("kind", [Armbian, CuBox, Extlinux, Pi])
    def test_a_kernel_with_no_module_boots_stock_until_it_has_one(self, kind):
        image = kind(self.scratch)
        image.enable()
        newer = image.release.replace("9", "10", 1)
        assert "WARNING" in image.install_kernel(newer, module=False) and STOCK in image.boots()
        image.set_module(newer, True)
        assert "boots with" in image.refresh() and OURS in image.boots()

    def test_a_damaged_choice_is_named_and_disable_still_works(self):
        for number, text in enumerate(("{", "[" * 100000)):
            image = Armbian(self.scratch / str(number))
            image.enable()
            image.put("var/lib/panel-auo/choice.json", text)
            assert "is damaged" in image.refresh(status=2)
            image.tool("disable")
            assert STOCK in image.boots()

    def test_refresh_takes_no_wiring(self):
        image = Armbian(self.scratch)
        image.enable()
        assert "give --panel" in image.refresh("--vdd=gpio:1", status=2)

    def test_it_says_that_the_backlight_gets_another_name_and_scale(self):
        said = " ".join(Armbian(self.scratch).enable("--dry-run").split())
        assert "/sys/class/backlight/backlight gives way" in said and "0 to 255" in said


class TestArmbian(Case):
    def test_later_edits_are_kept(self):
        image = Armbian(self.scratch, "")
        image.enable()
        image.put(image.file, image.text(image.file).replace("-enabled", "-enabled mine") + "a=1\n")
        image.tool("disable")
        assert image.text(image.file) == "user_overlays=mine\nfdtfile=vendor/board.dtb\na=1\n"

    def test_another_model_takes_the_place_of_the_first(self):
        image = Armbian(self.scratch)
        image.install_kernel(image.release, '&{/host} { compatible = "nxp,ptn3460";'
                             "ports { port@1 { reg = <0>; }; }; };")
        image.enable()
        image.run_with(image.booted_tree().blob, image.release)
        image.enable("--panel=b156rw01-v3")
        assert {"auo,b156rw01-v3", "test,fan"} <= image.boots() and OURS not in image.boots()

    def test_the_overlay_holds_no_phandle_and_follows_the_kernel(self):
        image = Armbian(self.scratch)
        image.enable()

        # Even before any hook has run, with each phandle moved on.
        moved = image.put("moved.dtb", blob("migrate/plain.dts", "&gpio { phandle = <77>; };"))
        tree = files.load(moved, list(image.root.glob("boot/overlay-user/*")))[0]
        assert tree.find("/panel-auo").cells("vled-enable-gpios") == (77, 2, 0)

        output = image.install_kernel("6.18.2-current-rockchip64", module=False)
        assert "WARNING" in output and "linux-headers-current-rockchip64" in output
        assert STOCK in image.boots()

        image.install_kernel("6.18.3-current-rockchip64", labels=False)
        assert OURS in image.boots()

    def test_a_blob_that_the_user_has_patched_is_the_one_that_counts(self):
        image = Armbian(self.scratch)
        image.put("boot/dtb/vendor/board.dtb", blob("migrate/plain.dts", LED_EN_ON_9))
        image.enable()
        assert led_en(image.booted_tree()) == 9

    def test_an_overlay_that_is_added_later_ends_up_before_ours(self):
        image = Armbian(self.scratch, "user_overlays=fan\n")
        image.enable()
        image.put("boot/overlay-user/pin.dtbo", overlay(LED_EN_ON_9))
        image.edit(image.file, "-enabled", "-enabled pin")
        image.refresh()
        assert "user_overlays=fan pin panel-auo-enabled\n" in image.text(image.file)
        assert led_en(image.booted_tree()) == 9

    def test_an_overlay_that_the_script_never_loads_does_not_count(self):
        image = Armbian(self.scratch, "overlay_prefix=soc\noverlays=pin\n")
        image.put("boot/dtb/vendor/overlay/pin.dtbo", overlay(LED_EN_ON_9))
        image.enable()
        assert led_en(image.booted_tree()) == 2

    def test_an_overlay_that_would_cost_ours_is_named(self):
        for number, bad in enumerate((b"?", overlay("&nonesuch { a; };"))):
            image = Armbian(self.scratch / str(number), "user_overlays=bad\n")
            image.put("boot/overlay-user/bad.dtbo", bad)
            assert "/boot/overlay-user/bad.dtbo does not apply" in image.refuses()

    def test_the_kernel_that_was_installed_last_is_the_one_that_boots(self):
        image = Armbian(self.scratch)
        image.install_kernel("6.1.99-vendor-rk35xx", module=False, replace=False)
        assert "Linux 6.1.99-vendor-rk35xx: it has no panel-auo module" in image.refuses()

    def test_a_carriage_return_is_named(self):
        image = Armbian(self.scratch, "user_overlays=a\r\n")
        assert "has a carriage return" in image.enable("--dry-run")
        image.edit(image.file, "board.dtb", "board.dtb\r")
        assert "ends in a carriage return" in image.refuses()


class TestExtlinux(Case):
    def test_the_users_entries_stay_and_boot_the_stock_tree(self):
        image = Extlinux(self.scratch)
        image.enable()
        assert image.text(image.file).startswith(image.menu)
        assert {OURS, "test,fan"} <= image.boots()
        assert STOCK in compatibles(image.booted_tree("Armbian"))

    def test_our_entry_follows_an_edit_of_the_users_at_a_refresh(self):
        image = Extlinux(self.scratch)
        image.enable()
        image.put(image.file, image.text(image.file).replace("ttymxc1", "tty0", 1))
        image.refresh()
        assert "ttymxc1" not in image.text(image.file)

    def test_a_default_that_the_user_sets_after_ours_stays(self):
        image = Extlinux(self.scratch)
        image.enable()
        image.append(image.file, "default Armbian\n")
        assert "overridden" in image.refresh(status=1) and STOCK in image.boots()

    def test_the_bootloader_may_choose_the_tree(self):
        image = Extlinux(self.scratch, UNTIDY_MENU)
        image.run_with(blob("migrate/plain.dts"))
        image.enable()
        assert OURS in image.boots()

    def test_a_tree_that_an_entry_of_the_users_names_is_not_deleted(self):
        image = Extlinux(self.scratch)
        image.enable()
        image.append(image.file, "label mine\n kernel /boot/Image\n fdt\t/boot/panel-auo.dtb\n"
                     " append root=/dev/sda1\n")
        output = image.tool("disable")
        assert "Done" not in output and "names" in output
        assert OURS in compatibles(image.booted_tree("mine"))

    def test_a_menu_that_it_cannot_follow_is_refused(self):
        for old, new, why in (("label", "include more.conf\nlabel", "includes another file"),
                              ("  fdt ", "  #fdt ", "has no fdt or fdtdir"),
                              ("/boot/Image", "/boot/fitImage", "no kernel that is installed")):
            image = Extlinux(self.scratch / why, Extlinux.menu.replace(old, new))
            assert why in image.refuses()


# The first fragment targets a node that only the second makes.
SELF_TARGETING = """/ {
    fragment@0 { target = <&touch>; __overlay__ { inverted; }; };
    fragment@1 { target = <&i2c>; __overlay__ { touch: touch@38 { reg = <0x38>; }; }; };
    __overrides__ { pull = <&touch>, "pull:0"; odd = <&touch>, "a:x"; }; };"""
PIN_PARAMETER = """/ {
    fragment@0 { target = <&bl>; light: __overlay__ { enable-gpios = <&gpio 2 0>; }; };
    __overrides__ { pin = <&light>, "enable-gpios:4"; pad = <&light>, "pad";
                    odd = <&light>, "a:x"; }; };"""


class TestRaspberryPi(Case):
    def pi(self, settings):
        image = Pi(self.scratch, settings)
        for name, body in ("touch", SELF_TARGETING), ("pin", PIN_PARAMETER), ("nine", LED_EN_ON_9):
            image.put(f"boot/firmware/overlays/{name}.dtbo", overlay(body))
        return image

    def drives(self, image, folder="overlays"):
        """The line that our overlay names for LED_EN."""
        ours = files.Tree((image.root / f"boot/firmware/{folder}/panel-auo-enabled.dtbo")
                          .read_bytes())
        return next(node.cells("vled-enable-gpios")[1] for node in ours.nodes
                    if "vled-enable-gpios" in node and "fixups" not in node.path)

    def test_later_edits_are_kept_in_their_section(self):
        image = Pi(self.scratch, "[pi5]")
        image.enable()
        image.append(image.file, "arm_freq=1\n")
        image.tool("disable")
        assert image.text(image.file).endswith("\n[pi5]\n[all]\narm_freq=1\n")

    def test_an_overlay_that_is_added_later_ends_up_before_ours(self):
        image = self.pi("")
        image.enable()
        image.append(image.file, "dtoverlay=nine\n")
        image.refresh()
        assert image.overlay_names()[-2:] == ["nine", "panel-auo-enabled"]
        assert led_en(image.booted_tree()) == 9

    def test_the_tree_that_device_tree_names_is_the_one_that_counts(self):
        image = self.pi(f"device_tree=mine/{Pi.tree}\n")
        image.put(f"boot/firmware/mine/{Pi.tree}", blob("migrate/pi.dts", LED_EN_ON_9))
        image.enable()
        assert self.drives(image) == 9

    def test_a_ninth_include_counts(self):
        image = self.pi("".join(f"include {number}.txt\n" for number in range(9)))
        image.put("boot/firmware/8.txt", "dtoverlay=nine\ninclude 8.txt\n")
        image.enable()
        assert self.drives(image) == 9

    @pytest.mark.parametrize("length, pin", [(98, 7), (104, 2)])
    def test_a_line_ends_after_98_characters(self, length, pin):
        image = self.pi("dtoverlay=pin,pad=".ljust(length - 6, "x") + ",pin=7\n")
        image.enable()
        assert self.drives(image) == pin

    @pytest.mark.parametrize("value, pin", [("up", 2), ("down", 1), ("011", 9), ("0x7", 7)])
    def test_a_number_is_read_as_the_firmware_reads_it(self, value, pin):
        image = self.pi(f"dtoverlay=pin\ndtparam=pin={value}\n")
        image.edit(image.file, "dtoverlay=fan", "dtoverlay=nine")
        image.put(f"boot/firmware/{Pi.tree}",
                  blob("migrate/pi.dts", "&vdd { gpio = <&gpio 5 0>; };"))
        image.enable()
        assert self.drives(image) == pin

    @pytest.mark.parametrize("line", [
        "dtoverlay=touch,pull=up", "dtoverlay=touch,odd=1", "dtoverlay=broken", "dtoverlay=absent",
        "dtoverlay=older", "[gpio4=1]\ndtoverlay=touch", "[pi3]\nkernel=u-boot.bin",
        "# Do not modify this file", "overlay_prefix=overlays/"])
    def test_a_line_that_does_not_concern_the_panel_never_costs_it(self, line):
        image = self.pi("")
        image.put("boot/firmware/overlays/older.dtbo", overlay(LED_EN_ON_9))
        image.put("boot/firmware/overlays/overlay_map.dtb",
                  files.compile_plainly("/dts-v1/; / { older { bcm2835; }; };"))
        image.enable()
        image.append(image.file, f"{line}\n")
        assert "WARNING" not in image.install_kernel("6.12.10+rpt-rpi-v8")
        assert self.drives(image) == 2 and image.overlay_names()[-1] == "panel-auo-enabled"

    def test_a_damaged_overlay_is_named(self):
        assert "skips /boot/firmware/overlays/broken.dtbo: it is not a device tree blob" \
            in self.pi("dtoverlay=broken\n").enable("--dry-run")

    @pytest.mark.parametrize("line, why", [
        ("[gpio4=1]\ndtoverlay=nine", "[gpio4=1]"),
        ("dtoverlay=pin\n[0x1234abcd]\ndtparam=pin=9", "[0x1234abcd]"),
        ("dtoverlay=pin,pin=9,odd=1", "parameter odd"), ("os_prefix=new/", "os_prefix"),
        ("[cm4]\nkernel=u-boot.bin", "start u-boot.bin")])
    def test_what_only_the_firmware_knows_is_refused_if_the_panel_depends_on_it(self, line, why):
        assert why in self.pi(f"{line}\n").refuses()

    def test_overlay_prefix_moves_our_overlay_too(self):
        image = self.pi("overlay_prefix=mine/\n")
        (image.root / "boot/firmware/overlays").rename(image.root / "boot/firmware/mine")
        image.enable()
        assert self.drives(image, "mine") == 2
        image.tool("disable")
        assert not list(image.root.rglob("panel-auo*"))

    def test_the_kernel_that_config_txt_boots_is_the_one_that_is_judged(self):
        image = self.pi("kernel=kernel_2712.img\n")
        assert "Linux 6.12.9+rpt-rpi-2712: it has no panel-auo module" in image.refuses()

    def test_a_kernel_from_rpi_update_is_named_by_its_banner(self):
        image = self.pi("")
        image.put("boot/firmware/kernel8.img", "Linux version 6.18.1-v8+ (someone)")
        assert "Linux 6.18.1-v8+: it has no panel-auo module; no package" in image.refuses()

    def test_bookworms_first_kernels_get_the_right_headers(self):
        image = self.pi("")
        image.install_kernel("6.1.0-rpi7-rpi-v8", module=False)
        assert "install linux-headers-rpi-v8," in image.refuses()

    def test_a_card_that_moves_to_a_pi_5_does_not_take_our_pins_along(self):
        image = self.pi("")
        image.enable()
        pi_5 = blob("migrate/pi.dts", '/ { compatible = "brcm,bcm2712"; };' + LED_EN_ON_9)
        image.put("boot/firmware/bcm2712-rpi-5-b.dtb", pi_5)
        image.filters, image.tree, image.options = ("all", "pi5"), "bcm2712-rpi-5-b.dtb", ()
        assert STOCK in image.boots()

        image.run_with(image.booted_tree().blob)
        assert "the board that is running is brcm,bcm2712" in image.refresh(status=1)
        image.enable()
        assert led_en(image.booted_tree()) == 9

    def test_disable_needs_the_boot_partition(self):
        image = self.pi("")
        image.enable()
        shutil.move(image.root / "boot/firmware", image.root / "card")
        (image.root / "boot/firmware").mkdir()
        assert "Mount the boot partition" in image.tool("disable", status=2)
        assert (image.root / "var/lib/panel-auo/choice.json").exists()
