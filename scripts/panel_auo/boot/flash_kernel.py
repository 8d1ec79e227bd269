# SPDX-License-Identifier: GPL-2.0
"""Debian's flash-kernel. It prefers a blob of ours to any kernel's, so ours follows the newest.

On most boards it only copies the blob to /boot/dtbs, which we then do ourselves. On the others it
writes the blob to flash or appends it to the kernel, and has to be run.
"""

import functools
import posixpath
import re
from typing import Sequence

from .. import models
from ..migrate import Refusal
from . import kernel
from .choice import Choice
from .kernel import Kernel
from .system import Blob, BootSystem, Edits, Outcome

MACHINE_FILE = "/etc/flash-kernel/machine"

_PREFERRED = "/etc/flash-kernel/dtbs"
_OURS = f"{_PREFERRED}/panel-auo"
_COPIES = "/boot/dtbs"

Stanza = dict[str, list[str]]


def _writes_a_device(stanza: Stanza) -> bool:
    return any(re.match("Mtd-|.*Boot-Device", field) for field in stanza)


def _only_copies(stanza: Stanza) -> bool:
    return not _writes_a_device(stanza) and "Boot-DTB-Path" not in stanza \
        and stanza.get("DTB-Append", ["no"])[0] == "no" and "DTB-Append-From" not in stanza \
        and stanza.get("Method", ["generic"])[0] == "generic"


def _has_our_panel(blob: bytes) -> bool:
    return any(f"{model.compatible}\0".encode() in blob for model in models.every())


