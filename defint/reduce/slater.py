"""Slater's theorem: G as a sum of series, one for each row of poles (DLMF 16.17.2)."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations
from typing import TYPE_CHECKING

from defint.algebra import directions as d
from defint.algebra.arithmetic import add, mul, power
from defint.algebra.calls import gamma, reciprocal_gamma
from defint.algebra.complex_parts import modulus
from defint.algebra.conditions import greater, piecewise
from defint.algebra.nodes import MINUS_ONE, ONE, TRUE, ZERO, Expr, Singular, Sym
from defint.algebra.properties import as_int, is_integer
from defint.algebra.rational import factor
from defint.reduce.perturbation import at_zero, small_parameter
from defint.reduce.plainness import SERIES
from defint.reduce.series import Series, may_be_pole

if TYPE_CHECKING:
    from defint.reduce.reducer import Reducer

_SLATER = ("meijer.slater", "DLMF 16.17.2")
_COINCIDING = ("meijer.coinciding-poles", "the limit of DLMF 16.17.2 as the poles meet")


def mirrored(series: Series) -> tuple[Expr, Series]:
    """The same function of 1/z (DLMF 16.19.1), and the sign that its weight brings."""
    groups = tuple(tuple(1 - x for x in series.groups[i]) for i in (2, 3, 0, 1))
    return MINUS_ONE ** len(series.weight), Series(
        groups, factor(1 / series.z), tuple(-w for w in series.weight)
    )


def by_slater(series: Series, limit: int, reducer: Reducer, may_perturb: bool) -> Expr | None:
    sides = _valid_sides(series, reducer)
    if not sides:
        inside = greater(1 - modulus(series.z, reducer.facts.where))
        values = [_on_side(series, outer, limit, reducer, may_perturb) for outer in (False, True)]
        return piecewise(values[0], inside, values[1], TRUE) if values[0] and values[1] else None
    an, ap, bm, bq = map(len, series.groups)
    if len(sides) == 2 and (ap + bm) % 2 == 0 and series.z is not ONE:
        # The series may lie on their cut, where only the sum is real.
        reducer, limit = reducer.on_cut(), min(limit, SERIES)
    # Fewer rows of poles first, and of these the simple ones.
    sides.sort(key=lambda outer: (_coincide(series.groups[0 if outer else 2]), an if outer else bm))
    methods = [
        lambda bound, outer=outer: _on_side(series, outer, bound, reducer, may_perturb) for outer in sides
    ]
    return reducer.plainest(methods, limit, enough=SERIES - 1)


def _valid_sides(series: Series, reducer: Reducer) -> list[bool]:
    """False stands for the series in z, True for those in 1/z."""
    an, ap, bm, bq = map(len, series.groups)
    if an + ap != bm + bq:
        return [an + ap > bm + bq]
    excess, facts = bm - ap, reducer.facts
    if series.z is ONE or (excess > 0 and excess % 2 and not facts.where(series.z) & d.NEGATIVE):
        return [False, True]
    side = facts.where(modulus(series.z, facts.where) - 1)
    if excess > 0 and facts.where(series.z) & d.NEGATIVE:
        return [False]
    if side in (d.POSITIVE, d.NEGATIVE):
        return [side == d.POSITIVE]
    return [False, True] if excess > 0 else []


def _coincide(rows: tuple[Expr, ...]) -> bool:
    return any(is_integer(x - y) for x, y in combinations(rows, 2))


def _on_side(series: Series, outer: bool, limit: int, reducer: Reducer, may_perturb: bool) -> Expr | None:
    sign, form = mirrored(series) if outer else (ONE, series)
    rows = form.groups[2]
    if not _coincide(rows):
        value = _summed(form, series.z, outer, limit, reducer)
        return value and reducer.step(_SLATER, series, sign * value)
    if not may_perturb or any(is_integer(x - y) and (x - y).free for x, y in combinations(rows, 2)):
        return None
    epsilon = small_parameter(reducer)
    for nudged in _perturbations(form, epsilon):
        near = _summed(nudged, series.z, outer, min(limit, SERIES), reducer.unlogged())
        if near is not None and (value := at_zero(near, epsilon, min(limit, SERIES), reducer.unlogged())):
            return reducer.step(_COINCIDING, series, sign * value)
    return None


def _perturbations(series: Series, epsilon: Sym) -> Iterator[Series]:
    """Part the coinciding rows. A parameter that is tied to a row moves with it, or else stays."""
    seen = []
    for followers in ((1, 0), (1,), ()):
        groups = [list(group) for group in series.groups]
        rows = series.groups[2]
        for i, b in enumerate(rows):
            step = epsilon * sum(is_integer(b - x) for x in rows[:i])
            groups[2][i] = b + step
            tied = [(g, j) for g in followers for j, x in enumerate(groups[g]) if as_int(x - b) is not None]
            if tied and step is not ZERO:
                groups[tied[0][0]][tied[0][1]] += step
        if (nudged := series.with_groups(*groups)) not in seen:
            seen.append(nudged)
            yield nudged


def _summed(form: Series, z: Expr, outer: bool, limit: int, reducer: Reducer) -> Expr | None:
    """`z` is the argument before any mirroring: its powers keep their side of the negative axis."""
    rows = form.groups[2]
    try:
        residues = [_residues(form, index) for index in range(len(rows))]
    except Singular:
        return None
    # Series that are infinite where two rows meet are no match for the G, which is finite there.
    may_stay = limit > SERIES and not any((x - y).free for x, y in combinations(rows, 2))
    terms = []
    for constant, exponent, part in filter(None, residues):
        value = reducer.series(part, min(limit, SERIES)) or (part.node() if may_stay else None)
        if value is None:
            return None
        terms.append(mul(constant, power(z, -exponent if outer else exponent, reducer.facts.where), value))
    return add(*terms)


def _residues(series: Series, index: int) -> tuple[Expr, Expr, Series] | None:
    """One row of poles as constant * z**exponent * pFq, or None if zeros of the integrand cover it."""
    an, ap, bm, bq = series.groups
    b, others = bm[index], (*bm[:index], *bm[index + 1 :])
    if any((x - b).free and may_be_pole(1 + b - x) for x in bq):
        raise Singular("the row starts at a pole that depends on a symbol")
    skipped = max([0, *(as_int(x - b) or 0 for x in bq)])
    s = b + skipped
    constant = mul(
        MINUS_ONE**skipped,
        *(gamma(x) for x in (*(x - s for x in others), *(1 - a + s for a in an))),
        *(reciprocal_gamma(x) for x in (ONE + skipped, *(1 - x + s for x in bq), *(a - s for a in ap))),
    )
    if constant is ZERO:
        return None
    upper, lower = [1 - a + s for a in (*an, *ap)], [1 - x + s for x in (*others, *bq)]
    if skipped:
        lower[lower.index(ONE)] = ONE + skipped
    argument = MINUS_ONE ** (len(ap) + len(bm)) * series.z
    return constant, s, Series((tuple(upper), tuple(lower)), argument, tuple(w + s for w in series.weight))
