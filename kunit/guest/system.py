# SPDX-License-Identifier: GPL-2.0
"""What takes a whole system to show: module loading, suspend, sysfs and debugfs."""

import os
import re
import sys
import time
from pathlib import Path

import board

# The driver allows for video 2 ms late and a PWM one period late. This board's are on time.
EARLY_MS = {"video to VLED on": 2, "video to light": 2, "PWM on to LED_EN on": 1,
            "PWM off to VLED off": 1}


def limit(rule):
    return next(int(row[4]) for row in board.records("rule") if row[0] == rule)


def panel_device():
    return next(path for path in (Path("/sys/bus/dp-aux/devices/aux-source"),
                                  Path("/sys/bus/platform/devices/panel")) if path.exists())


def status():
    return (board.DEBUG / "panel-auo" / panel_device().name).read_text()


def off_time_holds_across_module_reload(model):
    board.light()
    board.control("unbind")
    board.run("rmmod", "panel-auo")
    assert not board.figure("light")
    board.run("insmod", board.DRIVER)
    board.control("bind")
    board.light()
    assert len(board.edges("VDD", True)) == 2


def modprobe_finds_the_module_by_modalias(model):
    root = Path("/run/root")
    modules = root / "lib/modules" / os.uname().release
    if not modules.exists():
        modules.mkdir(parents=True)
        (modules / board.DRIVER.name).write_bytes(board.DRIVER.read_bytes())
        for name in "modules.order", "modules.builtin", "modules.builtin.modinfo":
            (modules / name).touch()
        board.run("depmod", "-b", root)

    board.control("unbind")
    board.run("rmmod", "panel-auo")
    device = panel_device()
    assert not (device / "driver").exists()
    alias = re.search("MODALIAS=(.*)", (device / "uevent").read_text())[1]
    board.run("modprobe", "-d", root, alias)
    assert (device / "driver").resolve().name == "panel-auo"


def suspend_counts_towards_the_off_time(model):
    board.light()
    for alarm in "0", "+3":  # the RTC takes no new alarm until it has cleared the last
        Path("/sys/class/rtc/rtc0/wakealarm").write_text(alarm)
    awake = time.monotonic()
    Path("/sys/power/state").write_text("mem")
    awake = time.monotonic() - awake
    board.wait_for_light(True)

    # The monotonic clock stood still, so it has seen the way down and up but no off time.
    (light_off,), (_, light_on) = board.edges("light", False), board.edges("light", True)
    (vdd_off,), (_, vdd_on) = board.edges("VDD", False), board.edges("VDD", True)
    assert vdd_on - vdd_off > 1e6
    off_time_awake = awake * 1e6 - (vdd_off - light_off) - (light_on - vdd_on)
    assert off_time_awake < limit("VDD off time") - 50e3, off_time_awake


def sysfs_sets_the_brightness(model):
    backlight = next(Path("/sys/class/backlight").iterdir())
    assert (backlight / "scale").read_text() == "non-linear\n"
    (backlight / "brightness").write_text("1")
    board.light()
    assert board.figure("duty") == board.DIMMEST_NS
    (backlight / "brightness").write_text((backlight / "max_brightness").read_text())
    assert board.figure("duty") == 1000000


def the_unbind_file_is_there_only_if_it_is_safe(model):
    counts_references = " drm_panel_get\n" in Path("/proc/kallsyms").read_text()
    assert (panel_device() / "driver/unbind").exists() == counts_references


def debugfs_agrees_with_the_judge(model):
    name = board.records("panel")[0][0]
    assert status().startswith(f"model: {name}\nlabel: a\\nb\nedid: not read yet\nstate: off\n")
    for pause_s in 0, 0.3, None:
        board.light()
        if pause_s is not None:
            board.control("off")
            time.sleep(pause_s)
    assert f'edid: same model "{name}"\nstate: enabled\n' in status()

    shown = {row[0]: (float(row[1]), float(row[2]))
             for row in re.findall(r"(?m)^(.*?) +[<>]= +([\d.]+) +([\d.]+)$", status())}
    judged = {row[0]: (int(row[4]) / 1000, int(row[5]) / 1000)
              for row in board.records("rule") if row[2] == "ms" and int(row[4])}
    if board.edges("HPD", True):
        judged["VDD to HPD"] = (200, (board.edges("HPD", True)[0]
                                      - board.edges("VDD", True)[0]) / 1000)
    assert shown.keys() == judged.keys(), status()
    for rule, (allowed, measured) in judged.items():
        early = EARLY_MS.get(rule, 0)
        assert shown[rule][0] == allowed and abs(shown[rule][1] + early - measured) < 1, \
            (rule, status())


def dynamic_debug_shows_each_state_and_each_edge(model):
    def logged(action):
        board.run("dmesg", "--clear")
        action()
        time.sleep(1)
        return re.findall(r"panel-auo \S+: (.*)", board.run("dmesg", "--level=debug"))

    switch = board.DEBUG / "dynamic_debug/control"
    switch.write_text("module panel_auo +p")
    up, down = logged(board.light), logged(lambda: board.control("off"))
    switch.write_text("module panel_auo -p")

    edges = [line for line in up + down if re.fullmatch(r"(?!vedid)\S+ o(n|ff)", line)]
    lines = ["power-supply", "vled-supply", "pwms", "vled-enable-gpios"]
    assert edges == [f"{line} on" for line in lines] + [f"{line} off" for line in lines[::-1]], up
    assert "state: prepared -> enabled" in up
    assert ("HPD high" in up) == bool(board.edges("HPD", True))
    assert [line for line in down if line.startswith("state")] == [
        "state: enabled -> prepared", "state: prepared -> holding VDD", "state: holding VDD -> off"]
    assert logged(board.light) == []


def the_kernels_command_line_switches_dynamic_debug_on(model):
    """The harness boots with the manual's parameter, which only modprobe passes on."""
    board.run("dmesg", "--clear")
    modprobe_finds_the_module_by_modalias(model)
    assert "power-supply found off" in board.run("dmesg", "--level=debug")


CASES = [dynamic_debug_shows_each_state_and_each_edge,
         the_kernels_command_line_switches_dynamic_debug_on, debugfs_agrees_with_the_judge,
         sysfs_sets_the_brightness,
         off_time_holds_across_module_reload, modprobe_finds_the_module_by_modalias,
         suspend_counts_towards_the_off_time, the_unbind_file_is_there_only_if_it_is_safe]

board.main(lambda: board.run_cases("system", CASES, sys.argv[1:]))
