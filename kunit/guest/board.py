# SPDX-License-Identifier: GPL-2.0
"""For the programs that run as init under UML: setting up, and working the virtual board."""

import ctypes
import os
import subprocess
import time
import traceback
from pathlib import Path

WORK = Path(__file__).resolve().parents[2]
KERNEL = Path(os.environ["KERNEL"])
SCRATCH = Path(os.environ["SCRATCH"])
DRIVER = WORK / "drivers/panel-auo.ko"
OUT = Path("/run/out")
DEBUG = Path("/sys/kernel/debug")
DIMMEST_NS = 53922  # 5% of the PWM's 1 ms, and one step of an 8-bit counter

_libc = ctypes.CDLL(None, use_errno=True)
_POWER_OFF = 0x4321fedc


def run(*command):
    return subprocess.run(command, check=True, text=True, stdout=subprocess.PIPE).stdout


def mount(kind, where, options=""):
    if _libc.mount(b"none", os.fsencode(where), kind.encode(), 0, os.fsencode(options)):
        raise OSError(ctypes.get_errno(), f"cannot mount {kind} on {where}")


def set_up():
    os.environ["PATH"] = "/usr/sbin:/usr/bin:/sbin:/bin"
    for kind, where in ("proc", "/proc"), ("sysfs", "/sys"), ("devtmpfs", "/dev"), \
            ("tmpfs", "/run"):
        mount(kind, where)
    OUT.mkdir()
    mount("hostfs", OUT, SCRATCH / "out")
    if DEBUG.exists():
        mount("debugfs", DEBUG)
    if (DEBUG / "failslab").exists():
        (DEBUG / "failslab/verbose").write_text("0")
        (DEBUG / "failslab/ignore-gfp-wait").write_text("N")

    for module in (SCRATCH / "modules").read_text().splitlines() + [DRIVER]:
        run("insmod", module)
    run("insmod", WORK / "kunit/panel-auo-params.ko", *(SCRATCH / "params").read_text().split())
    run("insmod", WORK / "kunit/panel-auo-test.ko")
    time.sleep(1)  # the driver counts the first off time from boot


def coverage():
    """The driver's gcov counters by file name, if it was built with them."""
    return {path.name: path.read_bytes() for path in DEBUG.glob(f"gcov{WORK}/drivers/*.gcda")}


def main(job):
    """Run the job and power off. The host looks for the last line."""
    try:
        set_up()
        job()
        for name, counts in coverage().items():
            (OUT / name).write_bytes(counts)
        os.sync()
        print("guest: done", flush=True)
    except BaseException:
        traceback.print_exc()
    _libc.reboot(_POWER_OFF)


def control(command):
    (DEBUG / "virtual-board/control").write_text(command)


def report():
    return (DEBUG / "virtual-board/report").read_text()


def records(kind):
    rows = [line.split("\t") for line in report().splitlines()]
    return [row[1:] for row in rows if row[0] == kind]


def figure(kind):
    return int(records(kind)[0][0])


def edges(signal, high):
    """When the signal rose, or fell, in microseconds."""
    return [int(at) for at, name, level in records("edge") if (name, int(level)) == (signal, high)]


def wait_for_light(lit, seconds=10):
    deadline = time.monotonic() + seconds
    while figure("light") != lit:
        assert time.monotonic() < deadline, f"the light never went {'on' if lit else 'off'}"
        time.sleep(0.05)


def light():
    control("on")
    wait_for_light(True)


def expect_lawful():
    assert figure("broken") == 0, report()


def run_cases(title, cases, models):
    """Run each case on each model, reporting as KUnit does."""
    print(f"    # Subtest: {title}", flush=True)
    for number, (case, model) in enumerate(((c, m) for c in cases for m in models), 1):
        try:
            control(f"fit {model}")
            case(model)
            expect_lawful()
            verdict = "ok"
        except Exception:
            traceback.print_exc()
            verdict = "not ok"
        print(f"    {verdict} {number} {case.__name__}: {model}", flush=True)
    print(f"ok 1 {title}", flush=True)
