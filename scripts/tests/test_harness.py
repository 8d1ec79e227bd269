# SPDX-License-Identifier: GPL-2.0
"""The harness has to notice a failure, or nothing that it says counts."""

import contextlib
import io
import re
from xml.etree import ElementTree

from panel_auo import observation, waves
from harness import TOP, bench, demo, mutate, results
from harness.machine import Run
from common import Case, fails, naming

KTAP = """\
    # Subtest: suite
        # Subtest: case
        ok 1 first
    Expected 1 == 2
        not ok 2 second
        ok 3 third # SKIP no such thing
    not ok 1 case
    ok 2 plain
not ok 1 suite
guest: done
"""
OLD_KTAP = """\
    # Subtest: suite
        # Subtest: case
        ok 1 - first
    # case: skipping: needs a thing
        ok 2 - second
    # case: skipping: needs a thing
        ok 3 - third
    # case: pass:1 fail:0 skip:2 total:3
    ok 1 - case
ok 1 - suite
"""
PASSING = "    # Subtest: suite\n    ok 1 case\nok 1 suite\n"

REPORT = """\
panel\t<B156 & co>
rule\tVDD off time\tmin\tms\t1000\t510000\t300000\t1\t1400000
rule\tVLED on to PWM on\tmin\tms\t1000\t10000\t-9223372036854775808\t1\t1400000
edge\t1000000\tVDD\t1
edge\t1100000\tVDD\t0
edge\t1400000\tVDD\t1
"""


def tally(console):
    return results.tally(results.from_run(Run(console, {}), "guest"))


class TestResults(Case):
    def test_each_innermost_result_counts_once(self):
        found = results.from_ktap(KTAP)
        assert [(result.name, result.status) for result in found] == [("case: first", "passed"),
                                                                      ("case: second", "failed"),
                                                                      ("case: third", "skipped"),
                                                                      ("plain", "passed")]
        assert "Expected 1 == 2" in found[1].detail

    def test_a_suite_that_fails_by_itself_counts(self):
        assert tally(PASSING.replace("\nok", "\nnot ok") + "guest: done") == "2 passed, 1 failed"

    def test_a_kernel_complaint_fails_the_run(self):
        assert tally(f"{PASSING}guest: done") == "2 passed, 0 failed"
        for line in ("WARNING: CPU: 0 PID: 1 at drivers/regulator/core.c:2 _regulator_put",
                     "BUG: KASAN: slab-use-after-free in auo_enable",
                     "WARNING: possible circular locking dependency detected",
                     "unreferenced object 0x61000000 (size 64):"):
            with naming(line):
                assert tally(f"{PASSING}{line}\nguest: done") == "1 passed, 1 failed"

    def test_a_run_of_no_tests_fails(self):
        assert tally("guest: done") == "0 passed, 1 failed"

    def test_a_suite_that_only_skips_neither_passes_nor_fails(self):
        console = PASSING.replace("case", "case # SKIP no files") + "guest: done"
        assert tally(console) == "0 passed, 0 failed, 1 skipped"

    def test_a_skip_that_linux_6_1_reports_as_a_pass_is_a_skip(self):
        assert [(result.status, result.detail) for result in results.from_ktap(OLD_KTAP)] == [
            ("passed", ""), ("skipped", "needs a thing"), ("skipped", "needs a thing")]

    def test_a_skip_that_only_the_kernels_count_shows_fails(self):
        console = OLD_KTAP.replace("    # case: skipping: needs a thing\n", "") + "guest: done"
        assert "1 failed" in tally(console)

    def test_a_guest_that_stops_early_fails(self):
        assert tally(PASSING) == "1 passed, 1 failed"


class TestRunner(Case):
    def run_groups(self, *groups, runner="scripts/tests/run", **env):
        return fails(runner, "test", *groups, env={"OUT": str(self.scratch), "ONLY": "",
                                                   "SUITE": "", "KERNEL": ""} | env)

    def test_a_group_that_only_skips_fails(self, uml):
        output = self.run_groups("kunit", SUITE="field", FIELD_EDIDS="")
        assert "no EDIDs from shipped panels were given" in output
        assert "no test ran" in output

    def test_an_unknown_suite_is_not_a_pass_and_each_group_prints_and_counts(self):
        output = self.run_groups("kunit", "bare", "qemu", SUITE="nonesuch")
        for group in "kunit", "bare", "qemu":
            assert re.search(f"(?m)^  {group} +0 passed, 1 failed", output)
            assert f"test_{group}[nonesuch]" in output
        assert output.endswith("\n0 passed, 3 failed\n"), output

    def test_a_name_that_matches_nothing_is_not_a_pass(self):
        self.run_groups("tools", ONLY="nonesuch")

    def test_a_new_file_runs_unlisted_and_a_guests_failure_has_its_own_name(self):
        project = self.copy_of_project()
        (project / "scripts/tests/test_newcomer.py").write_text(
            "from harness.machine import Run\nfrom test_guests import judge\n"
            f"def test_guest(judge): judge(Run({KTAP!r}, {{}}), 'suite')\n"
            "import pytest\ndef test_idle(): pytest.skip('idle')\n")
        output = self.run_groups("tools", runner=project / "scripts/tests/run", ONLY="newcomer")
        assert re.search("FAILED .*test_guest::case: second", output)
        assert "Expected 1 == 2" in output
        assert re.search("does not expect of its group: no such thing", output)
        assert re.search("does not expect of its group: idle", output)
        assert output.endswith("\n3 passed, 3 failed\n"), output
        assert [case.get("name") for case in ElementTree.parse(self.scratch / "junit.xml")
                .iterfind(".//failure/..")].count("case: second") == 1


class TestReports(Case):
    def test_a_broken_rule_fails_the_demo_and_shows(self):
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            assert not demo.present("model", observation.parse(REPORT), self.scratch)
        assert re.search(r"VDD off time +>= 510 ms +300.0 ms +BROKEN", printed.getvalue())
        assert re.search(r"wrong order +BROKEN", printed.getvalue())

    def test_names_stay_text_in_svg(self):
        texts = list(ElementTree.fromstring(waves.svg(observation.parse(REPORT))).itertext())
        assert "<B156 & co>: no mode" in texts
        assert "300.0 ms (≥ 510 ms) BROKEN" in texts

    def test_vcd_keeps_the_times(self):
        assert "#1000\n1a\n#101000\n0a\n#401000\n1a\n" in waves.vcd(observation.parse(REPORT))

    def test_the_benchmark_can_miss_each_target(self):
        good = "P\tfloor\twake=140000\nP\tpanel-auo\twake=144000\tprobe=5\tpower-ups=1\t" \
               "dim=5\tpwm-updates=1\tenable=9\nP\tpanel-auo, phandle\tenable=8\n" \
               "P\tbehind H (B with HPD)\tcycled=1\twake=143000"
        for before, after, missed in (("", "", 0), ("144000", "144001", 1), ("ups=1", "ups=2", 1),
                                      ("probe=5", "probe=5000", 1), ("dim=5", "dim=5000", 1),
                                      ("dates=1", "dates=2", 1), ("enable=9", "enable=1001", 1),
                                      ("dim=5", "dim=5\tbroke=x", 1), ("cycled=1", "broke=x", 1),
                                      ("enable=8", "enable=1001", 1), ("143000", "144001", 1)):
            targets = bench.timing_targets(bench.parse(good.replace(before, after)))
            assert list(targets.values()).count(False) == missed, after

    def test_every_mutant_still_applies(self):
        for mutant in mutate.mutants():
            assert mutant.source != (TOP / "drivers" / mutant.file).read_text(), mutant.name
