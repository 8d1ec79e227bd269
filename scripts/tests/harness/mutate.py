# SPDX-License-Identifier: GPL-2.0
"""make mutate: spoil the driver in one small way at a time, and see that a test notices."""

import os
import queue
import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Iterator

from panel_auo import Failure
from . import TOP, build, initialisers, results, suites


@dataclass(frozen=True)
class Mutant:
    name: str
    file: str
    source: str
    suite: str  # the one most likely to catch it
    series: str = build.DEFAULT_SERIES


def _descriptor_mutants() -> Iterator[Mutant]:
    code = (TOP / "drivers/models.c").read_text()
    for model, designator, field in initialisers.fields(code):
        if designator.startswith((".limit_us", ".fall_us")):
            # By a millisecond or, if that is all there is, to nothing.
            change = f"{field.text} - 1000" if field.text.startswith("MS(") else "0"
            # The debugfs file shows every limit, also those that another one hides.
            suite = suites.SYSTEM
        elif designator.startswith(".rise_us"):
            change, suite = f"{field.text} - 1000", "ranges"
        elif designator.startswith((".modes", ".timing")):
            change = "0" if designator.endswith(".flags") else f"{field.text} + 1"
            suite = "timing"
        else:
            continue
        yield Mutant(f"{model.upper()} {designator} = {change}", "models.c",
                     code[:field.start] + change + code[field.end:], suite)


def _wait_mutants() -> Iterator[Mutant]:
    """Each wait in the code, left out."""
    for path in sorted(TOP.glob("drivers/*.c")):
        code = path.read_text()
        for call in re.finditer(r"\tauo_wait\([^,]+, (AUO_\w+),", code):
            line = code.count("\n", 0, call.start()) + 1
            yield Mutant(f"{path.name}:{line} does not wait for {call[1]}", path.name,
                         code[:call.start()] + call[0].replace("auo_wait", "auo_measure")
                         + code[call.end():], "sequence")
        for call in re.finditer(r"auo_too_soon\(bl, (AUO_\w+),", code):
            line = code.count("\n", 0, call.start()) + 1
            yield Mutant(f"{path.name}:{line} does not wait for {call[1]}", path.name,
                         f"{code[:call.start()]}false && {code[call.start():]}",
                         "hosts" if path.name == "backlight-other.c" else "sequence")


_SWAPS = (
    ("backlight-own.c", "auo_lines_up", "on(&own", "vled", "pwm"),
    ("backlight-own.c", "auo_lines_up", "on(&own", "pwm", "led_en"),
    ("backlight-own.c", "auo_lines_up", "on(&own", "vled", "led_en"),
    ("backlight-own.c", "auo_lines_down", "off(&own", "led_en", "pwm"),
    ("backlight-own.c", "auo_lines_down", "off(&own", "pwm", "vled"),
    ("backlight-own.c", "auo_lines_down", "off(&own", "led_en", "vled"),
    ("power.c", "auo_vdd_on", "on(&power", "vdd", "enable"),
    ("power.c", "auo_power_down", "off(&power", "enable", "vdd"),
)

_STEP_SWAPS = (
    ("sequence.c", "auo_go_off", "auo_go_dark(seq)", "auo_power_down(seq->power)"),
    ("panel.c", "auo_panel_funcs", "auo_prepare", "auo_enable"),
    ("panel.c", "auo_panel_funcs", "auo_disable", "auo_unprepare"),
)

