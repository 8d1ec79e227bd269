# SPDX-License-Identifier: GPL-2.0
"""make bench-capture: how check-capture's time and memory grow with the file."""

import os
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


def _measure(samples: int, folder: Path) -> tuple[float, float]:
    """Seconds of CPU time, and the most megabytes."""
    path, cycle = folder / "long.sr", _cycle()
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as session:
        session.writestr("version", "2")
        session.writestr("metadata", "[device 1]\ncapturefile=logic-1\nsamplerate=1 MHz\n"
                         "unitsize=1\nprobe1=VDD\nprobe2=video\nprobe3=VLED\nprobe4=PWM\n"
                         "probe5=LED_EN\n")
        for number in range(samples // _PER_CYCLE):
            session.writestr(f"logic-1-{number + 1}", cycle)

    with subprocess.Popen([TOP / "scripts/check-capture", "--panel=b156xw02-v7", f"--out={folder}",
                           path], stdout=subprocess.DEVNULL) as tool:
        _, status, usage = os.wait4(tool.pid, 0)
    if status:
        raise Failure("check-capture did not pass the benchmark's capture")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000


def run() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        figures = {millions: _measure(millions * 10 ** 6, Path(folder))
                   for millions in (50, 100, 400)}
    print(table([("million samples", "CPU seconds", "MB")] + [
        (str(millions), f"{seconds:.2f}", f"{mb:.0f}")
        for millions, (seconds, mb) in figures.items()], left=()))

    (seconds, mb), (more_seconds, more_mb) = figures[100], figures[400]
    targets = {
        f"100 million samples in under {_MOST_SECONDS} s and {_MOST_MB} MB":
            seconds < _MOST_SECONDS and mb < _MOST_MB,
        "four times the file takes under five times as long": more_seconds < 5 * seconds,
        "and under a fifth more memory": more_mb < 1.2 * mb,
    }
    print(table([("met" if met else "MISSED", target) for target, met in targets.items()],
                left=(0, 1)))
    return all(targets.values())
