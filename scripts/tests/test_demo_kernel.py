# SPDX-License-Identifier: GPL-2.0
"""The kernel that a first make demo builds, which the other tests never need."""

import pytest

from common import Case, succeeds

pytestmark = pytest.mark.demo_kernel


class TestDemoKernel(Case):
    def test_it_runs_the_default_board_and_real_bridge_drivers(self):
        for host, panels in ("", 5), ("anx6345", 3), ("fsl-ldb", 2):
            output = succeeds("make", "demo", f"OUT={self.scratch}", "PANEL=", f"HOST={host}",
                              env={"OWN_DEMO_KERNEL": "yes"})
            assert output.count("waveforms:") == panels
            assert "modelled" not in output
