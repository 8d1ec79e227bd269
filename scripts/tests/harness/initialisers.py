# SPDX-License-Identifier: GPL-2.0
"""Where each figure stands in the text of drivers/models.c, so that it can be spoilt."""

import re
from dataclasses import dataclass
from typing import Iterator

from panel_auo import Failure


@dataclass(frozen=True)
class Field:
    text: str
    start: int  # in the file
    end: int


def _initialisers(code: str, start: int) -> Iterator[tuple[str, Field]]:
    """Each plain value within the braces that open at start."""
    path: list[str] = []
    positions = [0]
    item = re.compile(r"\s*(?:(?P<name>[.\[][\w.\[\]]*)\s*=\s*)?"
                      r"(?:(?P<open>{)|(?P<close>}),?|(?P<value>[^,{}]*[^,{}\s]),?)")
    while match := item.match(code, start):
        start = match.end()
        if match["close"]:
            path.pop()
            positions.pop()
            if not path:
                return
            continue

        name = match["name"] or (f"[{positions[-1]}]" if path else "")
        positions[-1] += 1
        if match["open"]:
            path.append(name)
            positions.append(0)
        else:
            yield "".join(path) + name, Field(match["value"], *match.span("value"))
    raise Failure("models.c has an initialiser that is not plain")


def fields(source: str) -> Iterator[tuple[str, str, Field]]:
    """The model's symbol, a designator such as ".timing.hactive[0]", and its value."""
    code = re.sub(r"(?s)/\*.*?\*/", lambda comment: " " * len(comment[0]), source)
    for found in re.finditer(r"const struct auo_model (\w+) =", code):
        for designator, field in _initialisers(code, found.end()):
            yield found[1], designator, field
