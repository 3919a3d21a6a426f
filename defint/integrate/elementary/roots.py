"""Explicit roots of an irreducible polynomial, with conjugates in pairs so that answers stay real."""

from __future__ import annotations

from fractions import Fraction
from math import comb, gcd
from typing import NamedTuple

from flint import fmpq_poly, fmpz_poly

from defint.algebra import directions as d
from defint.algebra.arithmetic import add, exp, lift, power, split_constant, sqrt
from defint.algebra.calls import call
from defint.algebra.expansion import expand
from defint.algebra.facts import Facts
from defint.algebra.nodes import HALF, ONE, PI, ZERO, Expr, I, Num, number
from defint.algebra.properties import as_int
from defint.algebra.rational import factor, from_fmpq, to_fmpq
from defint.integrate.elementary import OutOfReach
from defint.integrate.pieces import Undecided

_MAX_SHIFTED_DEGREE = 12


class Root(NamedTuple):
    """The single root x, which may be complex; or, if y > 0, x + I*y and x - I*y with x real."""

    x: Expr
    y: Expr = ZERO
    # The modulus and the argument of x + I*y, where they are plainer than x and y.
    polar: tuple[Expr, Expr] | None = None

    @property
    def is_pair(self) -> bool:
        return self.y is not ZERO

    @property
    def modulus(self) -> Expr:
        return self.polar[0] if self.polar else sqrt(factor(expand(self.x**2 + self.y**2)))

    @property
    def angle(self) -> Expr:
        return self.polar[1] if self.polar else PI / 2 - call("atan", factor(self.x / self.y))

    def members(self) -> list[tuple[Expr, Expr]]:
        """Each root, with the unit that multiplies the second part of its coefficient."""
        if not self.is_pair:
            return [(self.x, ZERO)]
        if self.polar:
            return [(self.modulus * exp(unit * self.angle), unit) for unit in (I, -I)]
        return [(self.x + unit * self.y, unit) for unit in (I, -I)]

    def value_of(self, coefficients: list[Expr]) -> tuple[Expr, Expr]:
        """(A, B) such that the polynomial is A + I*B at x + I*y, and A - I*B at x - I*y."""
        first, second = [], []
        x: Expr = ONE
        y: Expr = ZERO
        for k, c in enumerate(coefficients):
            if self.polar:
                x, y = (self.modulus**k * call(name, k * self.angle) for name in ("cos", "sin"))
            elif k:
                x, y = expand(x * self.x - y * self.y), expand(x * self.y + y * self.x)
            first.append(c * x)
            second.append(c * y)
        return factor(add(*first)), factor(add(*second))


def sign_of(expr: Expr, facts: Facts) -> int:
    """Raises Undecided where the sign depends on the parameters."""
    regions = facts.where(expr)
    if regions in (d.POSITIVE, d.NEGATIVE, d.ZERO_VALUE):
        return (regions == d.POSITIVE) - (regions == d.NEGATIVE)
    raise OutOfReach if regions & ~d.REAL or not expr.free else Undecided(expr)


def roots_of(coefficients: list[Expr], facts: Facts, by_radicals: bool = False) -> list[Root]:
    """Cardano's radicals are too long to compute with, so they are given only on request."""
    c = [factor(x / coefficients[-1]) for x in coefficients]
    n = len(c) - 1
    if n == 1:
        return [Root(-c[0])]
    if n == 2:
        return _of_quadratic(c[1], c[0], facts)
    if (step := gcd(*(k for k, x in enumerate(c) if x is not ZERO))) > 1:
        return [root for outer in roots_of(c[::step], facts) for root in _radicals(outer, step, facts)]
    if found := _of_cyclotomic(c, facts):
        return found
    if n > _MAX_SHIFTED_DEGREE:
        raise OutOfReach
    if (centre := -c[-2] / n) is not ZERO:
        moved = [
            expand(add(*(c[j] * comb(j, k) * centre ** (j - k) for j in range(k, n + 1))))
            for k in range(n + 1)
        ]
        return [Root(root.x + centre, root.y) for root in roots_of(moved, facts, by_radicals)]
    if n == 4 and all(isinstance(x, Num) for x in c):
        return _of_quartic(c[2], c[1], c[0], facts, by_radicals)
    if by_radicals and n == 3 and all(isinstance(x, Num) for x in c):
        return _of_cubic(c[1], c[0], facts)
    raise OutOfReach


def _on_circle(radius: Expr, angle: Expr) -> Root:
    return Root(radius * call("cos", angle), radius * call("sin", angle), (radius, angle))


