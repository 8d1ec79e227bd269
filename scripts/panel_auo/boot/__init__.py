# SPDX-License-Identifier: GPL-2.0
"""enable and disable: having a board boot a migrated tree, through its own boot system.

Only trees.py needs a package beyond Python itself, so that disable always works.
"""
