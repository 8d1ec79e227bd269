# SPDX-License-Identifier: GPL-2.0
"""What each way of booting has to tell, and to do."""

import abc
import re
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Sequence

from .. import Failure
from ..migrate import Refusal
from . import kernel
from .choice import Choice
from .extlinux import Menu
from .image import Image
from .kernel import Kernel

# What each file is to hold, in a safe order. None removes it.
Edits = dict[Path, bytes | None]

OUR_TREE = "panel-auo.dtb"
OUR_OVERLAY = "panel-auo-enabled"
STOCK_LABEL = "panel-auo-stock"  # of the entry that u-boot-menu's menu gets from us
REMARK = '# Added by "panel-auo enable"; "panel-auo disable" removes it.'


def is_ours(name: str) -> bool:
    return PurePosixPath(name).name in (OUR_TREE, f"{OUR_OVERLAY}.dtbo")


def cut_out(ours: re.Match[str]) -> str:
    """The text without our lines. The line before them is ended again if the user's follow."""
    before, after = ours.string[:ours.start()], ours.string[ours.end():]
    if before and after and not before.endswith("\n"):
        before += "\n"
    return before + after


@dataclass(frozen=True)
class Blob:
    """A tree or an overlay that the bootloader loads."""
    name: str
    parameters: tuple[str, ...] = ()  # Raspberry Pi's, from the line that names it
    dtparams: tuple[str, ...] = ()  # from the lines after that


@dataclass(frozen=True)
class Outcome:
    """What one kernel is to boot."""
    kernel: Kernel
    stock: tuple[Blob, ...] = ()  # what it would boot without us
    why_not: str = ""  # if this is set, the blobs below are the stock ones
    blob: bytes | None = None  # for the bootloader to use with the overlays that it has
    merged: bytes | None = None  # a tree with those overlays in it


class BootSystem(abc.ABC):
    name: str
    takes_an_overlay = False  # in place of a whole tree
    is_a_pi = False  # it loads overlays as Raspberry Pi's firmware does, and not as U-Boot
    drops_every_overlay = False  # if one fails

    def __init__(self, image: Image, installing: str = "") -> None:
        """In a kernel's hook, the release being installed may have yet to reach its place."""
        self.image = image
        self.installing = installing

    @abc.abstractmethod
    def is_in_use(self) -> bool:
        """It runs no program, and refuses nothing."""

    # What it would boot without us.

    def tree_name(self) -> str:
        """Empty if the bootloader chooses."""
        return ""

    def next_kernel(self, tree_name: str) -> Kernel:
        if not (kernels := kernel.installed(self.image)):
            raise Failure(f"there is no kernel in {self.image.path('/boot')}")
        return kernels[-1]

    def kernels(self, tree_name: str) -> list[Kernel]:
        """Those that get a tree of ours."""
        return [self.next_kernel(tree_name)]

    @abc.abstractmethod
    def stock(self, booted: Kernel, tree_name: str) -> list[Blob]:
        """The board's blob, and then the overlays that are configured, but for ours."""

    def alternatives(self, booted: Kernel, tree_name: str) -> dict[str, list[Blob]]:
        """What it would load if a condition held that only the bootloader can test."""
        return {}

    def packaged_tree(self, booted: Kernel, tree_name: str) -> str:
        if not (name := booted.tree(tree_name)):
            raise Refusal(f"it has no {tree_name} in {booted.trees}")
        return name

    # What it will boot, going by the files as they are now.

    @abc.abstractmethod
    def loads(self, tree_name: str) -> list[Blob]:
        """The tree and the overlays of the next boot, ours among them."""

    @abc.abstractmethod
    def named_files(self) -> set[str]:
        """Each that the bootloader may look for, on the next boot or from a menu."""

    @abc.abstractmethod
    def other_settings(self) -> list[str]:
        """All that the bootloader is told which is no business of ours."""

    @abc.abstractmethod
    def has_our_line(self) -> bool:
        """Whether what enable added is still there, and in effect."""

    def commented_out(self) -> str:
        """The file in which the user has turned our line into a comment, if there is one."""
        return ""

    # Changing that.

    @abc.abstractmethod
    def enabling(self, outcomes: Sequence[Outcome], tree_name: str) -> Edits:
        """The edits that last. See updating()."""

    def updating(self, outcomes: Sequence[Outcome], tree_name: str) -> Edits:
        """Those that update_command would make from them, where we can make them ourselves."""
        return {}

    update_command = ""

    def must_run_update(self) -> bool:
        """Whether only update_command can make a change take effect."""
        return False

    def can_run_update(self) -> bool:
        return False

    def run_update(self) -> None:
        """Only if both of those hold."""

    def notices(self, outcomes: Sequence[Outcome]) -> list[str]:
        """What the user has to know of how this system will behave."""
        return []

    @abc.abstractmethod
    def disabling(self, choice: Choice) -> Edits:
        """It goes by the files, so it also ends an enabling that was cut short."""


class MenuSystem(BootSystem):
    """One that boots the default entry of extlinux.conf."""

    def loads(self, tree_name: str) -> list[Blob]:
        menu = Menu(self.image)
        if not menu.default:
            return []
        return [Blob(name) for name in (menu.tree(menu.default, tree_name),
                                        *menu.overlays(menu.default))]

    def named_files(self) -> set[str]:
        return Menu(self.image).named_files()
