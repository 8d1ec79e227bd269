# SPDX-License-Identifier: GPL-2.0
"""migrate: the overlay or the tree that gives a board one of our panels."""

from .. import Failure


class Refusal(Failure):
    """The tree is understood, and no overlay can make it drive this panel safely."""


class Unlabelled(Refusal):
    """An overlay would have to point to a node that has no label which it may use."""
