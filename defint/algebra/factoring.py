"""Factoring polynomials, with a shortcut for long irreducible ones, on which flint can take seconds."""

from __future__ import annotations

from typing import Any

from flint import fmpq

Poly = Any  # flint.fmpq_mpoly
_SHORT = 20
_MAX_DEGREE = 120  # flint takes many minutes over x**2738 + 1, and can't be interrupted


def factors_of_polynomial(poly: Poly) -> tuple[Any, list[tuple[Poly, int]]]:
    """A rational, and the factors with their multiplicities. They are irreducible up to a high degree."""
    degrees = poly.degrees()
    if max(degrees) > _MAX_DEGREE:
        lowest = poly.term_content()
        if lowest.is_constant():
            return poly.factor_squarefree()
        (first, outer), (second, inner) = lowest.factor(), factors_of_polynomial(poly / lowest)
        return first * second, [*outer, *inner]
    present = [i for i, degree in enumerate(degrees) if degree > 0]
    if len(poly) <= _SHORT or len(present) < 2:
        return poly.factor()
    for index in present:
        if not (content := _content(poly, index)).is_constant():
            (first, outer), (second, inner) = map(factors_of_polynomial, (content, poly / content))
            return first * second, [*outer, *inner]
    main = max(present, key=degrees.__getitem__)
    return (fmpq(1), [(poly, 1)]) if _is_irreducible_at_a_point(poly, main, present) else poly.factor()


def _content(poly: Poly, main: int) -> Poly:
    """The gcd of the coefficients of the powers of one variable."""
    coefficients: dict[int, dict[tuple[int, ...], Any]] = {}
    for degrees, c in poly.terms():
        coefficients.setdefault(degrees[main], {})[(*degrees[:main], 0, *degrees[main + 1 :])] = c
    common = poly * 0
    for terms in sorted(coefficients.values(), key=len):
        common = common.gcd(poly.context().from_dict(terms))
    return common


def _is_irreducible_at_a_point(poly: Poly, main: int, present: list[int]) -> bool:
    """A polynomial without content that splits does so at every point where it keeps its degree."""
    names = poly.context().names()
    image = poly.subs({names[i]: 1009 + 212 * i * (i + 1) for i in present if i != main})
    if image.degrees()[main] != poly.degrees()[main]:
        return False
    return [count for _, count in image.factor()[1]] == [1]
