# SPDX-License-Identifier: GPL-2.0
"""Behind the host named first, have modetest light each model named after it: from off, after
a quick blank, and after a long one. Save the reports.
"""

import subprocess
import sys
import time
from pathlib import Path

import board

DPMS_OFF = 3


def modetest(*args):
    done = subprocess.run(["modetest", "-M", "virtual-board", *args], stdin=subprocess.DEVNULL,
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 0, done.stderr


def light():
    modetest("-r")
    board.wait_for_light(True)
    time.sleep(0.5)


def blank():
    connector = next(Path("/sys/class/drm").glob("card*-*/connector_id")).read_text().strip()
    modetest("-w", f"{connector}:DPMS:{DPMS_OFF}")
    board.wait_for_light(False)


def demonstrate(host, *models):
    listing = (board.DEBUG / "virtual-board/hosts").read_text()
    drivable = {row[0]: row[1:] for row in map(str.split, listing.splitlines())}

    for model in models:
        if model not in drivable.get(host, ()):
            continue
        board.control(f"fit {model} {host}")
        light()
        # No process starts as quickly as a compositor changes its mode.
        board.control("off")
        board.light()
        time.sleep(0.5)
        blank()
        time.sleep(0.3)
        light()
        (board.OUT / model).write_text(board.report())


board.main(lambda: demonstrate(*sys.argv[1:]))
