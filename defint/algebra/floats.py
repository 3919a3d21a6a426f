"""Floats for an answer whose question had Floats."""

from __future__ import annotations

from typing import Any

import sympy as sp
from mpmath.libmp import prec_to_dps

from defint.algebra.sympy_nodes import unevaluated_piecewise

_GUARD_DIGITS = 10


def with_floats(expr: Any, bits: int) -> Any:
    """`expr` with numbers of `bits` bits. Integer and half-integer exponents and orders stay exact."""
    digits = prec_to_dps(bits)

    def rounded(constant: Any) -> Any:
        value = constant.evalf(digits + _GUARD_DIGITS)
        real, imaginary = value.as_real_imag()
        # A part below the guard digits of the other is what rounding left of conjugate terms.
        if real.is_Float and imaginary.is_Float:
            noise = max(abs(real), abs(imaginary)) / 10 ** (digits + _GUARD_DIGITS)
            value = real if abs(imaginary) < noise else sp.I * imaginary if abs(real) < noise else value
        return value.evalf(digits)

    def inner(node: Any) -> Any:
        return node if node.is_Rational and node.q <= 2 else visit(node)

    def visit(node: Any) -> Any:
        if isinstance(node, sp.Integral) or node is sp.I:
            return node
        if isinstance(node, sp.Piecewise):
            return unevaluated_piecewise(
                *((visit(value), visit(condition)) for value, condition in node.args)
            )
        if isinstance(node, sp.Expr) and node.is_number:
            return rounded(node)
        if node.is_Add or node.is_Mul:
            constant = node.func(*(arg for arg in node.args if arg.is_number))
            rest = [visit(arg) for arg in node.args if not arg.is_number]
            return node.func(constant if constant.is_Integer else rounded(constant), *rest)
        if node.is_Relational:
            return node.func(*map(inner, node.args), evaluate=False)
        return node.func(*map(inner, node.args)) if node.args else node

    return visit(expr)
