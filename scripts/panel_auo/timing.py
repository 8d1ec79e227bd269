# SPDX-License-Identifier: GPL-2.0
"""panel-timing nodes: which ones a model allows, and the best one for a clock."""

from dataclasses import astuple, dataclass
from typing import Iterator

from . import Failure
from .models import Model

PROPERTIES = ("clock-frequency", "hactive", "hfront-porch", "hsync-len", "hback-porch",
              "vactive", "vfront-porch", "vsync-len", "vback-porch")

_PARTS = ("front_porch", "sync_len", "back_porch")
_LONGEST = 0xffff
_AS_GOOD_AS_60_HZ = 0.05
_MOST_DIVIDERS = 8


@dataclass(frozen=True)
class Timing:
    hz: int
    hactive: int
    hfront: int
    hsync: int
    hback: int
    vactive: int
    vfront: int
    vsync: int
    vback: int

    @property
    def htotal(self) -> int:
        return self.hactive + self.hfront + self.hsync + self.hback

    @property
    def vtotal(self) -> int:
        return self.vactive + self.vfront + self.vsync + self.vback

    @property
    def refresh(self) -> float:
        return self.hz / (self.htotal * self.vtotal)

    def node(self) -> str:
        lines = (f"\t{name} = <{value}>;" for name, value in zip(PROPERTIES, astuple(self)))
        return "\n".join(["panel-timing {", *lines, "};"])


def _blanking(model: Model, axis: str) -> tuple[int, int, int]:
    least, typical, most = map(sum, zip(*(model.span(axis + part) for part in _PARTS)))
    return least, typical, _LONGEST if model.number("any_blanking") else most


def _most_pixels(model: Model) -> int:
    khz = model.number("max_khz_at_60")
    return (khz * 1000 - 1) // 60 if khz else _LONGEST ** 2


def faults(model: Model, timing: Timing) -> list[str]:
    """The limits that it breaks. drivers/timing.c asks the same of it."""
    found = []
    for what, value, (least, _, most) in (
            ("hactive", timing.hactive, model.span("hactive")),
            ("vactive", timing.vactive, model.span("vactive")),
            ("clock-frequency", timing.hz, model.span("pixelclock")),
            ("the horizontal blanking", timing.htotal - timing.hactive, _blanking(model, "h")),
            ("the vertical blanking", timing.vtotal - timing.vactive, _blanking(model, "v"))):
        if not least <= value <= most:
            allowed = str(least) if least == most else f"{least} to {most}"
            found.append(f"{what} is {value}, and {model.name} allows {allowed}")
    if found:
        return found

    if timing.htotal * timing.vtotal > _most_pixels(model):
        found.append(f"the total size times 60 Hz is {timing.htotal * timing.vtotal * 60}, and "
                     f"{model.name} needs it under {model.number('max_khz_at_60') * 1000}")
    if timing.refresh < model.number("min_refresh"):
        found.append(f"the refresh rate is {timing.refresh:.2f} Hz, and {model.name} needs "
                     f"{model.number('min_refresh')}")
    if model.links == 2 and (timing.hfront | timing.hsync | timing.hback) & 1:
        found.append("a horizontal porch or sync is odd, and two links need even ones")
    return found


def _share(model: Model, axis: str, blanking: int) -> list[int]:
    """The datasheet's porches and sync. The back porch takes the difference, and then the rest."""
    ranges = [model.span(axis + part) for part in _PARTS]
    shares = [typical for _, typical, _ in ranges]
    for index in 2, 0, 1:
        shares[index] = max(ranges[index][0], shares[index] + blanking - sum(shares))
    return shares


def _totals(model: Model, hz: int) -> Iterator[tuple[int, int]]:
    """For each height, the widths that come nearest to 60 Hz."""
    width, height, step = model.span("hactive")[1], model.span("vactive")[1], model.links
    (hleast, _, hmost), (vleast, _, vmost) = _blanking(model, "h"), _blanking(model, "v")
    for vtotal in range(height + vleast, height + min(vmost, height) + 1):
        widest = min(width + hmost, _most_pixels(model) // vtotal) // step * step
        below = hz // (60 * vtotal) // step * step
        if widest >= width + hleast:
            for htotal in below, below + step:
                yield max(width + hleast, min(htotal, widest)), vtotal


def best(model: Model, clocks: list[int]) -> Timing:
    """Of those as near to 60 Hz as any, the nearest to the datasheet's mode."""
    width, height = model.span("hactive")[1], model.span("vactive")[1]
    own = (width + _blanking(model, "h")[1], height + _blanking(model, "v")[1])

    def rank(candidate: tuple[int, int, int]) -> tuple[float, float]:
        hz, htotal, vtotal = candidate
        return (max(abs(hz / (htotal * vtotal) - 60), _AS_GOOD_AS_60_HZ),
                abs(htotal / own[0] - 1) + 2 * abs(vtotal / own[1] - 1))

    hz, htotal, vtotal = min(((hz, *totals) for hz in clocks for totals in _totals(model, hz)),
                             key=rank)
    timing = Timing(*[hz, width, *_share(model, "h", htotal - width),
                      height, *_share(model, "v", vtotal - height)])
    if broken := faults(model, timing):
        raise Failure(f"no timing has that clock: {broken[0]}")
    return timing


def divided(model: Model, parent_hz: int) -> list[int]:
    """The clocks in range that an integer divider makes, those nearest the datasheet's first."""
    least, typical, most = model.span("pixelclock")
    nearest = parent_hz // typical
    clocks = sorted({parent_hz // divider for divider
                     in range(max(nearest - _MOST_DIVIDERS, 1), nearest + _MOST_DIVIDERS)},
                    key=lambda hz: abs(hz - typical))
    if not (allowed := [hz for hz in clocks if least <= hz <= most]):
        raise Failure(f"no integer divider will do: the nearest clock is {clocks[0]} Hz, and "
                      f"{model.name} allows a clock-frequency of {least} to {most}")
    return allowed
