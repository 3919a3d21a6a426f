"""Asymptotic series in a small positive x, and their arithmetic.

A term is coefficient * exp(phase) * x**power * log(1/x)**logs, where the phase is a sum of real, growing
terms with complex coefficients. A series is a list of exact terms and of bounds on what is left out.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cmp_to_key
from typing import NamedTuple

from defint.algebra import directions as d
from defint.algebra.arithmetic import add, mul, power, scale
from defint.algebra.calls import looks_negative
from defint.algebra.complex_parts import re
from defint.algebra.conditions import all_of, greater, integer, negation, unequal
from defint.algebra.derivative import UnknownDerivative
from defint.algebra.expansion import expand
from defint.algebra.facts import Facts
from defint.algebra.nodes import FALSE, MINUS_ONE, ONE, TRUE, ZERO, Add, Expr, Fn, Mul, Num, Singular
from defint.algebra.rational import is_zero
from defint.algebra.traversal import walk
from defint.deadline import checkpoint
from defint.errors import TooLargeError

# A SMOOTH bound hides a factor that doesn't oscillate, so Dirichlet's test applies to it. A ROUGH
# one bounds size only.
EXACT, SMOOTH, ROUGH = 0, 1, 2
MAX_TERMS = 600


class Unknown(Exception):
    """The behaviour can't be worked out."""


FAILURES = (Unknown, Singular, TooLargeError, UnknownDerivative, RecursionError)


class Term(NamedTuple):
    phase: tuple[Term, ...] = ()
    power: Expr = ZERO
    logs: Expr = ZERO
    coefficient: Expr = ONE
    kind: int = EXACT

    def bound(self, kind: int = SMOOTH) -> Term:
        return Term(self.phase, self.power, self.logs, ONE, max(kind, self.kind))

    def weighted(self, coefficient: Expr) -> Term:
        return Term(self.phase, self.power, self.logs, coefficient)

    @property
    def is_constant(self) -> bool:
        return self.power is ZERO and self.logs is ZERO and not self.phase


Series = list[Term]
UNIT = Term()
BOUNDED = UNIT.bound()


def constant(value: Expr) -> Series:
    return [] if value is ZERO else [UNIT.weighted(value)]


def bounds(series: Iterable[Term], kind: int = SMOOTH) -> Series:
    return [term.bound(kind) for term in series]


def plus(x: Expr, y: Expr) -> Expr:
    return y if x is ZERO else x if y is ZERO else add(x, y)


def _merged(terms: Iterable[Term]) -> Series:
    """Exact terms of one shape, added up."""
    groups: dict[tuple[tuple[Term, ...], Expr, Expr], list[Term]] = {}
    for term in terms:
        groups.setdefault(term[:3], []).append(term)
    result = []
    for first, *others in groups.values():
        if others:
            total = add(first.coefficient, *(term.coefficient for term in others))
            if total is not ZERO and not (isinstance(total, Add) and is_zero(total)):
                result.append(first.weighted(total))
        else:
            result.append(first)
    return result


def phase_of(terms: Iterable[Term]) -> tuple[Term, ...]:
    return tuple(sorted(_merged(terms)))


def product(x: Term, y: Term) -> Term:
    phase = phase_of(x.phase + y.phase) if x.phase and y.phase else x.phase or y.phase
    kind = max(x.kind, y.kind)
    coefficient = ONE if kind else mul(x.coefficient, y.coefficient)
    return Term(phase, plus(x.power, y.power), plus(x.logs, y.logs), coefficient, kind)


def raised(term: Term, exponent: Expr) -> Term:
    """The power of a term whose shape is positive, or any integer power."""
    return Term(
        tuple(part.weighted(mul(part.coefficient, exponent)) for part in term.phase),
        term.power if term.power is ZERO else expand(mul(term.power, exponent)),
        term.logs if term.logs is ZERO else expand(mul(term.logs, exponent)),
        ONE if term.kind else power(term.coefficient, exponent),
        term.kind,
    )


def ratio(x: Term, y: Term) -> Term:
    """The size of x / y."""
    return product(x, raised(y.bound(), MINUS_ONE))


def nonvanishing(value: Expr) -> Expr:
    """A condition under which `value` is not zero. A reciprocal gamma vanishes at the poles."""
    conditions = [unequal(value)]
    if "gamma(" in str(value):
        for node in walk(value):
            for base, exponent in node.factors if isinstance(node, Mul) else ():
                if isinstance(base, Fn) and base.name == "gamma" and looks_negative(exponent):
                    x = base.args[0]
                    conditions.append(negation(all_of(integer(x), negation(greater(re(x))))))
    return all_of(*conditions)


