"""What the rules say about a function: its cuts and poles, and its expansions at special points."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from defint.algebra.arithmetic import add, factors_of, product_of, terms_of
from defint.algebra.calls import items_of
from defint.algebra.conditions import is_call
from defint.algebra.expansion import expand
from defint.algebra.nodes import TRUE, ZERO, E, Expr, Fn, Num, Singular, Sym, raw_call
from defint.algebra.properties import is_integer, is_positive
from defint.algebra.traversal import functions_in, map_functions, substitute
from defint.context import Context
from defint.rulebook.book import Rulebook
from defint.rulebook.formulas import wildcard
from defint.rulebook.matching import Bindings, match
from defint.rulebook.rule import Rule

Z = wildcard("z")
NOT_ANALYTIC = frozenset(
    (
        "Abs",
        "re",
        "im",
        "arg",
        "sign",
        "conjugate",
        "Heaviside",
        "DiracDelta",
        "KroneckerDelta",
        "floor",
        "ceiling",
        "Min",
        "Max",
    )
)


class Piece(NamedTuple):
    """One term of a formula. `shape` gives its size; it can vanish only if one of `gates` does."""

    whole: Expr
    shape: Expr
    gates: tuple[Expr, ...]


@dataclass(frozen=True)
class Formula:
    """An expansion in z. Its hypers are power series in something small; O(...) bounds what is left out."""

    result: Expr
    when: Expr = TRUE

    @cached_property
    def pieces(self) -> list[Piece]:
        pieces = []
        for term in terms_of(expand(self.result, Z)):
            shape: list[tuple[Expr, Expr]] = []
            gates = []
            for base, exponent in factors_of(term):
                if isinstance(base, Fn) and base.name == "O":
                    shape += factors_of(base.args[0])
                elif Z in exponent.free and base is E:
                    shape.append((E, add(*(x for x in terms_of(expand(exponent)) if Z in x.free))))
                elif Z in base.free or Z in exponent.free:
                    shape += [] if is_call(base, "hyper") else [(base, exponent)]
                elif base.free and isinstance(exponent, Num) and (exponent.p < 0) == is_call(base, "gamma"):
                    gates.append(product_of([(base, exponent)]))
            pieces.append(Piece(term, product_of(shape), tuple(gates)))
        return pieces

    @cached_property
    def is_exponential(self) -> bool:
        """A plain sum of exponentials, which holds for every z."""
        return all(base is E or Z not in base.free for p in self.pieces for base, _ in factors_of(p.whole))

    @cached_property
    def _anchored(self) -> Expr:
        """With z inside every O, so that O(1) is not taken for a constant."""
        return map_functions(self.result, lambda f: raw_call("O", (f.args[0], Z)) if f.name == "O" else f)

    def instance(self, bindings: Bindings, part: Expr | None = None) -> Expr:
        """Raises Singular at a pole, also where a lower parameter is an integer of unknown sign."""
        part = self._anchored if part is None else part
        for series in functions_in(part):
            for lower in items_of(series.args[1]) if series.name == "hyper" else ():
                value = substitute(lower, bindings)
                if is_integer(value) and not is_positive(value):
                    raise Singular("a lower parameter may be a pole")
        return substitute(part, bindings)

    def shapes(self, bindings: Bindings) -> Iterator[Expr]:
        """The sizes of the terms that don't vanish, up to logarithms."""
        for piece in self.pieces:
            try:
                if (
                    any(substitute(gate, bindings) is ZERO for gate in piece.gates)
                    and self.instance(bindings, piece.whole) is ZERO
                ):
                    continue
            except Singular:
                pass
            yield substitute(piece.shape, bindings)


class Obstacles(NamedTuple):
    """The function is analytic where `cuts` and `pole_rays` are off (-oo, 0] and `poles` are not zero.

    It is singular only where one of `cuts` or `poles` is zero, or one of `pole_rays` is on that ray.
    """

    cuts: tuple[Expr, ...] = ()
    poles: tuple[Expr, ...] = ()
    pole_rays: tuple[Expr, ...] = ()


def _store(_: Rulebook) -> dict[Rule, Formula]:
    return {}


def _bindings(rule: Rule, function: Fn) -> Bindings | None:
    pattern = rule.pattern
    if not isinstance(pattern, Fn) or (pattern.name, len(pattern.args)) != (
        function.name,
        len(function.args),
    ):
        return None
    plain = {
        key: value for key, value in zip(pattern.args, function.args, strict=True) if isinstance(key, Sym)
    }
    if len(plain) == len(pattern.args) == len(pattern.free):
        return plain
    return next(match(pattern, function), None)


def formulas(function: Fn, point: Expr, context: Context) -> Iterator[tuple[Formula, Bindings]]:
    """The expansions as the last argument tends to `point`. TRUE asks for those that hold everywhere."""
    store = context.rules.index(_store)
    for rule in context.rules.about("behaviour", function.name):
        if rule.formula("at") == point and (bindings := _bindings(rule, function)) is not None:
            if rule not in store:
                store[rule] = Formula(rule.formula("result"), rule.formula("when"))
            yield store[rule], bindings
    if function.name in ("hyper", "meijerg"):
        from defint.asymptotics.hypergeometric import general_formulas

        yield from general_formulas(function, point, context.facts)


def obstacles(function: Fn, context: Context) -> Obstacles | None:
    """In terms of the function's own arguments. None if no rule tells."""
    if function.name in ("hyper", "meijerg"):
        from defint.asymptotics.hypergeometric import general_obstacles

        return general_obstacles(function, context.facts)
    for rule in context.rules.about("cuts", function.name):
        bindings = _bindings(rule, function)
        if bindings is not None and (
            "when" not in rule.fields or rule.open_condition(bindings, context.facts) is TRUE
        ):
            fields = (
                items_of(rule.instance(key, bindings)) if key in rule.fields else ()
                for key in Obstacles._fields
            )
            return Obstacles(*fields)
    return None


def stand_in(function: Fn, context: Context) -> Expr | None:
    """The function in terms of others, for one that has no rule of its own."""
    for formula, bindings in formulas(function, TRUE, context):
        try:
            if context.facts.proves(substitute(formula.when, bindings)):
                return substitute(formula.result, bindings)
        except Singular:
            continue
    for rule in context.rules.about("rewrite", function.name):
        if (
            isinstance(rule.pattern, Fn)
            and (result := rule.apply(function, context.facts, generic=True)) is not None
        ):
            return result
    return None
