"""Changes of the variable of integration. Each gives a problem with the same value."""

from __future__ import annotations

from defint.algebra.nodes import INFINITY, ONE, ZERO, Expr
from defint.algebra.traversal import substitute
from defint.integrate.problem import MINUS_INFINITY, Problem
from defint.rulebook.rule import T_REAL, T


def changed(problem: Problem, name: str, integrand: Expr, lo: Expr, hi: Expr) -> Problem:
    """The problem that a substitution gave, with the step logged. `integrand` is in T or in T_REAL."""
    result = problem.with_(integrand, lo, hi, t=T_REAL if T_REAL in integrand.free else T, after=name)
    problem.context.record(2, (f"substitute.{name}", "change of variable"), problem.integral, result.integral)
    return result


def by_line(problem: Problem, name: str, origin: Expr, slope: Expr) -> Problem | None:
    """t = origin + slope*u, for a real slope of known sign."""
    rising = problem.facts.is_positive(slope)
    if not rising and not problem.facts.is_negative(slope):
        return None

    def image(end: Expr) -> Expr:
        if end in (INFINITY, MINUS_INFINITY):
            return end if rising else -end
        return (end - origin) / slope

    lo, hi = (image(problem.lo), image(problem.hi))[:: 1 if rising else -1]
    u = T if lo in (ZERO, ONE) else T_REAL
    integrand = substitute(problem.integrand, {problem.t: origin + slope * u})
    return changed(problem, name, integrand * (slope if rising else -slope), lo, hi)


def by_power(problem: Problem, r: Expr) -> Problem | None:
    """u = t**r, on an interval of positive t."""
    rising = problem.facts.is_positive(r)
    if problem.t != T or not (rising or problem.facts.is_negative(r)):
        return None

    def image(end: Expr) -> Expr:
        if end in (ZERO, INFINITY):
            return ZERO if (end is ZERO) == rising else INFINITY
        return end**r

    lo, hi = (image(problem.lo), image(problem.hi))[:: 1 if rising else -1]
    integrand = substitute(problem.integrand, {T: T ** (1 / r)}) * T ** (1 / r - 1) / (r if rising else -r)
    return changed(problem, "power", integrand, lo, hi)
