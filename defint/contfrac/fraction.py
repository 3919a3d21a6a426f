"""What every continued fraction can do."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import sympy as sp

from defint.contfrac import printing
from defint.contfrac.errors import TooFewCoefficientsError
from defint.contfrac.evaluation import numeric_value, single_quotient
from defint.contfrac.inputs import checked_count, checked_scalar, is_integer
from defint.errors import InputError
from defint.limits import MAX_PRECISION

Term = tuple[Any, Any]
_DEEPEST_NESTING = 40  # SymPy recurses on every level


class ContinuedFraction:
    """head + a1/(b1 + a2/(b2 + ...)), where `terms` holds the pairs (a, b).

    `terminates` says that these are all the terms, so that the last approximant is the function itself.
    """

    first_index = 1  # the number of terms[0]; Sokal's fractions count from 0
    head: Any = sp.S.Zero

    def __init__(self, variable: Any, terminates: bool) -> None:
        self.variable = variable
        self.terminates = bool(terminates)

    def _terms(self) -> list[Term]:
        raise NotImplementedError

    def series_length(self) -> int:
        """How many coefficients of the power series the terms determine, if more terms follow."""
        raise NotImplementedError

    @cached_property
    def terms(self) -> list[Term]:
        return self._terms()

    def _up_to(self, n: int | None) -> list[Term]:
        if n is None:
            return self.terms
        count = checked_count(n) + 1 - self.first_index
        if count > len(self.terms) and not self.terminates:
            last = len(self.terms) - 1 + self.first_index
            raise TooFewCoefficientsError(
                f"there is no approximant {n}: the fraction was computed to term {last}"
            )
        return self.terms[:count]

    def approximant(self, n: int | None = None) -> Any:
        """The fraction cut off after term n (by default, the last), as a SymPy expression.

        It is nested as it is printed; past 40 levels it is one quotient of polynomials.
        """
        terms = self._up_to(n)
        if len(terms) > _DEEPEST_NESTING or any(b == 0 for _, b in terms):
            return single_quotient(self.head, terms)
        tail = sp.S.Zero
        for a, b in reversed(terms):
            tail = a / (b + tail)
        nested = self.head + tail
        return single_quotient(self.head, terms) if nested.is_number or nested.has(sp.zoo, sp.nan) else nested

    def evalf(self, digits: int = 15, subs: Mapping[Any, Any] | None = None, n: int | None = None) -> Any:
        """The value of approximant n (by default, the last) with `subs` put in, to `digits` digits."""
        if not is_integer(digits) or not 0 < digits <= MAX_PRECISION:
            raise InputError(f"digits must be an integer from 1 to {MAX_PRECISION}, not {digits!r}")
        if not isinstance(subs, (Mapping, type(None))):
            raise InputError(f"subs must be a dict from symbols to values, not {type(subs).__name__}")
        values = {
            symbol: checked_scalar(value, f"the value of {symbol}") for symbol, value in (subs or {}).items()
        }
        return numeric_value(self.head, self._up_to(n), values, int(digits))

    def __call__(self, point: Any, digits: int = 15) -> Any:
        """The value of the last approximant where the variable is `point`."""
        if not isinstance(self.variable, sp.Symbol):
            raise InputError(f"the argument {self.variable} is not a variable: use evalf(subs=...)")
        return self.evalf(digits, {self.variable: point})

    def _key(self) -> tuple[Any, ...]:
        return self.variable, self.head, tuple(self.terms), self.terminates

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ContinuedFraction) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        return self.text()

    def text(self) -> str:
        """The fraction on one line."""
        return printing.as_line(self.head, self.terms, self.terminates)

    def pretty(self) -> str:
        """The fraction as a staircase of text."""
        return printing.as_staircase(self.head, self.terms, self.terminates)

    def latex(self) -> str:
        return printing.as_latex(self.head, self.terms, self.terminates)

    def _latex(self, printer: Any) -> str:
        return self.latex()

    def _pretty(self, printer: Any) -> Any:
        from sympy.printing.pretty.stringpict import prettyForm

        return prettyForm(self.pretty())

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self.latex()}$"
