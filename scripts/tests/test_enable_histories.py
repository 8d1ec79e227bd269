# SPDX-License-Identifier: GPL-2.0
"""Seeded random histories. After each step the board boots, with the tree that the last message
claimed, and every line of the user's is there."""

import random
import re

import pytest

from harness import debian_arm, suites
from common import Case, naming
from images import OURS, Debian, FlashKernel, UBootMenu, interrupted
from modelled_images import EVERY_KIND

_CLAIMS = {OURS: "Done. It takes effect|enabled already|boots with the",
           "stock": "Done. From the next boot|No panel is enabled|STOCK device tree"}


class History:
    def __init__(self, image, rng, install):
        self.image, self._rng, self._install = image, rng, install
        self.claimed = "stock"  # or None, after a kill
        self.users_lines = image.text(image.file).splitlines()
        self._added = []
        self._count = 0

    def _note(self, said):
        claims = [(found.end(), claim) for claim, pattern in _CLAIMS.items()
                  for found in re.finditer(pattern, said)]
        if claims:
            self.claimed = max(claims)[1]
        return said

    def enable(self):
        return self._note(self.image.enable(status=None))

    def disable(self):
        return self._note(self.image.tool("disable"))

    def refresh(self):
        return self._note(self.image.refresh(status=None))

    def add_a_kernel(self):
        self._count += 1
        release = re.sub(r"^\d+\.\d+", f"9.{self._count}", self.image.release)
        self._added.append(release)
        return self._note(self._install(release, self._rng.random() < 0.75))

    def remove_a_kernel(self):
        """Armbian and Raspberry Pi OS only ever replace theirs."""
        if not self._added or not isinstance(self.image, Debian):
            return ""
        return self._note(self.image.remove_kernel(
            self._added.pop(self._rng.randrange(len(self._added)))))

    def edit(self):
        self._count += 1
        line = f"# note {self._count}"
        if "extlinux" not in self.image.file and self._rng.random() < 0.5:
            line = f"mine_{self._count}=1"
        text = self.image.text(self.image.file)
        self.image.put(self.image.file, f"{line}\n{text}" if self._rng.random() < 0.5
                       else f"{text}{line}\n")
        self.users_lines.append(line)
        return line

    def kill(self):
        through = interrupted("kill", self._rng.randint(1, 9))
        if self._rng.random() < 0.5:
            said = self.image.enable(status=None, through=through)
        else:
            said = self.image.tool("disable", status=None, through=through)
        if "interrupted" in said:
            self.claimed = None
        return self._note(said)

    def check(self):
        panels = {self.image.stock, OURS} & self.image.boots()
        assert len(panels) == 1
        if self.claimed:
            assert (OURS in panels) == (self.claimed == OURS)
        assert set(self.users_lines) <= set(self.image.text(self.image.file).splitlines())

    def play(self, steps):
        moves = [self.enable, self.enable, self.disable, self.refresh, self.add_a_kernel,
                 self.remove_a_kernel, self.edit, self.kill, self.kill]
        so_far = []
        for move in [self.enable, *self._rng.choices(moves, k=steps), self.disable]:
            so_far.append(move.__name__)
            said = move()
            with naming(f"SEED={suites.seed()}: {' '.join(so_far)}: {said}"):
                self.check()
        assert self.image.stock in self.image.boots()


class TestHistories(Case):
    def rng(self, *names):
        return random.Random(" ".join([suites.seed(), *names]))

    @pytest.mark.dt
    @pytest.mark.parametrize("kind", EVERY_KIND, ids=lambda kind: kind.__name__)
    def test_on_a_modelled_system(self, kind):
        image = kind(self.scratch)
        History(image, self.rng(kind.__name__),
                lambda release, module: image.install_kernel(release, module=module)).play(25)

    @pytest.mark.enable
    @pytest.mark.parametrize("suite", ["bookworm", "trixie"])
    @pytest.mark.parametrize("kind", [UBootMenu, FlashKernel], ids=lambda kind: kind.name)
    def test_with_debians_own_packages(self, kind, suite, package):
        image, system = kind(self.scratch / "root", suite, package), debian_arm.system()
        image.release = system.release
        image.install_kernel(system)
        History(image, self.rng(kind.name, suite),
                lambda release, module: image.install_kernel(system, release, module)).play(15)
