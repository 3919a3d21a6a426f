"""Polynomials in the sine and the cosine of one angle."""

from __future__ import annotations

from flint import fmpq_poly

from defint.algebra.arithmetic import add
from defint.algebra.calls import call
from defint.algebra.conditions import is_call
from defint.algebra.expansion import as_powers, expand
from defint.algebra.nodes import ZERO, Expr, Num, Sym, symbol
from defint.algebra.properties import as_int, is_real
from defint.algebra.rational import as_fraction, to_fmpq
from defint.algebra.traversal import children, functions_in, replace

_U = symbol("u")
_MAX_DEGREE = 60


def by_pythagoras(expr: Expr) -> Expr:
    """The shortest of the forms that cos(x)**2 + sin(x)**2 = 1 gives to a sum."""
    functions = functions_in(expr)
    for sine in (f for f in functions if is_call(f, "sin")):
        cosine = call("cos", *children(sine))
        for old, new in ((cosine, sine), (sine, cosine)) if cosine in functions else ():
            powers = {as_int(n): c for n, c in (as_powers(replace(expr, {old: _U}), _U) or {}).items()}
            whole = [(n, c) for n, c in powers.items() if n is not None and 0 <= n <= _MAX_DEGREE]
            if whole and len(whole) == len(powers):
                form = expand(add(*(c * old ** (n % 2) * (1 - new**2) ** (n // 2) for n, c in whole)))
                expr = min(expr, form, key=len)
    return expr


def has_no_zero_on_circle(expr: Expr, t: Sym) -> bool:
    """For rational coefficients: the tangent of the half angle makes it a polynomial with no real root."""
    angles = {f.args[0] for f in functions_in(expr) if f.name in ("sin", "cos") and t in f.free}
    if len(angles) != 1 or not is_real(angle := next(iter(angles))):
        return False
    sine, cosine = call("sin", angle), call("cos", angle)
    top, _ = as_fraction(replace(expr, {sine: 2 * _U / (1 + _U**2), cosine: (1 - _U**2) / (1 + _U**2)}))
    powers = as_powers(top, _U) or {}
    weights = {n.p: c for n, c in powers.items() if isinstance(n, Num) and n.q == 1 and isinstance(c, Num)}
    if not powers or len(weights) < len(powers) or max(weights) > _MAX_DEGREE:
        return False
    polynomial = fmpq_poly([to_fmpq(weights.get(n, ZERO)) for n in range(max(weights) + 1)])
    has_root = any(root.imag.contains(0) for root, _ in polynomial.complex_roots())
    return not has_root and replace(expr, {sine: ZERO, cosine: ZERO - 1}) is not ZERO
