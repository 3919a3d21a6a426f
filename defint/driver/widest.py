"""Choose the form of an answer that can be continued furthest."""

from __future__ import annotations

from defint.algebra import directions as d
from defint.algebra.conditions import conjuncts
from defint.algebra.nodes import ONE, E, Singular, Sym
from defint.algebra.plane_facts import PlaneFacts
from defint.algebra.traversal import substitute
from defint.context import Context
from defint.driver.continuation import Continuation, confined
from defint.driver.evaluation import Evaluation
from defint.driver.parity import parity_in
from defint.driver.regions import Domains
from defint.driver.stages import is_elementary, reduced
from defint.integrate.problem import Answer, Problem

_MAX_GROWTH = 1.5


def widest(found: Evaluation, problem: Problem, continuation: Continuation) -> tuple[Answer, Domains]:
    """Stage 3 may have picked a form that suits positive values only.

    Then the series is continued instead.
    """
    answer, domains = narrow = continuation.widened(found.answer)
    short = [x for x in continuation.movable if _falls_short(x, domains[x], answer, problem)]
    if not short or found.series is None or found.series == found.answer.value:
        return narrow
    series, wider = continuation.widened(Answer(found.series, found.answer.condition))
    if any(domains[x] & ~wider[x] for x in domains) or all(wider[x] == domains[x] for x in short):
        return narrow
    known = (
        c
        for c in conjuncts(problem.facts.condition)
        if all(wider.get(x, d.POSITIVE) == d.POSITIVE for x in c.free)
    )
    context = Context(problem.context.rules, PlaneFacts(series.condition, *known))
    try:
        value = reduced(series.value, context)
    except Singular:
        return narrow
    # A longer form is worth it for the variable of a transform, which is often complex.
    frees_a_rate = any(wider[x] != domains[x] for x in short if x in dict(problem.factors).get(E, ONE).free)
    is_too_long = not frees_a_rate and len(value) > _MAX_GROWTH * len(answer.value)
    if not is_elementary(value) and (is_elementary(answer.value) or is_too_long):
        return narrow
    problem.context.log[found.steps :] = context.log
    return Answer(value, series.condition), wider


def _falls_short(x: Sym, domain: int, answer: Answer, problem: Problem) -> bool:
    """False where the answer has all that convergence allows, or all that parity needs."""
    if domain != d.RIGHT_HALF:
        return domain != d.ANYWHERE
    free = confined(x, d.ANYWHERE)
    region = substitute(answer.condition, {confined(x, domain): free})
    is_bounded = any(free in c.free for c in conjuncts(region))
    return (is_bounded or x in dict(problem.factors).get(E, ONE).free) and parity_in(x, problem) is None
