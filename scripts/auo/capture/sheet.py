# SPDX-License-Identifier: GPL-2.0
"""The virtual board's rules and limits, read from its own tables. The driver's play no part."""

import re
from dataclasses import dataclass

from .. import TOP, Failure
from ..descriptors import model_id

_TABLES = TOP / "kunit/board/panel"
_KINDS = {"AT_LEAST": "min", "AT_MOST": "max", "NEVER": "never"}


@dataclass(frozen=True)
class Rule:
    name: str
    kind: str
    unit: str
    per_unit: int
    starts_at_a_fall: bool


@dataclass(frozen=True)
class Check:
    rule: str
    signal: str
    high: bool
    how: str
    other: str
    other_high: bool


def _rows(file: str, macro: str) -> list[list[str]]:
    return [[cell.strip().strip('"') for cell in row.split(",")]
            for row in re.findall(rf"(?m)^{macro}\((.*)\)$", (_TABLES / file).read_text())]


def _signal(name: str) -> str:
    return name.lower() if name in ("VIDEO", "LIGHT") else name


class Sheet:
    def __init__(self, panel: str) -> None:
        names = _rows("limits.def", "VB_MODELS")[0]
        ids = [model_id(name) for name in names]
        if model_id(panel) not in ids:
            raise Failure(f"unknown panel {panel!r}; choose one of: {' '.join(ids)}")

        column = ids.index(model_id(panel))
        self.name = names[column]
        self.limits = {row[0]: int(row[column + 1]) for row in _rows("limits.def", "VB_LIMIT")
                       if row[column + 1] != "NONE"}
        self.rules = {key: Rule(name, _KINDS[kind], unit, int(per_unit), falls == "true")
                      for key, falls, name, kind, unit, per_unit
                      in _rows("rules.def", "VB_RULE") + _rows("rules.def", "VB_SCOPE_RULE")
                      if key in self.limits}
        self.checks = [Check(rule, _signal(signal), high == "HIGH", how, _signal(other),
                             other_high == "HIGH")
                       for rule, signal, high, how, other, other_high
                       in _rows("rules.def", "VB_CHECK") if rule in self.rules]
