"""The `defint` command: choose the subcommand, and turn errors into messages and exit codes."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from defint.commands import SUBCOMMANDS
from defint.errors import DefintError, InputError

_INTERRUPTED, _BROKEN_PIPE = 130, 141


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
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
