# SPDX-License-Identifier: GPL-2.0
"""What the user chose, kept for each kernel upgrade.

A field that an older release did not write has its default, which means "not known".
"""

import json
from dataclasses import asdict, astuple, dataclass, field

from .. import Failure
from ..migrate.wiring import Wiring
from .image import Image

FILE = "/var/lib/panel-auo/choice.json"


@dataclass(frozen=True)
class Choice:
    panel: str
    node: str = ""
    found: str = ""  # the node that was taken, if the user named none
    wiring: Wiring = Wiring()
    tree: str = ""  # the name of the board's own blob
    folders: list[str] = field(default_factory=list)  # that we made
    finished: bool = False  # our lines are in the boot files, unless the user took them out
    system: str = ""  # the name of the boot system whose files those are
    ignores_running: bool = False  # the user overruled the check of what booted

    def encode(self) -> bytes:
        return (json.dumps(asdict(self), indent=1) + "\n").encode()


def saved(image: Image) -> Choice | None:
    if not image.exists(FILE):
        return None
    try:
        fields = dict(json.loads(image.text(FILE).lstrip("\ufeff")))
        fields["wiring"] = Wiring(**fields.get("wiring", {}))
        choice = Choice(**fields)
        texts = (choice.panel, choice.node, choice.found, choice.tree, choice.system,
                 *astuple(choice.wiring), *choice.folders)
        if all(isinstance(text, str) and "\0" not in text for text in texts):
            return choice
    except (ValueError, TypeError, RecursionError):
        pass
    raise Failure(f'{FILE} is damaged; run "panel-auo disable", and then enable again')
