# SPDX-License-Identifier: GPL-2.0
"""Images whose own loaders and packages are not to be had from Debian, and are modelled here."""

import re
import shutil

from panel_auo.dt import files
from panel_auo.dt.tree import Tree
from harness import TOP
from common import run
from images import Image, by_extlinux, by_fdtoverlay

TREES = TOP / "scripts/tests/trees"


def blob(name, more="", labels=True):
    return files.compile_source((TREES / name).read_text() + more, TREES / name, labels)


def overlay(body):
    return files.compile_plainly(f"/dts-v1/; /plugin/; {body}")


def led_en(tree):
    """The GPIO line that our panel would drive."""
    panel, = (node for node in tree.nodes if node.is_a("auo,.*") and not node.disabled_by())
    return panel.cells("vled-enable-gpios")[1]


FAN = '&{/} { fan { compatible = "test,fan"; }; };'
LED_EN_ON_9 = "&bl { enable-gpios = <&gpio 9 0>; };"


class Modelled(Image):
    stock = "panel-lvds"

    def hooks(self, *args):
        """As the package's two hooks run it. Returns what the second says."""
        if not (self.root / "var/lib/panel-auo/choice.json").exists():
            return ""
        self.refresh("--no-update", *args, status=None)
        return self.refresh(*args, status=None)


class Armbian(Modelled):
    """As rockchip64's script and Armbian's kernel packages behave."""

    file, release = "boot/armbianEnv.txt", "6.12.9-current-rockchip64"
    script = """load ${devtype} ${load_addr} ${prefix}armbianEnv.txt
        load ${devtype} ${kernel_addr_r} ${prefix}Image
        load ${devtype} ${fdt_addr_r} ${prefix}dtb/${fdtfile}
        load usb ${load_addr} ${prefix}dtb/vendor/overlay/${overlay_prefix}-${overlay_file}.dtbo
        for overlay_file in ${user_overlays}; do
        """
    has_fat = False

    def __init__(self, root, settings="verbosity=1\noverlay_prefix=soc\noverlays=fan\n"):
        super().__init__(root)
        self.configure(settings)
        self.install_kernel(self.release)

    def configure(self, settings):
        self.put("boot/boot.scr", self.script)
        self.put(self.file, f"fdtfile=vendor/board.dtb\n{settings}")

    def install_kernel(self, release, more="", module=True, labels=True, replace=True):
        """The hooks run before /boot/Image and /boot/dtb move, and dpkg's trigger after."""
        for old in self.root.glob("boot/[vc][mo]*-*") if replace else ():
            old.unlink()
        self.put(f"boot/vmlinuz-{release}", f"kernel {release}")
        self.put(f"boot/config-{release}", "")
        self.set_module(release, module)
        packaged = f"usr/lib/linux-image-{release}"
        self.put(f"{packaged}/vendor/board.dtb", blob("migrate/plain.dts", more, labels))
        self.put(f"{packaged}/vendor/overlay/soc-fan.dtbo", overlay(FAN))
        said = self.hooks(f"--installing={release}")

        boot = self.root / "boot"
        run("rm", "-rf", boot / "dtb", boot / "Image", boot / f"dtb-{release}")
        shutil.copytree(self.root / packaged, boot / f"dtb-{release}")
        for link, target in ("Image", f"vmlinuz-{release}"), ("dtb", f"dtb-{release}"):
            if self.has_fat:
                (boot / target).rename(boot / link)
            else:
                (boot / link).symlink_to(target)
        return said + self.hooks()

    def environment(self):
        """U-Boot skips blanks before a name, and keeps a carriage return."""
        return dict(re.findall(r"(?m)^[ \t]*(\w+)=([^\n]*)", self.text(self.file)))

    def booted_tree(self):
        """It skips an overlay that is missing, and drops them all if one fails."""
        env = self.environment()
        board = self.root / "boot/dtb" / env["fdtfile"]
        paths = [self.root / f"boot/{stem}{name}.dtbo" for key, stem in (
            ("overlays", "dtb/vendor/overlay/soc-"), ("user_overlays", "overlay-user/"))
            for name in env.get(key, "").split(" ")]
        try:
            return by_fdtoverlay(board, *(path for path in paths if path.exists()))
        except AssertionError:
            return by_fdtoverlay(board)


class ArmbianOnFat(Armbian):
    has_fat = True


