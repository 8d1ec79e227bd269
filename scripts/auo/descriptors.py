# SPDX-License-Identifier: GPL-2.0
"""The driver's descriptors, read from drivers/models.c so that there is no second copy."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

from . import TOP, Failure

MODELS_C = TOP / "drivers/models.c"


@dataclass(frozen=True)
class Field:
    text: str
    start: int  # in the file
    end: int


@dataclass(frozen=True)
class Model:
    compatible: str
    fields: dict[str, Field]  # by designator, such as ".vdd.min_mv" or ".timing.hactive[0]"

    @property
    def id(self) -> str:
        return self.compatible.split(",")[1]

    @property
    def name(self) -> str:
        return self.fields[".name"].text.strip('"')

    @property
    def is_lvds(self) -> bool:
        return self.fields[".link"].text != "AUO_LINK_EDP"

    @property
    def links(self) -> int:
        return 2 if self.fields[".link"].text == "AUO_LINK_DUAL_LVDS" else 1

    def number(self, designator: str, default: int | None = None) -> int:
        if default is not None and designator not in self.fields:
            return default
        return int(self.fields[designator].text, 0)

    def delay_ms(self, interval: str) -> int:
        return int(self.fields[f".limit_us[AUO_{interval}]"].text.removeprefix("MS(")[:-1])


def _initialisers(code: str, start: int) -> Iterator[tuple[str, Field]]:
    """Each plain value within the braces that open at start."""
    path: list[str] = []
    positions = [0]
    item = re.compile(r"\s*(?:(?P<name>[.\[][\w.\[\]]*)\s*=\s*)?"
                      r"(?:(?P<open>{)|(?P<close>}),?|(?P<value>[^,{}]*[^,{}\s]),?)")
    while match := item.match(code, start):
        start = match.end()
        if match["close"]:
            path.pop()
            positions.pop()
            if not path:
                return
            continue

        name = match["name"] or (f"[{positions[-1]}]" if path else "")
        positions[-1] += 1
        if match["open"]:
            path.append(name)
            positions.append(0)
        else:
            yield "".join(path) + name, Field(match["value"], *match.span("value"))
    raise Failure("models.c has an initialiser that is not plain")


def models(source: Path = MODELS_C) -> list[Model]:
    """In the order of their definitions."""
    code = re.sub(r"(?s)/\*.*?\*/", lambda comment: " " * len(comment[0]), source.read_text())
    compatibles = {symbol: compatible for compatible, symbol
                   in re.findall(r'\.compatible = "(.*?)", \.data = &(\w+)', code)}
    return [Model(compatibles[found[1]], dict(_initialisers(code, found.end())))
            for found in re.finditer(r"const struct auo_model (\w+) =", code)]


def model_ids() -> list[str]:
    return [model.id for model in models()]


def model_id(name: str) -> str:
    """From a name as the compatible or the label has it."""
    return name.strip().lower().removeprefix("auo,").replace(" ", "-")


def find(name: str) -> Model:
    for model in models():
        if model.id == model_id(name):
            return model
    raise Failure(f"unknown panel {name!r}; choose one of: {' '.join(model_ids())}")
