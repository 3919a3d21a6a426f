"""Quotients of flint polynomials, in lowest terms: the coefficients of a symbolic series."""

from __future__ import annotations

from typing import Any

from flint.utils.flint_exceptions import DomainError

Poly = Any  # flint.fmpq_mpoly
# Square roots of numbers among the generators, as (index of x, x**2 - number).
Roots = tuple[tuple[int, Poly], ...]


class Element:
    """top/bottom, where bottom is monic and free of the square roots, so that the form is canonical."""

    __slots__ = ("bottom", "roots", "top")

    def __init__(self, top: Poly, bottom: Poly, roots: Roots) -> None:
        self.top, self.bottom, self.roots = top, bottom, roots

    def over(self, top: Poly, bottom: Poly) -> Element:
        """The element top/bottom of the same field."""
        top, bottom = self._reduced(top), self._reduced(bottom)
        for index, _ in self.roots:
            if bottom.degrees()[index] > 0:
                conjugate = 2 * bottom.subs({index: 0}) - bottom
                top, bottom = self._reduced(top * conjugate), self._reduced(bottom * conjugate)
        if bottom.is_one():
            return Element(top, bottom, self.roots)
        try:  # far cheaper than a gcd, and the usual case in combinatorial series
            return Element(top / bottom, bottom.context().constant(1), self.roots)
        except DomainError:
            common = top.gcd(bottom) * bottom.leading_coefficient()
            return Element(top / common, bottom / common, self.roots)

    def _reduced(self, poly: Poly) -> Poly:
        for _, relation in self.roots:
            poly %= relation
        return poly

    def __bool__(self) -> bool:
        return not self.top.is_zero()

    def __neg__(self) -> Element:
        return Element(-self.top, self.bottom, self.roots)

    def __add__(self, other: Any) -> Element:
        if not isinstance(other, Element):
            return Element(self.top + self.bottom * other, self.bottom, self.roots)
        if self.bottom == other.bottom:
            return self.over(self.top + other.top, self.bottom)
        common = self.bottom.gcd(other.bottom)
        mine, theirs = self.bottom / common, other.bottom / common
        return self.over(self.top * theirs + other.top * mine, self.bottom * theirs)

    def __sub__(self, other: Any) -> Element:
        return self + -other

    def __rsub__(self, other: Any) -> Element:
        return -self + other

    def __mul__(self, other: Any) -> Element:
        if not isinstance(other, Element):
            return self.over(self.top * other, self.bottom)
        return self.over(self.top * other.top, self.bottom * other.bottom)

    def __truediv__(self, other: Any) -> Element:
        if not isinstance(other, Element):
            return Element(self.top / other, self.bottom, self.roots)
        if other.bottom.is_one():
            return self.over(self.top, self.bottom * other.top)
        return self.over(self.top * other.bottom, self.bottom * other.top)

    def __rtruediv__(self, other: Any) -> Element:
        return self.over(self.bottom * other, self.top)

    def __pow__(self, count: int) -> Element:
        if count < 0:
            return (1 / self) ** -count
        return self.over(self.top**count, self.bottom**count)

    __radd__ = __add__
    __rmul__ = __mul__
