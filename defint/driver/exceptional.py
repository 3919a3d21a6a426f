"""Parameter values at which a formula breaks down although the integral exists."""

from __future__ import annotations

from collections.abc import Callable

from defint.algebra import directions as d
from defint.algebra.calls import call
from defint.algebra.conditions import (
    all_of,
    any_of,
    conjuncts,
    equal,
    piecewise,
)
from defint.algebra.expansion import as_linear
from defint.algebra.nodes import FALSE, TRUE, ZERO, Expr, Fn, Singular, Sym
from defint.algebra.plane_facts import PlaneFacts
from defint.algebra.properties import is_integer, is_real, where
from defint.algebra.rational import is_zero
from defint.algebra.traversal import map_functions, substitute, walk
from defint.asymptotics.limits import limit_at
from defint.context import Context
from defint.driver.outcomes import NoAnswer
from defint.driver.poles import as_points, finite_where
from defint.driver.stages import is_as_plain, reduced
from defint.effort import SIDE_EFFORT, effort_limit
from defint.integrate.pieces import NOT_SMOOTH
from defint.integrate.problem import Answer, Problem
from defint.rulebook.rule import T

_MAX_GAPS = 4
_MAX_OPTIONAL_GAPS = 2
_OPTIONAL_EFFORT = 30
_BRANCH_LENGTH = 60


def completed(answer: Answer, problem: Problem, solve: Callable[[Problem], Answer]) -> Answer:
    """Exclude the poles of the formula, and fill in the values that a method or a case left out.

    A pole in a continuous parameter gets its own branch only where that is cheap, short and as plain.
    """
    context = problem.context.assuming(answer.condition)
    if not all(map(is_real, answer.condition.free)):
        context = Context(context.rules, PlaneFacts(context.facts.condition), context.log)
    poles = finite_where(answer.value, context)
    if poles is not TRUE:  # no need to exclude values at which the integrand itself has no meaning
        given = [c for c in conjuncts(finite_where(problem.integrand, context)) if problem.t not in c.free]
        poles = all_of(*(as_points(c, context.facts) for c in conjuncts(poles) if c not in given))
    in_integers = [gap for gap in _gaps(poles) if all(x.integer for x in gap.free)]
    needed = _gaps(answer.condition) + in_integers
    answer = gaps_filled(answer.provided(poles), problem, solve, needed)
    optional = [gap for gap in _gaps(poles) if gap not in needed]
    for gap in optional if len(optional) <= _MAX_OPTIONAL_GAPS else ():
        with effort_limit(_OPTIONAL_EFFORT):
            wider = gaps_filled(answer, problem, solve, [gap])
        is_short = len(wider.value) < 2 * len(answer.value) + _BRANCH_LENGTH
        if is_short and gap not in walk(wider.condition) and is_as_plain(wider.value, answer.value):
            answer = wider
    return answer


def _gaps(condition: Expr) -> list[Fn]:
    """n > 0 leaves out one value too, if n is a natural number."""
    relations = (c for c in conjuncts(condition) if isinstance(c, Fn))
    return [c for c in relations if c.name == "ne" or (c.name == "gt" and _is_natural(c.args[0]))]


def _is_natural(x: Expr) -> bool:
    return is_integer(x) and not where(x) & ~d.NONNEGATIVE


def gaps_filled(
    answer: Answer, problem: Problem, solve: Callable[[Problem], Answer], gaps: list[Fn] | None = None
) -> Answer:
    """For each condition x != 0, the integral is done again at x = 0."""
    for gap in (_gaps(answer.condition) if gaps is None else gaps)[:_MAX_GAPS]:
        try:
            with effort_limit(SIDE_EFFORT):
                answer = _filled(answer, gap, problem, solve)
        except (NoAnswer, Singular):
            continue
    return answer


def _root_of(expr: Expr) -> tuple[Sym, Expr] | None:
    for x in sorted(expr.free, reverse=True):
        line = as_linear(expr, x)
        if line and not where(line[0]) & d.ZERO_VALUE:
            root = -line[1] / line[0]
            if where(root) & where(x) and (is_integer(root) or not x.integer):
                return x, root
    return None


def _filled(answer: Answer, gap: Fn, problem: Problem, solve: Callable[[Problem], Answer]) -> Answer:
    if (found := _root_of(gap.args[0])) is None:
        return answer
    point = dict([found])
    rest = all_of(*(c for c in conjuncts(answer.condition) if c != gap))
    there = problem.facts.residue(substitute(rest, point))
    if there is FALSE:
        return answer
    special_problem = problem.unlogged().with_values(point)
    special = solve(special_problem.with_(_with_values_at_zero(special_problem)))
    context = special_problem.context.assuming(there)
    needs = context.facts.residue(special.condition)
    if needs is FALSE:
        return answer
    condition = all_of(rest, any_of(gap, needs))
    if _agree(answer.value, point, special.value, context):
        return Answer(answer.value, condition)
    return Answer(piecewise(special.value, equal(gap.args[0]), *_branches(answer.value)), condition)


def _with_values_at_zero(problem: Problem) -> Expr:
    """A scale of zero leaves besselj(0, 0), which is 1, or Ei(0), which has no value."""

    def value(function: Fn) -> Expr:
        if function.args[-1] is not ZERO or function.name in NOT_SMOOTH or problem.t in function.free:
            return function
        limit = limit_at(call(function.name, *function.args[:-1], T), T, ZERO, 1, problem.context)
        if limit is None:
            raise Singular(f"{function.name} at 0")
        return limit

    return map_functions(problem.integrand, value)


def _branches(value: Expr) -> tuple[Expr, ...]:
    return value.args if isinstance(value, Fn) and value.name == "Piecewise" else (value, TRUE)


def _agree(general: Expr, point: dict[Sym, Expr], special: Expr, context: Context) -> bool:
    try:
        # A factor that vanishes there would hide the pole of another.
        if substitute(finite_where(general, Context(context.rules)), point) is FALSE:
            return False
        value = substitute(general, point)
        if finite_where(value, context) is not TRUE and value != special:
            return False
        return is_zero(value - special) or reduced(value - special, context) is ZERO
    except Singular:
        return False
