"""Every function of the registry in mpmath, by its SymPy name, for any mpmath context."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

_RENAMED = {
    "Abs": "fabs",
    "Chi": "chi",
    "Ci": "ci",
    "Ei": "ei",
    "FallingFactorial": "ff",
    "LambertW": "lambertw",
    "RisingFactorial": "rf",
    "Shi": "shi",
    "Si": "si",
    "assoc_laguerre": "laguerre",
    "assoc_legendre": "legenp",
    "ceiling": "ceil",
    "chebyshevt": "chebyt",
    "chebyshevu": "chebyu",
    "conjugate": "conj",
    "dirichlet_eta": "altzeta",
    "elliptic_e": "ellipe",
    "elliptic_f": "ellipf",
    "elliptic_k": "ellipk",
    "elliptic_pi": "ellippi",
    "factorial2": "fac2",
    "polygamma": "psi",
    "uppergamma": "gammainc",
}


def _meijerg(mp: Any, an: list[Any], ap: list[Any], bm: list[Any], bq: list[Any], z: Any) -> Any:
    """Far out, mpmath's own choice of series cancels for minutes, and the asymptotic one is exact enough."""
    excess = len(bm) + len(bq) - len(an) - len(ap)
    sector = mp.pi * (len(an) + len(bm) - len(ap) - len(bq)) / 2 - abs(mp.arg(z))
    is_far = False
    if an and excess > 0 and sector > 0:
        decay = excess * mp.root(abs(z), excess) * mp.sin(min(sector / excess, mp.pi / 2))
        is_far = decay > mp.prec + 30
    return mp.meijerg([an, ap], [bm, bq], z, series=2 if is_far else None)


_COMPOSED: dict[str, Callable[..., Any]] = {
    "airyaiprime": lambda mp, z: mp.airyai(z, 1),
    "airybiprime": lambda mp, z: mp.airybi(z, 1),
    "batemank": lambda mp, nu, z: mp.whitw(nu / 2, 0.5, 2 * z) * mp.rgamma(nu / 2 + 1),
    "bernoulli": lambda mp, n, x=1: mp.bernpoly(n, x),
    "hermite_prob": lambda mp, n, z: mp.hermite(n, z / mp.sqrt(2)) / mp.sqrt(2) ** n,
    "jn": lambda mp, n, z: mp.sqrt(mp.pi / 2) / mp.sqrt(z) * mp.besselj(n + 0.5, z),
    "laguerre": lambda mp, n, z: mp.laguerre(n, 0, z),
    "legenp3": lambda mp, nu, mu, z: mp.legenp(nu, mu, z, type=3),
    "legenq3": lambda mp, nu, mu, z: mp.legenq(nu, mu, z, type=3),
    "lowergamma": lambda mp, a, z: mp.power(z, a) / a * mp.hyp1f1(a, a + 1, -z),
    "meijerg": _meijerg,
    "trigamma": lambda mp, z: mp.psi(1, z),
    "yn": lambda mp, n, z: mp.sqrt(mp.pi / 2) / mp.sqrt(z) * mp.bessely(n + 0.5, z),
}


def mpmath_function(context: Any, name: str) -> Callable[..., Any]:
    """Raises AttributeError if mpmath has no such function."""
    if name in _COMPOSED:
        return partial(_COMPOSED[name], context)
    return getattr(context, _RENAMED.get(name, name))
