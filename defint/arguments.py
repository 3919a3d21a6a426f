"""Check the arguments of the public functions, and bring them to one shape."""

from __future__ import annotations

from collections.abc import Sequence
from numbers import Number, Real
from typing import Any

import sympy as sp

from defint.errors import InputError

_CONDS = ("piecewise", "separate", "none")


def as_expression(value: Any, role: str) -> Any:
    """A SymPy expression from one, or from a Python number.

    Text is refused, since reading it needs a parser.
    """
    if isinstance(value, Number) and not isinstance(value, (bool, sp.Basic)):
        value = sp.sympify(value, strict=True)
    if isinstance(value, sp.Poly):
        value = value.as_expr()
    if not isinstance(value, sp.Expr) or value.is_Matrix or isinstance(value, sp.Lambda):
        raise InputError(f"{role} must be a scalar SymPy expression or a number, not {type(value).__name__}")
    return value


def as_variable(value: Any) -> Any:
    if not isinstance(value, sp.Symbol):
        raise InputError(f"the variable of integration must be a SymPy Symbol, not {value!r}")
    return value


def integrand_and_limits(expr: Any, limits: Sequence[Any]) -> tuple[Any, list[tuple[Any, Any, Any]]]:
    """The limits of an Integral come first, as the innermost. A bare variable runs from 0 to oo."""
    expr = as_expression(expr, "the integrand")
    if isinstance(expr, sp.Integral):
        if any(len(each) != 3 for each in expr.limits):
            raise InputError("the Integral has no limits; defint does definite integrals")
        expr, limits = expr.function, [*expr.limits, *limits]
    if not limits:
        raise InputError("the variable of integration is missing: give t or (t, lo, hi)")
    return expr, [_one_range(each) for each in limits]


def _one_range(limits: Any) -> tuple[Any, Any, Any]:
    if not isinstance(limits, (tuple, list, sp.Tuple)):
        return as_variable(limits), sp.S.Zero, sp.oo
    if len(limits) != 3:
        raise InputError(f"limits must be t or (t, lo, hi), not {limits!r}")
    variable = as_variable(limits[0])
    lo, hi = (as_expression(end, "a limit of integration") for end in limits[1:])
    if variable in lo.free_symbols | hi.free_symbols:
        raise InputError(
            f"the variable of integration {variable} also stands in its limits; rename one of them"
        )
    return variable, lo, hi


def checked_conds(conds: Any) -> str:
    if conds not in _CONDS:
        raise InputError(f"conds must be 'piecewise', 'separate' or 'none', not {conds!r}")
    return conds


def checked_timeout(timeout: Any) -> float | None:
    if timeout is not None and (
        isinstance(timeout, bool) or not isinstance(timeout, Real) or not float(timeout) > 0
    ):
        raise InputError(f"timeout must be a positive number of seconds or None, not {timeout!r}")
    return None if timeout is None else float(timeout)


def checked_assumption(assume: Any) -> Any:
    parts = assume if isinstance(assume, (list, tuple)) else [] if assume is None else [assume]
    for part in parts:
        if not isinstance(part, (bool, sp.logic.boolalg.Boolean)) or isinstance(part, sp.Symbol):
            raise InputError(
                f"assume must be a SymPy condition such as a > b, or a list of them, not {part!r}"
            )
    return sp.And(*parts) if parts else sp.true
