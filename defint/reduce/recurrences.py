"""Bring the functions of one family to two adjacent orders, so that their terms can be collected."""

from __future__ import annotations

from defint.algebra.arithmetic import split_constant
from defint.algebra.expansion import as_linear
from defint.algebra.nodes import ZERO, Expr, Fn, Num, Singular, raw_call, symbol
from defint.algebra.properties import as_int
from defint.algebra.traversal import functions_in, replace
from defint.context import Context
from defint.deadline import checkpoint
from defint.reduce.lookup import entries
from defint.reduce.series import MAX_SYMBOLIC_SHIFT
from defint.reduce.tidy.terms import collected


def in_adjacent_orders(expr: Expr, context: Context) -> Expr:
    """A recurrence gives a function by the two orders below. The order is the first argument."""
    for _ in range(2 * MAX_SYMBOLIC_SHIFT):
        if len(functions_in(expr)) < 3:
            break
        checkpoint()
        try:
            replacements = dict(
                filter(None, (_outlier(family, context) for family in _families(expr, context)))
            )
            if not replacements:
                break
            expr = collected(replace(expr, replacements))
        except Singular:
            break
    return expr


def _families(expr: Expr, context: Context) -> list[list[Fn]]:
    families: dict[tuple[object, ...], list[Fn]] = {}
    for function in functions_in(expr):
        if entries("reduction", "recurrence", function.name, context):
            constant, rest = split_constant(function.args[0])
            families.setdefault((function.name, rest, constant.fraction % 1, function.args[1:]), []).append(
                function
            )
    return [
        sorted(family, key=lambda f: split_constant(f.args[0])[0].fraction) for family in families.values()
    ]


def _outlier(family: list[Fn], context: Context) -> tuple[Expr, Expr] | None:
    """The member that is furthest out, and its value by its neighbours."""
    low, high = family[0], family[-1]
    width = as_int(high.args[0] - low.args[0]) or 0
    if len(family) < 3 or width > MAX_SYMBOLIC_SHIFT:
        return None
    downward = not isinstance(order := low.args[0] + high.args[0], Num) or order.p > 0
    top = high if downward else raw_call(low.name, (low.args[0] + 2, *low.args[1:]))
    rules = entries("reduction", "recurrence", top.name, context)
    if (value := next(filter(None, (rule.apply(top, context.facts) for rule in rules)), None)) is None:
        return None
    if downward:
        return high, value
    unknown = symbol("lowest")
    line = as_linear(replace(value, {low: unknown}), unknown)
    return None if line is None or line[0] is ZERO else (low, (top - line[1]) / line[0])
