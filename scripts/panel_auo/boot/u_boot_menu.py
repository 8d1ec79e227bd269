# SPDX-License-Identifier: GPL-2.0
"""Debian's u-boot-menu. Each kernel gets a tree of ours, beside its own."""

import functools
import re
import shlex
from pathlib import Path
from typing import Sequence

from .. import Failure
from ..migrate import Refusal
from . import kernel
from .kernel import Kernel
from .system import BootSystem, Edits, Outcome, Source

_MENU = "/boot/extlinux/extlinux.conf"
_CONF = "/etc/u-boot-menu/conf.d/zz-panel-auo.conf"
_BLOB = "panel-auo.dtb"
_PACKAGES_FOLDER = "/usr/lib/linux-image-"
_SETTINGS = f"""\
# Written by "panel-auo enable"; "panel-auo disable" removes it.
U_BOOT_FDT="{_BLOB}"
"""
_NO_OVERLAYS = """\
# The panel depends on your overlays, so they are all in that tree.
# After you change them, run "panel-auo enable --refresh".
U_BOOT_FDT_OVERLAYS="none"
"""


class UBootMenu(BootSystem):
    name = "u-boot-menu"

    def is_in_use(self) -> bool:
        return "u-boot-update" in self.image.text(_MENU) \
            and self.image.path("/usr/sbin/u-boot-update").exists()

    @functools.cached_property
    def _settings(self) -> dict[str, str]:
        """As they are without ours. The files are shell, which is read here and not run."""
        names = ["/etc/default/u-boot"] + [
            f"{folder}/u-boot-menu/conf.d/{path.name}" for folder in ("/usr/share", "/etc")
            for path in sorted(self.image.path(f"{folder}/u-boot-menu/conf.d").glob("*.conf"))]
        return {name: value for file in names if file != _CONF for name, value in re.findall(
            r"(?m)^[ \t]*(?:export )?U_BOOT_(\w+)=(.*)", self.image.text(file))}

    def _setting(self, name: str, default: str = "") -> str:
        value = self._settings.get(name, "")
        try:
            if not re.search("[$`]", value):
                return "".join(shlex.split(value, comments=True)[:1]) or default
        except ValueError:
            pass
        raise Refusal(f"U_BOOT_{name} is {value}, which only a shell can work out")

    @property
    def _partition(self) -> str:
        """Where U-Boot's paths start."""
        separate = self.image.path("/boot").stat().st_dev != self.image.root.stat().st_dev
        return "/boot" * separate

    @property
    def _syncs(self) -> bool:
        return bool(self._partition) and self._setting("SYNC_DTBS") == "true"

    def _folder(self, booted: Kernel) -> str:
        return self._setting("FDT_DIR", "/dtbs/" if self._syncs else _PACKAGES_FOLDER) \
            + booted.release

    def tree_name(self) -> str:
        return self._setting("FDT")

    def kernels(self, tree_name: str) -> list[Kernel]:
        return kernel.installed(self.image)

    def _overlays(self, booted: Kernel) -> list[Path]:
        stem = f"{self._partition}/{self._setting('FDT_OVERLAYS_DIR', '/boot/dtbo')}"
        knows_versions = self.image.path("/usr/share/u-boot-menu/read-config").exists()
        folder = stem + booted.release * (knows_versions
                                          and self.image.path(stem + booted.release).is_dir())
        names = self._setting("FDT_OVERLAYS").split() \
            or sorted(path.name for path in self.image.path(folder).glob("*.dtbo"))
        return [path for name in names if (path := self.image.path(f"{folder}/{name}")).is_file()]

    def sources(self, booted: Kernel, tree_name: str) -> list[Source]:
        folder = self._partition + self._folder(booted)
        if not self.image.path(folder).is_dir() and not self._syncs:
            raise Refusal(f"U-Boot would look for its trees in {folder}, which is not there. With "
                          "a separate /boot, set U_BOOT_SYNC_DTBS=true and reinstall the kernel")
        own = self.image.path(tree_name if tree_name.startswith("/") else f"{folder}/{tree_name}")
        board = own if own.is_file() else super().sources(booted, tree_name)[0][0]
        return [(path, ()) for path in (board, *self._overlays(booted))]

    def enabling(self, outcomes: Sequence[Outcome]) -> Edits:
        merge = any(outcome.merged and not outcome.blob for outcome in outcomes)
        edits: Edits = {}
        for outcome in outcomes:
            # A new kernel's folder reaches /boot only after our hook has run.
            for folder in [self.image.path(self._partition + self._folder(outcome.kernel))] \
                    + [outcome.kernel.trees] * self._syncs:
                if outcome.merged and folder.is_dir():
                    edits[folder / _BLOB] = outcome.merged if merge else outcome.blob
        edits[self.image.path(_CONF)] = (_SETTINGS + _NO_OVERLAYS * merge).encode()
        return edits | {path: None for path in self.disabling() if path not in edits}

    def disabling(self) -> Edits:
        stems = {_PACKAGES_FOLDER, "/boot/dtbs/", f"/boot{_PACKAGES_FOLDER}"}
        stems |= {start + stem for start in ("", "/boot")
                  for stem in re.findall(r"/[^\s\"']*", self._settings.get("FDT_DIR", ""))}
        patterns = [f"{stem[1:]}*" for stem in sorted(stems)] + ["usr/lib/modules/*/dtb"]
        return dict.fromkeys([self.image.path(_CONF)] + [
            self.image.path(self.image.inside(folder)) / _BLOB for pattern in patterns
            for folder in sorted(self.image.root.glob(pattern)) if folder.is_dir()])

    def commands(self, enabling: bool) -> list[list[str]]:
        return [["u-boot-update"]]

    def can_update(self) -> bool:
        """Failing these, u-boot-update takes root= from the kernel that is running."""
        knows_root = re.search(r"(?m)^\s*[^#\s]\S*\s+/\s", self.image.text("/etc/fstab")) \
            or "ROOT" in self._settings or "root=" in self.image.text("/etc/kernel/cmdline")
        return self.image.is_running or bool(knows_root) and self.image.can_run()

    def _booted_trees(self) -> list[Path]:
        """An entry whose kernel has been removed boots nothing."""
        entries = [dict(re.findall(r"(?m)^\s*(linux|fdt) (\S+)", entry))
                   for entry in self.image.text(_MENU).split("\nlabel ")]
        return [self.image.path(self._partition + entry["fdt"]) for entry in entries
                if len(entry) == 2 and self.image.path(self._partition + entry["linux"]).exists()]

    def still_boots(self, path: Path) -> bool:
        return path in self._booted_trees()

    def check_enabled(self, booted: Kernel) -> None:
        if not self.still_boots(self.image.path(self._partition + self._folder(booted)) / _BLOB):
            raise Failure(f"u-boot-update did not put {_BLOB} into {_MENU}; see whether "
                          "U_BOOT_UPDATE is off, or a later file sets U_BOOT_FDT")
