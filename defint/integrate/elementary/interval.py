"""An expression on the interval of a problem: its sign, whether it is real, its values at the ends."""

from __future__ import annotations

from contextlib import suppress

from defint.algebra import directions as d
from defint.algebra.arithmetic import add, exp, terms_of
from defint.algebra.calls import call
from defint.algebra.complex_parts import im
from defint.algebra.conditions import is_call
from defint.algebra.estimate import estimate
from defint.algebra.expansion import expand
from defint.algebra.nodes import INFINITY, MINUS_ONE, ONE, PI, ZERO, Add, Expr, Fn, I, Mul, Singular
from defint.algebra.properties import is_integer, is_nonzero
from defint.algebra.rational import factor, is_zero
from defint.algebra.traversal import children, functions_in, map_children, substitute
from defint.asymptotics.limits import limit_at
from defint.asymptotics.ranges import Interval
from defint.asymptotics.singularities import singular_points
from defint.asymptotics.zeros import zeros
from defint.integrate.elementary import OutOfReach
from defint.integrate.elementary.polynomials import is_rational
from defint.integrate.elementary.waves import coefficients_of
from defint.integrate.problem import MINUS_INFINITY, Problem

_MAX_FUNCTIONS = 20  # in an expression whose limit is taken by series
_NOISE = 1e-13
INFINITE = (INFINITY, MINUS_INFINITY)
_REAL_ON_REALS = frozenset("sin cos sinh cosh atan asinh erf erfc erfi Si Shi fresnels fresnelc Ei".split())  # noqa: SIM905
# Their values at 0 and at 1 and -1 are limits from every side, or else the call raises Singular.
_CONTINUOUS = _REAL_ON_REALS - {"Ei"} | {"log", "asin", "acos", "acosh", "atanh", "polylog"}


def is_smooth(problem: Problem, expr: Expr | None = None) -> bool:
    """True if the integrand, or `expr`, has no pole and no branch point inside."""
    return (
        singular_points(expr or problem.integrand, problem.t, problem.lo, problem.hi, problem.context) == []
    )


def inner_point(problem: Problem) -> Expr:
    lo, hi = problem.lo, problem.hi
    if lo == MINUS_INFINITY:
        return ZERO if hi == INFINITY else hi - 1
    return lo + 1 if hi == INFINITY else (lo + hi) / 2


def sign_on(expr: Expr, problem: Problem) -> int:
    """1 or -1 if `expr` is real and keeps that sign inside, else 0."""
    t, lo, hi = problem.t, problem.lo, problem.hi
    if sign := Interval(t, lo, hi, problem.facts).sign(expr):
        return sign
    regions = problem.inside.where(expr)
    if len(q := coefficients_of(expr, t, 2) or []) == 3 and all(map(problem.facts.is_real, q)):
        discriminant = problem.facts.where(factor(expand(q[1] ** 2 - 4 * q[0] * q[2])))
        is_definite = discriminant == d.NEGATIVE or (
            discriminant == d.NONPOSITIVE and zeros(expr, t, lo, hi, problem.context) == []
        )
        regions &= problem.facts.where(q[2]) if is_definite else d.ANYWHERE
    is_open = regions not in (d.POSITIVE, d.NEGATIVE) and t in expr.free and is_real_on(expr, problem)
    if is_open and zeros(expr, t, lo, hi, problem.context) == [] and is_smooth(problem, expr):
        points = [inner_point(problem), *(end for end in (lo, hi) if end not in INFINITE)]
        for point in points if is_rational(expr, t) else points[:1]:
            with suppress(Singular):
                regions = problem.facts.where(substitute(expr, {t: point}))
            if regions in (d.POSITIVE, d.NEGATIVE):
                break
    return (regions == d.POSITIVE) - (regions == d.NEGATIVE)


def is_real_on(expr: Expr, problem: Problem) -> bool:
    if problem.facts.is_real(expr):
        return True
    if isinstance(expr, Add):
        return all(is_real_on(term, problem) for term in children(expr))
    if isinstance(expr, Mul):
        return all(
            is_real_on(b, problem) if is_integer(e) else is_real_on(e, problem) and sign_on(b, problem) > 0
            for b, e in expr.factors
        )
    if not isinstance(expr, Fn) or len(expr.args) != 1:
        return False
    x = expr.args[0]
    if expr.name in _REAL_ON_REALS:
        return is_real_on(x, problem)
    bounds = {"log": [x], "acosh": [x - 1], **dict.fromkeys(("asin", "acos", "atanh"), [1 - x, 1 + x])}
    return expr.name in bounds and all(sign_on(bound, problem) > 0 for bound in bounds[expr.name])


