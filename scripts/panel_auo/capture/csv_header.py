# SPDX-License-Identifier: GPL-2.0
"""What comes before the numbers in a CSV: which column is what, and in which unit.

No maker is told from another. A row whose first cell is a value is data; the
rows above it are searched for names, for units, and for a sample rate.
"""

import csv
import re
from collections import Counter
from dataclasses import dataclass, field, replace

from .. import Failure
from . import units
from .samples import Timebase
from .units import SECONDS, VOLTS

_OTHER_UNITS = {"sequence", "samples", "ampere", "a", "ma", "watt", "w"}
_TIME_NAMES = {"time", "times", "t", "x", "x-axis", "timestamp", "zeit"}
_COUNTERS = {"#", "index", "sequence", "sample", "samples", "no", "no.", "point", "n"}
_PERIOD = r"(?i)\b(?:time interval|sampl(?:e|ing) (?:period|interval)|tinc)\b" \
    r"[\s:=,;\"]*([^,;\t\"\n]+)"
_RATE = r"(?i)\bsampl(?:e|ing) ?rate\b[\s:=,;\"]*([^,;\t\"\n]+)"
_LONGEST_HEADER = 200
_COUNTS_TO_A_DIVISION = 25


@dataclass(frozen=True)
class Column:
    at: int
    name: str
    unit: str = ""
    bit: int | None = None  # of a bus, from its right
    base: int = 2  # 10 where the bus is written as a string of bits
    scale: float = 1  # volts to a count


@dataclass
class Layout:
    delimiter: str
    first_line: int  # of the numbers, from 0
    channels: list[Column] = field(default_factory=list)
    time_column: int | None = None  # without one, rows are counted
    seconds: float = 1  # to the time's unit, or to a row
    start: float = 0
    period: float = 0  # of the sampling, if that is stated
    notes: list[str] = field(default_factory=list)


def cells(line: str, delimiter: str) -> list[str]:
    """Without the empty ones at the end."""
    if delimiter == " ":
        return [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+(?:\s+[\[(]\w+[\])])?', line)]
    try:
        found = [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter,
                                                          skipinitialspace=True), [])]
    except csv.Error as error:
        raise Failure(f"it is not a CSV: {error}") from error
    while found and not found[-1]:
        found.pop()
    return found


def _name_and_unit(cell: str) -> tuple[str, str]:
    """As in "Time [s]", "CH1 (mV)", "(V)" and "C1 in V"."""
    found = re.fullmatch(r"(.*?)\s*(?:[\[(](\w+)[\])]|\bin (\w+))", cell)
    if found and (unit := (found[2] or found[3]).lower()) in {*SECONDS, *VOLTS, *_OTHER_UNITS}:
        return found[1], unit
    return cell, ""


def _units(row: list[str]) -> list[str]:
    """If it is a row of units."""
    found = ["" if units.is_value(cell) else cell.lower().strip("[]()") for cell in row]
    known = {*SECONDS, *VOLTS, *_OTHER_UNITS, "time", "-", ""}
    return found if known.issuperset(found) and {*found} - {"", "time", "a", "w"} else []


def _titles(header: list[list[str]], preamble: str, width: int) -> list[tuple[str, str]]:
    """Each column's name and unit, as far as the header has them."""
    unit_row = _units(header[-1]) if header else []
    rows = header[:-1] if unit_row else header
    sources = [cell for row in rows if row[0] in ("Source", "TraceName")
               for cell in row if cell and cell != row[0]]
    listed = re.search(r"Channels \(\d+/\d+\): *(.*)", preamble)
    last = [cell for cell in rows[-1] if "=" not in cell] if rows else []
    titles = [_name_and_unit(cell) for cell in last]

    if sources and (unit_row or len(last) < width or last[0] == "Waveform Data"
                    or "TraceName" in preamble):
        if width == 2 * len(sources):  # each channel after a time of its own
            names = [name for source in sources for name in ("time", source)]
        elif width > len(sources):
            names = ["time", *sources]
        else:
            names = sources
        titles = [(name, "") for name in names]
    elif listed and (unit_row or not header):
        names = [name for name in re.split(r"\s*[,;\t]\s*", listed[1].strip('" ')) if name]
        if width > len(names):
            names.insert(0, "time")
        titles = [(name, "") for name in names]
    elif unit_row and (len(last) < width or last[0].startswith(("Horizontal", "Vert"))):
        titles = [("time", ""), *((f"CH{column}", "") for column in range(1, width))]
    elif len(rows) > 1 and len(rows[-2]) == len(last) and (
            len({*titles}) < len(titles) or {name.lower()
                                             for name, _ in titles[1:]} == {"voltage"}):
        titles = [(above if at else name, unit)
                  for at, (above, (name, unit)) in enumerate(zip(rows[-2], titles))]

    if len(titles) < width:
        return [("", "")] * width
    return [(name, own or unit) for (name, own), unit in zip(titles, unit_row + [""] * len(titles))]


