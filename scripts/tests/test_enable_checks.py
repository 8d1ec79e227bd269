# SPDX-License-Identifier: GPL-2.0
"""The checks that enable makes on every boot system."""

import os
import subprocess
import sys
import time

import pytest

from panel_auo.boot.image import Image
from harness import TOP
from common import TOOL, Case, fails
from images import MODEL, OURS
from modelled_images import (FAN, LED_EN_ON_9, Armbian, CuBox, Extlinux, Pi, blob, led_en, overlay)

pytestmark = pytest.mark.dt

STOCK = "panel-lvds"
NEWER = "6.18.1-current-rockchip64"


def board(more=""):
    return blob("migrate/plain.dts", more)


class TestWhatBooted(Case):
    @pytest.mark.parametrize("more, difference", [
        (LED_EN_ON_9, "/backlight: enable-gpios is /gpio 9 0 in the running tree, but /gpio 2 0"),
        ("&vdd { regulator-min-microvolt = <5000000>; };", "/vdd: regulator-min-microvolt"),
        ("&panel { enable-gpios = <&gpio 5 0>; };", "/panel: enable-gpios is /gpio 5 0"),
        ("&bl { power-supply = <&vdd>; };", "/backlight: power-supply is /vdd"),
        ('&{/host} { status = "disabled"; };', "/host: status is disabled"),
        ('/ { compatible = "other,board"; };', "the board that is running is other,board")])
    def test_a_difference_is_named_and_changes_nothing_unless_overruled(self, more, difference):
        image = Armbian(self.scratch)
        image.run_with(board(more), image.release)
        assert difference in image.refuses()
        assert difference in image.enable("--ignore-running") and OURS in image.boots()
        assert "boots with" in image.refresh()

    def test_the_flat_tree_counts_as_the_folder_does(self):
        image = Armbian(self.scratch)
        image.put("sys/firmware/fdt", board(LED_EN_ON_9))
        assert "/backlight: enable-gpios" in image.refuses()

    def test_the_bootloaders_additions_and_other_phandles_are_allowed_for(self):
        image = Armbian(self.scratch)
        image.run_with(board('/ { serial-number = "1"; chosen { bootargs = "a"; }; }; ' + FAN
                             + "&gpio { phandle = <77>; u-boot,note; };"), image.release)
        assert "could not check" not in image.enable()

    def test_with_no_running_tree_it_says_that_it_could_not_check(self):
        assert "warning: could not check" in Armbian(self.scratch).enable()

    @pytest.mark.parametrize("kind", [Armbian, CuBox, Extlinux, Pi])
    def test_our_own_earlier_enable_is_allowed_for_even_after_disable(self, kind):
        image = kind(self.scratch)
        image.enable()
        image.run_with(image.booted_tree().blob, image.release)
        assert "nothing to change" in image.enable()
        image.tool("disable")
        assert "could not check" not in image.enable()

    def test_our_own_earlier_enable_hides_no_other_difference(self):
        image = Armbian(self.scratch)
        image.enable()
        image.run_with(image.booted_tree().blob, image.release)
        image.put("boot/dtb/vendor/board.dtb", board(LED_EN_ON_9))
        assert "/backlight: enable-gpios is /gpio 2 0 in the running tree" in image.refuses()

    @pytest.mark.parametrize("replace", [False, True])
    def test_a_new_kernel_that_has_not_booted_is_allowed_for(self, replace):
        image = Armbian(self.scratch)
        image.run_with(board(), image.release)
        image.install_kernel(NEWER, LED_EN_ON_9, replace=replace)
        assert ("has gone" in image.enable()) == replace
        assert led_en(image.booted_tree()) == 9

    def test_another_kernel_than_the_one_that_runs_is_refused_unless_it_came_since(self):
        image = Armbian(self.scratch)
        image.run_with(board(), NEWER)
        image.put("proc/stat", f"btime {int(time.time()) + 60}\n")
        assert f"Linux {NEWER} is running, but" in image.refuses()
        image.put("proc/stat", f"btime {int(time.time()) - 60}\n")
        image.enable()


class TestWhatWasWritten(Case):
    def enable_with_a_bug(self, image, bug):
        """As if we had misread the file's format."""
        script = f"""import sys
sys.path.insert(0, {str(TOP / "scripts")!r})
from panel_auo import cli
from panel_auo.boot import armbian, plain_extlinux
{bug}
sys.exit(cli.main())"""
        before = image.snapshot()
        output = image.enable(status=2, through=(sys.executable, "-B", "-c", script))
        assert "The old configuration is back" in output and image.snapshot() == before
        return output

    def spoil(self, method, old, new):
        return f"right = {method}\n{method} = lambda self: right(self).replace({old!r}, {new!r})"

    @pytest.mark.parametrize("old, new, complaint", [
        ("verbosity=1\n", "", 'would lose "verbosity=1"'),
        ("verbosity=1\n", "verbosity=1\nrootdev=x\n", 'would gain "rootdev=x"'),
        ("fan panel-auo-enabled", "panel-auo-enabled fan", "would not load our file last"),
        (" panel-auo-enabled", "", "would not load our file last")])
    def test_a_wrong_line_goes_back(self, old, new, complaint):
        image = Armbian(self.scratch, "verbosity=1\nuser_overlays=fan\n")
        image.put("boot/overlay-user/fan.dtbo", overlay(FAN))
        bug = self.spoil("armbian.Armbian._with_ours_last", old, new)
        assert complaint in self.enable_with_a_bug(image, bug)

    @pytest.mark.parametrize("old, new, complaint", [
        ("fdt /boot/", "fdt /elsewhere/", "would look for /elsewhere/panel-auo.dtb"),
        ("default panel-auo\n", "", "would load /boot/dtb/vendor/board.dtb")])
    def test_a_wrong_entry_goes_back(self, old, new, complaint):
        bug = self.spoil("plain_extlinux.PlainExtlinux._our_block", old, new)
        assert complaint in self.enable_with_a_bug(Extlinux(self.scratch), bug)


