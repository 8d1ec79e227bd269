# SPDX-License-Identifier: GPL-2.0
"""Value change dumps: ours, sigrok's and simulators'."""

import itertools
import re
from pathlib import Path
from typing import Iterator, Sequence

import numpy as np

from .. import Failure
from . import text, units
from .samples import Chunk, Timebase

_UNITS = {"s": 1, "ms": 1e-3, "us": 1e-6, "ns": 1e-9, "ps": 1e-12, "fs": 1e-15}
_CHANGES_AT_ONCE = 2 ** 16
_LONGEST_SECTION = 10000


def _section(words: Iterator[str]) -> list[str]:
    return list(itertools.islice(itertools.takewhile("$end".__ne__, words), _LONGEST_SECTION))


class Dump:
    def __init__(self, path: Path, timebase: Timebase) -> None:
        self._path, self._rate = path, timebase.rate
        self.notes: list[str] = []
        self._read_header(self._words())

    def _words(self) -> Iterator[str]:
        return itertools.chain.from_iterable(block.split() for block in text.blocks(self._path))

    def _read_header(self, words: Iterator[str]) -> None:
        scopes: list[str] = []
        found: dict[tuple[str, str], tuple[str, bool]] = {}  # by code and name: path, is logic
        self._tick, hz = 0.0, self._rate

        for word in words:
            body = _section(words) if word.startswith("$") else []
            if word == "$enddefinitions":
                break
            if word == "$scope":
                scopes += body[-1:]
            elif word == "$upscope":
                scopes = scopes[:-1]
            elif word == "$timescale" and (
                    scale := re.fullmatch(r"(\d+(?:\.\d*)?)([munpf]?s)", "".join(body))):
                self._tick = float(scale[1]) * _UNITS[scale[2]]
            elif word == "$comment" and (rate := re.search(r"channels at (.*?Hz)", " ".join(body))):
                hz = hz or units.rate(rate[1])
            elif word == "$var" and len(body) > 3 and (body[1] == "1" or body[0] == "real"):
                name = " ".join(body[3:])
                found.setdefault((body[2], name), (".".join([*scopes, name]), body[0] != "real"))
        else:
            raise Failure("its header has no $enddefinitions, so it is cut short")
        if not self._tick:
            raise Failure("it has no $timescale that can be read, so its times are unknown")

        # A name that stands for two signals is told apart by its scope.
        short_names = [name for _, name in found]
        self.names = [name if short_names.count(name) == 1 else path
                      for (_, name), (path, _) in found.items()]
        self._codes = [code for code, _ in found]
        self._logic = [logic for _, logic in found.values()]
        self.numbers = list(range(1, len(found) + 1))
        self.resolution = max(self._tick, 1 / hz if hz else 0)

    def is_logic(self, channel: int) -> bool:
        return self._logic[channel]

    def _changes(self, wanted: set[str]) -> Iterator[tuple[str, int, float]]:
        """Code, time and value; then no code and the last time. Undriven and unknown are low."""
        words, now = self._words(), 0
        self._read_header(words)
        for word in words:
            kind, code = word[0], word[1:]
            try:
                if kind == "#":
                    if int(code) < now:
                        raise Failure(f"its time runs backwards at {word}")
                    now = int(code)
                elif kind in "01xXzZuUwWlLhH-":
                    if code in wanted:
                        yield code, now, kind in "1hH"
                elif kind in "bBrRsS":
                    if (target := next(words, "")) in wanted:
                        yield target, now, float(code) if kind in "rR" else code[-1:] == "1"
                elif word == "$comment":
                    _section(words)
                elif kind != "$":
                    raise ValueError
            except ValueError as error:
                raise Failure(f"{word[:40]!r}, after #{now}, is not a change of value") from error
        yield "", now, 0

    def chunks(self, channels: Sequence[int]) -> Iterator[Chunk]:
        changes = self._changes({self._codes[channel] for channel in channels})
        last: dict[int, float] = {}
        while batch := list(itertools.islice(changes, _CHANGES_AT_ONCE)):
            for channel in channels:
                ours = [(now, value) for code, now, value in batch if code == self._codes[channel]]
                if ours:
                    last[channel] = ours[-1][1]
                if channel in last:
                    rows = np.array([*ours, (batch[-1][1], last[channel])], float)
                    yield Chunk(channel, rows[:, 0] * self._tick, rows[:, 1])
