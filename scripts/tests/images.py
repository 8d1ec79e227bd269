# SPDX-License-Identifier: GPL-2.0
"""Folders that stand for a board's root, and what each bootloader would make of one."""

import hashlib
import os
import re
import shutil
import sys
import tempfile

import pytest

from panel_auo.dt.tree import Tree
from harness import TOP, debian, debian_arm
from common import TOOL, Case, naming, run, succeeds

AS_ROOT = () if os.geteuid() == 0 else ("unshare", "--map-root-user")
MODEL = "b156xw02-v7"
OURS = f"auo,{MODEL}"
BOARD = "imx6q-sabrelite.dtb"
STOCK = "hannstar,hsd100pxn1"
NEWER = "9.9.0-1-armmp"

# For this machine, so that Debian's boot scripts and our hook can run in a chroot.
TOOLS = ("base-files dash coreutils sed grep findutils diffutils debianutils mawk perl-base "
         "linux-base u-boot-tools rsync python3 python3-libfdt python3-yaml python3-jsonschema "
         "device-tree-compiler").split()


class Image:
    """Each kind has booted_tree(): the one that its next kernel would get."""

    options = as_root = ()
    stock = STOCK

    def __init__(self, root):
        self.root = root

    def put(self, name, content):
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def text(self, name):
        return (self.root / name).read_bytes().decode()

    def edit(self, name, old, new):
        assert old in self.text(name)
        self.put(name, self.text(name).replace(old, new))

    def append(self, name, text):
        self.put(name, self.text(name) + text)

    def boots(self):
        return compatibles(self.booted_tree())

    def set_module(self, release, there):
        self.put(f"usr/lib/modules/{release}/modules.dep",
                 "updates/dkms/panel-auo.ko:\n" if there else "")

    def run_with(self, blob, release=None):
        """Show it in sysfs, as the tree that is running."""
        shutil.rmtree(self.root / "sys/firmware/devicetree", ignore_errors=True)
        if release:
            self.put("proc/sys/kernel/osrelease", f"{release}\n")
        for node in Tree(blob).nodes:
            for name, value in node.properties.items():
                self.put(f"sys/firmware/devicetree/base{node.path}/{name}", value)

    def snapshot(self):
        """But for flash-kernel's backups, and its script, which has the time in it."""
        paths = [path for top in ("boot", "etc", "var/lib", "usr/lib/linux-image-*")
                 for path in self.root.glob(f"{top}/**/*")
                 if path.suffix != ".bak" and path.name != "boot.scr"]
        return {str(path.relative_to(self.root)): path.is_file() and not path.is_symlink()
                and hashlib.sha1(path.read_bytes()).hexdigest() for path in paths}

    def tool(self, command, *args, status=0, through=(TOOL,)):
        actual, output = run(*self.as_root, *through, command, f"--root={self.root}", *args)
        assert "Traceback" not in output and status in (actual, None), output
        return output

    def enable(self, *args, **how):
        return self.tool("enable", f"--panel={MODEL}", "--yes", *self.options, *args, **how)

    def refresh(self, *args, **how):
        return self.tool("enable", "--refresh", *args, **how)

    def refuses(self, *args, status=1):
        """Returns what enable said, having changed nothing."""
        before = self.snapshot()
        output = self.enable(*args, status=status)
        assert self.snapshot() == before
        return output

    def survives_each_step(self, how):
        """Stop enable at one step after another, and then disable likewise."""
        before = self.snapshot()
        for command in "enable", "disable":
            for step in range(1, 99):
                if command == "disable":
                    self.enable()
                through = interrupted(how, step)
                output = self.enable(status=None, through=through) if command == "enable" else \
                    self.tool("disable", status=None, through=through)

                with naming(f"{command}, step {step}: {output}"):
                    assert len({self.stock, OURS} & self.boots()) == 1
                    if step % 2 and command == "enable":
                        self.enable()
                        assert OURS in self.boots()
                    self.tool("disable")
                    assert {name: what for name, what in self.snapshot().items() if what} \
                        == {name: what for name, what in before.items() if what}
                if "interrupted" not in output:
                    break
            assert step > 1 or (command, how) == ("disable", "full")


def interrupted(how, step):
    return sys.executable, "-B", TOP / "scripts/tests/interrupt.py", how, str(step)


def compatibles(tree):
    return {name for node in tree.nodes if not node.disabled_by()
            for name in node.strings("compatible")}


def by_fdtoverlay(board, *overlays):
    """With none of the tool's code."""
    if not overlays:
        return Tree(board.read_bytes())
    with tempfile.NamedTemporaryFile() as result:
        succeeds("fdtoverlay", "-i", board, "-o", result.name, *overlays)
        return Tree(result.read())


def menu_entries(text):
    """By their labels, and the one that U-Boot tries first."""
    entries, entry, default = {}, {}, None
    for keyword, value in re.findall(r"(?m)^[ \t]*(\w+)[ \t]+(.*?)\s*?$", text):
        keyword = {"kernel": "linux", "devicetree": "fdt"}.get(keyword.lower(), keyword.lower())
        if keyword == "label":
            entry = entries[value] = {}
        elif keyword == "default":
            default = value
        else:
            entry.setdefault(keyword, value)
    return entries, default if default in entries else next(iter(entries))


