# SPDX-License-Identifier: GPL-2.0
"""Judge a logic analyser's or a scope's capture against a panel's datasheet.

Exits 0 if no rule is broken, 1 if one is, and 2 if the file cannot be read or
nothing could be judged.
"""

import argparse
import os
import re
from pathlib import Path

from .. import Failure, printable, waves
from . import add_panel


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_panel(parser)
    parser.add_argument("--map", action="append", default=[], metavar="SIGNAL=CHANNEL",
                        help="the signals are VDD, HPD, video, VLED, PWM and LED_EN")
    parser.add_argument("--out", type=Path, default=Path(os.environ.get("OUT") or "out"),
                        help="where the waveform goes")
    parser.add_argument("file", type=Path, help="a sigrok session, a VCD or a CSV")


def run(args: argparse.Namespace) -> int:
    from ..capture import check
    from ..capture.sheet import Sheet

    sheet = Sheet(args.panel.id)
    pairs = [pair for text in args.map for pair in re.split(r"[,\s]+(?=\w+=)", text)]
    try:
        seen, not_judged = check.check(args.file, sheet, pairs)
    except (Failure, OSError) as failure:
        raise Failure(f"{args.file}: {getattr(failure, 'strerror', failure)}") from failure

    print(f"{seen.panel}: {seen.mode}")
    if seen.rules:
        print(seen.table())
    for rule in seen.rules:
        if rule.break_times:
            print(f"  {rule.name} broke at {rule.break_times_text()}")
    for reason, names in not_judged.items():
        print(f"  not judged ({reason}): {'; '.join(names)}")
    if not seen.rules:
        raise Failure(f"{args.file}: nothing could be judged")

    args.out.mkdir(parents=True, exist_ok=True)
    drawing = args.out / f"{args.file.stem}-capture.svg"
    drawing.write_text(waves.svg(seen), encoding="utf-8")
    print(printable(f"  waveform: {drawing}"))

    broken = sum(bool(rule.broken) for rule in seen.rules)
    print(f"\nRules broken: {broken} of {len(seen.rules)}." if broken else "\nNo rule broken.")
    return int(broken > 0)
