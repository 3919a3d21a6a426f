"""Finds the zeros that polynomial arithmetic cannot see, such as sin(a)**2 + cos(a)**2 - 1.

No exact test exists, so the polynomial is evaluated at several points, with many more digits than its
coefficients have. A value that stands out from the rounding error at any of them is not zero.
"""

from __future__ import annotations

from typing import Any

import sympy as sp
from sympy.core.assumptions import check_assumptions
from sympy.core.function import AppliedUndef

from defint.contfrac.elements import Poly
from defint.deadline import checkpoint
from defint.numeric.precision import mpmath_context

_POINTS = 3


def _sample(symbol: Any, position: int, point: int) -> Any:
    """A value with no special property that the symbol's assumptions allow."""
    whole = sp.prime(3 + position + 2 * point)
    size = sp.Rational(whole, 17 + 12 * point) + sp.Rational(1, 101)
    general = [size, -size, size * (1 + 3 * sp.I) / 2]
    candidates = [*general[point:], *general[:point], size * sp.I, whole, -whole, 2 * whole, -2 * whole, 0]
    return next((value for value in map(sp.S, candidates) if check_assumptions(value, symbol)), size)


def to_mpmath(expr: Any, context: Any) -> Any:
    """The value of a constant at the context's precision, or None if it has no finite one."""
    if expr.is_Rational:
        return context.mpf(expr.p) / expr.q
    parts = expr.evalf(context.dps + 3).as_real_imag()
    if not all(part.is_Number and part.is_finite for part in parts):
        return None
    return context.mpc(*(context.mpf(sp.Float(part, context.dps + 3)._mpf_) for part in parts))


class ZeroTest:
    def __init__(self, generators: list[Any]) -> None:
        whole = sp.Tuple(*generators)
        unknown = sorted(
            whole.atoms(AppliedUndef, sp.Derivative, sp.Subs, sp.Indexed), key=sp.default_sort_key
        )
        whole = whole.xreplace({item: sp.Dummy(f"u{i}") for i, item in enumerate(unknown)})
        symbols = sorted(whole.free_symbols, key=sp.default_sort_key)
        self._points = [
            whole.subs({symbol: _sample(symbol, i, point) for i, symbol in enumerate(symbols)})
            for point in range(_POINTS if symbols else 1)
        ]
        self._values: dict[tuple[Any, int], Any] = {}

    def __call__(self, poly: Poly) -> bool:
        if poly.is_constant():
            return False
        height = max(coefficient.height_bits() for coefficient in poly.coeffs())
        enough = 512 + 4 * (height + len(poly) + int(poly.total_degree()))
        precisions = (128, 1 << enough.bit_length())
        return all(self._is_noise(poly, point, bits) for bits in precisions for point in self._points)

    def _is_noise(self, poly: Poly, point: Any, bits: int) -> bool:
        context = mpmath_context(bits)
        total = size = context.zero
        for degrees, coefficient in poly.terms():
            checkpoint()
            term = context.mpf(int(coefficient.p)) / int(coefficient.q)
            for generator, degree in zip(point, degrees, strict=False):
                if degree:
                    if (generator, bits) not in self._values:
                        self._values[generator, bits] = to_mpmath(generator, context)
                    if self._values[generator, bits] is None:
                        return False
                    term *= self._values[generator, bits] ** int(degree)
            total, size = total + term, size + abs(term)
        return bool(abs(total) <= context.ldexp(size, 32 - bits))