class FlashKernel(BootSystem):
    name = "flash-kernel"
    update_command = "flash-kernel"

    @property
    def is_installed(self) -> bool:
        return self.image.exists("/usr/sbin/flash-kernel")

    @functools.cached_property
    def machine(self) -> str:
        return self.image.text(MACHINE_FILE).strip() \
            or self.image.text("/sys/firmware/devicetree/base/model").strip("\0")

    @functools.cached_property
    def _database(self) -> list[Stanza]:
        names = ["/etc/flash-kernel/db", *self.image.listing("/usr/share/flash-kernel/db", "*.db")]
        stanzas = []
        for text in re.split(r"\n[ \t]*\n", "\n".join(map(self.image.text, names))):
            stanza: Stanza = {}
            for field, value in re.findall(r"(?m)^[ \t]*([\w-]+):[ \t]+(.*?)[ \t]*$", text):
                stanza.setdefault(field, []).append(value)
            stanzas.append(stanza)
        return stanzas

    @functools.cached_property
    def _entry(self) -> Stanza:
        """The board's fields in the database. The first of each counts."""
        entry: Stanza = {}
        for stanza in self._database:
            if self.machine in stanza.get("Machine", ()):
                entry = stanza | entry
        return entry

    def is_in_use(self) -> bool:
        return self.is_installed and "DTB-Id" in self._entry

    def tree_name(self) -> str:
        name = self._entry["DTB-Id"][0]
        if name.startswith(("!", "/")):
            raise Refusal(f"flash-kernel takes this board's tree only from {name}")
        return name

    def _users_own(self, tree_name: str) -> list[str]:
        return [name for name in self.image.search(_PREFERRED, posixpath.basename(tree_name))
                if not name.startswith(f"{_OURS}/")]

    def stock(self, booted: Kernel, tree_name: str) -> list[Blob]:
        for name in self._users_own(tree_name):
            raise Refusal(f"flash-kernel boots a tree of your own, {name}. "
                          'Have "panel-auo migrate --dtb" write one to take its place')
        return [Blob(self.packaged_tree(booted, tree_name))]

    def _copy(self, release: str, tree_name: str) -> str:
        """Where flash-kernel has put the blob for that kernel, if it has."""
        return next(iter(self.image.search(f"{_COPIES}/{release}", posixpath.basename(tree_name))),
                    "")

    def _script(self) -> str:
        """Without its header, which has the time in it."""
        path = self._entry.get("Boot-Script-Path", ["/boot/boot.scr"])[0]
        return self.image.read(path)[64:].decode(errors="replace")

    def _scripts_release(self) -> str:
        found = re.search(r"fk_kvers '(.*)'", self._script())
        return found[1] if found else self.next_kernel("").release

    def loads(self, tree_name: str) -> list[Blob]:
        return [Blob(self._copy(self._scripts_release(), tree_name))]

    def named_files(self) -> set[str]:
        return set(self.image.search(f"{_COPIES}/{self._scripts_release()}", "*.dtb"))

    def other_settings(self) -> list[str]:
        return [line for line in self._script().splitlines() if "bootargs" in line]

    def has_our_line(self) -> bool:
        return bool(self.image.listing(_OURS, "*.dtb"))

    def enabling(self, outcomes: Sequence[Outcome], tree_name: str) -> Edits:
        edits: Edits = {self.image.own_file(name): None
                        for name in self.image.listing(_OURS, "*.dtb")}
        if not outcomes[0].why_not:
            name = f"{_OURS}/{posixpath.basename(tree_name)}"
            edits[self.image.own_file(name)] = outcomes[0].blob
        return edits

    def updating(self, outcomes: Sequence[Outcome], tree_name: str) -> Edits:
        outcome = outcomes[0]
        if self.must_run_update() or not outcome.blob:
            return {}
        return {self.image.path(self._copy(outcome.kernel.release, tree_name)): outcome.blob}

    def must_run_update(self) -> bool:
        """Also if it has yet to install the newest kernel. In a hook, it is about to."""
        if not self.is_in_use():
            return self._may_be_out_of_reach()
        if not _only_copies(self._entry):
            return True
        newest = self.next_kernel("").release
        return not self._copy(newest, self._entry["DTB-Id"][0]) \
            or self._scripts_release() != newest

    def _may_be_out_of_reach(self) -> bool:
        """Of a board that we cannot name: whether any with our blob's name does more than copy."""
        ours = {posixpath.basename(name) for name in self.image.listing(_OURS, "*.dtb")}
        return any(posixpath.basename(stanza.get("DTB-Id", [""])[0]) in ours
                   and not _only_copies(stanza) for stanza in self._database)

    def can_run_update(self) -> bool:
        """From an image, it would write to this machine's flash or disk."""
        if not self.is_in_use():
            return False
        return self.image.is_running or not _writes_a_device(self._entry) and self.image.can_run

    def run_update(self) -> None:
        """In an image it cannot look at the board, so it is told which that is."""
        self.image.run("flash-kernel", "--machine", self.machine, self.next_kernel("").release)

    def disabling(self, choice: Choice) -> Edits:
        """flash-kernel gives our blob to each kernel that it installs, so each copy goes back."""
        ours = self.image.listing(_OURS, "*.dtb")
        names = {posixpath.basename(name) for name in (*ours, choice.tree) if name}
        edits: Edits = {}
        for name in sorted(names):
            if self.is_installed and not self._users_own(name):
                edits |= self._stock_copies(name)
        for name in names:
            edits[self.image.own_file(f"{_OURS}/{name}")] = None
        return edits

    def _stock_copies(self, tree_name: str) -> Edits:
        """A kernel that has no blob of that name was given another kernel's."""
        kernels = kernel.installed(self.image)
        stock = {each.release: each.tree(tree_name) for each in kernels if each.tree(tree_name)}
        edits: Edits = {}
        for each in kernels:
            copy = self._copy(each.release, tree_name)
            if not copy:
                continue
            source = copy  # which changes nothing, but clears away a draft that a kill left
            if stock and _has_our_panel(self.image.read(copy)):
                source = stock.get(each.release) or list(stock.values())[-1]
            edits[self.image.path(copy)] = self.image.read(source)
        return edits
