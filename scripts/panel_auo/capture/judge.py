# SPDX-License-Identifier: GPL-2.0
"""The checks of rules.def, applied to edges whose times are only as good as the sampling."""

import math
from dataclasses import dataclass, field
from typing import Iterator

from .. import observation
from .ranges import UNKNOWN, Range, about
from .sheet import RAILS, Check, Sheet
from .trace import Edge, Reading, Trace

_BACKLIGHT = ("VLED", "PWM", "LED_EN")
_WITH_VDD_S = 0.01  # the longest that a rail takes to rise
_ROUNDING = 1e-6
_NO_TIME_S = 1e-12


@dataclass
class _Score:
    worst: tuple[int, int, float] = (-1, 0, 0)  # broken, too close, and how far past the limit
    reading: Reading | None = None
    limit: int = 0
    breaks: list[float] = field(default_factory=list)
    too_close: int = 0
    blind: str = ""  # why a case could be anything, which keeps the rule from being ok


def _moves_with_vdd(edge: Edge, vdd: Edge) -> bool:
    earliest = max(vdd.begins.least, vdd.begins.value - _WITH_VDD_S)
    latest = min(vdd.ends.most, vdd.begins.most + _WITH_VDD_S) - _NO_TIME_S
    return edge.high == vdd.high and earliest <= edge.at.most and edge.at.least < latest


def _is_tied(signal: str, traces: dict[str, Trace]) -> bool:
    """A backlight line that is high throughout, or a LED_EN that goes with VDD."""
    trace, vdd = traces[signal], traces.get("VDD")
    if signal not in ("VLED", "LED_EN"):
        return False
    if not trace.edges:
        return trace.starts_high
    if signal != "LED_EN" or vdd is None or len(vdd.edges) != len(trace.edges):
        return False
    return all(map(_moves_with_vdd, trace.edges, vdd.edges))


def in_order(traces: dict[str, Trace]) -> list[tuple[str, Edge]]:
    """Edges in one sample are put in the right order. The judge knows that they may not be."""
    def key(event: tuple[str, Edge]) -> tuple[float, bool, int]:
        rank = observation.SIGNALS.index(event[0])
        return round(event[1].at.value, 12), event[1].high, rank if event[1].high else -rank

    return sorted(((signal, edge) for signal, trace in traces.items() for edge in trace.edges),
                  key=key)


def light(traces: dict[str, Trace]) -> Trace:
    """All of the backlight's lines that were probed, together."""
    lines = {signal: traces[signal] for signal in _BACKLIGHT if signal in traces}
    high = {signal: trace.starts_high for signal, trace in lines.items()}
    blind = next((trace.blind for trace in lines.values() if trace.may_hide_pulses), "")
    together = Trace(max(trace.start for trace in lines.values()),
                     min(trace.end for trace in lines.values()), all(high.values()), blind=blind)
    last: dict[str, Range] = {}
    for signal, edge in in_order(lines):
        was_lit, high[signal], last[signal] = all(high.values()), edge.high, edge.at
        if all(high.values()) != was_lit:
            when = edge.at if not edge.high else Range(
                edge.at.value, max(each.least for each in last.values()),
                max(each.most for each in last.values()))
            together.add(Edge(edge.high, when, when))
    return together


def _signals_of(check: Check) -> set[str]:
    if check.how == "IDLE":
        return {check.signal, check.other, "VDD", "video"}
    return {check.signal, check.other}


