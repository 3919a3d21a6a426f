"""`defint check`: validate rule files and test each rule with numbers."""

from __future__ import annotations

import argparse
from collections import Counter
from typing import TYPE_CHECKING

from defint.commands.options import Parser, count_up_to, seconds
from defint.deadline import time_limit
from defint.errors import InputError, TimeLimitError
from defint.progress import Progress

if TYPE_CHECKING:
    from defint.rulebook.book import Rulebook
    from defint.rulebook.rule import Rule

_EPILOG = """\
example:
  defint check mine.toml --effort 3

exit status: 0 when every rule passes, even with warnings; 1 when one fails or
can't be tested; 2 for a file that is not valid, or rules that loop"""
_SECONDS = 60.0


def _parser() -> Parser:
    parser = Parser(
        prog="defint check",
        description="Validate rule files, and test each rule with numbers from its own domain.",
        epilog=_EPILOG,
    )
    add = parser.add_argument
    add("paths", metavar="PATH", nargs="+", help="a rule file, or a folder of them")
    add("--only", metavar="WORD", default="", help="test only the rules whose id holds this word")
    add("--effort", metavar="N", type=count_up_to(100), default=1, help="try N times as many points")
    add("--seed", metavar="N", type=int, default=0, help="draw other points")
    add("--timeout", metavar="SECONDS", type=seconds, help="for each rule (default: 60 times the effort)")
    return parser


def main(argv: list[str]) -> int:
    options = _parser().parse_args(argv)
    from defint.rulebook.book import Rulebook
    from defint.rulebook.check import FAILED, INCONCLUSIVE, PASSED

    book = Rulebook(options.paths)
    rules = [rule for rule in book.user_rules if options.only in rule.id]
    if not rules:
        raise InputError(f"no rule has `{options.only}` in its id")
    _announce_functions(book)
    counts: Counter[str] = Counter()
    with Progress(len(rules), "rules") as bar:
        for rule in rules:
            for label, detail in _findings(rule, book, options):
                counts[label] += 1
                if label != PASSED:
                    bar.clear()
                    print(f"{rule.file}: rule {rule.id}: {label}: {detail}", flush=True)
            bar.advance()
    summary = [f"{counts[label]} {label}" for label in (PASSED, FAILED, INCONCLUSIVE) if counts[label]]
    if warnings := counts["warning"]:
        summary.append(f"{warnings} warning{'s' * (warnings > 1)}")
    print(", ".join(summary))
    return int(counts[PASSED] < len(rules))


def _announce_functions(book: Rulebook) -> None:
    """A definition is right by definition, so a misspelt name would otherwise pass unseen."""
    from defint.functions.registry import FUNCTIONS

    by_lower_case = {name.lower(): name for name in FUNCTIONS}
    for name in book.new_functions:
        known = by_lower_case.get(name.lower())
        print(f"new function: {name}" + (f" (not the same as {known})" if known else ""))


def _findings(rule: Rule, book: Rulebook, options: argparse.Namespace) -> list[tuple[str, str]]:
    from defint.rulebook.check import INCONCLUSIVE, check_rule, why_it_never_fires

    findings = []
    try:
        with time_limit(options.timeout or _SECONDS * options.effort):
            if cause := why_it_never_fires(rule, book):
                findings.append(("warning", f"it can never fire: {cause}"))
            outcome = check_rule(rule, book, effort=options.effort, seed=options.seed)
            return [*findings, (outcome.status, outcome.detail)]
    except TimeLimitError as error:
        return [*findings, (INCONCLUSIVE, str(error))]
