"""Partial fractions: over the irreducible factors, at the roots, and by Hermite's reduction."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from defint.algebra.arithmetic import add
from defint.algebra.facts import Facts
from defint.algebra.nodes import ZERO, Expr
from defint.integrate.elementary.polynomials import Dense, RationalFunction, polynomial
from defint.integrate.elementary.roots import Root, roots_of


class Pole(NamedTuple):
    """The term (a + I*b)/(t - r)**order at the root r = x + I*y; its conjugate, if any, has a - I*b."""

    root: Root
    order: int
    a: Expr
    b: Expr

    def members(self) -> list[tuple[Expr, Expr]]:
        """(r, coefficient) for each root."""
        return [(r, self.a + unit * self.b) for r, unit in self.root.members()]


def polynomial_part(function: RationalFunction) -> list[Expr]:
    return function.coefficients(function.top // function.bottom)


def _shares(function: RationalFunction) -> Iterator[tuple[Dense, Dense, int]]:
    """(numerator, f, m) for each term numerator/f**m of the proper part."""
    for f, m in function.factors:
        whole = f**m
        yield (function.top % whole) * (function.bottom // whole).inverse(whole) % whole, f, m


def proper_terms(function: RationalFunction) -> Iterator[tuple[list[Expr], list[Expr], int]]:
    """The same, with each numerator of lower degree than its irreducible f."""
    for numerator, f, m in _shares(function):
        for order in range(m, 0, -1):
            numerator, digit = divmod(numerator, f)
            if digit:
                yield function.coefficients(digit), function.coefficients(f), order


def poles(function: RationalFunction, facts: Facts) -> list[Pole]:
    found = []
    for f, m in function.factors:
        top, bottom = _taylor(function.top, f, m), _taylor(function.bottom, f, 2 * m)[m:]
        inverse = bottom[0].inverse(f)
        series: list[Dense] = []
        for k in range(m):
            rest = sum((series[j] * bottom[k - j] for j in range(k)), Dense([]))
            series.append((top[k] - rest) * inverse % f)
        for root in roots_of(function.coefficients(f), facts):
            found += [
                Pole(root, m - k, *root.value_of(function.coefficients(c))) for k, c in enumerate(series) if c
            ]
    return found


def _taylor(poly: Dense, f: Dense, count: int) -> list[Dense]:
    """The Taylor coefficients at a root of f, as polynomials in that root."""
    found = []
    for k in range(count):
        found.append(poly % f)
        poly = poly.derivative().over(k + 1)
    return found


class Residues(NamedTuple):
    """Simple poles at the roots r of `factor`, with the residue given as a polynomial in r."""

    factor: list[Expr]
    residue: list[Expr]

    def poles(self, facts: Facts, by_radicals: bool = False) -> list[Pole]:
        return [
            Pole(root, 1, *root.value_of(self.residue)) for root in roots_of(self.factor, facts, by_radicals)
        ]


def hermite_reduced(function: RationalFunction) -> tuple[Expr, list[Residues]]:
    """A rational function, and the simple poles that are left when its derivative is taken away."""
    lifted = [c / (k + 1) for k, c in enumerate(polynomial_part(function))]
    rational, left = [polynomial([ZERO, *lifted], function.t)], []
    for numerator, f, m in _shares(function):
        slope = f.derivative()
        inverse = slope.inverse(f)
        for k in range(m - 1, 0, -1):
            share = (numerator * inverse % f).over(-k)
            rational.append(function.expr(share) / function.expr(f) ** k)
            numerator = (numerator + (share * slope).scaled(k)) // f - share.derivative()
        if numerator:
            left.append(Residues(function.coefficients(f), function.coefficients(numerator * inverse % f)))
    return add(*rational), left
