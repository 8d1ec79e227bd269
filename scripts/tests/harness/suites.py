# SPDX-License-Identifier: GPL-2.0
"""Which suites there are, and booting a guest that runs one."""

import os
import re
from pathlib import Path

from panel_auo import Failure, models
from . import TOP, machine
from .build import Kernel

SYSTEM = "system"
_LONGEST = ("fuzz_light", "fuzz_heavy", "faults", "mainline", "walk", "hosts", "restart",
            "sequence", "ranges")
_TWO_BLOCKS = 256


def names() -> list[str]:
    """The KUnit suites, the slowest first, and the system tests."""
    found = [name for path in sorted(TOP.glob("kunit/suites/*.c"))
             for name in re.findall(r"(?m)^VB_SUITE\((\w+)", path.read_text())]
    return sorted(found, key=lambda name: name not in _LONGEST) + [SYSTEM]


def title(suite: str) -> str:
    return suite if suite == SYSTEM else f"panel-auo-{suite}"


def seed() -> str:
    given = os.environ.get("SEED") or "1"
    if not given.isdecimal() or int(given) >= 2 ** 32:
        raise Failure(f"SEED is {given!r}; it has to be a number from 0 to {2 ** 32 - 1}")
    return given


def _field_edids() -> list[Path]:
    folder = os.environ.get("FIELD_EDIDS")
    if not folder:
        return []
    if not (found := sorted(Path(folder).glob("*.bin"))):
        raise Failure(f"FIELD_EDIDS is {folder!r}, which has no *.bin files")
    return found


def _params() -> list[str]:
    field = ",".join(re.sub(r"[^\w.-]", "_", path.stem, flags=re.ASCII) + ":"
                     + path.read_bytes()[:_TWO_BLOCKS].hex() for path in _field_edids())
    return [f"seed={seed()}"] + ([f"field={field}"] if field else [])


def _running(suite: str) -> list[str]:
    return ["kunit.enable=1", "kunit.autorun=1", f"kunit.filter_glob={title(suite)}"]


def boot(kernel: Kernel, work: Path, suite: str, *cmdline: str,
         fail_fast: bool = False) -> machine.Run:
    if suite == SYSTEM:
        return machine.uml(kernel, work, "system", *models.ids(),
                           cmdline=["panel_auo.dyndbg=+p", *cmdline], fail_fast=fail_fast)
    return machine.uml(kernel, work, "suites", params=_params(),
                       cmdline=[*_running(suite), *cmdline], fail_fast=fail_fast)


def boot_qemu(kernel: Kernel, work: Path, suite: str) -> machine.Run:
    return machine.qemu(kernel, work, params=[*_params(), f"only={suite}"],
                        cmdline=_running(suite))
