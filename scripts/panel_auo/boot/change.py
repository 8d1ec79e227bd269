# SPDX-License-Identifier: GPL-2.0
"""Carrying a change out so that the board boots wherever that stops, and reading it back."""

import contextlib
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Callable, Sequence

from .. import Failure, safely
from . import choice, systems
from .choice import Choice
from .image import Image
from .system import BootSystem, Edits


def pending(edits: Edits) -> Edits:
    """Those that would change something."""
    return {path: data for path, data in edits.items()
            if safely.content(path) != data or path.is_symlink()}


def describe(edits: Edits) -> list[str]:
    steps = []
    for path, data in pending(edits).items():
        if data is None:
            steps.append(f"remove {path}")
        elif safely.content(path) is None:
            steps.append(f"write {path}")
        else:
            steps.append(f"change {path}")
    return steps


class _Reading:
    """What the bootloader is told, apart from which tree to load."""

    def __init__(self, system: BootSystem) -> None:
        self._name = system.name
        self._settings = system.other_settings()
        self._missing = {name for name in system.named_files() if not system.image.exists(name)}

    def check_against(self, before: "_Reading") -> None:
        for name in sorted(self._missing - before._missing):
            raise Failure(f"{self._name} would look for {name}, which is not there")
        for line in before._settings:
            if line not in self._settings:
                raise Failure(f'{self._name} would lose "{line}"')
        for line in self._settings:
            if line not in before._settings:
                raise Failure(f'{self._name} would gain "{line}"')


def _apply(image: Image, readers: Sequence[BootSystem], edits: Edits,
           update: Callable[[], None] | None = None, even_if_full: bool = False) -> list[Path]:
    """A file goes only once nothing names it. Returns those that had to stay."""
    for path, data in edits.items():
        if data is not None:
            safely.put(path, data, even_if_full)

    named = {image.own_file(name) for system in readers for name in system.named_files()}
    for path, data in edits.items():
        if data is None and path not in named:
            safely.remove(path)
    if update:
        update()
    return [path for path, data in edits.items() if data is None and path in named]


def _remove_empty(image: Image, folders: Sequence[str]) -> None:
    for folder in sorted(folders, reverse=True):
        with contextlib.suppress(OSError):
            image.own_file(folder).rmdir()


def _saved_bytes(edits: Edits) -> Edits:
    """In the order in which they can go back."""
    return {path: safely.content(path) for path in reversed(edits)}


def _go_back(image: Image, readers: Sequence[BootSystem], saved: Edits,
             update: Callable[[], None] | None) -> str:
    """Returns what to tell the user."""
    try:
        _apply(image, readers, saved, update, even_if_full=True)
    except (Failure, OSError) as error:
        if pending(saved):
            return f'Putting the old files back failed too ({error}). Run "panel-auo disable".'
        return f"The old files are back, but {error}"
    if pending(saved):
        return 'Not all of the old files are back. Run "panel-auo disable".'
    return "The old configuration is back."


def enable(system: BootSystem, wanted: Choice, edits: Edits, runs_update: bool,
           check_what_boots: Callable[[], None]) -> None:
    """The choice is saved first, so that after a kill the next kernel's hook would finish."""
    image, file = system.image, system.image.own_file(choice.FILE)
    written = [file, *(path for path, data in edits.items() if data is not None)]
    new_folders = sorted({image.name_of(folder) for path in written for folder in path.parents
                          if not folder.exists()})
    wanted = replace(wanted, folders=sorted({*wanted.folders, *new_folders}))
    edits = {file: replace(wanted, finished=False).encode(), **edits}

    update = system.run_update if runs_update else None
    saved, before = _saved_bytes(edits), _Reading(system)
    try:
        _apply(image, [system], edits, update)
        _Reading(system).check_against(before)
        check_what_boots()
        safely.put(file, wanted.encode(), even_if_full=True)
    except (Failure, OSError) as error:
        result = _go_back(image, [system], saved, update)
        _remove_empty(image, new_folders)
        raise Failure(f"{error}\n{result}") from error

    # dpkg could not remove an old kernel's folder while our tree was in it.
    _remove_empty(image, [image.name_of(path.parent) for path, data in edits.items()
                          if data is None and saved[path] and path.suffix == ".dtb"])


@dataclass
class Disabling:
    """Of every system, since the board may have changed from one to another."""
    image: Image
    choice: Choice
    edits: Edits = field(default_factory=dict)
    readers: list[BootSystem] = field(default_factory=list)
    needs_update: BootSystem | None = None

    @property
    def was_enabled(self) -> bool:
        return bool(pending(self.edits)) or self.image.exists(choice.FILE)


def disabling(image: Image) -> Disabling:
    saved = Choice("")
    with contextlib.suppress(Failure):
        saved = choice.saved(image) or saved

    found = Disabling(image, saved)
    for system in systems.every(image):
        edits = system.disabling(saved)
        # Two systems may share a file, of which only one has lines of ours.
        found.edits |= {path: data for path, data in edits.items()
                        if path not in pending(found.edits)}
        if system.is_in_use():
            found.readers.append(system)
        was_in_use = pending(edits) or saved.system == system.name
        if was_in_use and system.must_run_update():
            found.needs_update = system
    return found


def _check_boot_is_mounted(found: Disabling) -> None:
    """Without its boot files, we would only forget the choice while our tree boots on."""
    image = found.image
    if found.readers or systems.unsupported(image) or not image.exists(choice.FILE):
        return
    if pending(found.edits) and image.listing("/boot", "vmlinu*"):
        return
    raise Failure(f"a panel is enabled, but no boot files are in {image.path('/boot')}. Mount the "
                  "boot partition (on a Raspberry Pi, at boot/firmware) and run this again. If "
                  f"the board boots in another way now, remove {image.path(choice.FILE)}")


def disable(found: Disabling) -> list[str]:
    """Returns what keeps the board from its stock tree. The choice stays until nothing does."""
    image, system = found.image, found.needs_update
    _check_boot_is_mounted(found)
    if system and not system.can_run_update():
        return [f'On the board, run "sudo panel-auo disable": only {system.update_command} can '
                "put the stock tree where this board boots it from."]

    saved = _saved_bytes(found.edits)
    before = [_Reading(reader) for reader in found.readers]
    try:
        kept = _apply(image, found.readers, found.edits, system.run_update if system else None,
                      even_if_full=True)
        for reader, reading in zip(found.readers, before):
            _Reading(reader).check_against(reading)
    except (Failure, OSError) as error:
        raise Failure(f"{error}\n{_go_back(image, found.readers, saved, None)}") from error

    if kept := [path for path in kept if path.exists()]:
        return [f"A line that is not ours names {path}, so that stays. Remove the line, and run "
                "this again." for path in kept]

    folders = [str(Path(choice.FILE).parent), *found.choice.folders]
    _remove_empty(image, folders)
    safely.remove(image.own_file(choice.FILE))
    _remove_empty(image, folders)
    return []
