# SPDX-License-Identifier: GPL-2.0
"""data/families.yaml, which explains each field."""

import functools
from dataclasses import dataclass, field
from typing import Any, Sequence

import yaml  # type: ignore

from .. import DATA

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
    under_aux_bus: bool = False
    video_ports: dict[str, Any] = field(default_factory=dict)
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
    unrouted: Sequence[str] = ()
    regulating_pwms: dict[str, str] = field(default_factory=dict)


@functools.cache
def _data() -> Any:
    return yaml.safe_load((DATA / "families.yaml").read_text())


def controllers() -> list[Controller]:
    return [Controller(**entry) for entry in _data()["outputs"]]


def socs() -> list[Soc]:
    return [Soc(**entry) for entry in _data()["pin_controllers"]]
