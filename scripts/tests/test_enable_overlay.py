# SPDX-License-Identifier: GPL-2.0
"""enable and disable on Armbian and Raspberry Pi OS, whose loaders are modelled here."""

import re

import pytest

from panel_auo.dt import files
from panel_auo.dt.tree import Tree
from harness import TOP
from common import Case
from images import OURS, Image, compatibles

pytestmark = pytest.mark.dt

TREES = TOP / "scripts/tests/trees"
STOCK = "panel-lvds"
FAN = '/dts-v1/; /plugin/; &{/} { fan { compatible = "test,fan"; }; };'


def blob(name, more="", labels=True):
    return files.compile_source((TREES / name).read_text() + more, TREES / name, labels)


class Armbian(Image):
    file, release = "boot/armbianEnv.txt", "6.12.9-current-rockchip64"

    def __init__(self, root, settings="verbosity=1\noverlay_prefix=soc\noverlays=fan\n"):
        super().__init__(root)
        self.put("boot/boot.scr", "for overlay_file in ${user_overlays}; do\n")
        self.put(self.file, f"fdtfile=vendor/board.dtb\n{settings}")
        self.install_kernel(self.release)

    def install_kernel(self, release, more="", module=True, labels=True):
        for old in self.root.glob("boot/vmlinuz-*"):
            old.unlink()
        self.put(f"boot/vmlinuz-{release}", "")
        self.set_module(release, module)
        for folder in f"usr/lib/linux-image-{release}", "boot/dtb":
            self.put(f"{folder}/vendor/board.dtb", blob("migrate/plain.dts", more, labels))
            self.put(f"{folder}/vendor/overlay/soc-fan.dtbo", files.compile_plainly(FAN))

    def boots(self):
        env = dict(re.findall(r"(?m)^(\w+)=(.*)", self.text(self.file)))
        paths = [self.root / f"boot/{stem}{name}.dtbo" for key, stem in (
            ("overlays", "dtb/vendor/overlay/soc-"), ("user_overlays", "overlay-user/"))
            for name in env.get(key, "").split()]
        return compatibles(self.root / "boot/dtb/vendor/board.dtb",
                           *(Tree(path.read_bytes()) for path in paths if path.exists()))


class Pi(Image):
    file, options = "boot/firmware/config.txt", ("--tree=bcm2711-rpi-cm4.dtb",)

    def __init__(self, root, settings="dtparam=audio=on\n[cm5]\ndtoverlay=broken\n[cm4]\n"):
        super().__init__(root)
        self.put(self.file, f"dtoverlay=fan\ndtoverlay=bridge,nonesuch=1\n{settings}")
        self.put("boot/firmware/bcm2711-rpi-cm4.dtb", blob("migrate/pi.dts"))
        for name, data in (("fan", files.compile_plainly(FAN)), ("broken", b"?"),
                           ("bridge", blob("migrate/pi-panel.dtso"))):
            self.put(f"boot/firmware/overlays/{name}.dtbo", data)
        for flavour in "v8", "2712":
            self.put(f"boot/vmlinuz-6.12.9+rpt-rpi-{flavour}", "")
            self.set_module(f"6.12.9+rpt-rpi-{flavour}", flavour == "v8")

    def boots(self):
        """The firmware drops an overlay's labels."""
        overlays = []
        for name in re.findall(r"(?m)^dtoverlay=([\w-]+)",
                               re.sub(r"\[cm5][^[]*", "", self.text(self.file))):
            if (path := self.root / f"boot/firmware/overlays/{name}.dtbo").exists():
                overlay = Tree(path.read_bytes())
                overlay.root.children.pop("__symbols__", None)
                overlays.append(overlay.rewritten())
        return compatibles(self.root / "boot/firmware/bcm2711-rpi-cm4.dtb", *overlays)


