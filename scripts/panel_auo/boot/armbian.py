# SPDX-License-Identifier: GPL-2.0
"""Armbian's boot scripts, which take their settings from armbianEnv.txt.

Most get an overlay, since a missing or failing one leaves the stock tree. The i.MX6's scripts
take none, and get a whole tree.
"""

import posixpath
import re
from typing import Sequence

from ..migrate import Refusal
from . import kernel
from .choice import Choice
from .image import encode
from .kernel import Kernel
from .system import (OUR_OVERLAY, OUR_TREE, REMARK, Blob, BootSystem, Edits, Outcome, cut_out,
                     is_ours)

KERNELS = ("/boot/Image", "/boot/zImage", "/boot/uImage")

_ENV = "/boot/armbianEnv.txt"
_TREES = "/boot/dtb"
_USER_OVERLAYS = "/boot/overlay-user"
_LIST = re.compile(r"(?m)^[ \t]*user_overlays=.*")

# Each kernel upgrade empties /boot/dtb, and the script puts that before fdtfile.
_OUR_FDTFILE = f"../{OUR_TREE}"
_OUR_LINES = re.compile(rf"(?m)(\n?{re.escape(REMARK)}\r?\n)?"
                        rf"^[ \t]*(fdtfile=|findfdt=setenv fdtfile )\.\./{OUR_TREE}\r?(\n|\Z)")


def blob_for(system: BootSystem, booted: Kernel, name: str) -> str:
    """/boot/dtb is the last kernel's alone, and is filled only after that kernel's hooks.

    Each kernel's package has a copy, which serves until then.
    """
    if not name.startswith(f"{_TREES}/"):
        return name
    is_in_place = not system.installing and booted.release == system.next_kernel("").release
    if is_in_place and system.image.is_file(name):
        return name

    packaged = booted.trees + name.removeprefix(_TREES)
    if name.endswith(".dtb"):
        packaged = booted.tree(name.removeprefix(f"{_TREES}/"))
    if packaged and system.image.is_file(packaged) and not is_in_place:
        return packaged
    return name


def _environment(text: str) -> dict[str, str]:
    """As U-Boot's "env import -t" reads it, which keeps a carriage return."""
    found = {}
    for line in text.split("\n"):
        name, equals, value = line.lstrip(" \t").partition("=")
        if equals and not name.startswith("#"):
            found[name] = value
    return found


def _words(value: str) -> list[str]:
    return re.findall(r"[^ \t]+", value)


class _Script(BootSystem):
    name = "Armbian's boot script"

    @property
    def _script(self) -> str:
        return self.image.text("/boot/boot.scr") or self.image.text("/boot/boot.ini")

    @property
    def _env(self) -> dict[str, str]:
        return _environment(self.image.text(_ENV))

    def _stock_env(self) -> dict[str, str]:
        return _environment(_OUR_LINES.sub("\n", self.image.text(_ENV)))

    def tree_name(self) -> str:
        name = self._stock_env().get("fdtfile", "")
        if name.endswith("\r"):
            raise Refusal(f"the fdtfile line of {_ENV} ends in a carriage return, which U-Boot "
                          "takes for a part of the name; save the file with Unix line ends")
        return name.strip()

    def next_kernel(self, tree_name: str) -> Kernel:
        """The one that was installed last, whatever its version."""
        if self.installing:
            return Kernel(self.image, self.installing)

        present = [name for name in KERNELS if self.image.is_file(name)]
        loaded = [name for name in present
                  if re.search(rf"[/}} ]{posixpath.basename(name)}\b", self._script)]
        for name in loaded or present:
            if not (found := kernel.identify(self.image, name)):
                raise Refusal(f"the script boots {name}, which is no kernel that is installed")
            return found
        return super().next_kernel(tree_name)

    def _board(self, tree_name: str) -> str:
        """Some scripts look for it both with and without the vendor's folder."""
        name = f"{_TREES}/{tree_name}"
        if self.image.is_file(name) or is_ours(name):
            return name
        alike = self.image.search(_TREES, posixpath.basename(tree_name))
        return alike[0] if alike else name


