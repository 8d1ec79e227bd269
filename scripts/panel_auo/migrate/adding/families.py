# SPDX-License-Identifier: GPL-2.0
"""data/families.yaml, which explains each field."""

import functools
from dataclasses import dataclass, field
from typing import Any, Sequence

import yaml  # type: ignore

from ... import DATA
from ...dt.tree import Tree
from ...models import Model

Function = int | str  # of a pin, in its controller's terms


@dataclass(frozen=True)
class Controller:
    family: str
    compatible: str
    channel: str = ""
    also: str = ""
    pins: dict[str, Function] = field(default_factory=dict)
    hpd: dict[str, Function] = field(default_factory=dict)
    no_hpd: str = ""
    assumes: str = ""


@dataclass(frozen=True)
class Soc:
    compatible: str = ""
    binding: str = ""
    banks: Sequence[Sequence[Any]] = ()
    pwms: dict[str, int] = field(default_factory=dict)
    pwm_pins: Sequence[Sequence[Any]] = ()
    pads: Sequence[Sequence[int]] = ()
    pad_control: int = 0


@functools.cache
def _data() -> Any:
    return yaml.safe_load((DATA / "families.yaml").read_text())


def controllers() -> list[Controller]:
    return [Controller(**entry) for entry in _data()["outputs"]]


def socs() -> list[Soc]:
    return [Soc(**entry) for entry in _data()["pin_controllers"]]


def nearest_example(tree: Tree, model: Model) -> str:
    return next(str(entry["file"]) for entry in _data()["examples"] if entry["link"] in model.link
                and (entry["compatible"] == ".*"
                     or any(node.is_a(entry["compatible"]) for node in tree.nodes)))
