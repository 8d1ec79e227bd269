# SPDX-License-Identifier: GPL-2.0
"""Boot a test kernel, under UML or QEMU, and collect what it says."""

import os
import re
import signal
import subprocess
import sys
import tempfile
import threading
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

from panel_auo import Failure
from . import TOP
from .build import Kernel

_TIMEOUT_S = 1500
_DONE = "guest: done"
_SPLAT = re.compile(r"WARNING:|BUG[: ]|Oops|Kernel panic|INFO: (possible|trying|task)"
                    r"|lockdep is turned off|unreferenced object|OF: ERROR")

_CMDLINE = ("log_buf_len=4M",)

# In the order in which they have to be loaded.
_KERNEL_MODULES = ("drivers/gpu/drm/drm_shmem_helper.ko", "drivers/video/backlight/pwm_bl.ko")

# What the suites compare us with, where the kernel has them.
_PEERS = ("drivers/gpu/drm/panel/panel-edp.ko", "drivers/gpu/drm/panel/panel-lvds.ko")


@dataclass(frozen=True)
class Run:
    console: str
    files: dict[str, bytes]  # what the guest saved

    def problems(self) -> list[str]:
        """Kernel warnings, sanitizer reports, and a guest that did not get to the end."""
        found = [line for line in self.console.splitlines() if _SPLAT.search(line)]
        return found + ([] if _DONE in self.console else ["the guest did not finish"])

    def checked(self, splats_allowed: bool = False) -> "Run":
        problems = self.problems()
        if _DONE not in self.console or (problems and not splats_allowed):
            raise Failure("\n".join(self.console.splitlines()[-60:] + problems))
        return self


def _stop(guest: "subprocess.Popen[bytes]") -> None:
    if guest.poll() is None:
        os.killpg(guest.pid, signal.SIGKILL)


def _boot(command: Sequence[str | Path], fail_fast: bool = False) -> str:
    output = bytearray()
    # UML signals its whole process group, so it gets a session of its own.
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, start_new_session=True) as guest:
        assert guest.stdout
        watchdog = threading.Timer(_TIMEOUT_S, _stop, [guest])
        watchdog.daemon = True
        watchdog.start()
        try:
            for line in guest.stdout:
                output += line
                if fail_fast and b" not ok " in line:
                    break
        finally:
            watchdog.cancel()
            _stop(guest)
    return re.sub(r"(?m)^\[ *\d+\.\d+\] |\r", "", output.decode(errors="replace"))


def _empty_tree() -> bytes:
    """A root node for the board's overlay to go on. Only from 6.9 does Linux make one itself."""
    source = '/dts-v1/; / { compatible = "test,uml"; #address-cells = <2>; #size-cells = <2>; };'
    return subprocess.check_output(["dtc", "-O", "dtb", "-"], input=source.encode())


def _kernel_modules(kernel: Kernel) -> list[Path]:
    return [kernel.path / module for module in _KERNEL_MODULES] + \
        [kernel.path / module for module in _PEERS if (kernel.path / module).exists()]


def uml(kernel: Kernel, work: Path, job: str, *args: str, params: Sequence[str] = (),
        cmdline: Sequence[str] = (), tree: bytes = b"", fail_fast: bool = False) -> Run:
    """Run kunit/guest/JOB.py as init, in virtual time, on a read-only view of this machine."""
    with tempfile.TemporaryDirectory(dir=work) as name:
        scratch = Path(name)
        out = scratch / "out"
        out.mkdir()
        (scratch / "params").write_text("\n".join(params))
        (scratch / "root.dtb").write_bytes(tree or _empty_tree())
        (scratch / "modules").write_text("\n".join(map(str, _kernel_modules(kernel))))
        console = _boot([
            kernel.path / "vmlinux", "mem=1G", "root=none", "rootfstype=hostfs", "ro",
            "console=tty", "con=null", "con0=null,fd:1", "time-travel=inf-cpu",
            *_CMDLINE, f"uml_dir={scratch}", f"dtb={scratch}/root.dtb", *cmdline,
            f"KERNEL={kernel.path}", f"SCRATCH={scratch}", f"init={sys.executable}", "--", "-B",
            work / f"kunit/guest/{job}.py", *args], fail_fast)
        return Run(console, {path.name: path.read_bytes() for path in out.iterdir()})


def qemu(kernel: Kernel, work: Path, *args: str, params: Sequence[str] = (),
         cmdline: Sequence[str] = ()) -> Run:
    """Run kunit/guest/init.c on arm64. Its clock counts instructions, and skips idling."""
    with tempfile.TemporaryDirectory(dir=work) as name:
        scratch = Path(name)
        subprocess.run(["aarch64-linux-gnu-gcc", "-static", "-O1", "-Wall", "-Wextra", "-Werror",
                        "-o", scratch / "init", TOP / "kunit/guest/init.c"], check=True)
        (scratch / "params").write_text(" ".join(params))

        takes_params = work / "kunit/panel-auo-params.ko"
        modules = _kernel_modules(kernel)
        modules += [work / "drivers/panel-auo.ko", takes_params, work / "kunit/panel-auo-test.ko"]
        files = {"init": scratch / "init",
                 f"{modules.index(takes_params)}.params": scratch / "params"}
        files |= {f"{number}.ko": path for number, path in enumerate(modules)}
        listing = "dir /dev 755 0 0\ndir /sys 755 0 0\nnod /dev/console 600 0 0 c 5 1\n"
        listing += "".join(f"file /{name} {path} 755 0 0\n" for name, path in files.items())
        with (scratch / "initramfs").open("wb") as initramfs:
            subprocess.run([kernel.path / "usr/gen_init_cpio", "-"], input=listing.encode(),
                           stdout=initramfs, check=True)

        return Run(_boot([
            "qemu-system-aarch64", "-machine", "virt", "-cpu", "cortex-a53", "-m", "512",
            "-nodefaults", "-display", "none", "-serial", "stdio", "-no-reboot",
            "-icount", "shift=0,sleep=off",
            "-kernel", kernel.path / "arch/arm64/boot/Image", "-initrd", scratch / "initramfs",
            "-append", " ".join(["console=ttyAMA0", "panic=-1", *_CMDLINE, *cmdline,
                                 "--", *args])]), {})
