# SPDX-License-Identifier: GPL-2.0
"""panel-auo report, on a running kernel with each cause of a black screen."""

import re
from types import SimpleNamespace

import pytest

from panel_auo.report import diagnosis, facts
from harness import TOP, build, machine
from common import Case

pytestmark = pytest.mark.xdist_group("report")

CAUSES = {
    "no-node": "no panel node", "no-module": "no module for this kernel",
    "deferred": "the probe is deferred, waiting on: .*pwm",
    "deferred-as-user": "the probe is deferred",
    "refused": "the probe was refused: .*power-supply is 5000 mV",
    "refused-as-user": "why cannot be seen", "no-hpd": "no HPD", "no-connector": "no connector",
    "not-enabled": "not enabled", "not-enabled-as-user": "not enabled",
    "brightness": "brightness 0",
}


@pytest.fixture(scope="module")
def answers(uml):
    files = machine.uml(uml, build.modules(uml), "report", str(TOP / "scripts"),
                        cmdline=["kmemleak=off"]).checked().files
    return {cause: text.decode() for cause, text in files.items()}


class TestReport(Case):
    def test_it_names_each_cause_first_with_a_cure(self, answers):
        for cause, words in CAUSES.items():
            assert re.search(rf"^1\n.*: .*{words}.*\n  \w", answers[cause]), cause

    def test_a_lit_panel_has_no_fault_and_a_full_account(self, answers):
        assert re.search(
            r"(?s)^0\n[^\n]*nothing wrong.*For a bug report.*"
            r"kernel: 6.*compatible = auo,b156xw02-v7.*state: enabled.*connector", answers["lit"])

    def test_without_root_it_says_what_it_could_not_see(self, answers):
        assert re.search(r"(?s)^0\n.*Could not see the kernel's log.*"
                         "Could not see debugfs", answers["lit-as-user"])
        assert "Could not see" not in answers["lit"]

    def test_root_is_told_to_mount_debugfs_and_not_to_be_root(self):
        said, = diagnosis.unseen(SimpleNamespace(is_root=True, log=[], deferred=None))
        assert "mount -t debugfs" in said and "takes root" not in said

    def test_nothing_names_the_machine_or_the_unit(self, answers):
        assert not re.search("secret-host|label", "".join(answers.values()))
        assert facts.anonymous('edid: another panel "SN 12345678"') == 'edid: another panel "..."'
        assert facts.anonymous('the EDID says AUO 0x1 "B156XW02 V7X9"; using'
                               ) == 'the EDID says AUO 0x1 "B156XW02 V7"; using'
