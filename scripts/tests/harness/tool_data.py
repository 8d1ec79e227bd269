# SPDX-License-Identifier: GPL-2.0
"""make tool-data: the figures in the tool's data, as the C compiler sees them."""

import json
import re
import subprocess
from typing import Any

from . import TOP, build, machine

DATA = TOP / "scripts/panel_auo/data"

# Each row of the judge's tables, as a row of JSON with every argument a string.
_AS_ROWS = """
#define ROW(table, ...) [table, #__VA_ARGS__],
#define VB_MODELS(...) ROW("models", __VA_ARGS__)
#define VB_LIMIT(...) ROW("limits", __VA_ARGS__)
#define VB_RULE(...) ROW("rules", __VA_ARGS__)
#define VB_SCOPE_RULE(...) ROW("rules", __VA_ARGS__)
#define VB_CHECK(...) ROW("checks", __VA_ARGS__)
#include "limits.def"
#include "rules.def"
"""


def _cell(text: str) -> Any:
    text = text.strip().replace("NONE", "null")
    return text if re.fullmatch(r"[A-Z_\d]*[A-Z]", text) else json.loads(text)


def _judge() -> dict[str, list[Any]]:
    rows = subprocess.check_output(["cpp", "-P", "-"], input=_AS_ROWS, text=True,
                                   cwd=TOP / "kunit/board/panel")
    tables: dict[str, list[Any]] = {}
    for table, row in json.loads(f"[{rows.strip().rstrip(',')}]"):
        tables.setdefault(table, []).append([_cell(cell) for cell in row.split(",")])
    return tables


def _models() -> dict[str, dict[str, Any]]:
    kernel = build.kernel("uml")
    files = machine.uml(kernel, build.modules(kernel), "figures",
                        cmdline=["kmemleak=off"]).checked().files
    found: dict[str, dict[str, Any]] = {}
    for line in files["figures"].decode().splitlines():
        compatible, name, value = line.split("\t")
        found.setdefault(compatible, {})[name] = json.loads(value)
    return found


def _text(tables: dict[str, Any]) -> str:
    """With each row on one line."""
    return re.sub(r"\[[^][{}]*]", lambda row: json.dumps(json.loads(row[0])),
                  json.dumps(tables, indent=2)) + "\n"


def files() -> dict[str, str]:
    return {"models.json": _text(_models()), "judge.json": _text(_judge())}


def write() -> bool:
    for name, text in files().items():
        (DATA / name).write_text(text)
    return True
