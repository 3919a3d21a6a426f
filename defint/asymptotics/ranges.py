"""Bounds on the values that a real expression takes on an open interval."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial, reduce
from math import ceil, floor, pi
from typing import NamedTuple

from defint.algebra import directions as d
from defint.algebra.arithmetic import exp, factors_of, power, terms_of
from defint.algebra.calls import call, log
from defint.algebra.estimate import estimate
from defint.algebra.facts import Facts
from defint.algebra.nodes import INFINITY, MINUS_ONE, ONE, PI, ZERO, Add, E, Expr, Fn, Mul, Sym
from defint.algebra.properties import as_int
from defint.asymptotics.terms import Unknown

_NEAR_QUARTERS = range(-4, 9)


class Edge(NamedTuple):
    value: Expr
    is_reached: bool = False


class Range(NamedTuple):
    """An edge is None where there is no bound."""

    low: Edge | None
    high: Edge | None

    def mapped(self, function: Callable[[Expr], Expr], is_rising: bool = True) -> Range:
        low, high = (edge and Edge(function(edge.value), edge.is_reached) for edge in self)
        return Range(low, high) if is_rising else Range(high, low)

    def __neg__(self) -> Range:
        return self.mapped(lambda x: -x, is_rising=False)


def _sum(left: Range, right: Range) -> Range:
    pairs = zip(left, right, strict=True)
    return Range(*(x and y and Edge(x.value + y.value, x.is_reached and y.is_reached) for x, y in pairs))


class Interval:
    def __init__(self, t: Sym, lo: Expr, hi: Expr, facts: Facts) -> None:
        self.t, self.lo, self.hi, self.facts = t, lo, hi, facts

    def is_above(self, edge: Edge | None, value: Expr = ZERO, strictly: bool = True) -> bool:
        """Whether all values with this lower edge are above `value`."""
        allowed = d.POSITIVE if edge and edge.is_reached and strictly else d.NONNEGATIVE
        return edge is not None and not self.facts.where(edge.value - value) & ~allowed

    def sign(self, expr: Expr, strictly: bool = True) -> int:
        """1 or -1 if `expr` keeps that sign inside the interval, else 0."""
        regions = self.facts.where(expr) & (d.ANYWHERE if strictly else d.NONZERO)
        if regions in (d.POSITIVE, d.NEGATIVE):
            return 1 if regions == d.POSITIVE else -1
        try:
            values = self.range(expr)
        except Unknown:
            return 0
        return self.is_above(values.low, ZERO, strictly) or -self.is_above((-values).low, ZERO, strictly)

    def range(self, expr: Expr) -> Range:
        """Raises Unknown unless `expr` is real."""
        if self.t not in expr.free:
            if not self.facts.is_real(expr):
                raise Unknown
            return Range(Edge(expr, True), Edge(expr, True))
        if isinstance(expr, Add):
            return reduce(_sum, map(self.range, terms_of(expr)))
        if isinstance(expr, Mul):
            return reduce(self._product, (self._power(*factor) for factor in factors_of(expr)))
        if isinstance(expr, Fn):
            return self._function(expr)
        return Range(
            None if self.lo == -INFINITY else Edge(self.lo), None if self.hi is INFINITY else Edge(self.hi)
        )

    def _product(self, left: Range, right: Range) -> Range:
        for fixed, other in ((left, right), (right, left)):
            if (
                fixed.low
                and fixed.low == fixed.high
                and self.facts.is_nonzero(k := fixed.low.value)
                and (self.facts.is_positive(k) or self.facts.is_negative(k))
            ):
                return other.mapped(partial(lambda k, x: k * x, k), self.facts.is_positive(k))
        sign = 1
        sides = []
        for values in (left, right):
            if not self.is_above(values.low, strictly=False):
                values, sign = -values, -sign
                if not self.is_above(values.low, strictly=False):
                    return Range(None, None)
            sides.append(values)
        low, high = (x and y and x.value * y.value for x, y in zip(*sides, strict=True))
        is_apart = low is ZERO and all(self.is_above(values.low) for values in sides)
        result = Range(Edge(low, not is_apart) if low else None, Edge(high, True) if high else None)
        return result if sign > 0 else -result

    def _size(self, values: Range) -> Range:
        """The range of the modulus."""
        if self.is_above(values.low, strictly=False):
            return values
        if self.is_above((-values).low, strictly=False):
            return -values
        tops = [values.high, (-values).high]
        top = next(
            (x for x, y in (tops, tops[::-1]) if x and y and self.is_above(x, y.value, strictly=False)), None
        )
        return Range(Edge(ZERO, True), top and Edge(top.value, any(x and x.is_reached for x in tops)))

    def _power(self, base: Expr, exponent: Expr) -> Range:
        if exponent is ONE or self.t not in base.free | exponent.free:
            return self.range(power(base, exponent))
        if self.t in exponent.free:
            if self.t in base.free:
                raise Unknown
            low, high = self.range(exponent if base is E else exponent * log(base)).mapped(exp)
            return Range(low or Edge(ZERO), high)
        values, n = self.range(base), as_int(exponent)
        if n is not None and n % 2 == 0:
            values = self._size(values)
        elif n is not None and n > 0:
            return values.mapped(lambda x: x**n)
        elif n is not None and self.is_above((-values).low):
            return -self._positive_power(-values, exponent)
        return self._positive_power(values, exponent)

    def _positive_power(self, values: Range, exponent: Expr) -> Range:
        if (
            not self.is_above(values.low, strictly=False)
            or not values.low
            or not self.facts.is_real(exponent)
        ):
            raise Unknown
        if self.facts.is_positive(exponent):
            return values.mapped(lambda x: power(x, exponent, self.facts.where))
        if not self.facts.is_negative(exponent):
            return Range(Edge(ZERO, not self.is_above(values.low)), None)
        bounded = values._replace(low=values.low if self.facts.is_positive(values.low.value) else None)
        low, high = bounded.mapped(lambda x: power(x, exponent, self.facts.where), is_rising=False)
        return Range(low or Edge(ZERO), high)

    def _function(self, function: Fn) -> Range:
        name, apply = function.name, partial(call, function.name)
        if name not in ("sin", "cos", "cosh", "Abs", "sinh", "asinh", "log", "atan", "erf"):
            regions = self.facts.where(function)
            if regions & ~d.REAL:
                raise Unknown
            return Range(None if regions & d.NEGATIVE else Edge(ZERO, regions != d.POSITIVE), None)
        values = self.range(function.args[0])
        if name in ("sin", "cos"):
            return self._wave(name, values)
        if name in ("cosh", "Abs"):
            return self._size(values).mapped(apply)
        if name == "log":
            if not values.low or not self.is_above(values.low):
                raise Unknown
            values = values if self.facts.is_positive(values.low.value) else values._replace(low=None)
        low, high = values.mapped(apply)
        top = {"atan": PI / 2, "erf": ONE}.get(name)
        return Range(low or Edge(-top), high or Edge(top)) if top else Range(low, high)

    def quarter_below(self, edge: Edge | None) -> int | None:
        """The greatest k for which the edge is known to be at least k*pi/2."""
        if edge is None:
            return None
        value = estimate(edge.value)
        near = (
            _NEAR_QUARTERS
            if value is None
            else range(floor(2 * value.real / pi) - 1, ceil(2 * value.real / pi) + 1)
        )
        return next((k for k in reversed(near) if self.is_above(edge, PI * k / 2, strictly=False)), None)

    def _wave(self, name: str, values: Range) -> Range:
        first, last = self.quarter_below(values.low), self.quarter_below((-values).low)
        if first is None or last is None or -last - first > 4:
            return Range(Edge(MINUS_ONE, True), Edge(ONE, True))
        quarters = range(first, 1 - last)
        heights = [(0, 1, 0, -1)[(k + (name == "cos")) % 4] for k in quarters]
        if not any(heights[1:-1]):
            return values.mapped(partial(call, name), heights[0] < heights[-1])
        touches = any(edge and edge.is_reached for edge in values)
        return Range(*(Edge(ONE * h, touches or h in heights[1:-1]) for h in (min(heights), max(heights))))
