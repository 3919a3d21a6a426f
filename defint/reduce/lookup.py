"""The rules about one named function, behind cheap tests that turn most of them away unmatched."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from defint.algebra.conditions import conjuncts, is_call
from defint.algebra.facts import Facts
from defint.algebra.nodes import TRUE, Expr, Fn, Num, Singular, Sym
from defint.algebra.traversal import functions_in
from defint.context import Context
from defint.rulebook.book import Rulebook
from defint.rulebook.matching import Bindings
from defint.rulebook.rule import Rule


class Entry:
    def __init__(self, rule: Rule) -> None:
        self.rule = rule

    @cached_property
    def _args(self) -> tuple[Expr, ...]:
        pattern = self.rule.pattern
        return pattern.args if isinstance(pattern, Fn) else ()

    @cached_property
    def _fixed(self) -> list[tuple[int, Expr]]:
        return [(i, x) for i, x in enumerate(self._args) if isinstance(x, Num)]

    @cached_property
    def _named(self) -> dict[Sym, int] | None:
        """Where each wildcard stands, if the arguments are only numbers and distinct wildcards."""
        places = {x: i for i, x in enumerate(self._args) if isinstance(x, Sym) and x.free}
        return places if self._args and len(places) + len(self._fixed) == len(self._args) else None

    @cached_property
    def _whole(self) -> list[int]:
        """The arguments that `when` ties to the integers."""
        tests = [c for c in conjuncts(self.rule.formula("when")) if len(c.free) == 1 and _needs_integer(c)]
        return [i for i, x in enumerate(self._args) if any(x.free == test.free for test in tests)]

    @cached_property
    def _nested(self) -> list[str]:
        return [f"{f.name}(" for x in self._args for f in functions_in(x)]

    def may_fit(self, function: Fn, facts: Facts) -> bool:
        args = function.args
        if self._args and len(args) != len(self._args):
            return False
        for i, x in self._fixed:
            if args[i] != x:
                return False
        for i in self._whole:
            if not all(x.integer for x in args[i].free) and "integer(" not in str(facts.condition):
                return False
        return True

    def matches(self, function: Fn, facts: Facts) -> Iterator[Bindings]:
        args = function.args
        if not self.may_fit(function, facts):
            return
        if self._named is not None:
            bindings = {name: args[i] for name, i in self._named.items()}
            if "when" not in self.rule.fields or self.rule.open_condition(bindings, facts) is TRUE:
                yield bindings
        elif all(fragment in str(function) for fragment in self._nested):
            yield from self.rule.matches(function, facts)

    def apply(self, function: Fn, facts: Facts) -> Expr | None:
        for bindings in self.matches(function, facts):
            try:
                return self.rule.instance("result", bindings)
            except Singular:
                continue
        return None


def _needs_integer(condition: Expr) -> bool:
    if isinstance(condition, Fn) and condition.name in ("and", "or"):
        return (any if condition.name == "and" else all)(map(_needs_integer, condition.args))
    return is_call(condition, "integer")


def _index(book: Rulebook) -> dict[tuple[str, str, str], list[Entry]]:
    index: dict[tuple[str, str, str], list[Entry]] = {}
    for kind, field, usual in (("reduction", "role", ""), ("tidy", "use", "always")):
        for rule in book.of_kind(kind):
            key = kind, rule.fields.get(field, usual), rule.fields["match"].partition("(")[0].strip()
            index.setdefault(key, []).append(Entry(rule))
    return index


def entries(kind: str, purpose: str, name: str, context: Context) -> list[Entry]:
    """The rules of a kind with this `role` or `use`, whose pattern is a call of `name`."""
    return context.rules.index(_index).get((kind, purpose, name), [])
