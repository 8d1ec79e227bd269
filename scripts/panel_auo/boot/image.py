# SPDX-License-Identifier: GPL-2.0
"""The running system's files, or those of an image that is mounted somewhere.

A name is a path as the board sees it. Everything is read through here, so that no symbolic link
leads out of an image.
"""

import contextlib
import fcntl
import fnmatch
import functools
import os
import re
import subprocess
import sys
import time
from pathlib import Path, PurePosixPath
from typing import Iterator, Sequence

from .. import Failure

_MOST_LINKS = 40
_MOST_BYTES = 256 * 2 ** 20
_PATH = "/usr/sbin:/usr/bin:/sbin:/bin"
_LOCK_TIMEOUT_S = 600


class Image:
    def __init__(self, root: Path) -> None:
        if not root.is_dir():
            raise Failure(f"{root} is not a folder")
        self.root = root.resolve()
        self.is_running = self.root == Path("/")

    def path(self, name: str) -> Path:
        """With each symbolic link followed inside the image, and never out of it."""
        at, left, links = self.root, name.split("/"), 0
        while left:
            part = left.pop(0)
            if part == "..":
                if at != self.root:
                    at = at.parent
            elif os.path.islink(at / part):
                links += 1
                if links > _MOST_LINKS:
                    raise Failure(f"{name} is a loop of symbolic links")
                target = os.readlink(at / part)
                left[:0] = target.split("/")
                if target.startswith("/"):
                    at = self.root
            else:
                at /= part
        return at

    def own_file(self, name: str) -> Path:
        """For a file of ours. If a link has its name, that is replaced, and not followed."""
        return self.path(str(PurePosixPath(name).parent)) / PurePosixPath(name).name

    def name_of(self, path: Path) -> str:
        return f"/{path.relative_to(self.root)}"

    def exists(self, name: str) -> bool:
        return os.path.exists(self.path(name))

    def is_file(self, name: str) -> bool:
        return os.path.isfile(self.path(name))

    def is_dir(self, name: str) -> bool:
        return os.path.isdir(self.path(name))

    def read(self, name: str) -> bytes:
        """Empty if there is no such file."""
        if not self.is_file(name):
            return b""
        with self.path(name).open("rb") as file:
            data = file.read(_MOST_BYTES + 1)
        if len(data) > _MOST_BYTES:
            raise Failure(f"{name} is larger than {_MOST_BYTES >> 20} MiB")
        return data

    def text(self, name: str) -> str:
        """Empty if there is no such file. encode() gives back the very same bytes."""
        return self.read(name).decode(errors="surrogateescape")

    def listing(self, folder: str, pattern: str = "*") -> list[str]:
        """The names in that folder, in order."""
        if not self.is_dir(folder):
            return []
        return [f"{folder.rstrip('/')}/{name}" for name in sorted(os.listdir(self.path(folder)))
                if fnmatch.fnmatchcase(name, pattern)]

    def search(self, folder: str, pattern: str) -> list[str]:
        """The files at any depth. It does not descend through a link."""
        top, found = self.path(folder), []
        for parent, _, names in os.walk(top):
            found += [f"{folder.rstrip('/')}/{Path(parent, name).relative_to(top)}"
                      for name in names if fnmatch.fnmatchcase(name, pattern)]
        return sorted(filter(self.is_file, found))

    def packages(self) -> set[str]:
        """Those that are installed."""
        return set(re.findall(r"(?m)^Package: (\S+)\n(?:.+\n)*?Status: \w+ ok (?!config-|not-)",
                              self.text("/var/lib/dpkg/status")))

    def _start(self, command: Sequence[str]) -> "subprocess.CompletedProcess[str]":
        if not self.is_running:
            command = ["chroot", str(self.root), *command]
        return subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True,
                              errors="replace", cwd="/",
                              env=os.environ | {"PATH": _PATH, "LC_ALL": "C"})

    @functools.cached_property
    def can_run(self) -> bool:
        """An image for another architecture cannot, without qemu-user."""
        if self.is_running:
            return True
        try:
            return self.is_file("/bin/sh") and not self._start(["/bin/sh", "-c", ":"]).returncode
        except OSError:
            return False

    def run(self, *command: str) -> str:
        """One of the image's own programs, inside the image. Returns its standard output."""
        done = self._start(command)
        if done.returncode:
            raise Failure(f"{command[0]} failed:\n{(done.stdout + done.stderr).strip()}")
        return done.stdout

    @contextlib.contextmanager
    def locked(self) -> Iterator[None]:
        """Keeps other runs out. The lock is on the root folder, which needs no room on a disk.

        Nobody holds it while asking a question or running apt, so a kernel hook can wait for it.
        """
        handle = os.open(self.root, os.O_RDONLY)
        try:
            _wait_for_lock(handle)
            yield
        finally:
            os.close(handle)


def _wait_for_lock(handle: int) -> None:
    for tenths in range(10 * _LOCK_TIMEOUT_S):
        with contextlib.suppress(BlockingIOError):
            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
            return
        if tenths == 10:
            print("panel-auo: waiting for another run to finish", file=sys.stderr, flush=True)
        time.sleep(0.1)
    raise Failure(f"another run has not finished in {_LOCK_TIMEOUT_S} s; nothing was changed")


def encode(text: str) -> bytes:
    return text.encode(errors="surrogateescape")
