# SPDX-License-Identifier: GPL-2.0
"""What builds kernels, boots them and runs the tests. None of it is installed."""
