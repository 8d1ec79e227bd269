# SPDX-License-Identifier: GPL-2.0
"""interrupt.py kill|full STEP ARGUMENT...: run panel-auo, and stop it at one change to its --root.

"kill" ends it there as SIGKILL would. "full" fails that write, and each one after it.
"""

import errno
import os
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1]))

from panel_auo import cli  # noqa: E402

how, steps_left = sys.argv.pop(1), int(sys.argv.pop(1))
root = next(argument for argument in sys.argv if argument.startswith("--root=")).split("=")[1]


def watch(event, args):
    global steps_left
    writes = event == "open" and "w" in (args[1] or "") or \
        event == "os.mkdir" and not os.path.exists(args[0])
    changes = event in ("os.rename", "os.remove", "os.rmdir", "subprocess.Popen")
    if (writes or changes and how == "kill") and root in str(args[:2]):
        steps_left -= 1
        if steps_left <= 0:
            os.write(2, b"interrupted\n")
            if how == "kill":
                os._exit(137)
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


sys.addaudithook(watch)
sys.exit(cli.main())
