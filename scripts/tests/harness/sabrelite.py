# SPDX-License-Identifier: GPL-2.0
"""Boot a root folder with Debian's own U-Boot, on QEMU's i.MX6 SABRE Lite."""

import re
import struct
import subprocess
import time
from pathlib import Path

from panel_auo import Failure
from . import debian

_TIMEOUT_S = 600
_IMX_HEADER = 0xc00
_SECTOR, _FIRST_SECTOR, _SECTORS = 512, 2048, 2 ** 19
_LINUX_PARTITION = 0x83


def _disk(root: Path, work: Path) -> Path:
    """One bootable ext4 partition, with all that U-Boot reads."""
    files, disk = work / "files", work / "disk"
    debian.run("rm", "-rf", files, disk)
    files.mkdir()
    debian.run("cp", "-a", "--parents", "boot", *(path.relative_to(root) for path in root.glob(
        "usr/lib/linux-image-*")), files, cwd=root)

    entry = struct.pack("<B3xB3x2I", 0x80, _LINUX_PARTITION, _FIRST_SECTOR, _SECTORS)
    with disk.open("wb") as file:
        file.write(bytes(446) + entry.ljust(64, b"\0") + b"\x55\xaa")
        file.truncate((_FIRST_SECTOR + _SECTORS) * _SECTOR)
    debian.run("/sbin/mke2fs", "-q", "-t", "ext4", "-b", "4096", "-d", files, "-E",
               f"offset={_FIRST_SECTOR * _SECTOR}", disk, f"{_SECTORS // 2}k")
    return disk


def boot(root: Path, work: Path) -> tuple[dict[str, str], str]:
    """What the guest says of itself, and the whole console. It cannot power off."""
    package = debian.unpacked("u-boot-imx", "trixie", "armhf", "u-boot-imx")
    (work / "u-boot.bin").write_bytes(
        (package / "usr/lib/u-boot/mx6qsabrelite/u-boot-dtb.imx").read_bytes()[_IMX_HEADER:])
    command = [
        "qemu-system-arm", "-M", "sabrelite", "-smp", "1", "-m", "1G", "-display", "none",
        "-nic", "none", "-serial", "null", "-serial", "file:console",
        "-device", "loader,file=u-boot.bin,addr=0x17800000,cpu-num=0,force-raw=on",
        "-drive", f"if=none,id=disk,format=raw,file={_disk(root, work).name}",
        "-device", "usb-storage,bus=usb-bus.1,drive=disk"]

    (work / "console").write_text("")
    deadline = time.monotonic() + _TIMEOUT_S
    with subprocess.Popen(command, cwd=work, stdin=subprocess.DEVNULL) as qemu:
        try:
            while "guest: done" not in (console := (work / "console").read_text(errors="replace")):
                if re.search(r"Kernel panic|\n=> ", console) or qemu.poll() is not None \
                        or time.monotonic() > deadline:
                    raise Failure(f"the guest did not finish:\n{console[-4000:]}")
                time.sleep(0.5)
        finally:
            qemu.kill()
    return dict(re.findall(r"guest: (\w+)=(\S*)", console)), console
