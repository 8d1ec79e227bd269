# SPDX-License-Identifier: GPL-2.0
"""Text files, in whatever encoding and line ends they were saved with."""

import codecs
from pathlib import Path
from typing import Iterator

from .. import Failure

_AT_ONCE = 2 ** 21


def _encoding(head: bytes) -> str:
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    for encoding, zeroes in ("utf-16-le", head[1:64:2]), ("utf-16-be", head[0:64:2]):
        if zeroes and not any(zeroes):
            return encoding
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8-sig"


def blocks(path: Path) -> Iterator[str]:
    """Whole lines, a few megabytes at a time."""
    with path.open("rb") as raw:
        encoding = _encoding(raw.read(_AT_ONCE))

    with path.open(encoding=encoding, errors="replace") as file:
        while block := file.read(_AT_ONCE):
            tail = file.readline(_AT_ONCE)
            if "\0" in block:
                raise Failure("it is not a sigrok session, a VCD or a CSV; export one of those")
            if len(tail) == _AT_ONCE:
                raise Failure(f"it has a line of over {_AT_ONCE >> 20} MiB")
            yield block + tail
