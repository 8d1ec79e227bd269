# SPDX-License-Identifier: GPL-2.0
"""From files to a report."""

import contextlib
import math
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Iterator, Sequence

from .. import Failure, observation, printable
from . import csv_rows, judge, mapping, sigrok, text, train, vcd
from .levels import Levels
from .line import Line
from .mapping import Channel, Source
from .outline import Outline
from .rail import Rail
from .samples import Chunk, Reader, Timebase, refuse_past_the_limit
from .sheet import RAILS, Sheet
from .trace import Trace

_DRAWN = 2 ** 16  # points of a voltage


@dataclass(frozen=True)
class Result:
    seen: observation.Observation
    not_judged: dict[str, list[str]]  # the rules' names, by the reason
    notes: list[str]

    @property
    def counts(self) -> tuple[int, int]:
        """The rules that have a verdict, and those that have none."""
        judged = sum(bool(rule.broken or not rule.too_close) for rule in self.seen.rules)
        return judged, len(self.seen.rules) - judged + sum(map(len, self.not_judged.values()))

    @property
    def has_substance(self) -> bool:
        """A line that does nothing but stay low is no evidence."""
        return any(rule.broken or not rule.too_close and not rule.name.endswith("low level")
                   for rule in self.seen.rules)


@contextlib.contextmanager
def _blaming(*paths: Path) -> Iterator[None]:
    try:
        yield
    except (Failure, OSError) as failure:
        raise Failure(f"{', '.join(map(str, paths))}: "
                      f"{getattr(failure, 'strerror', failure)}") from failure


def _open(path: Path, timebase: Timebase) -> Reader:
    """By what is in the file, whatever its name."""
    if path.exists() and not path.is_file():
        raise Failure("it is not a file")
    refuse_past_the_limit(path.stat().st_size, "it is")
    with path.open("rb") as file:
        if file.read(2) == b"PK":
            return sigrok.Session(path, timebase)

    head = next(text.blocks(path), "")
    if not head.strip():
        raise Failure("it is empty")
    # sigrok-cli may put a line of its own, starting with META, before a VCD.
    if "$end" in head and head.lstrip().startswith(("$", "META")):
        return vcd.Dump(path, timebase)
    return csv_rows.Table(path, timebase)


def _refuse_what_is_not_volts(signal: str, source: Source, peak: float) -> None:
    """A logic line may have been shorted to VLED, but to nothing higher."""
    most, usual = (50, 12) if signal == "VLED" else (25, 3.3)
    if peak > most:
        scale = source.scale * 10.0 ** round(math.log10(usual / peak))
        raise Failure(f"{signal} reaches {peak:.4g}, which cannot be volts. If it is in millivolts "
                      "or the converter's counts, or a probe's factor is wrong, give its scale, as "
                      f"in --map '{signal}={source.channel.name}*{scale:g}'")


def _curve(outline: Outline, levels: Levels) -> observation.Curve:
    seconds, least, _, most = outline.arrays()
    low, high = levels.settled()
    return observation.Curve(list(map(float, seconds * 1e6)), list(map(float, least)),
                             list(map(float, most)), low if high is None else high)


