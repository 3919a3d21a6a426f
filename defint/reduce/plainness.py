"""The order of preference among functions. A lower rank is plainer."""

from __future__ import annotations

import ast
from collections.abc import Container

from defint.algebra.conditions import CONDITION_NAMES
from defint.algebra.nodes import ONE, Expr, Fn
from defint.algebra.traversal import functions_in
from defint.formula.syntax import read_formula

# Between COMMON and SERIES, a named function ranks by its number of arguments.
ELEMENTARY, COMMON, CYLINDER, SERIES, MEIJER = 0, 1, 2, 8, 9

_RANKS = {
    name: level
    for level, names in (
        (ELEMENTARY, "log sin cos sinh cosh asin acos atan acot asinh acosh atanh acoth Piecewise"),
        (ELEMENTARY, "Abs sign re im arg Heaviside Min Max floor KroneckerDelta"),
        (ELEMENTARY, "exp sqrt tan cot sec csc tanh coth sech csch factorial beta binomial digamma"),
        (ELEMENTARY, "gamma RisingFactorial polygamma zeta " + " ".join(CONDITION_NAMES)),
        (COMMON, "legendre chebyshevt chebyshevu gegenbauer jacobi laguerre assoc_laguerre hermite"),
        (CYLINDER, "airyai airybi airyaiprime airybiprime"),
        (CYLINDER + 1, "pcfd betainc"),
        (SERIES, "hyper whitm"),
        (MEIJER, "meijerg appellf1 appellf2"),
    )
    for name in names.split()
}


def rank_of(function: Fn) -> int:
    return _rank(function.name, len(function.args), function.args[:1] == (ONE,))


def _rank(name: str, count: int, starts_with_one: bool) -> int:
    return COMMON if starts_with_one and name == "expint" else _RANKS.get(name, count)


def rank(expr: Expr, ignored: Container[Expr] = ()) -> int:
    return max([rank_of(f) for f in functions_in(expr) if f not in ignored], default=ELEMENTARY)


def rank_of_text(formula: str) -> int:
    """The rank of a rule's formula, without the cost of building it."""
    calls = (node for node in ast.walk(read_formula(formula)) if isinstance(node, ast.Call))
    return max(
        (
            _rank(getattr(c.func, "id", ""), len(c.args), [getattr(x, "value", 0) for x in c.args[:1]] == [1])
            for c in calls
        ),
        default=ELEMENTARY,
    )
