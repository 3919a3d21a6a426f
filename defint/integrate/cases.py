"""Answers that differ from one region of the parameters to another."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from defint.algebra.conditions import all_of, any_of, conjuncts, piecewise, unequal
from defint.algebra.facts import Facts
from defint.algebra.nodes import FALSE, TRUE, Expr, Fn, Sym
from defint.integrate.problem import Answer, Problem


def merged(cases: Sequence[tuple[Expr, Answer]], facts: Facts) -> Answer | None:
    """One answer from answers for regions that don't overlap. It holds on their union."""
    if not cases:
        return None
    args = [part for region, answer in cases for part in (answer.value, region)]
    regions = [region for region, _ in cases]
    shared = set.intersection(
        *({*conjuncts(region), *conjuncts(answer.condition)} for region, answer in cases)
    )
    own = [
        all_of(*(c for c in conjuncts(all_of(region, answer.condition)) if c not in shared))
        for region, answer in cases
    ]
    for index, region in enumerate(regions):
        args[2 * index + 1] = all_of(*(c for c in conjuncts(region) if c not in shared))
    args[-1] = TRUE
    return Answer(piecewise(*args), facts.residue(all_of(*shared, _union(own, facts))))


def _union(regions: list[Expr], facts: Facts) -> Expr:
    """x > 0 or x < 0 is x != 0, for a real x."""
    if len(regions) == 2 and all(isinstance(region, Fn) and region.name == "gt" for region in regions):
        first, second = (region.args[0] for region in regions if isinstance(region, Fn))
        if first == -second and facts.is_real(first):
            return unequal(first)
    return any_of(*regions)


def least_conditional(answers: Iterable[Answer | None], problem: Problem) -> Answer | None:
    """The first answer that needs no condition, else the first of any. The log keeps its steps alone."""
    log = problem.context.log
    start, fallback = len(log), None
    for answer in answers:
        condition = FALSE if answer is None else problem.facts.residue(answer.condition)
        if condition is TRUE:
            return answer
        if condition is not FALSE and fallback is None:
            fallback = answer, log[start:]
        del log[start:]
    if fallback is None:
        return None
    log += fallback[1]
    return fallback[0]


def with_room_for(parameter: Sym, condition: Expr) -> Expr:
    """Without the isolated values of `parameter`, at which a formula gives no limit and no derivative."""
    if not isinstance(condition, Fn) or parameter not in condition.free:
        return condition
    if condition.name in ("and", "or"):
        parts = (with_room_for(parameter, part) for part in condition.args)
        return (all_of if condition.name == "and" else any_of)(*parts)
    return FALSE if condition.name in ("eq", "integer") else condition
