"""Logarithms of products as sums, and a product of two logarithms as three squares."""

from __future__ import annotations

from typing import TYPE_CHECKING

from defint.algebra.arithmetic import add, factors_of, mul, power
from defint.algebra.calls import log
from defint.algebra.conditions import is_call
from defint.algebra.nodes import ONE, Expr
from defint.algebra.rational import factor
from defint.algebra.traversal import children, replace
from defint.integrate.elementary.interval import sign_on
from defint.integrate.problem import Answer, Problem
from defint.integrate.sums import sum_of

if TYPE_CHECKING:
    from defint.integrate.solver import Solver

_ALLOWANCE = 8


def _split(argument: Expr, problem: Problem) -> Expr:
    terms, rest = [], []
    for base, exponent in factors_of(factor(argument)):
        sign = sign_on(base, problem) if problem.t in base.free and problem.facts.is_real(exponent) else 0
        if sign:
            terms.append(exponent * log(base * sign))
            rest.append((ONE * sign) ** exponent)
        else:
            rest.append(power(base, exponent))
    return add(*terms, log(mul(*rest)))


def by_splitting(problem: Problem, solver: Solver) -> Answer | None:
    if "split logarithms" in problem.history:
        return None
    logs = [base for base, exponent in problem.factors if is_call(base, "log") and exponent is ONE]
    forms: dict[Expr, Expr] = {f: _split(f.args[0], problem) for f in problem.functions if f.name == "log"}
    integrand = replace(problem.integrand, forms)
    with solver.allowance(_ALLOWANCE):
        if integrand != problem.integrand and "two logarithms" not in problem.history:
            return solver.integrate(problem.with_(integrand, after="split logarithms"))
        if len(logs) != 2 or len(problem.functions) != 2 or "two logarithms" in problem.history:
            return None
        (x,), (y,) = map(children, logs)
        if sign_on(x, problem) <= 0 or sign_on(y, problem) <= 0:
            return None
        weight = problem.integrand / mul(*logs) / 2
        squares = (logs[0] ** 2, logs[1] ** 2, -(log(x / y) ** 2))
        return sum_of([problem.with_(weight * square, after="two logarithms") for square in squares], solver)
