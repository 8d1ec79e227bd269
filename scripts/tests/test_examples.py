# SPDX-License-Identifier: GPL-2.0
"""The example boards compile against the kernel's own, and draw no complaint."""

import re

from common import Case
from harness import TOP, build


class Examples(Case):
    def test_each_is_clean(self):
        examples = sorted(TOP.glob("Documentation/examples/*.dts"))
        self.assertGreaterEqual(len(examples), 4)
        for example in examples:
            with self.subTest(example.name):
                self.assertRegex(self.succeeds("make", "-s", "check-dt", f"DT={example}"),
                                 r"^/\S+: B1.*\nerrors: 0, warnings: 0\n$")

    def test_each_overlay_applies_to_its_board_and_is_clean(self):
        overlays = sorted(TOP.glob("Documentation/examples/*.dtso"))
        self.assertGreaterEqual(len(overlays), 2)
        for overlay in overlays:
            with self.subTest(overlay.name):
                arch, board = re.search(r"Board: (\w+)/(\S+)", overlay.read_text()).groups()
                board = build.source() / "arch" / arch / "boot/dts" / board
                self.assertRegex(self.succeeds("make", "-s", "check-dt", f"DT={board} {overlay}"),
                                 r"^/\S+: B1.*\nerrors: 0, warnings: 0\n$")
