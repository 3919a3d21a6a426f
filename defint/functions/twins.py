"""Subclasses of the SymPy functions that `evalf`, `subs`, `lambdify` or pickling get wrong.

Answers are built from these, so SymPy itself needs no patch. A twin has the name of its original, and both
the class and its instances compare equal to the original's. Each is made on first use.
"""

from __future__ import annotations

from typing import Any

import sympy as sp
from sympy.core.function import FunctionClass

from defint.functions.base import Computable

_POLYNOMIALS = """
    legendre assoc_legendre chebyshevt chebyshevu gegenbauer jacobi laguerre assoc_laguerre
    hermite hermite_prob
"""
# SymPy rewrites these when it rebuilds them, so that an unpickled copy would differ: re(a + b), erfc(-x).
_KEPT_AS_THEY_ARE = "re im arg erfc besselj bessely besseli besselk"
_OTHERS = """
    conjugate KroneckerDelta loggamma trigamma polygamma lowergamma uppergamma beta betainc
    RisingFactorial FallingFactorial harmonic bernoulli zeta dirichlet_eta polylog lerchphi expint li Shi Chi
    jn yn airyaiprime airybiprime elliptic_k elliptic_e elliptic_f elliptic_pi hyper meijerg appellf1
"""


class _TwinClass(FunctionClass):
    def __eq__(cls, other: object) -> bool:
        return _original(cls) is _original(other)

    def __hash__(cls) -> int:
        return type.__hash__(_original(cls))


def _original(function: Any) -> Any:
    return function.__bases__[-1] if isinstance(function, _TwinClass) else function


class _Twin:
    __slots__ = ()
    args: tuple[Any, ...]

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        return _unevaluated, (type(self), self.args)


def _unevaluated(function: Any, args: tuple[Any, ...]) -> Any:
    node = sp.Basic.__new__(function, *args)
    node.nargs = function.nargs
    return node


class _Function(_Twin, Computable):
    __slots__ = ()

    @classmethod
    def eval(cls, *args: Any) -> Any:
        value = super().eval(*args)  # type: ignore[misc]
        return value if value is None else with_twins(sp.S(value))

    def fdiff(self, argindex: int = 1) -> Any:
        return with_twins(super().fdiff(argindex))  # type: ignore[misc]


class _Polynomial(_Function):
    """SymPy's rules for these hold only where they are polynomials, yet it applies them to any degree."""

    __slots__ = ()

    @classmethod
    def eval(cls, degree: Any, *args: Any) -> Any:
        if not (degree.is_integer and degree.is_nonnegative):
            return None
        if cls.__name__ == "assoc_legendre" and not (
            args[0].is_integer and (degree - abs(args[0])).is_nonnegative
        ):
            return None
        if cls.__name__ == "jacobi":
            return _jacobi(int(degree), *args) if degree.is_Integer else None
        return super().eval(degree, *args)


def _jacobi(n: int, a: Any, b: Any, x: Any) -> Any:
    """By DLMF 18.5.7. SymPy's recurrence and its special cases break down where a + b is 0, -1, -2, ..."""
    weights = (sp.rf(n + a + b + 1, k) * sp.rf(a + k + 1, n - k) * sp.binomial(n, k) for k in range(n + 1))
    return sp.expand(
        sp.Add(*(weight * ((x - 1) / 2) ** k for k, weight in enumerate(weights))) / sp.factorial(n)
    )


class _Cases(_Twin):
    """On arrays, a case that holds an unevaluated Integral gives nan."""

    __slots__ = ()

    def _numpycode(self, printer: Any) -> str:
        def truth(condition: Any) -> str:
            if not isinstance(condition, (sp.And, sp.Or)):
                return printer._print(condition)
            # SymPy's own code can't mix arrays with single numbers.
            junction = printer._module_format(f"numpy.logical_{type(condition).__name__.lower()}")
            first, *rest = map(truth, condition.args)
            return f"{junction}(" * len(rest) + first + "".join(f", {part})" for part in rest)

        def code(value: Any) -> str:
            return printer._print(sp.nan if value.has(sp.Integral) else value)

        cases = (f"(lambda: {code(value)}, lambda: {truth(condition)})" for value, condition in self.args)
        return printer._module_format("defint.functions.with_scipy.by_cases") + f"({', '.join(cases)})"


_MIXINS: dict[str, type] = {
    **dict.fromkeys(_OTHERS.split(), _Function),
    **dict.fromkeys(_POLYNOMIALS.split(), _Polynomial),
    **dict.fromkeys(_KEPT_AS_THEY_ARE.split(), _Twin),
    "Piecewise": _Cases,
}


def twin_of(function: Any) -> Any:
    """The class that answers use for one of SymPy's. Most need no twin, and stand for themselves."""
    name = getattr(function, "__name__", "")
    if name not in _MIXINS or function is not getattr(sp, name):
        return function
    if name not in globals():
        members = {"__module__": __name__, "__doc__": function.__doc__, "nargs": function._nargs}
        globals().setdefault(name, _TwinClass(name, (_MIXINS[name], function), members))
    return globals()[name]


def with_twins(expr: Any) -> Any:
    """Rebuilt without the constructors, whose cache would hand back the equal original."""
    args = [with_twins(arg) for arg in expr.args]
    kind = twin_of(type(expr))
    if kind is type(expr) and all(new is old for new, old in zip(args, expr.args, strict=True)):
        return expr
    if expr.is_Function:
        return _unevaluated(kind, tuple(args))
    if not (expr.is_Add or expr.is_Mul or expr.is_Pow):
        return expr.func(*args)
    node = sp.Basic.__new__(kind, *args)
    node.is_commutative = expr.is_commutative
    return node


def __getattr__(name: str) -> Any:
    """For unpickling."""
    if name not in _MIXINS:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return twin_of(getattr(sp, name))
