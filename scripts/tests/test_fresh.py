# SPDX-License-Identifier: GPL-2.0
"""The README's two commands, on a new Debian, for an ordinary user with sudo."""

import os
import re
import subprocess

import pytest

from harness import build
from common import ROOT, Case, succeeds

pytestmark = pytest.mark.fresh

# The mounts are in a namespace of their own, and end with it.
ENTER = """
mount --bind "$0" "$0"
mount -t proc proc "$0/proc"
mount --rbind /dev "$0/dev"
mount --rbind /sys "$0/sys"
exec chroot "$0" env -i PATH=/usr/sbin:/usr/bin "$@"
"""


class TestFresh(Case):
    @pytest.fixture
    def root(self):
        build.cache().mkdir(parents=True, exist_ok=True)
        root = build.cache() / "fresh"
        remove = (*ROOT, "rm", "-rf", "--one-file-system", root)
        succeeds(*remove)
        succeeds(*ROOT, "debootstrap", "--variant=minbase", "--include=make,sudo",
                 os.environ.get("RELEASE") or "trixie", root,
                 succeeds("scripts/install/private-apt", "mirror").strip())
        yield root
        succeeds(*remove)

    def test_make_demo_and_make_test_pass_and_packages_cross_over(self, root, package, capfd):
        def inside(*command):
            """Its output is shown as it comes, since this takes a long time."""
            with capfd.disabled(), subprocess.Popen(
                    [*ROOT, "unshare", "--mount", "sh", "-ec", ENTER, root, *command], text=True,
                    stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                    stderr=subprocess.STDOUT) as child:
                lines = [line for line in child.stdout if os.write(2, line.encode())]
            assert child.returncode == 0, "".join(lines[-80:])
            return "".join(lines)

        def sources():
            return {path: path.read_text() for path in root.glob("etc/apt/sources.list*")
                    if path.is_file()}, list(root.glob("etc/apt/sources.list.d/*"))

        inside("useradd", "--create-home", "user")
        inside("sh", "-c", "echo 'user ALL=(ALL) NOPASSWD: ALL' >/etc/sudoers.d/user")
        succeeds(*ROOT, "cp", "-a", self.copy_of_project(), root / "home/user")
        inside("chown", "-R", "user:", "/home/user")
        before = sources()

        as_user = ("runuser", "--login", "user", "--command")
        assert "No rule broken." in inside(*as_user, "cd panel-auo && make demo")
        assert re.search(r"(?m)^\d{4,} passed, 0 failed",
                         inside(*as_user, "cd panel-auo && make test"))
        assert sources() == before

        # Each system's package against the other's lists. Neither is installed.
        inside(*as_user, "cd panel-auo && make deb")
        succeeds(*ROOT, "apt-get", "--simulate", "install",
                 root / "home/user/panel-auo/out" / package.name)
        succeeds(*ROOT, "cp", package, root)
        inside("apt-get", "--simulate", "--quiet", "install", f"/{package.name}")
