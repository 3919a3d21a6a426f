"""Named functions at special parameters."""

from __future__ import annotations

from typing import TYPE_CHECKING

from defint.algebra.calls import items_of, looks_negative
from defint.algebra.nodes import Expr, Fn
from defint.algebra.traversal import functions_in
from defint.reduce.lookup import entries
from defint.reduce.plainness import rank_of
from defint.reduce.series import may_be_pole

if TYPE_CHECKING:
    from defint.reduce.reducer import Reducer


def reduce_named(function: Fn, limit: int, reducer: Reducer) -> Expr | None:
    """The first rule that ends in plainer functions; failing that, one that makes the order positive."""
    context = reducer.context
    for entry in entries("reduction", "", function.name, context):
        value = entry.apply(function, context.facts)
        bound = min(limit, rank_of(function))
        if (
            value is not None
            and not _may_hit_pole(value)
            and (value := reducer.step(entry.rule, function, value, bound))
        ):
            return value
    for entry in entries("reduction", "symmetry", function.name, context):
        if looks_negative(function.args[0]) and (value := entry.apply(function, context.facts)) is not None:
            twins = [f for f in functions_in(value) if f.name == function.name]
            if twins and not looks_negative(twins[0].args[0]):
                return reducer.step(entry.rule, function, value)
    return None


def _may_hit_pole(value: Expr) -> bool:
    """A series over gamma(lower parameter) reads infinity times zero at a pole."""
    series = (f for f in functions_in(value) if f.name == "hyper")
    return any(may_be_pole(b) for f in series for b in items_of(f.args[1]))
