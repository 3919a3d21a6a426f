"""One spelling for each integrand, so that patterns and the memory of the search find it."""

from __future__ import annotations

from defint.algebra import directions as d
from defint.algebra.arithmetic import add, factors_of, mul, power, terms_of
from defint.algebra.calls import log
from defint.algebra.expansion import as_powers, collect
from defint.algebra.facts import Facts
from defint.algebra.nodes import ONE, ZERO, Add, E, Expr, Fn, Mul, Num, Sym
from defint.algebra.properties import is_integer, is_positive, is_real
from defint.algebra.traversal import map_children, substitute
from defint.integrate.problem import MINUS_INFINITY, Problem
from defint.rulebook.rule import T_REAL, T


def normalised(problem: Problem) -> Problem:
    starts_right = problem.lo != MINUS_INFINITY and not problem.facts.where(problem.lo) & ~d.NONNEGATIVE
    t = T if starts_right else T_REAL
    if t != problem.t:
        problem = problem.with_(substitute(problem.integrand, {problem.t: t}), t=t)
    integrand = _normal(problem.integrand, problem)
    return problem if integrand == problem.integrand else problem.with_(integrand)


def _normal(expr: Expr, problem: Problem) -> Expr:
    t = problem.t
    if t not in expr.free or isinstance(expr, Sym):
        return expr
    expr = map_children(expr, lambda child: _normal(child, problem))
    if isinstance(expr, Mul):
        powers = [_power(base, exponent, problem) for base, exponent in expr.factors]
        if any(powers):
            return mul(
                expr.coefficient, *(new or power(*old) for new, old in zip(powers, expr.factors, strict=True))
            )
    elif isinstance(expr, Fn) and expr.name == "log":
        return _logarithm(expr.args[0], t, problem.inside)
    elif isinstance(expr, Fn) and expr.name in ("Abs", "sign"):
        return problem.inside.refine(expr)
    return expr


def _power(base: Expr, exponent: Expr, problem: Problem) -> Expr | None:
    """(t**2 + a*t)**nu as t**nu * (t + a)**nu, and roots split by the signs that hold in the interval."""
    t = problem.t
    if t not in base.free or not isinstance(base, (Add, Mul)):
        return None
    new = _without_lowest_power(base, t) if isinstance(base, Add) else base
    if isinstance(new, Add) and not is_integer(exponent):
        new = _without_common_scale(new, t)
    if is_integer(exponent):
        return None if new is base else power(new, exponent)
    return power(new, exponent, problem.inside.where)


def _without_common_scale(base: Add, t: Sym) -> Expr:
    """a*t - a as a*(t - 1), which is how a change of scale leaves t - a."""
    first, *others = (set(factors_of(term)) for term in terms_of(base))
    shared = [(b, e) for b, e in sorted(first.intersection(*others)) if isinstance(b, Sym) and b != t]
    common = mul(*(power(b, e) for b, e in shared if is_positive(b) and t not in e.free))
    return base if common is ONE else common * add(*(term / common for term in terms_of(base)))


def _without_lowest_power(base: Add, t: Sym) -> Expr:
    parts = collect(base, t)
    degrees = [dict(factors_of(part)).get(t, ZERO) for part in parts]
    lowest: Expr = ZERO
    if degrees and all(isinstance(degree - degrees[0], Num) for degree in degrees):
        lowest = min(degrees, key=lambda degree: (degree - degrees[0]).fraction)  # type: ignore[attr-defined]
    if t != T and not is_integer(lowest):
        return base
    if lowest is ZERO and (
        len(parts) == len(base.terms) + (base.constant is not ZERO) or as_powers(base, t) is None
    ):
        return base
    return t**lowest * add(*(coefficient * part / t**lowest for part, coefficient in parts.items()))


def _logarithm(argument: Expr, t: Sym, inside: Facts) -> Expr:
    """log(a*t**2) as log(a) + 2*log(t). Sums under a logarithm stay whole."""
    if not isinstance(argument, Mul) or sum(
        isinstance(base, Add) and t in base.free for base, _ in argument.factors
    ):
        return log(argument)
    terms, rest = [], []
    for base, exponent in factors_of(argument):
        if inside.is_positive(base) and is_real(exponent):
            terms.append(exponent * (ONE if base is E else log(base)))
        else:
            rest.append(power(base, exponent))
    return add(*terms, log(mul(*rest)))
