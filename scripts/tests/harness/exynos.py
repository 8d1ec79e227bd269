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
from . import TOP, build, debian
from .debian_arm import System

_GUEST = TOP / "kunit/distro"
_TIMEOUT_S = 600
_FRAME_S = 0.03
_CMDLINE = "console=ttySAC0 cpuidle.off=1 cma=64M quiet log_buf_len=1M vt.global_cursor_default=0"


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


def _display_driver(system: System) -> Path:
    """Debian's lacks the parallel output. The source is built as it is."""
    def fill(home: Path) -> None:
        shutil.copytree(build.source() / "drivers/gpu/drm/exynos", home, dirs_exist_ok=True)
        system.build(home, "CONFIG_DRM_EXYNOS_DPI=y", "KCFLAGS=-DCONFIG_DRM_EXYNOS_DPI")

    return debian.cached(f"exynos-{system.release}", fill) / "exynosdrm.ko"


def _initramfs(system: System, module: Path, picture: bytes, work: Path) -> Path:
    (work / "root").mkdir()
    (work / "root/picture").write_bytes(picture)
    return system.initramfs(work / "root", _GUEST / "init", [module, _display_driver(system)],
                            ["pwm-samsung"])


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
