# SPDX-License-Identifier: GPL-2.0
"""make mutate: spoil the driver in one small way at a time, and see that a test notices."""

import os
import queue
import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

from . import TOP, Failure, build, descriptors, results, suites


@dataclass(frozen=True)
class Mutant:
    name: str
    file: str
    source: str
    suite: str  # the one most likely to catch it


def _descriptor_mutants() -> Iterator[Mutant]:
    code = descriptors.MODELS_C.read_text()
    for model in descriptors.models():
        for designator, field in model.fields.items():
            if designator.startswith((".limit_us", ".fall_us")):
                # By a millisecond or, if that is all there is, to nothing.
                change = f"{field.text} - 1000" if field.text.startswith("MS(") else "0"
                suite = "sequence"
            elif designator.startswith((".modes", ".timing")):
                change = "0" if designator.endswith(".flags") else f"{field.text} + 1"
                suite = "timing"
            else:
                continue
            yield Mutant(f"{model.name} {designator} = {change}", "models.c",
                         code[:field.start] + change + code[field.end:], suite)


def _wait_mutants() -> Iterator[Mutant]:
    """Each wait in the code, left out."""
    for path in sorted(TOP.glob("drivers/*.c")):
        code = path.read_text()
        for call in re.finditer(r"\tauo_wait\(auo, (AUO_\w+),", code):
            line = code.count("\n", 0, call.start()) + 1
            yield Mutant(f"{path.name}:{line} does not wait for {call[1]}", path.name,
                         code[:call.start()] + call[0].replace("auo_wait", "auo_measure")
                         + code[call.end():], "sequence")


_SWAPS = (
    ("backlight.c", "auo_backlight_up", "on", "vled", "pwm"),
    ("backlight.c", "auo_backlight_up", "on", "pwm", "led_en"),
    ("backlight.c", "auo_backlight_up", "on", "vled", "led_en"),
    ("backlight.c", "auo_backlight_down", "off", "led_en", "pwm"),
    ("backlight.c", "auo_backlight_down", "off", "pwm", "vled"),
    ("backlight.c", "auo_backlight_down", "off", "led_en", "vled"),
    ("power.c", "auo_vdd_on", "on", "vdd", "enable"),
    ("power.c", "auo_power_down", "off", "enable", "vdd"),
)

_STEP_SWAPS = (
    ("sequence.c", "auo_go_off", "auo_go_dark(auo)", "auo_power_down(auo)"),
    ("sequence.c", "auo_sequence_let_go", "backlight_disable(auo->base.backlight)",
     "auo_go_off(auo)"),
    ("probe.c", "auo_panel_funcs", "auo_prepare", "auo_enable"),
    ("probe.c", "auo_panel_funcs", "auo_disable", "auo_unprepare"),
)


def _swap(file: str, within: str, first: str, second: str) -> Mutant:
    code = (TOP / "drivers" / file).read_text()
    found = re.search(rf"(?ms)^\w[^\n]* {within}\b.*?^}}", code)
    if not found or found[0].count(first) != 1 or found[0].count(second) != 1:
        raise Failure(f"{within} in {file} no longer has one {first} and one {second}")

    body = second.join(part.replace(second, first) for part in found[0].split(first))
    return Mutant(f"{within} swaps {first} and {second}", file,
                  code[:found.start()] + body + code[found.end():], "sequence")


def mutants() -> list[Mutant]:
    lines = [(file, within, f"auo_switch_{to}(&auo->{first})", f"auo_switch_{to}(&auo->{second})")
             for file, within, to, first, second in _SWAPS]
    return [*(_swap(*swap) for swap in (*lines, *_STEP_SWAPS)), *_wait_mutants(),
            *_descriptor_mutants()]


def _first_failure(kernel: build.Kernel, work: Path, likeliest: str) -> str:
    """The name of a test that fails, or nothing. The slow random suites are not asked."""
    others = [suite for suite in reversed(suites.names())
              if suite != likeliest and not suite.startswith(("fuzz", "walk"))]
    for suite in likeliest, *others:
        for result in results.from_run(suites.boot(kernel, work, suite, "kmemleak=off"), suite):
            if result.status == "failed":
                return f"{result.group}: {result.name}"
    return ""


def run(pattern: str) -> bool:
    chosen = [mutant for mutant in mutants() if pattern in mutant.name]
    if not chosen:
        raise Failure(f"no mutant has {pattern!r} in its name")

    kernel = build.kernel("uml")
    workers = os.cpu_count() or 1
    idle: queue.Queue[Path] = queue.Queue()
    for number in range(workers):
        spare = build.modules(kernel, f"mutant{number}")
        idle.put(spare)

    print("Checking that the unspoilt driver passes")
    if failure := _first_failure(kernel, spare, "timing"):
        raise Failure(f"{failure} fails with no mutation")

    def caught(mutant: Mutant) -> bool:
        work = idle.get()
        target = work / "drivers" / mutant.file
        original = target.read_text()
        try:
            target.write_text(mutant.source)
            build.make(kernel, work, "modules")
            failure = _first_failure(kernel, work, mutant.suite)
        finally:
            target.write_text(original)
            idle.put(work)
        print(f"{'caught' if failure else 'SURVIVED'}: {mutant.name}\n    {failure}".rstrip())
        return bool(failure)

    with ThreadPoolExecutor(workers) as pool:
        count = sum(pool.map(caught, chosen))
    print(f"{count} of {len(chosen)} mutants caught")
    return count == len(chosen)
