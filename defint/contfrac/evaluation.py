"""The value of a finite continued fraction: exactly, as one quotient, or as a number."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import sympy as sp
from mpmath.libmp import dps_to_prec

from defint.algebra.door import exact_value
from defint.contfrac.field import Field
from defint.contfrac.steps import steps
from defint.contfrac.zero_test import to_mpmath
from defint.errors import InputError
from defint.numeric.precision import mpmath_context

_DOUBLINGS = 5


def folded(head: Any, terms: Sequence[tuple[Any, Any]], one: Any) -> tuple[Any, Any]:
    """Numerator and denominator, from the last term up. With no division, a zero on the way is harmless."""
    top, bottom = one - one, one
    for index in steps(len(terms)):
        a, b = terms[-1 - index]
        top, bottom = a * bottom, b * bottom + top
    return head * bottom + top, bottom


def single_quotient(head: Any, terms: Sequence[tuple[Any, Any]]) -> Any:
    field = Field([head, *(part for term in terms for part in term)])
    top, bottom = folded(field.enter(head), [(field.enter(a), field.enter(b)) for a, b in terms], field.one)
    if field.is_zero(bottom):
        raise InputError("the approximant is infinite: its denominator is zero")
    return field.leave(top / bottom, factored=False)


def numeric_value(head: Any, terms: Sequence[tuple[Any, Any]], values: dict[Any, Any], digits: int) -> Any:
    """Precision is doubled until two values agree. Symbols that have no value stay."""
    exact = {key: without_floats(value) for key, value in values.items()}
    parts = sp.Tuple(head, *(part for term in terms for part in term))
    named = {str(symbol): symbol for symbol in parts.free_symbols}
    exact = {named.get(key, key) if isinstance(key, str) else key: value for key, value in exact.items()}
    head, *rest = (without_floats(part).xreplace(exact) for part in parts)
    terms = list(zip(rest[::2], rest[1::2], strict=True))
    if any(part.has(sp.zoo, sp.nan) for part in (head, *rest)):
        raise InputError("a term of the fraction is infinite at these values")
    if all(part.is_number for part in (head, *rest)) and not all(part.is_Rational for part in (head, *rest)):
        previous = None
        for doubling in range(_DOUBLINGS):
            context = mpmath_context((dps_to_prec(digits) + 32) << doubling)
            first, *numbers = (to_mpmath(part, context) for part in (head, *rest))
            if first is None or any(number is None for number in numbers):
                break
            top, bottom = folded(first, list(zip(numbers[::2], numbers[1::2], strict=True)), context.one)
            value = context.mpc(top / bottom) if bottom else None
            if value and previous and abs(value - previous) <= abs(value) * context.mpf(10) ** (-digits - 2):
                return sp.Float(value.real._mpf_, digits) + sp.I * sp.Float(value.imag._mpf_, digits)
            previous = value
    return single_quotient(head, terms).evalf(digits)


def without_floats(expr: Any) -> Any:
    return expr.xreplace({number: sp.Rational(exact_value(number)) for number in expr.atoms(sp.Float)})
