"""Taylor coefficients of the functions that series are expanded through without SymPy's `series`."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count, cycle, islice
from math import prod
from typing import Any

import sympy as sp

from defint.contfrac.errors import NoSeriesError
from defint.contfrac.field import Field, Scalar
from defint.deadline import checkpoint

# Their derivatives repeat with period 4.
PERIODIC = (sp.exp, sp.sin, sp.cos, sp.sinh, sp.cosh)


def periodic(field: Field, function: Any, point: Any, length: int) -> list[Scalar]:
    x = sp.Dummy()
    derivatives = [field.enter(function(x).diff(x, k).subs(x, point)) for k in range(4)]
    weights = hypergeometric(field, [], [], length)
    return [derivative * weight for derivative, weight in zip(cycle(derivatives), weights)]


def hypergeometric(field: Field, upper: list[Scalar], lower: list[Scalar], length: int) -> list[Scalar]:
    """The first coefficients of pFq. There are fewer than `length` only if the series ends."""

    def terms() -> Iterator[Scalar]:
        term = field.one
        for k in count():
            checkpoint()
            yield term
            above, below = prod(a + k for a in upper), prod(b + k for b in lower)
            if field.is_zero(above):
                return
            if field.is_zero(below):
                raise NoSeriesError(
                    f"a hypergeometric series has the lower parameter {-k}, and is not defined"
                )
            term = term * above / below / (k + 1)

    return list(islice(terms(), length))
