# SPDX-License-Identifier: GPL-2.0
"""What each way of booting has to tell, and to do."""

import abc
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

from ..migrate import Refusal
from . import kernel
from .image import Image
from .kernel import Kernel

Edits = dict[Path, bytes | None]  # what each file is to hold, if anything, in a safe order
Source = tuple[Path, Sequence[str]]  # a blob, and Raspberry Pi's parameters for it


@dataclass(frozen=True)
class Outcome:
    """What one kernel is to boot."""
    kernel: Kernel
    stock: str = ""  # the name of the blob that it comes from
    why_not: str = ""  # if this is set, the blobs below are the stock ones
    blob: bytes | None = None  # for the bootloader to use with the overlays that it has
    merged: bytes | None = None  # a tree with those overlays in it


class BootSystem(abc.ABC):
    name: str
    takes_an_overlay = False  # in place of a whole tree

    def __init__(self, image: Image) -> None:
        self.image = image

    @abc.abstractmethod
    def is_in_use(self) -> bool:
        ...

    def tree_name(self) -> str:
        """Empty if the bootloader chooses."""
        return ""

    def kernels(self, tree_name: str) -> list[Kernel]:
        """Those that get a tree of ours. The last is the one that boots next."""
        return kernel.installed(self.image)[-1:]

    def sources(self, booted: Kernel, tree_name: str) -> list[Source]:
        """The distribution's blob, and then the overlays that are configured, but for ours."""
        if not (path := booted.tree(tree_name)):
            raise Refusal(f"it has no {tree_name} in {self.image.inside(booted.trees)}")
        return [(path, ())]

    @abc.abstractmethod
    def enabling(self, outcomes: Sequence[Outcome]) -> Edits:
        ...

    @abc.abstractmethod
    def disabling(self) -> Edits:
        """It goes by the files alone, so it also ends an enabling that was cut short."""

    def commands(self, enabling: bool) -> list[list[str]]:
        """Those that make the edits take effect."""
        return []

    def can_update(self) -> bool:
        return self.image.can_run()

    def still_boots(self, path: Path) -> bool:
        """Whether a file may not go until those commands have run."""
        return False

    def check_enabled(self, booted: Kernel) -> None:
        """Raises a Failure if the commands did not do as we expect."""
