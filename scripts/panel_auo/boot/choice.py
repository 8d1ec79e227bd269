# SPDX-License-Identifier: GPL-2.0
"""What the user chose, kept for each kernel upgrade."""

import json
from dataclasses import asdict, dataclass, field

from .. import Failure
from .image import Image

FILE = "/var/lib/panel-auo/choice.json"


@dataclass(frozen=True)
class Choice:
    panel: str
    node: str = ""
    found: str = ""  # the node that was taken, if the user named none
    tree: str = ""  # where the configuration names none
    folders: list[str] = field(default_factory=list)  # that we made
    finished: bool = False  # the boot system has been told

    def encode(self) -> bytes:
        return (json.dumps(asdict(self), indent=1) + "\n").encode()


def saved(image: Image) -> Choice | None:
    if not image.path(FILE).exists():
        return None
    try:
        choice = Choice(**json.loads(image.text(FILE)))
        if all(isinstance(text, str) for text in (choice.panel, choice.node, choice.found,
                                                  choice.tree, *choice.folders)):
            return choice
    except (ValueError, TypeError):
        pass
    raise Failure(f'{FILE} is damaged; run "panel-auo disable", and then enable again')
