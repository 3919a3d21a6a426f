"""Parameter values at which a formula has no finite value."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from defint.algebra import directions as d
from defint.algebra.arithmetic import factors_of
from defint.algebra.calls import items_of
from defint.algebra.complex_parts import re
from defint.algebra.conditions import (
    all_of,
    any_of,
    at_least,
    conjuncts,
    integer,
    is_call,
    negation,
    unequal,
)
from defint.algebra.facts import Facts
from defint.algebra.nodes import (
    FALSE,
    HALF,
    ONE,
    PI,
    TRUE,
    ZERO,
    Add,
    Expr,
    Fn,
    Mul,
    Num,
    number,
    raw_call,
)
from defint.algebra.plane_facts import PlaneFacts
from defint.algebra.properties import is_integer
from defint.algebra.rational import factor
from defint.algebra.traversal import children
from defint.asymptotics.behaviour import obstacles
from defint.asymptotics.limits import limit_at
from defint.context import Context
from defint.integrate.pieces import NOT_SMOOTH
from defint.rulebook.rule import T

_MAX_POINTS = 2
# Their last argument is discrete, or its poles are dealt with apart.
_NO_BRANCH_POINT = frozenset(("list", "hyper", "log", "KroneckerDelta", "RisingFactorial", "Mod"))


def finite_where(expr: Expr, context: Context) -> Expr:
    """The condition that no part of the formula is at a pole."""
    return all_of(*(context.facts.residue(need) for need in dict.fromkeys(_needs(expr, context))))


def _needs(expr: Expr, context: Context) -> Iterator[Expr]:
    if not expr.free:
        return
    if isinstance(expr, Fn) and expr.name == "Piecewise":
        earlier: Expr = FALSE
        for value, condition in zip(expr.args[::2], expr.args[1::2], strict=True):
            branch = all_of(condition, negation(earlier))
            yield any_of(negation(branch), finite_where(value, _in_branch(branch, context)))
            earlier = any_of(earlier, condition)
        return
    if isinstance(expr, Mul):
        for base, exponent in expr.factors:
            is_safe = not context.facts.where(re(exponent)) & ~(
                d.NONNEGATIVE if is_integer(exponent) else d.POSITIVE
            )
            if not is_safe:
                yield from _nonzero(base, context)
            # The reciprocal of gamma is finite everywhere.
            is_entire = (
                isinstance(base, Fn) and base.name == "gamma" and isinstance(exponent, Num) and exponent.p < 0
            )
            for part in (*(children(base) if is_entire else (base,)), exponent):
                yield from _needs(part, context)
        return
    if isinstance(expr, Fn):
        yield from _off_poles(expr, context)
        yield from _off_the_origin(expr, context)
    for child in children(expr):
        yield from _needs(child, context)


def _in_branch(branch: Expr, context: Context) -> Context:
    """A branch's condition may pick one member of an `or` among the facts."""
    members = conjuncts(context.facts.condition)
    choices = [c for c in members if is_call(c, "or")]
    sure = Facts(branch, *(c for c in members if c not in choices))
    return Context(context.rules, PlaneFacts(sure.condition, *map(sure.residue, choices)))


def _nonzero(expr: Expr, context: Context) -> Iterator[Expr]:
    if not expr.free or context.facts.is_nonzero(expr):
        return
    if isinstance(expr, Fn):
        x = expr.args[0]
        if expr.name in ("sin", "cos"):
            yield negation(integer(x / PI + (HALF if expr.name == "cos" else ZERO)))
        elif expr.name == "log":
            yield unequal(x, ONE)
        elif expr.name in ("Abs", "sign") or (expr.name == "sinh" and context.facts.is_real(x)):
            yield from _nonzero(x, context)
        else:
            yield unequal(expr)
        return
    factors = factors_of(factor(expr) if isinstance(expr, Add) else expr)
    if len(factors) == 1 and factors[0][1] is ONE and not isinstance(factors[0][0], Fn):
        yield unequal(factors[0][0])
    else:
        for base, _ in factors:
            yield from _nonzero(base, context)


def _no_pole_of_gamma(x: Expr, facts: Facts) -> Expr:
    if facts.is_positive(re(x)):
        return TRUE
    if facts.is_positive(re(x) + 1):
        return unequal(x)
    return negation(all_of(integer(x), at_least(-re(x))))


def _off_poles(function: Fn, context: Context) -> Iterator[Expr]:
    name, args = function.name, function.args
    yield from (_no_pole_of_gamma(x, context.facts) for x in _gamma_arguments(name, args))
    if name == "log":
        yield from _nonzero(args[0], context)
    elif name in ("zeta", "elliptic_k", "atanh"):
        yield unequal(args[0], ONE)
    elif name == "elliptic_pi" and len(args) == 2:
        yield from (need for x in args for need in _nonzero(x - 1, context))


def _gamma_arguments(name: str, args: tuple[Expr, ...]) -> Sequence[Expr]:
    """The function has the poles of gamma at each of these."""
    if name in ("gamma", "polygamma", "lerchphi"):
        return args[-1:]
    if name in ("lowergamma", "betainc"):
        return args[:1]
    if name == "zeta":
        return args[1:]
    if name in ("appellf1", "appellf2"):
        return args[3:-2]
    if name == "hyper":
        return items_of(args[1])
    if name == "meijerg":
        return [1 + b - a for a in items_of(args[0]) for b in items_of(args[2])]
    if name == "lommels1":
        return [(args[0] + args[1] + 1) / 2, (args[0] - args[1] + 1) / 2]
    if name in ("legenq", "legenq3"):
        return [args[0] + args[1] + 1]
    return [2 * args[1] + 1] if name == "whitm" else []


def _off_the_origin(function: Fn, context: Context) -> Iterator[Expr]:
    """z**(1/3)*lowergamma(-1/3, z) has a limit at z = 0, but no value."""
    if function.name in NOT_SMOOTH or function.name in _NO_BRANCH_POINT:
        return
    *parameters, z = function.args
    if not z.free or context.facts.is_nonzero(z):
        return
    found = obstacles(function, context)
    if not (parameters if found is None else any(edge in (z, -z) for edge in (*found.cuts, *found.poles))):
        return
    if limit_at(raw_call(function.name, (*parameters, T)), T, ZERO, 1, context) is None:
        yield from _nonzero(z, context)


def as_points(need: Expr, facts: Facts) -> Expr:
    """nu != 0 in place of "nu is no integer", where the facts leave only that integer."""
    members = need.args if isinstance(need, Fn) and need.name == "or" else (need,)
    for member in members:
        whole = negation(member)
        if isinstance(whole, Fn) and whole.name == "integer":
            x = whole.args[0]
            others = (negation(other) for other in members if other != member)
            points = facts.assuming(*others).integer_values(x)
            if points is not None and points.stop - points.start <= _MAX_POINTS:
                return all_of(*(unequal(x, number(n)) for n in points))
    return need
