# SPDX-License-Identifier: GPL-2.0
"""The tree that a bootloader makes of a board's blob and its overlays."""

import posixpath
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Sequence

from .. import Failure, NotInstalled
from ..dt import files, parameters, pi_loader
from ..dt.tree import Tree
from ..migrate import Refusal
from .image import Image
from .system import Blob, BootSystem

_DTMERGE = "/usr/bin/dtmerge"


@dataclass
class Loaded:
    tree: Tree
    skipped: list[str] = field(default_factory=list)  # what the bootloader leaves out, and why
    # The overlays that we may have applied otherwise than it does, and why.
    doubtful: dict[Blob, str] = field(default_factory=dict)


def read_tree(image: Image, name: str) -> Tree:
    if not image.is_file(name):
        raise Failure("there is no such file")
    raw = image.read(name)
    if not raw.startswith(files.MAGIC):
        raise Failure("it is not a device tree blob")
    if len(raw) < max(int.from_bytes(raw[4:8], "big"), 40):
        raise Failure("the blob is cut short")
    return Tree(raw)


def _as_u_boot(system: BootSystem, loaded: Loaded, overlay: Blob) -> None:
    try:
        loaded.tree = files.apply(loaded.tree, read_tree(system.image, overlay.name))
    except NotInstalled:
        raise
    except Failure as failure:
        if system.drops_every_overlay:
            raise Refusal(f"{overlay.name} does not apply ({failure}), and {system.name} then "
                          "drops every overlay, ours too") from failure
        loaded.skipped.append(f"U-Boot skips {overlay.name}: {failure}")


def _by_dtmerge(image: Image, board: Tree, overlay: str, given: Sequence[str]) -> Tree | None:
    """The firmware's own loader, as a program. None if it is not there, or refuses."""
    if not image.is_running or not image.is_file(_DTMERGE):
        return None
    with tempfile.TemporaryDirectory() as folder:
        before, after = Path(folder, "before.dtb"), Path(folder, "after.dtb")
        before.write_bytes(board.blob)
        try:
            image.run(_DTMERGE, str(before), str(after), overlay, *given)
        except Failure:
            return None
        return Tree(after.read_bytes())


def _mapped(image: Image, board: Tree, blob: Blob) -> tuple[str, list[str]]:
    folder, file = posixpath.split(blob.name)
    if not image.is_file(f"{folder}/overlay_map.dtb"):
        return blob.name, []
    name, given = pi_loader.mapped(file.removesuffix(".dtbo"),
                                   read_tree(image, f"{folder}/overlay_map.dtb"), board)
    return f"{folder}/{name}.dtbo", given


def _apply_pi_overlay(image: Image, loaded: Loaded, blob: Blob) -> None:
    """The firmware ignores a parameter that neither the overlay nor the board has."""
    name, implied = _mapped(image, loaded.tree, blob)
    overlay = read_tree(image, name)
    if hidden := sorted(pi_loader.labels_used(overlay) & loaded.tree.private_labels):
        raise Failure(f"it uses {hidden[0]}, which an earlier overlay does not export")

    known = {*parameters.names(overlay), *parameters.names(loaded.tree)}
    given = [each for each in (*blob.parameters, *blob.dtparams) if each.partition("=")[0] in known]
    if merged := _by_dtmerge(image, loaded.tree, blob.name, given):
        loaded.tree = merged
        return

    result = pi_loader.apply(loaded.tree, overlay, [*implied, *given])
    loaded.tree = result.tree
    for parameter in result.refused:
        loaded.doubtful[blob] = f"we cannot apply the parameter {parameter} of {blob.name}"


def _as_a_pi(image: Image, loaded: Loaded, blob: Blob) -> None:
    """The dtparam lines after an overlay that fails, or after none, are the board's."""
    try:
        if blob.name:
            _apply_pi_overlay(image, loaded, blob)
            return
    except Failure as failure:
        loaded.skipped.append(f"the firmware skips {blob.name}: {failure}")
    if blob.dtparams:
        loaded.tree = pi_loader.with_parameters(loaded.tree, blob.dtparams).tree


def load(system: BootSystem, blobs: Sequence[Blob]) -> Loaded:
    board, *overlays = blobs
    try:
        loaded = Loaded(read_tree(system.image, board.name))
    except Failure as failure:
        raise Refusal(f"{board.name}, which {system.name} boots: {failure}") from failure

    if system.is_a_pi:
        for blob in Blob("", dtparams=board.dtparams), *overlays:
            _as_a_pi(system.image, loaded, blob)
    else:
        for blob in overlays:
            _as_u_boot(system, loaded, blob)
    return loaded
