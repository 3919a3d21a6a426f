"""The functions that a user's rewrite rules define."""

from __future__ import annotations

from defint.algebra.conditions import piecewise
from defint.algebra.nodes import TRUE, Expr, Fn, Singular, Sym
from defint.algebra.traversal import has_function, map_functions
from defint.errors import RuleError
from defint.rulebook.book import Rulebook
from defint.rulebook.matching import match
from defint.rulebook.rule import Rule


def defining_rules(name: str, book: Rulebook) -> list[Rule]:
    """The rewrite rules of a new function, those for any arguments before those for special ones."""
    rules = [
        rule
        for rule in book.user_rules
        if rule.kind == "rewrite" and isinstance(rule.pattern, Fn) and rule.pattern.name == name
    ]
    return sorted(rules, key=lambda rule: not is_general(rule))


def is_general(rule: Rule) -> bool:
    args = rule.pattern.args if isinstance(rule.pattern, Fn) else ()
    return all(isinstance(arg, Sym) and arg.free for arg in args) and len(set(args)) == len(args)


def written_out(expr: Expr, book: Rulebook, chain: tuple[Rule, ...] = ()) -> Expr:
    """`expr` with each new function replaced by its definition, which has no value outside its `when`."""
    if not has_function(expr, *book.new_functions):
        return expr

    def definition(function: Fn) -> Expr:
        if function.name not in book.new_functions:
            return function
        rules = defining_rules(function.name, book)
        cases: list[Expr] = []
        for rule in rules:
            for bindings in [] if rule in chain else list(match(rule.pattern, function))[:1]:
                try:
                    value, when = (rule.instance(name, bindings) for name in ("result", "when"))
                except Singular:
                    continue
                cases += (written_out(value, book, (*chain, rule)), when)
                if when is TRUE:
                    return piecewise(*cases)
        if not cases and (start := next((rule for rule in chain if rule in rules), None)):
            names = " -> ".join(rule.id for rule in (*chain[chain.index(start) :], start))
            raise RuleError(f"{start.file}: these rules loop: {names}")
        return piecewise(*cases) if cases else function

    return map_functions(expr, definition)
