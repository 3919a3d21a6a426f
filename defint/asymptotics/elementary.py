"""Expansions of sums, products, powers, exponentials and logarithms."""

from __future__ import annotations

from collections.abc import Iterator
from math import factorial

from defint.algebra import directions as d
from defint.algebra.arithmetic import add, exp, mul, power, product_of, terms_of
from defint.algebra.calls import log
from defint.algebra.complex_parts import modulus
from defint.algebra.conditions import at_least, greater, negation
from defint.algebra.facts import Facts
from defint.algebra.nodes import MINUS_ONE, ONE, ZERO, Add, E, Expr, Fn, Mul, Sym, number
from defint.algebra.properties import as_int, is_integer
from defint.asymptotics.terms import (
    BOUNDED,
    ROUGH,
    SMOOTH,
    UNIT,
    Scale,
    Series,
    Term,
    Unknown,
    bounds,
    constant,
    phase_of,
    product,
    raised,
    ratio,
    scaled,
)

DEPTHS = (1, 2, 4, 7)
_MAX_MULTIPLIED = 12


def deeper(depth: int) -> Iterator[int]:
    """The depths to try in turn."""
    yield max(depth, 1)
    yield from (n for n in DEPTHS if n > max(depth, 1))


class Elementary(Scale):
    """Expands as a positive symbol tends to zero (x is the symbol) or to infinity (x is its inverse).

    The depth is the number of terms taken from each power series. At depth 0 there are bounds only, which
    may leave out logarithms; that is enough to prove convergence, and much cheaper.
    """

    def __init__(self, variable: Sym, at_infinity: bool, facts: Facts) -> None:
        super().__init__(facts)
        self.variable, self.at_infinity = variable, at_infinity
        self._done: dict[tuple[Expr, int], Series] = {}

    def function(self, function: Fn, depth: int) -> Series:
        raise NotImplementedError

    def expand(self, expr: Expr, depth: int) -> Series:
        if self.variable not in expr.free:
            return constant(expr) if depth or expr is ZERO else [BOUNDED]
        if (expr, depth) not in self._done:
            if isinstance(expr, Add):
                series = self._sum(expr, depth) if depth else self._sum_bounds(expr)
            elif isinstance(expr, Mul):
                series = self._product(expr, depth)
            elif isinstance(expr, Fn):
                series = self._log(expr.args[0], depth) if expr.name == "log" else self.function(expr, depth)
            else:
                series = self.power(expr, ONE, depth)
            self._done[expr, depth] = series
        return self._done[expr, depth]

    def _sum_bounds(self, expr: Add) -> Series:
        parts = [bound for term in terms_of(expr) for bound in self.expand(term, 0)]
        kept = self.total(parts)
        if any(parts.count(bound) > 1 for bound in kept):
            try:
                return self.total(bounds(self.expand(expr, 1)))
            except Unknown:
                pass
        return kept

    def _sum(self, expr: Add, depth: int) -> Series:
        """Goes deeper as long as the leading terms cancel."""
        series: Series = []
        for n in deeper(depth):
            parts = [
                *constant(expr.constant),
                *(x for t, c in expr.terms for x in scaled(c, self.expand(t, n))),
            ]
            previous, series = series, self.total(parts)
            cancelled = {t.phase for t in parts if not t.kind} - {t.phase for t in series if not t.kind}
            if previous == series or not any(
                bound.phase in cancelled and self._shows(bound, series) for bound in series
            ):
                break
        return series

    def _shows(self, bound: Term, series: Series) -> bool:
        """False for a bound that is exponentially smaller than an exact term."""
        return not any(not t.kind and self.trend(Term(ratio(bound, t).phase)) == -1 for t in series)

    def _product(self, expr: Mul, depth: int) -> Series:
        fixed, parts = [], []
        for base, exponent in expr.factors:
            if self.variable in base.free or self.variable in exponent.free:
                parts.append(self.power(base, exponent, depth))
            else:
                fixed.append((base, exponent))
        series = constant(mul(expr.coefficient, product_of(fixed))) if depth else parts.pop()
        for part in parts:
            series = self.times(series, part)
        return series

    def power(self, base: Expr, exponent: Expr, depth: int) -> Series:
        if base is E or self.variable in exponent.free:
            return self._exponential(base, exponent, depth)
        if base == self.variable:
            return [Term((), -exponent if self.at_infinity else exponent, kind=0 if depth else SMOOTH)]
        n = as_int(exponent)
        if n is not None and 0 < n <= _MAX_MULTIPLIED:
            return self.whole_power(self.expand(base, depth), n)
        found = self.leading(base, depth)
        if found is None:
            return self._wavering_power(base, exponent)
        lead, small = found
        if depth or not self.facts.is_positive(exponent):
            self.require_nonzero(lead.coefficient)
        if not is_integer(exponent) and not self.is_positive(lead):
            return self._wavering_power(base, exponent)
        if not depth or not (is_integer(exponent) or self.keeps_branch(base, lead, small)):
            return self.times([raised(lead.bound(), exponent)], bounds(self.taylor([ONE], small)))
        binomials: list[Expr] = [ONE]
        for k in range(depth - 1):
            binomials.append(binomials[-1] * (exponent - k) / (k + 1))
        return self.times([raised(lead, exponent)], self.taylor(binomials, small))

    def leading(self, expr: Expr, depth: int) -> tuple[Term, Series] | None:
        """expr = lead * (1 + small)."""
        for assume in (False, True):
            for n in deeper(depth):
                series = self.expand(expr, n)
                if found := self.lead(series, assume):
                    return found
                if sum(not term.kind for term in series) > 1:
                    break
        return None

    def keeps_branch(self, expr: Expr, lead: Term, small: Series) -> bool:
        """Whether the logarithm of expr = lead * (1 + small) is the sum of the logarithms."""
        regions = self.facts.where(lead.coefficient)
        if not regions & d.NEGATIVE or not small or self.facts.is_real(expr):
            return True
        # A bound may hide an imaginary part, which decides the side of the cut.
        if all(not t.kind and self.is_positive(t) and self.facts.is_real(t.coefficient) for t in small):
            return True
        if regions == d.NEGATIVE:
            return False
        self.require(negation(at_least(-lead.coefficient)))
        return True

    def steady_size(self, expr: Expr) -> Term:
        """The size of an expression such as 2 + cos(t), which oscillates but keeps away from zero."""
        series = self.expand(expr, 1)
        for lead in series:
            trends = [(self.trend(ratio(term, lead)), term) for term in series if term is not lead]
            waves = [term for trend, term in trends if trend != -1]
            if (
                not lead.kind
                and all(trend in (0, -1) for trend, _ in trends)
                and not any(t.kind for t in waves)
            ) and (self.is_positive(lead) or not waves):
                self.require(
                    greater(modulus(lead.coefficient), add(*(modulus(t.coefficient) for t in waves)))
                )
                return lead.bound(ROUGH)
        raise Unknown

    def _wavering_power(self, base: Expr, exponent: Expr) -> Series:
        if not self.facts.where(exponent) & ~d.NONNEGATIVE:
            return [raised(bound, exponent) for bound in self.envelope(self.expand(base, 0))]
        size = self.steady_size(base)
        if not self.is_positive(size) and not self.facts.is_real(exponent):
            raise Unknown
        return [raised(size, exponent)]

    def _exponential(self, base: Expr, exponent: Expr, depth: int) -> Series:
        for n in deeper(depth):
            series = self.expand(exponent, n)
            if base is not E:
                series = self.times(series, self.expand(log(base), n))
            trends = [self.trend(term, assume=not term.kind) for term in series]
            if not any(
                term.kind and trend not in (-1, 0) for term, trend in zip(series, trends, strict=True)
            ):
                break
        else:
            raise Unknown
        lead, phase, small = UNIT if depth else BOUNDED, [], []
        for term, trend in zip(series, trends, strict=True):
            if trend == -1:
                small.append(term)
            elif term.is_constant and not term.kind:
                lead = product(lead, UNIT.weighted(exp(term.coefficient))) if depth else lead
            elif trend == 0:
                lead = lead.bound(ROUGH if term.phase or term.power is not ZERO else max(term.kind, SMOOTH))
            elif term[:3] == ((), ZERO, ONE):
                lead = product(lead, Term((), -term.coefficient))
            elif term[:2] == ((), ZERO) and self.sign(term.logs - 1) != 1:
                raise Unknown
            else:
                self.require_positive(term)
                phase.append(term)
        lead = lead._replace(phase=phase_of(phase))
        if not depth and not any(term.phase or term.kind == ROUGH for term in small):
            return [lead]
        return self.times([lead], self.taylor([number(1, factorial(k)) for k in range(max(depth, 1))], small))

    def _log(self, argument: Expr, depth: int) -> Series:
        found = self.leading(argument, depth)
        lead, small = found or (self.steady_size(argument), [])
        self.require_nonzero(lead.coefficient)
        terms = [*lead.phase] if lead.power is ZERO else [*lead.phase, Term((), ZERO, ONE, -lead.power)]
        if lead.logs is not ZERO:
            terms.append(Term((), ZERO, number(1, 64), kind=SMOOTH))  # bounds log(log(1/x))
        if not found or not self.is_positive(lead):
            return self.envelope([*terms, BOUNDED])
        terms += constant(log(lead.coefficient)) if self.keeps_branch(argument, lead, small) else [BOUNDED]
        terms += self.taylor([ZERO, *(MINUS_ONE ** (k + 1) / k for k in range(1, depth + 1))], small)
        return self.total(terms if depth else bounds(terms))

    def expression(self, term: Term, x: Expr) -> Expr:
        """A term written out, given what x stands for."""
        phase = add(*(self.expression(part, x) for part in term.phase))
        logs = ONE if term.logs is ZERO else power(log(1 / x), term.logs)
        return mul(term.coefficient, exp(phase), power(x, term.power), logs)
