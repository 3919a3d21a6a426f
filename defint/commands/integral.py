"""`defint INTEGRAND`: do one integral. SymPy loads only once the options are known to be good."""

from __future__ import annotations

import argparse
import sys
from typing import TYPE_CHECKING, Any

from defint import __version__
from defint.commands import SUBCOMMANDS
from defint.commands.options import Parser, count_up_to, seconds
from defint.commands.watchdog import hard_time_limit
from defint.errors import DefintError, DivergentIntegralError, InputError, TimeLimitError
from defint.limits import MAX_PRECISION

if TYPE_CHECKING:
    from defint.engine import Engine
    from defint.formula.integral import StatedIntegral

_EPILOG = """\
examples:
  defint "t^2*besselj(1,a*t)*exp(-p*t)" --assume "a>0" --assume "p>0"
  defint "exp(-a*x^2)" --var x --from -oo --at a=1/2 --digits 50

other commands, each with its own --help:
  defint batch FILE      run a file of integrals
  defint check FILE      validate a rule file and test its rules with numbers
  defint rules [WORD]    list and search the rules
  defint contfrac ...    continued fractions

exit status: 0 for an answer; 1 for an integral that is unsolved, divergent,
out of time or contradicted by --verify; 2 for bad input"""
_DEFAULT_DIGITS = 15
_LOOKALIKES = {"e": "Euler's number is E", "i": "the imaginary unit is I"}


def _parser() -> Parser:
    parser = Parser(
        prog="defint",
        usage="defint INTEGRAND [options]",
        description="Do a definite integral in closed form; print the answer and its conditions.",
        epilog=_EPILOG,
    )
    add = parser.add_argument
    add("integrand", metavar="INTEGRAND", help="a formula in quotes, with SymPy's names; ^ and ** both work")
    add("--var", metavar="NAME", help="the variable (default: t, or the only symbol)")
    add("--from", dest="lower", metavar="LIMIT", help="the lower limit (default: 0)")
    add("--to", dest="upper", metavar="LIMIT", help="the upper limit (default: oo)")
    add("--assume", metavar="FACT", action="append", default=[], help='as "a>0" or "n integer" (repeatable)')
    add("--steps", action="store_true", help="show the rules that fired, with their sources")
    add("--verify", action="store_true", help="compare the answer with quadrature")
    add("--at", metavar="NAME=VALUE", action="append", default=[], help="evaluate the answer (repeatable)")
    add("--digits", metavar="N", type=count_up_to(MAX_PRECISION), help="certified digits of it (default: 15)")
    parser.add_rules_option()
    add("--timeout", metavar="SECONDS", type=seconds, help="give up after this long")
    add("--latex", action="store_true", help="write formulas as LaTeX")
    add("--json", action="store_true", help="write one JSON object")
    add("--version", action="version", version=f"defint {__version__}")
    return parser


def main(argv: list[str]) -> int:
    parser = _parser()
    options, extra = parser.parse_known_args(argv)
    if options.integrand.isalpha() and len(options.integrand) > 3 and not options.upper:
        _refuse_misspelt_command(options.integrand)
    if extra:
        advice = "" if extra[0].startswith("--") else "; a formula with spaces needs quotes"
        parser.error(f"unrecognized arguments: {' '.join(extra)}{advice}")
    report: dict[str, Any] = {"status": "error"}
    failure = None
    try:
        from defint.engine import Engine

        engine = Engine(options.rules)
        with hard_time_limit(options.timeout):
            _integrate(engine, options, report)
    except DefintError as error:
        failure = error
        statuses = {DivergentIntegralError: "divergent", TimeLimitError: "timeout"}
        report.update(status=statuses.get(type(error), "error"), reason=str(error))
    if options.json:
        import json

        print(json.dumps(report, indent=2))
    else:
        for line in _lines(report):
            print(line, flush=True)
    if failure:
        raise failure
    if report["status"] == "unsolved":
        print(f"defint: unsolved: {report['reason']}", file=sys.stderr)
    return 0 if report["status"] == "solved" else 1


def _refuse_misspelt_command(word: str) -> None:
    from defint.formula.tokens import nearest

    if near := nearest(word, (*SUBCOMMANDS, "--help", "--version")):
        raise InputError(f"`{word}` is no command; did you mean `defint {near}`?")


def _integrate(engine: Engine, options: argparse.Namespace, report: dict[str, Any]) -> None:
    """Fill `report` as the work goes on, so that a late failure does not lose the answer."""
    from defint.formula.integral import read_integral
    from defint.formula.printing import as_latex, as_text

    show = as_latex if options.latex else as_text
    texts = options.integrand, options.var, options.lower, options.upper, options.assume
    stated = read_integral(*texts, engine.function_names)
    _note_slips(stated)
    point = None
    if options.at or options.digits:
        from defint.commands.certified import certified_value, read_point

        point = read_point(stated, options.at)
    derivation = engine.derive(stated.integrand, stated.limits, assume=stated.assume)
    if derivation.solved:
        report.update(status="solved", value=show(derivation.value), condition=None)
        if derivation.condition != True:  # noqa: E712
            report["condition"] = show(derivation.condition)
    else:
        report.update(status="unsolved", reason=derivation.reason)
    if options.steps:
        report["steps"] = [
            {
                "stage": s.stage,
                "rule": s.rule_id,
                "source": s.source,
                "before": show(s.before),
                "after": show(s.after),
            }
            for s in derivation.steps
        ]
    if derivation.solved and options.verify:
        verdict = derivation.check()
        report["check"] = {"verdict": verdict.status, "detail": str(verdict)}
        if verdict.status == "disagrees":
            report["status"] = "contradicted"
    if derivation.solved and point is not None:
        report["number"] = certified_value(derivation, point, options.digits or _DEFAULT_DIGITS)


def _note_slips(stated: StatedIntegral) -> None:
    """Point out input that is valid but may not be what was meant."""
    used = {symbol.name for part in (stated.integrand, *stated.limits) for symbol in part.free_symbols}
    notes = [
        f"{name} is an ordinary symbol; {_LOOKALIKES[name]}" for name in _LOOKALIKES if name in stated.symbols
    ]
    if stated.assume == True:  # noqa: E712
        notes += [f"the integral does not depend on {name}" for name in stated.symbols if name not in used]
    for note in notes:
        print(f"defint: note: {note}", file=sys.stderr)


def _lines(report: dict[str, Any]) -> list[str]:
    lines = []
    for number, step in enumerate(report.get("steps", ()), 1):
        lines.append(
            "{}. stage {stage}, {rule} ({source})\n    {before}\n    = {after}".format(number, **step)
        )
    if "value" in report:
        lines.append(report["value"])
    if report.get("condition"):
        lines.append(f"if {report['condition']}")
    if "check" in report:
        lines.append(f"check: {report['check']['detail']}")
    if "number" in report:
        lines.append(f"= {report['number']}")
    return lines
