# SPDX-License-Identifier: GPL-2.0
"""The tests that run inside a guest."""

import os
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Callable

from panel_auo import Failure, models
from . import TOP, build, machine, results
from .build import Kernel
from .results import Result

SYSTEM = "system"
_LONGEST = ("fuzz_light", "fuzz_heavy", "faults", "mainline", "walk", "hosts", "restart")
_TWO_BLOCKS = 256


def names() -> list[str]:
    """The KUnit suites, the slowest first, and the system tests."""
    found = [name for path in sorted(TOP.glob("kunit/suites/*.c"))
             for name in re.findall(r"(?m)^VB_SUITE\((\w+)", path.read_text())]
    return sorted(found, key=lambda name: name not in _LONGEST) + [SYSTEM]


def _seed() -> str:
    seed = os.environ.get("SEED") or "1"
    if not seed.isdecimal() or int(seed) >= 2 ** 32:
        raise Failure(f"SEED is {seed!r}; it has to be a number from 0 to {2 ** 32 - 1}")
    return seed


def _params() -> list[str]:
    folder = Path(os.environ.get("FIELD_EDIDS") or TOP.parent / "shared/edid/field")
    field = ",".join(re.sub(r"[^\w.-]", "_", path.stem, flags=re.ASCII) + ":"
                     + path.read_bytes()[:_TWO_BLOCKS].hex()
                     for path in sorted(folder.glob("*.bin")))
    return [f"seed={_seed()}"] + ([f"field={field}"] if field else [])


def _running(suite: str) -> list[str]:
    return ["kunit.enable=1", "kunit.autorun=1", f"kunit.filter_glob=panel-auo-{suite}"]


def boot(kernel: Kernel, work: Path, suite: str, *cmdline: str,
         fail_fast: bool = False) -> machine.Run:
    if suite == SYSTEM:
        return machine.uml(kernel, work, "system", *models.ids(), cmdline=cmdline,
                           fail_fast=fail_fast)
    return machine.uml(kernel, work, "suites", params=_params(),
                       cmdline=[*_running(suite), *cmdline], fail_fast=fail_fast)


def _shown(run: machine.Run, title: str) -> list[Result]:
    """Without the suites that were not asked for, which an old kernel lists as skipped."""
    others = {f"panel-auo-{name}" for name in names()} - {title}
    found = [result for result in results.from_run(run, title) if result.group not in others]
    results.show(found)
    if results.count(found, "failed"):
        print(f"{title} ran with SEED={_seed()}")
    return found


def _each(chosen: list[str], run: Callable[[str], machine.Run]) -> list[Result]:
    """Each suite in a guest of its own, as many at once as there are cores."""
    def one(suite: str) -> list[Result]:
        return _shown(run(suite), suite if suite == SYSTEM else f"panel-auo-{suite}")

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return [result for some in pool.map(one, chosen) for result in some]


def _chosen() -> list[str]:
    only = os.environ.get("SUITE", "")
    if only and only not in names():
        raise Failure(f"unknown suite {only!r}; choose one of: {' '.join(sorted(names()))}")
    return [only] if only else names()


def _kunit_only() -> list[str]:
    return [suite for suite in _chosen() if suite != SYSTEM]


def under_uml() -> list[Result]:
    chosen, kernel = _chosen(), build.kernel("uml")
    work = build.modules(kernel)
    found = _each(chosen, lambda suite: boot(kernel, work, suite))

    # Unless it is the user's own, this kernel is meant to have all that the suites need.
    for result in found:
        if result.status == "skipped" and result.group != "panel-auo-field" \
                and not os.environ.get("KSRC"):
            raise Failure(f"{result.group}: {result.name} skipped: {result.detail}")
    return found


def under_bare_uml() -> list[Result]:
    """On a kernel with no AUX bus, PM or debugfs. Cases that need them skip."""
    chosen, kernel = _kunit_only(), build.kernel("uml-bare")
    work = build.modules(kernel)
    return _each(chosen, lambda suite: boot(kernel, work, suite))


def under_qemu(series: str) -> list[Result]:
    chosen, kernel = _kunit_only(), build.kernel("arm64", series)
    work = build.modules(kernel)
    return _each(chosen, lambda suite: machine.qemu(
        kernel, work, params=[*_params(), f"only={suite}"], cmdline=_running(suite)))


def console(series: str) -> list[Result]:
    """UML cannot have a framebuffer console, so this runs under QEMU."""
    kernel = build.kernel("arm64", series)
    return _shown(machine.qemu(kernel, build.modules(kernel), "console", *models.ids(),
                               cmdline=["kunit.enable=0"]), "framebuffer console")


def weston() -> list[Result]:
    kernel = build.kernel("uml")
    return _shown(machine.uml(kernel, build.modules(kernel), "weston", *models.ids(),
                              cmdline=["kmemleak=off"]), "weston")
