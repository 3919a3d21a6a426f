"""A cheap way to see that a long sum is not zero, before exact arithmetic is spent on it."""

from __future__ import annotations

import math
from zlib import crc32

from defint.algebra.nodes import PI, Add, E, Expr, I, Mul, Num, Sym

_CONSTANTS: dict[Expr, complex] = {PI: math.pi, E: math.e, I: 1j}


def seems_nonzero(expr: Add) -> bool:
    """True if the sum is far from zero with arbitrary numbers for its symbols and functions.

    It proves nothing.
    """
    try:
        terms = _terms(expr)
        return abs(sum(terms)) > 1e-5 * sum(map(abs, terms))
    except ArithmeticError:
        return False


def _terms(expr: Add) -> list[complex]:
    return [_value(expr.constant), *(_value(term) * _value(weight) for term, weight in expr.terms)]


def _value(expr: Expr) -> complex:
    if isinstance(expr, Num):
        return expr.p / expr.q
    if isinstance(expr, Add):
        terms = _terms(expr)
        if abs(total := sum(terms)) < 1e-5 * sum(map(abs, terms)):
            raise FloatingPointError("an inner sum has lost its digits")
        return total
    if isinstance(expr, Mul):
        return math.prod((_value(b) ** _value(e) for b, e in expr.factors), start=_value(expr.coefficient))
    if expr in _CONSTANTS:
        return _CONSTANTS[expr]
    code = crc32(str(expr).encode())
    return 2 + code % 5 if isinstance(expr, Sym) and expr.integer else 1 + code / 2**32
