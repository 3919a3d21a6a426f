"""Legendre's functions and the classical polynomials, for any complex degree.

Arb can't see that inexact parameters such as 1/3 and 4/3 differ by an integer, so those cases are limits.
"""

from __future__ import annotations

from flint import acb

from defint.numeric.balls.gammas import rising, wide_gamma
from defint.numeric.balls.limits import RADIUS, at_zero, disc, is_gamma_pole


def legendre_p(kind: int, nu: acb, mu: acb, z: acb) -> acb:
    if (z * z).contains(acb(1)):
        return z.legendre_p(nu, mu, type=kind)
    return at_zero(lambda e: z.legendre_p(nu + e, mu + 2 * e, type=kind), 1)


def legendre_q(kind: int, nu: acb, mu: acb, z: acb) -> acb:
    if (z * z).contains(acb(1)) or not wide_gamma(nu + mu + 1 + disc(3 * RADIUS)).is_finite():
        return z.legendre_q(nu, mu, type=kind)
    return at_zero(lambda e: z.legendre_q(nu + e, mu + 2 * e, type=kind), 2)


def laguerre(n: acb, alpha: acb, z: acb) -> acb:
    if is_gamma_pole(-n):
        return z.laguerre_l(n, alpha)
    return rising(n + 1, alpha) * z.hypgeom_1f1(-n, alpha + 1, regularized=True)


def jacobi(n: acb, alpha: acb, beta: acb, z: acb) -> acb:
    if is_gamma_pole(-n):
        return z.jacobi_p(n, alpha, beta)
    return rising(n + 1, alpha) * _regularized(-n, n + alpha + beta + 1, alpha + 1, (1 - z) / 2)


def gegenbauer(n: acb, order: acb, z: acb) -> acb:
    if is_gamma_pole(-n):
        return z.gegenbauer_c(n, order)
    factor = acb.pi().sqrt() * 2 ** (1 - 2 * order) * order.rgamma() * rising(n + 1, 2 * order - 1)
    return factor * _regularized(-n, n + 2 * order, order + 0.5, (1 - z) / 2)


def _regularized(a: acb, b: acb, c: acb, z: acb) -> acb:
    if z.contains(acb(1)):
        return z.hypgeom_2f1(a, b, c, regularized=True)
    return at_zero(lambda e: z.hypgeom_2f1(a + e, b, c, regularized=True), 1)
