# SPDX-License-Identifier: GPL-2.0
"""A report's edges as waveforms: VCD for GTKWave, and SVG for people."""

import bisect
import math
from dataclasses import replace
from html import escape
from itertools import pairwise
from typing import Iterator

from .observation import SIGNALS, Curve, Observation, Rule

_WIDTH, _LEFT, _RIGHT = 1180, 190, 30
_TOP, _LANE, _SWING, _ROW = 84, 34, 20, 21
_INK, _FAINT, _GOOD, _BAD = "#1a1a1a", "#666666", "#116329", "#cf222e"
_TOGETHER_US = 300  # edges closer than this share a grid line
_MOST_EDGES = 64


def vcd(report: Observation) -> str:
    codes = {signal: chr(ord("a") + number) for number, signal in enumerate(SIGNALS)}
    lines = ["$timescale 1 us $end", "$scope module panel $end"]
    lines += [f"$var wire 1 {code} {signal} $end" for signal, code in codes.items()]
    lines += ["$upscope $end", "$enddefinitions $end", "#0"]
    lines += [f"{int(signal in report.starts_high)}{code}" for signal, code in codes.items()]

    # A change needs a time of its own to be seen, so none shares the one before's microsecond.
    # A burst of AUX transfers would push what follows aside, and is shown as its first.
    now, aux_high = 0, False
    for edge in report.edges:
        if edge.signal == "AUX":
            if edge.high == aux_high or (edge.high and edge.us + 1000 <= now):
                continue
            aux_high = edge.high
        now = max(edge.us + 1000, now + 1)
        lines += [f"#{now}", f"{int(edge.high)}{codes[edge.signal]}"]
    return "\n".join(lines + [f"#{now + 1000}", ""])


class _Axis:
    """A gap between marks is as wide as its logarithm, so 10 ms and 500 ms both show."""

    def __init__(self, times: list[int], together_us: int) -> None:
        self.marks = [min(times, default=0)]
        for us in sorted(times):
            if us - self.marks[-1] >= together_us:
                self.marks.append(us)

        widths = [2 + math.log1p((end - start) / 4000)
                  for start, end in zip(self.marks, self.marks[1:])]
        scale = (_WIDTH - _LEFT - _RIGHT - 40) / (sum(widths) or 1)
        self.xs = [_LEFT + 20.0]
        for width in widths:
            self.xs.append(self.xs[-1] + width * scale)

    def x(self, us: int) -> float:
        """Of the mark that this time shares."""
        return self.xs[max(bisect.bisect_right(self.marks, us + 2) - 1, 0)]

    def pixels(self) -> Iterator[tuple[float, float, float]]:
        """Each one's place, and the times that it covers."""
        for (left, right), (start, end) in zip(pairwise(self.xs), pairwise(self.marks)):
            count = max(round(right - left), 1)
            for step in range(count):
                yield (left + (right - left) * step / count, start + (end - start) * step / count,
                       start + (end - start) * (step + 1) / count)


def _text(x: float, y: float, words: str, anchor: str = "start", colour: str = _INK,
          size: int = 13) -> str:
    return (f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}" fill="{colour}" '
            f'font-size="{size}">{escape(words)}</text>')


def _voltage(curve: Curve, axis: _Axis, low: int) -> list[str]:
    top = max(max(curve.most), 1)
    points = []
    for x, start, end in axis.pixels():
        first = max(bisect.bisect_right(curve.us, start) - 1, 0)
        last = max(bisect.bisect_left(curve.us, end), first + 1)
        for volts in dict.fromkeys((min(curve.least[first:last]), max(curve.most[first:last]))):
            points.append(f"{x:.0f},{low - _SWING * max(volts, -top / 5) / top:.1f}")
    level = "" if curve.level is None else f"{round(curve.level, 2) + 0:.3g} V"
    return [f'<polyline points="{" ".join(points)}" fill="none" stroke="{_INK}"/>',
            _text(_WIDTH - 4, low - _SWING + 8, level, "end", _FAINT, 11)]


def _lane(report: Observation, axis: _Axis, signal: str, low: int) -> list[str]:
    first_level = low - _SWING if signal in report.starts_high else low
    path = f"M{_LEFT} {low}V{first_level}"
    label = f"{report.channels[signal]}: {signal}" if signal in report.channels else signal
    if signal in report.curves:
        return [_text(_LEFT - 12, low - 5, label, "end", size=14),
                *_voltage(report.curves[signal], axis, low)]

    for edge in report.edges:
        if edge.signal == signal:
            # An AUX transfer takes no time here, so give it some width.
            x = axis.x(edge.us) + (3 if signal == "AUX" and not edge.high else 0)
            step = f"H{x:.0f}V{low - _SWING if edge.high else low}"
            if signal != "AUX" or step not in path:
                path += step
    path += f"H{_WIDTH - _RIGHT}"
    return [_text(_LEFT - 12, low - 5, label, "end", size=14),
            f'<path d="{path}V{low}Z" fill="{"#ffe58a" if signal == "light" else "#dbeafe"}"/>',
            f'<path d="{path}" fill="none" stroke="{_INK}" stroke-width="1.5"/>']


