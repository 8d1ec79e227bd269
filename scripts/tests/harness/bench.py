# SPDX-License-Identifier: GPL-2.0
"""make bench: our driver beside mainline's, and the targets."""

import subprocess
from dataclasses import dataclass
from pathlib import Path

from panel_auo import models
from panel_auo.table import table
from . import build, machine, results, suites
from .coverage import instrumented_modules

# The light is allowed 2 ms for late video and one PWM period, on top of what the rest get.
_MARGIN_US = {"wake": 4000, "restart": 4000, "dark": 2000, "off": 2000}
_NO_SLEEP_US = 1000  # any wait for the panel is longer; reading the virtual clock costs a little
_TIMES = ("wake", "restart", "enable", "dark", "off", "held", "probe", "boot", "dim")
_COUNTS = ("power-ups", "pwm-updates")
_PEERS = ("gpu/drm/panel/panel-edp.ko", "gpu/drm/panel/panel-lvds.ko", "video/backlight/pwm_bl.ko")


@dataclass(frozen=True)
class Row:
    panel: str
    driver: str
    figures: dict[str, int]
    broken: list[str]
    edges: list[list[str]]  # nanoseconds, signal and level

    @property
    def is_example(self) -> bool:
        return self.driver.startswith("behind ")


def parse(text: str) -> list[Row]:
    rows = []
    for line in text.splitlines():
        panel, driver, *cells = line.split("\t")
        pairs = [cell.split("=") for cell in cells]
        rows.append(Row(panel, driver,
                        {key: int(value) for key, value in pairs if key not in ("broke", "edge")},
                        [value for key, value in pairs if key == "broke"],
                        [value.split() for key, value in pairs if key == "edge"]))
    return rows


def _cells(row: Row) -> list[str]:
    figures = row.figures
    return [row.panel if row.driver == "floor" else "", row.driver,
            *(f"{figures[key] / 1000:.1f}" if key in figures else "" for key in _TIMES),
            *(str(figures.get(key, "")) for key in _COUNTS),
            "" if row.driver == "floor" else str(len(row.broken))]


def _size(module: Path) -> int:
    text, data = subprocess.check_output(["size", module], text=True).splitlines()[1].split()[:2]
    return int(text) + int(data)


def timing_targets(rows: list[Row]) -> dict[str, bool]:
    floors = {row.panel: row.figures for row in rows if row.driver == "floor"}
    ours = [row for row in rows if row.driver == "panel-auo"]
    return {
        "wake and restart within 4 ms of the floor, dark and off within 2, no rule broken": all(
            not row.broken and all(row.figures[key] <= floor + _MARGIN_US[key]
                                   for key, floor in floors[row.panel].items()) for row in ours),
        "enable() takes at most 1 ms, with a backlight phandle too": all(
            row.figures["enable"] <= _NO_SLEEP_US for row in rows
            if row.driver.startswith("panel-auo")),
        "no rule broken behind the example boards' hosts": not any(
            row.broken for row in rows if row.is_example),
        "an RK3399 with HPD wakes within 4 ms of the floor": [
            row.figures["wake"] <= floors[row.panel]["wake"] + _MARGIN_US["wake"]
            for row in rows if "with HPD" in row.driver] == [True],
        "probe does not sleep, and a boot takes one power-up": all(
            row.figures["probe"] < _NO_SLEEP_US and row.figures["power-ups"] == 1 for row in ours),
        "a brightness change is one PWM update and no sleep": all(
            row.figures["dim"] < _NO_SLEEP_US and row.figures["pwm-updates"] == 1 for row in ours),
    }


def measure(kernel: build.Kernel, work: Path) -> list[Row]:
    # panel-edp warns, with a backtrace, of each panel that it does not list.
    return parse(machine.uml(kernel, work, "bench").checked(splats_allowed=True)
                 .files["times"].decode())


def run() -> bool:
    kernel = build.kernel("uml")
    work = build.modules(kernel)

    rows = measure(kernel, work)
    print("Virtual time, in ms\n")
    print(table([["", "", *_TIMES, *_COUNTS, "rules broken"]]
                + [_cells(row) for row in rows if not row.is_example], left=(0, 1)))
    print("\npanel-auo on the example boards\n")
    print(table([["", "", "wake", "restart", "VDD at a restart"]]
                + [[row.panel, row.driver, *_cells(row)[2:4],
                    "power cycle" if row.figures["cycled"] else "held"]
                   for row in rows if row.is_example], left=(0, 1, 4)))
    print("\nRules broken\n")
    print(table([(row.panel, row.driver, "; ".join(row.broken)) for row in rows if row.broken],
                left=(0, 1, 2)))

    ours = _size(work / "drivers/panel-auo.ko")
    peers = {Path(peer).stem: _size(kernel.path / "drivers" / peer) for peer in _PEERS}
    print("\nText and data, in bytes, with this kernel's KASAN and lockdep\n")
    print(table([("panel-auo", str(ours)), (" + ".join(peers), str(sum(peers.values())))]))

    idle = [line.split() for line in machine.uml(
        kernel, instrumented_modules(kernel), "bench", "idle",
        *models.ids()).checked().files["idle"].decode().splitlines()]

    sweep = [result for result in results.from_run(suites.boot(kernel, work, "restart"), "restart")
             if "no_pause_up_to_700_ms" in result.name]

    targets = timing_targets(rows) | {
        "no pause from 0 to 700 ms breaks a rule or leaves VDD on, on fast hosts or slow":
            0 < len(sweep) == results.count(sweep, "passed"),
        f"no driver code runs in {idle[0][2]} s of being steadily on, or off":
            all(ran == "0" for *_, ran in idle),
    }
    print("\nTargets\n")
    print(table([("met" if met else "MISSED", target) for target, met in targets.items()],
                left=(0, 1)))
    return all(targets.values())
