# SPDX-License-Identifier: GPL-2.0
"""What the simulated panel saw, as kunit/board/live.c reports it."""

from dataclasses import dataclass

SIGNALS = ("VDD", "HPD", "AUX", "video", "VLED", "PWM", "LED_EN", "light")

_WRONG_ORDER = -2 ** 63


@dataclass(frozen=True)
class Edge:
    us: int
    signal: str
    high: bool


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

    @property
    def is_interval(self) -> bool:
        return self.unit == "ms" and self.measured != _WRONG_ORDER

    def limit_text(self) -> str:
        if self.kind == "never":
            return "never"
        return f"{'>=' if self.kind == 'min' else '<='} {self.limit / self.per_unit:g} {self.unit}"

    def measured_text(self) -> str:
        if self.measured == _WRONG_ORDER:
            return "wrong order"
        return f"{self.measured / self.per_unit:.{1 if self.per_unit > 1 else 0}f} {self.unit}"


@dataclass(frozen=True)
class Report:
    panel: str
    mode: str
    rules: list[Rule]
    edges: list[Edge]
    host: str = ""
    host_breaks: tuple[str, ...] = ()  # rules that the manual lays to the host


def parse(text: str) -> Report:
    """Times come out counted from the first edge."""
    rows = [line.split("\t") for line in text.splitlines()]
    single = {row[0]: row[1] for row in rows}
    zero = min((int(row[1]) for row in rows if row[0] == "edge"), default=0)
    return Report(
        single["panel"], single.get("mode", "no mode"),
        [Rule(row[1], row[2], row[3], int(row[4]), int(row[5]), int(row[6]), int(row[7]),
              int(row[8]) - zero) for row in rows if row[0] == "rule"],
        [Edge(int(row[1]) - zero, row[2], row[3] == "1") for row in rows if row[0] == "edge"],
        "".join(f"{row[1]} ({row[2]})" for row in rows if row[0] == "host"),
        tuple(row[1] for row in rows if row[0] == "host-breaks"))
