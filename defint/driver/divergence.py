"""Divergence at one end for some parameters and at the other for the rest, as of t**s on (0, oo)."""

from __future__ import annotations

from defint.algebra.conditions import conjuncts, is_call, negation
from defint.algebra.nodes import Expr
from defint.asymptotics.convergence import convergence
from defint.driver.outcomes import Diverges
from defint.integrate.problem import Problem

_MAX_CASE_DEPTH = 3


def divergence_by_cases(pieces: list[Problem], assumed: tuple[Expr, ...] = ()) -> Diverges | None:
    """None unless one of the pieces provably diverges in every case."""
    conditions = []
    for piece in pieces:
        context = piece.context.assuming(*assumed)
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
