"""A lower parameter that exceeds an upper one by an integer puts poles into the term of the series."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING

from defint.algebra.arithmetic import add, mul
from defint.algebra.nodes import ONE, ZERO, Expr
from defint.algebra.properties import as_int
from defint.deadline import checkpoint
from defint.reduce.lerch import sum_of_poles
from defint.reduce.series import Series, may_be_pole, paired_off, without_common

if TYPE_CHECKING:
    from defint.reduce.reducer import Reducer

_SOURCE = ("gr.partial-fractions", "partial fractions of the term in its index")
_MAX_SYMBOLIC_POLES = 5
Pole = tuple[Expr, int]  # 1/(j + r)**order


def by_partial_fractions(
    series: Series, limit: int, reducer: Reducer, geometric_only: bool = False
) -> Expr | None:
    if any(map(may_be_pole, series.parameters)):
        return None
    lower, upper, poles = paired_off(series.groups[1], series.groups[0], series.max_shift)
    zeros, constant = list(series.weight), mul(*poles)
    first = (as_int(upper[0]) or 0) if len(upper) == 1 and not lower else 0
    is_geometric = 0 < first <= series.max_shift
    if is_geometric:
        own = [ONE * j for j in range(1, first)]
        upper, zeros, constant = [ONE], zeros + own, constant / mul(*own)
    if not poles or not (is_geometric or (not geometric_only and (zeros or len(set(poles)) > 1))):
        return None
    if not is_geometric and len(poles) > _MAX_SYMBOLIC_POLES and any(x.free for x in series.parameters):
        return None
    polynomial, fractions = _decomposed(*without_common(zeros, poles))
    core = Series((tuple(upper), tuple(lower)), series.z)
    parts = [(c, core.weighted([ZERO] * k)) for k, c in enumerate(polynomial) if c is not ZERO]
    if is_geometric:
        rest = reducer.below(sum_of_poles(fractions, series.z, reducer.facts), limit)
    else:
        rest = ZERO
        parts += [
            (c / r**n, core.with_groups(upper + [r] * n, lower + [r + 1] * n))
            for (r, n), c in fractions.items()
        ]
    if rest is None or (value := reducer.sum_of(parts, limit)) is None:
        return None
    return reducer.step(_SOURCE, series, constant * (value + rest))


def _decomposed(zeros: Sequence[Expr], poles: Sequence[Expr]) -> tuple[list[Expr], dict[Pole, Expr]]:
    """prod(j + zero)/prod(j + pole): its polynomial part from the constant up, and its fractions."""
    fractions: dict[Pole, Expr] = {}
    for r, order in Counter(poles).items():
        checkpoint()
        near = _taylor([(w - r, ONE) for w in zeros], [(x - r, ONE) for x in poles if x != r], order)
        fractions |= {(r, order - k): c for k, c in enumerate(near)}
    far = _taylor([(ONE, w) for w in zeros], [(ONE, x) for x in poles], len(zeros) - len(poles) + 1)
    return far[::-1], fractions


def _taylor(above: list[tuple[Expr, Expr]], below: list[tuple[Expr, Expr]], count: int) -> list[Expr]:
    """The first coefficients of a quotient of factors c + d*x, each given as (c, d)."""
    values: list[Expr] = [ZERO if k else ONE for k in range(count)]
    for c, slope in above:
        values = [add(c * x, slope * previous) for x, previous in zip(values, [ZERO, *values], strict=False)]
    for c, slope in below:
        for k in range(count):
            values[k] = (values[k] - slope * values[k - 1] if k else values[k]) / c
    return values