def _dimension(rule: Rule, axis: _Axis, y: int) -> list[str]:
    """A wrong order has no length, so it is a cross at the edge that came out of turn."""
    start, end = axis.x(rule.since_us), axis.x(rule.us)
    if rule.is_interval:
        shape = f"M{start:.0f} {y - 6}v12m0 -6H{end:.0f}m0 -6v12"
    else:
        shape = f"M{end - 5:.0f} {y - 5}l10 10m0 -10l-10 10"
    words = f"{rule.measured_text()} ({rule.limit_text()})".replace(">=", "≥").replace("<=", "≤")
    colour = _GOOD
    if rule.broken:
        colour, words = _BAD, f"{words} BROKEN"
    elif rule.too_close:
        colour, words = _FAINT, f"{words} too close to tell"
    if end < _WIDTH - 240:
        label = _text(end + 8, y + 4, words, "start", colour)
    else:
        label = _text(start - 8, y + 4, words, "end", colour)
    return [_text(_LEFT - 12, y + 4, rule.name, "end"), label,
            f'<path d="{shape}" fill="none" stroke="{colour}" stroke-width="2"/>']


def _excerpt(report: Observation) -> Observation:
    """Of a long capture, the part around its first break."""
    edges = [edge for edge in report.edges if edge.signal != "AUX"]
    if len(edges) <= _MOST_EDGES:
        return report

    focus = min((rule.us for rule in report.rules if rule.broken), default=edges[0].us)
    first = max(sum(edge.us < focus for edge in edges) - _MOST_EDGES // 2, 0)
    levels = dict.fromkeys(report.starts_high, True) | \
        {edge.signal: edge.high for edge in edges[:first]}
    return replace(report, edges=edges[first:first + _MOST_EDGES],
                   starts_high=tuple(signal for signal, high in levels.items() if high))


def svg(whole: Observation) -> str:
    report = _excerpt(whole)
    times = [edge.us for edge in report.edges]
    drawn = [rule for rule in report.rules if rule.is_interval
             or rule.broken and (rule.unit == "ms" or rule.kind == "never")]
    intervals = sorted((rule for rule in drawn
                        if report is whole or times[0] <= rule.since_us <= rule.us <= times[-1]),
                       key=lambda rule: (rule.since_us, rule.us))

    # A capture's bars need not end at an edge: a ramp has two ends, and only one is that.
    captured = report.origin != Observation.origin
    times += [us for rule in intervals for us in (rule.since_us, rule.us) if captured]
    times += [round(us) for curve in report.curves.values()
              for us in (curve.us[0], curve.us[-1]) if report is whole]
    axis = _Axis(times, 3 if captured else _TOGETHER_US)
    signals = [signal for signal in SIGNALS
               if signal in (*report.starts_high, *report.channels, *report.curves)
               or any(edge.signal == signal for edge in report.edges)]
    rules_top = _TOP + _LANE * len(signals) + 28
    height = rules_top + _ROW * len(intervals) + 24
    broken = sum(bool(rule.broken) for rule in report.rules)

    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {height}" '
             f'width="{_WIDTH}" height="{height}" font-family="sans-serif">',
             '<rect width="100%" height="100%" fill="white"/>',
             _text(16, 28, f"{report.panel}: {report.mode}", size=18),
             _text(_WIDTH - _RIGHT, 28, f"rules broken: {broken} of {len(report.rules)}", "end",
                   _BAD if broken else _GOOD, 15),
             _text(_LEFT - 12, _TOP - 14, "ms between edges", "end", _FAINT),
             _text(16, height - 10,
                   f"{report.origin} panel{'' if report is whole else ', in part'}. "
                   "The time axis is not to scale. Each bar is that rule's closest case: measured "
                   "(limit). Limits include a rail's fall time where it is not seen.",
                   colour=_FAINT, size=12)]

    for x in axis.xs:
        parts.append(f'<path d="M{x:.0f} {_TOP - 28}V{height - 32}" stroke="#dddddd"/>')
    for start, end in zip(axis.marks, axis.marks[1:]):
        ms = (end - start) / 1000
        parts.append(_text((axis.x(start) + axis.x(end)) / 2, _TOP - 14,
                           f"{ms:.{1 if ms < 5 else 0}f}", "middle", _FAINT, 12))
    for number, signal in enumerate(signals):
        parts += _lane(report, axis, signal, _TOP + _LANE * number + _SWING + 4)
    for number, rule in enumerate(intervals):
        parts += _dimension(rule, axis, rules_top + _ROW * number - 10)
    return "\n".join(parts + ["</svg>", ""])
