# SPDX-License-Identifier: GPL-2.0
"""What the user says of the wiring, for a panel that is added to an idle output."""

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
