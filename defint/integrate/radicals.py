"""Substitutions for a square root that stands inside a function or an exponential."""

from __future__ import annotations

from typing import TYPE_CHECKING

from defint.algebra import directions as d
from defint.algebra.arithmetic import power, sqrt
from defint.algebra.expansion import as_linear, as_powers, expand
from defint.algebra.nodes import INFINITY, ONE, TWO, ZERO, Expr
from defint.algebra.traversal import (
    functions_in,
    replace,
    substitute,
)
from defint.integrate.problem import Answer, Problem
from defint.integrate.shapes import inner_radicands
from defint.integrate.substitutions import U, attempt
from defint.rulebook.rule import T

if TYPE_CHECKING:
    from defint.integrate.solver import Solver


def by_radical(problem: Problem, solver: Solver) -> Answer | None:
    """u = sqrt(c*t**k + b), where that is the argument of a function or an exponential."""
    if problem.t != T or "radical" in problem.history:
        return None
    for radicand in inner_radicands(problem.integrand, T):
        powers = as_powers(radicand, T) or {}
        if powers.keys() not in ({ZERO, ONE}, {ZERO, TWO}) or not problem.inside.is_positive(radicand):
            continue
        offset = powers.pop(ZERO)
        ((degree, slope),) = powers.items()
        if problem.facts.where(slope) not in (d.POSITIVE, d.NEGATIVE):
            continue
        sign = 1 if problem.facts.is_positive(slope) else -1
        inverse = power((U**2 - offset) * sign, 1 / degree) * power(slope * sign, -1 / degree)
        ends = [
            end if end == INFINITY else sqrt(expand(offset + slope * end**degree))
            for end in (problem.lo, problem.hi)
        ]
        named = replace(problem.integrand, {radicand: U**2})
        integrand = (
            substitute(named, {T: inverse}) * 2 * U * inverse ** (1 - degree) / (degree * slope * sign)
        )
        return attempt(problem, solver, "radical", integrand, *ends[::sign])
    return None


def by_vanishing_radical(problem: Problem, solver: Solver) -> Answer | None:
    """A root that runs from 0 to oo becomes the variable early, before the function of it is taken apart."""
    if problem.hi != INFINITY or problem.t != T or "radical" in problem.history:
        return None
    radicands = inner_radicands(problem.integrand, T)
    if problem.lo is ZERO:
        return _by_geometric_mean(problem, solver, radicands[0]) if radicands else None
    curved = (radicand for radicand in radicands if as_linear(radicand, T) is None)
    at_start = (expand(substitute(radicand, {T: problem.lo})) for radicand in curved)
    return by_radical(problem, solver) if ZERO in at_start else None


def _by_geometric_mean(problem: Problem, solver: Solver, radicand: Expr) -> Answer | None:
    """u = sqrt(t*(t + 2*b)), where that is the argument of a function."""
    b = (radicand - T) / 2
    if T in b.free or not problem.facts.is_positive(b):
        return None
    named = replace(problem.integrand, {radicand: U**2 / T})
    if any(T in arg.free for f in functions_in(named) for arg in f.args):
        return None
    root = sqrt(U**2 + b**2)
    return attempt(problem, solver, "radical", substitute(named, {T: root - b}) * U / root, ZERO, INFINITY)
