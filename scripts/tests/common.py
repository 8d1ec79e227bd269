# SPDX-License-Identifier: GPL-2.0
"""What the host-side tests share."""

import atexit
import functools
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from panel_auo import models
from panel_auo.dt import files
from harness import TOP, build


def run(*command, cwd=TOP, env=None):
    """The exit status, and all the output."""
    done = subprocess.run(command, cwd=cwd, env=build.clean_env() | (env or {}), text=True,
                          errors="replace", stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT)
    return done.returncode, done.stdout


class Case(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        self.scratch = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.scratch)

    def succeeds(self, *command, **options):
        status, output = run(*command, **options)
        self.assertEqual(status, 0, output)
        return output

    def fails(self, *command, **options):
        status, output = run(*command, **options)
        self.assertNotEqual(status, 0, output)
        self.assertNotIn("Traceback", output)
        return output

    def is_silent(self, *command, **options):
        output = self.succeeds(*command, **options)
        self.assertFalse(output, f"\n{output}")

    def copy_of_project(self):
        return shutil.copytree(TOP, self.scratch / "panel-auo", True, shutil.ignore_patterns(
            ".git", "out", "*.o", "*.ko", "*.mod", "*.mod.c", ".*.cmd", "Module.symvers"))


@functools.cache
def package():
    """What make deb builds."""
    out = tempfile.mkdtemp()
    atexit.register(shutil.rmtree, out)
    status, output = run("make", "-s", "deb", f"OUT={out}")
    assert status == 0, output
    return Path(output.splitlines()[-1])


def debian_kernels():
    """The release of the newest installed headers in each series."""
    found = {}
    for series in "6.1", "6.12":
        builds = sorted(Path("/lib/modules").glob(f"{series}.*/build/Makefile"))
        assert builds, f"no headers for Linux {series}"
        found[series] = builds[-1].parents[1].name
    return found


def compatibles():
    return sorted(model.compatible for model in models.every())


PORT = "port { in0: endpoint { remote-endpoint = <&out0>; }; };"


def ports(*marks):
    return "ports { #address-cells = <1>; #size-cells = <0>;" + "".join(
        f"port@{number} {{ reg = <{number}>;"
        + "".join(f"dual-lvds-{mark}-pixels;" for mark in pair.split())
        + f"in{number}: endpoint {{ remote-endpoint = <&out{number}>; }}; }};"
        for number, pair in enumerate(marks)) + "};"


def board(model, *lines, vdd=3300, vled=12000, more=""):
    """Source for a small board, whose panel node has these lines."""
    def rail(name, mv, line):
        limits = "".join(f"regulator-{end}-microvolt = <{mv * 1000}>;" for end in ("min", "max"))
        return (f'{name}: {name} {{ compatible = "regulator-fixed"; gpio = <&gpio {line} 0>;'
                "enable-active-high;"
                f'{limits if mv else ""} }};\n')

    outputs = "".join(f"port@{n} {{ out{n}: endpoint {{ remote-endpoint = <&in{n}>; }}; }};"
                      for n in range(2) if f"in{n}:" in "".join(lines))
    return ("/dts-v1/;\n#include <dt-bindings/gpio/gpio.h>\n/ {\n"
            + rail("vdd", vdd, 8) + rail("vled", vled, 9) +
            "gpio: gpio { gpio-controller; #gpio-cells = <2>; };\n"
            "pwm: pwm { #pwm-cells = <3>; };\n"
            "i2c: ddc { };\n"
            "light: light { };\n"
            f"host {{ {outputs} }};\n"
            f'{more}\npanel {{\ncompatible = "auo,{model}";\n' + "\n".join(lines) + "\n};\n};\n")


def blob(source):
    return files.compile_source(source, TOP / "board.dts")
