# SPDX-License-Identifier: GPL-2.0
"""Raspberry Pi's firmware. It gets an overlay, which it skips if the file is missing."""

import re
from dataclasses import replace
from typing import Sequence

from ..migrate import Refusal
from . import kernel, pi_config
from .choice import Choice
from .image import encode
from .kernel import Kernel
from .pi_config import FOLDER, Setting
from .system import OUR_OVERLAY, REMARK, Blob, BootSystem, Edits, Outcome, is_ours

_LINE = rf"[ \t]*dtoverlay={OUR_OVERLAY}[ \t]*\r?(?:\n|\Z)"
_BLOCK = re.compile(rf"\r?\n{re.escape(REMARK)}\r?\n(?P<all>\[all]\r?\n)(?P<model>\[pi\d]\r?\n)?"
                    rf"[# \t]*{_LINE}(?(model)(?:\[all]\r?(?:\n|\Z))?)")

# The names under which Raspberry Pi OS puts its kernels into the firmware's folder.
_FLAVOURS = {"kernel_2712.img": "rpi-2712", "kernel8.img": "rpi-v8", "kernel8_rt.img": "rpi-v8-rt",
             "kernel7l.img": "rpi-v7l", "kernel7.img": "rpi-v7", "kernel.img": "rpi-v6"}


def _without_ours(text: str) -> str:
    """Lines that were added after ours stay in their section."""
    while found := _BLOCK.search(text):
        before, after = text[:found.start()], text[found.end():]
        if after:
            if not before.endswith("\n"):
                before += "\n"
            before += found["all"]
        text = before + after
    return re.sub(f"(?m)^{_LINE}", "", text)


def _generation(tree_name: str) -> str:
    """The filter that keeps our overlay's pins from a card that moves to another kind of Pi."""
    for chip, name in ("bcm2712", "pi5"), ("bcm2711", "pi4"):
        if chip in tree_name:
            return name
    return ""


def _default_kernels(tree_name: str, settings: list[Setting]) -> list[str]:
    """The firmware takes the first that it finds."""
    is_64_bit = pi_config.last(settings, "arm_64bit")
    if "bcm2712" in tree_name:
        return ["kernel_2712.img", "kernel8.img"]
    if "bcm2711" in tree_name:
        return ["kernel7l.img"] if is_64_bit == "0" else ["kernel8.img", "kernel7l.img"]
    if is_64_bit not in ("", "0"):
        return ["kernel8.img"]
    return ["kernel.img"] if "bcm2708" in tree_name else ["kernel7.img", "kernel8.img"]


