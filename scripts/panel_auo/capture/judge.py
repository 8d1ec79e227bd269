# SPDX-License-Identifier: GPL-2.0
"""The checks of rules.def, applied to edges whose times are only as good as the sampling."""

import math
from dataclasses import dataclass, field
from typing import Iterator

from .. import report
from . import Edge, Reading, Trace
from .sheet import Check, Sheet

_BACKLIGHT = ("VLED", "PWM", "LED_EN")
_WITH_VDD_S = 0.01  # the longest that a rail takes to rise
_ROUNDING = 1e-6


@dataclass
class _Score:
    worst: tuple[int, float] = (-1, 0)  # how bad, and how far past the limit
    reading: Reading | None = None
    limit: int = 0
    breaks: list[float] = field(default_factory=list)
    too_close: int = 0


def _is_tied(signal: str, traces: dict[str, Trace]) -> bool:
    """A backlight line that is high throughout, or a LED_EN that goes with VDD."""
    trace, vdd = traces[signal], traces.get("VDD")
    if signal not in ("VLED", "LED_EN") or not trace.edges:
        return signal in ("VLED", "LED_EN") and trace.starts_high
    return signal == "LED_EN" and vdd is not None and len(vdd.edges) == len(trace.edges) and all(
        ours.high == its.high and its.begins <= ours.at <= min(its.ends, its.begins + _WITH_VDD_S)
        for ours, its in zip(trace.edges, vdd.edges))


def in_order(traces: dict[str, Trace]) -> list[tuple[str, Edge]]:
    """Edges in one sample are taken to be in the right order."""
    def key(event: tuple[str, Edge]) -> tuple[float, bool, int]:
        rank = report.SIGNALS.index(event[0])
        return round(event[1].at, 12), event[1].high, rank if event[1].high else -rank

    return sorted(((signal, edge) for signal, trace in traces.items() for edge in trace.edges),
                  key=key)


def light(traces: dict[str, Trace]) -> Trace:
    """All of the backlight's lines that were probed, together."""
    lines = {signal: traces[signal] for signal in _BACKLIGHT if signal in traces}
    high = {signal: trace.starts_high for signal, trace in lines.items()}
    together = Trace(all(high.values()))
    for signal, edge in in_order(lines):
        was_lit, high[signal] = all(high.values()), edge.high
        if all(high.values()) != was_lit:
            together.add(Edge(edge.high, edge.at, edge.at, edge.late))
    return together


