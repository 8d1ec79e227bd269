# SPDX-License-Identifier: GPL-2.0
"""Work the board that the kernel booted with, given its model, its host and its wiring."""

import sys
import time

import board


def work(model, host, *wiring):
    for word in wiring:
        board.control(f"wire {word}")
    board.control(f"fit {model} {host}")

    for pause_s in 3, 0, 3, None:
        time.sleep(pause_s or 0)
        board.light()
        time.sleep(0.1)
        if pause_s is not None:
            board.control("off")

    assert "tied-vdd" in wiring or board.edges("VDD", False), "VDD is never switched off"
    (board.OUT / "broken").write_text("\n".join(rule[0] for rule in board.records("rule")
                                                if int(rule[6])))
    (board.OUT / "duty").write_text(str(board.figure("duty")))


board.main(lambda: work(*sys.argv[1:]))
