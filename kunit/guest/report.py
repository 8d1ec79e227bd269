# SPDX-License-Identifier: GPL-2.0
"""Make each cause of a black screen, and save what the command named first says of it."""

import socket
import subprocess
import sys
from pathlib import Path

import board

NOBODY = 65534


def ask(cause, user=0):
    """The user is dropped once the tool is loaded, as the checkout may be root's alone."""
    done = subprocess.run(
        [sys.executable, "-B", "-c", "import os, sys; from panel_auo import cli, models;"
         f"every = models.every(); models.every = lambda: every; os.setuid({user});"
         "sys.exit(cli.main())", "report"],
        cwd=sys.argv[1], text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    (board.OUT / cause).write_text(f"{done.returncode}\n{done.stdout}")


def fit(model, *wiring):
    for word in wiring:
        board.control(f"wire {word}")
    board.control(f"fit {model}")


def make_each():
    socket.sethostname("secret-host")
    Path("/dev/kmsg").chmod(0o600)  # as Debian's dmesg_restrict has it
    ask("no-node")

    fit("b156xw02-v7", "no-pwm-driver")
    ask("deferred")
    ask("deferred-as-user", NOBODY)
    fit("b156xw02-v7", "5-volts")
    ask("refused")
    ask("refused-as-user", NOBODY)

    # A probe of the connector would power this one for its EDID.
    fit("b156han04.4")
    ask("only-reads")
    assert not board.records("edge")

    fit("b156han04.4", "dead")
    board.control("on")
    ask("no-hpd")

    fit("b156xw02-v7")
    ask("not-enabled")
    ask("not-enabled-as-user", NOBODY)
    board.light()
    ask("lit")
    ask("lit-as-user", NOBODY)
    next(Path("/sys/class/backlight").glob("*/brightness")).write_text("0")
    ask("brightness")

    board.control("unbind")
    board.wait_for_light(False)
    ask("no-connector")
    board.run("rmmod", "panel-auo")
    ask("no-module")


board.main(make_each)
