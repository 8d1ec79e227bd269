# SPDX-License-Identifier: GPL-2.0
"""Loading the test module has run the KUnit suites. Look for what they leaked."""

import re
import time
from pathlib import Path

import board


def look_for_leaks():
    leaks = board.DEBUG / "kmemleak"
    if leaks.exists() and "kmemleak=off" not in Path("/proc/cmdline").read_text():
        # An object counts once it is five seconds old and has been missed twice.
        for _ in range(2):
            time.sleep(6)
            leaks.write_text("scan")
        # Not what the kernel made as it booted: 6.6 loses sight of a dtb's root node.
        reports = re.split(r"(?m)^(?=unreferenced object)", leaks.read_text())
        print("".join(one for one in reports if 'comm "swapper"' not in one), flush=True)


board.main(look_for_leaks)
