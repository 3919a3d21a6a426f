"""The functions that a user's rewrite rules define."""

from __future__ import annotations

from collections.abc import Collection

from defint.algebra.conditions import all_of, any_of, conjuncts, is_generic, piecewise
from defint.algebra.facts import Facts
from defint.algebra.nodes import TRUE, Expr, Fn, Singular, Sym
from defint.algebra.traversal import functions_in, has_function, map_functions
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


def domain_of(expr: Expr, variables: Collection[Expr], book: Rulebook) -> Expr:
    """What the definitions of the new functions in `expr` ask of the parameters, thin sets apart."""

    def needs(function: Fn) -> Expr:
        cases = [
            conjuncts(rule.open_condition(bindings, Facts()))
            for rule in defining_rules(function.name, book)
            for bindings in match(rule.pattern, function)
        ]
        kept = ([c for c in case if c.free.isdisjoint(variables) and not is_generic(c)] for case in cases)
        return any_of(*(all_of(*case) for case in kept))

    return all_of(*(needs(f) for f in functions_in(expr) if f.name in book.new_functions))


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
