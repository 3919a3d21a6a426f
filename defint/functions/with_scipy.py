"""Functions on NumPy arrays, for `lambdify(..., "scipy")`.

SciPy does real arguments wherever it has the function, or one from which it follows. Every other element,
and every one for which SciPy gives no finite number, is computed on its own with balls.
"""

from __future__ import annotations

from collections.abc import Callable
from importlib.util import find_spec
from typing import Any

import numpy as np

from defint.numeric.failures import EvaluationError
from defint.numeric.floating import rounded_ball
from defint.numeric.trees import Tree, tree_of

_DOUBLE_BITS = 53
# The last argument of these is a parameter, not a point of the cut plane.
_NO_SIDE = ("lerchphi", "zeta", "beta", "RisingFactorial", "FallingFactorial", "KroneckerDelta", "polygamma")
_HAS_SCIPY = find_spec("scipy") is not None


def _only(condition: Any, value: Any) -> Any:
    """Where SciPy means something else, or is not accurate, nan passes the element on."""
    return np.where(condition, value, np.nan)


def _is_count(n: Any) -> Any:
    return (n >= 0) & (n == np.floor(n))


def _hyper(sc: Any, upper: list[Any], lower: list[Any], z: Any) -> Any:
    function = {(0, 1): sc.hyp0f1, (1, 1): sc.hyp1f1, (2, 1): sc.hyp2f1}.get((len(upper), len(lower)))
    if function is None:
        return np.nan
    # Beyond 1/2 and -1, hyp2f1 uses connection formulas that lose digits near integer differences.
    return _only(len(upper) < 2 or (z >= -1) & (z <= 0.5), function(*upper, *lower, z))


def _expint(sc: Any, nu: Any, z: Any) -> Any:
    by_gamma = z ** (nu - 1) * sc.gamma(1 - nu) * sc.gammaincc(1 - nu, z)
    return np.where(_is_count(nu), sc.expn(nu.astype(np.int64), z), by_gamma)


def _kelvin(function: Any, nu: Any, z: Any, eighths: int) -> Any:
    return _only(z > 0, function(nu, z * np.exp(0.25j * np.pi * eighths)))


def _kelvin_second(sc: Any, nu: Any, z: Any) -> Any:
    return _kelvin(sc.kv, nu, z, 1) * np.exp(-0.5j * np.pi * nu)


def _spherical(function: Any, n: Any, z: Any) -> Any:
    return np.sqrt(np.pi / (2 * z)) * function(n + 0.5, z)


def _polynomial(name: str) -> Callable[..., Any]:
    def evaluate(sc: Any, n: Any, *args: Any) -> Any:
        degree = np.where(_is_count(n), n, 0).astype(np.int64)
        is_usual = np.all([x > 0 for x in args[:-1]], axis=0)
        return _only(_is_count(n) & is_usual, getattr(sc, f"eval_{name}")(degree, *args))

    return evaluate