class Armbian(_Script):
    takes_an_overlay = True
    drops_every_overlay = True

    def is_in_use(self) -> bool:
        return self.image.is_file(_ENV) and "user_overlays" in self._script

    def _kernel_overlays(self, board: str) -> list[list[str]]:
        """For each name in overlays=, the files that the script tries for it."""
        folder = posixpath.dirname(board)
        patterns = re.findall(r"(?m)^[^#\n]*\bload\b.*?(\S*/overlay/\S*\$\{overlay_file}\.dtbo)",
                              self._script)
        variables = {"${prefix}": "/boot/", "${fdtdir}": folder,
                     "${overlay_prefix}": self._env.get("overlay_prefix", "")}
        found = []
        for name in _words(self._env.get("overlays", "")):
            tried = patterns or ["${fdtdir}/overlay/${overlay_prefix}-${overlay_file}.dtbo"]
            for variable, value in (variables | {"${overlay_file}": name}).items():
                tried = [pattern.replace(variable, value) for pattern in tried]
            found.append(tried)
        return found

    def _user_overlays(self) -> list[str]:
        return [f"{_USER_OVERLAYS}/{name}.dtbo"
                for name in _words(self._env.get("user_overlays", ""))]

    def _blobs(self, booted: Kernel, tree_name: str) -> list[Blob]:
        board = self._board(tree_name)
        names = [blob_for(self, booted, board)]
        for tried in self._kernel_overlays(board):
            candidates = [blob_for(self, booted, name) for name in tried]
            names += list(filter(self.image.is_file, candidates))[:1]
        names += filter(self.image.is_file, self._user_overlays())
        return list(map(Blob, names))

    def stock(self, booted: Kernel, tree_name: str) -> list[Blob]:
        return [blob for blob in self._blobs(booted, tree_name) if not is_ours(blob.name)]

    def loads(self, tree_name: str) -> list[Blob]:
        return self._blobs(self.next_kernel(tree_name), tree_name)

    def named_files(self) -> set[str]:
        return set(self._user_overlays())

    def other_settings(self) -> list[str]:
        theirs = [name for name in self._user_overlays() if not is_ours(name.replace("\r", ""))]
        return theirs + [f"{name}={value}" for name, value in self._env.items()
                         if name != "user_overlays"]

    def has_our_line(self) -> bool:
        return OUR_OVERLAY in self._env.get("user_overlays", "").split()

    def commented_out(self) -> str:
        is_commented = re.search(rf"(?m)^[ \t]*#.*user_overlays=.*{OUR_OVERLAY}|#{OUR_OVERLAY}",
                                 self.image.text(_ENV))
        return _ENV if is_commented and not self.has_our_line() else ""

    def _without_ours(self) -> str:
        """A line that only we need has no space before our name."""
        text = re.sub(rf"(?m)^[ \t]*user_overlays={OUR_OVERLAY}\r?(\n|\Z)", "",
                      self.image.text(_ENV))
        return _LIST.sub(lambda line: re.sub(rf"(?<==){OUR_OVERLAY} | {OUR_OVERLAY}(?!\S)", "",
                                             line[0]), text)

    def _with_ours_last(self) -> str:
        """Of several such lines, the last counts. A CR at its end stays with the user's name."""
        if _words(self._env.get("user_overlays", ""))[-1:] == [OUR_OVERLAY]:
            return self.image.text(_ENV)

        text = self._without_ours()
        for line in list(_LIST.finditer(text))[-1:]:
            return f"{text[:line.end()]} {OUR_OVERLAY}{text[line.end():]}"
        if text.startswith("\ufeff"):
            return f"{text}\nuser_overlays={OUR_OVERLAY}"
        return f"user_overlays={OUR_OVERLAY}\n{text}"

    def enabling(self, outcomes: Sequence[Outcome], tree_name: str) -> Edits:
        if outcomes[0].why_not:
            return self.disabling(Choice(""))
        return {self.image.own_file(f"{_USER_OVERLAYS}/{OUR_OVERLAY}.dtbo"): outcomes[0].blob,
                self.image.path(_ENV): encode(self._with_ours_last())}

    def notices(self, outcomes: Sequence[Outcome]) -> list[str]:
        return [f"The {name} line of {_ENV} has a carriage return, so U-Boot does not find the "
                "overlay that is named before it." for name in ("overlays", "user_overlays")
                if re.search(r"\S\r", self._env.get(name, "").replace(f"{OUR_OVERLAY}\r", ""))]

    def disabling(self, choice: Choice) -> Edits:
        edits: Edits = {}
        if self.image.is_file(_ENV):
            edits[self.image.path(_ENV)] = encode(self._without_ours())
        edits[self.image.own_file(f"{_USER_OVERLAYS}/{OUR_OVERLAY}.dtbo")] = None
        return edits


