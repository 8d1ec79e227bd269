# SPDX-License-Identifier: GPL-2.0
"""Reading a user's device tree, from source or from a blob."""

import codecs
import struct
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

import libfdt  # type: ignore

from . import Failure, build

MAX_BYTES = 16 * 2 ** 20

_MAGIC = b"\xd0\x0d\xfe\xed"


@dataclass(frozen=True)
class Node:
    path: str
    properties: dict[str, bytes]

    def cells(self, name: str) -> tuple[int, ...]:
        raw = self.properties.get(name, b"")
        return struct.unpack_from(f">{len(raw) // 4}I", raw)

    def strings(self, name: str) -> list[str]:
        return self.properties.get(name, b"").decode(errors="replace").split("\0")[:-1]


class Tree:
    def __init__(self, blob: bytes) -> None:
        self.blob = blob
        try:
            self.nodes = list(self._walk(libfdt.Fdt(blob), 0, ""))
        except (libfdt.FdtException, RecursionError, ValueError) as error:
            raise Failure(f"the blob is damaged: {error}") from error

    def _walk(self, fdt: libfdt.Fdt, offset: int, path: str) -> Iterator[Node]:
        properties = {}
        at = fdt.first_property_offset(offset, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            found = fdt.get_property_by_offset(at)
            properties[found.name] = bytes(found)
            at = fdt.next_property_offset(at, libfdt.QUIET_NOTFOUND)
        yield Node(path or "/", properties)

        at = fdt.first_subnode(offset, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            yield from self._walk(fdt, at, f"{path}/{fdt.get_name(at)}")
            at = fdt.next_subnode(at, libfdt.QUIET_NOTFOUND)

    def follow(self, node: Node, name: str) -> Node | None:
        """The node that a property's first cell points to."""
        phandle = node.cells(name)[:1]
        return next((other for other in self.nodes
                     if phandle and other.cells("phandle") == phandle), None)


def _decode(raw: bytes) -> str:
    """As an editor may have saved it: with a byte order mark, in UTF-16, or with CR."""
    utf16 = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = raw.decode("utf-16" if utf16 else "utf-8-sig", errors="replace")
    if "\0" in text:
        raise Failure("it is neither a device tree blob nor device tree source")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _pipe(command: list[str], data: bytes, cwd: Path) -> bytes:
    done = subprocess.run(command, input=data, capture_output=True, cwd=cwd)
    if done.returncode:
        raise Failure(f"it does not compile:\n{done.stderr.decode(errors='replace').rstrip()}")
    return done.stdout


def compile_source(text: str, path: Path) -> bytes:
    """As the kernel would, so that it may include the kernel's headers and boards."""
    kernel = build.source()
    includes = [kernel / "scripts/dtc/include-prefixes"]
    for arch in "arm64", "arm", "riscv":
        boards = kernel / "arch" / arch / "boot/dts"
        includes += [boards, *sorted(vendor for vendor in boards.rglob("*") if vendor.is_dir())]

    name = "".join(char if char.isprintable() and char not in '"\\' else "?" for char in path.name)
    source = _pipe(["cpp", "-nostdinc", "-undef", "-D__DTS__", "-x", "assembler-with-cpp",
                    *(f"-I{folder}" for folder in includes), "-"],
                   f'#line 1 "{name}"\n{text}\n'.encode(), path.parent)
    return _pipe(["dtc", "-q", "-I", "dts", "-O", "dtb", "-i", ".", "-"], source, path.parent)


def load(path: Path) -> Tree:
    try:
        with path.open("rb") as file:
            raw = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise Failure(f"cannot read it: {error.strerror}") from error

    if len(raw) > MAX_BYTES:
        raise Failure(f"it is larger than {MAX_BYTES >> 20} MiB, which no device tree is")
    if not raw.strip():
        raise Failure("it is empty")

    if not raw.startswith(_MAGIC):
        raw = compile_source(_decode(raw), path)
    elif len(raw) < max(int.from_bytes(raw[4:8], "big"), 40):
        raise Failure("the blob is cut short")
    return Tree(raw)
