"""Fourier and Mellin transforms of rational functions, as sums of residues.

A pole on the path, which the whole integrand cancels, counts half.
"""

from __future__ import annotations

from math import factorial
from typing import TYPE_CHECKING

from defint.algebra import directions as d
from defint.algebra.arithmetic import add, exp, factors_of, mul, power
from defint.algebra.calls import call
from defint.algebra.complex_parts import im, modulus, sign
from defint.algebra.expansion import expand
from defint.algebra.facts import Facts
from defint.algebra.nodes import HALF, INFINITY, ONE, PI, ZERO, Expr, I, Sym
from defint.algebra.properties import is_integer
from defint.algebra.rational import is_zero
from defint.algebra.traversal import substitute
from defint.integrate.elementary import OutOfReach
from defint.integrate.elementary.partial_fractions import Pole, poles, polynomial_part
from defint.integrate.elementary.polynomials import RationalFunction, is_rational
from defint.integrate.elementary.roots import sign_of
from defint.integrate.elementary.waves import WAVES, cartesian, exponential_terms, in_exponentials
from defint.integrate.problem import MINUS_INFINITY, Answer, Problem
from defint.rulebook.rule import T_REAL

if TYPE_CHECKING:
    from defint.integrate.solver import Solver


def share_of_line(problem: Problem) -> Expr | None:
    """1 for an integral over the whole line, and 1/2 for an even integrand on (0, oo)."""
    if problem.hi != INFINITY or problem.lo not in (ZERO, MINUS_INFINITY):
        return None
    if problem.lo == MINUS_INFINITY:
        return ONE
    if not is_integer(dict(problem.factors).get(problem.t, ZERO)):
        return None
    sides = [substitute(problem.integrand, {problem.t: image}) for image in (T_REAL, -T_REAL)]
    is_even = sides[0] == sides[1] or is_zero(in_exponentials(sides[0] - sides[1], T_REAL))
    return HALF if is_even else None


def of_fourier_kind(problem: Problem, solver: Solver) -> Answer | None:
    """Rational functions times sines, cosines and exp(I*k*t), over the whole line."""
    if any(f.name not in WAVES for f in problem.functions) or problem.hi != INFINITY:
        return None
    facts, values = problem.facts, []
    terms = exponential_terms(problem.integrand, problem.t)
    if any(q is not ZERO or not facts.is_real(expand(p / I)) for p, q in terms):
        return None
    if (share := share_of_line(problem)) is None:
        return None
    for (p, _), weight in terms.items():
        function = RationalFunction(weight, problem.t)
        if polynomial_part(function):
            return None
        values += [_fourier(pole, expand(p / I), facts) for pole in poles(function, facts)]
    value = add(*values) * share
    return Answer(value if "%I" in str(problem.integrand) else cartesian(value))


def _fourier(pole: Pole, k: Expr, facts: Facts) -> Expr:
    root, direction = pole.root, sign(k, facts.where)
    scale = PI * I * (I * k) ** (pole.order - 1) / factorial(pole.order - 1)
    if root.is_pair:
        return (
            2
            * scale
            * (direction * pole.a + I * pole.b)
            * exp(I * k * root.x - modulus(k, facts.where) * root.y)
        )
    return scale * pole.a * (direction + sign_of(im(root.x), facts)) * exp(expand(I * k * root.x))


def mellin_of_rational(weight: Expr, x: Sym, s: Expr, facts: Facts) -> Expr:
    """The integral of x**(s - 1) * weight over (0, oo), continued to all s that are not integers."""
    terms = []
    for pole in poles(RationalFunction(weight, x), facts):
        root, w = pole.root, s - pole.order
        if root.is_pair:
            angle = expand((PI - root.angle) * w)
            value = 2 * root.modulus**w * (pole.a * call("cos", angle) + pole.b * call("sin", angle))
        elif root.x is ZERO:
            continue
        elif facts.is_positive(root.x):
            value = pole.a * power(root.x, w, facts.where) * call("cos", PI * w)
        elif facts.where(root.x) & d.POSITIVE:
            raise OutOfReach
        else:
            value = pole.a * power(-root.x, w, facts.where)
        terms.append(mul(value, *((j - s) / j for j in range(1, pole.order))))
    return PI / call("sin", PI * s) * add(*terms)


def of_mellin_kind(problem: Problem, solver: Solver) -> Answer | None:
    """t**s times a rational function, over (0, oo)."""
    t = problem.t
    degree = dict(factors_of(problem.integrand)).get(t, ZERO)
    if (problem.lo, problem.hi) != (ZERO, INFINITY) or is_integer(degree) or t in degree.free:
        return None
    weight = problem.integrand / t**degree
    return (
        Answer(mellin_of_rational(weight, t, degree + 1, problem.facts)) if is_rational(weight, t) else None
    )
