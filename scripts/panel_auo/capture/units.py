# SPDX-License-Identifier: GPL-2.0
"""Numbers as instruments and spreadsheets write them: with units, as dates, or in hexadecimal."""

import math
import re
from datetime import datetime, timezone

SECONDS = {"s": 1, "sec": 1, "second": 1, "seconds": 1, "ms": 1e-3, "milliseconds": 1e-3,
           "us": 1e-6, "µs": 1e-6, "μs": 1e-6, "microseconds": 1e-6, "ns": 1e-9,
           "nanoseconds": 1e-9, "ps": 1e-12}
VOLTS = {"v": 1, "volt": 1, "volts": 1, "v dc": 1, "value": 1, "logic": 1, "mv": 1e-3, "uv": 1e-6}

_PREFIXES = {"": 1, "k": 1e3, "m": 1e6, "g": 1e9}
_QUANTITY = re.compile(r"([-+]?(?:\d+(?:[.,]\d*(?: \d{3})*)?|[.,]\d+)(?:[eE][-+]?\d+)?) *(\D*)")
_DATE = re.compile(r"(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)([.,]\d+)?(Z|[-+]\d\d:\d\d)?")
_RATE = re.compile(r"(?i)(\d+(?:\.\d*)?(?:e[-+]?\d+)?) *([kmg]?) *(?:hz|sa?/s|sps)?")


def quantity(cell: str) -> tuple[float, bool]:
    """In seconds or volts if the cell has a unit of its own, and whether it has."""
    if re.fullmatch(r"(?i)0x[\da-f]{1,8}", cell):
        return int(cell, 16), False
    found = _QUANTITY.fullmatch(cell.replace("\u2212", "-").replace("\u00a0", " "))
    unit = found[2].lower() if found else ""
    if not found or unit and unit not in SECONDS | VOLTS:
        raise ValueError(cell)
    value = float(found[1].replace(" ", "").replace(",", ".")) * (SECONDS | VOLTS).get(unit, 1)
    if not math.isfinite(value):
        raise ValueError(cell)
    return value, bool(unit)


def date(cell: str) -> tuple[int, float] | None:
    """Whole seconds and the rest, which one float would blur."""
    if not (found := _DATE.fullmatch(cell)):
        return None
    whole = datetime.fromisoformat(f"{found[1]}T{found[2]}{(found[4] or '').replace('Z', '')}")
    return int(whole.replace(tzinfo=whole.tzinfo or timezone.utc).timestamp()), \
        float((found[3] or "0").replace(",", "."))


def is_value(cell: str) -> bool:
    try:
        return bool(date(cell) or quantity(cell))
    except ValueError:
        return False


def rate(text: str) -> float:
    """In hertz, from the likes of "24 MHz" and "1e6"; or 0. Nothing samples in millihertz."""
    found = _RATE.fullmatch(text.strip())
    hz = float(found[1]) * _PREFIXES[found[2].lower()] if found else 0
    return hz if 0 < hz < 1e13 else 0


def hertz_text(hz: float, unit: str = "S/s") -> str:
    for scale, prefix in (1e6, "M"), (1e3, "k"):
        if hz >= scale * 0.9995:
            return f"{hz / scale:.3g} {prefix}{unit}"
    return f"{hz:.3g} {unit}"


def faster(rate: float, enough: float) -> str:
    """Advice on the sample rate, which is never to lower it."""
    return f"at {hertz_text(enough)}" if enough > 1.01 * rate else "faster"
