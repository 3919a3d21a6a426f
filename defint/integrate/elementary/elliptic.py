"""Elliptic integrals with real branch points, reduced to Legendre's three kinds.

The normal form is the integral of R(x) dtheta/sqrt(1 - m*x), where x = sin(theta)**2.
"""

from __future__ import annotations

from functools import cmp_to_key
from typing import TYPE_CHECKING

from defint.algebra import directions as d
from defint.algebra.arithmetic import add, mul, power, sqrt
from defint.algebra.calls import call
from defint.algebra.conditions import greater
from defint.algebra.expansion import as_linear, expand
from defint.algebra.facts import Facts
from defint.algebra.nodes import FALSE, HALF, INFINITY, ONE, PI, ZERO, Expr, Num, Sym, symbol
from defint.algebra.properties import is_integer
from defint.algebra.rational import factor
from defint.algebra.traversal import substitute
from defint.integrate.elementary import OutOfReach
from defint.integrate.elementary.changes import of_square, tidied
from defint.integrate.elementary.circular import COSINE, SINE, in_one_angle
from defint.integrate.elementary.interval import at_end, sign_on
from defint.integrate.elementary.partial_fractions import poles, polynomial_part
from defint.integrate.elementary.polynomials import RationalFunction, is_rational
from defint.integrate.elementary.quadratic_roots import radicands
from defint.integrate.elementary.rational import side_of
from defint.integrate.elementary.roots import roots_of, sign_of
from defint.integrate.normal_form import normalised
from defint.integrate.problem import Answer, Problem
from defint.integrate.variable_change import by_power

if TYPE_CHECKING:
    from defint.integrate.solver import Solver

_X = symbol("x", d.POSITIVE)
_MAX_STEPS = 40


def _legendre(name: str, angle: Expr, m: Expr, *n: Expr) -> Expr:
    quarters = expand(2 * angle / PI)
    if is_integer(quarters):
        return quarters * call("elliptic_k" if name == "elliptic_f" else name, *n, m)
    return call(name, *n, angle, m)


def _reduced(weight: Expr, m: Expr, facts: Facts) -> tuple[Expr, list[Expr], list[tuple[Expr, Expr]]]:
    """V, a line and simple poles (r, c). What is left integrates to V(x)*sqrt(x*(1 - x)*(1 - m*x))."""
    x = _X
    found: list[Expr] = []
    cubic, slope = x * (1 - x) * (1 - m * x), 1 - 2 * (1 + m) * x + 3 * m * x * x
    for _ in range(_MAX_STEPS):
        function = RationalFunction(weight, x)
        line, fractions = polynomial_part(function), poles(function, facts)
        if any(pole.root.is_pair for pole in fractions):
            break
        simple = [(p.root.x, p.a) for p in fractions if p.order == 1]
        if (k := len(line) - 3) >= 0:
            r, c = ZERO * x, line[-1] / (m * (2 * k + 3))
        else:
            for pole in sorted(fractions, key=lambda pole: -pole.order):
                r, height = pole.root.x, factor(substitute(cubic, {x: pole.root.x}))
                if height is ZERO:
                    k, c = -pole.order, pole.a / ((1 - 2 * pole.order) * substitute(slope, {x: r}))
                    break
                if pole.order > 1:
                    k, c = 1 - pole.order, pole.a / (2 * (1 - pole.order) * height)
                    break
            else:
                return factor(add(*found)), [*line, ZERO, ZERO], simple
        found.append(c * (x - r) ** k)
        weight = factor(weight - found[-1] * (2 * k * cubic / (x - r) + slope))
    raise OutOfReach


def _between(weight: Expr, m: Expr, ends: list[tuple[Expr, Expr, Expr]], facts: Facts) -> Expr:
    """Each end is (theta, x, sin(theta)*cos(theta)). No pole of the weight lies between them."""
    algebraic, (constant, linear, *_), simple = _reduced(weight, m, facts)
    values = []
    for angle, x, product in ends:
        first, second = (_legendre(name, angle, m) for name in ("elliptic_f", "elliptic_e"))
        terms = [constant * first, linear * (first - second) / m]
        terms.append(substitute(algebraic, {_X: x}) * product * power(factor(1 - m * x), HALF, facts.where))
        for r, c in simple:
            if sign_of(factor(1 - 1 / r), facts) <= 0:
                raise OutOfReach
            terms.append(-c / r * _legendre("elliptic_pi", angle, m, factor(1 / r)))
        values.append(add(*terms))
    return values[1] - values[0]