# What the driver does for real hosts and PWMs, undone: file, code, its replacement, suite.
_EDITS = (
    ("power.c", "auo_compat_aux_set_powered(power->aux, true);\n\terr", "err", "hosts"),
    ("power.c", "auo_sleep_until(auo_vdd_risen_at(power));", "", "ranges"),
    ("power.c", "HPD, auo_vdd_risen_at(power)", "HPD, power->on_at", "ranges"),
    ("power.c", "timeout_us += power->core->model->rise_us", "timeout_us += 0", "ranges"),
    ("power.c", "LATE_HPD_MS\t\t2000", "LATE_HPD_MS\t\t1800", "ranges"),
    ("power.c", "!err && !power->reported_late", "!err", "ranges"),
    ("power.c", "aux_poll(power->aux) == -ETIMEDOUT", "aux_poll(power->aux) == 1", "ranges"),
    ("power.c", "aux_poll(power->aux) == -ETIMEDOUT", "aux_poll(power->aux)", "ranges"),
    ("gap.c", "if (!gap->after_video)\n", "if (false)\n", "ranges"),
    ("timing.c", "flags &= ~(DRM_BUS_FLAG_DE_HIGH | DRM_BUS_FLAG_DE_LOW);", "", "tree"),
    ("timing.c", "active ? DRM_BUS_FLAG_PIXDATA", "!active ? DRM_BUS_FLAG_PIXDATA", "tree"),
    ("timing.c", "active ? DRM_BUS_FLAG_SYNC", "!active ? DRM_BUS_FLAG_SYNC", "tree"),
    ("order.c", "order->first = first;", "order->first = get_device(first);", "lines"),
    ("order.c", "device_link_del(link);", "", "lines"),
    ("sequence.c", "(100 * USEC_PER_MSEC)", "(99 * USEC_PER_MSEC)", "hosts"),
    ("sequence.c", "auo_is_edp(seq->core) && !seq->in_use", "false", "hosts"),
    ("sequence.c", "auo_enter(seq, AUO_FAILED)", "auo_enter(seq, AUO_OFF)", "hosts"),
    ("sequence.c", "if (!seq->prepared)\n", "if (false)\n", "hosts"),
    ("sequence.c", "if (state == AUO_ADOPTED)", "if (false)", "handover"),
    ("sequence.c", "seq->asleep = true", "seq->asleep = false", "restart"),
    ("sequence.c", "if (no_video_if_prepared)", "if (true)", "hosts"),
    ("sequence.c", " && auo_gap_follows_video(&seq->gap))", " && false)", "hosts"),
    ("sequence.c", "seq, host_is_asleep || ", "seq, ", "hosts"),
    ("sequence.c", "seq->prepared && seq->state == AUO_OFF", "false", "hosts"),
    ("sequence.c", "(2 * USEC_PER_MSEC)", "(1 * USEC_PER_MSEC)", "hosts"),
    ("sequence.c", "ADOPTED:\n\tcase AUO_ENABLED:\n\tcase AUO_FAILED",
     "ENABLED:\n\tcase AUO_FAILED", "handover"),
    ("sequence.c", "auo_backlight_shut_down(seq->backlight)", "0", "handover"),
    ("backlight.c", "bl->asleep = true;\n\n\treturn", "return", "handover"),
    ("backlight-other.c", "other->device && backlight_is_blank(other->device)", "false",
     "handover"),
    ("backlight-other.c", "ktime_get(), other->lag_ns", "ktime_get(), 0", "pwms"),
    ("line.c", "line->on_at = auo_line_edge_at(line)", "line->on_at = ktime_get()", "pwms"),
    ("line.c", "off_at, auo_line_edge_at(line)", "off_at, ktime_get()", "pwms"),
    ("line-gpio.c", "if (!err)", "if (false)", "lines"),
    ("line-gpio.c", "auo_order_clear(order);", "", "lines"),
    ("panel.c", "if (awake)", "if (false)", "lines"),
    ("probe.c", "auo_order_clear(&auo->host_order);", "", "lines"),
    ("line-pwm.c", "if (pwm->on_bridge && ", "if (false && ", "pwms"),
    ("line-pwm.c", "err == -EINVAL ?", "false ?", "pwms"),
    ("line-pwm.c", "auo_sleep_until(pwm->line.settled_at);", "", "pwms"),
    ("line-pwm.c", "first_lag_ns = found.period", "first_lag_ns = 0", "pwms"),
    ("line-pwm.c", "!auo_compat_pwm_can_report(pwm->device))\n\t\tpwm->first",
     "false)\n\t\tpwm->first", "pwms"),
    ("line-pwm.c", "auo_line_reclaim(&pwm->line);", "", "sleep"),
    ("line-pwm.c", "? cell : auo_slowest_period(core)", "? cell : 0", "pwms"),
    ("line-pwm.c", "pwm->state.period == cell ? auo_pwm_check_period(core, cell) : 0",
     "auo_pwm_check_period(core, pwm->state.period)", "pwms"),
    ("modes.c", "if (!keep_format)", "if (true)", "hosts"),
    ("modes.c", "return MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA", "return core->model->bus_format",
     "tree"),
    ("wiring.c", "!(first & second) && ", "first && second && first != second && ", "tree"),
    ("gap.c", "HOLD_DIVISOR\t2", "HOLD_DIVISOR\t1", "restart"),
    ("gap.c", "used_us + host_us <=", "used_us <=", "restart"),
    ("gap.c", " + host_hpd_us", "", "restart"),
    ("brightness.c", ", 100) + step", ", 100)", "pwms"),
    ("line-pwm.c", "(pwm, true, 0)", "(pwm, false, 0)", "pwms"),
    ("line-pwm.c", "(pwm, false, 0))", "(pwm, true, 0))", "pwms"),
    ("line-pwm.c", "!auo_pwm_read_duty(to_auo_pwm(line), &duty) ||",
     "auo_pwm_read_duty(to_auo_pwm(line), &duty) &&", "pwms"),
    ("edid.c", "ddc = connector->ddc", "ddc = NULL", "hosts"),
    ("modes.c", "info->panel_orientation = modes->orientation", "return", "hosts"),
    ("alarm.h", "ktime_get()", "ktime_get_boottime()", "sleep"),
    ("power.c", " - AUO_RTC_ERROR_NS", "", "sleep"),
    ("power.c", " && off_at <= power->asleep_at", "", "sleep"),
    ("pm.c", "auo_power_note_sleep(&auo->power);", "", "sleep"),
    ("sequence.c", "seq->restored = true", "seq->restored = false", "sleep"),
    ("sequence.c", "auo_sequence_reclaim(seq);", "", "sleep"),
    ("sequence.c", "if (!auo_sequence_has_video(seq))", "if (false)", "sleep"),
    ("sequence.c", "!auo_power_reclaim(seq->power)", "!auo_power_reclaim(seq->power) && false",
     "sleep"),
    ("sequence.c", "auo_backlight_reclaim(seq->backlight);", "", "sleep"),
    ("line.c", "if (!on)\n", "if (false)\n", "sleep"),
    ("pm.c", "system_state != SYSTEM_POWER_OFF", "false", "sleep"),
    ("pm.c", "system_state != SYSTEM_POWER_OFF", "true", "sleep"),
    ("power.c", "if (power->handed_over)", "if (false)", "sleep"),
    ("pm.c", "pinctrl_pm_select_sleep_state(dev);", "", "sleep"),
    ("pm.c", "pinctrl_pm_select_default_state(dev);", "", "sleep"),
    ("backlight-own.c", "\treturn bd;", "\treturn IS_ERR(bd) ? bd : NULL;", "backlight"),
    ("backlight-own.c", "backlight_get_brightness(bd)",
     "bd->props.power ? 0 : bd->props.brightness", "backlight"),
    ("backlight-own.c", "bl->has_video ?", "true ?", "backlight"),
    ("edid.c", "mutex_unlock(&edid->core->lock);\n\t\tdata = drm_edid_read_ddc(connector, ddc);",
     "data = drm_edid_read_ddc(connector, ddc);\n\t\tmutex_unlock(&edid->core->lock);",
     "fence"),
    ("sequence.c", " && !seq->reading_aux", "", "edid"),
    ("panel.c", "auo_compat_follower_expects_light(panel)", "true", "neighbours"),
    ("backlight-other.c", "if (err)\n", "if (false)\n", "neighbours"),
)

