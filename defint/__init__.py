"""Definite integrals of special functions in closed form, with the conditions under which they hold.

    >>> from sympy import besselj, exp, symbols
    >>> from defint import definte
    >>> t, a, p = symbols("t a p", positive=True)
    >>> definte(t**2 * besselj(1, a*t) * exp(-p*t), t)
    3*a*p/(a**2 + p**2)**(5/2)

Names load on first use, so that `defint --help` need not wait for SymPy.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from defint.errors import (
    DefintError,
    DivergentIntegralError,
    InputError,
    RuleError,
    TimeLimitError,
    TooLargeError,
    VerificationError,
)

if TYPE_CHECKING:
    from defint import contfrac
    from defint.calls import *  # noqa: F403
    from defint.derivation import Derivation as Derivation
    from defint.derivation import Step as Step
    from defint.engine import Engine as Engine
    from defint.functions import *  # noqa: F403
    from defint.numeric.enclose import enclose as enclose
    from defint.numeric.verify import Verdict as Verdict
    from defint.relations import contiguous_relation as contiguous_relation

__version__ = "0.1.0"

_HOMES = {
    "calls": "definte derive to_hyper reduce_hyper laplace fourier fourier_sine fourier_cosine mellin "
    "stieltjes hankel y_transform k_transform",
    "functions": "whitm whitw hyperu pcfd struveh struvel lommels1 lommels2 ber bei ker kei angerj webere "
    "appellf2 legenp legenq legenp3 legenq3 batemank",
    "engine": "Engine",
    "derivation": "Derivation Step",
    "numeric.enclose": "enclose",
    "numeric.verify": "Verdict",
    "relations": "contiguous_relation",
}
_HOME_OF = {name: home for home, names in _HOMES.items() for name in names.split()}

__all__ = [
    "DefintError",
    "DivergentIntegralError",
    "InputError",
    "RuleError",
    "TimeLimitError",
    "TooLargeError",
    "VerificationError",
    "contfrac",
]
__all__ += _HOME_OF


def __getattr__(name: str) -> Any:
    if name == "contfrac":
        return import_module("defint.contfrac")
    if name not in _HOME_OF:
        raise AttributeError(f"module 'defint' has no attribute {name!r}")
    return globals().setdefault(name, getattr(import_module(f"defint.{_HOME_OF[name]}"), name))


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
