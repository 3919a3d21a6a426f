"""Parameter values at which a formula breaks down although the integral exists."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from defint.algebra import directions as d
from defint.algebra.arithmetic import factors_of
from defint.algebra.calls import call, items_of
from defint.algebra.complex_parts import re
from defint.algebra.conditions import (
    all_of,
    any_of,
    at_least,
    conjuncts,
    equal,
    integer,
    is_call,
    negation,
    piecewise,
    unequal,
)
from defint.algebra.expansion import as_linear
from defint.algebra.facts import Facts
from defint.algebra.nodes import FALSE, HALF, ONE, PI, TRUE, ZERO, Add, Expr, Fn, Mul, Num, Singular, Sym
from defint.algebra.plane_facts import PlaneFacts
from defint.algebra.properties import is_integer, is_real, where
from defint.algebra.rational import factor, is_zero
from defint.algebra.traversal import children, map_functions, substitute
from defint.asymptotics.limits import limit_at
from defint.context import Context
from defint.driver.outcomes import NoAnswer
from defint.driver.stages import reduced
from defint.effort import SIDE_EFFORT, effort_limit
from defint.integrate.pieces import NOT_SMOOTH
from defint.integrate.problem import Answer, Problem
from defint.rulebook.rule import T

_MAX_GAPS = 4


def finite_where(expr: Expr, context: Context) -> Expr:
    """The condition that no part of the formula is at a pole."""
    return all_of(*(context.facts.residue(need) for need in dict.fromkeys(_needs(expr, context))))


def _needs(expr: Expr, context: Context) -> Iterator[Expr]:
    if not expr.free:
        return
    if isinstance(expr, Fn) and expr.name == "Piecewise":
        earlier: Expr = FALSE
        for value, condition in zip(expr.args[::2], expr.args[1::2], strict=True):
            branch = all_of(condition, negation(earlier))
            yield any_of(negation(branch), finite_where(value, _in_branch(branch, context)))
            earlier = any_of(earlier, condition)
        return
    if isinstance(expr, Mul):
        for base, exponent in expr.factors:
            is_safe = not context.facts.where(re(exponent)) & ~(
                d.NONNEGATIVE if is_integer(exponent) else d.POSITIVE
            )
            if not is_safe:
                yield from _nonzero(base, context)
            # The reciprocal of gamma is finite everywhere.
            is_entire = (
                isinstance(base, Fn) and base.name == "gamma" and isinstance(exponent, Num) and exponent.p < 0
            )
            for part in (*(children(base) if is_entire else (base,)), exponent):
                yield from _needs(part, context)
        return
    if isinstance(expr, Fn):
        yield from _off_poles(expr, context)
    for child in children(expr):
        yield from _needs(child, context)


def _in_branch(branch: Expr, context: Context) -> Context:
    """A branch's condition may pick one member of an `or` among the facts."""
    members = conjuncts(context.facts.condition)
    choices = [c for c in members if is_call(c, "or")]
    sure = Facts(branch, *(c for c in members if c not in choices))
    return Context(context.rules, PlaneFacts(sure.condition, *map(sure.residue, choices)))


def _nonzero(expr: Expr, context: Context) -> Iterator[Expr]:
    if not expr.free or context.facts.is_nonzero(expr):
        return
    if isinstance(expr, Fn):
        x = expr.args[0]
        if expr.name in ("sin", "cos"):
            yield negation(integer(x / PI + (HALF if expr.name == "cos" else ZERO)))
        elif expr.name == "log":
            yield unequal(x, ONE)
        elif expr.name in ("Abs", "sign") or (expr.name == "sinh" and context.facts.is_real(x)):
            yield from _nonzero(x, context)
        else:
            yield unequal(expr)
        return
    factors = factors_of(factor(expr) if isinstance(expr, Add) else expr)
    if len(factors) == 1 and factors[0][1] is ONE and not isinstance(factors[0][0], Fn):
        yield unequal(factors[0][0])
    else:
        for base, _ in factors:
            yield from _nonzero(base, context)


def _no_pole_of_gamma(x: Expr, facts: Facts) -> Expr:
    if facts.is_positive(re(x)):
        return TRUE
    if facts.is_positive(re(x) + 1):
        return unequal(x)
    return negation(all_of(integer(x), at_least(-re(x))))


def _off_poles(function: Fn, context: Context) -> Iterator[Expr]:
    if function.name in ("gamma", "polygamma"):
        yield _no_pole_of_gamma(function.args[-1], context.facts)
    elif function.name == "hyper":
        yield from (_no_pole_of_gamma(b, context.facts) for b in items_of(function.args[1]))
    elif function.name == "meijerg":
        an, bm = items_of(function.args[0]), items_of(function.args[2])
        yield from (_no_pole_of_gamma(1 + b - a, context.facts) for a in an for b in bm)
    elif function.name == "log":
        yield from _nonzero(function.args[0], context)
    elif function.name == "zeta":
        yield unequal(function.args[0], ONE)
    elif function.name in ("lowergamma", "betainc"):
        yield _no_pole_of_gamma(function.args[0], context.facts)
    elif function.name in ("elliptic_k", "atanh"):
        yield unequal(function.args[0], ONE)


def completed(answer: Answer, problem: Problem, solve: Callable[[Problem], Answer]) -> Answer:
    """Exclude the poles of the formula, and fill in the values that a method or a case left out.

    A pole in a continuous parameter is only excluded, as tables do. One in an integer gets its own branch.
    """
    context = problem.context.assuming(answer.condition)
    if not all(map(is_real, answer.condition.free)):
        context = Context(context.rules, PlaneFacts(context.facts.condition), context.log)
    poles = finite_where(answer.value, context)
    if poles is not TRUE:  # no need to exclude values at which the integrand itself has no meaning
        given = [c for c in conjuncts(finite_where(problem.integrand, context)) if problem.t not in c.free]
        poles = all_of(*(c for c in conjuncts(poles) if c not in given))
    in_integers = [gap for gap in _gaps(poles) if all(x.integer for x in gap.free)]
    return gaps_filled(answer.provided(poles), problem, solve, _gaps(answer.condition) + in_integers)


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