def _probe(reader: Reader, sheet: Sheet, sources: dict[str, Source],
           alone: bool) -> Iterator[tuple[str, Trace, observation.Curve | None]]:
    """Each of one file's signals that has samples, with its voltage if it has one."""
    by_index = {source.channel.index: source for source in sources.values()}

    def chunks(indices: list[int]) -> Iterator[Chunk]:
        for chunk in reader.chunks(indices):
            scale = by_index[chunk.channel].scale
            yield chunk if scale == 1 else replace(chunk, values=chunk.values * scale)

    levels = {index: Levels() for index in by_index}
    if unknown := [index for index in levels if not reader.is_logic(index)]:
        for chunk in chunks(unknown):
            levels[chunk.channel].feed(chunk, reader.resolution)

    probes: dict[int, Rail | Line] = {}
    for signal, source in sources.items():
        seen = levels[source.channel.index]
        if source.scale != 1 and reader.is_logic(source.channel.index):
            raise Failure(f"{source.channel.name!r} is a logic channel, with no voltage to scale")
        _refuse_what_is_not_volts(signal, source, seen.peak)
        if signal in RAILS and not seen.is_logic and not source.inverted:
            probes[source.channel.index] = Rail(sheet, signal, seen, reader.resolution)
        else:
            probes[source.channel.index] = Line(sheet, signal, seen, reader.resolution,
                                                source.inverted, alone)

    outlines = {index: Outline(_DRAWN)
                for index, probe in probes.items() if probe.trace.is_analogue}
    fed = set()
    for chunk in chunks(list(probes)):
        fed.add(chunk.channel)
        probes[chunk.channel].feed(chunk)
        if chunk.channel in outlines:
            outlines[chunk.channel].feed(chunk)

    if not fed:
        raise Failure("it has no samples")
    for signal, source in sources.items():
        if (index := source.channel.index) in fed:
            trace, curve = probes[index].finish(), None
            if index in outlines:
                curve = _curve(outlines[index], levels[index])
            yield signal, trace, curve


def _channels(readers: dict[Path, Reader]) -> list[Channel]:
    """Among several files, a name that recurs gets its file's before it, and numbers run on."""
    names = [name for reader in readers.values() for name in reader.names]
    found: list[Channel] = []
    for file, (path, reader) in enumerate(readers.items()):
        before = max((each.number for each in found), default=0)
        for index, (name, number) in enumerate(zip(reader.names, reader.numbers)):
            shared = names.count(name) > reader.names.count(name)
            found.append(Channel(file, index, f"{path.stem}/{name}" if shared else name,
                                 before + number if number else 0))
    return found


def judge_all(readers: dict[Path, Reader], sheet: Sheet, asked: Sequence[str]) -> Result:
    """Several files have to count their times from the same moment."""
    with _blaming(*readers):
        sources = mapping.sources(_channels(readers), asked)

    traces, curves = dict[str, Trace](), dict[str, observation.Curve]()
    for file, (path, reader) in enumerate(readers.items()):
        ours = {signal: source for signal, source in sources.items() if source.channel.file == file}
        if not ours:
            continue
        with _blaming(path):
            for signal, trace, curve in _probe(reader, sheet, ours, len(sources) == 1):
                traces[signal] = trace
                if curve:
                    curves[signal] = curve
    train.doubt_slow_aliases(traces)
    if "LED_EN" in traces:
        traces["light"] = judge.light(traces)

    verdicts = judge.Judge(sheet, traces)
    verdicts.run()
    labels = {}
    for signal, source in sources.items():
        if source.inverted:
            labels[signal] = printable(f"!{source.channel.name}")
        elif not mapping.is_called(source.channel.name, signal):
            labels[signal] = printable(source.channel.name)
    seen = observation.Observation(
        sheet.name, printable(", ".join(path.name for path in readers)), list(verdicts.rules()),
        [observation.Edge(round(edge.at.value * 1e6), signal, edge.high)
         for signal, edge in judge.in_order(traces)],
        starts_high=tuple(signal for signal, trace in traces.items() if trace.starts_high),
        channels=labels, origin="Captured", curves=curves)
    notes = [note for reader in readers.values() for note in reader.notes]
    notes += [note for trace in traces.values() for note in trace.notes]
    return Result(seen, verdicts.not_judged(), list(dict.fromkeys(notes)))


def check(paths: Sequence[Path], sheet: Sheet, asked: Sequence[str] = (),
          timebase: Timebase = Timebase()) -> Result:
    readers = {}
    for path in paths:
        with _blaming(path):
            readers[path] = _open(path, timebase)
    return judge_all(readers, sheet, asked)