class ArmbianWithoutOverlays(_Script):
    """The board does not boot if the tree that fdtfile names is missing."""

    def is_in_use(self) -> bool:
        script = self._script
        return self.image.is_file(_ENV) and "armbianEnv.txt" in script \
            and "dtb/${fdtfile}" in script and "user_overlays" not in script

    def _runs_findfdt(self) -> bool:
        """UDOO's script has U-Boot set fdtfile anew, after it has read armbianEnv.txt."""
        return "run findfdt" in self._script

    def tree_name(self) -> str:
        return "" if self._runs_findfdt() else super().tree_name()

    def stock(self, booted: Kernel, tree_name: str) -> list[Blob]:
        return [Blob(blob_for(self, booted, self._board(tree_name)))]

    def loads(self, tree_name: str) -> list[Blob]:
        name = self._env.get("fdtfile", tree_name)
        if self._runs_findfdt():
            name = self._env.get("findfdt", tree_name).removeprefix("setenv fdtfile ")
        return [Blob(self._board(name))]

    def named_files(self) -> set[str]:
        """Only ours is certain, as the script may choose among the others."""
        if any(self._env.get(name, "").rstrip().endswith(_OUR_FDTFILE)
               for name in ("fdtfile", "findfdt")):
            return {f"/boot/{OUR_TREE}"}
        return set()

    def other_settings(self) -> list[str]:
        lines = self.image.text(_ENV).split("\n")
        return [line for line in lines if line.strip() not in ("", REMARK)
                and not line.rstrip().endswith(_OUR_FDTFILE)]

    def has_our_line(self) -> bool:
        return bool(_OUR_LINES.search(self.image.text(_ENV)))

    def commented_out(self) -> str:
        if re.search(rf"(?m)^[ \t]*#.*fdtfile.\.\./{OUR_TREE}", self.image.text(_ENV)) \
                and not self.has_our_line():
            return _ENV
        return ""

    def _without_ours(self) -> str:
        text = self.image.text(_ENV)
        while found := _OUR_LINES.search(text):
            text = cut_out(found)
        return text

    def enabling(self, outcomes: Sequence[Outcome], tree_name: str) -> Edits:
        if outcomes[0].why_not:
            return self.disabling(Choice(""))
        setting = "findfdt=setenv fdtfile " if self._runs_findfdt() else "fdtfile="
        text = f"{self._without_ours()}\n{REMARK}\n{setting}{_OUR_FDTFILE}\n"
        return {self.image.own_file(f"/boot/{OUR_TREE}"): outcomes[0].merged,
                self.image.path(_ENV): encode(text)}

    def disabling(self, choice: Choice) -> Edits:
        edits: Edits = {}
        if self.image.is_file(_ENV):
            edits[self.image.path(_ENV)] = encode(self._without_ours())
        edits[self.image.own_file(f"/boot/{OUR_TREE}")] = None
        return edits
