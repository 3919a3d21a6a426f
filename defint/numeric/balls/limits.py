"""Values at removable singularities in a parameter, with a proven bound."""

from __future__ import annotations

from collections.abc import Callable
from contextvars import ContextVar

from flint import acb, arb, ctx

from defint.deadline import checkpoint
from defint.numeric.failures import PoleError
from defint.numeric.precision import flint_precision

NAN = acb("nan")
RADIUS = arb(1) / 1024
_FIRST_ARCS, _MAX_ARCS = 16, 512
# Off, the radius of a limit is estimated from two values, which is many times quicker.
NEEDS_PROOF = ContextVar("needs_proof", default=True)


def disc(radius: arb) -> acb:
    """A box around zero that holds the disc of this radius."""
    return acb(arb(0, radius.abs_upper()), arb(0, radius.abs_upper()))


def integer_in(x: acb) -> int | None:
    """The integer that the ball is exactly, if it is one."""
    if x.is_exact() and x.contains_integer() and abs(x) < 2**62:
        return int(x.unique_fmpz())
    return None


def is_gamma_pole(x: acb) -> bool:
    return x.is_exact() and x.contains_integer() and x.real <= 0


def real_where_inputs_are(value: acb, *inputs: acb) -> acb:
    """For a function that is known to be real there, though it was computed by way of complex numbers."""
    return acb(value.real) if value.is_finite() and all(x.imag.is_zero() for x in inputs) else value


def at_zero(formula: Callable[[acb], acb], order: int) -> acb:
    """The value at 0 of a function that is analytic for |e| <= RADIUS, though its formula may fail at 0.

    The formula's terms have poles of at most this order. By Schwarz's lemma, f(e) is within
    2 * max|f| * |e| / RADIUS of f(0), and the maximum lies on the circle.
    """

    def attempt(shift: acb) -> acb:
        checkpoint()
        try:
            return formula(shift)
        except PoleError:
            return NAN

    value = attempt(acb(0))
    if value.is_finite():
        return value
    # An inexact parameter loses one more order than the poles themselves.
    step = arb(2) ** -max(ctx.prec // (order + 2), 12)
    value = attempt(acb(step))
    if not value.is_finite():
        return NAN
    if not NEEDS_PROOF.get():
        return value + disc(8 * abs(attempt(acb(2 * step)) - value))
    # The balls on the circle are wide, so they need little precision.
    with flint_precision(min(ctx.prec, 64 + ctx.prec // 8)):
        largest = _maximum_on_circle(attempt)
    return value + disc(2 * largest * step / RADIUS)


def _maximum_on_circle(function: Callable[[acb], acb]) -> arb:
    largest = arb(0)
    arcs = [(index, _FIRST_ARCS) for index in range(_FIRST_ARCS)]
    while arcs:
        index, count = arcs.pop()
        centre = acb(arb(2 * index + 1) / count).exp_pi_i() * RADIUS
        value = function(centre + disc(RADIUS * arb.pi() / count))
        if value.is_finite():
            largest = largest.max(value.abs_upper())
        elif count >= _MAX_ARCS:
            return arb("inf")
        else:
            arcs += [(2 * index, 2 * count), (2 * index + 1, 2 * count)]
    return largest
