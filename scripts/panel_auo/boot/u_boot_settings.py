# SPDX-License-Identifier: GPL-2.0
"""u-boot-menu's settings, which are shell.

The image's own shell reads them where it can run. Otherwise we read the plain assignments, and
refuse to guess at a setting that is made in any other way.
"""

import re
import shlex
from typing import Sequence

from ..migrate import Refusal
from .image import Image

OUR_FILE = "/etc/u-boot-menu/conf.d/zz-panel-auo.conf"

_NAMES = ("UPDATE", "DEFAULT", "SYNC_DTBS", "FDT", "FDT_DIR", "FDT_OVERLAYS", "FDT_OVERLAYS_DIR")
_OPENS = ("if", "case", "for", "while", "until", "{")
_CLOSES = ("fi", "esac", "done", "}")
_ASSIGNMENT = re.compile(r"(?s)U_BOOT_(\w+)=(.*)")
_WORD = re.compile(r"""(?sx) \#[^\n]* | [;&|()]+ | \n
                       | (?: '[^']*' | "(?:\\.|[^"\\])*" | \\. | \$\([^)]*\) | [^\s;&|()] )+""")


def files(image: Image) -> list[str]:
    """In the order in which u-boot-update reads them, ours among them."""
    fragments = image.listing("/usr/share/u-boot-menu/conf.d", "*.conf") \
        + sorted({*image.listing("/etc/u-boot-menu/conf.d", "*.conf"), OUR_FILE})
    return ["/etc/default/u-boot", *fragments]


class Settings:
    def __init__(self, image: Image, names: Sequence[str], may_run: bool) -> None:
        self._values: dict[str, str] = {}
        self._unknown: dict[str, str] = {}  # the file that sets each in a way that we cannot read
        names = [name for name in names if image.is_file(name)]
        if may_run and image.can_run:
            self._ask_the_shell(image, names)
        else:
            for name in names:
                self._read(name, image.text(name))

    def _ask_the_shell(self, image: Image, names: Sequence[str]) -> None:
        values = " ".join(f'"$U_BOOT_{name}"' for name in _NAMES)
        script = f'for file; do . "$file"; done >&2; printf "%s\\\\0" {values}'
        output = image.run("/bin/sh", "-c", script, "sh", *names)
        self._values = dict(zip(_NAMES, output.split("\0")))

    def _read(self, file: str, text: str) -> None:
        depth, is_conditional, starts_a_command = 0, False, True
        for word in _WORD.findall(text.replace("\r\n", "\n")):
            if word[0] in "\n;&|()#":
                is_conditional, starts_a_command = word[0] in "&|(", True
            elif not starts_a_command or word in ("export", "then", "else", "do"):
                continue
            elif assignment := _ASSIGNMENT.fullmatch(word):
                name, value = assignment.groups()
                self._assign(file, name, value, is_certain=not depth and not is_conditional)
            else:
                depth += (word in _OPENS) - (word in _CLOSES)
                starts_a_command = word == "{" or "=" in word

    def _assign(self, file: str, name: str, value: str, is_certain: bool) -> None:
        self._unknown[name] = file
        if is_certain and not re.search("[$`]", re.sub("'[^']*'", "", value)):
            try:
                self._values[name] = "".join(shlex.split(value))
                del self._unknown[name]
            except ValueError:
                pass

    def is_known(self, name: str) -> bool:
        return name not in self._unknown

    def get(self, name: str, default: str = "") -> str:
        if not self.is_known(name):
            raise Refusal(f"{self._unknown[name]} sets U_BOOT_{name} in a way that only a shell "
                          "can work out, and this image's does not run here; run this on the board")
        return self._values.get(name) or default

    def guess(self, name: str, default: str = "") -> str:
        """For a setting that is not worth a refusal."""
        return self.get(name, default) if self.is_known(name) else default
