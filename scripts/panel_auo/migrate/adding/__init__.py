# SPDX-License-Identifier: GPL-2.0
"""Adding a panel to an output that has none, from what the user says of the wiring."""
