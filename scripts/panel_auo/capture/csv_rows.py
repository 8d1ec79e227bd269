# SPDX-License-Identifier: GPL-2.0
"""CSV files from analysers and scopes, and from the spreadsheets that they have been through."""

import tempfile
import warnings
import weakref
from pathlib import Path
from typing import IO, Iterator, Sequence

import numpy as np

from .. import Failure
from . import Array, Chunk, csv_header, text

# A list of changes does not say how it was sampled. This is the coarsest that is assumed.
_CHANGE_LIST_NS = 1000


class Table:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._layout = csv_header.layout_of(next(text.blocks(path)).split("\n"))
        self._spool: IO[bytes] | None = None
        self._spooled: list[int] = []
        self._count = 0
        self.names = self._layout.names
        self.resolution = 0.0

    def is_logic(self, channel: int) -> bool:
        return False

    def _slowly(self, lines: list[str], first: int, columns: list[int]) -> Array:
        """For empty rows and quoted cells, and to say what is wrong."""
        rows = []
        for number, line in enumerate(lines, first + 1):
            cells = csv_header.cells(line, self._layout.delimiter)
            # A scope may have a time with no samples at either end.
            if not any(cells[column] for column in self._layout.columns if column < len(cells)):
                continue
            try:
                rows.append([csv_header.number(cells[column]) for column in columns])
            except (IndexError, ValueError) as error:
                raise Failure(f"line {number} lacks a number where one is due: "
                              f"{line[:80]!r}") from error
        return np.array(rows, float).reshape(-1, len(columns))

    def _numbers(self, columns: list[int]) -> Iterator[Array]:
        delimiter, skip, first = self._layout.delimiter, self._layout.first_line, 0
        for block in text.blocks(self._path):
            lines = (block if delimiter == "," else block.replace(",", ".")).split("\n")
            try:
                with warnings.catch_warnings():
                    warnings.simplefilter("ignore")  # of a block of empty rows
                    rows = np.loadtxt(lines[skip:], delimiter=delimiter, usecols=columns, ndmin=2,
                                      comments=None)
                if not np.isfinite(rows).all():
                    raise ValueError
            except ValueError:
                rows = self._slowly(block.split("\n")[skip:], first + skip, columns)
            if len(rows):
                yield rows
            skip, first = 0, first + len(lines) - 1

    def _learn_resolution(self, rows: Array) -> None:
        steps, values = np.diff(rows[:, 0]), rows[:, 1:]
        repeats = (values[1:] == values[:-1]).all(axis=1).sum()
        sampled = repeats > len(steps) / 2 or not np.isin(values, (0, 1)).all()
        if len(steps) > 15 and sampled and steps.max() < 2.5 * steps.mean():
            self.resolution = float(steps.mean())
        else:
            common_ns = int(np.gcd.reduce(np.rint(steps * 1e9).astype(np.int64), initial=0))
            self.resolution = min(common_ns or 1, _CHANGE_LIST_NS) / 1e9

    def _timed(self, channels: Sequence[int]) -> Iterator[Array]:
        """Seconds, and then each channel."""
        layout, count, latest = self._layout, 0, -np.inf
        columns = [layout.time_column or 0, *(layout.columns[channel] for channel in channels)]
        for rows in self._numbers(columns):
            if layout.time_column is None:
                rows[:, 0] = np.arange(count, count + len(rows))
            rows[:, 0] = rows[:, 0] * layout.seconds + layout.start
            rows[:, 1:] *= [layout.volts[channel] for channel in channels]

            backwards = np.flatnonzero(np.diff(rows[:, 0], prepend=latest) < 0)
            if len(backwards):
                raise Failure(f"its time runs backwards at {rows[backwards[0], 0]:.9g} s")
            if not count:
                self._learn_resolution(rows)
            count, latest = count + len(rows), rows[-1, 0]
            yield rows

    def chunks(self, channels: Sequence[int]) -> Iterator[Chunk]:
        """Parsing is the slow part, so the numbers are kept on disk for the second call."""
        if not self._spool or self._spooled != list(channels):
            self._spool, self._spooled, self._count = tempfile.TemporaryFile(), list(channels), 0
            weakref.finalize(self, self._spool.close)
            for rows in self._timed(channels):
                np.save(self._spool, rows)
                self._count += 1

        self._spool.seek(0)
        for _ in range(self._count):
            rows = np.load(self._spool)
            for column, channel in enumerate(channels, 1):
                yield Chunk(channel, rows[:, 0], rows[:, column])