class Judge:
    def __init__(self, sheet: Sheet, traces: dict[str, Trace]) -> None:
        self._sheet, self._traces = sheet, traces
        self._tied = {signal for signal in traces if _is_tied(signal, traces)}
        self._passed = dict.fromkeys(traces, 0)  # edges
        self._scores = {rule: _Score() for rule in sheet.rules}

    def _is_high(self, signal: str) -> bool:
        return self._traces[signal].starts_high != bool(self._passed[signal] % 2)

    def _last(self, signal: str) -> Edge | None:
        return self._traces[signal].edges[self._passed[signal] - 1] \
            if self._passed[signal] else None

    def _next(self, signal: str) -> Edge | None:
        edges, passed = self._traces[signal].edges, self._passed[signal]
        return edges[passed] if passed < len(edges) else None

    def _score(self, reading: Reading, why_blind: str, allowance: int = 0) -> None:
        if reading.rule not in self._scores:
            return
        score, figure = self._scores[reading.rule], reading.figure
        limit = self._sheet.limits[reading.limit or reading.rule] + allowance
        if self._sheet.rules[reading.rule].kind == "min":
            past, surely, perhaps = (limit - each
                                     for each in (figure.value, figure.most, figure.least))
        else:
            past, surely, perhaps = (each - limit
                                     for each in (figure.value, figure.least, figure.most))

        # A whole sample is enough to show an order, which is all that a limit of 0 asks.
        broken = surely > _ROUNDING
        close = not broken and figure.least != figure.most and \
            perhaps > (-_ROUNDING if limit else _ROUNDING)
        if close and why_blind and math.inf in (-figure.least, figure.most):
            score.blind = why_blind
            return

        if broken:
            score.breaks.append(reading.at)
        score.too_close += close
        if (broken, close, past) > score.worst:
            score.worst, score.reading, score.limit = (broken, close, past), reading, limit

    def _may_have_moved(self, signal: str, when: Range) -> bool:
        """Whether the signal may be at its other level at that time."""
        trace, last, coming = self._traces[signal], self._last(signal), self._next(signal)
        if last and last.at.most > when.least + _NO_TIME_S:
            return True
        if coming and coming.at.least < when.most - _NO_TIME_S:
            return True
        if trace.may_hide_pulses and not self._is_high(signal):
            return True
        return not trace.shows(when)

    def _why_blind(self, check: Check, when: Range) -> str:
        """Nothing, if the samples are only too coarse."""
        signals = [check.signal, check.other]
        if check.how == "IDLE":
            signals.append("video")
        for signal in signals:
            trace = self._traces[signal]
            edges = filter(None, (self._last(signal), self._next(signal)))
            if trace.may_hide_pulses or any(math.isinf(end.most - end.least) for edge in edges
                                            for end in (edge.begins, edge.ends)):
                return trace.blind or "an edge runs off the capture"
            if signal == check.other and not trace.shows(when):
                return f"the capture does not show the state of {signal} at that time"
        return ""

    def _idle_since(self) -> str:
        if not {"VDD", "video"} <= self._traces.keys() or not self._is_high("VDD") \
                or self._is_high("video"):
            return ""
        vdd, video = self._last("VDD"), self._last("video")
        return "video" if video and (not vdd or video.at.value >= vdd.at.value) else "VDD"

    def _interval(self, check: Check, edge: Edge) -> tuple[Range | None, int]:
        """In seconds, and what has to be added to the limit."""
        # Only a scope shows when a rail has fallen. Without one, allow the longest fall.
        falls = self._sheet.rules[check.rule].starts_at_a_fall and self._sheet.limits[check.rule]
        seen = self._traces[check.other].is_rail
        rail = self._traces.get(check.other if check.other in RAILS else "VLED")
        allowance = 0
        if falls and rail and not rail.is_rail:
            allowance = self._sheet.limits["RAIL_FALL"]
        last, coming = self._last(check.other), self._next(check.other)
        in_place = self._is_high(check.other) == check.other_high
        moved = check.other != check.signal and self._may_have_moved(check.other, edge.at)

        if not in_place:
            # At best the edge that seems to come next came first, or the last one has yet to.
            if not moved:
                return Range(-math.inf, -math.inf, -math.inf), allowance
            soon = coming and coming.at.least < edge.at.most and not (
                last and last.at.most > edge.at.least + _NO_TIME_S)
            return Range(-math.inf, -math.inf,
                         edge.at.most - coming.at.least if coming and soon else math.inf), allowance
        if not last:
            return (UNKNOWN if moved and check.how == "AFTER" else None), allowance

        found = edge.begins - (last.ends if falls and seen else last.at)
        if check.how == "AFTER" and moved and not last.at.most > edge.at.least + _NO_TIME_S:
            found = Range(found.value, -math.inf, found.most)
        if check.how == "AFTER" and self._traces[check.other].may_hide_pulses:
            found = Range(found.value, found.least if check.other_high else -math.inf, found.most)
        if check.how == "IDLE" and self._traces["video"].may_hide_pulses:
            found = Range(found.value, -math.inf, found.most)
        if check.signal == check.other and math.isinf(last.ends.most):
            return UNKNOWN, allowance  # it never got down, and so has no off time
        return found, allowance

    def _check(self, check: Check, edge: Edge) -> None:
        if check.other not in self._traces or {check.signal, check.other} & self._tied:
            return
        if check.how == "IDLE" and self._idle_since() != check.other:
            return

        why_blind = self._why_blind(check, edge.at)
        if check.how == "WHILE":
            wrong = self._is_high(check.other) != check.other_high
            count = len(self._scores[check.rule].breaks) + 1
            figure = about(count if wrong else 0)
            if self._may_have_moved(check.other, edge.at):
                figure = Range(figure.value, 0, math.inf if why_blind else count)
            self._score(Reading(check.rule, edge.at.value, figure), why_blind)
            return

        found, allowance = self._interval(check, edge)
        if found:
            self._score(Reading(check.rule, edge.begins.value, found * 1e6), why_blind, allowance)

    def _overdue(self) -> None:
        """A maximum that the capture cuts off counts only if it was over by then."""
        if not self._idle_since():
            return
        end = min(self._traces["VDD"].up_until, self._traces["VDD"].end, self._traces["video"].end)
        for check in self._sheet.checks:
            start = self._last(check.other) if check.other in self._traces else None
            if check.signal == "VDD" and check.how == "IDLE" and start and \
                    end - start.at.most > self._sheet.limits[check.rule] / 1e6 + self._slack():
                self._check(check, Edge(False, about(end), about(end)))

    def _slack(self) -> float:
        """A rail's fall may have begun, unseen, just before the end."""
        return _WITH_VDD_S if self._traces["VDD"].is_rail else 0

    def run(self) -> None:
        for signal, edge in in_order(self._traces):
            for check in self._sheet.checks:
                if (check.signal, check.high) == (signal, edge.high):
                    self._check(check, edge)
            self._passed[signal] += 1
        self._overdue()

        for trace in self._traces.values():
            for reading in trace.readings:
                self._score(reading, trace.unjudged.get(reading.rule, trace.blind))

    def _is_judged(self, score: _Score) -> bool:
        return bool(score.reading and (score.breaks or score.too_close or not score.blind))

    def rules(self) -> Iterator[observation.Rule]:
        for key, score in self._scores.items():
            if score.reading and self._is_judged(score):
                rule, value = self._sheet.rules[key], score.reading.figure.value
                yield observation.Rule(
                    rule.name, rule.kind, rule.unit, rule.per_unit, score.limit,
                    round(value) if math.isfinite(value) else observation.WRONG_ORDER,
                    len(score.breaks), round(score.reading.at * 1e6), score.too_close,
                    tuple(dict.fromkeys(round(at * 1e6) for at in sorted(score.breaks))))

    def not_judged(self) -> dict[str, list[str]]:
        """The names of the other rules, by the reason."""
        reasons: dict[str, list[str]] = {}
        for key, score in self._scores.items():
            if not self._is_judged(score):
                reasons.setdefault(score.blind or self._reason(key), []) \
                    .append(self._sheet.rules[key].name)
        return reasons

    def _reason(self, rule: str) -> str:
        needs = [_signals_of(check) for check in self._sheet.checks if check.rule == rule]
        if needs and not (needs := [need for need in needs if "AUX" not in need]):
            return "no capture shows it"
        if not needs:
            signal = next((name for name in observation.SIGNALS if rule.startswith(name)), "PWM")
            needs = [{signal}]
            if trace := self._traces.get(signal):
                if rule in trace.unjudged:
                    return trace.unjudged[rule]
                if self._sheet.rules[rule].unit in ("V", "ms") and not trace.is_analogue:
                    return "needs an analogue channel"

        missing = min((need - self._traces.keys() for need in needs), key=len)
        if missing:
            return "needs " + " and ".join(sorted(missing)).replace("light", "LED_EN")
        if all(need & self._tied for need in needs):
            return "the line is tied on"
        return "the capture does not show it whole"
