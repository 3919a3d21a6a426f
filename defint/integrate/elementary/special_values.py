"""Logarithms, polylogarithms and Lerch's function at complex points, in real terms where those exist."""

from __future__ import annotations

from cmath import phase, pi
from fractions import Fraction

from defint.algebra import directions as d
from defint.algebra.arithmetic import add, exp, factors_of, lift
from defint.algebra.calls import call, log
from defint.algebra.complex_parts import parts
from defint.algebra.estimate import estimate
from defint.algebra.expansion import expand
from defint.algebra.facts import Facts
from defint.algebra.nodes import MINUS_ONE, ONE, PI, ZERO, E, Expr, Fn, I
from defint.algebra.properties import as_int
from defint.algebra.rational import factor, is_zero
from defint.algebra.traversal import has_function, map_functions
from defint.integrate.elementary.waves import cartesian

_MAX_ORDER = 24


def turn_of(z: Expr) -> Fraction | None:
    """The k/q in [0, 1) for which z is exp(2*pi*I*k/q), if there is one with a small q."""
    value = None if z.free else estimate(z)
    if value is None or abs(abs(value) - 1) > 1e-6:
        return None
    turn = Fraction(phase(value) / (2 * pi)).limit_denominator(_MAX_ORDER) % 1
    exact = exp(2 * PI * I * lift(turn))
    return turn if z == exact or is_zero(cartesian(add(*_cartesian(z)) - exact)) else None


def _cartesian(z: Expr) -> tuple[Expr, Expr]:
    x, y = parts(z)
    return expand(x), I * expand(y)


def lerch(z: Expr, s: Expr, a: Expr) -> Expr:
    """The sum of z**n/(n + a)**s. At a root of unity it falls into Hurwitz's zeta functions."""
    turn = turn_of(z)
    if turn is None:
        return call("polylog", s, z) / z if a is ONE else call("lerchphi", z, s, a)
    if z is MINUS_ONE and a is ONE:
        return (1 - 2 ** (1 - s)) * call("zeta", s)
    q = turn.denominator
    shifts = [(cartesian(exp(2 * PI * I * lift(turn * j))), (a + j) / q) for j in range(q)]
    return q**-s * add(*(w * (call("zeta", s) if b is ONE else call("zeta", s, b)) for w, b in shifts))


def _angle_from_one(z: Expr) -> Expr | None:
    """x, if z is 1 - exp(I*x)."""
    factors = factors_of(expand(1 - z))
    return factors[0][1] / I if len(factors) == 1 and factors[0][0] is E else None


def _logarithm(z: Expr, facts: Facts) -> Expr:
    if turn := turn_of(expand(1 - z)):
        return log(2 * call("sin", PI * lift(turn))) + I * PI * lift(turn - Fraction(1, 2))
    angle = _angle_from_one(z)
    for sign in (1, -1):
        if angle and facts.is_positive(angle * sign) and facts.is_positive(2 * PI - angle * sign):
            return log(2 * ONE) + log(call("sin", sign * angle / 2)) + I * (angle - sign * PI) / 2
    x, y = map(factor, parts(z))
    if has_function(x + I * y, "re", "im") or y is ZERO:
        return log(x if y is ZERO else z)
    if facts.is_positive(x):
        angle = call("atan", factor(y / x))
    elif facts.where(y) in (d.POSITIVE, d.NEGATIVE):
        angle = PI / (2 if facts.is_positive(y) else -2) - call("atan", factor(x / y))
    else:
        return log(z)
    return log(factor(expand(x * x + y * y))) / 2 + I * angle


def _polylogarithm(n: int, z: Expr, facts: Facts) -> Expr:
    order = ONE * n
    if turn_of(z) is not None:
        return z * lerch(z, order, ONE)
    if n == 2 and not z.free:
        # The six images of z under z -> 1/z and z -> 1 - z have the same dilogarithm, but for logarithms.
        if turn_of(w := expand(1 - z)):
            return PI**2 / 6 - _logarithm(z, facts) * _logarithm(w, facts) - _polylogarithm(2, w, facts)
        if turn_of(w := add(*_cartesian(z / (z - 1)))):
            return -(_logarithm(1 - z, facts) ** 2) / 2 - _polylogarithm(2, w, facts)
        if abs(estimate(z) or 0) > 1.000001:
            w = add(*_cartesian(1 / z))
            return -(PI**2) / 6 - _logarithm(-z, facts) ** 2 / 2 - _polylogarithm(2, w, facts)
    return call("polylog", order, z)


def in_real_terms(value: Expr, facts: Facts) -> Expr:
    if "%I" not in str(value) or not has_function(value, "log", "polylog"):
        return value

    def visit(function: Fn) -> Expr:
        z = function.args[-1]
        if "%I" not in str(z) or function.name not in ("log", "polylog"):
            return function
        if function.name == "log":
            return _logarithm(z, facts)
        if not z.free:
            z = add(*_cartesian(z))
        n = as_int(function.args[0])
        if n is None or facts.where(z) & d.REAL:
            return call("polylog", function.args[0], z)
        return _polylogarithm(n, z, facts)

    return cartesian(map_functions(value, visit))
