# SPDX-License-Identifier: GPL-2.0
"""The package's source on Debian's own ARM kernel, with an SoC's real drivers under QEMU."""

import os
import re
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

from panel_auo import VERSION, models
from panel_auo.capture import check
from panel_auo.capture.sheet import Sheet
from harness import TOP, debian_arm, exynos
from common import Case, succeeds

pytestmark = [pytest.mark.distro, pytest.mark.late, pytest.mark.xdist_group("distro")]

PANELS = [model for model in models.every() if model.is_lvds]
ORDER = ["VDD", "VLED", "PWM", "LED_EN"]

# exynos_dpi starts its video before it prepares the panel, and ends it after it unprepares.
THE_HOSTS = {"input without VDD", "video end to VDD off"}


def picture(model):
    """Red, green and blue, such that a shift, a shear or a swap would show."""
    y, x = np.mgrid[:model.span("vactive")[1], :model.span("hactive")[1]]
    return np.dstack([x, y, x // 256 * 32 + y // 256 * 8]).astype(np.uint8)


def pixels(ppm):
    """QEMU pads each row to four bytes, which no viewer expects."""
    _, size, _, data = ppm.split(b"\n", 3)
    width, height = map(int, size.split())
    rows = np.frombuffer(data, np.uint8).reshape(height, -1)
    return rows[:, :3 * width].reshape(height, width, 3)


@pytest.fixture(scope="module")
def boots(package, whole_machine):
    system = debian_arm.system()
    with tempfile.TemporaryDirectory() as name:
        succeeds("dpkg-deb", "-x", package, name)
        source = Path(name, f"usr/src/panel-auo-{VERSION}")
        system.build(source)

        def boot(model):
            Path(name, model.id).mkdir()
            xrgb = np.pad(picture(model)[:, :, ::-1], ((0, 0), (0, 0), (0, 1)))
            return exynos.boot(system, source / "drivers/panel-auo.ko", model, xrgb.tobytes(),
                               Path(name, model.id))

        # Each guest has two processors, and must not wait for them.
        with whole_machine(), ThreadPoolExecutor(max(os.cpu_count() // 2, 1)) as pool:
            return list(zip(PANELS, pool.map(boot, PANELS)))


def edges(boot):
    """Microseconds, signal and level. Video runs while its pixel clock does."""
    led_en = re.search(r"gpio-(\d+)", boot.sections["gpio"])[1]
    high, found = {}, []
    for seconds, event in re.findall(r"(\d+\.\d{6}): (.*)", boot.sections["trace"]):
        if seen := re.fullmatch(r"regulator_(en|dis)able_complete: name=(VDD|VLED)", event):
            signal, level = seen[2], seen[1] == "en"
        elif seen := re.fullmatch(rf"gpio_value: {led_en} set (\d)", event):
            signal, level = "LED_EN", seen[1] == "1"
        elif seen := re.match(r"pwm_apply: .*duty_cycle=(\d+) polarity=0 enabled=(\d)", event):
            signal, level = "PWM", seen[1] != "0" and seen[2] == "1"
        elif seen := re.match(r"clk_(en|dis)able: pixel-clock", event):
            signal, level = "video", seen[1] == "en"
        else:
            continue
        if level != high.get(signal, False):
            high[signal] = level
            found.append((int(seconds.replace(".", "")), signal, level))
    return found


class TestDistro(Case):
    def verdicts(self, model, changes):
        """Time is real here, so the maximums are left out."""
        signals = {signal for _, signal, _ in changes}
        dump = self.scratch / "trace.vcd"
        dump.write_text("$timescale 1 us $end "
                        + "".join(f"$var wire 1 {name} {name} $end " for name in signals)
                        + "$enddefinitions $end #0 " + "".join(f"0{name} " for name in signals)
                        + "".join(f"#{us} {level:d}{name}\n" for us, name, level in changes))
        seen = check.check([dump], Sheet(model.id)).seen
        return {rule.name: seen.verdict(rule) for rule in seen.rules if rule.kind != "max"}

    def test_udev_loads_the_module_and_it_has_no_complaint(self, boots):
        for _, boot in boots:
            assert boot.sections["version"].strip() == VERSION
            assert not re.search(r"(?m)^<[0-4]>.*(panel-auo |\[panel_auo])", boot.sections["log"])
            assert not re.search("Oops|BUG:", boot.sections["log"])

    def test_the_lines_go_up_down_and_up_in_order(self, boots):
        up = [(signal, True) for signal in ORDER]
        for _, boot in boots:
            assert [edge[1:] for edge in edges(boot) if edge[1] != "video"] == up + [
                (signal, False) for signal in reversed(ORDER)] + up

    def test_the_judge_finds_every_minimum_kept(self, boots):
        for model, boot in boots:
            verdicts = {name: verdict for name, verdict in self.verdicts(model, edges(boot)).items()
                        if name not in THE_HOSTS}
            verdicts |= self.verdicts(model, [edge for edge in edges(boot) if edge[1] != "video"])
            assert set(verdicts.values()) == {"ok"}, verdicts
            assert {
                "VDD off time", "video to VLED on", "VLED off to video end", "VLED on to PWM on",
                "PWM on to LED_EN on", "input without VDD", "LED_EN off to PWM off",
                "PWM off to VLED off"} <= verdicts.keys()

    def test_it_dims_to_the_least_duty_and_keeps_that_over_a_blank(self, boots):
        for model, boot in boots:
            full, dim, again = map(int, re.findall(r"period=1000000 duty_cycle=([1-9]\d*)",
                                                   boot.sections["trace"]))
            assert (full, again) == (1000000, dim)
            assert 0 <= dim / 10 - Sheet(model.id).limits["LEAST_DUTY"] < 500, dim

    def test_the_screen_shows_the_picture_that_was_drawn(self, boots):
        out = TOP / (os.environ.get("OUT") or "out")
        out.mkdir(parents=True, exist_ok=True)
        for model, boot in boots:
            for name in "lit", "unblanked":
                shown, saved = pixels(boot.screens[name]), out / f"distro-{model.id}-{name}.ppm"
                saved.write_bytes(b"P6\n%d %d\n255\n" % shown.shape[1::-1] + shown.tobytes())
                assert np.array_equal(shown, picture(model)), saved
