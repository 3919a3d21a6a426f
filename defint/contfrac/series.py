"""Power series that know how far they are right. They use neither flint's ctx.cap nor its ctx.prec."""

from __future__ import annotations

from math import inf
from typing import Any, NamedTuple

from defint.contfrac.field import MAX_DEGREE, Field, Scalar
from defint.deadline import checkpoint
from defint.errors import TooLargeError

Order = Any  # an int, or inf
EXACT: Order = inf


class TooShort(Exception):
    """The series would have to be known to a higher order."""


class Series:
    """poly + O(t**order). A polynomial has the order EXACT."""

    __slots__ = ("field", "order", "poly")

    def __init__(self, field: Field, poly: Any, order: Order) -> None:
        # Cutting copies every coefficient, so over the rationals a few meaningless ones may stay for a while.
        if poly.length() > order * (1.05 if field.is_rational else 1):
            poly = poly.truncate(order)
        self.field, self.poly, self.order = field, poly, order

    @classmethod
    def of(cls, field: Field, coefficients: list[Scalar], order: Order = EXACT) -> Series:
        return cls(field, field.polynomial(coefficients), order)

    def length(self) -> int:
        return min(self.poly.length(), self.order)

    def __getitem__(self, index: int) -> Scalar:
        if index >= self.order:
            raise TooShort
        return self.poly[index]

    def valuation(self, start: int = 0) -> int | None:
        """The index of the first coefficient that is not zero, or None if all the known ones are."""
        return next((i for i in range(start, self.length()) if not self.field.is_zero(self.poly[i])), None)

    def is_one(self) -> bool:
        return self.order == EXACT and self.length() == 1 and not self[0] - 1

    def cut(self, order: Order) -> Series:
        return Series(self.field, self.poly, min(self.order, order))

    def shifted(self, power: int) -> Series:
        """Times t**power. A negative power drops the first coefficients."""
        poly = self.poly.left_shift(power) if power >= 0 else self.poly.right_shift(-power)
        return Series(self.field, poly, max(self.order + power, 0))

    def __add__(self, other: Series) -> Series:
        return Series(self.field, self.poly + other.poly, min(self.order, other.order))

    def __sub__(self, other: Series) -> Series:
        return Series(self.field, self.poly - other.poly, min(self.order, other.order))

    def minus_multiple(self, other: Series, scalar: Scalar, power: int) -> Series:
        """self - scalar * t**power * other, in two passes over the coefficients."""
        order = min(self.order, other.order + power)
        monomial = self.field.polynomial([scalar]).left_shift(power)
        multiple = other.poly.mul_low(monomial, min(order, other.poly.length() + power))
        return Series(self.field, self.poly - multiple, order)

    def __truediv__(self, scalar: Scalar) -> Series:
        return Series(self.field, self.poly / scalar, self.order) if scalar - 1 else self

    def __mul__(self, other: Any) -> Series:
        if not isinstance(other, Series):
            return Series(self.field, self.poly * other, self.order)
        order = min(self.order + other._leading_zeros(), other.order + self._leading_zeros())
        length = min(order, self.poly.length() + other.poly.length())
        if order == EXACT and length > 2 * MAX_DEGREE:
            raise TooLargeError(f"a polynomial has a degree above {2 * MAX_DEGREE}")
        return Series(self.field, self.poly.mul_low(other.poly, length), order)

    def _leading_zeros(self) -> Order:
        return next((i for i in range(self.length()) if self.poly[i]), self.order)

    def __pow__(self, count: int) -> Series:
        if count == 0:
            return Series.of(self.field, [1])
        checkpoint()
        half = self ** (count // 2)
        return half * half * self if count % 2 else half * half

    def inverse(self, order: int) -> Series:
        """1/self, by Newton's iteration. The constant term is not zero."""
        order = min(order, self.order)
        result, length = self.field.polynomial([1 / self[0]]), 1
        while length < order:
            checkpoint()
            done, length = length, min(2 * length, order)
            error = self.poly.mul_low(result, length).right_shift(done)
            result -= result.mul_low(error, length - done).left_shift(done)
        return Series(self.field, result, order)

    def substituted_in(self, coefficients: list[Scalar]) -> Series:
        """The series with these first coefficients, at self, which has no constant term."""
        step = self._leading_zeros()
        order = min(self.order, step * len(coefficients))
        if self.length() == step + 1:
            spread = [self.field.zero] * order
            for k in range(-(-order // step)):
                spread[k * step] = coefficients[k] * self[step] ** k
            return Series.of(self.field, spread, order)
        total = self.field.polynomial([])
        for k in reversed(range(-(-order // step))):
            checkpoint()
            total = total.mul_low(self.poly, order - k * step) + self.field.polynomial([coefficients[k]])
        return Series(self.field, total, order)


class Quotient(NamedTuple):
    """top/bottom, undivided, so that a rational function stays exact."""

    top: Series
    bottom: Series

    @classmethod
    def of(cls, series: Series) -> Quotient:
        return cls(series, Series.of(series.field, [1]))

    def plus(self, other: Quotient) -> Quotient:
        difference = self.bottom - other.bottom
        if difference.order == EXACT and not difference.length():
            return Quotient(self.top + other.top, self.bottom)
        return Quotient(self.top * other.bottom + other.top * self.bottom, self.bottom * other.bottom)

    def times(self, other: Quotient) -> Quotient:
        return Quotient(self.top * other.top, self.bottom * other.bottom)

    def power(self, count: int) -> Quotient:
        top, bottom = self if count >= 0 else (self.bottom, self.top)
        return Quotient(top ** abs(count), bottom ** abs(count))

    def regular(self) -> Quotient | None:
        """The same function with bottom(0) = 1, or None if it has a pole at 0."""
        power = self.bottom.valuation()
        if power is None:
            if self.bottom.order == EXACT:
                return None
            raise TooShort
        if any(not self.top.field.is_zero(self.top[i]) for i in range(power)):
            return None
        scale = self.bottom[power]
        return Quotient(self.top.shifted(-power) / scale, self.bottom.shifted(-power) / scale)

    def divided(self, order: int) -> Series:
        """The series of a regular quotient."""
        if self.bottom.is_one():
            return self.top.cut(order)
        return (self.top.cut(order) * self.bottom.inverse(order)).cut(order)