def of_circular_root(problem: Problem, solver: Solver) -> Answer | None:
    """Rational in sin(t)**2, or in sin(t) or cos(t) alone, but for one square root."""
    form, angle, rate = in_one_angle(problem)
    facts, even = problem.facts, of_square(tidied(form), COSINE, 1 - SINE**2)
    in_x = even and of_square(even, SINE, _X)
    if in_x is None:
        if even is not None:
            in_x, angle = substitute(even, {SINE: 1 - 2 * _X}), angle - PI / 2
        elif (other := of_square(tidied(form), SINE, 1 - COSINE**2)) is not None:
            in_x = substitute(other, {COSINE: 1 - 2 * _X})
        else:
            return None
        in_x, angle, rate = tidied(in_x), angle / 2, rate / 2
    angles = [expand(substitute(angle, {problem.t: end})) for end in (problem.lo, problem.hi)]
    found = radicands(in_x, _X)
    line = as_linear(next(iter(found)), _X) if len(found) == 1 else None
    if line is None:
        return None
    is_regular = facts.residue(greater(factor(line[0] + line[1])))
    if facts.is_positive(line[1]) and is_regular is not FALSE:
        facts = facts.assuming(is_regular)
        m = factor(-line[0] / line[1])
        weight = in_x * sqrt(next(iter(found))) / sqrt(line[1])
        if is_rational(weight, _X):
            ends = [(x, call("sin", x) ** 2, call("sin", x) * call("cos", x)) for x in angles]
            return Answer(_between(weight, m, ends, facts) / rate, is_regular)
    if angles[0] is ZERO and sign_on(call("cos", angle), problem) > 0:
        # The root vanishes somewhere, as that of a pendulum does, and another modulus is called for.
        integrand = substitute(in_x / (2 * rate * sqrt(_X) * sqrt(1 - _X)), {_X: problem.t})
        return of_quartic_root(normalised(problem.with_(integrand, hi=_squared_sine(angles[1]))), solver)
    return None


def _squared_sine(angle: Expr) -> Expr:
    return (1 - call("cos", 2 * angle)) / 2


def _branch_points(radicand: Expr, t: Sym, facts: Facts) -> list[Expr]:
    """Its four simple real zeros in order, of which the last is infinity for a cubic."""
    function = RationalFunction(1 / radicand, t)
    if function.top.degree or function.bottom.degree not in (3, 4) or any(n > 1 for _, n in function.factors):
        raise OutOfReach
    roots = [root for f, _ in function.factors for root in roots_of(function.coefficients(f), facts)]
    if any(root.is_pair for root in roots):
        raise OutOfReach

    def order(x: Expr, y: Expr) -> int:
        return sign_of(factor(x - y), facts)

    points = sorted((root.x for root in roots), key=cmp_to_key(order))
    return [*points, INFINITY][:4]


def _gap(x: Expr, y: Expr) -> Expr:
    """A factor of a cross ratio."""
    return ONE if INFINITY in (x, y) else x - y


def of_quartic_root(problem: Problem, solver: Solver) -> Answer | None:
    """A rational function over the square root of a cubic or a quartic."""
    t, facts = problem.t, problem.facts
    bases = [b for b, e in problem.factors if isinstance(e, Num) and e.q == 2]
    weight = mul(problem.integrand, *map(sqrt, bases))
    if not bases or not is_rational(weight, t) or not all(is_rational(base, t) for base in bases):
        return None
    radicand = mul(*bases)
    if substitute(radicand * weight**2, {t: -t}) == radicand * weight**2 and "power" not in problem.history:
        squared = by_power(problem, 2 * ONE) if RationalFunction(radicand, t).top.degree == 4 else None
        if squared is not None:
            return of_quartic_root(normalised(squared), solver)
    points = _branch_points(radicand, t, facts)
    sides = [side_of(point, problem) for point in points if point != INFINITY]
    if not all(sides) or any(sign_on(base, problem) <= 0 for base in bases):
        return None
    # Round the circle, the points go to x = 0, 1, 1/m and oo; the interval lies between the first two.
    cycle = [points[(sides.count(1) - 1 + k) % 4] for k in range(4)]
    starts_at_top = cycle[1] == problem.hi and cycle[0] != problem.lo
    zero, one, third, pole = (cycle[1], cycle[0], cycle[3], cycle[2]) if starts_at_top else cycle
    scale = _gap(one, pole) / _gap(one, zero)
    image, m = scale * _gap(t, zero) / _gap(t, pole), factor(_gap(third, pole) / (scale * _gap(third, zero)))
    (a, b), (c, e) = (as_linear(part, t) or (ZERO, ONE) for part in (scale * _gap(t, zero), _gap(t, pole)))
    inverse = (e * _X - b) / (a - c * _X)
    slope = problem.context.derivative(inverse, _X)
    square = factor(
        factor(slope) ** 2 * _X * (1 - _X) * (1 - m * _X) / tidied(substitute(radicand, {t: inverse}))
    )
    if _X in square.free:
        return None
    heights = [factor(at_end(image, problem, side)) for side in ((-1, 1) if starts_at_top else (1, -1))]
    ends = [(call("asin", facts.refine(sqrt(x))), x, facts.refine(sqrt(x) * sqrt(1 - x))) for x in heights]
    value = _between(tidied(substitute(weight, {t: inverse})), m, ends, facts)
    return Answer(2 * power(square, HALF, facts.where) * value)
