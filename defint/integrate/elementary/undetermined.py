"""An antiderivative by undetermined coefficients, in the manner of Risch and Norman.

It is sought as a polynomial in the parts of the integrand, over the integrand's own denominator.
"""

from __future__ import annotations

from itertools import product
from math import prod

from flint import fmpq_mat

from defint.algebra.arithmetic import add, factors_of
from defint.algebra.calls import call, log
from defint.algebra.conditions import is_call
from defint.algebra.nodes import ZERO, Add, Expr, I, Num
from defint.algebra.rational import Poly, Ring, factor, from_fmpq
from defint.algebra.traversal import children
from defint.deadline import checkpoint
from defint.integrate.elementary import OutOfReach
from defint.integrate.elementary.interval import is_smooth, sign_on
from defint.integrate.problem import Answer, Problem

_MAX_GENERATORS = 6
_MAX_UNKNOWNS = 300


class _Field:
    """A ring whose fractions are closed under differentiation. `derivative` is d/dt times `scale`."""

    def __init__(self, problem: Problem) -> None:
        parts = [problem.integrand, problem.t]
        while True:
            self.ring = ring = Ring(parts)
            if len(ring.generators) > _MAX_GENERATORS:
                raise OutOfReach
            slopes = [problem.context.derivative(g, problem.t) for g in ring.generators]
            if Ring([*parts, *slopes]).generators == ring.generators:
                break
            parts += slopes
        fractions = [ring.fraction(slope) for slope in slopes]
        self.scale = ring.one
        for _, bottom in fractions:
            self.scale *= bottom / bottom.gcd(self.scale)
        self._slopes = [top * (self.scale / bottom) for top, bottom in fractions]
        self.relations = [
            r for pair in zip(ring.generators, ring.context.gens(), strict=True) for r in self._ties(*pair)
        ]

    def _ties(self, generator: Expr, x: Poly) -> list[Poly]:
        base, exponent = factors_of(generator)[0]
        if generator is I:
            return [x**2 + 1]
        if isinstance(base, Add) and isinstance(exponent, Num):
            top, bottom = self.ring.fraction(base)
            return [x**exponent.q * bottom - top]
        if is_call(generator, "sin") or is_call(generator, "sinh"):
            sign = 1 if is_call(generator, "sin") else -1
            return [
                self.ring.fraction(call("cos" if sign > 0 else "cosh", *children(generator)))[0] ** 2
                + sign * x**2
                - 1
            ]
        return []

    def derivative(self, poly: Poly) -> Poly:
        return sum((slope * poly.derivative(k) for k, slope in enumerate(self._slopes)), self.ring.one * 0)

    def reduced(self, poly: Poly) -> Poly:
        for relation in self.relations:
            poly %= relation
        return poly


def _combination(columns: list[Poly], target: Poly) -> list[Expr]:
    """Rational weights with which the columns add up to the target."""
    tables = [poly.to_dict() for poly in (*columns, target)]
    rows = {monomial: k for k, monomial in enumerate(dict.fromkeys(m for table in tables for m in table))}
    matrix = fmpq_mat(len(rows), len(tables))
    for column, table in enumerate(tables):
        checkpoint()
        for monomial, c in table.items():
            matrix[rows[monomial], column] = c
    echelon, rank = matrix.rref()
    weights: list[Expr] = [ZERO] * len(columns)
    pivot = 0
    for row in range(rank):
        pivot = next(k for k in range(pivot, len(tables)) if echelon[row, k])
        if pivot == len(columns):
            raise OutOfReach
        weights[pivot] = from_fmpq(echelon[row, len(columns)])
    return weights


def of_exact_differential(problem: Problem) -> Answer | None:
    field = _Field(problem)
    ring = field.ring
    top, bottom = ring.fraction(problem.integrand)
    bounds = [int(max(m, n)) + 2 for m, n in zip(top.degrees(), bottom.degrees(), strict=True)]
    if prod(bounds) > _MAX_UNKNOWNS:
        return None
    monomials = [
        ring.context.from_dict({degrees: 1}) for degrees in sorted(product(*map(range, bounds)), key=sum)
    ]
    slope = field.derivative(bottom)
    columns = [field.derivative(m) * bottom - m * slope for m in monomials]
    divisors = [f for f, _ in bottom.factor()[1]]
    columns += [field.derivative(f) * (bottom * bottom / f) for f in divisors]
    weights = _combination([field.reduced(c) for c in columns], field.reduced(top * bottom * field.scale))
    terms = [
        factor(add(*(c * ring.expr(m) for c, m in zip(weights, monomials, strict=False))) / ring.expr(bottom))
    ]
    for c, divisor in zip(weights[len(monomials) :], map(ring.expr, divisors), strict=True):
        if c is not ZERO:
            if not (sign := sign_on(divisor, problem)):
                return None
            terms.append(c * log(divisor * sign))
    value = add(*terms)
    return Answer(value) if is_smooth(problem, value) else None
