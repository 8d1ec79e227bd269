# SPDX-License-Identifier: GPL-2.0
"""CSV files from analysers and scopes, and from the spreadsheets that they have been through."""

import math
import tempfile
import warnings
import weakref
from pathlib import Path
from typing import IO, Iterator, Sequence

import numpy as np

from .. import Failure
from . import csv_header, text, units
from .samples import Array, Chunk, Timebase

# A list of changes need not say how it was sampled. This is the coarsest that is assumed.
_CHANGE_LIST_NS = 1000


class Table:
    def __init__(self, path: Path, timebase: Timebase) -> None:
        self._path = path
        self._layout = csv_header.layout_of(next(text.blocks(path)).split("\n"), timebase)
        self._spool: IO[bytes] | None = None
        self._spooled: list[int] = []
        self._count = 0
        self._epoch: int | None = None
        self._direction = 0

        channels = self._layout.channels
        self.names = [channel.name or f"#{channel.at + 1}" for channel in channels]
        self.numbers = [channel.at + 1 if channel.bit is None else 0 for channel in channels]
        self.notes = self._layout.notes
        self.resolution = 0.0

    def is_logic(self, channel: int) -> bool:
        return False

    def _value(self, cell: str, factor: float) -> float:
        """In the column's unit, whatever the cell's own. Not a number where there is no sample."""
        if cell in ("", "X", "x"):
            return math.nan
        if when := units.date(cell):
            self._epoch = when[0] if self._epoch is None else self._epoch
            return (when[0] - self._epoch + when[1]) / factor
        value, has_unit = units.quantity(cell)
        return value / factor if has_unit else value

    def _slowly(self, lines: list[str], first: int, columns: dict[int, float]) -> Array:
        """For all that is not plain numbers, and to say what is wrong."""
        rows = []
        for number, line in enumerate(lines, first + 1):
            cells = csv_header.cells(line, self._layout.delimiter)
            cells += [""] * (max(columns) + 1 - len(cells))
            if not any(cells[column] for column in columns):
                continue
            try:
                rows.append([self._value(cells[column], factor)
                             for column, factor in columns.items()])
            except ValueError as error:
                raise Failure(f"line {number} lacks a number where one is due: "
                              f"{line[:80]!r}") from error
        return np.array(rows, float).reshape(-1, len(columns))

    def _numbers(self, columns: dict[int, float]) -> Iterator[Array]:
        """Each column, times its factor. No other column is looked at."""
        delimiter, skip, first = self._layout.delimiter, self._layout.first_line, 0
        for block in text.blocks(self._path):
            lines = (block if delimiter == "," else block.replace(",", ".")).split("\n")
            try:
                with warnings.catch_warnings():
                    warnings.simplefilter("ignore")  # of a block of empty rows
                    rows = np.loadtxt(lines[skip:], delimiter=delimiter.strip(" ") or None,
                                      usecols=list(columns), ndmin=2, comments=None)
                if not np.isfinite(rows).all():
                    raise ValueError
            except ValueError:
                rows = self._slowly(block.split("\n")[skip:], first + skip, columns)
            if len(rows):
                yield rows * list(columns.values())
            skip, first = 0, first + len(lines) - 1

    def _learn_resolution(self, rows: Array) -> None:
        steps, values = np.diff(rows[:, 0]), rows[:, 1:]
        repeats = (values[1:-1] == values[:-2]).all(axis=1).any()
        sampled = repeats or not np.isin(values[np.isfinite(values)], (0, 1)).all()
        if len(steps) > 15 and sampled and np.count_nonzero(steps) < 0.9 * len(steps):
            raise Failure("its times have too few digits to tell its rows apart; give the sample "
                          "rate with --rate, and --time none")
        if len(steps) > 15 and sampled and steps.max() < 2.5 * np.quantile(steps, 0.1):
            self.resolution = max(float(steps.mean()), self._layout.period)
        elif self._layout.period:
            self.resolution = self._layout.period
        else:
            nanoseconds = np.rint(steps * 1e9).astype(np.int64)
            common = int(np.gcd.reduce(nanoseconds, initial=0)) or 1

            # Steps that often differ by just their common divisor show the sampling's jitter.
            jitter = np.count_nonzero(np.abs(nanoseconds[2:] - nanoseconds[:-2]) == common)
            self.resolution = (common if jitter > 10 else min(common, _CHANGE_LIST_NS)) / 1e9

    def _timed(self, channels: Sequence[int]) -> Iterator[Array]:
        """Seconds, and then each channel."""
        layout, count, latest = self._layout, 0, -np.inf
        wanted = [layout.channels[channel] for channel in channels]
        columns = {} if layout.time_column is None else {layout.time_column: layout.seconds}
        columns |= {channel.at: units.VOLTS.get(channel.unit, channel.scale) for channel in wanted}

        for found in self._numbers(columns):
            rows = found[:, [0, *(list(columns).index(channel.at) for channel in wanted)]]
            if layout.time_column is None:
                rows[:, 0] = np.arange(count, count + len(rows)) * layout.seconds
            if np.isnan(rows[:, 0]).any():
                raise Failure("it has a row with samples and no time")

            # Some scopes count down to the end of the record.
            if not self._direction:
                counts_down = len(rows) > 15 and (np.diff(rows[:, 0]) < 0).all()
                self._direction = -1 if counts_down else 1
            rows[:, 0] = rows[:, 0] * self._direction + layout.start
            for at, channel in enumerate(wanted, 1):
                if channel.bit is not None:
                    rows[:, at] = np.floor(rows[:, at] / float(channel.base) ** channel.bit) % 2

            backwards = np.flatnonzero(np.diff(rows[:, 0], prepend=latest) < 0)
            if len(backwards):
                raise Failure(f"its time runs backwards at {rows[backwards[0], 0]:.9g} s")
            if not count:
                self._learn_resolution(rows)
            count, latest = count + len(rows), rows[-1, 0]
            yield rows

    def _known(self, channel: int, seconds: Array, values: Array) -> Iterator[Chunk]:
        """A channel may lack samples at either end. Its last value holds until then."""
        known = np.flatnonzero(~np.isnan(values))
        if len(known) == len(values):
            yield Chunk(channel, seconds, values)
        elif len(known):
            first, last = known[0], known[-1]
            if len(known) <= last - first:
                raise Failure(f"{self.names[channel]!r} has no value at "
                              f"{seconds[first + np.isnan(values[first:]).argmax()]:.9g} s")
            yield Chunk(channel, seconds[first:last + 2],
                        np.append(values[first:last + 1], values[last])[:len(seconds) - first])

    def chunks(self, channels: Sequence[int]) -> Iterator[Chunk]:
        """Parsing is the slow part, so the numbers are kept on disk for the second call."""
        if not self._spool or self._spooled != list(channels):
            self._spool, self._spooled, self._count = tempfile.TemporaryFile(), list(channels), 0
            weakref.finalize(self, self._spool.close)
            for rows in self._timed(channels):
                np.save(self._spool, np.ascontiguousarray(rows.T))
                self._count += 1

        self._spool.seek(0)
        for _ in range(self._count):
            seconds, *columns = np.load(self._spool)
            for channel, values in zip(channels, columns):
                yield from self._known(channel, seconds, values)