class TestEnable(Case):
    @pytest.mark.parametrize("kind, settings", [
        (Armbian, "overlays=\n"), (Armbian, "user_overlays=\n"), (Armbian, "user_overlays=a b"),
        (Armbian, "user_overlays=a\r\n"), (Armbian, "user_overlays=a\nuser_overlays=b\n"),
        (Pi, "[cm5]\ndtoverlay=broken"), (Pi, "[all]\r\n\r\n"), (Pi, "include extra.txt\n")])
    def test_disable_gives_back_the_same_bytes(self, kind, settings):
        image = kind(self.scratch, settings)
        (self.scratch / "var/lib").mkdir(parents=True)
        before = image.snapshot()
        image.enable()
        assert OURS in image.boots() and STOCK not in image.boots()
        enabled = image.snapshot()
        assert "nothing to change" in image.enable() and image.snapshot() == enabled
        image.tool("disable")
        assert image.snapshot() == before

    @pytest.mark.parametrize("kind", [Armbian, Pi])
    @pytest.mark.parametrize("how", ["kill", "full"])
    def test_it_leaves_the_old_or_the_new_at_each_step(self, kind, how):
        kind(self.scratch).survives_each_step(how, STOCK)

    def test_later_edits_are_kept(self):
        image = Armbian(self.scratch / "armbian", "")
        image.enable()
        image.put(image.file, image.text(image.file).replace("-enabled", "-enabled mine") + "a=1\n")
        image.tool("disable")
        assert image.text(image.file) == "user_overlays=mine\nfdtfile=vendor/board.dtb\na=1\n"

        image = Pi(self.scratch / "pi", "[pi5]")
        image.enable()
        image.put(image.file, image.text(image.file) + "arm_freq=1\n")
        image.tool("disable")
        assert image.text(image.file).endswith("\n[pi5]\n[all]\narm_freq=1\n")

    def test_another_model_takes_the_place_of_the_first(self):
        image = Armbian(self.scratch)
        image.install_kernel(image.release, '&{/host} { compatible = "nxp,ptn3460";'
                             "ports { port@1 { reg = <0>; }; }; };")
        image.enable()
        image.enable("--panel=b156rw01-v3")
        assert {"auo,b156rw01-v3", "test,fan"} <= image.boots() and OURS not in image.boots()

    def test_the_overlay_holds_no_phandle_and_follows_the_kernel(self):
        image = Armbian(self.scratch)
        image.enable()

        # Even before the hook has run, with each phandle moved on.
        image.install_kernel("6.18.1-current-rockchip64", "&gpio { phandle = <77>; };")
        tree = files.load(image.root / "boot/dtb/vendor/board.dtb",
                          list(image.root.glob("boot/overlay-user/*")))[0]
        assert tree.find("/panel-auo").cells("vled-enable-gpios") == (77, 2, 0)

        image.install_kernel("6.18.2-current-rockchip64", module=False)
        output = image.tool("enable", "--refresh", status=1)
        assert "WARNING" in output and "linux-headers-current-rockchip64" in output
        assert STOCK in image.boots()

        image.install_kernel("6.18.3-current-rockchip64", labels=False)
        image.tool("enable", "--refresh")
        assert OURS in image.boots()

    def test_it_refuses_what_only_the_firmware_knows(self):
        assert "[gpio4=1]" in Pi(self.scratch, "[gpio4=1]\ndtoverlay=fan\n").enable(status=1)
        assert "os_prefix" in Pi(self.scratch, "os_prefix=new/\n").enable(status=1)

    def test_no_link_leads_out_of_the_image(self):
        image = Armbian(self.scratch / "root")
        (self.scratch / "outside").mkdir()
        (image.root / "boot/overlay-user").symlink_to(self.scratch / "outside")
        image.enable()
        assert not list((self.scratch / "outside").iterdir())

    def test_a_damaged_choice_is_named_and_disable_still_works(self):
        image = Armbian(self.scratch)
        image.enable()
        image.put("var/lib/panel-auo/choice.json", "{")
        assert "is damaged" in image.tool("enable", "--refresh", status=2)
        image.tool("disable")
        assert STOCK in image.boots()
