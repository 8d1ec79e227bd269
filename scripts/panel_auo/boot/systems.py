# SPDX-License-Identifier: GPL-2.0
"""Which way an image boots."""

import re

from ..migrate import Refusal
from . import pi_config
from .armbian import Armbian, ArmbianWithoutOverlays
from .flash_kernel import MACHINE_FILE, FlashKernel
from .image import Image
from .plain_extlinux import PlainExtlinux
from .raspberry_pi import RaspberryPi
from .system import BootSystem
from .u_boot_menu import UBootMenu

BY_HAND = """\
Nothing was changed. To do it by hand, write a tree from the blob that your bootloader loads:
    panel-auo migrate --panel MODEL --dtb new.dtb BOARD.dtb [OVERLAY...]
The steps from there are in Documentation/by-hand.md, under "{}"."""


def every(image: Image, installing: str = "") -> list[BootSystem]:
    """U-Boot tries extlinux.conf before any boot script."""
    return [RaspberryPi(image, installing), UBootMenu(image, installing),
            PlainExtlinux(image, installing), Armbian(image, installing),
            ArmbianWithoutOverlays(image, installing), FlashKernel(image, installing)]


def _uefi_loader(image: Image) -> str:
    """Only a system that is running can say that files of a UEFI loader are mere leftovers."""
    is_running_uefi = image.exists("/sys/firmware/efi")
    if not is_running_uefi and (image.exists("/sys/firmware/devicetree")
                                or PlainExtlinux(image).is_in_use()):
        return ""

    if any(image.is_dir(f"{top}/loader/entries") for top in ("/boot", "/boot/efi", "/efi")):
        return "systemd-boot"
    if image.exists("/boot/grub/grub.cfg"):
        return "GRUB"
    return "UEFI" if is_running_uefi or image.is_dir("/boot/efi/EFI") else ""


def _is_debians_pi_image(image: Image) -> bool:
    """Debian's raspi-firmware writes config.txt anew for each kernel."""
    text = image.text(pi_config.FILE)
    return "Do not modify this file" in text and not RaspberryPi(image).may_start_u_boot() \
        and bool(re.search(r"(?m)automatically generated|^upstream_kernel=|^kernel=vmlinuz", text))


def unsupported(image: Image) -> tuple[str, str] | None:
    """What we know to boot this image and cannot change, and the manual's heading for it."""
    if loader := _uefi_loader(image):
        if loader == "UEFI":
            return "UEFI", "GRUB"
        return f"UEFI and {loader}", loader
    if _is_debians_pi_image(image):
        return "Debian's raspi-firmware, which rewrites config.txt", "Debian's Raspberry Pi image"

    os_release = image.text("/etc/os-release") or image.text("/usr/lib/os-release")
    is_ubuntu = re.search(r'(?m)^ID="?ubuntu', os_release) or any(
        image.is_dir(f"{folder}/device-tree") for folder in image.listing("/usr/lib/firmware"))
    is_armbian = image.exists("/etc/armbian-release") or image.exists("/boot/armbianEnv.txt")
    if is_ubuntu and not is_armbian:
        return "Ubuntu's own arrangement, with the blobs in /usr/lib/firmware", "Ubuntu"
    return None


def _unknown(image: Image) -> Refusal:
    if any(image.exists(f"{folder}/uEnv.txt") for folder in ("/boot", "/boot/firmware", "")):
        return Refusal(f"this system boots by uEnv.txt, which enable does not change.\n"
                       f"{BY_HAND.format('uEnv.txt')}")

    flash_kernel = FlashKernel(image)
    if flash_kernel.is_installed and not flash_kernel.machine:
        return Refusal("this image has flash-kernel, and nothing in it says which board it is for. "
                       f"Run this on the board, or put the board's model into {MACHINE_FILE}, as "
                       "/usr/share/flash-kernel/db/all.db names it.\nNothing was changed.")
    if flash_kernel.is_installed:
        why = f'flash-kernel\'s database has no DTB-Id for "{flash_kernel.machine}"'
    else:
        why = ("this system boots by none of u-boot-menu, extlinux.conf, flash-kernel, Armbian's "
               "boot script and Raspberry Pi's firmware")
    return Refusal(f"{why}.\n{BY_HAND.format('Any other system')}")


def in_use(image: Image, installing: str = "") -> BootSystem:
    if other := unsupported(image):
        name, heading = other
        raise Refusal(f"this system boots through {name}, which enable does not change.\n"
                      + BY_HAND.format(heading))

    pi = RaspberryPi(image, installing)
    found = [system for system in every(image, installing) if system.is_in_use()]
    if not found:
        raise _unknown(image)
    if len(found) > 1 and pi.is_in_use() and pi.may_start_u_boot():
        return found[1]
    return found[0]
