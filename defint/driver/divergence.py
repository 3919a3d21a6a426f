"""Proofs of divergence that one leading term can't give."""

from __future__ import annotations

from defint.algebra.conditions import conjuncts, is_call, negation
from defint.algebra.nodes import INFINITY, ZERO, Expr
from defint.asymptotics.convergence import convergence
from defint.asymptotics.ranges import Interval
from defint.asymptotics.terms import FAILURES
from defint.driver.outcomes import Diverges
from defint.integrate.problem import MINUS_INFINITY, Problem

_MAX_CASE_DEPTH = 3
_OVER_A_PERIOD = 7


def _without_decay(piece: Problem) -> Diverges | None:
    """On an infinite interval, an integrand such as 1/(3 + cos(t)) that keeps away from zero."""
    if piece.hi != INFINITY and piece.lo != MINUS_INFINITY:
        return None
    try:
        values = Interval(piece.t, piece.lo, piece.hi, piece.facts).range(piece.integrand)
    except FAILURES:
        return None
    for edge in (values.low, (-values).low):
        if edge and piece.facts.is_positive(edge.value):
            point = piece.hi if piece.hi == INFINITY else piece.lo
            return Diverges(point, "the integrand keeps its sign and a size of at least {}", edge.value)
    return None


def divergence_near_the_start(piece: Problem) -> Diverges | None:
    """An infinite interval may hold too many poles to list, as it does for tan(t). The first one will do."""
    if piece.hi == INFINITY:
        lo = ZERO if piece.lo == MINUS_INFINITY else piece.lo
    elif piece.lo == MINUS_INFINITY:
        lo = piece.hi - _OVER_A_PERIOD
    else:
        return None
    verdict = convergence(piece.integrand, piece.t, lo, lo + _OVER_A_PERIOD, piece.context)
    return Diverges(*verdict.divergence) if verdict and verdict.divergence else None


def divergence_by_cases(pieces: list[Problem], assumed: tuple[Expr, ...] = ()) -> Diverges | None:
    """t**s on (0, oo) diverges at one end for some s, and at the other for the rest. None without a proof."""
    conditions = []
    for piece in pieces:
        context = piece.context.assuming(*assumed)
        if (endless := _without_decay(piece)) is not None:
            return endless
        if (verdict := convergence(piece.integrand, piece.t, piece.lo, piece.hi, context)) is None:
            return None
        if verdict.divergence is not None:
            return Diverges(*verdict.divergence)
        conditions += [c for c in conjuncts(context.facts.residue(verdict.bounds)) if is_call(c, "gt")]
    if not conditions or len(assumed) == _MAX_CASE_DEPTH:
        return None
    bound = min(conditions, key=len)
    first = divergence_by_cases(pieces, (*assumed, bound))
    second = first and divergence_by_cases(pieces, (*assumed, negation(bound)))
    if first is None or second is None:
        return None
    reason = f"{first.reason}, if {{}}; if not, then at {{}} {second.reason}"
    return Diverges(first.point, reason, *first.subjects, bound, second.point, *second.subjects)
