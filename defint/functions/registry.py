"""Every function and constant that a formula may name."""

from __future__ import annotations

from typing import Any

import sympy as sp

from defint import functions

_FROM_SYMPY = """
    exp log sin cos tan cot sec csc sinh cosh tanh coth sech csch sinc
    asin acos atan acot asec acsc atan2 asinh acosh atanh acoth asech acsch LambertW
    Abs sign re im arg conjugate floor ceiling frac Min Max Heaviside DiracDelta KroneckerDelta Piecewise
    gamma loggamma digamma trigamma polygamma lowergamma uppergamma beta betainc
    factorial factorial2 binomial RisingFactorial FallingFactorial harmonic bernoulli
    zeta dirichlet_eta polylog lerchphi
    erf erfc erfi fresnels fresnelc Ei expint li Si Ci Shi Chi
    besselj bessely besseli besselk hankel1 hankel2 jn yn airyai airybi airyaiprime airybiprime
    elliptic_k elliptic_e elliptic_f elliptic_pi
    legendre assoc_legendre chebyshevt chebyshevu gegenbauer jacobi
    laguerre assoc_laguerre hermite hermite_prob
    hyper meijerg appellf1
"""

# By class name.
FUNCTIONS: dict[str, Any] = {name: getattr(sp, name) for name in _FROM_SYMPY.split()} | {
    name: getattr(functions, name) for name in functions.__all__
}

CONSTANTS: dict[str, Any] = {
    name: getattr(sp, name) for name in ("pi", "E", "I", "oo", "EulerGamma", "Catalan", "GoldenRatio")
}

# Where the class's own `nargs` is too generous. None stands for one or more.
_ARITIES = {
    "Min": None,
    "Max": None,
    "Piecewise": None,
    "hyper": (3,),
    "meijerg": (3,),
    "KroneckerDelta": (2,),
    "lerchphi": (3,),
}


def arities(name: str) -> tuple[int, ...] | None:
    """The numbers of arguments that the function takes, or None for any number from one on."""
    if name in _ARITIES:
        return _ARITIES[name]
    return tuple(sorted(map(int, FUNCTIONS[name].nargs)))