# Each takes the module scipy.special first.
_IN_SCIPY: dict[str, Callable[..., Any]] = {
    "hyper": _hyper,
    "loggamma": lambda sc, x: sc.loggamma(x),
    "trigamma": lambda sc, x: sc.zeta(2, x),
    "polygamma": lambda sc, n, x: _only(_is_count(n), sc.polygamma(n, x)),
    "lowergamma": lambda sc, a, x: sc.gamma(a) * sc.gammainc(a, x),
    "uppergamma": lambda sc, a, x: sc.gamma(a) * sc.gammaincc(a, x),
    "beta": lambda sc, a, b=None: sc.beta(a, a if b is None else b),
    "betainc": lambda sc, a, b, lo, hi: _only(lo == 0, sc.beta(a, b) * sc.betainc(a, b, hi)),
    "RisingFactorial": lambda sc, x, n: sc.poch(x, n),
    "FallingFactorial": lambda sc, x, n: sc.poch(x - n + 1, n),
    "zeta": lambda sc, s, a=None: sc.zeta(s, a),
    "polylog": lambda sc, s, z: _only((s == 2) & (abs(z) > 1e-3), sc.spence(1 - z)),
    "expint": _expint,
    "li": lambda sc, x: sc.expi(np.log(x)),
    "Shi": lambda sc, x: sc.shichi(x)[0],
    "Chi": lambda sc, x: _only(x > 0, sc.shichi(x)[1]),
    "jn": lambda sc, n, z: _spherical(sc.jv, n, z),
    "yn": lambda sc, n, z: _spherical(sc.yv, n, z),
    "airyaiprime": lambda sc, x: sc.airy(x)[1],
    "airybiprime": lambda sc, x: sc.airy(x)[3],
    "elliptic_k": lambda sc, m: sc.ellipk(m),
    "elliptic_e": lambda sc, x, m=None: sc.ellipe(x) if m is None else sc.ellipeinc(x, m),
    "elliptic_f": lambda sc, x, m: sc.ellipkinc(x, m),
    "legendre": _polynomial("legendre"),
    "chebyshevt": _polynomial("chebyt"),
    "chebyshevu": _polynomial("chebyu"),
    "gegenbauer": _polynomial("gegenbauer"),
    "jacobi": _polynomial("jacobi"),
    "laguerre": _polynomial("laguerre"),
    "assoc_laguerre": _polynomial("genlaguerre"),
    "hermite": _polynomial("hermite"),
    "hermite_prob": _polynomial("hermitenorm"),
    "struveh": lambda sc, nu, z: sc.struve(nu, z),
    "struvel": lambda sc, nu, z: sc.modstruve(nu, z),
    "ber": lambda sc, nu, z: _kelvin(sc.jv, nu, z, 3).real,
    "bei": lambda sc, nu, z: _only(z > 0.01, _kelvin(sc.jv, nu, z, 3).imag),
    "ker": lambda sc, nu, z: _only(z > 0.01, _kelvin_second(sc, nu, z).real),
    "kei": lambda sc, nu, z: _only(z > 0.01, _kelvin_second(sc, nu, z).imag),
    "whitm": lambda sc, k, m, z: np.exp(-z / 2) * z ** (m + 0.5) * sc.hyp1f1(m + 0.5 - k, 2 * m + 1, z),
    "conjugate": lambda sc, x: x,
    "KroneckerDelta": lambda sc, i, j: 1.0 * (i == j),
}


def call_scipy(name: str, *args: Any) -> Any:
    """The arguments broadcast. The result is real unless one of its values is not; at a pole it is nan."""
    arrays = np.broadcast_arrays(*(x for arg in args for x in (arg if isinstance(arg, list) else [arg])))
    shape, columns = arrays[0].shape, [np.ravel(array).astype(complex) for array in arrays]
    values = np.full(len(columns[0]), np.nan, complex)
    if name in _IN_SCIPY and _HAS_SCIPY:
        from scipy import special

        with np.errstate(all="ignore"):
            found = _IN_SCIPY[name](special, *_grouped(args, [column.real for column in columns], list))
        values[:] = _only(np.all([column.imag == 0 for column in columns], axis=0), found)
    for index in np.flatnonzero(~np.isfinite(values) & np.all(np.isfinite(columns), axis=0)):
        *parameters, argument = (complex(column[index]) for column in columns)
        numbers = [*map(tree_of, parameters), (tree_of if name in _NO_SIDE else _sided)(argument)]
        tree = Tree(name, tuple(_grouped(args, numbers, lambda items: Tree("list", tuple(items)))))
        try:
            values[index] = complex(rounded_ball(tree, _DOUBLE_BITS))
        except EvaluationError:
            values[index] = np.nan
    return (values if values.imag.any() else values.real).reshape(shape)[()]


def _sided(z: complex) -> Tree:
    """NumPy's own functions take an imaginary part of -0.0 to lie below a cut, so these must agree."""
    is_below = not z.imag and np.signbit(z.imag) and abs(z.real) != 1
    return tree_of(complex(z.real, -1e-40 * abs(z.real)) if is_below else z)


def _grouped(args: tuple[Any, ...], flat: list[Any], as_list: Callable[[Any], Any]) -> list[Any]:
    """The flat items, in the lists that `args` has."""
    items = iter(flat)
    return [as_list(next(items) for _ in arg) if isinstance(arg, list) else next(items) for arg in args]


def by_cases(*cases: tuple[Callable[[], Any], Callable[[], Any]]) -> Any:
    """A Piecewise. A case that no element takes is not computed."""
    result, is_open = np.nan, np.True_
    with np.errstate(all="ignore"):
        for value, condition in cases:
            taken = is_open & condition()
            result = np.where(taken, value() if np.any(taken) else np.nan, result)
            is_open = is_open & ~taken
            if not np.any(is_open):
                break
    return np.asarray(result)[()]
