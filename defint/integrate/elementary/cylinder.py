"""Whole powers times a Bessel function of whole order, brought to order 0 by parts."""

from __future__ import annotations

from typing import TYPE_CHECKING

from defint.algebra.arithmetic import add
from defint.algebra.calls import call
from defint.algebra.expansion import as_monomial
from defint.algebra.nodes import ONE, ZERO, Expr
from defint.algebra.properties import as_int
from defint.integrate.elementary.interval import across, is_smooth
from defint.integrate.problem import Answer, Problem, total

if TYPE_CHECKING:
    from defint.integrate.solver import Solver

# The signs in (C(n, z)/z**n)' = up * C(n + 1, z)/z**n and (z*C(1, z))' = down * z*C(0, z).
_SIGNS = {"besselj": (-1, 1), "bessely": (-1, 1), "besseli": (1, 1), "besselk": (-1, -1)}
_MAX_ORDER = 40


def by_lower_order(problem: Problem, solver: Solver) -> Answer | None:
    t, function = problem.t, problem.functions[0]
    if function.name not in _SIGNS:
        return None
    weight, monomial = problem.integrand / function, as_monomial(function.args[1], t)
    m, n = as_int(dict(problem.factors).get(t, ZERO)), as_int(function.args[0])
    if m is None or n is None or weight != t**m or monomial is None or monomial[1] is not ONE:
        return None
    if not 0 <= n <= _MAX_ORDER or abs(m) > _MAX_ORDER or (n == 0 and m in (0, -1)) or not is_smooth(problem):
        return None
    (up, down), a = _SIGNS[function.name], monomial[0]

    def term(power: int, order: int) -> Expr:
        return t**power * call(function.name, ONE * order, a * t)

    terms: list[Expr] = []
    share: Expr = ONE
    while share is not ZERO and (n or m not in (0, -1)):
        if n == 0 and m > 0:
            part, rest, m, n = term(m, 1) * down / a, (1 - m) * down / a, m - 1, 1
        elif n == 0:
            part, rest, m, n = term(m + 1, 0) / (m + 1), -up * a / (m + 1), m + 1, 1
        elif n == 1 and m < 0:
            part, rest, m, n = term(m + 1, 1) / m, -down * a / m, m + 1, 0
        else:
            part, rest, m, n = term(m, n - 1) * up / a, (1 - m - n) * up / a, m - 1, n - 1
        terms.append(share * part)
        share *= rest
    ends, left = across(add(*terms), problem), problem.with_(share * term(m, n))
    problem.context.record(2, ("parts.order", "DLMF 10.6.6, 10.29.4"), problem.integral, ends + left.integral)
    answer = solver.integrate(left)
    return answer and total([Answer(ends), answer])