def _of_quadratic(b: Expr, c: Expr, facts: Facts) -> list[Root]:
    centre, square = -b / 2, factor(expand(b * b / 4 - c))
    if square is ZERO:
        raise OutOfReach
    if not (facts.is_real(b) and facts.is_real(c)):
        return [Root(centre + sign * sqrt(square)) for sign in (1, -1)]
    # Where the two roots meet, the formula has a pole, and that value is excluded like any other.
    if facts.where(square) & ~d.NONPOSITIVE and sign_of(square, facts) > 0:
        return [Root(centre + sign * power(square, HALF, facts.where)) for sign in (1, -1)]
    root = Root(centre, power(-square, HALF, facts.where))
    is_regular = isinstance(root.angle / PI, Num) and centre is not ZERO
    return [root._replace(polar=(root.modulus, root.angle)) if is_regular else root]


def _radicals(outer: Root, n: int, facts: Facts) -> list[Root]:
    """All n-th roots."""
    if outer.is_pair and n == 2 and not outer.polar and outer.x is not ZERO:
        x, y = (sqrt((outer.modulus + sign * outer.x) / 2) for sign in (1, -1))
        return [Root(x, y), Root(-x, y)]
    if outer.is_pair:
        radius = power(outer.modulus, number(1, n), facts.where)
        angles = ((2 * PI * ((k + 1) // 2) + (-1) ** k * outer.angle) / n for k in range(n))
        return [_on_circle(radius, angle) for angle in angles]
    sign = sign_of(outer.x, facts)
    radius = power(outer.x * sign, number(1, n), facts.where)
    return [
        _on_circle(radius, PI * k / n) if 0 < k < n else Root(-radius if k else radius)
        for k in range(sign < 0, n + 1, 2)
    ]


def _of_cyclotomic(c: list[Expr], facts: Facts) -> list[Root]:
    n = len(c) - 1
    if not facts.is_positive(c[0]):
        return []
    radius = power(c[0], number(1, n), facts.where)
    weights = [as_int(x * radius ** (k - n)) for k, x in enumerate(c)]
    order = 0 if None in weights else int(fmpz_poly(weights).is_cyclotomic())
    turns = (Fraction(2 * k, order) for k in range(1, (order + 1) // 2) if gcd(k, order) == 1)
    return [_on_circle(radius, PI * lift(turn)) for turn in turns]


def _of_quartic(p: Expr, q: Expr, r: Expr, facts: Facts, by_radicals: bool) -> list[Root]:
    """t**4 + p*t**2 + q*t + r, as two real quadratics, by a positive root of Descartes's resolvent."""
    resolvent = [-q * q, p * p - 4 * r, 2 * p, ONE]
    rational = fmpq_poly([to_fmpq(split_constant(x)[0]) for x in resolvent]).roots()
    for z in (from_fmpq(z) for z, _ in rational if z > 0):
        return [root for s in (sqrt(z), -sqrt(z)) for root in _of_quadratic(s, (p + z - q / s) / 2, facts)]
    for found in roots_of(resolvent, facts, True) if by_radicals and not rational else ():
        if not found.is_pair and facts.is_positive(w := found.x):
            return [
                x for s in (sqrt(w), -sqrt(w)) for x in _about(-s / 2, q / (2 * s) - p / 2 - w / 4, facts)
            ]
    raise OutOfReach


def _about(centre: Expr, square: Expr, facts: Facts) -> list[Root]:
    """The roots centre +- sqrt(square), with nothing multiplied out."""
    if sign_of(square, facts) > 0:
        return [Root(centre + sign * sqrt(square)) for sign in (1, -1)]
    return [Root(centre, sqrt(-square))]


def _of_cubic(p: Expr, q: Expr, facts: Facts) -> list[Root]:
    """t**3 + p*t + q, by Cardano's formula, or by Viete's if all roots are real."""
    square = expand(q * q / 4 + p**3 / 27)
    if sign_of(square, facts) <= 0:
        angle = call("acos", 3 * q / (2 * p) * sqrt(-3 / p)) / 3
        return [Root(2 * sqrt(-p / 3) * call("cos", angle + 2 * PI * k / 3)) for k in range(3)]
    cubes = (sign * sqrt(square) - q / 2 for sign in (1, -1))
    u, v = (power(x * sign_of(x, facts), number(1, 3)) * sign_of(x, facts) for x in cubes)
    return [Root(u + v), Root(-(u + v) / 2, (u - v) * sqrt(number(3)) / 2)]
