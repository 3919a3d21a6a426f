"""`defint batch FILE`: run a regression suite."""

from __future__ import annotations

import argparse
import sys
from functools import partial
from pathlib import Path

from defint.batch.reports import FORMAT_OF_SUFFIX, WRITERS
from defint.batch.rows import BROKEN, FAILING, Settings
from defint.batch.runner import on_this_machine
from defint.batch.suite import Suite
from defint.commands.options import Parser, count_up_to, seconds
from defint.errors import InputError
from defint.textfile import read_text

_DESCRIPTION = """\
Do each integral of a CSV, TSV or JSON Lines file, and compare it by value with what is expected.
The columns are `integrand` and, optionally, `id`, `var`, `from`, `to`, `assume` and `expected`."""
_EPILOG = """\
With --output, an interrupted run resumes when the same command is given again.

exit status: 0 when all rows hold, 1 when one does not, 2 for a file that cannot be read"""
_MOST_JOBS = 1024


def _parser() -> Parser:
    parser = Parser(
        prog="defint batch", usage="defint batch FILE [options]", description=_DESCRIPTION, epilog=_EPILOG
    )
    add = parser.add_argument
    add("file", metavar="FILE", help="the rows; - reads standard input")
    add("-o", "--output", metavar="FILE", help="write the results here: a .csv, .jsonl, .xml or .txt file")
    add("--format", choices=WRITERS, help="of the results (default: by the name of --output, else text)")
    add("--timeout", metavar="SECONDS", type=seconds, default=60.0, help="for each row (default: 60)")
    where = parser.add_mutually_exclusive_group().add_argument
    where("-j", "--jobs", metavar="N", type=count_up_to(_MOST_JOBS), help="local processes (default: 1)")
    where("--scheduler", metavar="ADDRESS", help="run on the Dask cluster with this scheduler")
    add("--verify", action="store_true", help="also compare each answer with quadrature")
    parser.add_rules_option()
    add("--encoding", metavar="NAME", help="of a file that is in a legacy code page, such as cp1252")
    return parser


def main(argv: list[str]) -> int:
    options = _parser().parse_args(argv)
    output = _output(options)
    settings = Settings(options.timeout, options.verify, _rule_texts(options.rules))
    suite = Suite(options.file, options.encoding, output, _format(options.format, output), settings)
    if options.scheduler:
        from defint.batch.cluster import on_cluster

        summary = suite.run(partial(on_cluster, options.scheduler))
    else:
        summary = suite.run(partial(on_this_machine, options.jobs or 1))
    print(summary, file=sys.stdout if output or suite.format == "text" else sys.stderr)
    return 1 if summary.count(FAILING + BROKEN) else 0


def _output(options: argparse.Namespace) -> Path | None:
    if options.output in (None, "-"):
        return None
    output = Path(options.output)
    if output.is_dir() or not output.parent.is_dir():
        cause = "it is a folder" if output.is_dir() else f"there is no folder {output.parent}"
        raise InputError(f"{output}: cannot be written: {cause}")
    for source in map(Path, (options.file, *options.rules)):
        if output.is_file() and source.exists() and output.samefile(source):
            raise InputError(f"{output}: the results would overwrite this input; choose another --output")
    return output


def _format(chosen: str | None, output: Path | None) -> str:
    if chosen or output is None:
        return chosen or "text"
    if output.suffix.lower() not in FORMAT_OF_SUFFIX:
        endings = ", ".join(FORMAT_OF_SUFFIX)
        raise InputError(f"{output}: the name shows no format; end it in one of {endings}, or give --format")
    return FORMAT_OF_SUFFIX[output.suffix.lower()]


def _rule_texts(paths: list[str]) -> tuple[str, ...]:
    if not paths:
        return ()
    from defint.rulebook.book import Rulebook, rule_files

    Rulebook(paths)  # a bad file is refused here, under its own name
    return tuple(map(read_text, rule_files(paths)))