class TestOneRunOnTodaysFiles(Case):
    def start(self, image, *args):
        return subprocess.Popen([TOOL, *args, f"--root={image.root}"], text=True,
                                stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                stderr=subprocess.STDOUT)

    def answer_after(self, image, meanwhile):
        with self.start(image, "enable", f"--panel={MODEL}") as asking:
            said = ""
            while not said.endswith("[y/N] "):
                assert (more := asking.stdout.read(1)), said
                said += more
            meanwhile()
            return asking.communicate("y\n")[0]

    def test_a_yes_goes_ahead(self):
        image = Armbian(self.scratch)
        assert "Done." in self.answer_after(image, lambda: None) and OURS in image.boots()

    def test_an_edit_while_it_asks_is_noticed_and_kept(self):
        image = Armbian(self.scratch)
        said = self.answer_after(image, lambda: image.append(image.file, "mine=1\n"))
        assert "changed while the question waited" in said
        assert "mine=1" in image.text(image.file) and STOCK in image.boots()

    def test_a_kernel_that_arrives_while_it_asks_is_noticed_and_its_hook_is_not_held_up(self):
        image = Armbian(self.scratch)
        image.enable()
        image.put("boot/overlay-user/panel-auo-enabled.dtbo", b"")
        said = self.answer_after(image, lambda: image.install_kernel(NEWER))
        assert "changed while the question waited" in said and OURS in image.boots()

    def test_a_second_run_waits_for_the_first(self):
        image = Armbian(self.scratch)
        image.enable()
        with Image(image.root).locked():
            second = self.start(image, "disable")
            assert "waiting for another run" in second.stdout.readline()
            assert OURS in image.boots()
        assert "Done." in second.communicate()[0] and STOCK in image.boots()

    @pytest.mark.parametrize("link", [
        "boot/overlay-user", "boot/overlay-user/panel-auo-enabled.dtbo", "var/lib/panel-auo",
        "boot/.armbianEnv.txt.panel-auo-new", "var/lib/panel-auo/choice.json"])
    def test_no_link_leads_a_write_out_of_the_image(self, link):
        image = Armbian(self.scratch / "root")
        outside = self.scratch / "outside"
        outside.mkdir()
        (outside / "file").write_text("mine")
        (image.root / link).parent.mkdir(parents=True, exist_ok=True)
        (image.root / link).symlink_to(outside / "file" if "." in link else outside)
        image.enable()
        image.tool("disable")
        assert os.listdir(outside) == ["file"] and (outside / "file").read_text() == "mine"

    def test_no_link_leads_a_read_out_of_the_image(self):
        image = Armbian(self.scratch / "root")
        (self.scratch / "outside.dtb").write_bytes(board())
        for path in image.root.rglob("board.dtb"):
            path.unlink()
            path.symlink_to(self.scratch / "outside.dtb")
        assert "there is no such file" in image.refuses()

    def test_migrate_never_overwrites_an_input(self):
        tree = self.scratch / "b.dtb"
        tree.write_bytes(board('/ { __overrides__ { led = <&bl>, "enable-gpios:4"; }; };'))
        os.link(tree, self.scratch / "same.dtb")
        before = tree.read_bytes()
        for output in tree, self.scratch / "same.dtb":
            assert "is an input" in fails(TOOL, "migrate", f"--panel={MODEL}", f"--dtb={output}",
                                          f"{tree},led=9")
        assert tree.read_bytes() == before


class TestOtherSystems(Case):
    @pytest.mark.parametrize("name, content, called, heading", [
        ("boot/grub/grub.cfg", "", "UEFI and GRUB", "GRUB"),
        ("boot/efi/loader/entries/a.conf", "", "UEFI and systemd-boot", "systemd-boot"),
        ("boot/firmware/config.txt", "# Do not modify this file!\nupstream_kernel=1\n",
         "Debian's raspi-firmware", "Debian's Raspberry Pi image"),
        ("usr/lib/firmware/6.8.0-1/device-tree/a.dtb", "", "Ubuntu", "Ubuntu"),
        ("boot/uEnv.txt", "", "boots by uEnv.txt", "uEnv.txt"),
        ("boot/other", "", "boots by none of", "Any other system")])
    def test_each_is_named_and_has_its_steps_in_the_manual(self, name, content, called, heading):
        image = Armbian(self.scratch)
        for path in image.file, "boot/boot.scr":
            (image.root / path).unlink()
        image.put(name, content)
        said = image.refuses()
        assert called in said and f'by-hand.md, under "{heading}"' in said
        assert f"\n## {heading}\n" in (TOP / "Documentation/by-hand.md").read_text()
