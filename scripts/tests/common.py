# SPDX-License-Identifier: GPL-2.0
"""What the host-side tests share."""

import contextlib
import os
import shutil
import subprocess

import pytest

from panel_auo import models
from panel_auo.dt import files
from harness import TOP, build

TOOL = TOP / "scripts/panel-auo"
ROOT = () if os.geteuid() == 0 else ("sudo",)


def run(*command, cwd=TOP, env=None):
    """The exit status, and all the output."""
    done = subprocess.run(command, cwd=cwd, env=build.clean_env() | (env or {}), text=True,
                          errors="replace", stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT)
    return done.returncode, done.stdout


def succeeds(*command, **options):
    status, output = run(*command, **options)
    assert status == 0, output
    return output


def fails(*command, **options):
    status, output = run(*command, **options)
    assert status != 0, output
    assert "Traceback" not in output
    return output


def is_silent(*command, **options):
    output = succeeds(*command, **options)
    assert not output, f"\n{output}"


@contextlib.contextmanager
def naming(case):
    """In a loop, say which turn failed."""
    try:
        yield
    except BaseException as error:
        error.add_note(f"in the case {case!r}")
        raise


class Case:
    """Each test has a folder of its own."""

    @pytest.fixture(autouse=True)
    def _scratch(self, tmp_path):
        self.scratch = tmp_path
        yield
        shutil.rmtree(tmp_path)

    def copy_of_project(self):
        return shutil.copytree(TOP, self.scratch / "panel-auo", True, shutil.ignore_patterns(
            ".git", "out", "*.o", "*.ko", "*.mod", "*.mod.c", ".*.cmd", "Module.symvers",
            "__pycache__"))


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
