# SPDX-License-Identifier: GPL-2.0
"""Changing a file so that a kill, a power cut or a full disk leaves the old one or the new.

No symbolic link is followed here. The caller has worked out which file is meant.
"""

import contextlib
import errno
import os
import shutil
from pathlib import Path

from . import Failure


class DiskFull(Failure):
    """There is no room for a file's new content beside its old."""


def _draft(path: Path) -> Path:
    """No boot script takes this name for a tree, an overlay or a configuration."""
    return path.with_name(f".{path.name}.panel-auo-new")


def _sync(folder: Path) -> None:
    handle = os.open(folder, os.O_RDONLY)
    with contextlib.suppress(OSError):  # not every file system can
        os.fsync(handle)
    os.close(handle)


def _unlink(path: Path) -> None:
    if os.path.lexists(path):
        path.unlink()
        _sync(path.parent)


def content(path: Path) -> bytes | None:
    if path.is_symlink() or not path.is_file():
        return None
    return path.read_bytes()


def write(path: Path, data: bytes) -> None:
    if not path.is_symlink() and path.exists() and not path.is_file():
        raise Failure(f"cannot write {path}: it is not a regular file")

    draft = _draft(path)
    try:
        _unlink(draft)
        with draft.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if not path.is_symlink():
            with contextlib.suppress(OSError):  # FAT has no modes, and a new file none to keep
                shutil.copymode(path, draft)
        draft.replace(path)
    except OSError as error:
        with contextlib.suppress(OSError):
            draft.unlink()
        kind = DiskFull if error.errno in (errno.ENOSPC, errno.EDQUOT) else Failure
        raise kind(f"cannot write {path}: {error.strerror}") from error
    _sync(path.parent)


def overwrite(path: Path, data: bytes) -> None:
    """In the file's own blocks, for a disk with no room for a draft. A power cut may spoil it.

    Any growth comes first, so that a lack of room for that leaves the old content whole.
    """
    try:
        with path.open("r+b", buffering=0) as file:
            old_size = file.seek(0, os.SEEK_END)
            try:
                tail = data[old_size:]
                if tail and file.write(tail) != len(tail):
                    raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
            except OSError:
                file.truncate(old_size)
                raise
            file.seek(0)
            file.write(data)
            file.truncate(len(data))
            os.fsync(file.fileno())
    except OSError as error:
        raise Failure(f"cannot write {path}: {error.strerror}") from error


def remove(path: Path) -> None:
    """Any draft that a kill left behind goes too."""
    _unlink(_draft(path))
    _unlink(path)


def put(path: Path, data: bytes, even_if_full: bool = False) -> None:
    """Have it hold that, with any folders that it needs."""
    _unlink(_draft(path))
    if data == content(path):
        return

    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        write(path, data)
    except DiskFull:
        if not even_if_full or content(path) is None:
            raise
        overwrite(path, data)
