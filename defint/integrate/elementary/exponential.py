"""Rational functions times exponentials and waves whose arguments are of degree 1 or 2.

The antiderivatives are elementary, or hold exponential integrals, error functions or Fresnel integrals.
"""

from __future__ import annotations

from defint.algebra import directions as d
from defint.algebra.arithmetic import add, exp, power, sqrt
from defint.algebra.calls import call
from defint.algebra.complex_parts import parts
from defint.algebra.conditions import all_of, any_of, unequal
from defint.algebra.expansion import expand
from defint.algebra.facts import Facts
from defint.algebra.nodes import HALF, ONE, PI, ZERO, Expr, I
from defint.algebra.rational import factor
from defint.integrate.elementary import OutOfReach
from defint.integrate.elementary.interval import INFINITE, at_end
from defint.integrate.elementary.partial_fractions import poles, polynomial_part
from defint.integrate.elementary.polynomials import RationalFunction, polynomial
from defint.integrate.elementary.rational import of_rational, side_of
from defint.integrate.elementary.roots import sign_of
from defint.integrate.elementary.waves import (
    WAVES,
    cartesian,
    coefficients_of,
    exponential_terms,
    reciprocal,
    written_parts,
)
from defint.integrate.problem import Answer, Problem


def _saturating(name: str, argument: Expr, limit: Expr, far: int) -> Expr:
    """The function; or, if `far` is 1 or -1, its limit as t goes to that infinity."""
    return limit * far if far else call(name, *((ONE,) if name == "expint" else ()), argument)


def _is_not_zero(rate: Expr, facts: Facts) -> Expr:
    x, y = written_parts(rate)
    if ZERO in (x, y):
        return unequal(factor(x + y))
    return any_of(unequal(x), unequal(y)) if all(map(facts.is_real, (x, y))) else unequal(x * x + y * y)


def peeled(coefficients: list[Expr], p: Expr, q: Expr) -> tuple[list[Expr], Expr]:
    """U and k such that P*exp(Q) = (U*exp(Q))' + k*exp(Q), where Q = p*t + q*t**2."""
    gap = int(q is not ZERO)
    rest, inverse = [*coefficients, ZERO], reciprocal(2 * q if gap else p)
    found: list[Expr] = [ZERO] * (len(coefficients) - gap)
    for k in reversed(range(len(found))):
        found[k] = expand(rest[k + gap] * inverse)
        rest[k] -= p * found[k]
        rest[k - 1] -= k * found[k]
    return found, expand(rest[0]) if gap else ZERO


def _of_gaussian(p: Expr, q: Expr, problem: Problem, far: int) -> Expr:
    facts, centre = problem.facts, expand(-p * reciprocal(q) / 2)
    height, x = exp(expand(p * centre / 2)), problem.t - centre
    if facts.where(q) in (d.UP, d.DOWN) and facts.is_real(centre):
        unit = I if facts.where(q) == d.UP else -I
        width = power(2 * q / (unit * PI), HALF, facts.where)
        return (
            height
            / width
            * (
                _saturating("fresnelc", width * x, HALF, far)
                + unit * _saturating("fresnels", width * x, HALF, far)
            )
        )
    name, width = ("erfi", q) if facts.is_positive(q) and not far else ("erf", -q)
    width = power(width, HALF, facts.where)
    return height * sqrt(PI) / (2 * width) * _saturating(name, width * x, ONE, far)


def _of_simple_pole(rate: Expr, root: Expr, problem: Problem, far: int) -> Expr:
    """An antiderivative of exp(rate*t)/(t - root) that meets no cut."""
    facts, z = problem.facts, rate * (problem.t - root)
    (x, y), height = parts(rate), exp(expand(rate * root))
    if facts.is_real(root):
        if not (side := side_of(root, problem)):
            raise OutOfReach
        if y is ZERO:
            return height * _saturating("Ei", z, ZERO, far)
        if x is ZERO:
            sign = sign_of(y, facts)
            cosine = _saturating("Ci", y * sign * side * (problem.t - root), ZERO, far)
            return height * (cosine + I * _saturating("Si", z / I, sign * PI / 2, far))
    elif not facts.is_nonzero(parts(root)[1]):
        raise OutOfReach
    # The line that z runs along crosses the real axis once, at |rate|**2 * im(root)/y.
    if y is ZERO or facts.is_real(root) or sign_of(parts(root)[1] * y, facts) < 0:
        return -height * _saturating("expint", -z, ZERO, far)
    return height * _saturating("Ei", z, I * PI * sign_of(y, facts), far)


def _of_term(p: Expr, q: Expr, weight: Expr, problem: Problem, far: int) -> tuple[Expr, Expr]:
    """The antiderivative of weight*exp(p*t + q*t**2): its elementary part, and the rest."""
    t = problem.t
    coefficients, fractions = coefficients_of(weight, t), []
    if coefficients is None:
        if q is not ZERO:
            raise OutOfReach
        rational = RationalFunction(weight, t)
        coefficients, fractions = polynomial_part(rational), poles(rational, problem.facts)
    found, left = peeled(coefficients, p, q)
    elementary, rest = [polynomial(found, t)], []
    if left is not ZERO:
        rest.append(left * _of_gaussian(p, q, problem, far))
    for pole in fractions:
        for root, c in pole.members():
            for k in range(pole.order - 1, 0, -1):
                elementary.append(-c / (k * (t - root) ** k))
                c = c * p / k
            rest.append(c * _of_simple_pole(p, root, problem, far))
    return add(*elementary) * exp(p * t + q * t * t), add(*rest)


def _of_terms(problem: Problem, far: int) -> tuple[Expr, Expr, Expr]:
    """The parts that hold exponentials, the other parts, and the condition."""
    if any(f.name not in WAVES for f in problem.functions):
        raise OutOfReach
    elementary, rest, conditions = [], [], []
    for (p, q), weight in exponential_terms(problem.integrand, problem.t).items():
        if p is ZERO and q is ZERO:
            answer = of_rational(problem.with_(factor(cartesian(weight))))
            rest.append(answer.value if answer else ZERO)
            continue
        first, second = _of_term(p, q, weight, problem, far)
        elementary.append(first)
        rest.append(second)
        conditions.append(_is_not_zero(p if q is ZERO else q, problem.facts))
    return add(*elementary), add(*rest), all_of(*conditions)


def of_exponentials(problem: Problem) -> Answer | None:
    elementary, rest, condition = _of_terms(problem, 0)
    value = elementary + rest
    return Answer(value if "%I" in str(problem.integrand) else cartesian(value), condition)


def over_infinite_range(problem: Problem) -> Answer:
    """As the integral converges, no exponential grows, and the limits at infinity are known."""
    values = []
    for end, side in ((problem.hi, -1), (problem.lo, 1)):
        elementary, rest, condition = _of_terms(problem, -side if end in INFINITE else 0)
        values.append(at_end(rest if end in INFINITE else elementary + rest, problem, side))
    value = values[0] - values[1]
    return Answer(value if "%I" in str(problem.integrand) else cartesian(value), condition)
