# SPDX-License-Identifier: GPL-2.0
"""Which channel is which signal."""

import math
import re
from dataclasses import dataclass
from typing import Sequence

from .. import Failure

SIGNALS = ("VDD", "HPD", "video", "VLED", "PWM", "LED_EN")


@dataclass(frozen=True)
class Channel:
    """One that the files have."""
    file: int
    index: int
    name: str
    number: int


@dataclass(frozen=True)
class Source:
    channel: Channel
    inverted: bool = False
    scale: float = 1


def is_called(name: str, wanted: str) -> bool:
    """In any letter case, and with "LED EN" or "led-en" for LED_EN."""
    return re.sub(r"[-_\s]", "", name).lower() == re.sub(r"[-_\s]", "", wanted).lower()


def _has_part(name: str, wanted: str) -> bool:
    """Instruments put a channel's number and its label together, as in "CH1 PWM" and "CH1V"."""
    name = name.rpartition("/")[2]
    found = re.fullmatch(r"(?i)((?:ch(?:annel)?|c) ?\d+)[\s_:]*(\D.*)", name)
    return any(is_called(part, wanted) for part in (name, *(found.groups() if found else ())))


def _find(wanted: str, channels: Sequence[Channel]) -> list[Channel]:
    """By the exact name, then by ever looser ones, and last by the column's number."""
    if found := [each for each in channels if each.name == wanted]:
        return found
    if found := [each for each in channels if is_called(each.name, wanted)]:
        return found
    if found := [each for each in channels if _has_part(each.name, wanted)]:
        return found
    number = wanted.removeprefix("#")
    return [each for each in channels if each.number and str(each.number) == number]


def _source(text: str, channels: Sequence[Channel], listing: str) -> Source:
    """A channel whose own name has a ! or a * in it comes first."""
    name, inverted, scale = text, False, 1.0
    if not any(each.name == text for each in channels):
        name, inverted = text.removeprefix("!"), text.startswith("!")
        if scaled := re.fullmatch(r"(.+?)\s*\*\s*([^*]*)", name):
            name = scaled[1]
            try:
                scale = float(scaled[2])
            except ValueError:
                scale = 0
            if not scale or not math.isfinite(scale):
                raise Failure(f"{scaled[2]!r} is no scale; write it as in VLED=CH2*20")

    found = _find(name, channels)
    if not found:
        raise Failure(f"it has no channel {name!r}; {listing}")
    if len(found) > 1:
        raise Failure(f"{len(found)} channels could be {name}; {listing}")
    return Source(found[0], inverted, scale)


def _describe(channel: Channel) -> str:
    if channel.number:
        return f"{channel.name!r} (#{channel.number})"
    return repr(channel.name)


def sources(channels: Sequence[Channel], asked: Sequence[str]) -> dict[str, Source]:
    listing = "its channels are: " + (", ".join(map(_describe, channels)) or "none")
    chosen: dict[str, Source] = {}
    for pair in asked:
        wanted, _, text = pair.partition("=")
        signal = next((signal for signal in SIGNALS if is_called(signal, wanted)), "")
        if not signal or not text:
            raise Failure(f"--map {pair!r} is not SIGNAL=CHANNEL; the signals are "
                          + ", ".join(SIGNALS))
        if signal in chosen:
            raise Failure(f"{signal} is mapped twice")
        chosen[signal] = _source(text, channels, listing)

    taken = [source.channel for source in chosen.values()]
    for signal in SIGNALS:
        own = [each for each in channels if each not in taken and signal not in chosen
               and _has_part(each.name, signal)]
        if len(own) > 1:
            raise Failure(f"{len(own)} channels could be {signal}; choose one by its number, as in "
                          f"--map {signal}=#2; {listing}")
        chosen |= {signal: Source(each) for each in own}

    if not chosen:
        raise Failure(f"no channel is mapped; {listing}. Say which is which, as in "
                      f"--map VDD=CHANNEL; the signals are {', '.join(SIGNALS)}")
    for channel in taken:
        if taken.count(channel) > 1:
            raise Failure(f"{channel.name!r} is mapped to two signals")
    return chosen
