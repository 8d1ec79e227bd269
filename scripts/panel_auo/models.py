# SPDX-License-Identifier: GPL-2.0
"""The driver's figures for each model. "make tool-data" writes them, and a test compares them."""

import json
from dataclasses import dataclass
from typing import Any

from . import DATA, Failure


@dataclass(frozen=True)
class Model:
    compatible: str
    figures: dict[str, Any]  # by their names in struct auo_model

    @property
    def id(self) -> str:
        return self.compatible.split(",")[1]

    @property
    def name(self) -> str:
        return str(self.figures["name"])

    @property
    def link(self) -> str:
        return str(self.figures["link"])

    @property
    def is_lvds(self) -> bool:
        return self.link != "eDP"

    @property
    def links(self) -> int:
        return 2 if self.link == "dual LVDS" else 1

    def number(self, name: str) -> int:
        return int(self.figures[name])

    def span(self, name: str) -> list[int]:
        """A timing's least, typical and greatest."""
        return list(self.figures[f"timing.{name}"])

    def delay_ms(self, interval: str) -> int:
        return self.number(f"limit_us.{interval}") // 1000


def every() -> list[Model]:
    return [Model(*entry) for entry in json.loads((DATA / "models.json").read_text()).items()]


def ids() -> list[str]:
    return [model.id for model in every()]


def model_id(name: str) -> str:
    """From a name as the compatible or the label has it."""
    return name.strip().lower().removeprefix("auo,").replace(" ", "-")


def find(name: str) -> Model:
    for model in every():
        if model.id == model_id(name):
            return model
    raise Failure(f"unknown panel {name!r}; choose one of: {' '.join(ids())}")
