# SPDX-License-Identifier: GPL-2.0
"""Changing a file so that a kill, a power cut or a full disk leaves the old one or the new."""

import contextlib
import os
import shutil
from pathlib import Path

from . import Failure


def _draft(path: Path) -> Path:
    """No boot script takes this name for a tree, an overlay or a configuration."""
    return path.with_name(f".{path.name}.panel-auo-new")


def _sync(folder: Path) -> None:
    handle = os.open(folder, os.O_RDONLY)
    with contextlib.suppress(OSError):  # not every file system can
        os.fsync(handle)
    os.close(handle)


def content(path: Path) -> bytes | None:
    return path.read_bytes() if path.is_file() else None


def write(path: Path, data: bytes) -> None:
    path = path.resolve()
    if path.exists() and not path.is_file():
        raise Failure(f"cannot write {path}: it is not a regular file")
    try:
        with _draft(path).open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with contextlib.suppress(OSError):  # FAT has no modes, and a new file none to keep
            shutil.copymode(path, _draft(path))
        _draft(path).replace(path)
    except OSError as error:
        with contextlib.suppress(OSError):
            _draft(path).unlink()
        raise Failure(f"cannot write {path}: {error.strerror}") from error
    _sync(path.parent)


def make(path: Path, data: bytes | None) -> None:
    """Have it hold that, or not exist. Any draft that a kill left behind goes too."""
    for each in [_draft(path)] + [path] * (data is None):
        if each.exists():
            each.unlink()
            _sync(path.parent)
    if data is not None and data != content(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        write(path, data)
