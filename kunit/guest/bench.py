# SPDX-License-Identifier: GPL-2.0
"""Time our driver and mainline's. With "idle", see whether ours runs when nothing happens."""

import sys
import time

import board

IDLE_S = 600


def time_the_drivers():
    board.run("insmod", board.KERNEL / "drivers/gpu/drm/panel/panel-simple.ko")
    (board.OUT / "times").write_text((board.DEBUG / "virtual-board/bench").read_text())


def runs_while_idle():
    """Whatever woke the CPU on the driver's behalf would move its gcov counters."""
    before = board.coverage()
    time.sleep(IDLE_S)
    return board.coverage() != before


def watch_idling(models):
    with (board.OUT / "idle").open("w") as out:
        for model in models:
            board.control(f"fit {model}")
            for state in "on", "off":
                before = board.coverage()
                board.control(state)
                assert board.coverage() != before, "the counters do not count"
                time.sleep(1)  # for the light to come up, or the hold to end
                print(model, state, IDLE_S, int(runs_while_idle()), file=out)


board.main(lambda: watch_idling(sys.argv[2:]) if "idle" in sys.argv else time_the_drivers())