def by_extlinux(root, board, label=None):
    """Every file of the entry has to be there, on whichever partition has its kernel."""
    entries, default = menu_entries((root / "boot/extlinux/extlinux.conf").read_text())
    entry = entries[label or default]
    partition = root if entry["linux"].startswith("/boot/") else root / "boot"
    names = [entry["linux"], entry.get("fdt") or entry["fdtdir"] + board,
             *entry.get("fdtoverlays", "").split()]
    kernel, *blobs = (partition / name.lstrip("/") for name in names)
    assert kernel.exists() and "root=" in entry["append"]
    return by_fdtoverlay(*blobs)


class Debian(Image):
    """With Debian's own boot package, kernels and trees, and our own package unpacked."""

    as_root = AS_ROOT

    def __init__(self, root, suite, package):
        super().__init__(root)
        succeeds("cp", "-a", debian.cached("image-tools", lambda home: debian.apt(
            "trixie", "amd64", "unpack-all", home, *TOOLS)), root)
        boot_package = debian.unpacked(f"{self.name}-{suite}", suite, "armhf", self.name)
        succeeds("cp", "-a", f"{boot_package}/.", root)
        succeeds("dpkg-deb", "-x", package, root)
        for link, target in ("awk", "mawk"), ("which", "which.debianutils"):
            (root / "usr/bin" / link).symlink_to(target)
        self.put("dev/null", "")
        self.put("etc/fstab", "/dev/sda1 / ext4 defaults 0 1\n")

    def inside(self, *command):
        return succeeds(*AS_ROOT, "env", "PATH=/usr/sbin:/usr/bin", "LC_ALL=C", "chroot", self.root,
                        *command)

    def install_kernel(self, system, release=None, module=True, tree=None, initrd=b"initrd"):
        """As far as its hooks, whose output it returns. Another release stands for an upgrade."""
        release = release or system.release
        self.put(f"boot/vmlinuz-{release}", system.image.read_bytes())
        self.put(f"boot/config-{release}", "CONFIG_ARM=y\n")
        self.put(f"boot/initrd.img-{release}", initrd)
        self.put(f"usr/lib/linux-image-{release}/{BOARD}",
                 tree or (system.trees / BOARD).read_bytes())
        self.set_module(release, module)
        shutil.copy(system.modules / "modules.alias", self.root / "usr/lib/modules" / release)
        return self.hooks("postinst", release)

    def remove_kernel(self, release):
        for path in (*self.root.glob(f"boot/[vic]*-{release}"),
                     self.root / f"usr/lib/linux-image-{release}/{BOARD}"):
            path.unlink()
        return self.hooks("postrm", release)

    def hooks(self, event, release, *variables):
        return self.inside("env", *variables, "run-parts", "--exit-on-error", f"--arg={release}",
                           f"--arg=/boot/vmlinuz-{release}", f"/etc/kernel/{event}.d")


class UBootMenu(Debian):
    name = "u-boot-menu"
    options = (f"--tree={BOARD}",)
    menu = "boot/extlinux/extlinux.conf"
    file = "etc/default/u-boot"

    def booted_tree(self, label=None):
        return by_extlinux(self.root, BOARD, label)


class FlashKernel(Debian):
    name = "flash-kernel"
    file = "etc/default/flash-kernel"

    def __init__(self, *args):
        super().__init__(*args)
        self.put("etc/flash-kernel/machine", "Test SABRE Lite\n")
        self.put("etc/flash-kernel/db", f"Machine: Test SABRE Lite\nDTB-Id: {BOARD}\n"
                 "Boot-Script-Path: /boot/boot.scr\nU-Boot-Script-Name: bootscr.uboot-generic\n")
        shutil.copy(self.root / "usr/share/flash-kernel/default/flash-kernel",
                    self.root / "etc/default")

    def remove_kernel(self, release):
        """Its hook leaves the rest to a dpkg trigger, which runs this."""
        return super().remove_kernel(release) + self.inside("flash-kernel")

    def booted_tree(self):
        release = re.search(rb"fk_kvers '(.*)'", (self.root / "boot/boot.scr").read_bytes())[1]
        return by_fdtoverlay(self.root / "boot/dtbs" / release.decode() / BOARD)


class DebianCase(Case):
    @pytest.fixture(autouse=True)
    def _parts(self, package):
        self.package, self.system = package, debian_arm.system()

    def image(self, kind=UBootMenu, suite="trixie", **kernel):
        image = kind(self.scratch / "root", suite, self.package)
        image.install_kernel(self.system, **kernel)
        return image

    def blob(self, name=BOARD):
        return (self.system.trees / name).read_bytes()

    def changed(self, node_name, name, value):
        tree = Tree(self.blob())
        next(node for node in tree.nodes if node.name == node_name).properties[name] = value
        return tree.rewritten().blob
