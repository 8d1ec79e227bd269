# SPDX-License-Identifier: GPL-2.0
"""make demo: modetest lights each panel on the virtual board, and we show what the panel saw."""

from pathlib import Path

from . import Failure, build, descriptors, machine, report, waves
from .table import table


def choose(panel: str) -> list[str]:
    """Takes a name as the compatible or the label has it."""
    known = descriptors.model_ids()
    wanted = panel.strip().lower().removeprefix("auo,").replace(" ", "-")
    if wanted and wanted not in known:
        raise Failure(f"unknown panel {panel!r}; choose one of: {' '.join(known)}")
    return [wanted] if wanted else known


def present(model: str, seen: report.Report, out: Path) -> bool:
    """Print and draw one panel's run. Returns whether it kept every rule."""
    print(f"\n{seen.panel}: {seen.mode}")
    print(table([("rule", "limit", "measured", "")] + [
        (rule.name, rule.limit_text(), rule.measured_text(), "BROKEN" if rule.broken else "ok")
        for rule in seen.rules], left=(0, 3)))

    out.mkdir(parents=True, exist_ok=True)
    (out / f"{model}.svg").write_text(waves.svg(seen), encoding="utf-8")
    (out / f"{model}.vcd").write_text(waves.vcd(seen))
    print(f"  waveforms: {out / model}.svg and .vcd")
    return not any(rule.broken for rule in seen.rules)


def run(panel: str, out: Path) -> bool:
    models = choose(panel)
    kernel = build.kernel("uml")
    print("Building the driver and booting the virtual board")
    files = machine.uml(kernel, build.modules(kernel), "demo", *models,
                        cmdline=["kmemleak=off"]).checked().files

    broken = [model for model in models
              if not present(model, report.parse(files[model].decode()), out)]
    print(f"\nRules broken on: {' '.join(broken)}" if broken else "\nNo rule broken.")
    return not broken
