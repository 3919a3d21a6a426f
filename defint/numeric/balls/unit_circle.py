"""The series q+1Fq on and near the unit circle, where its tail is summed by telescoping.

With terms t(n), a polynomial r in 1/n makes t(n)*r(n) - t(n+1)*r(n+1) = t(n)*(1 + d(n)), where d(n) vanishes
to a high order in 1/n. So the tail from N on is t(N)*r(N), less the sum of t(n)*d(n), which is bounded.
"""

from __future__ import annotations

from math import ceil, prod

from flint import acb, arb, ctx

from defint.deadline import checkpoint
from defint.numeric.balls.limits import disc
from defint.numeric.failures import NoBoundError

_TERMS_PER_BIT = 200
_BITS_PER_ORDER = 3


def near_unit_circle(upper: list[acb], lower: list[acb], z: acb) -> acb:
    """For |z| <= 1. Where the series diverges at 1, this is its continuation in the parameters."""
    at_one = int(z == 1)
    lower = [*lower, acb(1)]
    sizes = [float(x.abs_upper()) for x in (*upper, *lower)]
    # From `start` on, |t(n+1)/t(n)| <= (1 + 1/n)**growth.
    growth = 4 * sum(sizes)
    order = ceil(ctx.prec / _BITS_PER_ORDER + growth + 2)
    gap = 2.0 if at_one else float((1 - z).abs_lower())
    if order > 5000 or order << _BITS_PER_ORDER > gap * _TERMS_PER_BIT * ctx.prec:
        raise NoBoundError("hyper on the unit circle has too large parameters, or needs too many digits")
    reach = ceil(max(order / gap, 2 * max(sizes) + 1))
    start = reach << _BITS_PER_ORDER

    total, term = _partial_sum(upper, lower, z, start)

    coefficients = _coefficients(upper, lower, z, order, at_one)
    tail = sum(c * arb(start) ** (at_one - j) for j, c in enumerate(coefficients))
    # Schwarz's lemma bounds d(n) by its size on the circle |1/n| = 1/reach.
    x = 1 / arb(reach)
    ratio = prod(1 + abs(a) * x for a in upper) / prod(1 - abs(b) * x for b in lower) * (1 + x)
    largest = 1 + sum(
        abs(c) * x ** (j - at_one) * (1 + ratio / (1 - x) ** j) for j, c in enumerate(coefficients)
    )
    rest = abs(term) * largest * (1 + start) / arb(2) ** (_BITS_PER_ORDER * order)
    return total + term * tail + disc(rest)


def _partial_sum(upper: list[acb], lower: list[acb], z: acb, count: int) -> tuple[acb, acb]:
    """The sum of the first terms, and the next term."""
    total, coefficient = acb(0), acb(1)
    for n in range(count):
        checkpoint()
        # A running product of complex boxes would widen at every step, so the power is taken afresh.
        total += coefficient * z**n
        coefficient *= prod(a + n for a in upper) / prod(b + n for b in lower)
    return total, coefficient * z**count


def _coefficients(upper: list[acb], lower: list[acb], z: acb, order: int, at_one: int) -> list[acb]:
    """The c(j) of r(n) = sum of c(j) * n**(at_one - j)."""
    length = order + at_one
    # The series in x = 1/n of t(n+1)/t(n) * (1 + x)**(at_one - j).
    ratio = [z] + [acb(0)] * (length - 1)
    for a in (*upper, acb(at_one)):
        ratio = [ratio[0], *(ratio[k] + a * ratio[k - 1] for k in range(1, length))]
    for b in lower:
        _divide(ratio, b)
    wanted = [acb(int(k == at_one)) for k in range(length)]
    coefficients = []
    for j in range(order):
        checkpoint()
        c = wanted[j + at_one] / (-ratio[1] if at_one else 1 - z)
        for k in range(j + at_one + 1, length):
            wanted[k] += c * ratio[k - j]
        coefficients.append(c)
        _divide(ratio, 1)
    return coefficients


def _divide(series: list[acb], b: acb | int) -> None:
    """Divide by 1 + b*x, in place."""
    for k in range(1, len(series)):
        series[k] -= b * series[k - 1]
