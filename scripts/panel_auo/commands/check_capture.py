# SPDX-License-Identifier: GPL-2.0
"""Judge a logic analyser's or a scope's capture against a panel's datasheet.

Exits 0 if no rule is broken, 1 if one is, and 2 if the file cannot be read or
nothing of substance could be judged.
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
                        help="the signals are VDD, HPD, video, VLED, PWM and LED_EN. A channel is "
                        "a name or a column's number; !CHANNEL inverts it, and CHANNEL*20 "
                        "scales it")
    parser.add_argument("--rate", default="",
                        help="the sample rate, such as 1MHz, if no file has it")
    parser.add_argument("--time", default="", metavar="[COLUMN:]UNIT",
                        help='a CSV\'s time column and its unit, such as "us" or "2:ms"; or "none"')
    parser.add_argument("--out", type=Path, default=Path(os.environ.get("OUT") or "out"),
                        help="where the waveform goes")
    parser.add_argument("files", type=Path, nargs="+", metavar="file",
                        help="a sigrok session, a VCD or a CSV; or one for each channel")


def run(args: argparse.Namespace) -> int:
    from ..capture import check, units
    from ..capture.samples import Timebase
    from ..capture.sheet import Sheet

    if args.rate and not units.rate(args.rate):
        raise Failure(f"--rate {args.rate!r} is not a rate; write 1000000 or 1MHz")
    column, colon, unit = args.time.rpartition(":")
    if unit.lower() not in units.SECONDS:
        if colon:
            raise Failure(f"--time {args.time!r} ends in no unit; those are s, ms, us and ns")
        column, unit = unit, ""

    pairs = [pair for text in args.map for pair in re.split(r"[,\s]+(?=\w+=)", text)]
    result = check.check(args.files, Sheet(args.panel.id), pairs,
                         Timebase(units.rate(args.rate), column, unit.lower()))
    seen = result.seen

    print(f"{seen.panel}: {seen.mode}")
    if seen.rules:
        print(seen.table())
    for rule in seen.rules:
        if rule.break_times:
            print(f"  {rule.name} broke at {rule.break_times_text()}")
    if any(rule.too_close and not rule.broken for rule in seen.rules):
        print("  too close to tell: sample faster; for a voltage, use a finer vertical scale; for "
              "a PWM's start or end, use full brightness")
    for note in result.notes:
        print(printable(f"  note: {note}"))
    for reason, names in result.not_judged.items():
        print(f"  not judged ({reason}): {'; '.join(names)}")
    if not result.has_substance:
        if seen.rules:
            raise Failure(f"{args.files[0]}: nothing could be judged beyond that")
        raise Failure(f"{args.files[0]}: nothing could be judged")

    args.out.mkdir(parents=True, exist_ok=True)
    drawing = args.out / f"{args.files[0].stem}-capture.svg"
    drawing.write_text(waves.svg(seen), encoding="utf-8")
    print(printable(f"  waveform: {drawing}"))

    broken = sum(bool(rule.broken) for rule in seen.rules)
    judged, others = result.counts
    print(f"\nRules broken: {broken} of {judged}." if broken else "\nNo rule broken.",
          f"Rules judged: {judged}; not judged: {others}.")
    return int(broken > 0)
