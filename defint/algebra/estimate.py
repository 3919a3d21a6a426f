"""Floating-point estimates of constants, good enough to read off a sign."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable

from defint.algebra.nodes import Add, Expr, Fn, Mul, Num, Sym

_CONSTANTS: dict[str, complex] = {
    "pi": math.pi,
    "E": math.e,
    "I": 1j,
    "EulerGamma": 0.5772156649015329,
    "Catalan": 0.915965594177219,
}
_ENTIRE_OR_MEROMORPHIC = ("sin", "cos", "tan", "sinh", "cosh", "tanh")
# Real arguments only, which keeps rounding from choosing the side of a cut.
_REAL: dict[str, Callable[[float], float]] = {
    name: getattr(math, name)
    for name in ("log", "asin", "acos", "atan", "asinh", "acosh", "atanh", "gamma", "erf", "erfc")
}
_CANCELLATION = 1e-6


def estimate(expr: Expr) -> complex | None:
    """The value to about nine digits, or None where that can't be vouched for."""
    try:
        value = _value(expr)
    except (ArithmeticError, ValueError, KeyError):
        return None
    return value if cmath.isfinite(value) else None


def _value(expr: Expr) -> complex:
    if isinstance(expr, Num):
        return complex(expr.p / expr.q)
    if isinstance(expr, Sym):
        if expr.free:
            raise KeyError(expr.name)
        return complex(_CONSTANTS[expr.name])
    if isinstance(expr, Add):
        parts = [_value(expr.constant), *(_value(term) * _value(weight) for term, weight in expr.terms)]
        return _clear_of_zero(sum(parts), max(map(abs, parts)))
    if isinstance(expr, Mul):
        product = _value(expr.coefficient)
        for base, exponent in expr.factors:
            product *= _power(_value(base), exponent)
        return _clear_of_zero(product, 0)
    assert isinstance(expr, Fn)
    return _function(expr.name, [_value(arg) for arg in expr.args])


def _clear_of_zero(value: complex, scale: float) -> complex:
    if abs(value) <= _CANCELLATION * scale:
        raise ValueError("lost in rounding")
    return value


def _power(base: complex, exponent: Expr) -> complex:
    if isinstance(exponent, Num) and exponent.q == 1:
        return complex(base.real**exponent.p) if not base.imag else base**exponent.p
    if base.real < 0 and 0 < abs(base.imag) < -base.real * _CANCELLATION:
        raise ValueError("too near the cut")
    return complex(base.real, base.imag + 0.0) ** _value(exponent)


def _function(name: str, args: list[complex]) -> complex:
    (x,) = args
    if name in _ENTIRE_OR_MEROMORPHIC and abs(x) < 1e3:
        return _clear_of_zero(getattr(cmath, name)(x), abs(x))
    if name == "Abs":
        return complex(abs(x))
    if name in ("re", "im"):
        return _clear_of_zero(complex(x.real if name == "re" else x.imag), abs(x))
    if name == "arg" and abs(x.imag) > abs(x) * _CANCELLATION:
        return complex(cmath.phase(x))
    if x.imag:
        raise ValueError("not real")
    return _clear_of_zero(complex(_REAL[name](x.real)), min(1, abs(x)))
