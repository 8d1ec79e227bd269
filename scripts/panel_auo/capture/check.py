# SPDX-License-Identifier: GPL-2.0
"""From a file to a report."""

import re
from pathlib import Path
from typing import Sequence

from .. import Failure, printable, report
from . import Reader, Trace, csv_rows, judge, probes, refuse_past_the_limit, sigrok, text, vcd
from .sheet import Sheet

SIGNALS = ("VDD", "HPD", "video", "VLED", "PWM", "LED_EN")


def _open(path: Path) -> Reader:
    """By what is in the file, whatever its name."""
    if path.exists() and not path.is_file():
        raise Failure("it is not a file")
    refuse_past_the_limit(path.stat().st_size, "it is")
    with path.open("rb") as file:
        if file.read(2) == b"PK":
            return sigrok.Session(path)

    head = next(text.blocks(path), "")
    if not head.strip():
        raise Failure("it is empty")
    # sigrok-cli may put a line of its own, starting with META, before a VCD.
    if "$end" in head and head.lstrip().startswith(("$", "META")):
        return vcd.Dump(path)
    return csv_rows.Table(path)


def _find(name: str, names: Sequence[str]) -> list[int]:
    """In any letter case, and with "LED EN" or "led-en" for LED_EN."""
    wanted, *others = (re.sub(r"[-_\s]", "", each).lower() for each in (name, *names))
    return [at for at, other in enumerate(others) if other == wanted]


def _map(names: Sequence[str], asked: Sequence[str]) -> dict[str, int]:
    listing = f"its channels are: {', '.join(map(repr, names)) or 'none'}"
    chosen: dict[str, list[int]] = {}
    for pair in asked:
        wanted, _, name = pair.partition("=")
        if not _find(wanted, SIGNALS) or not name:
            raise Failure(f"--map {pair!r} is not SIGNAL=CHANNEL; the signals are "
                          + ", ".join(SIGNALS))
        signal = SIGNALS[_find(wanted, SIGNALS)[0]]
        if signal in chosen:
            raise Failure(f"{signal} is mapped twice")
        chosen[signal] = [at for at, other in enumerate(names) if other == name] or \
            _find(name, names)
        if not chosen[signal]:
            raise Failure(f"it has no channel {name!r}; {listing}")

    taken = [at for found in chosen.values() for at in found]
    for signal in SIGNALS:
        if signal not in chosen and (own := sorted({*_find(signal, names)} - {*taken})):
            chosen[signal] = own

    if not chosen:
        raise Failure(f"no channel is mapped; {listing}. Say which is which, as in "
                      f"--map VDD=CHANNEL; the signals are {', '.join(SIGNALS)}")
    for signal, found in chosen.items():
        if len(found) > 1:
            raise Failure(f"{len(found)} channels could be {signal}; give them different names")
        if taken.count(found[0]) > 1:
            raise Failure(f"{names[found[0]]!r} is mapped to two signals")
    return {signal: found[0] for signal, found in chosen.items()}


def _trace(reader: Reader, sheet: Sheet,
           mapping: dict[str, int]) -> tuple[dict[str, Trace], float, float]:
    """Each signal that has samples, and when the capture starts and ends."""
    levels = {channel: probes.Levels() for channel in mapping.values()}
    if unknown := [channel for channel in levels if not reader.is_logic(channel)]:
        for chunk in reader.chunks(unknown):
            levels[chunk.channel].feed(chunk)

    by_channel = {channel: probes.Rail(signal, levels[channel], reader.resolution)
                  if signal in probes.RAILS and not levels[channel].is_logic
                  else probes.Line(sheet, signal, levels[channel], reader.resolution)
                  for signal, channel in mapping.items()}
    for chunk in reader.chunks(list(by_channel)):
        by_channel[chunk.channel].feed(chunk)

    starts = [probe.start for probe in by_channel.values() if probe.start is not None]
    if not starts:
        raise Failure("it has no samples")
    return ({signal: by_channel[channel].finish() for signal, channel in mapping.items()
             if by_channel[channel].start is not None},
            min(starts), max(probe.end for probe in by_channel.values() if probe.start is not None))


def check(path: Path, sheet: Sheet,
          asked: Sequence[str]) -> tuple[report.Report, dict[str, list[str]]]:
    """The report, and the rules that were not judged, by the reason."""
    reader = _open(path)
    mapping = _map(reader.names, asked)
    traces, start, end = _trace(reader, sheet, mapping)
    if "LED_EN" in traces:
        traces["light"] = judge.light(traces)

    verdicts = judge.Judge(sheet, traces, reader.resolution)
    verdicts.run(end)
    labels = {signal: printable(reader.names[channel]) for signal, channel in mapping.items()
              if not _find(signal, [reader.names[channel]])}
    return report.Report(
        sheet.name, printable(path.name), list(verdicts.rules(start)),
        [report.Edge(round(edge.at * 1e6), signal, edge.high)
         for signal, edge in judge.in_order(traces)],
        starts_high=tuple(signal for signal, trace in traces.items() if trace.starts_high),
        channels=labels, origin="Captured"), verdicts.not_judged()