# Edits to code that only the newest kernel runs.
_NEWEST_EDITS = (
    ("panel.c", "auo_compat_follower_expects_light(panel)", "false", "neighbours"),
    ("panel.c", "backlight_enable(auo->base.backlight);", "", "neighbours"),
)


def _edit(file: str, old: str, new: str, suite: str) -> Mutant:
    code = (TOP / "drivers" / file).read_text()
    if code.count(old) != 1:
        raise Failure(f"{file} no longer has one {old!r}")
    return Mutant(f"{file} has {new!r} for {old!r}", file, code.replace(old, new), suite)


def _swap(file: str, within: str, first: str, second: str) -> Mutant:
    code = (TOP / "drivers" / file).read_text()
    found = re.search(rf"(?ms)^\w[^\n]* {within}\b.*?^}}", code)
    if not found or found[0].count(first) != 1 or found[0].count(second) != 1:
        raise Failure(f"{within} in {file} no longer has one {first} and one {second}")

    body = second.join(part.replace(second, first) for part in found[0].split(first))
    return Mutant(f"{within} swaps {first} and {second}", file,
                  code[:found.start()] + body + code[found.end():], "sequence")


def mutants() -> list[Mutant]:
    lines = [(file, within, f"auo_line_{to}->{first}.line)", f"auo_line_{to}->{second}.line)")
             for file, within, to, first, second in _SWAPS]
    return [*(_swap(*swap) for swap in (*lines, *_STEP_SWAPS)), *_wait_mutants(),
            *(_edit(*edit) for edit in _EDITS), *_descriptor_mutants(),
            *(replace(_edit(*edit), series="newest") for edit in _NEWEST_EDITS)]


