# SPDX-License-Identifier: GPL-2.0
"""make demo, as a user runs it."""

import re

from panel_auo import models
from harness import TOP, demo
from common import Case, fails, naming, succeeds


class TestDemo(Case):
    def test_modetest_lights_every_panel_three_times(self):
        output = succeeds("make", "demo", f"OUT={self.scratch}", "PANEL=")
        assert "No rule broken." in output
        for model in models.every():
            assert re.search(rf"{model.name}: \d+x\d+ at 60 Hz", output)
            assert (self.scratch / f"{model.id}.vcd").read_text().count("\n1h\n") == 3
            assert "rules broken: 0 of" in (self.scratch / f"{model.id}.svg").read_text()

    def test_panel_picks_one(self):
        succeeds("make", "demo", f"OUT={self.scratch}", "PANEL=b156rw01-v3")
        assert sorted(path.name
                      for path in self.scratch.iterdir()) == ["b156rw01-v3.svg", "b156rw01-v3.vcd"]

    def test_an_unknown_panel_lists_the_known(self):
        output = fails("make", "demo", "PANEL=b156; echo `id`")
        assert "'b156; echo `id`'" in output
        assert " ".join(models.ids()) in output

    def test_a_host_shows_the_panels_that_it_can_drive_and_its_own_breaks(self):
        output = succeeds("make", "demo", f"OUT={self.scratch}", "PANEL=", "HOST=anx6345")
        assert output.count("behind anx6345 (its own driver)") \
            == sum(not model.is_lvds for model in models.every())
        assert re.search("VLED off to video end .* BROKEN by the host", output)
        assert "does not have the link" in fails("make", "demo", f"OUT={self.scratch}",
                                                 "PANEL=b156xw02-v7", "HOST=anx6345")

    def test_an_unknown_host_lists_the_known(self):
        assert "generic analogix_dp " in fails("make", "demo", "HOST=nonesuch")

    def test_the_manual_has_each_way_in_which_mainline_is_better(self):
        table = (TOP / "kunit/suites/mainline.c").read_text().split("exceptions[] = {")[1]
        names = re.findall(r'{ "(.*?)",\s+VB_', table.split("\n};")[0])
        manual = (TOP / "Documentation/hosts.md").read_text().split("## Where mainline does")[1]
        assert names
        assert names == re.findall(r"(?m)^- \*\*(.*?)\.\*\*", manual.split("\n## ")[0])

    def test_the_manual_has_each_host_with_the_breaks_that_the_suite_asserts(self):
        rules = dict(re.findall(r'VB_RULE\((\w+), \w+, "(.*?)"',
                                (TOP / "kunit/board/panel/rules.def").read_text()))
        rows = (TOP / "kunit/board/hosts/table.c").read_text().split("}, {\n")
        manual = (TOP / "Documentation/hosts.md").read_text()
        assert len(rows) == len(demo.hosts())
        for host, row in zip(demo.hosts(), rows):
            with naming(host):
                line = re.search(rf"(?m)^\| `{re.escape(host)}` .*", manual)[0]
                assert [rule for rule, name in rules.items()
                        if f"**{name}**" in line] == re.findall(r"BIT\(VB_(\w+)\)", row)
