# SPDX-License-Identifier: GPL-2.0
"""make bench-capture: how check-capture's time and memory grow with the file."""

import random
import subprocess
import tempfile
import zipfile
from pathlib import Path

from panel_auo import Failure
from panel_auo.table import table
from . import TOP

_PER_CYCLE = 2 * 10 ** 6  # samples, at 1 MHz
_MOST_SECONDS, _MOST_MB = 10, 300


def _cycle() -> bytes:
    """A lawful B156XW02 V7: VDD, video, VLED, a PWM of 8 kHz, and LED_EN, in bits 0 to 4."""
    spans_ms = ((600, 1900), (610, 1880), (820, 1660), (840, 1640), (860, 1620))
    milliseconds = []
    for ms in range(_PER_CYCLE // 1000):
        level = sum(1 << bit for bit, (on, off) in enumerate(spans_ms) if on <= ms < off)
        milliseconds.append((bytes([level]) * 50 + bytes([level & ~8]) * 75) * 8)
    return b"".join(milliseconds)


def _cost(*command: str | Path) -> tuple[float, float]:
    """Seconds of CPU time, and the most megabytes."""
    # Through time(1), since a child of this process would start with its peak of memory.
    done = subprocess.run(["/usr/bin/time", "-f", "%U %S %M", *command], text=True,
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    if done.returncode:
        raise Failure(f"{command[0]} failed on the benchmark's capture: {done.stderr}")
    user, system, kilobytes = map(float, done.stderr.split()[-3:])
    return user + system, kilobytes / 1000


def _judge(path: Path) -> tuple[float, float]:
    return _cost(TOP / "scripts/panel-auo", "check-capture", "--panel=b156xw02-v7",
                 f"--out={path.parent}", path)


def _measure(samples: int, folder: Path) -> tuple[float, float]:
    path, cycle = folder / "long.sr", _cycle()
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as session:
        session.writestr("version", "2")
        session.writestr("metadata", "[device 1]\ncapturefile=logic-1\nsamplerate=1 MHz\n"
                         "unitsize=1\nprobe1=VDD\nprobe2=video\nprobe3=VLED\nprobe4=PWM\n"
                         "probe5=LED_EN\n")
        for number in range(samples // _PER_CYCLE):
            session.writestr(f"logic-1-{number + 1}", cycle)

    return _judge(path)


def _write_scope_csv(path: Path, millions: int) -> None:
    """A power cycle without its video, in volts of eight bits. A million rows are 2 s."""
    rails_ms = (600, 1904), (820, 1664)
    rows = []
    for row in range(10 ** 6):
        ms = row / 500
        vdd, vled = (max(min(ms - on, off - ms, 4), 0) / 4 for on, off in rails_ms)
        levels = (3.3 * vdd, 12 * vled, 3.3 * (840 <= ms < 1640 and row % 500 < 200),
                  3.3 * (860 <= ms < 1620))
        noise = random.choice((-0.02, 0, 0, 0.02))
        cells = ",".join(f"{round(volts * 50) / 50 + noise:.2f}" for volts in levels)
        rows.append(f".{row % 500000 * 2:06},{cells}\n")
    with path.open("w") as file:
        file.write("Time [s],VDD,VLED,PWM,LED_EN\n")
        for second in range(2 * millions):
            file.write(str(second).join(["", *rows[second % 2 * 500000:][:500000]]))


def _measure_scope(millions: int, folder: Path) -> tuple[float, float, float]:
    """As _measure(), and the seconds that sigrok-cli takes to import the file."""
    path = folder / "long.csv"
    _write_scope_csv(path, millions)
    theirs, _ = _cost("sigrok-cli", "-I", "csv:column_formats=t,4a", "-i", path,
                      "-o", folder / "imported.sr")
    return *_judge(path), theirs


def run() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        figures = {millions: _measure(millions * 10 ** 6, Path(folder))
                   for millions in (50, 100, 400)}
        scope = {millions: _measure_scope(millions, Path(folder)) for millions in (1, 10)}
    print(table([("million samples", "CPU seconds", "MB")] + [
        (str(millions), f"{seconds:.2f}", f"{mb:.0f}")
        for millions, (seconds, mb) in figures.items()], left=()))
    print(table([("million rows", "CPU seconds", "MB", "sigrok-cli's seconds")] + [
        (str(millions), f"{seconds:.2f}", f"{mb:.0f}", f"{theirs:.2f}")
        for millions, (seconds, mb, theirs) in scope.items()], left=()))

    (seconds, mb), (more_seconds, more_mb) = figures[100], figures[400]
    targets = {
        f"100 million samples in under {_MOST_SECONDS} s and {_MOST_MB} MB":
            seconds < _MOST_SECONDS and mb < _MOST_MB,
        "four times the file takes under five times as long": more_seconds < 5 * seconds,
        "and under a fifth more memory": more_mb < 1.2 * mb,
        "an analogue CSV is judged in less time than sigrok-cli takes to import it":
            all(ours < theirs for ours, _, theirs in scope.values()),
    }
    print(table([("met" if met else "MISSED", target) for target, met in targets.items()],
                left=(0, 1)))
    return all(targets.values())
