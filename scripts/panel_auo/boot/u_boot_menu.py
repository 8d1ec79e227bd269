# SPDX-License-Identifier: GPL-2.0
"""Debian's u-boot-menu. Each kernel gets a tree of ours beside its own, and a setting names that.

We change the menu's tree lines ourselves, as u-boot-update will from then on. Running that would
rewrite every other line too: without the user's edits and, in an image, with the PC's root=.
"""

import functools
import posixpath
import re
import shlex
from typing import Sequence

from ..migrate import Refusal
from . import extlinux, kernel, u_boot_settings
from .choice import Choice
from .extlinux import Entry, Menu
from .image import encode
from .kernel import PACKAGES_FOLDER, Kernel
from .system import OUR_TREE, REMARK, STOCK_LABEL, Blob, Edits, MenuSystem, Outcome, is_ours
from .u_boot_settings import OUR_FILE, Settings

_STOCK_BLOCK = re.compile(
    rf"(?m)\n^{re.escape(REMARK)}\r?\nlabel {STOCK_LABEL}\r?\n(?:[ \t#].*\n)*")
_COMMENTED = re.compile(rf"(?im)^\s*#[#\s]*(U_BOOT_FDT=|fdt\s)\S*{OUR_TREE}")

_SETTINGS = """\
# Written by "panel-auo enable"; "panel-auo disable" removes it.

# A kernel that has no tree of ours must not lose your own settings.
for panel_auo_release in $(linux-version list); do
\t{unless}[ -e {folder}"$panel_auo_release/{tree}" ] || return 0
done

U_BOOT_FDT="{tree}"
"""
_NO_OVERLAYS = """\
# The panel depends on your overlays, so they are all in that tree.
# After you change them, run "panel-auo enable --refresh".
[ "$U_BOOT_FDT" != "{tree}" ] || U_BOOT_FDT_OVERLAYS="none"
"""


def _release(entry: Entry) -> str:
    found = re.fullmatch(r".*/vmlinu[xz]-(.+)", entry.value("kernel"))
    return found[1] if found else ""


def _is_for_rescue(entry: Entry) -> bool:
    """u-boot-update gives these no overlays."""
    return bool(re.fullmatch(r"l\d+r", entry.label))


def _set_tree_lines(rows: list[str], entry: Entry, tree_line: str, overlays_line: str) -> None:
    """Each line keeps its place. u-boot-update leaves a blank one for overlays, after the tree."""
    old_tree = entry.line("fdt") or entry.line("fdtdir")
    old_overlays = entry.line("fdtoverlays")
    if not old_tree:
        return

    at = old_tree.number
    indent = rows[at][:len(rows[at]) - len(rows[at].lstrip())]
    if old_overlays:
        if old_overlays.value.split() != overlays_line.split()[1:]:
            rows[old_overlays.number] = indent + overlays_line
    elif overlays_line and rows[at + 1:at + 2] == [indent]:
        rows[at + 1] = indent + overlays_line
    elif overlays_line:
        tree_line += f"\n{indent}{overlays_line}"
    if tree_line != f"{old_tree.keyword} {old_tree.value}":
        rows[at] = indent + tree_line


