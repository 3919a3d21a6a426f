"""Changes of variable: u = g(t) where g' divides the integrand, and inverse functions."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from defint.algebra import directions as d
from defint.algebra.arithmetic import exp, factors_of, mul, sqrt
from defint.algebra.calls import call
from defint.algebra.conditions import at_least, greater
from defint.algebra.expansion import as_linear, expand
from defint.algebra.nodes import (
    INFINITY,
    ZERO,
    Add,
    E,
    Expr,
    Fn,
    Mul,
    Sym,
    symbol,
)
from defint.algebra.properties import is_integer, is_positive
from defint.algebra.rational import as_fraction, factor
from defint.algebra.traversal import map_children, replace, substitute, walk
from defint.integrate.elementary.interval import INFINITE, image_of_end, is_real_on, is_smooth, sign_on
from defint.integrate.elementary.quadratic_roots import W, quadratic_radicand, radicands, with_root_named
from defint.integrate.elementary.roots import sign_of
from defint.integrate.problem import MINUS_INFINITY, Problem
from defint.integrate.shapes import exponents_of_e
from defint.integrate.substitutions import common_measure
from defint.rulebook.rule import T_REAL

U = symbol("u", d.REAL)
POSITIVE_U = symbol("u", d.POSITIVE)
_MAX_CANDIDATES = 12


class Change(NamedTuple):
    """The integrand times dt is `integrand` times du, where u = `image` is real and smooth."""

    name: str
    image: Expr
    integrand: Expr

    def applied(self, problem: Problem) -> Problem:
        """The problem in u. The image need not be monotonic: a way there and back adds nothing."""
        lo, hi = (image_of_end(self.image, problem, side) for side in (1, -1))
        context = problem.context
        if lo in INFINITE or hi in INFINITE:
            rising = lo == MINUS_INFINITY or hi == INFINITY
        elif (regions := problem.facts.where(hi - lo)) in (d.POSITIVE, d.NEGATIVE, d.ZERO_VALUE):
            rising = regions == d.POSITIVE
        elif sign := sign_on(factor(context.derivative(self.image, problem.t)), problem):
            rising, context = sign > 0, context.assuming(greater((hi - lo) * sign))
        else:
            rising = sign_of(hi - lo, problem.facts) > 0
        if sign_on(self.image, problem) > 0:
            context = context.assuming(
                *(context.facts.residue(at_least(x)) for x in (lo, hi) if x not in INFINITE)
            )
        integrand = substitute(self.integrand, {U: T_REAL, POSITIVE_U: T_REAL})
        lo, hi, integrand = (lo, hi, integrand) if rising else (hi, lo, -integrand)
        moved = problem.with_(integrand, lo, hi, context, T_REAL, after=self.name)
        context.record(2, (f"substitute.{self.name}", "change of variable"), problem.integral, moved.integral)
        return moved


def tidied(expr: Expr) -> Expr:
    """Every sum as one factored fraction, also under roots and in arguments."""
    expr = map_children(expr, tidied)
    return factor(expr) if isinstance(expr, Add) else expr


def slope_of(expr: Expr, problem: Problem) -> Expr:
    """The derivative as one fraction, in which roots have cancelled too."""
    slope = problem.context.derivative(expr, problem.t)
    slope = replace(
        slope, {base: factor(base) for base in radicands(slope, problem.t) if as_fraction(base)[1].free}
    )
    found = [(base, e) for base, e in radicands(slope, problem.t).items() if isinstance(base, Add)]
    if len(found) != 1 or any(e.q != 2 for e in found[0][1]):
        return factor(slope)
    root = symbol("root")
    return substitute(factor(with_root_named(slope, found[0][0], root)), {root: sqrt(found[0][0])})


def _candidates(problem: Problem) -> list[Expr]:
    t = problem.t
    nodes = [node for node in walk(problem.integrand) if t in node.free]
    inner = [arg for f in problem.functions for arg in f.args] + exponents_of_e(problem.integrand, t)
    bases = [b for node in nodes if isinstance(node, Mul) for b, e in node.factors if isinstance(b, Add)]
    exponents = exponents_of_e(problem.integrand, t)
    measure = common_measure(exponents)
    found = dict.fromkeys(
        (*problem.functions, *inner, *bases, *map(exp, [measure] if measure else exponents))
    )
    curved = [g for g in found if t in g.free and as_linear(g, t) is None]
    return sorted(curved, key=len, reverse=True)[:_MAX_CANDIDATES]


def _in_terms_of(expr: Expr, g: Expr, t: Sym) -> Expr:
    """`expr` with U for g, also where a multiple or a power of g stands."""
    if t not in expr.free:
        return expr
    if t not in (ratio := expr / g).free:
        return ratio * U
    if isinstance(expr, Add) and t not in (gap := expand(expr - g)).free:
        return U + gap
    if isinstance(expr, Mul) and g == exp(exponent := dict(factors_of(g)).get(E, ZERO)):
        rate = factor(dict(expr.factors).get(E, ZERO) / exponent)
        if rate is not ZERO and t not in rate.free:
            return POSITIVE_U**rate * _in_terms_of(expr / exp(dict(expr.factors)[E]), g, t)
    return map_children(expr, lambda child: _in_terms_of(child, g, t))


def by_derivative(problem: Problem) -> Iterator[Change]:
    t, whole = problem.t, factor(problem.integrand)
    for g in _candidates(problem):
        slope = slope_of(g, problem)
        for integrand in dict.fromkeys((problem.integrand, whole)) if slope is not ZERO else ():
            outer = _in_terms_of(integrand / slope, g, t)
            if t not in outer.free and is_real_on(g, problem) and is_smooth(problem, g):
                yield Change("inner function", g, outer)
                break


def of_square(expr: Expr, x: Sym, square: Expr) -> Expr | None:
    """An expression that is even in x, with `square` for x**2."""
    if x not in expr.free:
        return expr
    expr = _conjugates_joined(expr, x)
    return tidied(substitute(expr, {x: sqrt(square)})) if substitute(expr, {x: -x}) == expr else None


def _conjugates_joined(expr: Expr, x: Sym) -> Expr:
    """(1 - x)*(1 + x) as 1 - x**2."""
    expr = map_children(expr, lambda child: _conjugates_joined(child, x))
    if not isinstance(expr, Mul):
        return expr
    groups: dict[Expr, list[Expr]] = {}
    for base, exponent in expr.factors:
        if isinstance(base, Add) and x in base.free and (is_integer(exponent) or is_positive(base)):
            groups.setdefault(exponent, []).append(base)
    for exponent, bases in groups.items():
        uneven = [base for base in bases if substitute(base, {x: -x}) != base]
        expr = mul(expr, *(base**-exponent for base in uneven)) * expand(mul(*uneven)) ** exponent
    return expr


# For u = f(x): x in terms of u, and the root that becomes a positive function of u.
_INVERSES = {
    "asin": ("sin", lambda x: 1 - x * x, lambda u: call("cos", u)),
    "acos": ("cos", lambda x: 1 - x * x, lambda u: call("sin", u)),
    "atan": ("tan", lambda x: 1 + x * x, lambda u: 1 / call("cos", u)),
    "asinh": ("sinh", lambda x: 1 + x * x, lambda u: call("cosh", u)),
    "acosh": ("cosh", lambda x: x * x - 1, lambda u: call("sinh", u)),
    "atanh": ("tanh", lambda x: 1 - x * x, lambda u: 1 / call("cosh", u)),
}


def by_inverse_function(problem: Problem) -> Iterator[Change]:
    """u = asin(a*t + b) and its kin; or u = asin(t/a) where only sqrt(a**2 - t**2) shows."""
    t = problem.t
    functions: list[Expr] = [f for f in problem.functions if f.name in _INVERSES]
    if not functions and problem.functions and (found := quadratic_radicand(problem)):
        c, b, a = found[1]
        if problem.facts.is_negative(a):
            functions = [call("asin", expand((-2 * a * t - b) / sqrt(factor(b * b - 4 * a * c))))]
            functions = [f if isinstance(f, Fn) else -f for f in functions]
    function = functions[0] if len(functions) == 1 else None
    line = as_linear(function.args[0], t) if isinstance(function, Fn) else None
    if not isinstance(function, Fn) or line is None or not is_real_on(function, problem):
        return
    name, square, root = _INVERSES[function.name]
    inverse, radicand = (call(name, U) - line[1]) / line[0], expand(square(function.args[0]))

    def visit(node: Expr) -> Expr:
        if isinstance(node, Add) and t in node.free and t not in (ratio := factor(node / radicand)).free:
            return ratio * W**2
        return U if node == function else map_children(node, visit)

    integrand = substitute(visit(problem.integrand), {t: inverse, W: root(U)})
    slope = (
        1 / call("cos" if name == "tan" else "cosh", U) ** 2 / line[0] if name in ("tan", "tanh") else None
    )
    yield Change("inverse function", function, integrand * (slope or problem.context.derivative(inverse, U)))
