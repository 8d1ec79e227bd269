# SPDX-License-Identifier: GPL-2.0
"""make coverage: which of the driver's lines the suites run."""

import json
import os
import subprocess
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from panel_auo import Failure
from panel_auo.table import table
from . import build, results, suites

_WANTED_PERCENT = 95


def instrumented_modules(kernel: build.Kernel) -> Path:
    return build.modules(kernel, "gcov", "AUO_GCOV=y")


def _count_lines(work: Path, files: dict[str, bytes], hits: Counter[tuple[str, int]]) -> None:
    for name, counters in files.items():
        (work / "drivers" / name).write_bytes(counters)
        decoded = json.loads(subprocess.check_output(
            ["gcov", "--json-format", "--stdout", name], cwd=work / "drivers"))
        for source in decoded["files"]:
            path = Path(source["file"])
            if path.parent == work / "drivers":
                for line in source["lines"]:
                    hits[path.name, line["line_number"]] += line["count"]


def run() -> bool:
    kernel = build.kernel("uml")
    work = instrumented_modules(kernel)
    hits: Counter[tuple[str, int]] = Counter()

    print("Running every suite but the EDID mutations with gcov")
    chosen = [suite for suite in suites.names() if not suite.startswith("fuzz")]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for suite, guest in zip(chosen, pool.map(
                lambda suite: suites.boot(kernel, work, suite, "kmemleak=off"), chosen)):
            if results.count(results.from_ktap(guest.checked().console), "failed"):
                raise Failure(f"the {suite} suite fails; see make test")
            _count_lines(work, guest.files, hits)

    missed = sorted(line for line, count in hits.items() if not count)
    print("\nLines never run\n")
    print(table([(f"drivers/{name}:{number}",
                  (work / "drivers" / name).read_text().splitlines()[number - 1].strip())
                 for name, number in missed], left=(0, 1)))

    percent = 100 * (len(hits) - len(missed)) / len(hits)
    print(f"\n{len(hits) - len(missed)} of {len(hits)} lines: {percent:.1f}%")
    return percent >= _WANTED_PERCENT
