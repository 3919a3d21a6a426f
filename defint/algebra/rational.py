"""Rational functions on python-flint, with every non-rational part of an expression as a generator."""

from __future__ import annotations

from collections.abc import Iterable
from math import lcm
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx

from defint.algebra.arithmetic import add, mul, power, split_coefficient, terms_of
from defint.algebra.expansion import expand
from defint.algebra.factoring import factors_of_polynomial
from defint.algebra.memory import remembered
from defint.algebra.nodes import ONE, ZERO, Add, Expr, I, Mul, Num, Singular, Sym, number
from defint.algebra.probe import seems_nonzero
from defint.deadline import checkpoint
from defint.errors import TooLargeError

Poly = Any  # flint.fmpq_mpoly
_MAX_DEGREE = 5000
_MAX_FACTORED_TERMS = 2000  # flint can't be interrupted, and may take minutes past this


def to_fmpq(value: Num) -> Any:
    return fmpq(value.p, value.q)


def from_fmpq(value: Any) -> Num:
    return number(int(value.p), int(value.q))


def _shares(exponent: Expr) -> list[tuple[Expr, Num]]:
    """The exponent as rational multiples of units: b**(2*nu + 1/2) is (b**nu)**2 * b**(1/2)."""
    shares = []
    for term in terms_of(exponent):
        weight, unit = split_coefficient(term)
        shares.append((unit, weight))
    return shares


class Ring:
    """Polynomials over the rationals in which all of `exprs` are fractions.

    Relations among the generators (I**2 = -1, sqrt(x + 1)**2 = x + 1) are not used here, but they take
    effect when a polynomial is turned back into an expression.
    """

    def __init__(self, exprs: Iterable[Expr]) -> None:
        self._roots: dict[tuple[Expr, Expr], int] = {}
        for expr in exprs:
            self._scan(expr)
        keys = sorted(self._roots)
        self.context = fmpq_mpoly_ctx.get(("x", max(len(keys), 1)), "lex")
        self._gens = dict(zip(keys, self.context.gens(), strict=False))
        self._powers = [(base, unit / self._roots[base, unit]) for base, unit in keys]
        self.generators = [power(base, exponent) for base, exponent in self._powers]
        self.one = self.context.constant(1)

    def _scan(self, expr: Expr) -> None:
        if isinstance(expr, Add):
            for term, _ in expr.terms:
                self._scan(term)
        elif isinstance(expr, Mul):
            for base, exponent in expr.factors:
                for unit, weight in _shares(exponent):
                    if unit is ONE and isinstance(base, (Add, Mul, Num)):
                        if not 0 < weight.p < weight.q:
                            self._scan(base)
                        if weight.q == 1:
                            continue
                    self._roots[base, unit] = lcm(self._roots.get((base, unit), 1), weight.q)
        elif not isinstance(expr, Num):
            self._roots.setdefault((expr, ONE), 1)

    def fraction(self, expr: Expr) -> tuple[Poly, Poly]:
        """Numerator and denominator, with no common factor."""
        if isinstance(expr, Num):
            return self.context.constant(to_fmpq(expr)), self.one
        if isinstance(expr, Add):
            top, bottom = self.fraction(expr.constant)
            for term, weight in expr.terms:
                checkpoint()
                above, below = self.fraction(term)
                if below == bottom:
                    top += above * to_fmpq(weight)
                else:
                    common = bottom.gcd(below)
                    below = below / common
                    top, bottom = top * below + above * (bottom / common) * to_fmpq(weight), bottom * below
        elif isinstance(expr, Mul):
            top, bottom = self.fraction(expr.coefficient)
            for base, exponent in expr.factors:
                for above, below, count in self._pieces(base, exponent):
                    if abs(count) > _MAX_DEGREE:
                        raise TooLargeError(f"a polynomial has a degree above {_MAX_DEGREE}")
                    if count < 0:
                        above, below = below, above
                    top, bottom = top * above ** abs(count), bottom * below ** abs(count)
            if bottom.is_zero():
                raise Singular("division by zero")
        else:
            return self._gens[expr, ONE] ** self._roots[expr, ONE], self.one
        if not bottom.is_constant():
            common = top.gcd(bottom)
            top, bottom = top / common, bottom / common
        return top, bottom

    def _pieces(self, base: Expr, exponent: Expr) -> Iterable[tuple[Poly, Poly, int]]:
        for unit, weight in _shares(exponent):
            p = weight.p
            if unit is ONE and isinstance(base, (Add, Mul, Num)):
                whole, p = divmod(p, weight.q)
                if whole:
                    yield *self.fraction(base), whole
            if p:
                yield self._gens[base, unit], self.one, p * self._roots[base, unit] // weight.q

    def expr(self, poly: Poly) -> Expr:
        """The polynomial, multiplied out."""
        terms = []
        for degrees, coefficient in poly.terms():
            powers = [power(b, e * int(n)) for (b, e), n in zip(self._powers, degrees, strict=False) if n]
            terms.append(mul(from_fmpq(coefficient), *powers))
        return add(*terms)

    def factored(self, poly: Poly) -> Expr:
        """The polynomial, as a product of irreducible ones."""
        if len(poly) < 2:
            return self.expr(poly)
        if len(poly) > _MAX_FACTORED_TERMS:
            raise TooLargeError(f"a polynomial has more than {_MAX_FACTORED_TERMS} terms")
        content, factors = factors_of_polynomial(poly)
        return mul(from_fmpq(content), *(power(self.expr(f), number(int(n))) for f, n in factors))


@remembered
def as_fraction(expr: Expr) -> tuple[Expr, Expr]:
    """Numerator and denominator in lowest terms, each multiplied out."""
    ring = Ring([expr])
    top, bottom = ring.fraction(expr)
    return expand(ring.expr(top)), expand(ring.expr(bottom))


@remembered
def factor(expr: Expr) -> Expr:
    """One fraction in lowest terms, factored over the rationals. Powers and functions stay as they are."""
    if isinstance(expr, Mul):
        return mul(
            expr.coefficient,
            *(power(factor(b) if isinstance(e, Num) and e.q == 1 else b, e) for b, e in expr.factors),
        )
    if not isinstance(expr, Add) or all(isinstance(term, Sym) for term, _ in expr.terms):
        return expr
    ring = Ring([expr])
    top, bottom = ring.fraction(expr)
    has_relations = any(
        g is I or (isinstance(g, Mul) and not isinstance(g.factors[0][0], Sym)) for g in ring.generators
    )
    if has_relations and len(top) > 1:
        numerator = expand(ring.expr(top))
        inner = Ring([numerator])
        above, below = inner.fraction(numerator)
        return inner.factored(above) / (inner.factored(below) * ring.factored(bottom))
    return ring.factored(top) / ring.factored(bottom)


@remembered
def is_zero(expr: Expr) -> bool:
    """True if `expr` vanishes as a rational function of its parts."""
    if isinstance(expr, Mul):
        return any(
            isinstance(b, Add) and isinstance(e, Num) and e.p > 0 and is_zero(b) for b, e in expr.factors
        )
    if not isinstance(expr, Add) or all(isinstance(term, Sym) for term, _ in expr.terms):
        return expr is ZERO
    return not seems_nonzero(expr) and as_fraction(expr)[0] is ZERO
