# SPDX-License-Identifier: GPL-2.0
"""What every reader of a file offers: its channels' samples, a chunk at a time."""

from dataclasses import dataclass
from typing import Any, Iterator, Protocol, Sequence

import numpy.typing as npt

from .. import Failure

MAX_BYTES = 8 * 2 ** 30

Array = npt.NDArray[Any]


def refuse_past_the_limit(size: int, what: str) -> None:
    if size > MAX_BYTES:
        raise Failure(f"{what} {size / 2 ** 30:.1f} GiB, and the limit is {MAX_BYTES >> 30} GiB; "
                      "save a part of it")


@dataclass(frozen=True)
class Timebase:
    """What the user says of a file's times."""
    rate: float = 0
    column: str = ""
    unit: str = ""


@dataclass(frozen=True)
class Chunk:
    """Of one channel. Each value holds until the next time."""
    channel: int
    seconds: Array
    values: Array


class Reader(Protocol):
    names: list[str]
    numbers: list[int]  # by which each channel can be mapped; 0 for none
    notes: list[str]  # what it had to assume
    resolution: float  # in seconds; known from the first chunk on

    def is_logic(self, channel: int) -> bool:
        """Whether it is known beforehand to have only 0 and 1."""

    def chunks(self, channels: Sequence[int]) -> Iterator[Chunk]:
        """In order of time for each channel. It may be called again."""
