"""The relation among three contiguous functions, from the contiguity engine, for any parameters."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from math import gcd, lcm
from typing import Any, NamedTuple

import sympy as sp
from flint import fmpq

from defint.contfrac.elements import Element, Poly
from defint.contfrac.field import Field
from defint.contfrac.inputs import checked_scalar, checked_scalars, is_integer, is_listing
from defint.contiguity import Equation, SingularShift, dependence, express
from defint.deadline import checkpoint
from defint.errors import InputError, TooLargeError

Shift = tuple[int, ...]
MAX_SHIFT = 200
_MAX_TERMS = 400_000  # a rough bound on the monomials of a relation


class Hypergeometric(NamedTuple):
    upper: list[Any]
    lower: list[Any]
    argument: Any

    @classmethod
    def read(cls, function: Any) -> Hypergeometric:
        if isinstance(function, sp.hyper):
            raise InputError("give the function as (ap, bq, z): SymPy's hyper reorders its parameters")
        if not isinstance(function, (tuple, list, sp.Tuple)) or len(function) != 3:
            raise InputError(f"the function must be (ap, bq, z), such as ([a, b], [c], z), not {function!r}")
        upper, lower = checked_scalars(function[0], "ap"), checked_scalars(function[1], "bq")
        if len(upper) > 2 or len(lower) != 1:
            raise InputError(f"only 2F1, 1F1 and 0F1 are covered, not {len(upper)}F{len(lower)}")
        return cls(upper, lower, checked_scalar(function[2], "z"))

    @property
    def parameters(self) -> list[Any]:
        return [*self.upper, *self.lower]

    def checked_shift(self, shift: Any) -> Shift:
        steps = list(shift) if is_listing(shift) else []
        if len(steps) != len(self.parameters) or not all(map(is_integer, steps)):
            count = len(self.parameters)
            raise InputError(
                f"a shift must be a tuple of {count} integers, upper parameters first, not {shift!r}"
            )
        if any(abs(step) > MAX_SHIFT for step in steps):
            raise TooLargeError(f"a shift is above the limit of {MAX_SHIFT}")
        return tuple(map(int, steps))

    def shifted(self, shift: Sequence[Any]) -> Hypergeometric:
        *upper, lower = (p + step for p, step in zip(self.parameters, shift, strict=True))
        return Hypergeometric(upper, [lower], self.argument)

    def pole(self) -> int | None:
        """m, if the lower parameter is the integer -m <= 0."""
        return _nonpositive_integer(self.lower[0])

    def is_defined(self) -> bool:
        """False at a pole that the series does not end before."""
        pole, degrees = self.pole(), map(_nonpositive_integer, self.upper)
        return pole is None or any(degree is not None and degree <= pole for degree in degrees)

    def __str__(self) -> str:
        return f"{len(self.upper)}F1({', '.join(map(str, self.upper))}; {self.lower[0]}; {self.argument})"


def _nonpositive_integer(value: Any) -> int | None:
    value = sp.expand(value)
    return -int(value) if value.is_Number and value <= 0 and not value - int(value) else None


def three_term_relation(base: Hypergeometric, first: Shift, second: Shift) -> tuple[Field, list[Element]]:
    """The relation, in a field that holds the parameters."""
    given = [*base.parameters, base.argument]
    stand_ins = [sp.Dummy(f"x{i}") for i in range(len(given))]
    field = Field([*given, *stand_ins])
    values, variables = ([field.enter(item) for item in items] for items in (given, stand_ins))
    at_pole = any(base.shifted(shift).pole() is not None for shift in ([0] * len(first), first, second))
    # Numbers are far cheaper than symbols, but a degenerate one blocks a step, and goes in afterwards.
    direct = [value.bottom.is_one() and not at_pole for value in values[:-1]] + [False]
    try:
        start = [value if known else x for value, x, known in zip(values, variables, direct, strict=True)]
        relation = _derived(start, first, second)
    except SingularShift:
        direct = [False] * len(direct)
        relation = _derived(variables, first, second)
    for variable, value, known in zip(variables, values, direct, strict=True):
        if not known:
            relation = _specialised(field, relation, variable, value)
    return field, [field.zero.over(poly, field.zero.bottom) for poly in relation]


def _derived(values: list[Element], first: Shift, second: Shift) -> list[Poly]:
    *upper, lower, z = (value.top for value in values)
    symbols = sum(any(p.degrees()[i] > 0 for p in (*upper, lower)) for i in range(z.context().nvars()))
    span = max(
        abs(i - j) for one, other in zip(first, second, strict=True) for i in (0, one) for j in (one, other)
    )
    if (2 * span + 1) ** min(symbols, 3) * span // 6 > _MAX_TERMS:
        raise TooLargeError(
            "the relation would be too large: give smaller shifts, or numbers for more parameters"
        )
    equation = Equation.of_series(upper, [lower], z * 0)
    relation = dependence([express(equation, shift, z) for shift in ([0] * len(first), first, second)])
    assert relation is not None  # the equation has order 2
    return relation


def _specialised(field: Field, relation: list[Poly], variable: Element, value: Element) -> list[Poly]:
    """Put in the value. Where that leaves 0 = 0, the relation's derivative gives one that holds there."""
    index = list(variable.top.degrees()).index(1)
    while True:
        results = [_at(poly, index, value) for poly in relation]
        results = [field.zero if field.is_zero(result) else result for result in results]
        if any(results):
            return _coprime(results)
        relation = [poly.derivative(index) for poly in relation]


def _at(poly: Poly, index: int, value: Element) -> Element:
    coefficients, x = [], poly.context().gen(index)
    while poly:
        checkpoint()
        coefficients.append(poly.subs({index: 0}))
        poly = (poly - coefficients[-1]) / x
    total, one = value * 0, x * 0 + 1
    for coefficient in reversed(coefficients):
        total = total * value + value.over(coefficient, one)
    return total


def _coprime(values: list[Element]) -> list[Poly]:
    """Proportional polynomials over the integers, with no common factor; the first leads with a plus."""
    bottom = reduce(lambda a, b: a * (b / a.gcd(b)), (value.bottom for value in values))
    polys = [value.top * (bottom / value.bottom) for value in values]
    common = reduce(lambda a, b: a.gcd(b), polys)
    polys = [poly / common for poly in polys]
    numbers = [number for poly in polys for number in poly.coeffs()]
    content = fmpq(gcd(*(int(number.p) for number in numbers)), lcm(*(int(number.q) for number in numbers)))
    return [poly / (content if numbers[0] > 0 else -content) for poly in polys]
