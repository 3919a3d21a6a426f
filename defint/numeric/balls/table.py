"""The ball function of each name, with SymPy's arguments and mpmath's branches."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial, reduce

from flint import acb, arb

from defint.numeric.balls import bessel, degrees
from defint.numeric.balls.appell import appell_f1, appell_f2
from defint.numeric.balls.gammas import beta, binomial, gamma, log, polygamma, power, rising
from defint.numeric.balls.limits import NAN, at_zero, integer_in, is_gamma_pole
from defint.numeric.balls.series import hyper, meijerg
from defint.numeric.failures import EvaluationError

_HALF = acb(0.5)
_SAME_NAME = """
    exp sin cos tan cot sec csc sinh cosh tanh coth sech csch sinc asin acos atan asinh acosh atanh
    sin_pi cos_pi exp_pi_i rgamma erf erfc erfi li elliptic_k conjugate
"""
_RENAMED = {
    "Chi": "chi",
    "Ci": "ci",
    "Ei": "ei",
    "Shi": "shi",
    "Si": "si",
    "airyai": "airy_ai",
    "airybi": "airy_bi",
    "fresnelc": "fresnel_c",
    "fresnels": "fresnel_s",
    "loggamma": "lgamma",
    "sign": "sgn",
    "zeta": "zeta",
    "elliptic_f": "elliptic_f",
}
# Arb takes the last argument first.
_ARGUMENT_LAST = {
    "besselj": "bessel_j",
    "bessely": "bessel_y",
    "besseli": "bessel_i",
    "besselk": "bessel_k",
    "expint": "expint",
    "polylog": "polylog",
    "uppergamma": "gamma_upper",
    "lowergamma": "gamma_lower",
    "chebyshevt": "chebyshev_t",
    "chebyshevu": "chebyshev_u",
    "hermite": "hermite_h",
}


def _argument_last(method: Callable[..., acb]) -> Callable[..., acb]:
    return lambda *args: method(args[-1], *args[:-1])


def _incomplete_beta(a: acb, b: acb, lo: acb, hi: acb) -> acb:
    def from_zero(x: acb) -> acb:
        return power(x, a) * hyper([a, 1 - b], [a + 1], x) * power(a, acb(-1))

    return from_zero(hi) - (0 if lo.is_zero() else from_zero(lo))


def _harmonic(n: acb, order: acb | None = None) -> acb:
    if order is None or order == 1:
        return polygamma(acb(0), n + 1) + arb.const_euler()
    return order.zeta() - order.zeta(n + 1)


def _bernoulli(n: acb, x: acb | None = None) -> acb:
    x, degree = acb(1) if x is None else x, integer_in(n)
    return x.bernoulli_poly(degree) if degree is not None and degree >= 0 else -n * (1 - n).zeta(x)


def _lerch(z: acb, s: acb, a: acb) -> acb:
    value = s.zeta(a) if z == 1 else z.lerch_phi(s, a)
    if s == 1 and not value.is_finite():  # Arb gives up just right of z = 1
        return z.hypgeom_2f1(s, a, a + 1, abc=True, bc=True) / a
    return value


def _eta(s: acb, a: acb | None = None) -> acb:
    return s.dirichlet_eta() if a is None else _lerch(acb(-1), s, a)


def _lambert(z: acb, branch: acb | None = None) -> acb:
    index = 0 if branch is None else integer_in(branch)
    if index is None:
        raise EvaluationError("the branch of LambertW is not an integer")
    return z.lambertw(index)


def _tricomi(a: acb, b: acb, z: acb) -> acb:
    if z.is_zero() and is_gamma_pole(a):
        return rising(a - b + 1, -a)
    if z.is_zero():
        return gamma(1 - b) * (a - b + 1).rgamma() if b.real < 1 else NAN
    return at_zero(lambda e: z.hypgeom_u(a, b + e), 1)


def _whittaker(function: Callable[[acb, acb, acb], acb], kappa: acb, mu: acb, z: acb) -> acb:
    return (-z / 2).exp() * z ** (mu + 0.5) * function(mu + 0.5 - kappa, 2 * mu + 1, z)


def _parabolic_cylinder(nu: acb, z: acb) -> acb:
    return (-z * z / 4).exp() * _scaled_hermite(nu, z)


def _scaled_hermite(n: acb, z: acb) -> acb:
    root = acb(2).sqrt()
    return (z / root).hermite_h(n) / root**n


def _spherical(method: Callable[[acb, acb], acb], n: acb, z: acb) -> acb:
    return (acb.pi() / 2).sqrt() / z.sqrt() * method(z, n + 0.5)


def _real(x: acb) -> arb:
    if not x.imag.contains(0):
        raise EvaluationError("a function of a real variable has a complex argument")
    return x.real


def _heaviside(x: acb, at_zero: acb = _HALF) -> acb:
    return at_zero if x.is_zero() else acb(1) if _real(x) > 0 else acb(0) if _real(x) < 0 else NAN


def _floor(x: acb) -> acb:
    return acb(x.real.floor(), x.imag.floor())


BALL_FUNCTIONS: dict[str, Callable[..., acb]] = {
    **{name: getattr(acb, name) for name in _SAME_NAME.split()},
    **{name: getattr(acb, method) for name, method in _RENAMED.items()},
    **{name: _argument_last(getattr(acb, method)) for name, method in _ARGUMENT_LAST.items()},
    "pi": acb.pi,
    "E": lambda: acb(arb.const_e()),
    "EulerGamma": lambda: acb(arb.const_euler()),
    "Catalan": lambda: acb(arb.const_catalan()),
    "GoldenRatio": lambda: (1 + acb(5).sqrt()) / 2,
    "^": power,
    "log": log,
    "acot": lambda z: acb.pi() / 2 if z.is_zero() else (1 / z).atan(),
    "asec": lambda z: (1 / z).acos(),
    "acsc": lambda z: (1 / z).asin(),
    "acoth": lambda z: acb.pi() * acb(0, 0.5) if z.is_zero() else (1 / z).atanh(),
    "asech": lambda z: (1 / z).acosh(),
    "acsch": lambda z: (1 / z).asinh(),
    "atan2": lambda y, x: acb(acb(_real(x), _real(y)).arg()),
    "LambertW": _lambert,
    "gegenbauer": degrees.gegenbauer,
    "jacobi": degrees.jacobi,
    "lerchphi": _lerch,
    "dirichlet_eta": _eta,
    "laguerre": lambda n, z: degrees.laguerre(n, acb(0), z),
    "assoc_laguerre": degrees.laguerre,
    "Abs": lambda z: acb(abs(z)),
    "re": lambda z: acb(z.real),
    "im": lambda z: acb(z.imag),
    "arg": lambda z: acb(z.arg()),
    "floor": _floor,
    "ceiling": lambda z: -_floor(-z),
    "frac": lambda z: z - _floor(z),
    "Mod": lambda x, y: x - y * _floor(x / y),
    "Min": lambda *args: acb(reduce(arb.min, map(_real, args))),
    "Max": lambda *args: acb(reduce(arb.max, map(_real, args))),
    "Heaviside": _heaviside,
    "KroneckerDelta": lambda i, j: acb(1) if i == j else NAN if i.overlaps(j) else acb(0),
    "gamma": gamma,
    "factorial": lambda x: gamma(x + 1),
    "factorial2": lambda x: 2 ** (x / 2) * (acb.pi() / 2) ** ((x.cos_pi() - 1) / 4) * gamma(x / 2 + 1),
    "digamma": lambda x: polygamma(acb(0), x),
    "trigamma": lambda x: polygamma(acb(1), x),
    "polygamma": polygamma,
    "beta": beta,
    "betainc": _incomplete_beta,
    "binomial": binomial,
    "RisingFactorial": rising,
    "FallingFactorial": lambda x, n: rising(x - n + 1, n),
    "harmonic": _harmonic,
    "bernoulli": _bernoulli,
    "airyaiprime": lambda z: z.airy_ai(derivative=1),
    "airybiprime": lambda z: z.airy_bi(derivative=1),
    "jn": partial(_spherical, acb.bessel_j),
    "yn": partial(_spherical, acb.bessel_y),
    "hankel1": partial(bessel.hankel, 1),
    "hankel2": partial(bessel.hankel, -1),
    "ber": lambda nu, z: bessel.kelvin_first(nu, z)[0],
    "bei": lambda nu, z: bessel.kelvin_first(nu, z)[1],
    "ker": lambda nu, z: bessel.kelvin_second(nu, z)[0],
    "kei": lambda nu, z: bessel.kelvin_second(nu, z)[1],
    "struveh": bessel.struve_h,
    "struvel": bessel.struve_l,
    "lommels1": bessel.lommel_small,
    "lommels2": bessel.lommel_large,
    "angerj": lambda nu, z: bessel.anger_weber(nu, z)[0],
    "webere": lambda nu, z: bessel.anger_weber(nu, z)[1],
    "hyperu": _tricomi,
    "whitm": partial(_whittaker, lambda a, b, z: hyper([a], [b], z)),
    "whitw": partial(_whittaker, _tricomi),
    "batemank": lambda nu, z: _whittaker(_tricomi, nu / 2, _HALF, 2 * z) * (nu / 2 + 1).rgamma(),
    "pcfd": _parabolic_cylinder,
    "hermite_prob": _scaled_hermite,
    "legendre": lambda nu, z: degrees.legendre_p(2, nu, acb(0), z),
    "assoc_legendre": partial(degrees.legendre_p, 2),
    "legenp": partial(degrees.legendre_p, 2),
    "legenp3": partial(degrees.legendre_p, 3),
    "legenq": partial(degrees.legendre_q, 2),
    "legenq3": partial(degrees.legendre_q, 3),
    "elliptic_e": lambda x, m=None: x.elliptic_e() if m is None else acb.elliptic_e_inc(x, m),
    "elliptic_pi": lambda n, x, m=None: acb.elliptic_pi(n, x) if m is None else acb.elliptic_pi_inc(n, x, m),
    "hyper": hyper,
    "meijerg": meijerg,
    "appellf1": appell_f1,
    "appellf2": appell_f2,
}
