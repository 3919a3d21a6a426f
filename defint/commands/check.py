"""`defint check`: validate rule files and test each rule with numbers."""

from __future__ import annotations

from collections import Counter

from defint.commands.options import Parser, count_up_to
from defint.progress import Progress
from defint.rulebook.book import Rulebook
from defint.rulebook.check import FAILED, INCONCLUSIVE, PASSED, check_rule


def main(argv: list[str]) -> int:
    parser = Parser(prog="defint check", description=__doc__)
    parser.add_argument("paths", metavar="PATH", nargs="+", help="a rule file, or a folder of them")
    parser.add_argument("--only", metavar="WORD", default="", help="test the rules whose id holds this word")
    parser.add_argument("--effort", metavar="N", type=count_up_to(100), default=1, help="N times the points")
    parser.add_argument("--seed", metavar="N", type=int, default=0, help="draw other points")
    options = parser.parse_args(argv)
    book = Rulebook(options.paths)
    rules = [rule for rule in book.user_rules if options.only in rule.id]
    counts: Counter[str] = Counter()
    with Progress(len(rules), "rules") as bar:
        for rule in rules:
            outcome = check_rule(rule, book, effort=options.effort, seed=options.seed)
            counts[outcome.status] += 1
            if outcome.status != PASSED:
                bar.clear()
                print(f"{rule.file}: rule {rule.id}: {outcome}")
            bar.advance()
    print(", ".join(f"{counts[status]} {status}" for status in (PASSED, FAILED, INCONCLUSIVE)))
    return int(counts[PASSED] < len(rules))
