# SPDX-License-Identifier: GPL-2.0
"""Light each model with a panel-timing, given as MODEL:FIGURE:..., and save the reports."""

import sys

import board


def light_each():
    for argument in sys.argv[1:]:
        model, *figures = argument.split(":")
        board.control(f"timing {' '.join(figures)}")
        board.control(f"fit {model}")
        board.light()
        board.expect_lawful()
        (board.OUT / model).write_text(board.report())


board.main(light_each)
