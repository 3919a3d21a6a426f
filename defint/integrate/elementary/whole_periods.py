"""Periodic integrands on a finite interval: whole periods are counted and moved."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from defint.algebra import directions as d
from defint.algebra.calls import call
from defint.algebra.conditions import greater
from defint.algebra.expansion import expand
from defint.algebra.nodes import ONE, PI, ZERO, Expr, symbol
from defint.algebra.properties import is_integer
from defint.algebra.traversal import substitute
from defint.integrate.elementary.circular import known_floor, lines_of_waves, positive_rate
from defint.integrate.elementary.interval import INFINITE, is_smooth
from defint.integrate.problem import Answer, Problem, total
from defint.integrate.substitutions import common_measure
from defint.integrate.sums import sum_of
from defint.rulebook.rule import T_REAL

if TYPE_CHECKING:
    from defint.integrate.solver import Solver


def _period(problem: Problem) -> Expr:
    slopes = [slope for slope, _ in lines_of_waves(problem).values()]
    rate = common_measure(slopes) or next((x for x in slopes if all(is_integer(y / x) for y in slopes)), None)
    half, whole = PI / positive_rate(rate, problem), substitute(problem.integrand, {problem.t: T_REAL})
    return half if substitute(whole, {T_REAL: T_REAL + half}) == whole else 2 * half


def by_phase(problem: Problem, solver: Solver) -> Answer | None:
    """Over a whole period, t may be shifted so that the innermost wave has no phase."""
    inner = [line for f, line in lines_of_waves(problem).items() if f not in dict(problem.factors)]
    offset = expand(inner[0][1] / inner[0][0]) if inner else ZERO
    if offset is ZERO or "phase" in problem.history or not problem.facts.is_real(offset):
        return None
    if not is_integer(expand((problem.hi - problem.lo) / _period(problem))):
        return None
    moved = problem.with_(substitute(problem.integrand, {problem.t: problem.t - offset}), after="phase")
    problem.context.record(2, ("substitute.phase", "change of variable"), problem.integral, moved.integral)
    return solver.integrate(moved) if is_smooth(moved) else None


def with_open_count(problem: Problem, integrate: Callable[[Problem], Answer | None]) -> Answer | None:
    """A symbolic upper limit: so many whole periods as `floor` counts, and what is left of one."""
    lo, hi = problem.lo, problem.hi
    if lo in INFINITE or hi in INFINITE or lo.free or not hi.free or "periods" in problem.history:
        return None
    period, rest = _period(problem), symbol("remainder", d.POSITIVE)
    count = call("floor", expand((hi - lo) / period))
    if rest in hi.free or (one := integrate(problem.with_(hi=lo + period, after="periods"))) is None:
        return None
    part = integrate(
        problem.with_(hi=lo + rest, context=problem.context.assuming(greater(period, rest)), after="periods")
    )
    if part is None or rest in part.condition.free:
        return None
    return total([one.times(count), part.substituted({rest: hi - lo - count * period})])


def by_open_count(problem: Problem, solver: Solver) -> Answer | None:
    return with_open_count(problem, lambda part: sum_of([part], solver))


def by_periods(problem: Problem, solver: Solver) -> Answer | None:
    """Whole periods are moved to (0, period), and counted."""
    if problem.lo in INFINITE or problem.hi in INFINITE or "periods" in problem.history:
        return None
    period, whole = _period(problem), substitute(problem.integrand, {problem.t: T_REAL})
    turns = expand((problem.hi - problem.lo) / period)
    count = turns if is_integer(turns) else known_floor(turns, problem)
    if count is None or count is ZERO or (turns is ONE and problem.lo is ZERO):
        return None
    one = solver.integrate(problem.with_(whole, ZERO, period, t=T_REAL, after="periods"))
    rest = one and solver.integrate(problem.with_(hi=expand(problem.hi - count * period), after="periods"))
    return one and rest and total([one.times(count), rest])
