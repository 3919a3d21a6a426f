"""Infinitely many pieces: floor(t) or Abs(sin(t)) on a half line, summed over the periods."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

from defint.algebra import directions as d
from defint.algebra.arithmetic import add, exp, factors_of
from defint.algebra.calls import call
from defint.algebra.complex_parts import re
from defint.algebra.conditions import greater
from defint.algebra.expansion import as_linear, as_monomial, collect, degree_of, expand
from defint.algebra.nodes import FALSE, INFINITY, MINUS_ONE, ONE, PI, ZERO, Add, E, Expr, Fn, Num, symbol
from defint.algebra.properties import as_int
from defint.algebra.traversal import map_functions, replace, substitute
from defint.asymptotics.limits import coefficient
from defint.integrate.elementary import OutOfReach
from defint.integrate.elementary.waves import coefficients_of
from defint.integrate.elementary.whole_periods import with_open_count
from defint.integrate.problem import Answer, Problem, total
from defint.integrate.substitutions import common_measure
from defint.integrate.variable_change import by_power

Evaluate = Callable[[Problem], Answer]
_K = symbol("k", d.NONNEGATIVE, integer=True)
_FRACTION = symbol("fraction", d.POSITIVE)
_EPSILON = symbol("epsilon")


def over_periods(problem: Problem, evaluate: Evaluate) -> Answer | None:
    """`evaluate` does an integral with finitely many pieces. The condition includes convergence."""
    t = problem.t
    with suppress(OutOfReach):
        if answer := with_open_count(problem, evaluate):
            return answer
    steps = [f for f in problem.functions if f.name in ("floor", "ceiling")]
    if problem.lo is ZERO and problem.hi != INFINITY and len(steps) == 1:
        degree = (as_monomial(steps[0].args[0], t) or (ZERO, ZERO))[1]
        inverted = by_power(problem, degree) if degree is MINUS_ONE else None
        return None if inverted is None else over_periods(inverted, evaluate)
    if problem.hi != INFINITY or not problem.facts.is_real(problem.lo) or problem.lo == -INFINITY:
        return None
    if steps and (answer := _by_zeta(problem, steps[0], evaluate)):
        return answer
    lines = [
        (f, as_linear(f.args[0], t)) for f in problem.functions if f in steps or f.name in ("sin", "cos")
    ]
    rate = common_measure([line[0] / (ONE if f in steps else 2 * PI) for f, line in lines if line])
    if rate is None or not problem.facts.is_positive(rate):
        return None
    periods = (ONE / rate,) if steps else (1 / (2 * rate), 1 / rate)
    return next((a for period in periods if (a := _by_geometric_series(problem, period, evaluate))), None)


def _without_whole_steps(function: Fn) -> Expr:
    line = as_linear(function.args[0], _K) if function.name in ("floor", "ceiling") else None
    return line[0] * _K + call(function.name, line[1]) if line and as_int(line[0]) else function


def _by_geometric_series(problem: Problem, period: Expr, evaluate: Evaluate) -> Answer | None:
    """The k-th period gives a polynomial in k times a k-th power."""
    moved = map_functions(
        substitute(problem.integrand, {problem.t: problem.t + period * _K}), _without_whole_steps
    )
    moved = replace(moved, {call("Abs", MINUS_ONE**_K): ONE})
    terms, conditions = [], []
    for part, weight in collect(moved, _K).items():
        decay = as_monomial(exponent := dict(factors_of(part)).get(E, ZERO), _K)
        degree = degree_of(part * exp(-exponent), _K)
        if decay is None or decay[1] is not ONE or degree is None or degree not in (ZERO, ONE, 2 * ONE):
            return None
        ratio = exp(decay[0])
        terms.append(weight * (1 / (1 - ratio) if degree is ZERO else call("polylog", -degree, ratio)))
        conditions.append(problem.facts.residue(greater(-re(decay[0]))))
    if FALSE in conditions:
        return None
    one = problem.with_(add(*terms), hi=problem.lo + period, context=problem.context.assuming(*conditions))
    problem.context.record(2, ("periods", "the sum over all periods"), problem.integral, one.integral)
    return evaluate(one).provided(*conditions)


def _by_zeta(problem: Problem, step: Fn, evaluate: Evaluate) -> Answer | None:
    """Polynomials in the fractional part of t times powers of t + a, which sum to Hurwitz's zeta function."""
    t = problem.t
    if step.args[0] != t or not isinstance(problem.lo, Num) or len(problem.functions) > 1:
        return None
    integrand = replace(problem.integrand, {step: t - _FRACTION + (step.name == "ceiling")})
    bases = [b for b, e in factors_of(integrand) if isinstance(b, Add) and (as_int(e) or 0) <= 0]
    a = expand(bases[0] - t) if bases else ZERO
    start = call("floor", problem.lo) + 1
    if a.free & {t, _FRACTION} or not problem.facts.is_positive(start + a):
        return None
    terms, conditions = [], []
    for part, weight in collect(substitute(integrand, {t: t - a}), t).items():
        degree, weights = degree_of(part, t), coefficients_of(weight, _FRACTION)
        if degree is None or weights is None:
            return None
        has_mean = expand(add(*(c / (k + 1) for k, c in enumerate(weights)))) is not ZERO
        conditions.append(problem.facts.residue(greater(-re(degree) - has_mean)))
        terms += [c * _moment(k, _EPSILON - degree, start + a) for k, c in enumerate(weights)]
    context = problem.context.assuming(*conditions)
    tail = None if FALSE in conditions else coefficient(add(*terms), _EPSILON, 0, context, trusted=True)
    if tail is None:
        return None
    context.record(2, ("periods", "DLMF 25.11.5, by parts"), problem.with_(lo=start).integral, tail)
    return total([evaluate(problem.with_(hi=start, context=context)), Answer(tail)]).provided(*conditions)


def _moment(k: int, s: Expr, a: Expr) -> Expr:
    """The integral of u**k * zeta(s, u + a) over (0, 1)."""
    if k == 0:
        return a ** (1 - s) / (s - 1)
    return (call("zeta", s - 1, a + 1) - k * _moment(k - 1, s - 1, a)) / (1 - s)
