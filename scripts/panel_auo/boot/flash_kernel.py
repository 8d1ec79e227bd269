# SPDX-License-Identifier: GPL-2.0
"""Debian's flash-kernel. It prefers a blob of ours to any kernel's, so ours follows the newest."""

import functools
import re
from pathlib import Path
from typing import Sequence

from ..migrate import Refusal
from . import kernel
from .kernel import Kernel
from .system import BootSystem, Edits, Outcome, Source

_PREFERRED = "/etc/flash-kernel/dtbs"
_OURS = f"{_PREFERRED}/panel-auo"


class FlashKernel(BootSystem):
    name = "flash-kernel"

    @functools.cached_property
    def _entry(self) -> dict[str, str]:
        """The board's fields in the database. The first of each counts."""
        machine = self.image.text("/etc/flash-kernel/machine").strip() \
            or self.image.text("/sys/firmware/devicetree/base/model").strip("\0")
        shipped = sorted(self.image.path("/usr/share/flash-kernel/db").glob("*.db"))
        database = "\n".join(map(self.image.text, ["/etc/flash-kernel/db",
                                                   *map(self.image.inside, shipped)]))
        stanzas = [re.findall(r"(?m)^([\w-]+):[ \t]*(.*?)[ \t]*$", stanza)
                   for stanza in re.split(r"\n[ \t]*\n", database)]
        return dict(reversed([field for fields in stanzas if ("Machine", machine) in fields
                              for field in fields]))

    def is_in_use(self) -> bool:
        return self.image.path("/usr/sbin/flash-kernel").exists() and "DTB-Id" in self._entry

    def tree_name(self) -> str:
        name = self._entry["DTB-Id"]
        if name.startswith(("!", "/")):
            raise Refusal(f"flash-kernel takes this board's tree only from {name}")
        return name

    def sources(self, booted: Kernel, tree_name: str) -> list[Source]:
        for path in self.image.path(_PREFERRED).rglob("*.dtb"):
            if path.name == Path(tree_name).name and path.parent != self.image.path(_OURS):
                raise Refusal(f"flash-kernel boots a tree of your own, {self.image.inside(path)}. "
                              'Have "panel-auo migrate --dtb" write one to take its place')
        return super().sources(booted, tree_name)

    def enabling(self, outcomes: Sequence[Outcome]) -> Edits:
        return self.disabling() | {self.image.path(_OURS) / Path(outcome.stock).name: outcome.blob
                                   for outcome in outcomes if not outcome.why_not}

    def disabling(self) -> Edits:
        folder = self.image.path(_OURS)
        names = [path.name for path in folder.glob("*.dtb")] + \
            [Path(self._entry["DTB-Id"]).name] if self.is_in_use() else []
        return dict.fromkeys(folder / name for name in names)

    def commands(self, enabling: bool) -> list[list[str]]:
        """A kernel that was once the newest has a copy of our tree in /boot too."""
        kernels = kernel.installed(self.image)
        return [["flash-kernel", each.release] for each in (kernels[-1:] if enabling else kernels)]

    def can_update(self) -> bool:
        """From an image, it would write to this machine's flash or disk."""
        writes_a_device = any(re.match("Mtd-|.*Boot-Device", field) for field in self._entry)
        return self.image.is_running or not writes_a_device and self.image.can_run()
