# SPDX-License-Identifier: GPL-2.0
"""Have modetest light each model named, blank it and light it again, and save the reports."""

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


def demonstrate():
    for model in sys.argv[1:]:
        board.control(f"fit {model}")
        light()
        blank()
        light()
        (board.OUT / model).write_text(board.report())


board.main(demonstrate)
