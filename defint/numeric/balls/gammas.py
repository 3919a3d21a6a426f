"""Powers, logarithms and the gamma family, which raise at their poles."""

from __future__ import annotations

from flint import acb

from defint.numeric.balls.limits import integer_in, is_gamma_pole
from defint.numeric.failures import PoleError


def power(base: acb, exponent: acb) -> acb:
    if base.is_zero() and exponent.real < 0:
        raise PoleError("division by zero")
    return base**exponent


def log(x: acb, base: acb | None = None) -> acb:
    if x.is_zero():
        raise PoleError("the logarithm of zero")
    return x.log() if base is None else x.log() / base.log()


def _off_poles(x: acb) -> acb:
    if is_gamma_pole(x):
        raise PoleError(f"gamma has a pole at {integer_in(x)}")
    return x


def gamma(x: acb) -> acb:
    return _off_poles(x).gamma()


def wide_gamma(x: acb) -> acb:
    """Not finite at a pole. Near one, reflection keeps a wide ball far tighter than Arb's own method does."""
    return acb.pi() / x.sin_pi() * (1 - x).rgamma() if x.real < 0.5 and x.rad() > 1e-12 else x.gamma()


def polygamma(n: acb, x: acb) -> acb:
    return _off_poles(x).digamma() if n.is_zero() else _off_poles(x).polygamma(n)


def rising(x: acb, n: acb) -> acb:
    count = integer_in(n)
    if count is None:
        return gamma(x + n) * x.rgamma()
    return x.rising(n) if count >= 0 else power((x + n).rising(-n), acb(-1))


def binomial(n: acb, k: acb) -> acb:
    if is_gamma_pole(k + 1) and not is_gamma_pole(n + 1):
        return acb(0)
    return rising(n - k + 1, k) * (k + 1).rgamma()


def beta(x: acb, y: acb | None = None) -> acb:
    x, y = x, x if y is None else y
    if is_gamma_pole(-y) and not y.is_zero():
        return gamma(y) * power(x.rising(y), acb(-1))
    return beta(y, x) if is_gamma_pole(-x) and not x.is_zero() else gamma(x) * gamma(y) * (x + y).rgamma()
