"""Changes of variable that remove a root, or a quotient of two lines."""

from __future__ import annotations

from collections.abc import Iterator
from math import lcm

from defint.algebra.arithmetic import add, power, sqrt
from defint.algebra.expansion import as_linear, collect, expand
from defint.algebra.nodes import (
    HALF,
    ONE,
    ZERO,
    Expr,
    Sym,
    number,
)
from defint.algebra.rational import as_fraction, factor, is_zero
from defint.algebra.traversal import replace, substitute
from defint.integrate.elementary.changes import POSITIVE_U, Change, U, of_square, tidied
from defint.integrate.elementary.interval import is_real_on, is_smooth, sign_on
from defint.integrate.elementary.polynomials import is_rational
from defint.integrate.elementary.quadratic_roots import W, quadratic_radicand, radicands, with_root_named
from defint.integrate.elementary.waves import coefficients_of
from defint.integrate.problem import Problem
from defint.rulebook.rule import T_REAL, T

_MAX_ROOT = 12


def _moebius(expr: Expr, t: Sym) -> tuple[Expr, Expr, Expr, Expr] | None:
    """(a, b, c, d) if `expr` is (a*t + b)/(c*t + d)."""
    if not is_rational(expr, t):
        return None
    top, bottom = (as_linear(part, t) for part in as_fraction(expr))
    return (*top, *bottom) if top and bottom else None


def by_linear_radical(problem: Problem) -> Iterator[Change]:
    """u**n = a*t + b or (a*t + b)/(c*t + d)."""
    t = problem.t
    found = radicands(problem.integrand, t)
    n = lcm(*(e.q for exponents in found.values() for e in exponents))
    if not 0 < len(found) <= 2 or n > _MAX_ROOT or not all(_moebius(base, t) for base in found):
        return
    first, other = [*found, ONE][:2]
    line = _moebius(first / other, t)
    if line is None or any(sign_on(base, problem) <= 0 for base in found):
        return
    a, b, c, e = line
    u = POSITIVE_U
    inverse = factor((e * u**n - b) / (a - c * u**n))
    named = with_root_named(problem.integrand, first, u * (W if other is not ONE else ONE), n)
    if other is not ONE:
        named = substitute(factor(with_root_named(named, other, W, n)), {W: power(other, number(1, n))})
        if radicands(named, t):
            return
    integrand = substitute(named, {t: inverse}) * problem.context.derivative(inverse, u)
    yield Change("linear radical", power(first / other, number(1, n)), tidied(integrand))


def by_centre(problem: Problem) -> Iterator[Change]:
    """u = t + c, for a radicand such as a*(t + c)**3 + b."""
    for base in radicands(problem.integrand, problem.t):
        c = coefficients_of(base, problem.t) or []
        offset = factor(c[-2] / (c[-1] * (len(c) - 1))) if len(c) > 3 else ZERO
        moved = expand(substitute(base, {problem.t: U - offset}))
        if offset is not ZERO and problem.facts.is_real(offset) and len(collect(moved, U)) == 2:
            integrand = substitute(replace(problem.integrand, {base: moved}), {problem.t: U - offset})
            yield Change("centre of radicand", problem.t + offset, integrand)


def _in_reciprocal_sum(expr: Expr, t: Sym, sign: int) -> Expr | None:
    """As a function of u = t + sign/t, if t and sign/t give the same value."""
    if not is_rational(expr, t) or not is_zero(expr - substitute(expr, {t: sign / t})):
        return None
    mean = add(*(substitute(expr, {t: (U + root) / 2}) for root in (T_REAL, -T_REAL))) / 2
    return of_square(factor(mean), T_REAL, U * U - 4 * sign)


def by_reciprocal_sum(problem: Problem) -> Iterator[Change]:
    """u = t + 1/t or t - 1/t, for the root of a quartic, or of t times a quadratic, that is symmetric."""
    t = problem.t
    found = radicands(problem.integrand, t)
    bases = [base for base in found if base != t]
    if len(bases) != 1 or problem.functions or t != T:
        return
    base, middle = bases[0], t if t in found else t**2
    if len(coefficients_of(base, t) or []) != (3 if t in found else 5) or sign_on(base, problem) <= 0:
        return
    named = with_root_named(problem.integrand, base, sqrt(middle) * W)
    for sign in (1, -1):
        slope = 1 - sign / t**2
        weight, square = (_in_reciprocal_sum(x, t, sign) for x in (named / slope, base / middle))
        if weight is not None and square is not None and sign_on(slope, problem):
            yield Change("reciprocal sum", t + sign / t, tidied(substitute(weight, {W: sqrt(square)})))


def by_quotient(problem: Problem) -> Iterator[Change]:
    """u = (a*t + b)/(c*t + d), where that is the argument of every function."""
    arguments = {f.args[-1] for f in problem.functions}
    if (
        len(arguments) == 1
        and (line := _moebius(image := arguments.pop(), problem.t))
        and line[2] is not ZERO
    ):
        a, b, c, e = line
        inverse = factor((e * U - b) / (a - c * U))
        if is_real_on(image, problem) and is_smooth(problem, image):
            integrand = substitute(problem.integrand, {problem.t: inverse})
            yield Change("quotient", image, tidied(integrand * problem.context.derivative(inverse, U)))


def by_quadratic_radical(problem: Problem) -> Iterator[Change]:
    """For w**2 = a*x**2 + c, where x = t - centre: u = w, u = x/w, or one of Euler's."""
    if (found := quadratic_radicand(problem)) is None:
        return
    t, facts = problem.t, problem.facts
    radicand, (c, b, a) = found
    centre, c = -b / (2 * a), factor(c - b * b / (4 * a))
    if not facts.is_nonzero(c):
        return
    x, w = t - centre, sqrt(radicand)
    named = substitute(with_root_named(problem.integrand, radicand, W), {t: T_REAL + centre})
    u = POSITIVE_U
    for image, part, square in (
        (w, substitute(named * W / (a * T_REAL), {W: u}), (u * u - c) / a),
        (x / w, substitute(named * W**3 / c, {W: T_REAL / U}), c * U * U / (1 - a * U * U)),
    ):
        if (even := of_square(tidied(part), T_REAL, square)) is not None:
            yield Change("quadratic radical", image, even)
            return
    if facts.is_positive(a):
        slope = power(a, HALF, facts.where)
        v = U if sign_on(w + slope * x, problem) <= 0 and not facts.is_positive(c) else u
        image, inverse, root = w + slope * x, (v * v - c) / (2 * slope * v), (v * v + c) / (2 * v)
    elif facts.is_positive(c):
        v, height = U, power(c, HALF, facts.where)
        image, inverse, root = (
            x / (height + w),
            2 * height * v / (1 - a * v * v),
            height * (1 + a * v * v) / (1 - a * v * v),
        )
    else:
        return
    integrand = substitute(named, {T_REAL: inverse, W: root}) * problem.context.derivative(inverse, v)
    yield Change("quadratic radical", image, tidied(integrand))
