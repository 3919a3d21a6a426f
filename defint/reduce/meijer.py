"""The choice among the reductions of Meijer's G, and the moves that lower its order."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import TYPE_CHECKING

from defint.algebra import directions as d
from defint.algebra.arithmetic import add, mul, power
from defint.algebra.calls import call
from defint.algebra.nodes import HALF, MINUS_ONE, ONE, PI, ZERO, Expr, number
from defint.algebra.properties import as_int, is_integer
from defint.reduce.bases import BaseSearch
from defint.reduce.catalogue import shelves_for
from defint.reduce.plainness import CYLINDER, MEIJER, SERIES
from defint.reduce.series import Series, paired_off
from defint.reduce.slater import by_slater, mirrored

if TYPE_CHECKING:
    from defint.reduce.reducer import Reducer

_CANCELLING = ("meijer.cancelling", "DLMF 16.19.3, and gamma(x + 1) = x*gamma(x)")
_MULTIPLICATION = ("meijer.multiplication", "DLMF 16.19.4, by Gauss's multiplication formula")
_SINE = ("meijer.sine", "the reflection formula in the integrand of DLMF 16.17.1")
# Named functions come here to meet a rule. Their own series would not be plainer.
_HIGHEST_NAMED = 4


def reduce_meijer(series: Series, limit: int, reducer: Reducer) -> Expr | None:
    sign, shorter = _cancelled(series)
    if shorter != series:
        value = reducer.series(shorter, limit)
        return value and reducer.step(_CANCELLING, series, sign * value)

    def by_rules(bound: int, is_mirrored: bool) -> Expr | None:
        if is_mirrored and reducer.facts.where(series.z) & d.NEGATIVE:
            return None
        shape = series.shape[2:] + series.shape[:2] if is_mirrored else series.shape
        if not shelves_for(shape, reducer.context.rules) or not _is_one_function(series, reducer):
            return None
        factor, form = mirrored(series) if is_mirrored else (ONE, series)
        value = BaseSearch(form, reducer).rest(bound)
        return value and factor * value

    def unless_plain(bound: int) -> bool:
        return bound > CYLINDER and (limit > _HIGHEST_NAMED or not series.groups[0] + series.groups[1])

    methods = (
        lambda bound: by_rules(bound, False),
        lambda bound: by_rules(bound, True),
        lambda bound: _by_multiplication(series, bound, reducer) if bound > CYLINDER else None,
        lambda bound: _by_sine(series, bound, reducer) if bound > CYLINDER else None,
        lambda bound: by_slater(series, bound, reducer, bound >= SERIES) if unless_plain(bound) else None,
    )
    return reducer.plainest(methods, limit)


def as_kept(series: Series, reducer: Reducer) -> Expr:
    """A G that stays. Past a jump at z = 1 it is turned round, so that its series in z converges."""
    sign, shorter = _cancelled(series)
    series = series if shorter.weight else shorter
    an, ap, bm, bq = map(len, series.groups)
    if an + ap == bm + bq >= an + bm and reducer.facts.is_positive(series.z - 1):
        series = mirrored(series)[1]
    return series.node()


def _is_one_function(series: Series, reducer: Reducer) -> bool:
    """False for a G with a jump on the unit circle, unless z is known to be positive."""
    an, ap, bm, bq = map(len, series.groups)
    return not an + ap == bm + bq >= an + bm or reducer.facts.is_positive(series.z)


def _cancelled(series: Series) -> tuple[Expr, Series]:
    an, ap, bm, bq = series.groups
    bm_left, ap_left, falling = paired_off(bm, ap, series.max_shift)
    above, below, rising = paired_off([1 - a for a in an], [1 - b for b in bq], series.max_shift)
    shorter = series.with_groups([1 - x for x in above], ap_left, bm_left, [1 - x for x in below])
    return MINUS_ONE ** len(falling), shorter.weighted([*(-x for x in falling), *rising])


def _by_multiplication(series: Series, limit: int, reducer: Reducer) -> Expr | None:
    """Parameters that come in runs x, x + 1/n, ... stand for one gamma of n*s."""
    an, ap, bm, bq = series.groups
    for n in (2, 3) if len(series.parameters) > 2 else ():
        falling = _merged(bm, ap, n, series.max_shift)
        rising = falling and _merged([1 - a for a in an], [1 - b for b in bq], n, series.max_shift)
        if not falling or not rising:
            continue
        groups = ([1 - x for x in rising[0]], falling[1], falling[0], [1 - x for x in rising[1]])
        if sum(map(len, groups)) >= len(series.parameters):
            continue
        excess = len(groups[2]) + len(groups[3]) - len(groups[0]) - len(groups[1])
        z = number(n) ** excess * power(series.z, number(1, n), reducer.facts.where)
        weight = (*series.weight, *(-x for x in falling[2]), *rising[2])
        shorter = Series(tuple(map(tuple, groups)), z, tuple(n * w for w in weight))
        constant = mul(falling[3], rising[3], MINUS_ONE ** len(falling[2]), number(n) ** (-1 - len(weight)))
        value = reducer.series(shorter, limit) or (shorter.node() if limit == MEIJER and not weight else None)
        return value and reducer.step(_MULTIPLICATION, series, constant * value)
    return None


def _merged(
    above: Sequence[Expr], below: Sequence[Expr], n: int, reach: int
) -> tuple[list[Expr], list[Expr], list[Expr], Expr] | None:
    """prod gamma(x + u) over `above`, by that over `below`, in gammas of n*u.

    Gives their offsets above and below, the r of further factors u + r, and a constant.
    """
    tops, bottoms, roots = list(above), list(below), []
    merged: tuple[list[Expr], list[Expr]] = ([], [])
    for side, own, other in ((0, tops, bottoms), (1, bottoms, tops)):
        while own:
            members = [own.pop(0)]
            for k in range(1, n):
                wanted = members[0] + number(k, n)
                partner = next(
                    (x for x in own if abs(as_int(x - wanted) or 0) <= reach and _is_whole(x - wanted)), None
                )
                if partner is not None:
                    own.remove(partner)
                elif side == 0:
                    other.append(wanted)  # gamma(wanted + u) is put in above and below
                else:
                    return None
                members.append(partner or wanted)
            # The run starts so low above, and so high below, that only factors of the numerator are left.
            ordered = sorted(members, key=lambda x: as_int(n * (x - members[0])) or 0)
            start = ordered[0] if side == 0 else ordered[-1] - number(n - 1, n)
            run = [start + number(k, n) for k in range(n)]
            roots += paired_off(*((members, run) if side == 0 else (run, members)), 2 * reach + 2)[2]
            merged[side].append(n * start)
    count = len(merged[0]) - len(merged[1])
    exponent = HALF * count - add(*merged[0]) + add(*merged[1])
    return merged[0], merged[1], roots, (2 * PI) ** number(count * (n - 1), 2) * number(n) ** exponent


def _is_whole(x: Expr) -> bool:
    return as_int(x) is not None


def _by_sine(series: Series, limit: int, reducer: Reducer) -> Expr | None:
    """A pair of gammas below that make sin(pi*(y - s)) is spent on moving a gamma from above to below."""
    an, ap, bm, bq = series.groups
    pairs = [
        (k, a, b) for a in ap for b in bq if (k := as_int(b - a)) is not None and 0 <= k <= series.max_shift
    ]
    if not pairs:
        return None
    gap, y, b = min(pairs)
    rest = series.with_groups(an, _without(ap, y), bm, _without(bq, b)).weighted(
        1 - b + j for j in range(gap)
    )
    movable = [(x, 0) for x in an] + [(x, 2) for x in bm]

    def moved(x: Expr, group: int) -> Series:
        groups = list(rest.groups)
        groups[group : group + 2] = _without(groups[group], x), (*groups[group + 1], x)
        return rest.with_groups(*groups)

    def sine(x: Expr) -> Expr:
        return call("sin", PI * x)

    ways = [[(MINUS_ONE ** (y - x), moved(x, group))] for x, group in movable if is_integer(y - x)][:2]
    for (u, first), (v, second) in combinations(movable, 2) if not ways else ():
        if not (u - v).free and sine(u - v) is not ZERO:
            ways.append(
                [(sine(y - v) / sine(u - v), moved(u, first)), (sine(y - u) / sine(v - u), moved(v, second))]
            )
    for parts in ways[:2]:
        if value := reducer.sum_of(parts, limit if len(parts) == 1 else min(limit, SERIES)):
            return reducer.step(_SINE, series, value)
    return None


def _without(group: Sequence[Expr], x: Expr) -> tuple[Expr, ...]:
    index = group.index(x)
    return (*group[:index], *group[index + 1 :])