class CuBox(Armbian):
    """Its script takes no overlays, and does not boot without the tree."""

    script = """load ${devtype} ${loadaddr} ${prefix}armbianEnv.txt
        load ${devtype} ${fdt_addr_r} ${prefix}dtb/${fdtfile}
        """

    def booted_tree(self):
        return by_fdtoverlay(self.root / "boot/dtb" / self.environment()["fdtfile"])


class Udoo(CuBox):
    """Its script has U-Boot's findfdt choose the tree, whatever fdtfile says."""

    script = CuBox.script.replace("armbianEnv.txt", "armbianEnv.txt; run findfdt")
    options = ("--tree=vendor/board.dtb",)

    def booted_tree(self):
        findfdt = self.environment().get("findfdt", "setenv fdtfile vendor/board.dtb")
        return by_fdtoverlay(self.root / "boot/dtb" / findfdt.split()[2])


class Extlinux(Armbian):
    """Armbian's boards with a fixed extlinux.conf, such as those with an i.MX8MP."""

    file = "boot/extlinux/extlinux.conf"
    menu = """label Armbian
  kernel /boot/Image
  fdt /boot/dtb/vendor/board.dtb
  fdtoverlays /boot/dtb/vendor/overlay/soc-fan.dtbo
  append root=UUID=1234 console=ttymxc1
"""

    def __init__(self, root, settings=None):
        super().__init__(root, settings or self.menu)

    def configure(self, settings):
        self.put(self.file, settings)

    def booted_tree(self, label=None):
        return by_extlinux(self.root, "vendor/board.dtb", label)


class ExtlinuxOnFat(Extlinux):
    has_fat = True
    menu = Extlinux.menu.replace("/boot/", "/")


class Pi(Modelled):
    file, tree, release = "boot/firmware/config.txt", "bcm2711-rpi-cm4.dtb", "6.12.9+rpt-rpi-v8"
    options = (f"--tree={tree}",)
    filters = ("all", "pi4", "cm4")

    def __init__(self, root, settings="dtparam=audio=on\n[cm5]\ndtoverlay=broken\n[cm4]\n"):
        super().__init__(root)
        self.put(self.file, f"dtoverlay=fan\ndtoverlay=bridge,nonesuch=1\n{settings}")
        for name, data in (("fan", overlay(FAN)), ("broken", b"?"),
                           ("bridge", blob("migrate/pi-panel.dtso"))):
            self.put(f"boot/firmware/overlays/{name}.dtbo", data)
        self.put("boot/vmlinuz-6.12.9+rpt-rpi-2712", "kernel 2712")
        self.set_module("6.12.9+rpt-rpi-2712", False)
        self.install_kernel(self.release)

    def install_kernel(self, release, more="", module=True):
        """The firmware's folder is filled between our two hooks."""
        self.put(f"boot/vmlinuz-{release}", f"kernel {release}")
        self.set_module(release, module)
        self.put(f"usr/lib/linux-image-{release}/broadcom/{self.tree}",
                 blob("migrate/pi.dts", more))
        if (self.root / "var/lib/panel-auo/choice.json").exists():
            self.refresh("--no-update", f"--installing={release}", status=None)
        self.put("boot/firmware/kernel8.img", f"kernel {release}")
        self.put(f"boot/firmware/{self.tree}", blob("migrate/pi.dts", more))
        return self.hooks()

    def overlay_names(self):
        names, applies = [], True
        for line in self.text(self.file).splitlines():
            if line.startswith("["):
                applies = line.strip("[]") in self.filters
            elif applies and line.startswith("dtoverlay="):
                names.append(re.split("[=,]", line)[1])
        return names

    def booted_tree(self, board=None):
        """Only for overlays that fdtoverlay takes. The firmware drops their labels."""
        paths = []
        for name in self.overlay_names():
            if (path := self.root / f"boot/firmware/overlays/{name}.dtbo").exists():
                tree = Tree(path.read_bytes())
                tree.root.children.pop("__symbols__", None)
                paths.append(self.put(f"tmp/{len(paths)}.dtbo", tree.rewritten().blob))
        return by_fdtoverlay(self.root / "boot/firmware" / (board or self.tree), *paths)


EVERY_KIND = [Armbian, ArmbianOnFat, CuBox, Udoo, Extlinux, ExtlinuxOnFat, Pi]