class RaspberryPi(BootSystem):
    name = "Raspberry Pi's firmware"
    takes_an_overlay = True
    is_a_pi = True

    def is_in_use(self) -> bool:
        """Not where it starts U-Boot on every model."""
        return self.image.is_file(pi_config.FILE) and not any(
            setting.name == "kernel" and "u-boot" in setting.value
            for setting in pi_config.obeyed(self.image, ""))

    def may_start_u_boot(self) -> bool:
        return any(setting.name == "kernel" and "u-boot" in setting.value
                   for setting in pi_config.settings(self.image))

    def next_kernel(self, tree_name: str) -> Kernel:
        """Several flavours are installed side by side, and rpi-update brings one of its own."""
        settings = pi_config.obeyed(self.image, tree_name)
        chosen = pi_config.last(settings, "kernel")
        if "u-boot" in chosen:
            raise Refusal(f"config.txt has this board start {chosen}, and no menu or script of "
                          "U-Boot's that enable knows is there")
        names = [chosen] if chosen else _default_kernels(tree_name, settings)
        present = [name for name in names if self.image.is_file(f"{FOLDER}/{name}")]

        for name in present[:1] or names:
            packaged = [each for each in kernel.installed(self.image)
                        if each.flavour == _FLAVOURS.get(name)]
            # A kernel that is being installed gets there after our first hook.
            if packaged and (not present or packaged[-1].release == self.installing):
                return packaged[-1]
            if found := kernel.identify(self.image, f"{FOLDER}/{name}"):
                return found
        if not chosen and not present:
            return super().next_kernel(tree_name)
        raise Refusal(f"the firmware boots {FOLDER}/{(present or names)[0]}, which is no kernel "
                      "that is installed")

    def _file(self, booted: Kernel, name: str, tree_name: str) -> str:
        """The firmware's folder has the next kernel's blobs, once that is fully installed."""
        is_in_place = booted.release != self.installing \
            and booted.release == self.next_kernel(tree_name).release
        relative = name.removeprefix(f"{FOLDER}/")
        if is_in_place or "/" in relative.removeprefix("overlays/"):
            return name
        for folder in booted.trees, f"{booted.trees}/broadcom":
            if self.image.is_file(f"{folder}/{relative}"):
                return f"{folder}/{relative}"
        return name

    def _blobs(self, booted: Kernel, tree_name: str, holding: tuple[str, ...] = ()) -> list[Blob]:
        settings = pi_config.obeyed(self.image, tree_name, holding)
        overlays_folder = pi_config.overlays_folder(settings)
        board = pi_config.last(settings, "device_tree") or tree_name
        blobs = [Blob(self._file(booted, f"{FOLDER}/{board}", tree_name))]

        for setting in settings:
            given = re.sub(r"^([\w-]+):", r"\1,", setting.value).split(",")
            if setting.name in ("dtparam", "device_tree_param"):
                blobs[-1] = replace(blobs[-1], dtparams=(*blobs[-1].dtparams, *given))
            elif setting.name in ("dtoverlay", "device_tree_overlay") and given[0]:
                name = f"{overlays_folder}{given[0]}.dtbo"
                blobs.append(Blob(self._file(booted, name, tree_name), tuple(given[1:])))
            elif setting.name == "dtoverlay":
                blobs.append(Blob(""))  # it only ends the last overlay's parameters
        return blobs

    def _without_our_blob(self, blobs: list[Blob]) -> list[Blob]:
        """The parameters that follow our line are the board's."""
        return [replace(blob, name="") if is_ours(blob.name) else blob for blob in blobs]

    def stock(self, booted: Kernel, tree_name: str) -> list[Blob]:
        return self._without_our_blob(self._blobs(booted, tree_name))

    def alternatives(self, booted: Kernel, tree_name: str) -> dict[str, list[Blob]]:
        conditions = {setting.conditions for setting in pi_config.settings(self.image)
                      if setting.conditions and setting.is_for(tree_name)}
        found = {}
        for holding in sorted(conditions):
            why = (f"config.txt has lines under [{']['.join(holding)}], and only the firmware "
                   "knows whether they apply")
            found[why] = self._without_our_blob(self._blobs(booted, tree_name, holding))
        return found

    def loads(self, tree_name: str) -> list[Blob]:
        return self._blobs(self.next_kernel(tree_name), tree_name)

    def _our_files(self) -> list[str]:
        return self.image.search(FOLDER, f"*{OUR_OVERLAY}.dtbo")

    def named_files(self) -> set[str]:
        """Only ours matters, as the firmware skips any overlay that is missing."""
        if not self.has_our_line():
            return set()
        return set(self._our_files()) or {f"{FOLDER}/overlays/{OUR_OVERLAY}.dtbo"}

    def other_settings(self) -> list[str]:
        return [f"{setting.name}={setting.value} {setting.model} {setting.conditions}"
                for setting in pi_config.settings(self.image) if setting.value != OUR_OVERLAY]

    def has_our_line(self) -> bool:
        return any(setting.value == OUR_OVERLAY for setting in pi_config.settings(self.image))

    def commented_out(self) -> str:
        for name in pi_config.files(self.image):
            if re.search(rf"(?m)^[ \t]*#[# \t]*{_LINE}", self.image.text(name)) \
                    and not self.has_our_line():
                return name
        return ""

    def _is_last(self, tree_name: str) -> bool:
        overlays = [setting for setting in pi_config.settings(self.image)
                    if setting.name == "dtoverlay" and setting.value and setting.is_for(tree_name)]
        ours = Setting("dtoverlay", OUR_OVERLAY, _generation(tree_name), ())
        return overlays[-1:] == [ours] and all(each.value != OUR_OVERLAY for each in overlays[:-1])

    def enabling(self, outcomes: Sequence[Outcome], tree_name: str) -> Edits:
        without_ours = self.disabling(Choice(""))
        if outcomes[0].why_not:
            return without_ours

        folder = pi_config.overlays_folder(pi_config.obeyed(self.image, tree_name))
        edits: Edits = {self.image.own_file(f"{folder}{OUR_OVERLAY}.dtbo"): outcomes[0].blob}
        if not self._is_last(tree_name):
            lines = [f"dtoverlay={OUR_OVERLAY}"]
            if model := _generation(tree_name):
                lines = [f"[{model}]", *lines, "[all]"]
            block = "\n".join(["", REMARK, "[all]", *lines, ""])

            config = self.image.path(pi_config.FILE)
            edits |= {path: data for path, data in without_ours.items() if data is not None}
            edits[config] = (edits[config] or b"") + encode(block)
        return edits

    def disabling(self, choice: Choice) -> Edits:
        edits: Edits = {self.image.path(name): encode(_without_ours(self.image.text(name)))
                        for name in pi_config.files(self.image)}
        for name in f"{FOLDER}/overlays/{OUR_OVERLAY}.dtbo", *self._our_files():
            edits[self.image.own_file(name)] = None
        return edits
