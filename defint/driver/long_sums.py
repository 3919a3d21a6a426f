"""A long sum is integrated term by term, so that the cost grows as its length does."""

from __future__ import annotations

from collections.abc import Callable

from defint.algebra.arithmetic import add, factors_of, terms_of
from defint.algebra.nodes import ONE, TRUE, Add, Expr, Sym
from defint.context import Context
from defint.driver.outcomes import Diverges, Unsolved
from defint.driver.stages import tidied
from defint.integrate.problem import Answer, total

_LONG = 12
_MAX_TIDIED_LENGTH = 3000


def terms_of_long_sum(integrand: Expr, t: Sym) -> list[Expr]:
    """The terms, each with the factors that stand outside the sum. Empty if there is no long sum."""
    for base, exponent in factors_of(integrand):
        if isinstance(base, Add) and exponent is ONE and sum(t in x.free for x, _ in base.terms) > _LONG:
            outside = integrand / base
            return [term * outside for term in terms_of(base)]
    return []


def term_by_term(terms: list[Expr], integrate: Callable[[Expr], Answer], context: Context) -> Answer:
    """Terms that diverge alone are taken together. Raises Unsolved at the first term that is out of reach."""
    answers, divergent = [], []
    for term in terms:
        try:
            answers.append(integrate(term))
        except Diverges:
            divergent.append(term)
    try:
        answer = total([*answers, *([integrate(add(*divergent))] if divergent else [])])
    except Diverges:
        if total(answers).condition is TRUE:
            raise
        raise Unsolved(
            "stage 2 can't tell whether other terms cancel {}, which diverges", add(*divergent)
        ) from None
    if len(answer.value) > _MAX_TIDIED_LENGTH:
        return answer
    return Answer(tidied(answer.value, context.assuming(answer.condition)), answer.condition)
