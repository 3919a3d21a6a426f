"""pFq of any order and Meijer's G, on mpmath's branches."""

from __future__ import annotations

from itertools import combinations
from math import prod

from flint import acb, acb_mat, acb_poly, ctx

from defint.deadline import checkpoint
from defint.numeric.balls.fuchsian import continued
from defint.numeric.balls.gammas import wide_gamma
from defint.numeric.balls.limits import (
    NAN,
    RADIUS,
    at_zero,
    disc,
    integer_in,
    is_gamma_pole,
    real_where_inputs_are,
)
from defint.numeric.balls.unit_circle import near_unit_circle
from defint.numeric.failures import CostlyError, NoBoundError, PoleError

_MAX_TERMS = 100_000
_MAX_ARGUMENT = 3000
_MAX_LOST_BITS = 400


def hyper(upper: list[acb], lower: list[acb], z: acb) -> acb:
    value = _hyper(upper, lower, z)
    is_off_cut = z.real <= (1 if len(upper) <= len(lower) + 1 else 0)
    return real_where_inputs_are(value, *upper, *lower, z) if is_off_cut else value


def _hyper(upper: list[acb], lower: list[acb], z: acb) -> acb:
    ends = [-n for n in map(integer_in, upper) if n is not None and n <= 0]
    if any(is_gamma_pole(b) and not (ends and min(ends) <= -b.real) for b in lower):
        raise PoleError("a lower parameter of hyper is a pole")
    if ends and min(ends) <= _MAX_TERMS:
        return _polynomial(upper, lower, z, min(ends))
    if z.is_zero():
        return acb(1)
    shape = len(upper), len(lower)
    if shape == (0, 0):
        return z.exp()
    if shape == (1, 0):
        return (1 - z) ** -upper[0]
    if shape == (0, 1):
        return z.hypgeom_0f1(*lower)
    if shape == (1, 1):
        return z.hypgeom_1f1(*upper, *lower)
    if shape == (2, 1):
        return _gauss(*upper, *lower, z)  # type: ignore[call-arg]
    if shape[0] <= shape[1]:
        return entire_series(upper, lower, z)
    if shape[0] == shape[1] + 1:
        if abs(z) < 0.875:
            return z.hypgeom(upper, lower)
        if z == 1 and not (sum(lower) - sum(upper)).real > 0:
            raise PoleError("a hypergeometric series diverges at 1")
        if z == 1 or (abs(z) <= 1 and abs(1 - z) > 0.25):
            return near_unit_circle(upper, lower, z)
        # Where the expansion at infinity would be a limit, it loses too many digits to serve inside another.
        gaps = [a - b for a, b in combinations(upper, 2)]
        is_degenerate = any(gap.contains_integer() and not gap.is_exact() for gap in gaps)
        if not abs(z) > (1000 if is_degenerate else 1.25):
            return _continued_series(upper, lower, z)
    # The expansion at infinity continues a convergent series, and is the Borel sum of a divergent one.
    factor = prod(b.gamma() for b in lower) * prod(a.rgamma() for a in upper)
    return factor * _residue_sum([acb(1)], lower, upper, [], -1 / z, -(-z).log())


def _continued_series(upper: list[acb], lower: list[acb], z: acb) -> acb:
    """q+1Fq, along the system for F and its derivatives by log(z). The cut is reached from below."""
    if not (z.imag > 0 or z.imag <= 0 or z.real < 1):
        return NAN
    start, order = acb(0, 0.5 if z.imag > 0 else -0.5), len(upper)
    above, below = (acb_poly.from_roots(r) for r in ([-a for a in upper], [0, *(1 - b for b in lower)]))
    at_origin, at_one = acb_mat(order, order), acb_mat(order, order)
    for j in range(order):
        at_origin[order - 1, j], at_one[order - 1, j] = -below[j], below[j] - above[j]
        if j:
            at_origin[j - 1, j] = 1
    slope, raised = start * prod(upper) / prod(lower), [[x + 1 for x in group] for group in (upper, lower)]
    values = [start.hypgeom(upper, lower)]
    values += [slope * start.hypgeom(raised[0] + [2] * j, raised[1] + [1] * j) for j in range(order - 1)]
    return continued([(acb(0), at_origin), (acb(1), at_one)], start, values, z)


