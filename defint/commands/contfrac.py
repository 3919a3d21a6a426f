"""`defint contfrac`: continued fractions and contiguous relations."""

from __future__ import annotations

import argparse
from typing import Any

from defint.commands.options import Parser, seconds
from defint.deadline import time_limit

_EXAMPLES = """examples:
  defint contfrac s "exp(t)" -n 6
  defint contfrac j --term "factorial(n)" -n 4
  defint contfrac ratio "[a, b]" "[c]" z --shift 0,1,1 -n 3
  defint contfrac riccati 1 0 1 -n 6 --at z=1/2
  defint contfrac negative --term "2*factorial(n) - 1/(n + 1)^2" -n 20
"""
_OF_SERIES = {
    "c": "the C-fraction of a series",
    "s": "the S-fraction of a series",
    "j": "the J-fraction of a series",
    "delta": "the regular delta-fraction of a series",
}


def main(argv: list[str]) -> int:
    arguments = _parser().parse_args(argv)
    # SymPy loads only now, so that help and usage errors come at once.
    from defint.commands.contfrac_results import report

    with time_limit(arguments.timeout):
        print(report(arguments))
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="defint contfrac",
        description="Continued fractions and contiguous relations.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    kinds = parser.add_subparsers(dest="kind", required=True, metavar="KIND", parser_class=Parser)

    def command(name: str, summary: str, *groups: Any) -> argparse.ArgumentParser:
        own = kinds.add_parser(name, help=summary, description=f"Print {summary}.")
        for group in groups:
            group(own)
        own.add_argument("--format", choices=("text", "pretty", "latex", "json"), default="text")
        own.add_argument("--timeout", type=seconds, metavar="SECONDS")
        return own

    for name, summary in _OF_SERIES.items():
        own = command(name, summary, _series, _variable, _fraction)
        own.add_argument("--over", metavar="SERIES", help="a denominator for the series")
    own = command("ratio", "the fraction for F / F[shift]", _function, _fraction)
    own.add_argument("--shift", action="append", required=True, help="such as 0,1,1; repeat it for a cycle")
    own = command("relation", "the relation among F and two shifts of it", _function)
    own.add_argument("shifts", nargs=2, metavar="SHIFT", help="such as 1,0,-1")
    own = command("riccati", "the delta-fraction that solves W' = A + B W + C W^2", _variable, _fraction)
    for name in "ABC":
        own.add_argument(name)
    own.add_argument("-k", type=int, help="solve z^k W' = z A + B W + C W^2")
    own = command("negative", "the index of the first negative alpha of a moment sequence", _series)
    own.add_argument("-n", type=int, help="the last index to test (needed with --term)")
    own = command("series", "the series of an S- or J-fraction")
    for name in ("alphas", "gammas", "betas"):
        own.add_argument(f"--{name}", metavar="LIST")
    own.add_argument("-n", type=int, help="the last power (default: the last that is determined)")
    own.add_argument("--table", action="store_true", help="the Stieltjes-Rogers or Jacobi-Rogers table")
    return parser


def _series(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("series", nargs="?", help='a formula, or coefficients such as "[1, 1, 2, 6]"')
    parser.add_argument("--term", metavar="FORMULA", help="the coefficient of the n-th power, in n")
    parser.add_argument("--file", help="a file with one coefficient on each line")


def _variable(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--var", help="the variable (default: t, z or x, or the only symbol)")


def _function(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("upper", help='the upper parameters, such as "[a, b]" or "[]"')
    parser.add_argument("lower", help='the lower parameter, such as "[c]"')
    parser.add_argument("argument")


def _fraction(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-n", type=int, default=6, help="the number of terms (default: 6)")
    parser.add_argument("--at", action="append", default=[], metavar="NAME=VALUE", help="evaluate there")
    parser.add_argument("--digits", type=int, default=15, help="of the value (default: 15)")
