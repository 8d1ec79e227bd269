# SPDX-License-Identifier: GPL-2.0
"""enable and disable: having a board boot a migrated tree, through its own boot system.

What a bootloader will do is worked out from other people's files, so it is a guess. Two checks
turn a wrong guess into a refusal: running.py holds it to what booted, and change.py reads back
what was written.

disable uses only change.py and the boot systems. Those need no package beyond Python itself, and
none of an image's programs, so that it always works.
"""
