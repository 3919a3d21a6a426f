"""The relatives of Bessel's functions that Arb lacks: Hankel, Kelvin, Struve, Lommel, Anger and Weber."""

from __future__ import annotations

from flint import acb, arb, ctx

from defint.numeric.balls.gammas import wide_gamma
from defint.numeric.balls.limits import NAN, at_zero, disc, real_where_inputs_are
from defint.numeric.balls.series import entire_series, hyper
from defint.numeric.failures import PoleError

_I, _ONE, _HALF = acb(0, 1), acb(1), acb(0.5)


def hankel(side: int, nu: acb, z: acb) -> acb:
    """J + side*i*Y; by K where the two would cancel."""
    if z.imag * side > 0:
        return 2 / (acb.pi() * side * _I) * (-side * nu / 2).exp_pi_i() * (-side * _I * z).bessel_k(nu)
    return z.bessel_j(nu) + side * _I * z.bessel_y(nu)


def kelvin_first(nu: acb, z: acb) -> tuple[acb, acb]:
    """ber and bei."""
    power = (z / 2) ** nu
    up, down = (
        power * (side * 3 * nu / 4).exp_pi_i() * (side * _I * z * z / 4).hypgeom_0f1(nu + 1, regularized=True)
        for side in (1, -1)
    )
    return _kelvin_pair(up, down, nu, z)


def kelvin_second(nu: acb, z: acb) -> tuple[acb, acb]:
    """ker and kei."""
    up, down = ((-side * nu / 2).exp_pi_i() * _turned_k(nu, z, acb(side / 4).exp_pi_i()) for side in (1, -1))
    return _kelvin_pair(up, down, nu, z)


def _kelvin_pair(up: acb, down: acb, nu: acb, z: acb) -> tuple[acb, acb]:
    first, second = (up + down) / 2, (up - down) / (2 * _I)
    if not z.real > 0:
        return first, second
    return real_where_inputs_are(first, nu, z), real_where_inputs_are(second, nu, z)


def _turned_k(nu: acb, z: acb, turn: acb) -> acb:
    """K(turn*z), continued in z over the cut plane. `turn` is an eighth of a circle."""
    if abs(z.imag) > -z.real:
        return (turn * z).bessel_k(nu)
    side = 1 if z.imag >= 0 else -1 if z.imag < 0 else 0
    if not (side and z.real < 0):
        return NAN
    w = -turn * z
    return (-side * nu).exp_pi_i() * w.bessel_k(nu) - side * _I * acb.pi() * w.bessel_i(nu)


def struve_h(nu: acb, z: acb) -> acb:
    if z.real > ctx.prec + abs(nu) ** 2:
        return z.bessel_y(nu) + _struve_minus_y(nu, z)
    return _struve(nu, z, -z * z / 4)


def struve_l(nu: acb, z: acb) -> acb:
    return _struve(nu, z, z * z / 4)


def _struve(nu: acb, z: acb, argument: acb) -> acb:
    return (z / 2) ** (nu + 1) * entire_series([_ONE], [1 + _HALF, nu + 1.5], argument, regularized=True)


def _struve_minus_y(nu: acb, z: acb) -> acb:
    """By Watson's lemma on the Laplace transform of (1 + t**2)**(nu - 1/2).

    From the term n >= re(nu) on, the remainder of that binomial series is no larger than its next term.
    """
    total, coefficient, n = acb(0), _ONE, 0
    small = arb(2) ** -ctx.prec / z.real
    while True:
        bound = abs(coefficient) / z.real ** (2 * n + 1)
        if n >= nu.real and (bound < small or not 2 * n < z.real or n > ctx.prec):
            break
        total += coefficient / z ** (2 * n + 1)
        coefficient *= (nu - 0.5 - n) * (4 * n + 2)
        n += 1
    return 2 * (z / 2) ** nu / acb.pi().sqrt() * (nu + 0.5).rgamma() * (total + disc(bound))


def lommel_small(mu: acb, nu: acb, z: acb) -> acb:
    divisor = (mu - nu + 1) * (mu + nu + 1)
    if divisor.is_zero():
        raise PoleError("lommels1 has a pole at these parameters")
    return z ** (mu + 1) / divisor * hyper([_ONE], [(mu - nu + 3) / 2, (mu + nu + 3) / 2], -z * z / 4)


def lommel_large(mu: acb, nu: acb, z: acb) -> acb:
    """S, which is entire in both parameters."""

    def formula(e: acb) -> acb:
        m = mu + e
        factor = 2 ** (m - 1) * wide_gamma((m + nu + 1) / 2) * wide_gamma((m - nu + 1) / 2)
        sine, cosine = ((m - nu) / 2).sin_cos_pi()
        return lommel_small(m, nu, z) + factor * (sine * first - cosine * second)

    first, second = z.bessel_j(nu), z.bessel_y(nu)
    return at_zero(formula, 2)


def anger_weber(nu: acb, z: acb) -> tuple[acb, acb]:
    """Anger's J and Weber's E."""
    even, odd = (
        entire_series([_ONE], [k - nu / 2, k + nu / 2], -z * z / 4, regularized=True) for k in (1, 1.5)
    )
    sine, cosine = (nu / 2).sin_cos_pi()
    return cosine * even + sine * odd * z / 2, sine * even - cosine * odd * z / 2
