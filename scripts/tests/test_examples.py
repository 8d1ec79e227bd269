# SPDX-License-Identifier: GPL-2.0
"""The example boards compile against the kernel's own, and draw no complaint."""

import re

import pytest

from common import Case, naming, succeeds
from harness import TOP

pytestmark = pytest.mark.dt


class TestExamples(Case):
    def test_each_is_clean(self):
        examples = sorted(TOP.glob("Documentation/examples/*.dts"))
        assert len(examples) >= 4
        for example in examples:
            with naming(example.name):
                assert re.search(r"^/\S+: B1.*\nerrors: 0, warnings: 0\n$",
                                 succeeds("make", "-s", "check-dt", f"DT={example}"))

    def test_each_overlay_applies_to_its_board_and_is_clean(self, linux):
        overlays = sorted(TOP.glob("Documentation/examples/*.dtso"))
        assert len(overlays) >= 2
        for overlay in overlays:
            with naming(overlay.name):
                arch, board = re.search(r"Board: (\w+)/(\S+)", overlay.read_text()).groups()
                board = linux / "arch" / arch / "boot/dts" / board
                assert re.search(r"^/\S+: B1.*\nerrors: 0, warnings: 0\n$",
                                 succeeds("make", "-s", "check-dt", f"DT={board} {overlay}"))