class UBootMenu(MenuSystem):
    name = "u-boot-menu"
    update_command = "u-boot-update"

    def _users_settings(self, may_run: bool) -> Settings:
        names = [name for name in u_boot_settings.files(self.image) if name != OUR_FILE]
        return Settings(self.image, names, may_run)

    @functools.cached_property
    def _settings(self) -> Settings:
        return self._users_settings(may_run=True)

    def is_in_use(self) -> bool:
        """With its updates switched off, the menu is the user's own."""
        if "u-boot-update" not in self.image.text(extlinux.FILE) \
                or not self.image.exists("/usr/sbin/u-boot-update"):
            return False
        updates = self._users_settings(may_run=False).guess("UPDATE", "true") == "true"
        return updates or self.image.exists(OUR_FILE)

    def _menu(self) -> Menu:
        """Without the entry that we add."""
        return Menu(self.image, _STOCK_BLOCK.sub("", self.image.text(extlinux.FILE)))

    def _stem(self, settings: Settings) -> str:
        """A kernel's release completes it to the folder of its trees, as U-Boot sees that."""
        syncs = self._menu().partition and settings.get("SYNC_DTBS") == "true"
        return settings.get("FDT_DIR", "/dtbs/" if syncs else PACKAGES_FOLDER)

    def _folder(self, booted: Kernel) -> str:
        return self._menu().partition + self._stem(self._settings) + booted.release

    def _overlays(self, settings: Settings, release: str) -> list[str]:
        """As U-Boot sees them."""
        partition = self._menu().partition
        folder = settings.get("FDT_OVERLAYS_DIR", "/boot/dtbo")
        knows_releases = self.image.exists("/usr/share/u-boot-menu/read-config")
        if knows_releases and self.image.is_dir(f"{partition}/{folder}{release}"):
            folder += release

        names = settings.get("FDT_OVERLAYS").split() or [
            posixpath.basename(name)
            for name in self.image.listing(f"{partition}/{folder}", "*.dtbo")]
        return [f"{folder}/{name}" for name in names
                if self.image.is_file(f"{partition}/{folder}/{name}")]

    def _overlays_line(self, settings: Settings, entry: Entry) -> str:
        paths = [] if _is_for_rescue(entry) else self._overlays(settings, _release(entry))
        return f"fdtoverlays  {' '.join(paths)}" if paths else ""

    def _stock_tree_line(self, tree: str, folder: str) -> str:
        """What u-boot-update writes, for that U_BOOT_FDT."""
        if tree.startswith("/") and self.image.exists(tree):
            return f"fdt {tree}"
        if tree and self.image.exists(f"{self._menu().partition}{folder}/{tree}"):
            return f"fdt {folder}/{tree}"
        return f"fdtdir {folder}/"

    def tree_name(self) -> str:
        return self._settings.get("FDT")

    def kernels(self, tree_name: str) -> list[Kernel]:
        return kernel.installed(self.image)

    def next_kernel(self, tree_name: str) -> Kernel:
        """The menu says, unless it has yet to hear of a kernel that came or went."""
        newest = super().next_kernel(tree_name)
        by_release = {each.release: each for each in kernel.installed(self.image)}
        menu = self._menu()
        listed = {_release(entry) for entry in menu.entries}
        if menu.default and newest.release in listed and _release(menu.default) in by_release:
            return by_release[_release(menu.default)]

        labels = {f"l{number}": each for number, each in enumerate(reversed(by_release.values()))}
        return labels.get(self._settings.guess("DEFAULT", "l0").rstrip("r"), newest)

    def stock(self, booted: Kernel, tree_name: str) -> list[Blob]:
        folder, partition = self._folder(booted), self._menu().partition
        syncs = self._settings.get("SYNC_DTBS") == "true" \
            or self.image.exists("/etc/kernel/postinst.d/zz-sync-dtb")
        if not self.image.is_dir(folder) and not (partition and syncs):
            raise Refusal(f"U-Boot would look for its trees in {folder}, which is not there. With "
                          "a separate /boot, set U_BOOT_SYNC_DTBS=true (on Debian 12, install "
                          "u-boot-menu's example zz-sync-dtb) and reinstall the kernel")

        board = partition + tree_name if tree_name.startswith("/") else f"{folder}/{tree_name}"
        if not self.image.is_file(board):
            board = self.packaged_tree(booted, tree_name)
        return [Blob(board), *(Blob(self._menu().file(f"/{path}"))
                               for path in self._overlays(self._settings, booted.release))]

    def other_settings(self) -> list[str]:
        return [line for line in Menu(self.image).describe(extlinux.TREE_KEYWORDS)
                if not line.startswith(f"{STOCK_LABEL}: ")]

    def has_our_line(self) -> bool:
        return bool(re.search(rf"(?m)^\s*U_BOOT_FDT=\S*{OUR_TREE}", self.image.text(OUR_FILE)))

    def commented_out(self) -> str:
        for name in OUR_FILE, extlinux.FILE:
            if _COMMENTED.search(self.image.text(name)):
                return name
        return ""

    def _check_that_ours_will_count(self) -> None:
        names = u_boot_settings.files(self.image)
        for name in names[names.index(OUR_FILE) + 1:]:
            if re.search(r"(?m)^[^#\n]*\bU_BOOT_FDT=", self.image.text(name)):
                raise Refusal(f"{name} sets U_BOOT_FDT, and is read after ours; rename it to "
                              f"come before {posixpath.basename(OUR_FILE)}")

    def _check_the_menu_follows_the_settings(self, outcome: Outcome, tree_name: str) -> None:
        """The next u-boot-update would undo such an edit, so we cannot tell which is meant."""
        menu = self._menu()
        entry = menu.default
        if not entry or _release(entry) != outcome.kernel.release or not outcome.stock \
                or is_ours(entry.value("fdt")):
            return

        board, *overlays = (blob.name for blob in outcome.stock)
        strays = [name for name in menu.overlays(entry) if name not in overlays]
        if entry.value("fdt") and self.image.path(board) != self.image.path(
                menu.tree(entry, tree_name)):
            strays.append(menu.tree(entry, tree_name))
        if strays := [name for name in strays if self.image.exists(name)]:
            raise Refusal(f"{extlinux.FILE} loads {strays[0]}, and u-boot-menu's settings do not. "
                          "Put that into /etc/default/u-boot, or run u-boot-update to drop it")

    @staticmethod
    def _merges(outcomes: Sequence[Outcome]) -> bool:
        return any(outcome.merged and not outcome.blob for outcome in outcomes)

    def _our_settings(self, merges: bool) -> bytes:
        """With no U_BOOT_FDT or overlays to hide, u-boot-update's own fallback will do."""
        folder = shlex.quote(self._menu().partition + self._stem(self._settings))
        text = _SETTINGS.format(folder=folder, tree=OUR_TREE,
                                unless="" if merges else '[ -z "$U_BOOT_FDT" ] || ')
        if merges:
            text += _NO_OVERLAYS.format(tree=OUR_TREE)
        return encode(text)

    def enabling(self, outcomes: Sequence[Outcome], tree_name: str) -> Edits:
        self._check_that_ours_will_count()
        merges = self._merges(outcomes)
        edits: Edits = {}
        for outcome in outcomes:
            self._check_the_menu_follows_the_settings(outcome, tree_name)

            # On a separate /boot, a new kernel's folder is copied there after our first hook.
            folders = [self._folder(outcome.kernel)]
            if self._menu().partition:
                folders.append(outcome.kernel.trees)
            for folder in folders:
                if outcome.merged and self.image.is_dir(folder):
                    edits[self.image.own_file(f"{folder}/{OUR_TREE}")] = \
                        outcome.merged if merges else outcome.blob

        edits[self.image.own_file(OUR_FILE)] = self._our_settings(merges)
        for name in self._our_trees():
            edits.setdefault(self.image.own_file(name), None)
        return edits

    def _stock_block(self, entry: Entry) -> str:
        """The default entry once more, with the stock tree. The next u-boot-update drops it."""
        folder = self._stem(self._settings) + _release(entry)
        lines = [f"menu label Linux {_release(entry)}, with the stock device tree"]
        lines += [f"{line.keyword} {line.value}" for line in entry.lines
                  if line.keyword not in (*extlinux.TREE_KEYWORDS, "menu")]
        lines += [self._stock_tree_line(self.tree_name(), folder),
                  self._overlays_line(self._settings, entry)]
        return f"\n{REMARK}\nlabel {STOCK_LABEL}\n" + "".join(
            f"\t{line}\n" for line in lines if line)

    def updating(self, outcomes: Sequence[Outcome], tree_name: str) -> Edits:
        menu, merges = self._menu(), self._merges(outcomes)
        with_a_tree = {outcome.kernel.release for outcome in outcomes if outcome.merged
                       and self.image.is_dir(self._folder(outcome.kernel))}
        rows = menu.text.split("\n")
        for entry in menu.entries:
            folder = self._stem(self._settings) + _release(entry)
            overlays_line = self._overlays_line(self._settings, entry)
            if _release(entry) in with_a_tree:
                _set_tree_lines(rows, entry, f"fdt {folder}/{OUR_TREE}",
                                "" if merges else overlays_line)
            elif is_ours(entry.value("fdt")):
                _set_tree_lines(rows, entry, self._stock_tree_line(self.tree_name(), folder),
                                overlays_line)

        text = "\n".join(rows)
        if menu.default and _release(menu.default) in with_a_tree:
            text += self._stock_block(menu.default)
        return {self.image.path(extlinux.FILE): encode(text)}

    def notices(self, outcomes: Sequence[Outcome]) -> list[str]:
        if not self._merges(outcomes):
            return []
        return ["The panel depends on your overlays, so they all go into our tree. Adding, "
                "removing or renaming one then does nothing until you run "
                '"panel-auo enable --refresh".']

    def _our_trees(self) -> list[str]:
        """Wherever any release of ours may have put one."""
        settings = self._users_settings(may_run=False)
        stems = {PACKAGES_FOLDER, "/dtbs/", settings.guess("FDT_DIR", PACKAGES_FOLDER)}
        folders = [f"{name}/dtb" for name in self.image.listing("/usr/lib/modules")]
        for stem in sorted(stems):
            for start in stem, f"/boot{stem}":
                folders += self.image.listing(posixpath.dirname(start),
                                              f"{posixpath.basename(start)}*")
        found = {f"{folder}/{OUR_TREE}" for folder in folders if self.image.is_dir(folder)}
        return sorted(found | set(filter(is_ours, self.named_files())))

    def _stock_menu(self, choice: Choice) -> str:
        """An image's settings are only read here, so that its programs need not run."""
        settings = self._users_settings(may_run=self.image.is_running)
        menu = self._menu()
        had_no_overlays = "U_BOOT_FDT_OVERLAYS" in self.image.text(OUR_FILE)
        stock = [entry for entry in Menu(self.image).entries if entry.label == STOCK_LABEL]
        tree = settings.get("FDT") if settings.is_known("FDT") else choice.tree

        rows = menu.text.split("\n")
        for entry in menu.entries:
            if not is_ours(entry.value("fdt")):
                continue
            overlays = entry.value("fdtoverlays")
            if had_no_overlays and not _is_for_rescue(entry):
                try:
                    overlays = " ".join(self._overlays(settings, _release(entry)))
                except Refusal:
                    overlays = stock[0].value("fdtoverlays") if stock else ""
            tree_line = self._stock_tree_line(tree, posixpath.dirname(entry.value("fdt")))
            _set_tree_lines(rows, entry, tree_line, f"fdtoverlays  {overlays}" if overlays else "")
        return "\n".join(rows)

    def disabling(self, choice: Choice) -> Edits:
        """Our setting goes only after the menu, which needs it to tell of the overlays."""
        edits: Edits = {}
        menu = self.image.text(extlinux.FILE)
        if "u-boot-update" in menu and "label panel-auo\n" not in menu.replace("\r", ""):
            edits[self.image.path(extlinux.FILE)] = encode(self._stock_menu(choice))
        edits[self.image.own_file(OUR_FILE)] = None
        for name in self._our_trees():
            edits[self.image.own_file(name)] = None
        return edits
