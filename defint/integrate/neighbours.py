"""An entry for a neighbouring order of a Bessel function, differentiated in the function's scale."""

from __future__ import annotations

from typing import TYPE_CHECKING

from defint.algebra.calls import call
from defint.algebra.directions import POSITIVE
from defint.algebra.expansion import as_monomial
from defint.algebra.nodes import ONE, Fn
from defint.integrate import lookup
from defint.integrate.cases import with_room_for
from defint.integrate.problem import Answer, Problem

if TYPE_CHECKING:
    from defint.integrate.solver import Solver

# z*F(nu + step, z) = sign * (z*F'(nu, z) - step*nu*F(nu, z)), for the steps 1 and -1.
_SIGNS = {"besselj": (-1, 1), "bessely": (-1, 1), "besseli": (1, 1), "besselk": (-1, -1)}
_STEP = ("table.neighbour", "differentiation under the integral sign; DLMF 10.6.2 and 10.29.2")


def by_neighbouring_order(problem: Problem, solver: Solver) -> Answer | None:
    t = problem.t
    if problem.history & lookup.TAKEN_APART:
        return None
    for function, exponent in problem.factors:
        if not isinstance(function, Fn) or function.name not in _SIGNS or exponent is not ONE:
            continue
        order, argument = function.args
        monomial = as_monomial(argument, t)
        if monomial is None or t in order.free or not problem.facts.is_positive(monomial[0]):
            continue
        scale, part = solver.dummy("scale", POSITIVE), t ** monomial[1]
        for step, sign in zip((1, -1), _SIGNS[function.name], strict=True):
            neighbour = call(function.name, order - step, scale * part)
            lower = problem.with_(problem.integrand / function * neighbour / part)
            answer = lookup.from_table_in_any_way(lower, solver)
            if answer is None or not lookup.is_smooth_in(scale, answer):
                continue
            slope = problem.context.derivative(answer.value, scale)
            value = sign * (slope - step * (order - step) * answer.value / scale)
            result = Answer(value, with_room_for(scale, answer.condition)).substituted({scale: monomial[0]})
            problem.context.record(2, _STEP, problem.integral, result.value)
            return result
    return None
