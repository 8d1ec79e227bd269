# SPDX-License-Identifier: GPL-2.0
"""Holding the kernel and the tree that we worked out to the ones that really booted."""

import contextlib
import os
import posixpath
import re
from pathlib import Path
from typing import Iterator

from .. import Failure, models
from ..dt.tree import Node, Tree, flatten
from ..migrate import Refusal
from . import compare, kernel, loading
from .compare import Difference
from .image import Image
from .kernel import Kernel
from .system import BootSystem, is_ours
from .trees import Migration

_FLAT = "/sys/firmware/fdt"
_UNFLATTENED = "/sys/firmware/devicetree/base"
_MOST_SHOWN = 5

# What an earlier enable may have set otherwise, for another model or other pins.
_OURS_TO_SET = re.compile(
    r"|status|remote-endpoint|pinctrl-.*|assigned-clock.*|fsl,.*|rockchip,output|force-hpd"
    r"|ti,companion-oldi|regulator-(always|boot)-on|startup-delay-us|regulator-enable-ramp-delay"
    r"|(default-)?brightness-levels?|num-interpolated-steps|.*pwm-o(n|ff)-delay-ms")


def _read_folder(folder: Path, node: Node) -> Node:
    for entry in sorted(os.scandir(folder), key=lambda entry: entry.name):
        if entry.is_dir(follow_symlinks=False):
            node.children[entry.name] = _read_folder(Path(entry.path), Node(entry.name, node))
        elif entry.is_file(follow_symlinks=False):
            with contextlib.suppress(PermissionError):
                node.properties[entry.name] = Path(entry.path).read_bytes()
    return node


def tree(image: Image) -> Tree | None:
    """Only root can read the flat one."""
    with contextlib.suppress(PermissionError):
        if image.is_file(_FLAT):
            return Tree(image.read(_FLAT))
    if image.is_file(f"{_UNFLATTENED}/compatible"):
        return Tree(bytes(flatten(_read_folder(image.path(_UNFLATTENED), Node("", None)))))
    return None


def release(image: Image) -> str:
    """Empty if it is not known."""
    return image.text("/proc/sys/kernel/osrelease").strip()


def _board(each: Tree) -> str:
    return "".join(each.root.strings("compatible")[:1])


def is_this_board(stock: Tree, live: Tree) -> bool:
    """A newer kernel or a bootloader may put a more exact compatible before the other's first."""
    return _board(stock) in live.root.strings("compatible") \
        or _board(live) in stock.root.strings("compatible")


def _likeness(candidate: Tree, live: Tree) -> tuple[bool, bool, int]:
    unlike = 0
    for node in candidate.nodes:
        twin = live.find(node.path)
        if "compatible" in node and (not twin
                                     or twin.strings("compatible") != node.strings("compatible")):
            unlike += 1
    return (candidate.root.strings("compatible") == live.root.strings("compatible"),
            candidate.root.strings("model") == live.root.strings("model"), -unlike)


def tree_name(system: BootSystem, live: Tree, saved: str) -> str:
    """Where the bootloader chooses the blob: the one that is most like the tree that runs."""
    image = system.image
    folder = "/boot/firmware" if system.is_a_pi else system.next_kernel(saved).trees
    if not image.is_dir(folder):
        folder = "/boot/dtb"

    likeness = {}
    for name in image.search(folder, "*.dtb"):
        if not is_ours(name) and f"{_board(live)}\0".encode() in image.read(name):
            candidate = loading.read_tree(image, name)
            if _board(candidate) == _board(live):
                likeness[posixpath.relpath(name, folder)] = _likeness(candidate, live)
    if saved in likeness or saved and not likeness:
        return saved

    best = [name for name in likeness if likeness[name] == max(likeness.values())]
    if len(best) == 1 or best and system.takes_an_overlay:
        return best[0]
    raise Failure(f"{'several' if best else 'none'} of the trees in {folder} look like the one "
                  f"that is running; name it with --tree {'|'.join(best) or 'NAME.dtb'}")


