# SPDX-License-Identifier: GPL-2.0
"""The panel-auo command as a whole, and the data that it carries."""

import re
import shutil
import sys

from panel_auo import VERSION, cli, models
from harness import TOP, tool_data
from common import Case, run

BASE = TOP / "scripts/tests/trees/base.dtsi"
TIMING = ("--panel=b156xw02-v7", "--parent=3GHz")


class Command(Case):
    def test_its_figures_are_the_drivers_and_the_judges(self):
        for name, text in tool_data.files().items():
            self.assertEqual((tool_data.DATA / name).read_text(), text, "run: make tool-data")

    def test_it_reads_no_c(self):
        project = self.copy_of_project()
        for folder in "drivers", "kunit":
            shutil.rmtree(project / folder)
        (self.scratch / "off.csv").write_text("Time [s],VDD\n0,1\n1.000001,0\n2,1\n3,1\n")
        for args in ("check-dt", BASE), ("timing", *TIMING), \
                ("check-capture", "--panel=b156xw02-v7", "off.csv"):
            self.succeeds(project / "scripts/panel-auo", *args, cwd=self.scratch)

    def test_help_lists_the_models_and_the_version_is_the_changelogs(self):
        usage = self.succeeds("scripts/panel-auo", "--help")
        for model in models.every():
            self.assertRegex(usage, f"{model.id} +{model.name}")
        self.assertEqual(self.succeeds("scripts/panel-auo", "--version"), f"panel-auo {VERSION}\n")
        self.assertRegex(VERSION, r"^\d+\.\d+\.\d+$")
        self.assertEqual(run("scripts/panel-auo")[0], 2)

    def test_the_older_names_are_subcommands(self):
        self.assertEqual(self.succeeds("scripts/panel-timing", *TIMING),
                         self.succeeds("scripts/panel-auo", "timing", *TIMING))
        self.assertEqual(self.succeeds("scripts/check-dt", BASE),
                         self.succeeds("scripts/panel-auo", "check-dt", BASE))

    def test_what_it_lacks_is_named_as_a_package(self):
        for args, package in (("check-capture", "--panel=b156xw02-v7", "x"), "python3-numpy"), \
                (("check-dt", BASE), "python3-(jsonschema|libfdt|yaml)"):
            status, output = run(sys.executable, "-BS", "scripts/panel-auo", *args)
            self.assertEqual(status, 2, output)
            self.assertRegex(output, f"install the package {package}\n$")

        (self.scratch / "cpp").symlink_to(shutil.which("cpp"))
        self.assertIn("needs dtc; install the package device-tree-compiler", self.fails(
            "scripts/check-dt", BASE, env={"PATH": str(self.scratch)}))

    def test_the_man_page_has_every_subcommand_and_option(self):
        page = (TOP / "Documentation/panel-auo.1").read_text().replace("\\-", "-")
        for name in cli.COMMANDS:
            section = page.split(f".SS {name}\n")[1].split("\n.S")[0]
            usage = self.succeeds("scripts/panel-auo", name, "--help").split("\n\n")[0]
            for option in re.findall(r"--[\w-]+", usage):
                self.assertIn(option, section)

    def complete(self, *words):
        return self.succeeds("bash", "-c", """
            . /usr/share/bash-completion/bash_completion; . scripts/install/completion.bash
            PATH=$PWD/scripts:$PATH COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)) COMP_LINE=$*
            COMP_POINT=${#COMP_LINE}; _panel_auo 2>/dev/null; echo "${COMPREPLY[*]}"
            """, "bash", "panel-auo", *words).split()

    def test_bash_completes_subcommands_options_and_models(self):
        self.assertEqual(self.complete("check"), ["check-dt", "check-capture"])
        self.assertEqual(self.complete("timing", "--pa"), ["--panel", "--parent"])
        self.assertEqual(self.complete("timing", "--panel", "b156x"),
                         ["b156xtn04.1", "b156xw02-v7"])
