# SPDX-License-Identifier: GPL-2.0
"""What a panel saw: the simulated one, as kunit/board/live.c reports it, or a real one."""

from dataclasses import dataclass, field

from .table import table

SIGNALS = ("VDD", "HPD", "AUX", "video", "VLED", "PWM", "LED_EN", "light")

WRONG_ORDER = -2 ** 63


@dataclass(frozen=True)
class Edge:
    us: int
    signal: str
    high: bool


@dataclass(frozen=True)
class Curve:
    """A voltage: at each time, the least and the most until the next."""
    us: list[float]
    least: list[float]
    most: list[float]
    level: float | None  # that it rests at, when it is high if it ever is


@dataclass(frozen=True)
class Rule:
    name: str
    kind: str  # min, max or never
    unit: str
    per_unit: int
    limit: int
    measured: int  # the worst case
    broken: int
    us: int  # when that was measured
    too_close: int = 0  # measurements within a sample of the limit
    break_times: tuple[int, ...] = ()

    @property
    def is_interval(self) -> bool:
        return self.unit == "ms" and self.measured != WRONG_ORDER

    @property
    def since_us(self) -> int:
        return self.us - self.measured * self.is_interval

    def limit_text(self) -> str:
        if self.kind == "never":
            return "never"
        return f"{'>=' if self.kind == 'min' else '<='} {self.limit / self.per_unit:g} {self.unit}"

    def measured_text(self) -> str:
        if self.measured == WRONG_ORDER:
            return "wrong order"

        # With enough digits that a break does not read as the limit itself.
        digits = 0 if self.per_unit == 1 else 2 if self.unit == "V" else 1
        if digits and self.broken and abs(self.measured - self.limit) < 100:
            digits = 3
        return f"{self.measured / self.per_unit:.{digits}f} {self.unit}"

    def break_times_text(self) -> str:
        return ", ".join(f"{us / 1e6:.6f} s" for us in self.break_times)


@dataclass(frozen=True)
class Observation:
    panel: str
    mode: str
    rules: list[Rule]
    edges: list[Edge]
    host: str = ""
    host_breaks: tuple[str, ...] = ()  # rules that the manual lays to the host
    starts_high: tuple[str, ...] = ()
    channels: dict[str, str] = field(default_factory=dict)  # a capture's names for the signals
    origin: str = "Simulated"
    curves: dict[str, Curve] = field(default_factory=dict)  # of the signals that have one

    def verdict(self, rule: Rule) -> str:
        if rule.broken:
            return "BROKEN by the host" if rule.name in self.host_breaks else "BROKEN"
        return "too close to tell" if rule.too_close else "ok"

    def table(self) -> str:
        return table([("rule", "limit", "measured", "")] + [
            (rule.name, rule.limit_text(), rule.measured_text(), self.verdict(rule))
            for rule in self.rules], left=(0, 3))


def parse(text: str) -> Observation:
    """Times come out counted from the first edge."""
    rows = [line.split("\t") for line in text.splitlines()]
    single = {row[0]: row[1] for row in rows}
    zero = min((int(row[1]) for row in rows if row[0] == "edge"), default=0)

    rules, edges, host, host_breaks, starts_high = [], [], "", [], []
    for kind, *cells in rows:
        if kind == "rule":
            name, side, unit = cells[:3]
            per_unit, limit, measured, broken, at_us = map(int, cells[3:8])
            rules.append(Rule(name, side, unit, per_unit, limit, measured, broken, at_us - zero))
        elif kind == "edge":
            edges.append(Edge(int(cells[0]) - zero, cells[1], cells[2] == "1"))
        elif kind == "host":
            host = f"{cells[0]} ({cells[1]})"
        elif kind == "host-breaks":
            host_breaks.append(cells[0])
        elif kind == "starts-high":
            starts_high.append(cells[0])
    return Observation(single["panel"], single.get("mode", "no mode"), rules, edges, host,
                       tuple(host_breaks), tuple(starts_high))
