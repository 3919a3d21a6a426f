"""Truncated Laurent series in one variable, with symbolic coefficients."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from defint.algebra.arithmetic import add, mul, power, split_constant
from defint.algebra.calls import gamma, rising
from defint.algebra.expansion import expand
from defint.algebra.nodes import ONE, ZERO, Add, Expr, Fn, Singular, number
from defint.algebra.rational import is_zero
from defint.algebra.traversal import functions_in, has_function, map_functions, replace
from defint.asymptotics.terms import Unknown
from defint.deadline import checkpoint

_MAX_SHIFT = 64


def _unshifted(function: Fn) -> Expr:
    """gamma(x + n) in terms of gamma(x)."""
    if function.name != "gamma":
        return function
    offset = split_constant(function.args[0])[0]
    steps = offset.p // offset.q
    try:
        base = function.args[0] - steps
        return gamma(base) * rising(base, number(steps)) if 0 < abs(steps) <= _MAX_SHIFT else function
    except Singular:
        return function


def vanishes(value: Expr) -> bool:
    return is_zero(value) or (has_function(value, "gamma") and is_zero(map_functions(value, _unshifted)))


class Truncated(NamedTuple):
    """factor * e**low * (terms[0] + terms[1]*e + ... + O(e**len(terms))). The first terms may be zero."""

    terms: tuple[Expr, ...]
    low: int = 0
    factor: Expr = ONE

    @property
    def end(self) -> int:
        """The order of the first unknown term."""
        return self.low + len(self.terms)

    def at(self, order: int) -> Expr:
        return ZERO if order < self.low else mul(self.factor, self.terms[order - self.low])

    def stripped(self) -> Truncated:
        """Without the leading terms that provably vanish."""
        count = next((k for k, term in enumerate(self.terms) if not vanishes(term)), len(self.terms))
        return Truncated(self.terms[count:], self.low + count, self.factor)

    def regular(self) -> list[Expr]:
        """The coefficients from order 0 on, for a series with no pole."""
        series = self.stripped() if self.low < 0 else self
        if series.low < 0:
            raise Unknown
        return [series.at(k) for k in range(series.end)]

    def monic(self) -> Truncated:
        series = self.stripped()
        if not series.terms:
            return series
        lead = series.terms[0]
        return Truncated((ONE, *(term / lead for term in series.terms[1:])), series.low, series.factor * lead)


def total(parts: Sequence[Truncated]) -> Truncated:
    end = min(part.end for part in parts)
    low = min(end, *(part.low for part in parts))
    terms = [add(*(part.at(k) for part in parts)) for k in range(low, end)]
    count = next((k for k, term in enumerate(terms) if term is not ZERO), len(terms))
    return Truncated(tuple(terms[count:]), low + count)


def _dot(pairs: list[tuple[Expr, Expr]]) -> Expr:
    checkpoint()
    return add(*(mul(x, y) for x, y in pairs if x is not ZERO and y is not ZERO))


def times(x: Truncated, y: Truncated) -> Truncated:
    count = min(len(x.terms), len(y.terms))
    terms = (_dot([(x.terms[j], y.terms[k - j]) for j in range(k + 1)]) for k in range(count))
    return Truncated(tuple(terms), x.low + y.low, mul(x.factor, y.factor))


def unit_power(terms: Sequence[Expr], exponent: Expr) -> tuple[Expr, ...]:
    """The power of a series that starts with 1, by J. C. P. Miller's recurrence."""
    result: list[Expr] = [ONE]
    for k in range(1, len(terms)):
        result.append(
            _dot([((exponent * j + (j - k)) / k * terms[j], result[k - j]) for j in range(1, k + 1)])
        )
    return tuple(result[: len(terms)])


def unit_log(terms: Sequence[Expr]) -> list[Expr]:
    """The logarithm of a series that starts with 1."""
    result: list[Expr] = [ZERO]
    for k in range(1, len(terms)):
        result.append(terms[k] - _dot([(result[j] * number(j, k), terms[k - j]) for j in range(1, k)]))
    return result[: len(terms)]


def unit_exp(terms: Sequence[Expr]) -> tuple[Expr, ...]:
    """The exponential of a series, whose constant term is left out."""
    result: list[Expr] = [ONE]
    for k in range(1, len(terms)):
        result.append(_dot([(terms[j] * number(j, k), result[k - j]) for j in range(1, k + 1)]))
    return tuple(result[: len(terms)])


def composed(outer: Sequence[Expr], inner: Sequence[Expr]) -> list[Expr]:
    """The sum of outer[k] * (inner - inner[0])**k, as far as both determine it."""
    small = Truncated(tuple(inner[1:]), 1).stripped()
    count = min(len(inner), len(outer) * small.low)
    parts, running = [Truncated((outer[0], *[ZERO] * count)[:count])], small
    for value in outer[1:]:
        parts.append(running._replace(factor=value))
        running = times(running, small)
    return total(parts).regular()


def polynomial(terms: Sequence[Expr], variable: Expr) -> Expr:
    return add(*(term * power(variable, number(k)) for k, term in enumerate(terms)))


def without(value: Expr, name: str) -> Expr:
    """`value` with the calls of `name` cancelled. Raises Unknown if they don't."""
    rest = replace(value, {function: ZERO for function in functions_in(value) if function.name == name})
    if not vanishes(value - rest):
        raise Unknown
    return rest


def plain(value: Expr) -> Expr:
    """Multiplied out where that makes it shorter."""
    return min(value, expand(value), key=len) if isinstance(value, Add) and len(value) < 2000 else value