def _quick_suites() -> list[str]:
    """The slow random suites are not asked."""
    return [suite for suite in reversed(suites.names()) if not suite.startswith(("fuzz", "walk"))]


def _first_failure(kernel: build.Kernel, work: Path, *chosen: str) -> str:
    """The name of a test that fails, or nothing."""
    for suite in dict.fromkeys(chosen):
        guest = suites.boot(kernel, work, suite, "kmemleak=off", fail_fast=True)
        for result in results.from_run(guest, suite):
            if result.status == "failed":
                return f"{result.group}: {result.name}"
    return ""


def _count_caught(kernel: build.Kernel, chosen: list[Mutant]) -> int:
    workers = os.cpu_count() or 1
    idle: queue.Queue[Path] = queue.Queue()
    for number in range(workers):
        spare = build.modules(kernel, f"mutant{number}")
        idle.put(spare)

    print("Checking that the unspoilt driver passes")
    with ThreadPoolExecutor(workers) as pool:
        for failure in pool.map(lambda suite: _first_failure(kernel, spare, suite),
                                reversed(_quick_suites())):
            if failure:
                raise Failure(f"{failure} fails with no mutation")

    def caught(mutant: Mutant) -> bool:
        work = idle.get()
        target = work / "drivers" / mutant.file
        original = target.read_text()
        try:
            target.write_text(mutant.source)
            build.make(kernel, work, "modules")
            failure = _first_failure(kernel, work, mutant.suite, *_quick_suites())
        finally:
            target.write_text(original)
            idle.put(work)
        print(f"{'caught' if failure else 'SURVIVED'}: {mutant.name}\n    {failure}".rstrip())
        return bool(failure)

    with ThreadPoolExecutor(workers) as pool:
        return sum(pool.map(caught, chosen))


def run(pattern: str) -> bool:
    chosen = [mutant for mutant in mutants() if pattern in mutant.name]
    if not chosen:
        raise Failure(f"no mutant has {pattern!r} in its name")

    count = sum(_count_caught(build.kernel("uml", series),
                              [mutant for mutant in chosen if mutant.series == series])
                for series in dict.fromkeys(mutant.series for mutant in chosen))
    print(f"{count} of {len(chosen)} mutants caught")
    return count == len(chosen)
