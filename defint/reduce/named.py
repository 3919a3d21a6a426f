"""Named functions at special parameters."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from defint.algebra.calls import items_of, looks_negative
from defint.algebra.nodes import Add, Expr, Fn, Mul
from defint.algebra.properties import as_int
from defint.algebra.size import size
from defint.algebra.traversal import children, functions_in
from defint.context import Context
from defint.reduce.lookup import entries
from defint.reduce.plainness import rank_of
from defint.reduce.series import may_be_pole
from defint.rulebook.rule import Rule

if TYPE_CHECKING:
    from defint.reduce.reducer import Reducer


def has_rules(function: Fn, context: Context) -> bool:
    return any(
        entry.may_fit(function, context.facts)
        for role in ("", "symmetry")
        for entry in entries("reduction", role, function.name, context)
    )


def reduce_named(function: Fn, limit: int, reducer: Reducer) -> Expr | None:
    """The first rule that ends in plainer functions; failing that, one that makes the order positive."""
    context = reducer.context
    for entry in entries("reduction", "", function.name, context):
        value = entry.apply(function, context.facts)
        if value is None or _may_hit_pole(value):
            continue
        if value := reducer.attempt(partial(_carried_on, entry.rule, function, value, limit, reducer)):
            return value
    for entry in entries("reduction", "symmetry", function.name, context):
        if looks_negative(function.args[0]) and (value := entry.apply(function, context.facts)) is not None:
            twins = [f for f in functions_in(value) if f.name == function.name]
            if twins and not looks_negative(twins[0].args[0]):
                return reducer.step(entry.rule, function, value)
    return None


def _carried_on(rule: Rule, function: Fn, value: Expr, limit: int, reducer: Reducer) -> Expr | None:
    """A commoner function is no gain if it is long and its argument is a tower of roots."""
    result = reducer.step(rule, function, value, min(limit, rank_of(function)))
    if result is None or size(result) <= 2 * size(function):
        return result
    allowed = max(1, _root_depth(function))
    return None if any(rank_of(f) and _root_depth(f) > allowed for f in functions_in(result)) else result


def _root_depth(expr: Expr) -> int:
    if isinstance(expr, Mul):
        depths = (_root_depth(b) + (isinstance(b, (Add, Mul)) and as_int(e) is None) for b, e in expr.factors)
        return max(depths)
    return max(map(_root_depth, children(expr)), default=0)


def _may_hit_pole(value: Expr) -> bool:
    """A series over gamma(lower parameter) reads infinity times zero at a pole."""
    series = (f for f in functions_in(value) if f.name == "hyper")
    return any(may_be_pole(b) for f in series for b in items_of(f.args[1]))
