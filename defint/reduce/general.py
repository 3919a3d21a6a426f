"""Algorithm GR of the thesis, and the choice among the reductions of a pFq."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from defint.algebra.arithmetic import add, mul
from defint.algebra.nodes import ONE, ZERO, Expr, Num
from defint.algebra.properties import as_int
from defint.deadline import checkpoint
from defint.reduce.bases import BaseSearch
from defint.reduce.partial_fractions import by_partial_fractions
from defint.reduce.plainness import COMMON
from defint.reduce.series import MAX_NUMERIC_SHIFT, Series, may_be_pole, paired_off
from defint.reduce.special_points import at_one, by_summation, has_no_sum

if TYPE_CHECKING:
    from defint.reduce.reducer import Reducer

_TERMINATING = ("gr.terminating", "the thesis, chapter 3, lemma 2")
_SPLITTING = ("gr.splitting", "the thesis, chapter 3, lemmas 1 and 5")
_LATER_START = ("gr.later-start", "the series of lower order, less its first terms")
_MAX_NUMERIC_TERMS = 2000


def reduce_pfq(series: Series, limit: int, reducer: Reducer) -> Expr | None:
    # Termination comes first: a lower parameter may be a pole that the series doesn't reach.
    degrees = [-n for n in map(as_int, series.groups[0]) if n is not None and n <= 0]
    if degrees and (polynomial := _written_out(series, min(degrees))) is not None:
        return reducer.step(_TERMINATING, series, polynomial)
    if not degrees and has_no_sum(series):
        return None
    if not series.z.free and (value := by_summation(series, limit, reducer)) is not None:
        return value
    if degrees:
        return BaseSearch(series, reducer).polynomial(limit)
    upper, lower = series.groups
    poles = tuple(filter(may_be_pole, lower))
    tops, bottoms, roots = paired_off(upper, [b for b in lower if b not in poles], series.max_shift)
    if len(tops) < len(upper):
        shorter, constant = series.with_groups(tops, (*bottoms, *poles)).weighted(roots), 1 / mul(*roots)
        if not roots:
            reducer.step(_SPLITTING, series, shorter.node())
        value = reducer.series(shorter, limit)
        return value and (reducer.step(_SPLITTING, series, constant * value) if roots else value)
    if series.z is ONE and len(upper) == len(lower) + 1:
        methods = (_by_splitting, _by_later_start, by_partial_fractions, at_one)
        return reducer.first(*(partial(method, series, limit, reducer) for method in methods))
    return _by_special_tests(series, limit, reducer)


def _by_special_tests(series: Series, limit: int, reducer: Reducer) -> Expr | None:
    bases = BaseSearch(series, reducer)
    methods = (
        lambda bound: bases.up_to(COMMON, bound),
        lambda bound: _by_later_start(series, bound, reducer),
        lambda bound: by_partial_fractions(series, bound, reducer, geometric_only=True),
        bases.rest,
    )
    return reducer.plainest(methods, limit) or reducer.first(
        lambda: by_partial_fractions(series, limit, reducer),
        lambda: _by_splitting(series, limit, reducer) if any(map(may_be_pole, series.groups[0])) else None,
    )


def _written_out(series: Series, degree: int) -> Expr | None:
    upper, lower = series.groups
    is_numeric = all(isinstance(x, Num) for x in (*series.parameters, *series.weight, series.z))
    if degree > (_MAX_NUMERIC_TERMS if is_numeric else series.max_shift):
        return None
    term: Expr = ONE
    terms = []
    for k in range(degree + 1):
        checkpoint()
        terms.append(mul(term, *(w + k for w in series.weight)))
        if k < degree:
            term = mul(term, series.z, *(a + k for a in upper)) / mul(*(b + k for b in (*lower, ONE)))
    return add(*terms)


def _by_splitting(series: Series, limit: int, reducer: Reducer) -> Expr | None:
    value = reducer.sum_of(series.unweighted(), limit) if series.weight else None
    return value and reducer.step(_SPLITTING, series, value)


def _by_later_start(series: Series, limit: int, reducer: Reducer) -> Expr | None:
    """With k above and m > k below, (m)_j can play the part of the factorial."""
    upper, lower = map(list, series.groups)
    above = [a for a in upper if as_int(a) is not None]
    below = [n for n in map(as_int, lower) if n is not None]
    if len(above) != 1 or not below or not 0 < (k := as_int(above[0]) or 0) < min(below) <= MAX_NUMERIC_SHIFT:
        return None
    if any(map(may_be_pole, (*upper, *lower))):
        return None
    skipped = min(below) - 1
    upper.remove(above[0])
    lower.remove(ONE + skipped)
    own = [ONE * j for j in range(1, k)]
    groups = tuple(tuple(x - skipped for x in group) for group in (upper, lower))
    longer = Series(groups, series.z, tuple(w - skipped for w in (*series.weight, *own)))
    if (first := longer.coefficient(skipped)) is ZERO or (whole := reducer.series(longer, limit)) is None:
        return None
    value = (whole - longer.partial_sum(skipped)) / mul(first, series.z**skipped, *own)
    return reducer.step(_LATER_START, series, value)
