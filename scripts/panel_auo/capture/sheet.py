# SPDX-License-Identifier: GPL-2.0
"""The virtual board's rules and limits, as "make tool-data" copies them. None is the driver's."""

import json
from dataclasses import dataclass

from .. import DATA, Failure
from ..models import model_id

RAILS = ("VDD", "VLED")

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


def _signal(name: str) -> str:
    return name.lower() if name in ("VIDEO", "LIGHT") else name


class Sheet:
    def __init__(self, panel: str) -> None:
        tables = json.loads((DATA / "judge.json").read_text())
        names = tables["models"][0]
        ids = [model_id(name) for name in names]
        if model_id(panel) not in ids:
            raise Failure(f"unknown panel {panel!r}; choose one of: {' '.join(ids)}")

        column = ids.index(model_id(panel))
        self.name = names[column]
        self.limits: dict[str, int] = {key: values[column] for key, *values in tables["limits"]
                                       if values[column] is not None}
        self.rules = {key: Rule(name, _KINDS[kind], unit, per_unit, falls)
                      for key, falls, name, kind, unit, per_unit in tables["rules"]
                      if key in self.limits}
        self.checks = [Check(rule, _signal(signal), high == "HIGH", how, _signal(other),
                             other_high == "HIGH")
                       for rule, signal, high, how, other, other_high in tables["checks"]
                       if rule in self.rules]
