"""Substitutions that bring an argument such as a*sinh(t), exp(-t) or cos(t) to a power of u.

These do the work of the thesis's transform properties of the second type.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from math import gcd, lcm
from typing import TYPE_CHECKING

from defint.algebra import directions as d
from defint.algebra.arithmetic import exp, factors_of, lift, mul, power, sqrt
from defint.algebra.calls import call, log
from defint.algebra.expansion import as_linear, expand
from defint.algebra.nodes import INFINITY, ONE, PI, ZERO, Add, E, Expr, Fn, Mul, Num, symbol
from defint.algebra.properties import as_int
from defint.algebra.traversal import (
    children,
    has_function,
    map_children,
    substitute,
    walk,
)
from defint.integrate.problem import MINUS_INFINITY, Answer, Problem
from defint.integrate.shapes import ELEMENTARY_NAMES, degrees_in, exponents_of_e, inner_parts
from defint.integrate.trigonometric import as_exponentials
from defint.integrate.variable_change import by_power, changed
from defint.rulebook.rule import T_REAL, T

if TYPE_CHECKING:
    from defint.integrate.solver import Solver

U = symbol("u", d.POSITIVE)
_MAX_MULTIPLE = 12
_ALLOWANCE = 20


def attempt(
    problem: Problem, solver: Solver, name: str, integrand: Expr, lo: Expr, hi: Expr
) -> Answer | None:
    """`integrand` is in U, unless the substitution left some t behind."""
    if problem.t in integrand.free:
        return None
    start = len(problem.context.log)
    with solver.allowance(_ALLOWANCE):
        answer = solver.integrate(changed(problem, name, substitute(integrand, {U: T}), lo, hi))
    if answer is None:
        del problem.context.log[start:]
    return answer


def _mapped(expr: Expr, problem: Problem, image: Callable[[Expr], Expr | None]) -> Expr:
    """`expr` with `image` applied to t and to the functions and exponentials of t, outermost first."""

    def visit(node: Expr) -> Expr:
        if problem.t not in node.free:
            return node
        if isinstance(node, Mul) and E in dict(node.factors):
            exponential = exp(dict(node.factors)[E])
            if problem.t in exponential.free and (new := image(exponential)) is not None:
                return new * visit(node / exponential)
        return (None if isinstance(node, (Add, Mul)) else image(node)) or map_children(node, visit)

    return visit(expr)


def common_measure(values: list[Expr]) -> Expr | None:
    """The largest c of which all values are integer multiples."""
    ratios = [value / values[0] for value in values]
    fractions = [ratio.fraction for ratio in ratios if isinstance(ratio, Num)]
    if not values or len(fractions) < len(ratios):
        return None
    return values[0] * lift(
        Fraction(gcd(*(x.numerator for x in fractions)), lcm(*(x.denominator for x in fractions)))
    )


def by_common_power(problem: Problem, solver: Solver) -> Answer | None:
    """u = t**r, where t stands inside the integrand only in whole powers of t**r."""
    if problem.t != T or "power" in problem.history:
        return None
    degrees = degrees_in(problem.integrand, T)
    r = common_measure(degrees)
    if r is not None and any(problem.facts.is_positive(degree) for degree in degrees):
        r = r if problem.facts.is_positive(r) else -r
    moved = None if r is None or r is ONE else by_power(problem, r)
    with solver.allowance(_ALLOWANCE):
        return solver.integrate(moved) if moved else None


def multiple_angle(name: str, n: int, sine: Expr, cosine: Expr) -> Expr:
    """sin(n*x) or cos(n*x), or the hyperbolic one, by the three-term recurrence."""
    previous: Expr
    previous, current = (ZERO, sine) if name.startswith("sin") else (ONE, cosine)
    for _ in range(n - 1):
        previous, current = current, expand(2 * cosine * current - previous)
    return current


def _inner_functions(problem: Problem, names: tuple[str, ...]) -> list[Fn]:
    """Those of these functions that stand inside another function or an exponential."""
    outer = inner_parts(problem.integrand, problem.t)
    found = (node for arg in outer for node in walk(arg) if isinstance(node, Fn) and node.name in names)
    return [f for f in dict.fromkeys(found) if problem.t in f.free]


def by_circular_argument(problem: Problem, solver: Solver) -> Answer | None:
    """For legendre(n, cos(t)) the substitution comes early, before sines are merged or the period folded."""
    special = [f for f in problem.functions if f.name not in ELEMENTARY_NAMES and len(f.args) > 1]
    is_inside = any(has_function(f, "cos") or has_function(f, "sin") for f in special)
    return by_sine_or_cosine(problem, solver) if is_inside else None


def by_sine_or_cosine(problem: Problem, solver: Solver) -> Answer | None:
    """u = sin(t) or cos(t) on a quarter period, and u = cos(t) on a half period."""
    if problem.lo is not ZERO or problem.hi not in (PI / 2, PI) or "circular" in problem.history:
        return None
    t = problem.t
    inner = [f.name for f in _inner_functions(problem, ("sin", "cos"))]
    multiples = [f.args[0] / t for f in problem.functions if f.name in ("sin", "cos")]
    is_general = any(t not in k.free and as_int(k) is None for k in multiples)
    for name in ("cos",) if problem.hi == PI or is_general else dict.fromkeys(inner or ("sin",)):
        u = T_REAL if problem.hi == PI else U
        other = sqrt(1 - u**2)
        sine, cosine = (u, other) if name == "sin" else (other, u)

        def image(node: Expr, sine: Expr = sine, cosine: Expr = cosine) -> Expr | None:
            if isinstance(node, Fn) and node.name in ("sin", "cos"):
                if 0 < (n := as_int(node.args[0] / t) or 0) <= _MAX_MULTIPLE:
                    return multiple_angle(node.name, n, sine, cosine)
                if cosine is U and t not in (k := node.args[0] / t).free:
                    return call(node.name, k * call("acos", U))
            return None

        integrand = _mapped(problem.integrand, problem, image) / other
        if answer := attempt(problem, solver, "circular", integrand, -ONE if problem.hi == PI else ZERO, ONE):
            return answer
    return None


def _linear_rate(node: Expr, problem: Problem) -> tuple[Expr, Expr] | None:
    """(c, b) if the node is exp, sinh or cosh of c*t + b."""
    if isinstance(node, Fn):
        return as_linear(node.args[0], problem.t) if node.name in ("sinh", "cosh") else None
    factors = factors_of(node)
    return as_linear(factors[0][1], problem.t) if len(factors) == 1 and factors[0][0] is E else None


def _essential_rate(problem: Problem) -> Expr | None:
    """The rate of the exponentials that are no mere factors of the integrand."""
    rates = []
    for base, exponent in problem.factors:
        is_plain = _linear_rate(power(base, exponent) if base is E else base, problem) is not None
        if is_plain and (base is E or (as_int(exponent) or 0) > 0):
            continue
        for part in children(power(base, exponent)) if base is E else (base,):
            nodes = [*walk(part), *map(exp, exponents_of_e(part, problem.t))]
            rates += [
                line[0] for node in nodes if (line := _linear_rate(node, problem)) and line[0] is not ZERO
            ]
    rate = common_measure(list(dict.fromkeys(rates)))
    if rate is None or problem.facts.where(rate) not in (d.POSITIVE, d.NEGATIVE):
        return None
    return rate if problem.facts.is_positive(rate) else -rate


def by_exponential(problem: Problem, solver: Solver) -> Answer | None:
    """u = exp(-c*t); or u = sinh(c*t) or cosh(c*t), where that is the argument of a function."""
    if problem.history & {"exponential", "logarithm"} or (rate := _essential_rate(problem)) is None:
        return None
    t, lo, hi = problem.t, problem.lo, problem.hi
    if (lo, hi) == (ZERO, INFINITY):
        sums = (node for base, _ in problem.factors if isinstance(base, Add) for node in walk(base))
        in_sums = [node for node in sums if isinstance(node, Fn) and node.name == "cosh"]
        for name in dict.fromkeys(f.name for f in _inner_functions(problem, ("sinh", "cosh")) or in_sums):
            if answer := _by_hyperbolic(problem, solver, name, rate):
                return answer

    def image(node: Expr) -> Expr | None:
        if node == t:
            return -log(U) / rate
        if (line := _linear_rate(node, problem)) is None:
            return None
        if isinstance(node, Fn):
            return _mapped(as_exponentials(node), problem, image)
        return exp(line[1]) * U ** (-line[0] / rate)

    integrand = _mapped(problem.integrand, problem, image) / (rate * U)
    ends = [
        ZERO if end == INFINITY else INFINITY if end == MINUS_INFINITY else exp(-rate * end)
        for end in (hi, lo)
    ]
    if answer := attempt(problem, solver, "exponential", integrand, *ends):
        return answer
    if (lo, hi) == (ZERO, INFINITY) and substitute(problem.integrand, {t: -t}) == problem.integrand:
        return attempt(problem, solver, "exponential", integrand / 2, ZERO, INFINITY)
    return None


def _by_hyperbolic(problem: Problem, solver: Solver, name: str, rate: Expr) -> Answer | None:
    other = sqrt(U**2 + (1 if name == "sinh" else -1))
    sine, cosine = (U, other) if name == "sinh" else (other, U)

    def image(node: Expr) -> Expr | None:
        if (line := _linear_rate(node, problem)) is None:
            return None
        if not isinstance(node, Fn):
            return exp(line[1]) * (U + other) ** (line[0] / rate)
        if line[1] is ZERO and 0 < (n := as_int(line[0] / rate) or 0) <= _MAX_MULTIPLE:
            return multiple_angle(node.name, n, sine, cosine)
        if line[1] is ZERO and name == "cosh":
            return call(node.name, line[0] / rate * call("acosh", U))
        return _mapped(as_exponentials(node), problem, image)

    integrand = _mapped(problem.integrand, problem, image) / (rate * other)
    return attempt(problem, solver, "exponential", integrand, ZERO if name == "sinh" else ONE, INFINITY)


def by_logarithm(problem: Problem, solver: Solver) -> Answer | None:
    """u = -log(t) or log(t), where log(t) is more than a factor of positive integer power."""
    t, lo, hi = problem.t, problem.lo, problem.hi
    logarithm = call("log", t)
    if t != T or problem.history & {"exponential", "logarithm"} or logarithm not in problem.functions:
        return None
    rest = mul(*(power(b, e) for b, e in problem.factors if b != logarithm or (as_int(e) or 0) <= 0))
    if logarithm not in walk(rest):
        return None
    sign = -1 if hi is ONE else 1
    ends = [MINUS_INFINITY if end is ZERO else end if end == INFINITY else log(end) for end in (lo, hi)]
    u = U if ONE in (lo, hi) else T_REAL
    integrand = substitute(problem.integrand, {t: exp(u * sign)}) * exp(u * sign)
    return attempt(problem, solver, "logarithm", integrand, *[end * sign for end in ends][::sign])
