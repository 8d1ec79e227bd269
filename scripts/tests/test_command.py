# SPDX-License-Identifier: GPL-2.0
"""The panel-auo command as a whole, and the data that it carries."""

import os
import re
import shutil
import sys

from panel_auo import VERSION, cli, models
from harness import TOP, tool_data
from common import Case, fails, run, succeeds

BASE = TOP / "scripts/tests/trees/base.dtsi"
TIMING = ("--panel=b156xw02-v7", "--parent=3GHz")


class TestCommand(Case):
    def test_its_figures_are_the_drivers_and_the_judges(self):
        for name, text in tool_data.files().items():
            assert (tool_data.DATA / name).read_text() == text, "run: make tool-data"

    def test_it_reads_no_c_and_calls_no_test_code(self):
        project = self.copy_of_project()
        for folder in "drivers", "kunit", "scripts/tests":
            shutil.rmtree(project / folder)
        (self.scratch / "off.csv").write_text("Time [s],VDD\n0,1\n1.000001,0\n2,1\n3,1\n")
        (self.scratch / "a.dts").write_text(f'#include "{BASE}"\n#include <dt-bindings/pwm/pwm.h>')
        for args in ("check-dt", "a.dts"), ("timing", *TIMING), \
                ("check-capture", "--panel=b156xw02-v7", "off.csv"):
            succeeds(project / "scripts/panel-auo", *args, cwd=self.scratch)

    def test_help_lists_the_models_and_the_version_is_the_changelogs(self):
        usage = succeeds("scripts/panel-auo", "--help")
        for model in models.every():
            assert re.search(f"{model.id} +{model.name}", usage)
        assert succeeds("scripts/panel-auo", "--version") == f"panel-auo {VERSION}\n"
        assert re.search(r"^\d+\.\d+\.\d+$", VERSION)
        assert run("scripts/panel-auo")[0] == 2

    def test_the_older_names_are_subcommands(self):
        assert succeeds("scripts/panel-timing", *TIMING) == succeeds("scripts/panel-auo", "timing",
                                                                     *TIMING)
        assert succeeds("scripts/check-dt", BASE) == succeeds("scripts/panel-auo", "check-dt", BASE)

    def test_the_older_paths_lead_to_the_scripts_and_nothing_here_uses_them(self):
        links = [path for path in (TOP / "scripts").iterdir() if path.is_symlink()]
        assert len(links) == 9 and all(os.access(link, os.X_OK) for link in links)
        names = "|".join(link.name for link in links)
        assert succeeds("grep", "-rlIP", rf"(?<!share/panel-auo/)scripts/({names})\b", ".",
                        cwd=self.copy_of_project()) == "./scripts/tests/test_command.py\n"

    def test_what_it_lacks_is_named_as_a_package(self):
        for args, package in (("check-capture", "--panel=b156xw02-v7", "x"), "python3-numpy"), \
                (("check-dt", BASE), "python3-(jsonschema|libfdt|yaml)"):
            status, output = run(sys.executable, "-BS", "scripts/panel-auo", *args)
            assert status == 2, output
            assert re.search(f"install the package {package}\n$", output)

        (self.scratch / "cpp").symlink_to(shutil.which("cpp"))
        assert "needs dtc; install the package device-tree-compiler" in fails(
            "scripts/panel-auo", "check-dt", BASE, env={"PATH": str(self.scratch)})

    def test_the_man_page_has_every_subcommand_and_option(self):
        page = (TOP / "Documentation/panel-auo.1").read_text().replace("\\-", "-")
        for name in cli.COMMANDS:
            section = page.split(f".SS {name}\n")[1].split("\n.S")[0]
            usage = succeeds("scripts/panel-auo", name, "--help").split("\n\n")[0]
            for option in re.findall(r"--[\w-]+", usage):
                assert option in section

    def complete(self, *words):
        return succeeds("bash", "-c", """
            . /usr/share/bash-completion/bash_completion; . scripts/install/completion.bash
            PATH=$PWD/scripts:$PATH COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)) COMP_LINE=$*
            COMP_POINT=${#COMP_LINE}; _panel_auo 2>/dev/null; echo "${COMPREPLY[*]}"
            """, "bash", "panel-auo", *words).split()

    def test_bash_completes_subcommands_options_and_models(self):
        assert self.complete("check") == ["check-dt", "check-capture"]
        assert self.complete("timing", "--pa") == ["--panel", "--parent"]
        assert self.complete("timing", "--panel", "b156x") \
            == [name for name in models.ids() if name.startswith("b156x")] != []
