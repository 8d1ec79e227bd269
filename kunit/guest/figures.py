# SPDX-License-Identifier: GPL-2.0
"""Save the figures of the driver's models."""

import shutil

import board

board.main(lambda: shutil.copyfile(board.DEBUG / "virtual-board/figures", board.OUT / "figures"))
