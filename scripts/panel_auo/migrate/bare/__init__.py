# SPDX-License-Identifier: GPL-2.0
"""Adding a panel to an output that has none, from what the user says of the wiring."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Wiring:
    """Each is a name, as the user gave it. A line that has none is tied on."""
    host: str = ""
    vdd: str = ""
    vled: str = ""
    led_en: str = ""
    pwm: str = ""
    hpd: str = ""
