# SPDX-License-Identifier: GPL-2.0
"""report: what the running system says of the panel. Nothing here writes, or needs a package."""
