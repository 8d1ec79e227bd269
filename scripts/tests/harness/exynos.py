# SPDX-License-Identifier: GPL-2.0
"""Boot Debian's ARM kernel on QEMU's Exynos 4210, with kunit/distro/init in its initramfs."""

import contextlib
import json
import os
import re
import shutil
import socket
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

from panel_auo import Failure
from panel_auo.dt import files
from panel_auo.models import Model
from . import TOP
from .debian import run
from .debian_arm import System

_GUEST = TOP / "kunit/distro"
_TIMEOUT_S = 600
_FRAME_S = 0.03
_CMDLINE = "console=ttySAC0 cpuidle.off=1 cma=64M quiet log_buf_len=1M vt.global_cursor_default=0"
_MODULES = ("exynosdrm", "panel-auo", "pwm-samsung")


@dataclass(frozen=True)
class Boot:
    sections: dict[str, str]  # of what the guest printed
    screens: dict[str, bytes]  # as PPM


def _tree(model: Model, work: Path) -> Path:
    defines = (f'#define COMPATIBLE "{model.compatible}"\n'
               f"#define PIXEL_CLOCK {model.span('pixelclock')[1]}\n")
    for name in "board.dts", "panel.dtso":
        (work / name).write_text(defines + (_GUEST / name).read_text())
    (work / "board.dtb").write_bytes(files.load(work / "board.dts", [work / "panel.dtso"])[0].blob)
    return work / "board.dtb"


def _add_modules(system: System, ours: Path, root: Path) -> None:
    """The two that were built here, and those of Debian's that they and the board need."""
    theirs = next(system.kernel_root.glob(f"**/lib/modules/{system.release}"))
    folder = root / "lib/modules" / system.release
    (folder / "updates").mkdir(parents=True)
    for path in theirs.glob("modules.*"):
        shutil.copy(path, folder)
    for module in ours, system.display_driver:
        run("arm-linux-gnueabihf-strip", "-g", "-o", folder / "updates" / module.name, module)

    available = {path.name.split(".")[0].replace("-", "_"): path for path in
                 (*theirs.rglob("*.ko*"), *folder.glob("updates/*"))}
    wanted = list(_MODULES)
    for name in wanted:
        if name.replace("-", "_") in available:
            path = available.pop(name.replace("-", "_"))
            wanted += run("/sbin/modinfo", "-F", "depends", path).strip().split(",")
            if theirs in path.parents:
                shutil.copy(path, folder)
    run("/sbin/depmod", "-b", root, system.release)


def _initramfs(system: System, module: Path, picture: bytes, work: Path) -> Path:
    root = work / "root"
    shutil.copytree(system.user_root, root, True, shutil.ignore_patterns("share", "gconv", "perl*"))
    for folder in "dev", "proc", "run", "sys":
        (root / folder).mkdir(exist_ok=True)
    (root / "bin/sh").unlink(missing_ok=True)
    (root / "bin/sh").symlink_to("busybox")
    shutil.copy(_GUEST / "init", root)
    (root / "picture").write_bytes(picture)
    _add_modules(system, module, root)
    run("sh", "-c", "find . | cpio -o -H newc -R 0:0 >../initramfs", cwd=root)
    return work / "initramfs"


class _Monitor:
    def __init__(self, connection: socket.socket) -> None:
        self._file = connection.makefile("rw")
        self.call("qmp_capabilities")

    def call(self, command: str, **arguments: str) -> None:
        print(json.dumps({"execute": command, "arguments": arguments}), file=self._file, flush=True)
        for line in self._file:
            if json.loads(line).keys() & {"return", "error"}:
                return
        raise Failure("QEMU has exited")


def _watch(qemu: "subprocess.Popen[bytes]", monitor: _Monitor, work: Path) -> Boot:
    """QEMU raises vblank only as it redraws, so ask it for the screen all the time."""
    assert qemu.stdin
    deadline, screens = time.monotonic() + _TIMEOUT_S, dict[str, bytes]()
    while True:
        console = (work / "console").read_text(errors="replace")
        monitor.call("screendump", filename=str(work / "screen"))
        for name in {*re.findall(r"guest: look (\w+)\n", console)} - screens.keys():
            screens[name] = (work / "screen").read_bytes()
            os.write(qemu.stdin.fileno(), b"\n")

        if "guest: section end" in console:
            parts = re.split(r"guest: section (\w+)\n?", console)
            return Boot(dict(zip(parts[1::2], parts[2::2])), screens)
        if re.search("guest: exits|Kernel panic", console) or time.monotonic() > deadline:
            raise Failure(f"the guest did not finish:\n{console[-4000:]}")
        time.sleep(_FRAME_S)


def boot(system: System, module: Path, model: Model, picture: bytes, work: Path) -> Boot:
    ours, its = socket.socketpair()
    command: list[str | Path] = [
        "qemu-system-arm", "-M", "smdkc210", "-smp", "2", "-display", "none", "-nic", "none",
        "-serial", "stdio", "-chardev", f"socket,id=qmp,fd={its.fileno()}",
        "-mon", "qmp,mode=control", "-kernel", system.image, "-dtb", _tree(model, work),
        "-initrd", _initramfs(system, module, picture, work), "-append", _CMDLINE]
    with contextlib.closing(ours), (work / "console").open("wb") as console, subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=console, stderr=console,
            pass_fds=[its.fileno()]) as qemu:
        its.close()
        try:
            return _watch(qemu, _Monitor(ours), work)
        finally:
            qemu.kill()
