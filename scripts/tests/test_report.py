# SPDX-License-Identifier: GPL-2.0
"""panel-auo report, on a running kernel with each cause of a black screen."""

import functools

from panel_auo.report import facts
from harness import TOP, build, machine
from common import Case

CAUSES = {
    "no-node": "no panel node", "no-module": "no module for this kernel",
    "deferred": "the probe is deferred, waiting on: .*pwm",
    "deferred-as-user": "the probe is deferred",
    "refused": "the probe was refused: .*power-supply is 5000 mV",
    "refused-as-user": "why cannot be seen", "no-hpd": "no HPD", "no-connector": "no connector",
    "not-enabled": "not enabled", "not-enabled-as-user": "not enabled",
    "brightness": "brightness 0",
}


@functools.cache
def answers():
    kernel = build.kernel("uml")
    files = machine.uml(kernel, build.modules(kernel), "report", str(TOP / "scripts"),
                        cmdline=["kmemleak=off"]).checked().files
    return {cause: text.decode() for cause, text in files.items()}


class Report(Case):
    def test_it_names_each_cause_first_with_a_cure(self):
        for cause, words in CAUSES.items():
            self.assertRegex(answers()[cause], rf"^1\n.*: .*{words}.*\n  \w", cause)

    def test_a_lit_panel_has_no_fault_and_a_full_account(self):
        self.assertRegex(answers()["lit"], r"(?s)^0\n[^\n]*nothing wrong.*For a bug report.*"
                         r"kernel: 6.*compatible = auo,b156xw02-v7.*state: enabled.*connector")

    def test_without_root_it_says_what_it_could_not_see(self):
        self.assertRegex(answers()["lit-as-user"], r"(?s)^0\n.*Could not see the kernel's log.*"
                         "Could not see debugfs")
        self.assertNotIn("Could not see", answers()["lit"])

    def test_nothing_names_the_machine_or_the_unit(self):
        self.assertNotRegex("".join(answers().values()), "secret-host|label")
        self.assertEqual(facts.anonymous('edid: another panel "SN 12345678"'),
                         'edid: another panel "..."')
        self.assertEqual(facts.anonymous('the EDID says AUO 0x1 "B156XW02 V7X9"; using'),
                         'the EDID says AUO 0x1 "B156XW02 V7"; using')