class Judge:
    def __init__(self, sheet: Sheet, traces: dict[str, Trace], resolution: float) -> None:
        self._sheet, self._traces, self._resolution = sheet, traces, resolution
        self._tied = {signal for signal in traces if _is_tied(signal, traces)}
        self._high = {signal: trace.starts_high for signal, trace in traces.items()}
        self._last: dict[str, Edge] = {}
        self._scores = {rule: _Score() for rule in sheet.rules}

    def _score(self, reading: Reading, allowance: int = 0) -> None:
        if reading.rule not in self._scores:
            return
        score = self._scores[reading.rule]
        limit = self._sheet.limits[reading.limit or reading.rule] + allowance
        if self._sheet.rules[reading.rule].kind == "min":
            past, surely, perhaps = (limit - value for value
                                     in (reading.value, reading.most, reading.least))
        else:
            past, surely, perhaps = (value - limit for value
                                     in (reading.value, reading.least, reading.most))

        # A whole sample is enough to show an order, which is all that a limit of 0 asks.
        broken = surely > _ROUNDING
        close = not broken and reading.least != reading.most and \
            perhaps > (-_ROUNDING if limit else _ROUNDING)
        if broken:
            score.breaks.append(reading.at)
        score.too_close += close
        if (2 * broken + close, past) > score.worst:
            score.worst, score.reading, score.limit = (2 * broken + close, past), reading, limit

    def _idle_since(self) -> str:
        if not self._high.get("VDD") or self._high.get("video", True):
            return ""
        vdd, video = self._last.get("VDD"), self._last.get("video")
        return "video" if video and (not vdd or video.at >= vdd.at) else "VDD"

    def _time(self, check: Check, start: Edge, edge: Edge) -> None:
        # Only a scope shows when a rail has fallen. Without one, allow the longest fall.
        falls = self._sheet.rules[check.rule].starts_at_a_fall and self._sheet.limits[check.rule]
        seen = self._traces[check.other].is_rail
        since = min(start.ends, edge.begins) if falls and seen else start.at
        doubt = max(self._resolution, self._traces[check.other].blur,
                    self._traces[check.signal].blur)

        seconds = edge.begins - since
        self._score(Reading(check.rule, edge.begins, seconds * 1e6,
                            (seconds - doubt - start.late) * 1e6,
                            (seconds + doubt + edge.late) * 1e6),
                    self._sheet.limits["RAIL_FALL"] if falls and not seen else 0)

    def _check(self, check: Check, edge: Edge) -> None:
        if check.other not in self._high or {check.signal, check.other} & self._tied:
            return
        if check.how == "IDLE" and self._idle_since() != check.other:
            return

        in_place = self._high[check.other] == check.other_high
        if check.how == "WHILE":
            count = 0 if in_place else len(self._scores[check.rule].breaks) + 1
            self._score(Reading(check.rule, edge.at, count, count, count))
        elif not in_place:
            self._score(Reading(check.rule, edge.at, -math.inf, -math.inf, -math.inf))
        elif check.other in self._last:
            self._time(check, self._last[check.other], edge)

    def _overdue(self, end: float) -> None:
        """A maximum that the capture cuts off counts only if it was over by then."""
        for check in self._sheet.checks:
            start = self._last.get(check.other)
            if check.signal == "VDD" and check.how == "IDLE" and start and \
                    end - start.at - start.late > self._sheet.limits[check.rule] / 1e6:
                self._check(check, Edge(False, end, end))

    def run(self, end: float) -> None:
        for signal, edge in in_order(self._traces):
            for check in self._sheet.checks:
                if (check.signal, check.high) == (signal, edge.high):
                    self._check(check, edge)
            self._high[signal], self._last[signal] = edge.high, edge
        self._overdue(end)

        for trace in self._traces.values():
            for reading in trace.readings:
                self._score(reading)

    def rules(self, start: float) -> Iterator[report.Rule]:
        for key, score in self._scores.items():
            if score.reading:
                rule, value = self._sheet.rules[key], score.reading.value
                yield report.Rule(
                    rule.name, rule.kind, rule.unit, rule.per_unit, score.limit,
                    round(value) if math.isfinite(value) else report.WRONG_ORDER,
                    len(score.breaks), round(max(score.reading.at, start) * 1e6), score.too_close,
                    tuple(dict.fromkeys(round(max(at, start) * 1e6) for at in score.breaks)))

    def not_judged(self) -> dict[str, list[str]]:
        """The names of the other rules, by the reason."""
        reasons: dict[str, list[str]] = {}
        for key, score in self._scores.items():
            if not score.reading:
                reasons.setdefault(self._reason(key), []).append(self._sheet.rules[key].name)
        return reasons

    def _reason(self, rule: str) -> str:
        needs = [{check.signal, check.other, *["VDD", "video"] * (check.how == "IDLE")}
                 for check in self._sheet.checks if check.rule == rule]
        if not needs:
            signal = next((name for name in report.SIGNALS if rule.startswith(name)), "PWM")
            needs = [{signal}]
            if signal in self._traces and self._sheet.rules[rule].unit in ("V", "ms") and not any(
                    self._sheet.rules[reading.rule].unit == "V" for reading
                    in self._traces[signal].readings if reading.rule in self._sheet.rules):
                return "needs an analogue channel"

        missing = min((need - self._traces.keys() for need in needs), key=len)
        if missing:
            return "needs " + " and ".join(sorted(missing)).replace("light", "LED_EN")
        if all(need & self._tied for need in needs):
            return "the line is tied on"
        return "the capture does not show it whole"
