# SPDX-License-Identifier: GPL-2.0
"""Weston lights each model, blanks it when idle, and lights it again at a key press."""

import fcntl
import os
import struct
import subprocess
import sys
import time
from pathlib import Path

import board

# From linux/uinput.h and linux/input.h.
UI_DEV_CREATE, UI_DEV_SETUP, UI_SET_EVBIT, UI_SET_KEYBIT = \
    0x5501, 0x405c5503, 0x40045564, 0x40045565
EV_SYN, EV_KEY, KEY_SPACE = 0, 1, 57

SEAT = "seat1"  # on seat0 Weston wants a virtual terminal, which UML cannot have


def plug_keyboard():
    keyboard = os.open("/dev/uinput", os.O_WRONLY)
    fcntl.ioctl(keyboard, UI_SET_EVBIT, EV_KEY)
    fcntl.ioctl(keyboard, UI_SET_KEYBIT, KEY_SPACE)
    fcntl.ioctl(keyboard, UI_DEV_SETUP, struct.pack("4H80sI", 6, 1, 1, 1, b"keyboard", 0))
    fcntl.ioctl(keyboard, UI_DEV_CREATE)

    # There is no udevd, and libinput takes only what udev has called a keyboard.
    database = Path("/run/udev/data")
    database.mkdir(parents=True)
    number = Path("/sys/class/input/event0/dev").read_text().strip()
    (database / f"c{number}").write_text(
        f"I:1\nE:ID_INPUT=1\nE:ID_INPUT_KEYBOARD=1\nE:ID_SEAT={SEAT}\n")
    return keyboard


def press_a_key():
    for event in (EV_KEY, KEY_SPACE, 1), (EV_SYN, 0, 0), (EV_KEY, KEY_SPACE, 0), (EV_SYN, 0, 0):
        os.write(KEYBOARD, struct.pack("llHHi", 0, 0, *event))


def start_dim_blank_and_unblank(model):
    brightness = next(Path("/sys/class/backlight").iterdir()) / "brightness"
    log = Path("/run/weston.log")
    with subprocess.Popen(["weston", "--backend=drm-backend.so", "--use-pixman", "--idle-time=5",
                           f"--seat={SEAT}", "--drm-device=card0", "--config=/run/weston.ini",
                           f"--log={log}"]) as weston:
        try:
            board.wait_for_light(True)
            brightness.write_text("1")
            assert board.figure("duty") == board.DIMMEST_NS

            board.wait_for_light(False, 20)
            time.sleep(0.5)
            assert len(board.edges("VDD", False)) == 1

            press_a_key()
            board.wait_for_light(True)
            assert board.figure("duty") == board.DIMMEST_NS and weston.poll() is None
        except AssertionError:
            print(log.read_text())
            raise
        finally:
            weston.terminate()


def drive():
    global KEYBOARD
    KEYBOARD = plug_keyboard()
    Path("/run/user").mkdir(mode=0o700)
    Path("/run/weston.ini").write_text("[shell]\nlocking=false\npanel-position=none\n"
                                       "[input-method]\npath=\n")
    os.environ.update(XDG_RUNTIME_DIR="/run/user", XDG_CACHE_HOME="/run/user")
    board.run_cases("weston", [start_dim_blank_and_unblank], sys.argv[1:])


board.main(drive)
