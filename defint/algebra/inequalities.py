"""Whether linear inequalities can hold together, by Fourier-Motzkin elimination."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple

from defint.algebra.arithmetic import split_coefficient
from defint.algebra.memory import remembered
from defint.algebra.nodes import ONE, Add, Expr, Mul, Num, symbol

# The integer weights of the terms (the constant under ONE), and whether the sum is strictly positive.
Row = tuple[dict[Expr, int], bool]
_MAX_ROWS = 300
_MAX_SIDE = 16
_FORM = symbol("form")


@remembered
def row(expr: Expr, strict: bool) -> Row:
    if isinstance(expr, Add):
        weights = [(ONE, expr.constant), *expr.terms]
    else:
        weight, term = split_coefficient(expr) if isinstance(expr, (Mul, Num)) else (ONE, expr)
        weights = [(term, weight)]
    common = lcm(*(weight.q for _, weight in weights))
    return {term: weight.p * (common // weight.q) for term, weight in weights if weight.p}, strict


class Bound(NamedTuple):
    value: Fraction
    strict: bool


def extent(rows: list[Row], form: Row) -> tuple[Bound | None, Bound | None]:
    """Bounds from below and from above on the weighted sum `form`, where the rows hold."""
    weights = form[0]
    opposite = {term: -weight for term, weight in weights.items()}
    rows = [*rows, ({**weights, _FORM: -1}, False), ({**opposite, _FORM: 1}, False)]
    while terms := {term for weights, _ in rows for term in weights} - {ONE, _FORM}:
        rows = _without(min(terms), rows)
        if len(rows) > _MAX_ROWS:
            return None, None
    lows: list[Bound] = []
    highs: list[Bound] = []
    for weights, strict in rows:
        if slope := weights.get(_FORM):
            (lows if slope > 0 else highs).append(Bound(Fraction(-weights.get(ONE, 0), slope), strict))
    return max(lows, default=None), min(highs, key=lambda b: (b.value, not b.strict), default=None)


def linked(rows: list[Row], terms: Iterable[Expr]) -> list[Row]:
    """The rows that bear on the terms, directly or through other rows."""
    reached, found = set(terms) - {ONE}, []
    while near := [each for each in rows if not reached.isdisjoint(each[0])]:
        rows = [each for each in rows if reached.isdisjoint(each[0])]
        reached.update(term for weights, _ in near for term in weights if term is not ONE)
        found += near
    return found


def contradict(rows: list[Row]) -> bool:
    """True if no real values of the terms satisfy all rows. False also when the work grows too large."""
    while True:
        open_rows = []
        for weights, strict in rows:
            if len(weights) > (ONE in weights):
                open_rows.append((weights, strict))
            elif weights.get(ONE, 0) < strict:
                return True
        if not open_rows or len(open_rows) > _MAX_ROWS:
            return False
        rows = _without(min(term for term in open_rows[-1][0] if term is not ONE), open_rows)


def _without(term: Expr, rows: list[Row]) -> list[Row]:
    above: list[Row] = []
    below: list[Row] = []
    others: list[Row] = []
    for each in rows:
        weight = each[0].get(term, 0)
        (above if weight > 0 else below if weight else others).append(each)
    if len(above) * len(below) > _MAX_ROWS:  # leaving rows out is safe: it proves less
        above, below = above[:_MAX_SIDE], below[:_MAX_SIDE]
    return others + [_eliminate(term, upper, lower) for upper in above for lower in below]


def _eliminate(term: Expr, upper: Row, lower: Row) -> Row:
    m, n = -lower[0][term], upper[0][term]
    weights = {key: m * weight for key, weight in upper[0].items()}
    for key, weight in lower[0].items():
        weights[key] = weights.get(key, 0) + n * weight
    divisor = gcd(*weights.values()) or 1
    return {key: weight // divisor for key, weight in weights.items() if weight}, upper[1] or lower[1]
