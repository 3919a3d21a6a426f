"""Cut an interval where Abs, sign, Heaviside, Min, Max or Piecewise switch, and sift DiracDelta."""

from __future__ import annotations

from itertools import pairwise
from math import floor

from defint.algebra import directions as d
from defint.algebra.arithmetic import add, sqrt
from defint.algebra.calls import call
from defint.algebra.complex_parts import parts
from defint.algebra.conditions import CONDITION_NAMES, RELATIONS, at_least, greater, is_call, piecewise
from defint.algebra.estimate import estimate
from defint.algebra.expansion import as_linear, as_powers, collect
from defint.algebra.nodes import FALSE, HALF, INFINITY, ONE, PI, TRUE, ZERO, Expr, Fn, I, Singular
from defint.algebra.properties import as_int
from defint.algebra.rational import as_fraction
from defint.algebra.traversal import children, has_function, replace, substitute
from defint.asymptotics.ranges import Interval
from defint.asymptotics.singularities import singular_points
from defint.asymptotics.terms import FAILURES
from defint.asymptotics.zeros import zeros
from defint.integrate.problem import MINUS_INFINITY, Problem
from defint.rulebook.rule import T

SWITCHES = frozenset(("Abs", "sign", "Heaviside", "Min", "Max", "floor", "ceiling", *RELATIONS))
NOT_SMOOTH = SWITCHES | CONDITION_NAMES | {"Piecewise", "DiracDelta", "re", "im", "arg", "conjugate"}
_MAX_STEPS = 100


class Undecided(Exception):
    """The result depends on the sign of this real expression in the parameters."""

    def __init__(self, expr: Expr) -> None:
        self.expr = expr


class CannotSplit(Exception):
    """Says which function's switching points could not be found."""


def compare(x: Expr, y: Expr, problem: Problem) -> int:
    """The sign of x - y, where either may be infinite."""
    if x == y:
        return 0
    if x == INFINITY or y == MINUS_INFINITY:
        return 1
    if y == INFINITY or x == MINUS_INFINITY:
        return -1
    regions = problem.facts.where(x - y)
    if regions == d.ZERO_VALUE:
        return 0
    if not regions & ~d.NONNEGATIVE or not regions & ~d.NONPOSITIVE:
        return 1 if regions & d.POSITIVE else -1
    if regions & ~d.REAL or not (x - y).free:
        raise CannotSplit(f"the order of {x!r} and {y!r} is not known")
    raise Undecided(x - y)


def smooth_pieces(problem: Problem) -> list[Problem]:
    """Integrals without switches that add up to this one."""
    for angle in (f for f in problem.functions if f.name == "atan2"):
        y, x = angle.args
        slope = call("atan", y / x)
        turned = piecewise(slope, greater(x), slope + PI, at_least(y), slope - PI, TRUE)
        return smooth_pieces(problem.with_(replace(problem.integrand, {angle: turned})))
    for size in (f for f in problem.functions if f.name == "Abs" and is_call(f.args[0], "gamma")):
        x, y = parts(children(size.args[0])[0])
        if y is not ZERO and not any(has_function(part, "re") for part in (x, y)):
            modulus = sqrt(call("gamma", x + I * y) * call("gamma", x - I * y))
            return smooth_pieces(problem.with_(replace(problem.integrand, {size: modulus})))
    switch = next((f for f in reversed(problem.functions) if f.name in SWITCHES), None)
    if switch is None:
        return [] if problem.integrand is ZERO else [problem]
    if switch.name in ("floor", "ceiling"):
        points = _steps(switch, problem)
    else:
        points = _sign_changes(_deciding(switch), problem)
    pieces = []
    for lo, hi in pairwise((problem.lo, *points, problem.hi)):
        part = problem.with_(lo=lo, hi=hi)
        pieces += smooth_pieces(part.with_(replace(part.integrand, {switch: _resolved(switch, part)})))
    return pieces


def _deciding(switch: Fn) -> Expr:
    return switch.args[0] - switch.args[1] if switch.name in ("Min", "Max") else switch.args[0]


def _sign_changes(expr: Expr, problem: Problem) -> list[Expr]:
    t = problem.t
    regions = problem.inside.where(expr)
    if t not in expr.free or not regions & ~d.NONNEGATIVE or not regions & ~d.NONPOSITIVE:
        return []
    points: list[Expr] = []
    for part in (part for part in as_fraction(expr) if t in part.free):
        found = _binomial_zeros(part, problem)
        if found is None:
            found = zeros(part, t, problem.lo, problem.hi, problem.context)
        if found is None or singular_points(part, t, problem.lo, problem.hi, problem.context) != []:
            raise CannotSplit(f"the points where {expr!r} changes sign are not known")
        points += found
    return _ordered(points, problem)


def _binomial_zeros(expr: Expr, problem: Problem) -> list[Expr] | None:
    """The real zeros of c*t**k + b. Parameters may leave their place open, which `zeros` can't say."""
    powers = as_powers(expr, problem.t) or {}
    offset = powers.pop(ZERO, ZERO)
    if len(powers) != 1 or not all(map(problem.facts.is_real, (offset, *powers.values()))):
        return None
    ((degree, slope),) = powers.items()
    if compare(slope, ZERO, problem) == 0:
        return []
    if degree is ONE or offset is ZERO:
        return [-offset / slope]
    if degree is not 2 * ONE and problem.t != T:
        return None
    if compare(-offset / slope, ZERO, problem) <= 0:
        return []
    root = problem.facts.refine((-offset / slope) ** (1 / degree))
    return [root, -root]


