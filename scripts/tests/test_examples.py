# SPDX-License-Identifier: GPL-2.0
"""The example boards compile against the kernel's own, and draw no complaint."""

from auo import TOP
from common import Case


class Examples(Case):
    def test_each_is_clean(self):
        examples = sorted(TOP.glob("Documentation/examples/*.dts"))
        self.assertGreaterEqual(len(examples), 4)
        for example in examples:
            with self.subTest(example.name):
                self.assertRegex(self.succeeds("make", "-s", "check-dt", f"DT={example}"),
                                 r"^/\S+: B1.*\nerrors: 0, warnings: 0\n$")
