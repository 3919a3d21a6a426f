"""The three stages, wired together."""

from __future__ import annotations

from defint.algebra.nodes import Expr
from defint.context import Context
from defint.integrate.solver import Stages
from defint.reduce import reduce_series
from defint.reduce.plainness import ELEMENTARY, SERIES, rank
from defint.reduce.tidy import tidy
from defint.rewrite import rewrite_once, to_series

STAGES = Stages(to_series=to_series, rewrite_once=rewrite_once, reduce=reduce_series)


def reduced(expr: Expr, context: Context) -> Expr:
    """All of stage 3."""
    return tidied(reduce_series(expr, context), context)


def reduced_alone(expr: Expr, context: Context) -> Expr:
    """Stage 3 where no integral vouches for convergence, so that a sum carries its own condition."""
    return tidied(reduce_series(expr, context, conditional=True), context)


def is_elementary(expr: Expr) -> bool:
    return rank(expr) == ELEMENTARY


def is_as_plain(expr: Expr, other: Expr) -> bool:
    """In three grades: elementary, named, and a series."""
    first, second = ((rank(x) > ELEMENTARY) + (rank(x) >= SERIES) for x in (expr, other))
    return first <= second


def tidied(expr: Expr, context: Context) -> Expr:
    result = tidy(expr, context)
    if result != expr:
        context.record(3, ("tidy", "algebra on principal branches"), expr, result)
    return result
