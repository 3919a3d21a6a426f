"""Appell's F1 and F2."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count, product
from math import prod

from flint import acb, acb_mat, arb, ctx

from defint.deadline import checkpoint
from defint.numeric.balls.fuchsian import continued
from defint.numeric.balls.limits import NAN, disc, is_gamma_pole, real_where_inputs_are
from defint.numeric.failures import NoBoundError, PoleError

# Pairs (b, x), which stand for the product of (1 - x*u)**-b.
Factors = list[tuple[acb, acb]]
_MAX_TERMS = 20_000


def appell_f1(a: acb, b1: acb, b2: acb, c: acb, x: acb, y: acb) -> acb:
    if is_gamma_pole(c):
        raise PoleError("the lower parameter of appellf1 is a pole")
    factors = [(b1, x), (b2, y)]
    if (abs(x) < 0.75 and abs(y) < 0.75) or is_gamma_pole(a):
        return _binomial_series(a, c, factors)
    if any(z.imag.contains(0) and not z.real < 1 for z in (x, y)):
        raise NoBoundError("appellf1 has an argument on its cut")
    # The series in the arguments z/(z - 1), or Euler's integral.
    mirrored = [(b, z / (z - 1)) for b, z in factors]
    scale = prod((1 - z) ** -b for b, z in factors)
    if is_gamma_pole(c - a) or all(abs(z) < 0.75 for _, z in mirrored):
        return scale * _binomial_series(c - a, c, mirrored)
    halves = _half_integral(a, c - a, factors) + scale * _half_integral(c - a, a, mirrored)
    return c.gamma() * a.rgamma() * (c - a).rgamma() * halves


def _half_integral(a: acb, b: acb, factors: Factors) -> acb:
    """The integral from 0 to 1/2 of u**(a - 1) * (1 - u)**(b - 1) * factors, continued in a."""
    factors = [*factors, (1 - b, acb(1))]
    split = (1 / (4 * max(z.abs_upper() for _, z in factors))).mid()
    start = acb(split) ** a / a * _binomial_series(a, a + 1, [(e, z * split) for e, z in factors])

    def integrand(u: acb, analytic: bool) -> acb:
        return u.pow(a - 1, analytic) * prod((1 - z * u).pow(-e, analytic) for e, z in factors)

    return start + acb.integral(integrand, split, 0.5)


def _binomial_series(a: acb, c: acb, factors: Factors) -> acb:
    """The sum of (a)_n/(c)_n times the coefficient of u**n in the factors."""
    size, radius = sum(abs(b) for b, _ in factors), max(z.abs_upper() for _, z in factors)
    total, weight, majorant = acb(0), acb(1), arb(1)
    # By the logarithmic derivative: n*e(n) is the sum of b*s, where s(n) = x*(s(n - 1) + e(n - 1)).
    coefficient, sums = acb(1), [acb(0)] * len(factors)
    for n in _indices():
        if weight.is_zero():
            return total
        ratio = radius * _ratio_bound(a, c, n) * _ratio_bound(acb(size), acb(1), n)
        if (tail := _tail(abs(weight) * majorant, ratio)) is not None:
            return total + tail
        total += weight * coefficient
        weight *= (a + n) / (c + n)
        majorant *= radius * (size + n) / (n + 1)
        sums = [z * (s + coefficient) for s, (_, z) in zip(sums, factors, strict=True)]
        coefficient = sum(b * s for s, (b, _) in zip(sums, factors, strict=True)) / (n + 1)
    return NAN


def appell_f2(a: acb, b1: acb, b2: acb, c1: acb, c2: acb, x: acb, y: acb) -> acb:
    if is_gamma_pole(c1) or is_gamma_pole(c2):
        raise PoleError("a lower parameter of appellf2 is a pole")
    # Kummer's transformation in either variable, or in both.
    forms = [
        (1 - i * x - j * y, c1 - b1 if i else b1, c2 - b2 if j else b2, -x if i else x, -y if j else y)
        for i in (0, 1)
        for j in (0, 1)
    ]
    usable = [form for form in forms if abs(form[3]) + abs(form[4]) < 0.6 * abs(form[0]) and form[0].real > 0]
    if is_gamma_pole(a):
        return _double_series(a, (b1, c1, x), (b2, c2, y))
    if not usable:
        return real_where_inputs_are(_continued_f2(a, (b1, c1, x), (b2, c2, y)), a, b1, b2, c1, c2, x, y)
    scale, b1, b2, x, y = min(usable, key=lambda form: float((abs(form[3]) + abs(form[4])) / abs(form[0])))
    value = scale**-a * _double_series(a, (b1, c1, x / scale), (b2, c2, y / scale))
    return real_where_inputs_are(value, a, b1, b2, c1, c2, x, y, scale)


def _continued_f2(a: acb, *sides: tuple[acb, acb, acb]) -> acb:
    """F2 at (u*x, u*y) from small u to 1, along the system for it and its derivatives by log(x) and log(y).

    The system is the Laplace transform of that for a product of two 1F1, so its matrices are tensor products.
    """
    (_, c1, x), (_, c2, y) = sides
    if any(z.imag.contains(0) and not z.real < 1 for z in (x, y, x + y)):
        raise NoBoundError("appellf2 has x, y or x + y on the cut from 1 to oo")
    unit = acb_mat([[1, 0], [0, 1]])
    at_origin = _tensor(acb_mat([[0, 1], [0, 1 - c1]]), unit) + _tensor(unit, acb_mat([[0, 1], [0, 1 - c2]]))
    first, second = (acb_mat([[0, 0], [b, 1]]) for b, _, _ in sides)
    shifted = at_origin + _tensor(unit, unit) * a
    system = [(acb(0), at_origin)]
    for z, left, right in ((x, first, unit - second), (y, unit - first, second), (x + y, first, second)):
        if not z.is_zero():
            system.append((1 / z, -_tensor(left, right) * shifted))
    start = acb((1 / (8 * (abs(x) + abs(y)))).mid())
    values = []
    for shifts in product((0, 1), repeat=2):
        moved = [(b + k, c + k, z * start) for (b, c, z), k in zip(sides, shifts, strict=True)]
        factor = prod(b / c * z * start for (b, c, z), k in zip(sides, shifts, strict=True) if k)
        values.append(factor * a.rising(sum(shifts)) * _double_series(a + sum(shifts), *moved))
    return continued(system, start, values, acb(1))


def _tensor(left: acb_mat, right: acb_mat) -> acb_mat:
    return acb_mat(
        [[u * v for u in upper for v in lower] for upper in left.tolist() for lower in right.tolist()]
    )


def _double_series(a: acb, *sides: tuple[acb, acb, acb]) -> acb:
    """F2 by total degree. Each side is (b, c, x), and |(b)_m/(c)_m| <= size * growth**m bounds the tail."""
    radius = arb(sum(abs(x) for _, _, x in sides))
    growth = (1 + abs(1 / (radius + 0.01) - 1) / 4).mid().max(arb(1.125))
    size = prod(_largest_quotient(b, c, growth) for b, c, _ in sides)
    columns: list[list[acb]] = [[] for _ in sides]
    coefficients = [acb(1)] * len(sides)
    total, weight, majorant = acb(0), acb(1), arb(size)
    for n in _indices():
        if weight.is_zero():
            return total
        if (tail := _tail(majorant, radius * growth * _ratio_bound(a, acb(1), n))) is not None:
            return total + tail
        for k, (b, c, x) in enumerate(sides):
            columns[k].append(coefficients[k] * x**n)
            coefficients[k] *= (b + n) / ((c + n) * (n + 1))
        total += weight * sum(u * v for u, v in zip(columns[0], reversed(columns[1]), strict=True))
        weight *= a + n
        majorant *= radius * growth * abs(a + n) / (n + 1)
    return NAN


def _largest_quotient(b: acb, c: acb, growth: arb) -> arb:
    largest = quotient = arb(1)
    for m in _indices():
        if _ratio_bound(b, c, m) < growth:
            break
        quotient *= abs(b + m) / abs(c + m) / growth
        largest = largest.max(quotient)
    return largest


def _indices() -> Iterator[int]:
    for n in count():
        checkpoint()
        if n > _MAX_TERMS:
            raise NoBoundError("an Appell series converges too slowly")
        yield n


def _ratio_bound(a: acb, c: acb, n: int) -> arb:
    """A bound on |(a + m)/(c + m)| for all m >= n."""
    return 1 + abs(a - c) / (c.real + n) if c.real + n > 0 else arb("inf")


def _tail(term: arb, ratio: arb) -> acb | None:
    """A geometric bound on the rest of a series, once it is negligible."""
    if ratio < 1 and term < (1 - ratio) * arb(2) ** -ctx.prec:
        return disc(term / (1 - ratio))
    return None