class Scale:
    """Compares terms by the facts. What it has to take for granted is gathered in `needs`."""

    def __init__(self, facts: Facts) -> None:
        self.facts = facts
        self.needs: list[Expr] = []

    def require(self, condition: Expr) -> None:
        left = self.facts.residue(condition)
        if left is FALSE:
            raise Unknown
        if left is not TRUE:
            self.needs.append(left)
            self.facts = self.facts.assuming(left)

    def require_nonzero(self, value: Expr) -> None:
        if not isinstance(value, Num):
            self.require(nonvanishing(value))

    def sign(self, value: Expr, assume: bool = False) -> int | None:
        """The sign of the real part. With `assume`, an open sign is taken to be the one it looks like."""
        if isinstance(value, Num):
            return (value.p > 0) - (value.p < 0)
        regions = d.of_part(self.facts.where(value), False)
        if regions & (regions - 1):
            regions = self.facts.where(re(value))
        known = {d.POSITIVE: 1, d.NEGATIVE: -1, d.ZERO_VALUE: 0}.get(regions)
        if known is None and assume:
            known = -1 if not regions & d.POSITIVE or (regions & d.NEGATIVE and looks_negative(value)) else 1
            self.require(greater(re(value) * known))
        return known

    def ordered(self, phase: Sequence[Term]) -> list[Term]:
        """The parts of a phase, the fastest first."""

        def compare(x: Term, y: Term) -> int:
            if not (trend := self.trend(ratio(y, x))):
                raise Unknown
            return trend

        return sorted(phase, key=cmp_to_key(compare))

    def trend(self, term: Term, assume: bool = False) -> int | None:
        """-1 if the size of a term tends to zero, 0 if it is constant, 1 if it grows."""
        active = [part for part in term.phase if self.sign(part.coefficient) != 0]
        if active:
            signs = {self.sign(part.coefficient) for part in active}
            if len(signs) == 1 and None not in signs:
                return signs.pop()
            return self.sign(self.ordered(active)[0].coefficient, assume)
        sign = self.sign(term.power, assume)
        return self.sign(term.logs, assume) if sign == 0 else sign and -sign

    def is_positive(self, term: Term) -> bool:
        """Whether the term, but for its coefficient, is real and positive."""
        is_real = self.facts.is_real
        return (
            is_real(term.power)
            and is_real(term.logs)
            and all(is_real(part.coefficient) for part in term.phase)
        )

    def require_positive(self, term: Term) -> None:
        for value in (term.power, term.logs, *(part.coefficient for part in term.phase)):
            if not self.facts.is_real(value):
                self.require(greater(value * (self.sign(value, assume=True) or 0)))

    def covers(self, bound: Term, term: Term) -> bool:
        if bound.kind < term.kind or bound.phase != term.phase:
            return False
        if bound.power != term.power and (sign := self.sign(term.power - bound.power)) != 0:
            return sign == 1
        return bound.logs == term.logs or self.sign(bound.logs - term.logs) in (0, 1)

    def total(self, terms: Series) -> Series:
        """The sum, without the terms that its bounds cover."""
        if len(terms) < 2:
            return terms
        kept: dict[tuple[Term, ...], Series] = {}
        for term in dict.fromkeys(term for term in terms if term.kind):
            rivals = kept.get(term.phase, [])
            if not any(self.covers(rival, term) for rival in rivals):
                kept[term.phase] = [*(rival for rival in rivals if not self.covers(term, rival)), term]
        exact = (t for t in terms if not t.kind and not any(self.covers(b, t) for b in kept.get(t.phase, ())))
        return [*_merged(exact), *(bound for group in kept.values() for bound in group)]

    def times(self, left: Series, right: Series, cutoff: Sequence[Term] = ()) -> Series:
        checkpoint()
        if len(left) * len(right) > MAX_TERMS:
            raise Unknown
        return self.total([*(product(x, y) for x in left for y in right), *cutoff])

    def whole_power(self, series: Series, n: int) -> Series:
        result = series
        for _ in range(n - 1):
            result = self.times(result, series)
        return result

    def envelope(self, series: Series) -> Series:
        """Bounds with the oscillation left out."""
        return self.total(
            [
                t._replace(phase=tuple(p for p in t.phase if self.sign(p.coefficient) != 0)).bound(ROUGH)
                for t in series
            ]
        )

    def taylor(self, coefficients: Sequence[Expr], small: Series, is_complete: bool = False) -> Series:
        """The sum of coefficients[k] * small**k, with a bound for the higher powers unless there are none."""
        rest: Series = []
        if small and not is_complete:
            # The higher powers of an oscillating term hold other frequencies.
            steady = all(self.facts.is_real(part.coefficient) for term in small for part in term.phase)
            sizes = self.total(bounds(small)) if steady else self.envelope(small)
            rest = self.whole_power(sizes, len(coefficients))
        terms, running = [*constant(coefficients[0]), *rest], [UNIT]
        for value in coefficients[1:]:
            running = self.times(running, small, rest)
            terms += [product(term, factor) for term in running for factor in constant(value)]
        return self.total(terms)

    def lead(self, series: Series, assume: bool) -> tuple[Term, Series] | None:
        """The exact term that outweighs all others, and the others divided by it."""
        for term in series:
            others = [other for other in series if other is not term]
            if not term.kind and all(self.trend(ratio(other, term)) == -1 for other in others):
                inverse = raised(term, MINUS_ONE) if others else term
                return term, [product(other, inverse) for other in others]
        exact = [term for term in series if not term.kind]
        if assume and len(exact) > 1:
            count = len(self.needs)
            for i, term in enumerate(exact):
                for other in exact[:i]:
                    self.trend(ratio(other, term), assume=True)
            if len(self.needs) > count:
                return self.lead(series, assume=False)
        return None


def scaled(factor: Num, series: Series) -> Series:
    return [term if term.kind else term.weighted(scale(factor, term.coefficient)) for term in series]
