"""Contiguous relations of 2F1, 1F1 and 0F1."""

from __future__ import annotations

from typing import Any

from defint.contfrac.contiguous import Hypergeometric, three_term_relation
from defint.errors import InputError


def contiguous_relation(function: Any, shift1: Any, shift2: Any) -> tuple[Any, Any, Any]:
    """Polynomials (G0, G1, G2) with no common factor and G0*F + G1*F[shift1] + G2*F[shift2] == 0.

    `function` is (ap, bq, z) for F = 2F1, 1F1 or 0F1. A shift is a tuple of integers, one for each
    upper parameter and then the lower one. The parameters and z may be numbers or expressions.
    """
    base = Hypergeometric.read(function)
    shifts = [base.checked_shift(shift) for shift in (shift1, shift2)]
    for member in (base, *map(base.shifted, shifts)):
        if not member.is_defined():
            raise InputError(f"{member} is not defined: its lower parameter is zero or a negative integer")
    field, coefficients = three_term_relation(base, *shifts)
    g0, g1, g2 = (field.leave(g) for g in coefficients)
    return g0, g1, g2