def _ordered(points: list[Expr], problem: Problem) -> list[Expr]:
    ordered: list[Expr] = []
    for point in points:
        if compare(point, problem.lo, problem) > 0 and compare(point, problem.hi, problem) < 0:
            signs = [compare(point, other, problem) for other in ordered]
            if 0 not in signs:
                ordered.insert(signs.count(1), point)
    return ordered


def _steps(switch: Fn, problem: Problem) -> list[Expr]:
    x = switch.args[0]
    try:
        values = Interval(problem.t, problem.lo, problem.hi, problem.facts).range(x)
    except FAILURES:
        raise CannotSplit(f"the range of {x!r} is not known") from None
    ends = [0j if edge.value is ZERO else estimate(edge.value) for edge in values if edge]
    levels = [floor(end.real) for end in ends if end is not None]
    if len(levels) < 2 or levels[1] - levels[0] > _MAX_STEPS:
        raise CannotSplit(f"{switch!r} has too many steps, or steps at unknown points")
    crossings = (_sign_changes(x - level, problem) for level in range(levels[0], levels[1] + 2))
    return _ordered([point for points in crossings for point in points], problem)


def _inner_points(problem: Problem) -> list[Expr]:
    lo, hi = problem.lo, problem.hi
    if lo == MINUS_INFINITY:
        return [ZERO, ONE] if hi == INFINITY else [hi - 1, hi - 2]
    return [lo + 1, lo + 2] if hi == INFINITY else [(lo + hi) / 2, (2 * lo + hi) / 3]


def _resolved(switch: Fn, piece: Problem) -> Expr:
    """The switch on an interval in which it doesn't switch."""
    x, points = _deciding(switch), _inner_points(piece)
    if switch.name in ("floor", "ceiling"):
        return call("floor", substitute(x, {piece.t: points[0]})) + (switch.name == "ceiling")
    regions = piece.inside.where(x)
    if regions & ~d.REAL:
        raise CannotSplit(f"{x!r} is not known to be real")
    if not regions & ~d.NONNEGATIVE or not regions & ~d.NONPOSITIVE:
        sign = 1 if regions & d.POSITIVE else -1
    else:
        sign = Interval(piece.t, piece.lo, piece.hi, piece.facts).sign(x)
        sign = sign or compare(substitute(x, {piece.t: points[0]}), ZERO, piece)
    if switch.name in RELATIONS:
        return TRUE if RELATIONS[switch.name] & d.of_signs(sign, 0) else FALSE
    if switch.name in ("Min", "Max"):
        loser = switch.args[(sign > 0) == (switch.name == "Max")]
        return call(switch.name, *(arg for arg in switch.args if arg != loser))
    return x * sign if switch.name == "Abs" else call(switch.name, ONE * sign)


def sifted(problem: Problem) -> tuple[Expr, Problem]:
    """The share of the terms with a DiracDelta, and the integral of the others."""
    if not any(f.name == "DiracDelta" for f in problem.functions):
        return ZERO, problem
    shares, ordinary = [], []
    for part, coefficient in collect(problem.integrand, problem.t).items():
        term = problem.with_(part)
        deltas = [f for f in term.functions if f.name == "DiracDelta"]
        if not deltas:
            ordinary.append(coefficient * part)
        elif len(deltas) == 1 and (deltas[0], ONE) in term.factors:
            shares.append(coefficient * _sift(deltas[0], term.with_(part / deltas[0])))
        else:
            raise CannotSplit("DiracDelta has a meaning only as a single factor")
    return add(*shares), problem.with_(add(*ordinary))


def _sift(delta: Fn, rest: Problem) -> Expr:
    """A delta at an end counts half, as it does in SymPy."""
    t, context, argument = rest.t, rest.context, delta.args[0]
    order = as_int(delta.args[1]) if len(delta.args) > 1 else 0
    points = _binomial_zeros(argument, rest)
    if points is None and all(substitute(argument, {t: end}) is not ZERO for end in (rest.lo, rest.hi)):
        points = zeros(argument, t, rest.lo, rest.hi, context)
    if points is None or order is None or (order and as_linear(argument, t) is None):
        raise CannotSplit(f"the points where {argument!r} vanishes are not known")
    shares = []
    for point in points:
        above = compare(point, rest.lo, rest)
        below = above >= 0 and compare(rest.hi, point, rest)
        if above < 0 or below < 0:
            continue
        if order and not (above and below):
            raise CannotSplit("a derivative of DiracDelta sits at an end of the interval")
        weight = rest.integrand
        for _ in range(order):
            weight = -context.derivative(weight, t)
        slope = context.derivative(argument, t)
        try:
            value = substitute(weight / (call("Abs", slope) * slope**order), {t: point})
        except Singular:
            raise CannotSplit(f"the integrand is singular at {point!r}, where DiracDelta sits") from None
        shares.append(value if above and below else value * HALF)
    return add(*shares)
