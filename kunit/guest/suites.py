# SPDX-License-Identifier: GPL-2.0
"""Loading the test module has run the KUnit suites. Look for what they leaked."""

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
        print(leaks.read_text(), flush=True)


board.main(look_for_leaks)
