# SPDX-License-Identifier: GPL-2.0
"""scripts/setup, on stand-ins for other systems' package lists."""

import os

from common import Case


class Setup(Case):
    def packages(self, *offered):
        for name, body in ("apt-cache", f"printf '%s\\n' {' '.join(offered)}"), \
                ("dpkg-query", "exit 1"):
            (self.scratch / name).write_text(f"#!/bin/sh\n{body}\n")
            (self.scratch / name).chmod(0o755)
        listed = self.succeeds("scripts/setup", "--list", "demo", "builds", env={
            "PATH": f"{self.scratch}:{os.environ['PATH']}", "KSRC": ""})
        return [name for name in listed.split() if name.startswith("linux-")]

    def test_debian_13_has_6_12(self):
        self.assertEqual(self.packages("linux-source-6.12", "linux-source-6.16",
                                       "linux-headers-amd64"),
                         ["linux-headers-amd64", "linux-source-6.12"])

    def test_ubuntu_gets_its_newest(self):
        self.assertEqual(self.packages("linux-source-6.8.0", "linux-source-6.11.0",
                                       "linux-headers-generic"),
                         ["linux-headers-generic", "linux-source-6.11.0"])

    def test_another_architecture_is_told_at_once(self):
        self.assertIn("needs an x86-64 machine; this one is aarch64",
                      self.fails("make", "demo", env={"HOSTTYPE": "aarch64"}))

    def test_without_apt_it_lists_what_is_missing(self):
        for tool in "dirname", "readlink", "sort":
            (self.scratch / tool).symlink_to(f"/usr/bin/{tool}")
        output = self.fails("/bin/bash", "scripts/setup", "demo",
                            env={"PATH": str(self.scratch), "KSRC": ""})
        self.assertRegex(output, "(?s)no apt.* flex\\n.*KSRC=")
