"""Antiderivatives in polylogarithms: powers of a logarithm times a rational function, in t or in exp(c*t)."""

from __future__ import annotations

from collections.abc import Callable
from math import perm

from defint.algebra import directions as d
from defint.algebra.arithmetic import add, exp, factors_of
from defint.algebra.calls import call, log
from defint.algebra.complex_parts import modulus, parts
from defint.algebra.expansion import as_linear, expand
from defint.algebra.nodes import ONE, ZERO, Expr, Fn, Sym, symbol
from defint.algebra.properties import as_int
from defint.algebra.rational import factor
from defint.algebra.traversal import substitute
from defint.integrate.elementary import OutOfReach
from defint.integrate.elementary.exponential_fractions import X, exponential_fractions
from defint.integrate.elementary.interval import INFINITE, sign_on
from defint.integrate.elementary.partial_fractions import hermite_reduced, poles
from defint.integrate.elementary.polynomials import RationalFunction, is_rational
from defint.integrate.elementary.rational import continuous_log, of_rational, rational_and_kernel
from defint.integrate.elementary.roots import sign_of
from defint.integrate.elementary.waves import cartesian, reciprocal
from defint.integrate.problem import Answer, Problem

_LOGARITHMIC = frozenset(("log", "atan", "atanh", "acot", "acoth"))
_MAX_WEIGHT = 12
_Z = symbol("z")


def _ladder(logarithm: Expr, k: int, v: Expr, inverted: bool) -> Expr:
    """The integral of logarithm**k * dv/(v - 1), where the logarithm has the differential dv/v.

    It is continuous while v avoids (1, oo); or, `inverted`, while v avoids (0, 1).
    """
    sign, terms = (1, [logarithm ** (k + 1) / (k + 1)]) if inverted else (-1, [])
    for j in range(k + 1):
        w = 1 / v if inverted else v
        step = call("polylog", ONE * (j + 1), w) if j else -log(1 - w)
        terms.append(-(sign**j) * perm(k, j) * logarithm ** (k - j) * step)
    return add(*terms)


def _along_line(logarithm: Expr, k: int, a: Expr, b: Expr, problem: Problem) -> Expr:
    """The integral of logarithm**k/(t - b), where the logarithm has the derivative 1/(t - a)."""
    gap = expand(cartesian(b - a))
    if gap is ZERO:
        return logarithm ** (k + 1) / (k + 1)
    facts, v = problem.facts, (problem.t - a) * reciprocal(gap)
    (x, y), (_, height) = parts(gap), parts(cartesian(a))
    if y is ZERO and height is ZERO:
        # Inside the interval v is never 1, so the test at one end serves for all.
        sign = sign_on(problem.t - b, problem) * sign_of(x, facts)
        if not sign:
            raise OutOfReach
        return _ladder(logarithm, k, v, sign > 0)
    # v is real at one t, where it is -height/y.
    is_beyond = y is not ZERO and height is not ZERO and sign_of(-height / y - 1, facts) > 0
    if y is not ZERO and expand(height + y) is ZERO:
        is_beyond = False
    return _ladder(logarithm, k, v, is_beyond)


def _by_reduction(
    weight: Expr,
    z: Sym,
    k: int,
    slope: Expr,
    logarithm: Expr,
    of_pole: Callable[[Expr, int], Expr],
    problem: Problem,
) -> Expr:
    """The integral of weight(z) * logarithm**k, where `slope` is the derivative of the logarithm in z."""
    terms: list[Expr] = []
    while weight is not ZERO and k >= 0:
        if k == 0 and z == problem.t and (last := of_rational(problem.with_(weight))):
            return add(*terms, last.value)
        rational, left = hermite_reduced(RationalFunction(weight, z))
        terms.append(rational * logarithm**k)
        for pole in (pole for residues in left for pole in residues.poles(problem.facts)):
            terms += [c * of_pole(root, k) for root, c in pole.members()]
        weight, k = -k * rational * slope, k - 1
    return add(*terms)


def of_logarithms(problem: Problem) -> Answer | None:
    """R(t) times a power of log(a*t + b), or times the logarithm or arctangent of a rational function."""
    t = problem.t
    weight, kernel = rational_and_kernel(problem)
    if len(factors := factors_of(kernel)) != 1:
        return None
    function, k = factors[0][0], as_int(factors[0][1]) or 0
    if not isinstance(function, Fn) or function.name not in _LOGARITHMIC or not 0 < k < _MAX_WEIGHT:
        return None
    if not is_rational(function.args[0], t):
        return None
    slope = problem.context.derivative(function, t)
    line = as_linear(function.args[0], t) if function.name == "log" else None

    def of_pole(b: Expr, k: int) -> Expr:
        if line:
            return _along_line(function, k, -line[1] / line[0], b, problem)
        if k > 1:
            raise OutOfReach
        outer = continuous_log(cartesian(b), problem)
        branch_points = (
            m for pole in poles(RationalFunction(slope, t), problem.facts) for m in pole.members()
        )
        return function * outer - add(*(c * _along_line(outer, 1, b, a, problem) for a, c in branch_points))

    return Answer(_by_reduction(weight, t, k, slope, function, of_pole, problem))


def _is_large(v: Expr, rate: Expr, problem: Problem) -> bool:
    """Whether to invert v, which is a constant times exp(-rate*t)."""
    facts, t = problem.facts, problem.t
    start = substitute(v, {t: ZERO})
    if facts.where(rate) in (d.UP, d.DOWN):
        return sign_of(factor(modulus(start, facts.where) - 1), facts) > 0
    if not facts.where(start) & d.POSITIVE:
        return problem.lo in INFINITE
    if not facts.is_positive(start) or not (sign := sign_on(log(start) - rate * t, problem)):
        raise OutOfReach
    return sign > 0


def of_exponential_fractions(problem: Problem) -> Answer | None:
    """A polynomial times a rational function of exp(c*t), for a real or an imaginary c."""
    t = problem.t
    rate, terms = exponential_fractions(problem, whole=True)
    if all(term.degree is ZERO for term in terms) and "%I" not in str(problem.integrand):
        return None
    x, found = exp(-rate * t), []

    def of_pole(root: Expr, k: int) -> Expr:
        if root is ZERO:
            return (-rate * t) ** (k + 1) / (k + 1)
        return _ladder(-rate * t, k, x / root, _is_large(x / root, rate, problem))

    for term in terms:
        k = as_int(term.degree)
        if k is None or not 0 <= k < _MAX_WEIGHT or term.logs or term.shift is not ZERO:
            return None
        weight = substitute(term.weight / X, {X: _Z}) / (-rate) ** (k + 1)
        found.append(substitute(_by_reduction(weight, _Z, k, 1 / _Z, -rate * t, of_pole, problem), {_Z: x}))
    return Answer(add(*found))
