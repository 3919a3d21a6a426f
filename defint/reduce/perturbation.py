"""The value at a removable singularity in a parameter."""

from __future__ import annotations

from typing import TYPE_CHECKING

from defint.algebra import directions as d
from defint.algebra.nodes import ZERO, Expr, Sym, symbol

if TYPE_CHECKING:
    from defint.reduce.reducer import Reducer


def small_parameter(reducer: Reducer) -> Sym:
    return symbol(f"nudge{reducer.depth}", d.POSITIVE)


def at_zero(expr: Expr, epsilon: Sym, limit: int, reducer: Reducer) -> Expr | None:
    """The limit of `expr`, which is known to exist, if it ranks below `limit`."""
    from defint.asymptotics.limits import coefficient

    value = coefficient(expr, epsilon, 0, reducer.context, trusted=True) if expr is not ZERO else expr
    return value and reducer.below(value, limit)
