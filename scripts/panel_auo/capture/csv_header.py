# SPDX-License-Identifier: GPL-2.0
"""What comes before the numbers in a CSV: which column is what, and in which unit."""

import csv
import re
from dataclasses import dataclass

from .. import Failure
from . import sigrok

_SECONDS = {"s": 1, "sec": 1, "second": 1, "seconds": 1, "ms": 1e-3, "milliseconds": 1e-3,
            "us": 1e-6, "µs": 1e-6, "μs": 1e-6, "microseconds": 1e-6, "ns": 1e-9,
            "nanoseconds": 1e-9}
_VOLTS = {"v": 1, "volt": 1, "volts": 1, "v dc": 1, "value": 1, "logic": 1, "mv": 1e-3}
_OTHER_UNITS = {"sequence", "samples", "ampere", "a", "watt"}
_TIME_NAMES = {"time", "t", "x", "x-axis", "timestamp"}
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?")
_LONGEST_HEADER = 200


@dataclass
class Layout:
    delimiter: str
    first_line: int  # of the numbers, from 0
    names: list[str]
    columns: list[int]
    volts: list[float]  # to each channel's unit
    time_column: int | None = 0  # without one, rows are counted
    seconds: float = 1  # to the time's unit
    start: float = 0


def cells(line: str, delimiter: str) -> list[str]:
    """Without the empty ones at the end."""
    try:
        found = [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter,
                                                          skipinitialspace=True), [])]
    except csv.Error as error:
        raise Failure(f"it is not a CSV: {error}") from error
    while found and not found[-1]:
        found.pop()
    return found


def number(cell: str) -> float:
    cell = cell.replace("\u2212", "-")
    if not _NUMBER.fullmatch(cell):
        raise ValueError(cell)
    return float(cell.replace(",", "."))


def _is_numbers(row: list[str]) -> bool:
    return bool(row) and all(_NUMBER.fullmatch(cell.replace("\u2212", "-")) for cell in row if cell)


def _width(row: list[str]) -> int:
    """Of a row's numbers, less any remarks that were typed beside them. 0 for any other row."""
    if _is_numbers(row):
        return len(row)
    width = next((at for at, cell in enumerate(row) if not cell or not _is_numbers([cell])), 0)
    return width if width > 1 else 0


def _name_and_unit(cell: str) -> tuple[str, str]:
    """As in "Time [s]", "CH1 (mV)" and "(V)"."""
    found = re.fullmatch(r"(.*?)\s*[\[(](\w+)[\])]", cell)
    if found and found[2].lower() in _SECONDS | _VOLTS:
        return found[1], found[2].lower()
    return cell, ""


def _units(row: list[str]) -> list[str]:
    """If it is a row of units."""
    units = [cell.lower().strip("[]()") for cell in row if not _is_numbers([cell])]
    known = {*_SECONDS, *_VOLTS, *_OTHER_UNITS, "time", "-"}
    return units if units and known.issuperset(units) and units != ["time"] else []


def _side_by_side(rows: list[list[str]], delimiter: str) -> Layout | None:
    """Older Tektronix scopes put their settings in three columns, to the left of the numbers."""
    first = next(at for at, row in enumerate(rows) if row)
    if rows[first][0] != "Record Length" or len(rows[first]) < 5 \
            or not _is_numbers(rows[first][3:5]):
        return None
    columns = list(range(4, len(rows[first]), 6))
    sources: list[str] = next((row[1::6] for row in rows if row[:1] == ["Source"]), [])
    names = [(sources + [""] * len(columns))[at] or f"CH{at + 1}" for at in range(len(columns))]
    return Layout(delimiter, first, names, columns, [1] * len(columns), 3)


def _from_header(header: list[list[str]], preamble: str, layout: Layout, width: int) -> None:
    units = _units(header[-1]) if header else []
    titles = (header[-2:-1] if units else header[-1:]) or [[]]
    names = titles[0]
    source = next((row for row in header if row[0] == "Source" and len(row) == width), None)
    listed = re.search(r"Channels \(\d+/\d+\): *(.*)", preamble)
    rate = re.search(r"(?i)samplerate: *([\d.]+ *[kMG]?(?:Hz)?)", preamble)

    if units and source:  # Siglent
        names = ["time", *source[1:]]
    elif listed and (units or not header):  # sigrok
        names = [name for name in re.split(r"\s*[,;\t]\s*", listed[1].strip('" ')) if name]
        names = ["time"] * (len(names) < width) + names
    elif units and len(names) < width or units and names[0].startswith(("Horizontal", "Vert")):
        names = ["time", *(f"CH{column}" for column in range(1, width))]
    if len(names) < width:
        raise Failure(f"no row names the {width} columns before line {layout.first_line + 1}")

    named = [_name_and_unit(name) for name in names[:width]]
    units = [own or unit for (_, own), unit in zip(named, units + [""] * width)]

    if names[-2:] == ["Start", "Increment"]:  # Rigol
        try:
            layout.start, layout.seconds = map(number, header[-1][len(names) - 2:])
        except ValueError as error:
            raise Failure("it has no figures under Start and Increment") from error
    elif units[0] in _SECONDS or named[0][0].lower() in _SECONDS:
        layout.seconds = _SECONDS[units[0] if units[0] in _SECONDS else named[0][0].lower()]
    elif rate:
        layout.seconds = sigrok.sample_period(rate[1])
        layout.time_column = None
    elif named[0][0].lower() not in _TIME_NAMES or units[0] in _OTHER_UNITS:
        raise Failure(f"its first column, {names[0]!r}, is not a time in a known unit, and it "
                      "states no sample rate; name that column 'Time [s]' if it is seconds")

    has_time = layout.time_column == 0 or named[0][0].lower() in _TIME_NAMES
    layout.columns = [at for at in range(has_time, width) if units[at] not in _OTHER_UNITS]
    layout.names = [named[at][0] for at in layout.columns]
    layout.volts = [_VOLTS.get(units[at], 1) for at in layout.columns]


def layout_of(lines: list[str]) -> Layout:
    lines = lines[:_LONGEST_HEADER]
    figures = [line for line in lines if re.search(r"\d\W*$|^[-+\d]", line) and line[0] not in "#"
               and not re.match(r'"?; *[A-Za-z]', line)]
    if not figures:
        raise Failure("it has no rows of numbers")
    delimiter = next((mark for mark in "\t;" if mark in figures[-1]), ",")

    rows = [[] if re.match(r'"?(; *[A-Za-z]|#|META |sep=)', line) else cells(line, delimiter)
            for line in lines]
    if any(rows) and (layout := _side_by_side(rows, delimiter)):
        return layout

    first = next((at for at, row in enumerate(rows) if _width(row)), None)
    if first is None:
        raise Failure(f"it has no row of numbers in its first {_LONGEST_HEADER} lines; times have "
                      "to be seconds, not dates")
    layout = Layout(delimiter, first, [], [], [])
    _from_header([row for row in rows[:first] if row], "\n".join(lines[:first]), layout,
                 max(map(_width, rows[first:])))
    return layout
