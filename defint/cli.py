"""The `defint` command: choose the subcommand, and turn errors into messages and exit codes."""

from __future__ import annotations

import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from defint.commands import SUBCOMMANDS
from defint.errors import DefintError, InputError

_OBJECTS_BETWEEN_COLLECTIONS = 500_000
_INTERRUPTED, _BROKEN_PIPE = 130, 141


def main(argv: Sequence[str] | None = None) -> int:
    """Without `argv`, this is the whole process, and it reads the process's arguments."""
    if argv is not None:
        return _run(list(argv))
    # SymPy's import makes many objects and no garbage. Searching them, then and at exit, is wasted time.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    code = _run(sys.argv[1:])
    gc.freeze()
    return code


def _run(arguments: list[str]) -> int:
    name = arguments.pop(0) if arguments and arguments[0] in SUBCOMMANDS else "integral"
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a Greek symbol on a console that has none
    try:
        code = import_module(f"defint.commands.{name}").main(arguments)
        sys.stdout.flush()
        return code
    except SystemExit as stop:  # argparse's, after --help or a bad option
        return stop.code if isinstance(stop.code, int) else 2
    except DefintError as error:
        print(f"defint: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    except KeyboardInterrupt:
        print("defint: interrupted", file=sys.stderr)
        return _INTERRUPTED
    except BrokenPipeError:
        # Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _BROKEN_PIPE
