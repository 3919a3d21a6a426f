"""Conditions as a person writes them: none that another implies, and Abs for a pair of signs."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from defint.algebra import directions as d
from defint.algebra.arithmetic import add, split_coefficient, terms_of
from defint.algebra.complex_parts import modulus
from defint.algebra.conditions import all_of, conjuncts, greater, is_call, unequal
from defint.algebra.facts import Facts
from defint.algebra.nodes import FALSE, ZERO, Expr, Fn
from defint.algebra.properties import where


def _follows(x: Expr, y: Expr) -> bool:
    """Whether x > 0 follows from y > 0, by being at least a positive multiple of y."""
    weights = {rest: weight for weight, rest in map(split_coefficient, terms_of(y))}
    shared = (
        weight / weights[rest]
        for weight, rest in map(split_coefficient, terms_of(x))
        if rest.free and rest in weights
    )
    return any(where(k) == d.POSITIVE and not where(x - k * y) & ~d.NONNEGATIVE for k in shared)


def _paired(x: Expr, y: Expr) -> Expr | None:
    """m - Abs(h), if x is m + h and y is m - h."""
    left, right = terms_of(x), set(terms_of(y))
    swing = [term for term in left if term not in right]
    if len(left) != len(right) or any(-term not in right or not term.free for term in swing):
        return None
    if any("Abs(" in str(split_coefficient(term)[1]) for term in swing):
        return None
    return x - add(*swing) - modulus(add(*swing))


def _merged(positives: list[Expr]) -> list[Expr]:
    """Each of `positives` is to be above zero."""
    pairs = [
        (len(both), both, x, y) for x, y in combinations(positives, 2) if (both := _paired(x, y)) is not None
    ]
    if not pairs:
        return positives
    # A single sign first, so that four conditions become m - Abs(a) - Abs(b).
    _, both, x, y = min(
        pairs, key=lambda pair: (len(terms_of(pair[2] - pair[3])), pair[2] - pair[3], pair[0])
    )
    rest = [z for z in positives if z not in (x, y)]
    twins = [(u, v) for _, _, u, v in pairs if u in rest and v in rest and x - y in (u - v, v - u)]
    gone = {z for twin in twins for z in twin}
    more = [_paired(u, v) or ZERO for u, v in twins]
    return _merged([*(z for z in rest if z not in gone), both, *more])


def _consequences(conditions: Sequence[Expr]) -> list[Expr]:
    """What is off a closed ray is not its end."""
    rays = [
        c.args[0] for c in conditions if isinstance(c, Fn) and c.name == "not" and is_call(c.args[0], "ge")
    ]
    return [unequal(ray.args[0]) for ray in rays if isinstance(ray, Fn)]


def worded(condition: Expr, facts: Facts) -> Expr:
    members = conjuncts(condition)
    if len(members) < 2:
        return condition
    positives = [c.args[0] for c in members if isinstance(c, Fn) and c.name == "gt"]
    others = [c for c in members if not is_call(c, "gt")]
    for x in list(positives):
        if any(y != x and not y.free.isdisjoint(x.free) and _follows(x, y) for y in positives):
            positives.remove(x)
    kept = [greater(x) for x in _merged(positives)]
    if FALSE in kept:
        return FALSE
    for c in list(others):
        rest = [other for other in (*kept, *others) if other != c and other.free & c.free]
        if rest and facts.assuming(*rest, *_consequences(rest)).proves(c):
            others.remove(c)
    return all_of(*kept, *others)
