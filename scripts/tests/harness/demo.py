# SPDX-License-Identifier: GPL-2.0
"""make demo: modetest lights each panel on the virtual board, and we show what the panel saw."""

import re
from pathlib import Path

from panel_auo import Failure, models, observation, waves
from . import TOP, build, machine

DEFAULT_HOST = "generic"


def present(model: str, seen: observation.Observation, out: Path) -> bool:
    """Print and draw one panel's run. Returns whether it kept every rule that its host lets it."""
    behind = "" if seen.host.startswith(DEFAULT_HOST) else f", behind {seen.host}"
    print(f"\n{seen.panel}: {seen.mode}{behind}")
    print(seen.table())

    out.mkdir(parents=True, exist_ok=True)
    (out / f"{model}.svg").write_text(waves.svg(seen), encoding="utf-8")
    (out / f"{model}.vcd").write_text(waves.vcd(seen))
    print(f"  waveforms: {out / model}.svg and .vcd")
    return "BROKEN" not in map(seen.verdict, seen.rules)


def hosts() -> list[str]:
    return re.findall(r'(?m)^\t\t"([^"]+)", "', (TOP / "kunit/board/hosts/table.c").read_text())


def run(panel: str, host: str, out: Path) -> bool:
    chosen = [models.find(panel).id] if panel.strip() else models.ids()
    host = host.strip().lower() or DEFAULT_HOST
    if host not in hosts():
        raise Failure(f"unknown host {host!r}; choose one of: {' '.join(hosts())}")

    kernel = build.kernel("uml-demo")
    print("Building the driver and booting the virtual board")
    files = machine.uml(kernel, build.modules(kernel), "demo", host, *chosen,
                        cmdline=["kmemleak=off"]).checked().files
    reports = {model: observation.parse(files[model].decode())
               for model in chosen if model in files}
    if not reports:
        raise Failure(f"{host} does not have the link that {chosen[0]} needs")

    broken = [model for model, seen in reports.items() if not present(model, seen, out)]
    if broken:
        print(f"\nRules broken on: {' '.join(broken)}")
    elif any(rule.broken for seen in reports.values() for rule in seen.rules):
        print("\nNo rule broken but by the host: see Documentation/hosts.md.")
    else:
        print("\nNo rule broken.")
    return not broken
