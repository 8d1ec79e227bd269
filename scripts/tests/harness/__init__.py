# SPDX-License-Identifier: GPL-2.0
"""What builds kernels, boots them and runs the tests. None of it is installed."""

from pathlib import Path

TOP = Path(__file__).resolve().parents[3]