def _stated_period(preamble: str) -> float:
    for found in re.finditer(_PERIOD, preamble):
        if units.is_value(found[1].strip()) and not units.date(found[1].strip()):
            return max(units.quantity(found[1].strip())[0], 0)
    rates = (units.rate(found[1]) for found in re.finditer(_RATE, preamble))
    return next((1 / hz for hz in rates if hz), 0)


def _asked_column(columns: list[Column], asked: str) -> Column:
    for column in columns:
        if column.name.lower() == asked.lower():
            return column
    for column in columns:
        if str(column.at + 1) == asked.removeprefix("#"):
            return column
    raise Failure(f"it has no column {asked!r} for the time; its columns are: "
                  + ", ".join(repr(column.name or f"#{column.at + 1}") for column in columns))


def _unstated_unit(column: Column, data: list[list[str]], layout: Layout) -> float:
    """Of a time that states none. Whole numbers are hardly seconds."""
    times = [row[column.at]
             for row in data if column.at < len(row) and units.is_value(row[column.at])]
    if any(units.date(cell) or units.quantity(cell)[1] for cell in times):
        return 1
    values = [units.quantity(cell)[0] for cell in times]
    step = abs(values[-1] - values[0]) / (len(values) - 1) if len(values) > 1 else 0
    if all(value == int(value) for value in values) or len(values) > 50 and step >= 0.01:
        if layout.period and step:
            return layout.period / step
        raise Failure(f"its time column, {column.name!r}, states no unit, and does not look like "
                      "seconds; give the unit, as in --time us")
    if not layout.period:
        layout.notes.append(f"the column {column.name!r} states no unit, and is taken to be in "
                            "seconds; --time ms says otherwise")
    return 1


def _find_time(columns: list[Column], data: list[list[str]], asked: Timebase,
               layout: Layout) -> list[Column]:
    """Set the layout's times up. Returns the columns that are no channels."""
    def is_time(column: Column) -> bool:
        return column.unit in SECONDS or column.name.lower() in {*SECONDS, *_TIME_NAMES}

    counters = [column for column in columns[:1]
                if column.name.lower() in _COUNTERS or column.unit in ("sequence", "samples")]
    times = [column for column in columns if is_time(column) and column not in counters]
    if asked.column == "none":
        counters, times = counters + times, []
    elif asked.column or asked.unit:
        times.insert(0, _asked_column(columns, asked.column)
                     if asked.column else (times or columns)[0])

    if times:
        time = times[0]
        unit = asked.unit \
            or next((each for each in (time.unit, time.name.lower()) if each in SECONDS), "")
        layout.time_column = time.at
        layout.seconds = SECONDS[unit] if unit else _unstated_unit(time, data, layout)
    elif layout.period:
        layout.seconds = layout.period
    else:
        if columns[0].name:
            found = f"its first column, {columns[0].name!r}, is not a time"
        else:
            found = f"no row names the {len(columns)} columns before line {layout.first_line + 1}"
        raise Failure(f"{found}, and it states no sample rate; give --rate, as in --rate 1MHz, or "
                      "the time's column and unit, as in --time 1:ms")
    return counters + times


def _expanded(column: Column, data: list[list[str]]) -> list[Column]:
    """A bus such as D7-D0 is a channel for each bit. A string of bits is in its name's order."""
    bus = re.fullmatch(r"([A-Z])(\d\d?)-\1(\d\d?)", column.name)
    if not bus:
        return [column]
    left, right = map(int, bus.groups()[1:])
    low, high = sorted((left, right))
    is_string = high - low < 16 and all(re.fullmatch(f"[01]{{{high - low + 1}}}", cell)
                                        for row in data[:-1] for cell in row[column.at:][:1])
    return [Column(column.at, f"{bus[1]}{number}", bit=abs(number - (right if is_string else low)),
                   base=10 if is_string else 2) for number in range(low, high + 1)]


