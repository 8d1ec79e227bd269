# SPDX-License-Identifier: GPL-2.0
"""The kernel that a first make demo builds, which the other tests never need."""

from common import Case


class DemoKernel(Case):
    def test_it_runs_the_default_board_and_real_bridge_drivers(self):
        for host, panels in ("", 5), ("anx6345", 3), ("fsl-ldb", 2):
            output = self.succeeds("make", "demo", f"OUT={self.scratch}", "PANEL=", f"HOST={host}",
                                   env={"OWN_DEMO_KERNEL": "yes"})
            self.assertEqual(output.count("waveforms:"), panels)
            self.assertNotIn("modelled", output)
