"""`defint rules`: list and search the rules."""

from __future__ import annotations

import sys

from defint.commands.options import Parser
from defint.rulebook.kinds import KINDS

_EPILOG = """\
examples:
  defint rules struveh laplace
  defint rules --kind mellin --full

exit status: 0 when a rule is found; 1 when none is; 2 for bad input"""


def _parser() -> Parser:
    parser = Parser(prog="defint rules", description="List and search the rules.", epilog=_EPILOG)
    add = parser.add_argument
    add("words", metavar="WORD", nargs="*", help="keep the rules that hold every word, in any letter case")
    add("--kind", metavar="KIND", choices=sorted(KINDS), help=f"keep one kind: {', '.join(sorted(KINDS))}")
    parser.add_rules_option()
    form = parser.add_mutually_exclusive_group().add_argument
    form("--full", action="store_true", help="write whole rules, as TOML that can be copied into a file")
    form("--markdown", action="store_true", help="write a catalogue")
    return parser


def main(argv: list[str]) -> int:
    options = _parser().parse_intermixed_args(argv)
    from defint.rulebook.book import Rulebook
    from defint.rulebook.listing import as_lines, as_markdown, as_toml, search

    rules = [rule for rule in Rulebook(options.rules).rules if options.kind in (None, rule.kind)]
    rules = search(rules, options.words)
    if not rules:
        print(f"defint: no rule holds {' and '.join(f'`{word}`' for word in options.words)}", file=sys.stderr)
        return 1
    print((as_markdown if options.markdown else as_toml if options.full else as_lines)(rules))
    return 0
