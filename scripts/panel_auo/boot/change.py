# SPDX-License-Identifier: GPL-2.0
"""Carrying a change out, so that the board boots wherever that stops."""

import contextlib
from dataclasses import replace
from pathlib import Path
from typing import Callable, Iterator

from .. import Failure, safely
from ..migrate import Refusal
from . import choice
from .armbian import Armbian
from .choice import Choice
from .flash_kernel import FlashKernel
from .image import Image
from .kernel import Kernel
from .raspberry_pi import RaspberryPi
from .system import BootSystem, Edits
from .u_boot_menu import UBootMenu

# U-Boot tries extlinux.conf before any boot script.
_SYSTEMS: tuple[Callable[[Image], BootSystem], ...] = (RaspberryPi, UBootMenu, Armbian, FlashKernel)

_BY_HAND = """\
Nothing was changed. To do it by hand, write a tree from the blob that your bootloader loads:
    panel-auo migrate --panel MODEL --dtb new.dtb BOARD.dtb [OVERLAY...]
Then have the bootloader load new.dtb instead, and do both again after each kernel upgrade."""


def boot_system(image: Image) -> BootSystem:
    found = [system for system in (kind(image) for kind in _SYSTEMS) if system.is_in_use()]
    own_menu = image.path("/boot/extlinux/extlinux.conf").exists()
    if image.path("/sys/firmware/efi").exists():
        raise Refusal(f"this system boots through UEFI, which enable does not know.\n{_BY_HAND}")
    if not found or own_menu and isinstance(found[0], FlashKernel):
        raise Refusal("this system boots by none of u-boot-menu, flash-kernel, Armbian's boot "
                      f"script and Raspberry Pi's firmware.\n{_BY_HAND}")
    return found[0]


def real(edits: Edits) -> Edits:
    return {path: data for path, data in edits.items() if safely.content(path) != data}


def describe(edits: Edits) -> Iterator[str]:
    for path, data in real(edits).items():
        yield f"{'remove' if data is None else 'change' if path.exists() else 'write'} {path}"


def _carry_out(system: BootSystem, edits: Edits, commands: list[list[str]]) -> None:
    for path, data in edits.items():
        if data is not None or not system.still_boots(path):
            safely.make(path, data)
    for command in commands:
        system.image.run(*command)
    for path, data in edits.items():
        if data is None and not system.still_boots(path):
            safely.make(path, None)


def _remove_empty(image: Image, folders: list[str]) -> None:
    for folder in sorted(folders, reverse=True):
        with contextlib.suppress(OSError):
            image.path(folder).rmdir()


def enable(system: BootSystem, booted: Kernel, wanted: Choice, edits: Edits, update: bool) -> None:
    """The choice is saved first, so that the next kernel's hook would finish the job."""
    image, file = system.image, system.image.path(choice.FILE)
    written = [file, *(path for path, data in edits.items() if data is not None)]
    new = {image.inside(folder) for path in written for folder in path.parents
           if not folder.exists()}
    wanted = replace(wanted, folders=sorted({*wanted.folders, *new}), finished=False)
    before = {path: safely.content(path) for path in reversed([file, *edits])}
    commands = system.commands(True) * update

    try:
        _carry_out(system, {file: wanted.encode(), **edits}, commands)
        if update:
            system.check_enabled(booted)
    except (Failure, OSError) as error:
        with contextlib.suppress(Failure, OSError):
            _carry_out(system, before, commands)
        _remove_empty(image, sorted(new))
        raise Failure(f"{error}\n" + ('Run "panel-auo disable" to go back.' if real(before) else
                                      "The old configuration is back.")) from error
    # dpkg could not remove an old kernel's folder while our tree was in it.
    _remove_empty(image, [image.inside(path.parent) for path, data in edits.items()
                          if data is None and before[path] and path.suffix == ".dtb"])
    if update or not system.commands(True):
        safely.write(file, replace(wanted, finished=True).encode())


def disabling(image: Image) -> list[tuple[BootSystem, Edits]]:
    """Of every system, since the board may have changed from one to another."""
    return [(system, system.disabling()) for system in (kind(image) for kind in _SYSTEMS)]


def disable(image: Image) -> list[list[str]]:
    """Returns the commands that are left to be run on the board."""
    file, folders = image.path(choice.FILE), [str(Path(choice.FILE).parent)]
    left: list[list[str]] = []
    with contextlib.suppress(Failure):
        folders += (choice.saved(image) or Choice("")).folders

    for system, edits in disabling(image):
        due = system.is_in_use() and (file.exists() or real(edits))
        commands = system.commands(False) if due else []
        if commands and not system.can_update():
            left, commands = left + commands, []
        _carry_out(system, edits, commands)

    _remove_empty(image, folders)
    safely.make(file, None)
    _remove_empty(image, folders)
    return left
