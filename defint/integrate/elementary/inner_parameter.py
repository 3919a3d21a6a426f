"""log(1 + g) and atan(g) as integrals over a factor c of g, which is integrated last.

The inner integrand keeps its sign as c moves, so that is sound wherever the integral converges absolutely.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from defint.algebra.conditions import greater
from defint.algebra.directions import POSITIVE
from defint.algebra.expansion import separate
from defint.algebra.nodes import ONE, ZERO, Add, Fn
from defint.algebra.traversal import has_function, substitute
from defint.integrate.elementary.interval import is_real_on, is_smooth
from defint.integrate.problem import Answer, Problem
from defint.integrate.sums import sum_of
from defint.rulebook.rule import T

if TYPE_CHECKING:
    from defint.integrate.solver import Solver

_ALLOWANCE = 6
_STEP = ("inner-parameter", "differentiation in a factor inside the logarithm or the arctangent")


def by_inner_parameter(problem: Problem, solver: Solver) -> Answer | None:
    found = [b for b, e in problem.factors if isinstance(b, Fn) and b.name in ("log", "atan") and e is ONE]
    if len(found) != 1:
        return None
    function, c = found[0], solver.dummy("factor", POSITIVE)
    g = function.args[0]
    if not is_real_on(g, problem) or (
        function.name == "log" and not (isinstance(g, Add) and g.constant is ONE)
    ):
        return None
    small = g if function.name == "atan" else g - 1
    top = separate(small, problem.t)[0]
    top = top if top.free and problem.facts.is_positive(top) else ONE
    g = small / top
    slope = g / (1 + (c * g) ** 2) if function.name == "atan" else g / (1 + c * g)
    context = problem.context.assuming(greater(top - c))
    inner = problem.with_(problem.integrand / function * slope, context=context, after="inner parameter")
    with solver.allowance(_ALLOWANCE):
        answer = sum_of([inner], solver) if is_smooth(problem, function) else None
    if answer is None or c in (condition := context.facts.residue(answer.condition)).free:
        return None
    value = substitute(solver.reduce(answer.value, context), {c: T})
    outer = problem.with_(value, ZERO, top, problem.context.assuming(condition), T, "inner parameter")
    if has_function(value, "Piecewise") or not is_smooth(outer):
        return None
    problem.context.record(2, _STEP, problem.integral, outer.integral)
    with solver.allowance(_ALLOWANCE):
        answer = solver.integrate(outer)
    return answer and answer.provided(condition)
