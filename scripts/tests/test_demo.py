# SPDX-License-Identifier: GPL-2.0
"""make demo, as a user runs it."""

from auo import descriptors
from common import Case


class Demo(Case):
    def test_modetest_lights_every_panel_twice(self):
        output = self.succeeds("make", "demo", f"OUT={self.scratch}", "PANEL=")
        self.assertIn("No rule broken.", output)
        for model in descriptors.models():
            self.assertRegex(output, rf"{model.name}: \d+x\d+ at 60 Hz")
            self.assertEqual((self.scratch / f"{model.id}.vcd").read_text().count("\n1h\n"), 2)
            self.assertIn("rules broken: 0 of", (self.scratch / f"{model.id}.svg").read_text())

    def test_panel_picks_one(self):
        self.succeeds("make", "demo", f"OUT={self.scratch}", "PANEL=b156rw01-v3")
        self.assertEqual(sorted(path.name for path in self.scratch.iterdir()),
                         ["b156rw01-v3.svg", "b156rw01-v3.vcd"])

    def test_an_unknown_panel_lists_the_known(self):
        output = self.fails("make", "demo", "PANEL=b156; echo `id`")
        self.assertIn("'b156; echo `id`'", output)
        self.assertIn(" ".join(descriptors.model_ids()), output)
