"""Checks the arguments of the continued-fraction calls."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from itertools import islice
from numbers import Integral
from typing import Any

import sympy as sp
from flint import fmpq, fmpz

from defint.arguments import as_expression
from defint.contfrac.expansion import expand
from defint.contfrac.field import Field
from defint.contfrac.series import Quotient, Series
from defint.errors import InputError, TooLargeError
from defint.formula.sizes import check_depth, largest_order

MAX_TERMS = 10_000
MAX_COEFFICIENTS = 2 * MAX_TERMS + 2


def is_integer(value: Any) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool)


def checked_count(n: Any) -> int:
    if not is_integer(n) or n < 0:
        raise InputError(f"n must be a nonnegative integer, not {n!r}")
    if n > MAX_TERMS:
        raise TooLargeError(f"n is above the limit of {MAX_TERMS}")
    return int(n)


def checked_variable(t: Any) -> Any:
    if not isinstance(t, sp.Symbol):
        raise InputError(f"the variable must be a SymPy Symbol, not {t!r}")
    return t


def checked_scalar(value: Any, role: str) -> Any:
    if isinstance(value, sp.Rational):
        return value
    if isinstance(value, (fmpz, fmpq)):
        value = sp.Rational(int(value.numerator), int(value.denominator))
    value = sp.Integer(value) if type(value) is int else as_expression(value, role)
    if not value.is_Rational and (value.has(sp.nan, sp.zoo) or value.is_infinite):
        raise InputError(f"{role} is {value}, which is not finite")
    return value


def is_listing(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes, Mapping, Set))


def checked_scalars(values: Any, role: str, variable: Any = None) -> list[Any]:
    """A list of finite SymPy expressions that are free of `variable`."""
    if not is_listing(values):
        raise InputError(f"{role} must be a list, not {type(values).__name__}")
    items = [
        checked_scalar(v, f"entry {i} of {role}") for i, v in enumerate(islice(values, MAX_COEFFICIENTS + 1))
    ]
    if len(items) > MAX_COEFFICIENTS:
        raise TooLargeError(f"{role} has more than {MAX_COEFFICIENTS} entries")
    for index, item in enumerate(items):
        if variable is not None and not item.is_Rational and item.has(variable):
            raise InputError(f"entry {index} of {role} holds the variable {variable}")
    return items


@dataclass(frozen=True)
class Given:
    """A series as the user gave it: the first coefficients, or else an expression."""

    variable: Any
    coefficients: list[Any] | None = None
    expr: Any = None

    @classmethod
    def read(cls, f: Any, t: Any, role: str) -> Given:
        if is_listing(f):
            return cls(t, coefficients=checked_scalars(f, role, t))
        if isinstance(f, (str, bytes, Mapping, Set)) or f is None:
            raise InputError(
                f"{role} must be a list of coefficients or a SymPy expression, not {type(f).__name__}"
            )
        expr = checked_scalar(check_depth(f) if isinstance(f, sp.Basic) else f, role)
        for function in expr.atoms(sp.Function):
            if function.has(t) and not isinstance(function, sp.hyper):
                largest_order(type(function).__name__, function.args)
        if any(symbol != t and str(symbol) == str(t) for symbol in expr.free_symbols):
            raise InputError(f"{role} holds a symbol named {t} whose assumptions differ from the variable's")
        if not expr.has(sp.Order):
            return cls(t, expr=expr)
        rest, known = expr.getO(), expr.removeO()
        length = rest.getn() if rest is not None and rest.variables == (t,) and rest.point == (0,) else None
        if length is None or not length.is_Integer or not known.is_polynomial(t):
            raise InputError(f"{role} must be a polynomial in {t} plus O({t}**n)")
        known = sp.expand(known)
        return cls(t, coefficients=[known.coeff(t, k) for k in range(checked_count(max(length, 0)))])

    def constants(self, order: int) -> list[Any]:
        """What a field needs at the least, to hold the series to this order."""
        if self.coefficients is not None:
            return self.coefficients[:order]
        found, walk = [], sp.preorder_traversal(self.expr)
        for part in walk:
            if isinstance(part, sp.Expr) and not part.has(self.variable):
                walk.skip()
                if not part.has(sp.oo, -sp.oo):
                    found.append(part)
        return found

    def expanded(self, field: Field, order: int) -> Quotient:
        if self.coefficients is None:
            return expand(self.expr, self.variable, field, order)
        known = [field.enter(coefficient) for coefficient in self.coefficients[:order]]
        return Quotient.of(Series.of(field, known, len(known)))
