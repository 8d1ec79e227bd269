# SPDX-License-Identifier: GPL-2.0
"""What the user chose, kept for each kernel upgrade."""

import json
from dataclasses import asdict, astuple, dataclass, field

from .. import Failure
from ..migrate.bare import Wiring
from .image import Image

FILE = "/var/lib/panel-auo/choice.json"


@dataclass(frozen=True)
class Choice:
    panel: str
    node: str = ""
    found: str = ""  # the node that was taken, if the user named none
    wiring: Wiring = Wiring()
    tree: str = ""  # where the configuration names none
    folders: list[str] = field(default_factory=list)  # that we made
    finished: bool = False  # the boot system has been told

    def encode(self) -> bytes:
        return (json.dumps(asdict(self), indent=1) + "\n").encode()


def saved(image: Image) -> Choice | None:
    if not image.path(FILE).exists():
        return None
    try:
        fields = dict(json.loads(image.text(FILE)))
        fields["wiring"] = Wiring(**fields.get("wiring", {}))
        choice = Choice(**fields)
        if all(isinstance(text, str) for text in (choice.panel, choice.node, choice.found,
                                                  choice.tree, *astuple(choice.wiring),
                                                  *choice.folders)):
            return choice
    except (ValueError, TypeError):
        pass
    raise Failure(f'{FILE} is damaged; run "panel-auo disable", and then enable again')
