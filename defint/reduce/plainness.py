"""The order of preference among functions. A lower rank is plainer."""

from __future__ import annotations

from collections.abc import Container

from defint.algebra.conditions import CONDITION_NAMES
from defint.algebra.nodes import ONE, Expr, Fn
from defint.algebra.traversal import functions_in

# Between COMMON and SERIES, a named function ranks by its number of arguments.
ELEMENTARY, COMMON, CYLINDER, SERIES, MEIJER = 0, 1, 2, 8, 9

_RANKS = {
    name: level
    for level, names in (
        (ELEMENTARY, "log sin cos sinh cosh asin acos atan acot asinh acosh atanh acoth Piecewise"),
        (ELEMENTARY, "Abs sign re im arg Heaviside Min Max floor KroneckerDelta"),
        (ELEMENTARY, "gamma RisingFactorial polygamma zeta " + " ".join(CONDITION_NAMES)),
        (COMMON, "legendre chebyshevt chebyshevu gegenbauer jacobi laguerre assoc_laguerre hermite"),
        (CYLINDER, "airyai airybi airyaiprime airybiprime"),
        (CYLINDER + 1, "pcfd"),
        (SERIES, "hyper whitm"),
        (MEIJER, "meijerg appellf1 appellf2"),
    )
    for name in names.split()
}


def rank_of(function: Fn) -> int:
    if function.name == "expint" and function.args[0] is ONE:
        return COMMON
    return _RANKS.get(function.name, len(function.args))


def rank(expr: Expr, ignored: Container[Expr] = ()) -> int:
    return max((rank_of(f) for f in functions_in(expr) if f not in ignored), default=ELEMENTARY)
