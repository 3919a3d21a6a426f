"""The integral of t**(s - 1) times two kernels, as a Meijer G function (Parseval's formula)."""

from __future__ import annotations

from fractions import Fraction
from math import gcd, lcm
from typing import TYPE_CHECKING

from defint.algebra import directions as d
from defint.algebra.arithmetic import add, factors_of, lift, mul, power
from defint.algebra.calls import meijerg
from defint.algebra.complex_parts import re
from defint.algebra.conditions import greater, piecewise, unequal
from defint.algebra.nodes import HALF, ONE, PI, TRUE, Expr, Num, Singular, number
from defint.algebra.properties import as_int
from defint.algebra.rational import factor
from defint.algebra.traversal import has_function
from defint.asymptotics.limits import limit_at
from defint.context import Context
from defint.integrate.mellin.kernels import Gamma, Kernel
from defint.integrate.problem import Answer

if TYPE_CHECKING:
    from defint.integrate.solver import Solver

MAX_ORDER = 24
Parameters = tuple[list[Expr], list[Expr], list[Expr], list[Expr]]


def convolve(first: Kernel, second: Kernel, s: Expr, context: Context, solver: Solver) -> Answer | None:
    """The inverse transform of first(u) * second(s - u), in a variable v that makes all slopes 1 or -1."""
    facts = context.facts
    ratio = first.degree / second.degree
    if not isinstance(ratio, Num):
        return None
    gammas = [*first.gammas]
    gammas += [
        Gamma(g.offset + s / second.degree * g.slope, -g.slope * ratio.fraction, g.above)
        for g in second.gammas
    ]
    slopes = [g.slope for g in gammas]
    step = Fraction(lcm(*(x.denominator for x in slopes)), gcd(*(x.numerator for x in slopes)))
    if sum(abs(x) * step for x in slopes) > MAX_ORDER:
        return None
    shares = ((first, step), (second, -step * ratio.fraction))
    reach = sum(abs(share) * max(map(abs, d.angle_range(facts.where(k.scale)))) for k, share in shares)
    if reach >= 2:
        return None  # the argument would leave the principal sheet
    constant, growth, parameters = _with_unit_slopes([g._replace(slope=g.slope * step) for g in gammas])
    z = mul(*(power(k.scale / k.base, lift(share), facts.where) for k, share in shares), 1 / growth)
    constant *= first.constant * second.weight(s, facts) * step
    answer = _evaluated(parameters, z, context, solver)
    return answer and answer.times(constant)


def _with_unit_slopes(gammas: list[Gamma]) -> tuple[Expr, Expr, Parameters]:
    """Gauss's multiplication formula: constant * growth**v * gammas of slope 1 or -1, as G's parameters."""
    constants, growths = [], []
    poles: dict[bool, list[Expr]] = {True: [], False: []}
    groups: dict[tuple[bool, bool], list[Expr]] = {
        (up, above): [] for up in (True, False) for above in (True, False)
    }
    for offset, slope, above in gammas:
        n, sign = number(abs(int(slope))), 1 if above else -1
        if n is not ONE:
            constants += [power(2 * PI, (1 - n) / 2 * sign), power(n, (offset - HALF) * sign)]
            growths.append(n ** (int(slope) * sign))
        for k in range(n.p):
            shifted, opposite = (offset + k) / n, groups[slope > 0, not above]
            if above:
                poles[slope > 0].append(shifted)
            if shifted in opposite:
                opposite.remove(shifted)
            else:
                groups[slope > 0, above].append(shifted)
    # Before cancelling: where two poles pinch the contour, the kernel holds a pure power that G would lose.
    if any((total := as_int(x + y)) is not None and total <= 0 for x in poles[True] for y in poles[False]):
        raise Singular("no contour separates the poles")
    an, bq = ([1 - x for x in groups[False, above]] for above in (True, False))
    bm, ap = groups[True, True], groups[True, False]
    return mul(*constants), mul(*growths), (an, ap, bm, bq)


def _evaluated(parameters: Parameters, z: Expr, context: Context, solver: Solver) -> Answer | None:
    an, ap, bm, bq = parameters
    is_balanced = len(an) + len(ap) == len(bm) + len(bq)
    if not is_balanced or len(an) > len(bq):
        value = meijerg(*parameters, z)
        if (
            is_balanced
            and z is ONE
            and not (value.free and context.facts.is_positive(re(_exponent_at_one(parameters))))
        ):
            # G is regular here, but its series diverge or creep, so nobody could evaluate it.
            return None if has_function(value := solver.reduce(value, context), "meijerg") else Answer(value)
        return Answer(value)
    # Two oscillations, or two cut-offs, meet: G is one function below z = 1 and another above.
    if z is ONE:
        return _at_the_jump(parameters, context, solver)
    if context.facts.where(z - 1) in (d.POSITIVE, d.NEGATIVE):
        return Answer(solver.reduce(meijerg(*parameters, z), context))
    excess = _sign_of_excess(z, context)
    sides = [solver.reduce(meijerg(*parameters, z), context.assuming(greater(x))) for x in (-excess, excess)]
    return Answer(piecewise(sides[0], greater(-excess), sides[1], TRUE), unequal(excess))


def _sign_of_excess(z: Expr, context: Context) -> Expr:
    """Something short with the sign of z - 1: a - b for z = a**2/b**2."""
    kept = [power(b, e) for b, e in factors_of(factor(z - 1)) if not context.facts.is_positive(power(b, e))]
    return mul(*kept)


def _exponent_at_one(parameters: Parameters) -> Expr:
    an, ap, bm, bq = parameters
    return add(*an, *ap) - add(*bm, *bq) - 1


def _at_the_jump(parameters: Parameters, context: Context, solver: Solver) -> Answer | None:
    """Near z = 1, G is a regular function plus |z - 1|**exponent. At a step the integral takes the mean."""
    exponent = _exponent_at_one(parameters)
    if not isinstance(exponent, Num) or exponent.p > 0:
        return Answer(meijerg(*parameters, ONE))
    if exponent.p < 0:
        return None
    z = solver.dummy("z", d.POSITIVE)
    limits = []
    for side in (-1, 1):
        branch = solver.reduce(meijerg(*parameters, z), context.assuming(greater((z - 1) * side)))
        if (limit := limit_at(branch, z, ONE, side, context)) is None:
            return None
        limits.append(limit)
    return Answer(add(*limits) / 2)