def _edges(expr: Expr) -> list[Expr]:
    """What must stay off the negative axis."""
    if isinstance(expr, Mul):
        return [base for base, exponent in expr.factors if not is_integer(exponent)]
    if not isinstance(expr, Fn) or "%I" not in str(expr):
        return []
    z = expr.args[-1]
    if expr.name in ("atan", "acot", "asinh"):
        return [1 + z * z]
    return [1 - z * z] if expr.name in ("asin", "acos", "atanh") else [1 - z if expr.name == "polylog" else z]


def _from_its_side(expr: Expr, edge: Expr, value: Expr, problem: Problem) -> Expr:
    """The limit on a cut. A principal value is the one from above."""
    sign = sign_on(im(edge), problem)
    if not sign or not (isinstance(expr, Mul) or is_call(expr, "log")):
        raise OutOfReach
    if sign > 0:
        return value
    return (
        value * exp(-2 * PI * I * dict(expr.factors)[edge]) if isinstance(expr, Mul) else value - 2 * PI * I
    )


def _hides_a_special_value(value: Expr) -> bool:
    """True for a sum of surds that is 0, or a function at a 0 or a 1 that is spelled in surds."""
    if isinstance(value, Add) and not value.free and not is_nonzero(value):
        return (size := estimate(value)) is not None and abs(size) < _NOISE
    for function in functions_in(value) if not value.free else ():
        inner = function.args[-1]
        if isinstance(inner, (Add, Mul)) and (size := estimate(inner)) and abs(size * size - 1) < _NOISE:
            return True
    return False


def _plugged_in(expr: Expr, problem: Problem, end: Expr) -> Expr:
    """Raises Singular wherever the value might not be the limit."""
    if problem.t not in expr.free or expr == problem.t:
        return end if expr == problem.t else expr
    value = map_children(expr, lambda child: _plugged_in(child, problem, end))
    if isinstance(expr, Add) and isinstance(value, Add) and not is_nonzero(value) and is_zero(value):
        return ZERO
    if _hides_a_special_value(value):
        raise OutOfReach
    is_doubtful = isinstance(expr, Fn) and expr.name not in _CONTINUOUS
    if is_doubtful and _plugged_in(children(expr)[-1], problem, end) in (ZERO, ONE, MINUS_ONE):
        raise Singular("a point at which some functions are singular")
    for edge in (edge for edge in _edges(expr) if "%I" in str(edge) and problem.t in edge.free):
        if problem.facts.where(_plugged_in(edge, problem, end)) == d.NEGATIVE:
            value = _from_its_side(expr, edge, value, problem)
    if isinstance(value, Mul) and any(base is ZERO for base, _ in value.factors):
        raise Singular("a power of zero")
    return value


def at_end(expr: Expr, problem: Problem, side: int, finite_part: bool = True) -> Expr:
    """The limit at the lower end (side 1) or the upper one (side -1). Raises OutOfReach if none is found."""
    end = problem.lo if side > 0 else problem.hi
    values, singular = [], terms_of(expr) if end in INFINITE else []
    for term in () if singular else terms_of(expr):
        try:
            values.append(_plugged_in(term, problem, end))
        except Singular:
            singular.append(term)
    if not singular:
        return add(*values)
    rest = add(*singular)
    if len(functions_in(rest)) > _MAX_FUNCTIONS:
        raise OutOfReach
    limit = limit_at(rest, problem.t, end, side, problem.context, finite_part)
    if limit is None:
        raise OutOfReach
    return add(limit, *values)


def across(expr: Expr, problem: Problem) -> Expr:
    return at_end(expr, problem, -1) - at_end(expr, problem, 1)


def image_of_end(expr: Expr, problem: Problem, side: int) -> Expr:
    """The limit of a real expression, which may be infinite."""
    try:
        return at_end(expr, problem, side, finite_part=False)
    except OutOfReach:
        if at_end(1 / expr, problem, side, finite_part=False) is not ZERO:
            raise
    sign = sign_on(expr, problem) * ONE
    if sign is ZERO:
        sign = at_end(call("atan", expr), problem, side, finite_part=False) * 2 / PI
    if sign not in (ONE, MINUS_ONE):
        raise OutOfReach
    return sign * INFINITY
