"""Sokal's test of a Stieltjes moment sequence: no coefficient of its S-fraction is negative."""

from __future__ import annotations

from typing import Any

import sympy as sp
from flint import arb, arb_poly, fmpq

from defint.contfrac.errors import NoFractionError
from defint.contfrac.evaluation import without_floats
from defint.contfrac.field import Field
from defint.contfrac.inputs import checked_scalars
from defint.contfrac.steps import steps
from defint.contfrac.viscovatov import s_fraction
from defint.errors import InputError, TooLargeError
from defint.limits import MAX_PRECISION
from defint.numeric.precision import flint_precision

_FIRST_BITS = 128
_MAX_BITS = 1 << 20


def first_negative(moments: Any) -> int | None:
    """The index of the first negative alpha in the S-fraction of `moments`, or None if they give none.

    An index proves that no positive measure on [0, oo) has these moments. Every sign is certified on balls.
    Where an alpha is zero and the fraction does not end, there is no such measure and no S-fraction
    either: NoFractionError says so.
    """
    values = [
        value if value.is_Rational else _real(value) for value in checked_scalars(moments, "the moments")
    ]
    if not values:
        raise InputError("too few coefficients: there are no moments")
    bits, stuck_at = _FIRST_BITS, -1
    while bits <= _MAX_BITS:
        # Each alpha costs some bits, so that balls of this precision cannot get through a longer list.
        head = values[: bits // 2]
        index, negative = _first_not_positive([_ball(value, bits) for value in head], bits)
        if negative:
            return index
        if index == len(values):
            return None
        if index == stuck_at and _ends_at(values, index):  # no precision shows the sign of a zero
            return None
        bits, stuck_at = 2 * bits, index
    raise TooLargeError(f"the sign of alpha_{stuck_at} is still unknown at {_MAX_BITS} bits")


def _real(value: Any) -> Any:
    if value.free_symbols:
        raise InputError(f"a moment must be a real number, and {value} holds a symbol")
    return without_floats(value)


def _ball(value: Any, bits: int) -> Any:
    if value.is_Rational:
        with flint_precision(bits):
            return arb(fmpq(value.p, value.q))
    from defint.numeric.enclose import enclose

    ball = enclose(value, {}, min(bits * 3 // 10, MAX_PRECISION))
    if not ball.imag.is_zero() and not (ball.imag.contains(0) and value.is_real):
        raise InputError(f"a moment must be a real number, and {value} is not known to be one")
    return ball.real


def _first_not_positive(balls: list[Any], bits: int) -> tuple[int, bool]:
    """The first index whose alpha is not surely positive, and whether it is surely negative.

    The series g[k] of the Euler-Viscovatov algorithm are scaled by positive numbers only, and so each
    starts with a number that has the sign of alpha_k.
    """
    with flint_precision(bits):
        older, newer = arb_poly([1]), arb_poly(balls)
    for index in steps(len(balls), f"terms at {bits} bits"):
        with flint_precision(bits):
            alpha = newer[0]
            if not alpha > 0:
                return index, bool(alpha < 0)
            newer *= 1 / alpha
            older, newer = newer, (newer - older).truncate(len(balls) - index).right_shift(1)
    return len(balls), False


def _ends_at(values: list[Any], index: int) -> bool:
    """Whether alpha at `index` is zero, by exact arithmetic. Raises if the fraction does not end with it."""
    t = sp.Dummy("t")
    if index == 0:
        field = Field(values)
        zeros = [field.is_zero(field.enter(value)) for value in values]
        is_zero, ends = zeros[0], all(zeros)
    else:
        is_zero = s_fraction(values[: index + 1], t, index - 1).terminates
        ends = is_zero and s_fraction(values, t, index - 1).terminates
    if is_zero and not ends:
        raise NoFractionError(
            f"there is no S-fraction: alpha_{index} would be zero, but the fraction does not end there; "
            "so this is not a Stieltjes moment sequence"
        )
    return ends