def check_board(stock: Tree, name: str, live: Tree) -> None:
    if not is_this_board(stock, live):
        raise Refusal(f"the board that is running is {_board(live)}, but {name} is for "
                      f"{_board(stock)}")


def _came_since_boot(new: Kernel) -> bool:
    image = new.image
    started = re.search(r"(?m)^btime (\d+)", image.text("/proc/stat"))
    file = new.file or f"/boot/vmlinuz-{new.release}"
    if not started or not image.is_file(file):
        return False
    return image.own_file(file).lstat().st_ctime > int(started[1])


def _check_kernel(new: Kernel, old: Kernel) -> None:
    is_an_upgrade = new.flavour == old.flavour and kernel.age(new.release) > kernel.age(old.release)
    if new.release != old.release and not is_an_upgrade and not _came_since_boot(new):
        raise Refusal(f"Linux {old.release} is running, but the boot files seem to start "
                      f"{new.release}")


def _our_panels(each: Tree) -> set[tuple[str, str]]:
    compatibles = {model.compatible for model in models.every()}
    return {(node.path, name) for node in each.nodes if not node.disabled_by()
            for name in node.strings("compatible") if name in compatibles}


def lacks(image: Image, model: models.Model) -> bool:
    """Whether a tree is running, and has no such panel."""
    live = tree(image)
    return live is not None and all(name != model.compatible for _, name in _our_panels(live))


def _unexplained(stock: Tree, migration: Migration, live: Tree) -> Iterator[Difference]:
    """The differences that no earlier enable of ours accounts for."""
    paths = migration.dependencies
    earlier = [path for path, _ in _our_panels(live) - _our_panels(stock)]
    from_the_new = {each[:2] for each in compare.differences(migration.plan.tree, live, paths)}

    for each in compare.differences(stock, live, paths):
        if earlier:
            is_within_ours = any(f"{each.path}/".startswith(f"{path}/") for path in earlier)
            if is_within_ours or each[:2] not in from_the_new or _OURS_TO_SET.fullmatch(each.name):
                continue
        yield each


def _explain(found: list[Difference]) -> str:
    lines = [f"{each.path}{f': {each.name}' if each.name else ''} is {each.second} in the running "
             f"tree, but {each.first} in ours" for each in found[:_MOST_SHOWN]]
    if len(found) > _MOST_SHOWN:
        lines.append(f"and {len(found) - _MOST_SHOWN} more")
    return "".join(f"\n  {line}" for line in lines)


def _stock_trees(system: BootSystem, kernels: list[Kernel], name: str) -> Iterator[Tree]:
    for each in kernels:
        with contextlib.suppress(Failure):
            yield loading.load(system, system.stock(each, name)).tree


def check(system: BootSystem, migration: Migration, name: str) -> str:
    """Refuses, or returns a warning for what could not be checked, or nothing."""
    image, new = system.image, migration.outcome.kernel
    live = tree(image)
    if not live:
        return ("could not check this against the tree that boots, as there is none in "
                f"{image.path('/sys/firmware')}")

    check_board(migration.stock, migration.outcome.stock[0].name, live)
    old = release(image)
    if old:
        _check_kernel(new, Kernel(image, old))

    found = list(_unexplained(migration.stock, migration, live))
    if not found:
        return ""

    # The kernel that is running may be another, with a tree of its own.
    if old != new.release:
        others = [each for each in kernel.installed(image)
                  if each.release != new.release and old in ("", each.release)]
        for stock in _stock_trees(system, others, name):
            if not any(_unexplained(stock, migration, live)):
                return ""
        if old and not others:
            return (f"could not check the wiring, as Linux {old} has gone and {new.release} has "
                    f"not been booted. Their trees differ:{_explain(found)}")

    loaded = " + ".join(blob.name for blob in migration.outcome.stock if blob.name)
    raise Refusal(f"the tree that booted is not the one that we worked out, from {loaded}:"
                  + _explain(found))
