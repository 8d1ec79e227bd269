# SPDX-License-Identifier: GPL-2.0
"""The Debian package as a file. test_dkms installs it."""

import os
import re

import pytest

from panel_auo import VERSION
from harness import TOP
from common import Case, succeeds

pytestmark = [pytest.mark.dkms, pytest.mark.early, pytest.mark.xdist_group("dkms")]


class TestPackage(Case):
    def test_it_has_its_name_and_lintian_finds_nothing(self, package):
        assert package.name == f"panel-auo-dkms_{VERSION}_all.deb"
        succeeds("lintian", "--fail-on=error,warning", package)

    def test_another_build_from_another_copy_has_the_same_bytes(self, package):
        project = self.copy_of_project()
        for path in project.rglob("*"):
            os.utime(path, (1, 1), follow_symlinks=False)
        (project / "drivers/panel-auo.mod.c").touch()
        succeeds("make", "deb", cwd=project, env={"TZ": "Asia/Tokyo", "OUT": "out"})
        assert (project / "out" / package.name).read_bytes() == package.read_bytes()

    def test_what_only_the_tools_need_is_recommended(self, package):
        assert succeeds("dpkg-deb", "-f", package, "Depends") == "dkms (>= 2.1.0.0)\n"
        assert "python3-numpy" in succeeds("dpkg-deb", "-f", package, "Recommends")

    def test_it_has_the_manual_with_working_links_and_no_tests(self, package):
        succeeds("dpkg-deb", "-x", package, self.scratch)
        doc = self.scratch / "usr/share/doc/panel-auo-dkms"
        pages = list(doc.rglob("*.md"))
        assert len(pages) == len(list(TOP.glob("Documentation/*.md"))) + 1
        for page in pages:
            for target in re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text()):
                assert os.path.lexists(page.parent / target), f"{page.name}: {target}"
        assert (self.scratch / "usr/share/panel-auo/overlays/panel-auo-pi.dts").exists()
        assert not re.search("harness|kunit", succeeds("dpkg-deb", "-c", package))

    def test_the_version_stands_in_the_changelog_alone(self):
        assert succeeds("grep", "-rlIFw", VERSION, ".",
                        cwd=self.copy_of_project()) == "./debian/changelog\n"
