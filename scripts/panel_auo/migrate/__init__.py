# SPDX-License-Identifier: GPL-2.0
"""migrate: the overlay that moves a board from the panel that it describes to one of ours."""

from .. import Failure


class Refusal(Failure):
    """The tree is understood, and no overlay can make it drive this panel safely."""
