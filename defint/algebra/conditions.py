"""Conditions, as function nodes: gt, ge, eq, ne and integer of one expression; and, or, not.

`gt(x)` says that x is real and above zero. Each constructor folds to TRUE or FALSE where it can.
"""

from __future__ import annotations

from collections.abc import Iterable

from defint.algebra import directions as d
from defint.algebra.arithmetic import factors_of, mul, power, primitive, scale, split_constant
from defint.algebra.expansion import expand
from defint.algebra.memory import remembered
from defint.algebra.nodes import FALSE, MINUS_ONE, ONE, TRUE, ZERO, Add, Expr, Fn, Mul, Num, raw_call
from defint.algebra.properties import is_integer, is_nonzero, is_positive, is_real, where

RELATIONS = {"gt": d.POSITIVE, "ge": d.NONNEGATIVE, "eq": d.ZERO_VALUE, "ne": d.NONZERO}
CONDITION_NAMES = frozenset((*RELATIONS, "integer", "and", "or", "not"))


def is_call(expr: Expr, name: str) -> bool:
    return isinstance(expr, Fn) and expr.name == name


@remembered
def relation(name: str, expr: Expr) -> Expr:
    for attempt in range(2):
        regions = where(expr)
        if not regions & ~RELATIONS[name]:
            return TRUE
        if not regions & RELATIONS[name]:
            return FALSE
        expr = _without_known_factors(expr, keep_sign=name in ("gt", "ge"))
        if attempt == 0 and isinstance(expr, Add):
            expr = expand(expr)
    return raw_call(name, (expr,))


def _without_known_factors(expr: Expr, keep_sign: bool) -> Expr:
    if isinstance(expr, Mul):
        powers = [power(base, exponent) for base, exponent in expr.factors]
        known = is_positive if keep_sign else is_nonzero
        rest = mul(*(factor for factor in powers if not known(factor)))
        if not keep_sign and len(factors := factors_of(rest)) == 1 and is_positive(factors[0][1]):
            rest = factors[0][0]
        expr = scale(MINUS_ONE, rest) if keep_sign and expr.coefficient.p < 0 else rest
    if isinstance(expr, Add):
        content, rest = primitive(expr)
        return scale(MINUS_ONE, rest) if keep_sign and content.p < 0 else rest
    return expr


def greater(left: Expr, right: Expr = ZERO) -> Expr:
    return relation("gt", left - right)


def at_least(left: Expr, right: Expr = ZERO) -> Expr:
    return relation("ge", left - right)


def equal(left: Expr, right: Expr = ZERO) -> Expr:
    return relation("eq", left - right)


def unequal(left: Expr, right: Expr = ZERO) -> Expr:
    return relation("ne", left - right)


@remembered
def integer(expr: Expr) -> Expr:
    if is_integer(expr):
        return TRUE
    constant, rest = split_constant(expr)
    if is_integer(rest) or not where(expr) & d.REAL:
        return FALSE
    if not expr.free:
        from defint.algebra.estimate import estimate

        value = estimate(expr)
        if value is not None and abs(value) < 1e4 and abs(value - round(value.real)) > 1e-4:
            return FALSE
    lead = rest.terms[0][1] if isinstance(rest, Add) else rest.coefficient if isinstance(rest, Mul) else ONE
    sign = -1 if lead.p < 0 else 1
    return raw_call("integer", (rest * sign + _fractional_part(constant, sign),))


def _fractional_part(constant: Num, sign: int) -> Expr:
    return ONE * (sign * constant.p % constant.q) / constant.q


def _junction(name: str, conditions: Iterable[Expr], neutral: Expr, absorbing: Expr) -> Expr:
    members: set[Expr] = set()
    for condition in conditions:
        if condition is absorbing:
            return absorbing
        if isinstance(condition, Fn) and condition.name == name:
            members.update(condition.args)
        elif condition is not neutral:
            members.add(condition)
    if len(members) < 2:
        return members.pop() if members else neutral
    return raw_call(name, tuple(sorted(members)))


@remembered
def all_of(*conditions: Expr) -> Expr:
    return _junction("and", conditions, TRUE, FALSE)


def any_of(*conditions: Expr) -> Expr:
    return _junction("or", conditions, FALSE, TRUE)


@remembered
def negation(condition: Expr) -> Expr:
    if not isinstance(condition, Fn):
        return FALSE if condition is TRUE else TRUE
    name, first = condition.name, condition.args[0]
    if name == "not":
        return first
    if name in ("and", "or"):
        return (any_of if name == "and" else all_of)(*map(negation, condition.args))
    if name in ("eq", "ne"):
        return raw_call("ne" if name == "eq" else "eq", condition.args)
    if name in ("gt", "ge") and is_real(first):
        return relation("ge" if name == "gt" else "gt", -first)
    return raw_call("not", (condition,))


def conjuncts(condition: Expr) -> tuple[Expr, ...]:
    if isinstance(condition, Fn) and condition.name == "and":
        return condition.args
    return () if condition is TRUE else (condition,)


def is_generic(condition: Expr) -> bool:
    """True if the condition fails on a thin set only, as `a != b` and `not integer(nu)` do."""
    if not isinstance(condition, Fn):
        return condition is TRUE
    if condition.name in ("and", "or"):
        return (all if condition.name == "and" else any)(map(is_generic, condition.args))
    if condition.name == "ne":
        return any(not symbol.integer for symbol in condition.free)
    inner = condition.args[0]
    return condition.name == "not" and is_call(inner, "integer") and any(not s.integer for s in inner.free)


def piecewise(*values_and_conditions: Expr) -> Expr:
    """Arguments alternate: value, condition, value, condition. The first condition that holds counts."""
    kept: list[Expr] = []
    for value, condition in zip(values_and_conditions[::2], values_and_conditions[1::2], strict=True):
        if condition is FALSE:
            continue
        if kept and kept[-2] == value:
            condition = any_of(kept.pop(), condition)
            kept.pop()
        if condition is TRUE and not kept:
            return value
        kept += (value, condition)
        if condition is TRUE:
            break
    return raw_call("Piecewise", tuple(kept))
