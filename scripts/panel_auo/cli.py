# SPDX-License-Identifier: GPL-2.0
"""Tools for the AUO notebook panels that the panel-auo driver supports."""

import argparse
import signal
import sys
import traceback
from pathlib import Path
from types import ModuleType

from . import VERSION, Failure, NotInstalled, models, printable
from .commands import check_capture, check_dt, disable, enable, migrate, report, timing
from .table import table

COMMANDS: dict[str, ModuleType] = {
    "enable": enable, "disable": disable, "report": report, "migrate": migrate,
    "check-dt": check_dt, "timing": timing, "check-capture": check_capture,
}


def _parser() -> argparse.ArgumentParser:
    listing = table([(model.id, model.name, model.link) for model in models.every()], (0, 1, 2))
    parser = argparse.ArgumentParser("panel-auo", description=__doc__, epilog=f"models:\n{listing}",
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--version", action="version", version=f"panel-auo {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, command in COMMANDS.items():
        about = command.__doc__ or ""
        command.add_arguments(commands.add_parser(name, help=about.split("\n")[0],
                                                  description=about))
    return parser


def main() -> int:
    """Called by a name such as panel-auo-check-dt or panel-timing, it is that subcommand."""
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    implied = [name for name in COMMANDS if Path(sys.argv[0]).name.endswith(name)]
    args = _parser().parse_args(implied + sys.argv[1:])
    try:
        return int(COMMANDS[args.command].run(args))
    except ModuleNotFoundError as error:
        problem = str(NotInstalled(str(error.name)))
    except (Failure, OSError) as error:
        problem = str(error)
    except MemoryError:
        problem = "it ran out of memory; try a smaller file"
    except KeyboardInterrupt:
        return 130
    except Exception as error:  # Python would exit with 1, which is a verdict
        place = traceback.extract_tb(error.__traceback__)[-1]
        problem = f"it met something that it does not expect ({error!r}, at " \
            f"{Path(place.filename).name}:{place.lineno}); please report that, with the input"
    print(printable(f"{args.command}: {problem}"), file=sys.stderr)
    return 2
