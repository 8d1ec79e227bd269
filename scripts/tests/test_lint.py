# SPDX-License-Identifier: GPL-2.0
"""Style for everything, and types for the source."""

import graphlib
import re
import sys
from pathlib import Path

import pytest

from panel_auo import models
from harness import TOP, build
from common import Case, is_silent, naming, run, succeeds

pytestmark = pytest.mark.lint

# Outside a kernel tree, checkpatch cannot tell that these names are not ours.
# Some versions also complain as they look for them.
KERNELS_OWN = re.compile("CAMELCASE: .*<(DRM_MODE_CONNECTOR_eDP|fixed_uV|min_uV)>"
                         r"|^Use of uninitialized value \$root |^find: ./include.: No such")


def files(*patterns):
    found = sorted(str(path.relative_to(TOP)) for pattern in patterns for path in TOP.glob(pattern)
                   if path.is_file() and not path.name.endswith(".mod.c"))
    assert found, patterns
    return found


def scripts(interpreter):
    return [name for name in files("scripts/*", "scripts/*/*", ".ci/*", "debian/*", "kunit/*/*")
            if not (TOP / name).is_symlink()
            and re.match(f"#!.*{interpreter}", (TOP / name).read_text())]


class TestLint(Case):
    def test_checkpatch(self, linux):
        sources = files("drivers/*.[ch]", "kunit/**/*.[ch]", "Kconfig", "Documentation/examples/*",
                        "Documentation/overlays/*")
        work = self.copy_of_project()
        with (work / sources[-1]).open("a") as canary:
            canary.write("/* Trailing space. */ \n")

        _, output = run(linux / "scripts/checkpatch.pl", "--strict", "--no-tree",
                        "--terse", "--no-summary", "--show-types", "--file", *sources, cwd=work)
        ours = [line for line in output.splitlines() if not KERNELS_OWN.search(line)]
        assert len(ours) == 1, "\n".join(ours)
        assert re.search(f"{sources[-1]}.*TRAILING_WHITESPACE", ours[0])

    def test_compiler_at_w_1(self, uml):
        work = self.copy_of_project()
        assert build.make(uml, work, build.TESTS, "W=1", "modules") == ""

    def test_kernel_doc(self, linux):
        is_silent(linux / "scripts/kernel-doc", "-none", *files("drivers/*.[ch]"))

    def test_sparse(self, uml):
        work = self.copy_of_project()
        with (work / "drivers/power.c").open("a") as canary:
            canary.write("static __maybe_unused __le16 canary = 1;\n")

        ours = [line for line in build.make(uml, work, "C=2", "modules").splitlines()
                if line.startswith(str(work)) and re.search("warning|error", line)]
        assert len(ours) == 1, "\n".join(ours)
        assert re.search("power.c.*incorrect type in initializer", ours[0])

    def test_shellcheck(self):
        is_silent("shellcheck", "scripts/install/completion.bash", *scripts("sh"))

    def test_flake8(self):
        is_silent(sys.executable, "-m", "flake8", *scripts("python"),
                  *files("scripts/**/*.py", "kunit/**/*.py"))

    def test_mypy(self):
        for source in "scripts/panel_auo", "scripts/tests/harness", *scripts("python"):
            succeeds(sys.executable, "-m", "mypy", "--strict", f"--cache-dir={self.scratch}",
                     source, env={"MYPYPATH": "scripts:scripts/tests"})

    def test_yamllint(self, linux):
        style = linux / "Documentation/devicetree/bindings/.yamllint"
        is_silent("yamllint", "--strict", "-c", style, *files("dt-bindings/*"))

    def test_every_source_names_its_licence(self):
        for name in files("*file", "K*", "dkms.conf", ".ci/*", "scripts/[a-z]*", "scripts/**/*.py",
                          "scripts/install/*", "scripts/tests/groups", "kunit/distro/*",
                          "drivers/*.[ch]", "drivers/*.mk", "*/Kbuild", "kunit/**/*.[ch]",
                          "kunit/**/*.py", "kunit/**/*.def", "kunit/configs/*", "dt-bindings/*",
                          "Documentation/examples/*"):
            with naming(name):
                assert re.search(r"SPDX-License-Identifier: \(?GPL", (TOP / name).read_text()[:100])

    def test_the_drivers_parts_call_one_way(self):
        uses = {}
        for name in files("drivers/*.[ch]"):
            part = Path(name).stem
            uses.setdefault(part, set()).update(
                set(re.findall(r'#include "(.*)\.h"', (TOP / name).read_text())) - {part})
        assert "sequence" in uses["edid"]
        graphlib.TopologicalSorter(uses).prepare()

    def test_a_parts_fields_are_its_own(self):
        found = [(name, part) for name in files("drivers/*.c") for part in re.findall(
            r"\b(seq|alarm|gap|power|backlight|edid|modes)(?:uence)?(?:->|\.)(?!h\b)\w",
            (TOP / name).read_text())]
        assert len(found) > 20
        assert [(name, part) for name, part in found
                if not name.startswith(f"drivers/{part}")] == []

    @pytest.mark.parametrize("name", ["Kconfig", "debian/control", "README.md",
                                      "Documentation/panels.md", "Documentation/wiring.md"])
    def test_each_list_of_the_models_has_them_all(self, name):
        text = " ".join((TOP / name).read_text().split())
        assert [model.name for model in models.every() if model.name not in text] == []

    def test_links_in_the_manual_lead_somewhere(self):
        for name in files("*.md", "*/*.md"):
            for target in re.findall(r"\]\((?!http|#)([^)#]+)", (TOP / name).read_text()):
                with naming(f"{name}: {target}"):
                    assert ((TOP / name).parent / target).exists()
