# SPDX-License-Identifier: GPL-2.0
"""scripts/install/setup, on stand-ins for other systems' package lists."""

import os
import re

import pytest

from harness import groups
from common import Case, fails, succeeds


class TestSetup(Case):
    def packages(self, *offered, broken=(), jobs=("demo", "builds")):
        apt_cache = f"""case $1 in
            pkgnames) printf '%s\\n' {' '.join(offered)} | grep "^$2" ;;
            show) case $3 in *6.12*) echo Version: 6.12.1 ;; *) echo Version: 6.1.1 ;; esac ;;
            esac"""
        apt_get = f'case " {" ".join(broken)} " in *" $4 "*) exit 100 ;; esac'
        for name, body in ("apt-cache", apt_cache), ("apt-get", apt_get), ("dpkg-query", "exit 1"):
            (self.scratch / name).write_text(f"#!/bin/sh\n{body}\n")
            (self.scratch / name).chmod(0o755)
        return succeeds("scripts/install/setup", "--list", *jobs, env={
            "PATH": f"{self.scratch}:{os.environ['PATH']}", "KSRC": ""}).split()

    def kernel_packages(self, *offered, **options):
        return [name for name in self.packages(*offered, **options) if name.startswith("linux-")]

    def test_debian_13_has_6_12(self):
        assert self.kernel_packages("linux-source-6.12", "linux-source-6.16",
                                    "linux-headers-amd64") == \
            ["linux-headers-amd64", "linux-source-6.12"]

    def test_ubuntu_gets_its_newest(self):
        assert self.kernel_packages("linux-source-6.8.0", "linux-source-6.11.0",
                                    "linux-headers-generic") == \
            ["linux-headers-generic", "linux-source-6.11.0"]

    def test_a_broken_metapackage_gives_way_to_the_newest_headers_that_install(self):
        broken = ("linux-headers-6.12-amd64", "linux-headers-6.12.101+deb12-amd64")
        assert self.kernel_packages(
            "linux-source-6.12", "linux-headers-amd64", *broken, "linux-headers-6.12.99-amd64",
            "linux-headers-6.12.100+deb12-amd64", "linux-headers-6.12.102+deb12-cloud-amd64",
            broken=broken) == \
            ["linux-headers-6.12.100+deb12-amd64", "linux-headers-amd64", "linux-source-6.12"]

    def test_dt_schema_is_installed_only_where_it_is_offered(self):
        assert "dt-schema" in self.packages("dt-schema", jobs=["dt"])
        assert {"dt-schema", "python3-rfc3987"} & {*self.packages("none", jobs=["dt"])} == \
            {"python3-rfc3987"}

    @pytest.mark.parametrize("group", groups.ALL)
    def test_each_group_gets_what_collecting_the_tests_imports(self, group):
        assert {"python3-pytest-xdist", "python3-libfdt", "python3-numpy", "python3-yaml",
                "python3-jsonschema"} <= {*self.packages("none", jobs=[group])}

    def test_another_architecture_is_told_at_once(self):
        assert "needs an x86-64 machine; this one is aarch64" in fails(
            "make", "demo", env={"HOSTTYPE": "aarch64"})

    def test_without_apt_it_lists_what_is_missing(self):
        for tool in "dirname", "readlink", "sort":
            (self.scratch / tool).symlink_to(f"/usr/bin/{tool}")
        output = fails("/bin/bash", "scripts/install/setup", "demo", env={
            "PATH": str(self.scratch),
            "KSRC": ""})
        assert re.search("(?s)no apt.* flex\\n.*KSRC=", output)
