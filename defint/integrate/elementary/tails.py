"""Antiderivatives of t**s * f(a*t**r) that start at 0 or at infinity, where Mellin transforms give them."""

from __future__ import annotations

from typing import TYPE_CHECKING

from defint.algebra.expansion import as_monomial
from defint.algebra.nodes import INFINITY, TRUE, ZERO, Add
from defint.asymptotics.convergence import convergence
from defint.integrate.intervals import by_difference
from defint.integrate.problem import Answer, Problem
from defint.integrate.sums import sum_of
from defint.rulebook.rule import T

if TYPE_CHECKING:
    from defint.integrate.solver import Solver

_ALLOWANCE = 10


def _converges(problem: Problem) -> bool:
    verdict = convergence(problem.integrand, problem.t, problem.lo, problem.hi, problem.context)
    return verdict is not None and problem.facts.residue(verdict.condition) is TRUE


def by_tails(problem: Problem, solver: Solver) -> Answer | None:
    """(a, b) as (0, b) less (0, a); or, if the integrand is too large at 0, as (a, oo) less (b, oo)."""
    if (
        problem.t != T
        or "difference" in problem.history
        or any(isinstance(b, Add) for b, _ in problem.factors)
    ):
        return None
    monomials = [as_monomial(function.args[-1], T) for function in problem.functions]
    if not all(monomial and problem.facts.is_real(monomial[0]) for monomial in monomials):
        return None
    outer = problem.with_(hi=INFINITY, after="difference")
    with solver.allowance(_ALLOWANCE):
        if _converges(problem.with_(lo=ZERO)) or not _converges(outer):
            return by_difference(problem, solver)
        return sum_of([outer, outer.with_(-problem.integrand, lo=problem.hi)], solver)
