"""Runs an algorithm on series, expands them further while it runs short, and decides if it terminated."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import sympy as sp

from defint.contfrac.errors import TooFewCoefficientsError
from defint.contfrac.evaluation import without_floats
from defint.contfrac.field import Field, OutsideField
from defint.contfrac.fraction import ContinuedFraction
from defint.contfrac.inputs import Given
from defint.contfrac.series import EXACT, Quotient, Series, TooShort
from defint.errors import InputError

T = TypeVar("T")
F = TypeVar("F", bound=ContinuedFraction)
_SUSPICIOUS = 12  # zeros in a row, after which a proof of termination is worth trying
_HOPELESS = 512


@dataclass
class Run(Generic[F]):
    """Where an algorithm stopped: with all its terms, or with no known coefficient left but zeros."""

    build: Callable[[bool], F]  # from whether the fraction terminates
    complete: bool
    rest: (
        Series  # zero if and only if the fraction terminates here; it starts at the first unused coefficient
    )
    stride: int = 1  # the most coefficients that one term has taken

    def has_only_zeros(self) -> bool:
        return self.rest.valuation() is None


def drive(
    algorithm: Callable[[list[Quotient]], Run[F]],
    inputs: Sequence[Given],
    needed: int,
    residual: Callable[[Any], Any],
) -> F:
    """`needed` is the least number of coefficients that all the terms take.

    `residual(approximant)` is an expression that vanishes if the approximant is the function itself.
    """
    lengths = [len(given.coefficients) for given in inputs if given.coefficients is not None]
    order, proof_tried = needed + 1, None
    while True:
        try:
            run = expanded(algorithm, inputs, order)
        except TooShort:
            run = None
        if run is not None and (run.rest.order == EXACT or (run.complete and not run.has_only_zeros())):
            return run.build(run.has_only_zeros())
        if lengths and order >= max(lengths) + (len(lengths) < len(inputs)) * (min(lengths) + _SUSPICIOUS):
            return _at_end_of_list(run, min(lengths), needed)
        zeros = run.rest.order if run is not None else 0
        if run is not None and not lengths and zeros >= _SUSPICIOUS:
            candidate = run.build(True)
            if candidate != proof_tried and _vanishes(residual(candidate.approximant())):
                return candidate
            if run.complete:
                return run.build(False)
            proof_tried = candidate
        if not lengths and (zeros > _HOPELESS or (run is None and order > needed + _HOPELESS)):
            raise InputError(
                f"the series shows nothing but zeros to order {order}, yet cannot be proved to end there; "
                "simplify the expression, or give its coefficients"
            )
        order += max(4, min(order, zeros * 2) if run is not None and run.complete else order)


def expanded(algorithm: Callable[[list[Quotient]], T], inputs: Sequence[Given], order: int) -> T:
    """The algorithm's result on the series to this order, in a field that is large enough for them."""
    constants = [constant for given in inputs for constant in given.constants(order)]
    while True:
        field = Field(constants)
        try:
            return algorithm([given.expanded(field, order) for given in inputs])
        except OutsideField as outside:
            constants.append(outside.constant)


def _at_end_of_list(run: Run[F] | None, length: int, needed: int) -> F:
    """A list ends its fraction if there are coefficients left for another term, and they call for none."""
    if run is not None:
        terminates = run.rest.order >= run.stride
        if terminates or run.complete:
            return run.build(terminates)
    want = f"at least {needed}" if needed > length else "more"
    raise TooFewCoefficientsError(
        f"too few coefficients: the terms asked for need {want}, and the series has {length} "
        "(a list is the start of a series; give a polynomial as an expression)"
    )


def _vanishes(expr: Any) -> bool:
    """Reached only by what looks like a rational function in disguise, such as sin(t)**2 + cos(t)**2."""
    expr = without_floats(expr)
    field = Field([expr])
    value = field.enter(expr)
    return not value or (field.is_zero(value) and sp.simplify(field.exact(value)) == 0)
