"""How long an expression reads: close to the number of nodes of its SymPy tree."""

from __future__ import annotations

from functools import lru_cache

from defint.algebra.nodes import ONE, ZERO, Add, E, Expr, Fn, Mul, Num

QUOTIENTS = {"sin": ("cos", "tan", "cot"), "sinh": ("cosh", "tanh", "coth")}
_BITS_PER_NODE = 48


def size(expr: Expr) -> float:
    if isinstance(expr, Num):
        return 1 + (expr.p.bit_length() + expr.q.bit_length()) // 8 * 8 / _BITS_PER_NODE
    return _compound_size(expr) if isinstance(expr, (Add, Mul, Fn)) else 1


@lru_cache(maxsize=8192)
def _compound_size(expr: Expr) -> float:
    if isinstance(expr, Add):
        total = 1 if expr.constant is ZERO else 1 + size(expr.constant)
        for term, weight in expr.terms:
            total += size(term)
            if weight is not ONE:
                total += size(weight) + (not isinstance(term, Mul) or len(term.factors) == 1)
        return total
    if isinstance(expr, Fn):
        return 1 + sum(map(size, expr.args))
    assert isinstance(expr, Mul)
    total, count = (0.0, 0) if expr.coefficient is ONE else (size(expr.coefficient), 1)
    cosines = {}
    for base, exponent in expr.factors:
        own = 1 + size(exponent) if base is E and exponent is not ONE else size(base)
        if base is not E and exponent is not ONE:
            own += 1 + size(exponent)
        if isinstance(base, Fn) and isinstance(exponent, Num) and exponent.q == 1:
            if base.name in ("cos", "cosh"):
                cosines[base.name, base.args, -exponent.p] = own
            elif base.name in QUOTIENTS and (
                other := cosines.get((QUOTIENTS[base.name][0], base.args, exponent.p))
            ):
                total += min(own - other, 0)
                continue
        total, count = total + own, count + 1
    return total + (count > 1)


def shortest(*forms: Expr) -> Expr:
    """The first of the shortest forms."""
    return min(forms, key=size)
