"""Integration by parts: a logarithm, an inverse function or an integral function is differentiated."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from defint.algebra.arithmetic import exp, mul, power
from defint.algebra.nodes import ZERO, Expr, Fn
from defint.algebra.properties import as_int
from defint.algebra.rational import factor
from defint.algebra.traversal import functions_in
from defint.integrate.elementary import OutOfReach
from defint.integrate.elementary.antiderivatives import antiderivative
from defint.integrate.elementary.changes import slope_of
from defint.integrate.elementary.exponential import peeled
from defint.integrate.elementary.interval import across, at_end, is_smooth
from defint.integrate.elementary.polynomials import polynomial
from defint.integrate.elementary.waves import coefficients_of, exponential_terms
from defint.integrate.problem import Answer, Problem, total

if TYPE_CHECKING:
    from defint.integrate.solver import Solver

_MAX_STEPS = 5
_ALLOWANCE = 10


def _is_primitive(function: Fn, problem: Problem) -> bool:
    """True if the function is an antiderivative of an elementary one, or a polylogarithm."""
    slope = problem.context.partial(function, len(function.args) - 1)
    if slope is None or function.name in ("sin", "cos", "sinh", "cosh"):
        return False
    others = [f for f in functions_in(slope) if f not in functions_in(function.args[-1])]
    if function.name in ("polylog", "expint"):
        return (as_int(function.args[0]) or 0) > 0
    return all(f.name in ("sin", "cos", "sinh", "cosh", "log") for f in others)


def _splits(problem: Problem) -> Iterator[tuple[Expr, Expr]]:
    """What to differentiate, and what to integrate."""
    powers = [
        power(base, exponent)
        for base, exponent in problem.factors
        if isinstance(base, Fn) and (as_int(exponent) or 0) > 0 and _is_primitive(base, problem)
    ]
    if powers:
        yield mul(*powers), problem.integrand / mul(*powers)
    elif (as_int(degree := dict(problem.factors).get(problem.t, ZERO)) or 0) > 0 and problem.functions:
        yield problem.t**degree, problem.integrand / problem.t**degree


def _primitive_and_rest(weight: Expr, problem: Problem) -> tuple[Answer, Expr] | None:
    """V and a rest with weight = V' + rest. A Gaussian stays behind, since its erf would not help."""
    t = problem.t
    try:
        (((p, q), top),) = exponential_terms(weight, t).items()
        coefficients = coefficients_of(top, t)
    except (OutOfReach, ValueError):
        coefficients = None
    if coefficients and q is not ZERO:
        found, left = peeled(coefficients, p, q)
        gaussian = exp(p * t + q * t * t)
        return (Answer(polynomial(found, t) * gaussian), left * gaussian) if found else None
    primitive = antiderivative(problem.with_(weight))
    return primitive and (primitive, ZERO)


def _boundary(u: Expr, v: Expr, problem: Problem) -> tuple[Expr, Expr]:
    """The term at the ends, and v with a constant that makes it finite."""
    for side in (0, 1, -1):
        try:
            shifted = v - at_end(v, problem, side) if side else v
            if not side or shifted != v:
                return across(u * shifted, problem), shifted
        except OutOfReach:
            continue
    raise OutOfReach


def by_parts(problem: Problem, solver: Solver) -> Answer | None:
    steps = sum(name.startswith("parts") for name in problem.history)
    for u, weight in _splits(problem) if steps < _MAX_STEPS else ():
        if not is_smooth(problem, u) or not is_smooth(problem, weight):
            return None
        if (found := _primitive_and_rest(weight, problem)) is None:
            return None
        (v, condition), rest = found
        is_power = not functions_in(u)
        if len(v) > 4 * len(weight) + 400 or (is_power and steps and "parts 0 power" not in problem.history):
            return None
        problem = problem.with_(context=problem.context.assuming(condition))
        ends, v = _boundary(u, v, problem)
        slope = slope_of(u, problem)
        if any(len(f.args) > 1 for f in functions_in(u)):
            slope = solver.reduce(slope, problem.context)
        integrand = -factor(v) * slope
        left = problem.with_(integrand + rest * u, after=f"parts {steps}{' power' * is_power}")
        problem.context.record(2, ("parts", "integration by parts"), problem.integral, ends + left.integral)
        with solver.allowance(_ALLOWANCE):
            answer = solver.integrate(left)
        return answer and total([Answer(ends, condition), answer])
    return None
