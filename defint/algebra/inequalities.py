"""Whether linear inequalities can hold together, by Fourier-Motzkin elimination."""

from __future__ import annotations

from math import gcd, lcm

from defint.algebra.arithmetic import split_coefficient
from defint.algebra.nodes import ONE, Add, Expr, Mul, Num

# The integer weights of the terms (the constant under ONE), and whether the sum is strictly positive.
Row = tuple[dict[Expr, int], bool]
_MAX_ROWS = 300


def row(expr: Expr, strict: bool) -> Row:
    if isinstance(expr, Add):
        weights = [(ONE, expr.constant), *expr.terms]
    else:
        weight, term = split_coefficient(expr) if isinstance(expr, (Mul, Num)) else (ONE, expr)
        weights = [(term, weight)]
    common = lcm(*(weight.q for _, weight in weights))
    return {term: weight.p * (common // weight.q) for term, weight in weights if weight.p}, strict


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
        term = min(term for term in open_rows[-1][0] if term is not ONE)
        above = [r for r in open_rows if r[0].get(term, 0) > 0]
        below = [r for r in open_rows if r[0].get(term, 0) < 0]
        rows = [r for r in open_rows if term not in r[0]]
        rows += [_eliminate(term, upper, lower) for upper in above for lower in below]


def _eliminate(term: Expr, upper: Row, lower: Row) -> Row:
    m, n = -lower[0][term], upper[0][term]
    weights = {key: m * upper[0].get(key, 0) + n * lower[0].get(key, 0) for key in {**upper[0], **lower[0]}}
    divisor = gcd(*weights.values()) or 1
    return {key: weight // divisor for key, weight in weights.items() if weight}, upper[1] or lower[1]
