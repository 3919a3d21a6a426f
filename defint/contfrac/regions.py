"""Where the fraction of a ratio converges to that ratio.

By Pincherle's theorem it does so where F[k] is the minimal solution of its recurrence, which depends on
the direction in which the parameters move. If the lower one grows, F is minimal near z = 0, since the other
solution has the factor z**(1 - c). It stays so until the two characteristic roots have one modulus. That is
where w = lim a[k]/(b[k-1]*b[k]) is real and at most -1/4. For 1F1 and 0F1, w is 0.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from math import gcd
from typing import Any

import sympy as sp
from flint import acb, arb, fmpq, fmpq_poly

from defint.contfrac.contiguous import Hypergeometric, Shift, three_term_relation
from defint.deadline import checkpoint
from defint.numeric.precision import flint_precision

_Z = sp.Symbol("z")
_RADII = [*(fmpq(k, 20) for k in range(19, 1, -1)), *(fmpq(1, k) for k in (12, 15, 20, 30, 50, 100, 1000))]
_FINEST_ARC = 12  # halvings of the half circle


def convergence_region(period: Sequence[int], z: Any) -> Any:
    """A sufficient condition on z, or None. `period` is the shift of one whole turn of the cycle."""
    if period[-1] <= 0:
        return None
    if len(period) < 3:
        return sp.true
    region = _region(tuple(step // gcd(*period) for step in period))
    return None if region is None else region.subs(_Z, z)


@lru_cache(maxsize=256)
def _region(direction: Shift) -> Any:
    top, bottom = _discriminant(direction)
    x = fmpq_poly([0, 1])
    if top(0) != bottom(0):
        return None
    if top * (2 - x) ** 2 == bottom * 4 * (1 - x):  # negative just on the cut
        return sp.Or(sp.re(_Z) < 1, sp.Ne(sp.im(_Z), 0))
    if top * (1 - 2 * x) ** 2 == bottom:
        return sp.re(_Z) < sp.S.Half
    if top * (1 + x) ** 2 == bottom * (1 - x) ** 2:
        return sp.Abs(_Z) < 1
    with flint_precision(128):
        poles = [abs(root) for root, _ in bottom.complex_roots()]
        for radius in _RADII:
            if all(pole > radius for pole in poles) and _is_clear(top, bottom, radius, fmpq(0), 0):
                return sp.Abs(_Z) < sp.Rational(int(radius.p), int(radius.q))
    return None


def _discriminant(direction: Shift) -> tuple[Any, Any]:
    """1 + 4*w in lowest terms. The limit is the same from any start, so a plain one is taken."""
    k = sp.Dummy("k")
    start = Hypergeometric([sp.Rational(1, 3), sp.Rational(1, 5)], [sp.Rational(1, 7)], _Z)
    twice = tuple(2 * step for step in direction)
    field, relation = three_term_relation(start.shifted([k * step for step in direction]), direction, twice)
    turns, z = field.generators.index(k), field.generators.index(_Z)
    g0, g1, g2 = (g.top for g in relation)
    degree = max((g0 * g2).degrees()[turns], 2 * g1.degrees()[turns])

    def leading(poly: Any) -> Any:
        terms = (
            fmpq_poly([c]).left_shift(int(powers[z])) for powers, c in poly.terms() if powers[turns] == degree
        )
        return sum(terms, fmpq_poly())

    top, bottom = leading(g1 * g1 - 4 * g0 * g2), leading(g1 * g1)
    common = top.gcd(bottom)
    return top / common, bottom / common


def _is_clear(top: Any, bottom: Any, radius: Any, start: Any, depth: int) -> bool:
    """Whether 1 + 4*w surely keeps off the negative axis on an arc of the upper half circle.

    Every curve on which it is negative ends in a pole. So if the circle is clear, so is a disc without poles.
    """
    checkpoint()
    half = fmpq(1, 2 ** (depth + 1))
    point = acb(arb(start + half, half)).exp_pi_i() * radius
    value = _horner(top, point) / _horner(bottom, point)
    if value.real > 0 or value.imag > 0 or value.imag < 0:
        return True
    return depth < _FINEST_ARC and all(
        _is_clear(top, bottom, radius, at, depth + 1) for at in (start, start + half)
    )


def _horner(poly: Any, point: Any) -> Any:
    total = acb(0)
    for coefficient in reversed(poly.coeffs()):
        total = total * point + coefficient
    return total
