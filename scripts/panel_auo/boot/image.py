# SPDX-License-Identifier: GPL-2.0
"""The running system's files, or those of an image that is mounted somewhere."""

import os
import re
import subprocess
from pathlib import Path

from .. import Failure

_MOST_LINKS = 40
_PATH = "/usr/sbin:/usr/bin:/sbin:/bin"


class Image:
    def __init__(self, root: Path) -> None:
        if not root.is_dir():
            raise Failure(f"{root} is not a folder")
        self.root = root.resolve()
        self.is_running = self.root == Path("/")

    def path(self, name: str | Path) -> Path:
        """With each symbolic link followed inside the image, and never out of it."""
        at, left, links = self.root, list(Path("/", name).parts[1:]), 0
        while left:
            part = left.pop(0)
            if part == "..":
                at = at if at == self.root else at.parent
            elif (at / part).is_symlink():
                if (links := links + 1) > _MOST_LINKS:
                    raise Failure(f"{name} is a loop of symbolic links")
                target = (at / part).readlink()
                left[:0] = target.parts[target.is_absolute():]
                at = self.root if target.is_absolute() else at
            else:
                at /= part
        return at

    def inside(self, path: Path) -> str:
        return f"/{path.relative_to(self.root)}"

    def text(self, name: str | Path) -> str:
        """Empty if there is no such file. encode() gives back the very same bytes."""
        path = self.path(name)
        return path.read_bytes().decode(errors="surrogateescape") if path.is_file() else ""

    def packages(self) -> set[str]:
        """Those that are installed."""
        return set(re.findall(r"(?m)^Package: (\S+)\n(?:.+\n)*?Status: \w+ ok (?!config-|not-)",
                              self.text("/var/lib/dpkg/status")))

    def _start(self, *command: str) -> "subprocess.CompletedProcess[str]":
        return subprocess.run([*(() if self.is_running else ("chroot", str(self.root))), *command],
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, text=True,
                              errors="replace", stderr=subprocess.STDOUT, cwd="/",
                              env=os.environ | {"PATH": _PATH, "LC_ALL": "C"})

    def can_run(self) -> bool:
        """An image for another architecture cannot, without qemu-user."""
        return self.is_running or not self._start("/bin/sh", "-c", ":").returncode

    def run(self, *command: str) -> None:
        if (done := self._start(*command)).returncode:
            raise Failure(f"{command[0]} failed:\n{done.stdout.strip()}")


def encode(text: str) -> bytes:
    return text.encode(errors="surrogateescape")