def _scaled(channels: list[Column], header: list[list[str]], data: list[list[str]]) -> list[Column]:
    """GW Instek's scopes may save counts, at 25 to a division."""
    settings = {row[0]: [units.quantity(cell)[0] for cell in row if units.is_value(cell)]
                for row in header}
    if "Waveform Data" not in settings or not all(
            re.fullmatch(r"[-+]?\d*", cell) for row in data for cell in row):
        return channels
    scales = settings.get("Vertical Scale", [])
    if len(scales) != 1 or len(channels) != 1 or any(settings.get("Vertical Position", [1])):
        raise Failure("it has the converter's counts, and its header does not settle their scale "
                      "and zero; save it in the scope's Detail mode")
    return [replace(channels[0], scale=scales[0] / _COUNTS_TO_A_DIVISION)]


def _delimiter(line: str) -> str:
    words = line.split()
    spaced = len(words) > 1 and not units.is_value(line.strip()) and all(
        units.is_value(word) and not word.endswith(",") for word in words)
    return next((mark for mark in "\t;" if mark in line), " " if spaced else ",")


def _side_by_side(rows: list[list[str]], layout: Layout) -> bool:
    """Older Tektronix scopes put their settings in three columns, to the left of the numbers."""
    first = next(at for at, row in enumerate(rows) if row)
    if rows[first][0] != "Record Length" or len(rows[first]) < 5 \
            or not all(map(units.is_value, rows[first][3:5])):
        return False
    sources: list[str] = next((row[1::6] for row in rows if row[:1] == ["Source"]), [])
    layout.first_line, layout.time_column = first, 3
    layout.channels = [Column(at, "".join(sources[number:number + 1]) or f"CH{number + 1}")
                       for number, at in enumerate(range(4, len(rows[first]), 6))]
    return True


def layout_of(lines: list[str], asked: Timebase) -> Layout:
    lines = lines[:2 * _LONGEST_HEADER]
    is_remark = re.compile(r'"?(; *[A-Za-z]|#(?![,;\t])|META |sep=)').match
    figures = [line
               for line in lines if re.search(r"\d\W*$|^\W?[-+\d]", line) and not is_remark(line)]
    if not figures:
        raise Failure("it has no rows of numbers")
    delimiter = _delimiter(figures[-1])
    rows = [[] if is_remark(line) else cells(line, delimiter) for line in lines]
    layout = Layout(delimiter, 0, period=1 / asked.rate if asked.rate else 0)
    if any(rows) and _side_by_side(rows, layout):
        if asked.column == "none" and layout.period:
            layout.time_column, layout.seconds = None, layout.period
        return layout

    first = next((at for at, row in enumerate(rows[:_LONGEST_HEADER])
                  if row and units.is_value(row[0])),
                 None)
    if first is None:
        raise Failure(f"no row in its first {_LONGEST_HEADER} lines starts with a number, a time "
                      f"or an ISO date; one is {figures[-1][:60]!r}")
    header, data = [row for row in rows[:first] if row], [row for row in rows[first:] if row]
    preamble = "\n".join(lines[:first])

    # Remarks to the right of the numbers are no columns.
    width = Counter(max(at + 1 for at, cell in enumerate(row) if not at or units.is_value(cell))
                    for row in data).most_common(1)[0][0]
    titles = _titles(header, preamble, width)
    layout.first_line, layout.period = first, layout.period or _stated_period(preamble)

    if [name for name, _ in titles[-2:]] == ["Start", "Increment"]:
        try:
            layout.start, layout.period = (units.quantity(cell)[0]
                                           for cell in header[-1][len(titles) - 2:])
        except ValueError as error:
            raise Failure("it has no figures under Start and Increment") from error
        titles = [("sequence", "") if name == "X" else (name, unit) for name, unit in titles[:-2]]
    elif (start := re.search(r"\bt0 *= *([^,;\s]+)", preamble)) and units.is_value(start[1]):
        layout.start = units.quantity(start[1])[0]

    columns = [Column(at, name, unit) for at, (name, unit) in enumerate(titles)]
    others = _find_time(columns, data, asked, layout)
    channels = [channel for column in columns if column not in others
                and column.unit not in _OTHER_UNITS for channel in _expanded(column, data)]
    layout.channels = _scaled(channels, header, data)
    return layout
