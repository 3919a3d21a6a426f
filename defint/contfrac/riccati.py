"""The delta-fraction that solves a Riccati equation, by Cooper's recurrences (Cooper 1989, section 2).

Each tail of the fraction solves a Riccati equation of its own, whose coefficients follow linearly from those
of the one before. The solution's series is never formed.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from defint.contfrac.delta import unfold
from defint.contfrac.driver import Run, drive
from defint.contfrac.errors import NoSeriesError, NotAdmissibleError
from defint.contfrac.field import MAX_DEGREE, Scalar
from defint.contfrac.inputs import Given, checked_count, checked_variable, is_integer
from defint.contfrac.kinds import DeltaFraction
from defint.contfrac.series import Quotient, Series
from defint.errors import TooLargeError


def riccati_fraction(A: Any, B: Any, C: Any, z: Any, n: int, k: int | None = None) -> DeltaFraction:
    """n terms of the delta-fraction of the solution with W(0) = 0 of W' = A + B*W + C*W**2.

    With `k`, the equation is z**k * W' = z*A + B*W + C*W**2. A, B and C are SymPy expressions in `z`,
    or lists of coefficients. The fraction terminates if and only if the solution is rational.
    """
    z, n = checked_variable(z), checked_count(n)
    if k is not None and (not is_integer(k) or k < 1):
        raise _refusal("(B)(iii)", f"k must be a positive integer, not {k!r}")
    if k is not None and k > MAX_DEGREE:
        raise TooLargeError(f"k is above the limit of {MAX_DEGREE}")
    inputs = [Given.read(f, z, name) for f, name in zip((A, B, C), "ABC", strict=True)]

    def algorithm(parts: list[Quotient]) -> Run[DeltaFraction]:
        return unfold(parts[0].top.field.zero, _first_equation(parts, z, k), z, n)

    def residual(w: Any) -> Any:
        a, b, c = (given.expr for given in inputs)
        return (a if k is None else z * a) + b * w + c * w**2 - z ** (k or 0) * w.diff(z)

    try:
        return drive(algorithm, inputs, n + 1, residual)
    except NoSeriesError as error:
        raise _refusal(
            "(A)" if k is None else "(B)(i)", f"A, B and C must be analytic at 0, but {error}"
        ) from None


def _refusal(condition: str, cause: str) -> NotAdmissibleError:
    return NotAdmissibleError(
        f"the equation is not admissible, by Cooper's Definition 4 {condition}: {cause}"
    )


@dataclass(frozen=True)
class _Equation:
    """z*lead*W' = z*rest + linear*W + square*W**2.

    Cooper's lead is z**(k-1). Here it carries the denominators too, so that rational functions stay exact.
    """

    lead: Series
    rest: Series
    linear: Series
    square: Series

    def plus_z(self) -> _Equation:
        """Cooper's (2.26), with delta = 1."""
        shifted = self.square.shifted(1)
        rest = self.rest + self.lead - self.linear + shifted
        return _Equation(self.lead, rest, self.linear - shifted * 2, self.square)

    def peeled(self) -> tuple[Scalar, _Equation]:
        """Cooper's (2.30) to (2.32), with delta = 0. His terms in delta are those that `plus_z` then adds."""
        d = self.rest[0] / (self.lead[0] - self.linear[0])
        square = self.rest / -d
        shared = self.lead + square - self.linear
        rest = shared.shifted(-1) - self.square * d
        return d, _Equation(self.lead, rest, shared + square, square)


def _first_equation(parts: list[Quotient], z: Any, k: int | None) -> _Equation:
    regular = []
    for part, name in zip(parts, "ABC", strict=True):
        if (quotient := part.regular()) is None:
            raise NoSeriesError(f"{name} has a pole at {z} = 0")
        regular.append(quotient)
    a, b, c = regular
    lead = a.bottom * b.bottom * c.bottom
    rest, linear, square = (
        a.top * b.bottom * c.bottom,
        a.bottom * b.top * c.bottom,
        a.bottom * b.bottom * c.top,
    )
    if k is None:
        return _Equation(lead, rest, linear.shifted(1), square.shifted(1))
    field = lead.field
    if field.is_zero(linear[0]) and field.is_zero(square[0]):
        also = "" if k == 1 else ", and (iv) asks that B(0) not be zero for k > 1"
        raise _refusal("(B)(ii)", f"B(0) and C(0) are both zero{also}")
    if k > 1 and field.is_zero(linear[0]):
        raise _refusal("(B)(iv)", "k > 1 and B(0) is zero")
    start = field.exact(linear[0])
    if k == 1 and start.is_integer and start.is_positive:
        raise _refusal("(B)(iv)", f"k = 1 and B(0) = {start} is a positive integer")
    return _Equation(lead.shifted(int(k) - 1), rest, linear, square)