def entire_series(upper: list[acb], lower: list[acb], z: acb, regularized: bool = False) -> acb:
    """pFq with p <= q; `regularized` divides by the gammas of the lower parameters."""
    excess = len(lower) + 1 - len(upper)
    if abs(z) > max(_MAX_ARGUMENT, ctx.prec) ** excess:
        terms = float(z.abs_upper().root(excess))
        raise CostlyError("the argument of a hypergeometric series is too large", bits=4 * excess * terms)
    return z.hypgeom(upper, lower, regularized=regularized)


def _polynomial(upper: list[acb], lower: list[acb], z: acb, degree: int) -> acb:
    total = term = acb(1)
    for n in range(degree):
        checkpoint()
        term = term * z * prod(a + n for a in upper) / prod((b + n for b in lower), start=acb(n + 1))
        total = total + term
    return total


def _gauss(a: acb, b: acb, c: acb, z: acb) -> acb:
    if z == 1 and (c - a - b).real <= 0:
        raise PoleError("a hypergeometric series diverges at 1")
    if z.contains(acb(1)):
        return z.hypgeom_2f1(a, b, c)
    # Arb can't see that inexact parameters differ by an integer. The function is entire in a.
    return at_zero(lambda e: z.hypgeom_2f1(a + e, b, c), 1)


def meijerg(an: list[acb], ap: list[acb], bm: list[acb], bq: list[acb], z: acb) -> acb:
    p, q, inner = len(an) + len(ap), len(bm) + len(bq), len(an) + len(bm)
    two_sided = p == q == inner
    # With inner > p, the series at infinity continues the one at zero.
    if p < q or p == q and (abs(z) <= 1 or inner < p or inner > p and not abs(z) > 1.25):
        value = _residue_sum(an, ap, bm, bq, z, z.log())
    elif two_sided and not abs(z) > 1:
        raise NoBoundError("meijerg has an inexact argument on the unit circle")
    else:
        an, ap, bm, bq = ([1 - x for x in group] for group in (bm, bq, an, ap))
        value = _residue_sum(an, ap, bm, bq, 1 / z, -z.log())
    is_off_cut = z.real > 0 and (p != q or inner >= p or z.real < 1)
    return real_where_inputs_are(value, *an, *ap, *bm, *bq, z) if is_off_cut else value


def _residue_sum(an: list[acb], ap: list[acb], bm: list[acb], bq: list[acb], z: acb, log_z: acb) -> acb:
    """Slater's sum over the poles of gamma(b - s). Where poles coincide, the b's are moved apart."""
    m, count = len(bm), len(bm) + len(bq)
    if any(is_gamma_pole(1 - a + b) for a in an for b in bm):
        raise PoleError("no path separates the poles of meijerg")
    argument = -z if (len(ap) - m) % 2 else z
    is_analytic = all(wide_gamma(1 - a + b + disc(count * RADIUS)).is_finite() for a in an for b in bm)

    # Here G is regular at 1, so the singular parts of its series cancel.
    by_finite_parts = argument == 1 and len(an) + len(ap) == count < len(an) + m

    coinciding = max((sum((b - other).contains_integer() for other in bm) for b in bm), default=1)
    order = max(coinciding - 1, 1) + by_finite_parts
    if (excess := count - len(an) - len(ap)) > 0:
        # The series grow like exp(excess * |z|**(1/excess)), and may cancel down to its reciprocal.
        lost = 3 * excess * float(z.abs_upper().root(excess))
        if lost > max(_MAX_LOST_BITS, ctx.prec):
            raise CostlyError("the argument of meijerg is too large", bits=2 * (order + 2) * lost)

    def formula(e: acb) -> acb:
        if not (is_analytic or e.is_zero()):
            return NAN
        moved = [b + (k + 1) * e for k, b in enumerate((*bm, *bq))]
        total = acb(0)
        for k, b in enumerate(moved[:m]):
            upper = [1 - a + b for a in (*an, *ap)]
            lower = [1 - other + b for j, other in enumerate(moved) if j != k]
            if any(x.contains_integer() and not x.real > 0 for x in lower):
                return NAN
            above = [*upper[: len(an)], *(1 - x for x in lower[: m - 1])]
            below = [*lower[m - 1 :], *(a - b for a in ap)]
            factor = prod(map(wide_gamma, above)) * prod(x.rgamma() for x in below) * (b * log_z).exp()
            if not factor.is_finite():
                return NAN
            total += factor * (near_unit_circle if by_finite_parts else hyper)(upper, lower, argument)
        return total

    return at_zero(formula, order)
