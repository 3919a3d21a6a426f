"""Dense polynomials in the variable, over the field of rational functions of everything else."""

from __future__ import annotations

from itertools import zip_longest
from typing import Any

from flint import fmpq

from defint.algebra.arithmetic import add
from defint.algebra.expansion import expand
from defint.algebra.nodes import Add, Expr, Mul, Sym
from defint.algebra.properties import as_int
from defint.algebra.rational import Poly, Ring, factor, from_fmpq
from defint.deadline import checkpoint
from defint.effort import is_exhausted, spend
from defint.integrate.elementary import OutOfReach

MAX_DEGREE = 200
# Euclid's algorithm swells its coefficients, and flint's gcd can't be interrupted.
_FEW_TERMS, _MAX_TERMS = 20, 400


def is_rational(expr: Expr, *variables: Sym) -> bool:
    if isinstance(expr, Sym) or expr.free.isdisjoint(variables):
        return True
    if isinstance(expr, Add):
        return all(is_rational(term, *variables) for term, _ in expr.terms)
    return isinstance(expr, Mul) and all(is_rational_power(b, e, *variables) for b, e in expr.factors)


def is_rational_power(base: Expr, exponent: Expr, *variables: Sym) -> bool:
    if base.free.isdisjoint(variables):
        return exponent.free.isdisjoint(variables)
    return 0 < abs(as_int(exponent) or 0) <= MAX_DEGREE and is_rational(base, *variables)


class Quotient:
    """A coefficient that holds symbols. Where there are none, `fmpq` serves."""

    __slots__ = ("top", "bottom")

    def __init__(self, top: Poly, bottom: Poly) -> None:
        if (size := len(top) + len(bottom)) > _FEW_TERMS:
            spend(size * _FEW_TERMS)
            if size > _MAX_TERMS or is_exhausted():
                raise OutOfReach
        if not bottom.is_one():
            common = bottom if bottom.is_constant() else top.gcd(bottom) * bottom.leading_coefficient()
            top, bottom = top / common, bottom / common
        self.top, self.bottom = top, bottom

    def __bool__(self) -> bool:
        return not self.top.is_zero()

    def __add__(self, other: Quotient) -> Quotient:
        if self.bottom == other.bottom:
            return Quotient(self.top + other.top, self.bottom)
        return Quotient(self.top * other.bottom + other.top * self.bottom, self.bottom * other.bottom)

    def __mul__(self, other: Any) -> Quotient:
        if isinstance(other, Quotient):
            return Quotient(self.top * other.top, self.bottom * other.bottom)
        return Quotient(self.top * other, self.bottom)

    def __rtruediv__(self, other: int) -> Quotient:
        return Quotient(self.bottom * other, self.top)


class Dense:
    """Coefficients from the constant upwards, with no zero at the top."""

    __slots__ = ("terms",)

    def __init__(self, terms: list[Any]) -> None:
        while terms and not terms[-1]:
            terms.pop()
        self.terms = terms

    @property
    def degree(self) -> int:
        return len(self.terms) - 1

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __add__(self, other: Dense) -> Dense:
        pairs = zip_longest(self.terms, other.terms)
        return Dense([y if x is None else x if y is None else x + y for x, y in pairs])

    def __sub__(self, other: Dense) -> Dense:
        return self + other.scaled(-1)

    def __mul__(self, other: Dense) -> Dense:
        if not self or not other:
            return Dense([])
        product = [self.terms[0] * 0] * (self.degree + other.degree + 1)
        for i, x in enumerate(self.terms):
            checkpoint()
            for j, y in enumerate(other.terms if x else ()):
                if y:
                    product[i + j] += x * y
        return Dense(product)

    def __pow__(self, n: int) -> Dense:
        """For n >= 1."""
        return self if n == 1 else self * self ** (n - 1)

    def __divmod__(self, other: Dense) -> tuple[Dense, Dense]:
        rest, quotient, inverse = list(self.terms), [], 1 / other.terms[-1]
        while len(rest) > other.degree:
            checkpoint()
            quotient.append(rest.pop() * inverse)
            share = quotient[-1] * -1
            for k, y in enumerate(other.terms[:-1] if share else (), len(rest) - other.degree):
                if y:
                    rest[k] += share * y
        return Dense(quotient[::-1]), Dense(rest)

    def __floordiv__(self, other: Dense) -> Dense:
        return divmod(self, other)[0]

    def __mod__(self, other: Dense) -> Dense:
        return divmod(self, other)[1]

    def scaled(self, multiplier: Any) -> Dense:
        return Dense([x * multiplier for x in self.terms])

    def over(self, n: int) -> Dense:
        return self.scaled(fmpq(1, n))

    def derivative(self) -> Dense:
        return Dense([x * k for k, x in enumerate(self.terms) if k])

    def inverse(self, modulus: Dense) -> Dense:
        """By Euclid's algorithm. The two have no common factor."""
        old, new = modulus, self % modulus
        old_share, new_share = Dense([]), Dense([modulus.terms[-1] * (1 / modulus.terms[-1])])
        while new.degree > 0:
            quotient, rest = divmod(old, new)
            old, new, old_share, new_share = new, rest, new_share, old_share - quotient * new_share
        return new_share.scaled(1 / new.terms[0])


class RationalFunction:
    """`top` / `bottom` in lowest terms, and the irreducible `factors` of `bottom` with their powers."""

    def __init__(self, expr: Expr, t: Sym) -> None:
        self.t, self._ring = t, Ring([expr, t])
        self._index = self._ring.generators.index(t)
        top, bottom = self._ring.fraction(expr)
        self.top, self.bottom = self._dense(top), self._dense(bottom)
        factors = [(self._dense(f), int(n)) for f, n in bottom.factor()[1]] if self.bottom.degree else []
        self.factors = [(f, n) for f, n in factors if f.degree > 0]

    def _dense(self, poly: Poly) -> Dense:
        index, ring = self._index, self._ring
        rows: list[dict[tuple[int, ...], Any]] = [{} for _ in range(int(poly.degrees()[index]) + 1)]
        for degrees, coefficient in poly.terms():
            rows[degrees[index]][(*degrees[:index], 0, *degrees[index + 1 :])] = coefficient
        if len(ring.generators) == 1:
            return Dense([row.get((0,), fmpq(0)) for row in rows])
        return Dense([Quotient(ring.context.from_dict(row), ring.one) for row in rows])

    def coefficients(self, poly: Dense) -> list[Expr]:
        return [self._expr(x) if isinstance(x, Quotient) else from_fmpq(x) for x in poly.terms]

    def _expr(self, x: Quotient) -> Expr:
        # Multiplying out lets I**2 = -1 and its like act, so that a hidden zero raises Singular.
        return factor(expand(self._ring.expr(x.top)) / expand(self._ring.expr(x.bottom)))

    def expr(self, poly: Dense) -> Expr:
        return polynomial(self.coefficients(poly), self.t)


def polynomial(coefficients: list[Expr], x: Expr) -> Expr:
    return add(*(c * x**k for k, c in enumerate(coefficients)))
