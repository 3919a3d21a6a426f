"""Functions whose parameters move with a small epsilon: where they are regular, and how a pFq is
taken apart.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import product

from flint import fmpq

from defint.algebra import directions as d
from defint.algebra.arithmetic import add, mul
from defint.algebra.calls import call, hyper, items_of
from defint.algebra.complex_parts import re
from defint.algebra.conditions import at_least, integer
from defint.algebra.facts import Facts
from defint.algebra.nodes import ONE, ZERO, Expr, Fn, Num, Sym, number
from defint.algebra.properties import as_int
from defint.algebra.rational import from_fmpq
from defint.algebra.traversal import has_function, map_functions
from defint.asymptotics.behaviour import Obstacles
from defint.asymptotics.hypergeometric import series_coefficients
from defint.asymptotics.truncated import vanishes
from defint.context import Context

_MAX_STEPS = 40
_TABULATED = ("polygamma", "zeta", "dirichlet_eta", "bernoulli")


def _plainer(expr: Expr, context: Context, is_wanted: Callable[[Fn], bool], steps: int = _MAX_STEPS) -> Expr:
    """With the tidy rules applied that are always an improvement."""

    def value(function: Fn) -> Expr:
        if (
            function.name == "bernoulli"
            and len(function.args) == 1
            and (n := as_int(function.args[0]) or 0) > 1
        ):
            return from_fmpq(fmpq.bernoulli(n))
        for rule in context.rules.about("tidy", function.name) if is_wanted(function) else ():
            if (
                rule.fields.keys().isdisjoint(("use", "prefer"))
                and (result := rule.apply(function, context.facts)) is not None
            ):
                return _plainer(result, context, is_wanted, steps - 1)
        return function

    return map_functions(expr, value) if steps else expr


def special_value(expr: Expr, context: Context) -> Expr:
    """With polygamma and zeta at rational points evaluated, so that equal numbers cancel."""
    if not has_function(expr, *_TABULATED):
        return expr
    return _plainer(expr, context, lambda f: f.name in _TABULATED and not f.free)


def starting_value(start: Fn, context: Context) -> Expr:
    """With a negative whole order made positive, so that J(-n) cancels against J(n)."""
    value = special_value(call(start.name, *start.args), context)
    return _plainer(value, context, lambda f: len(f.args) == 2 and (as_int(f.args[0]) or 0) < 0)


def cancels(value: Expr, context: Context) -> bool:
    """Whether the coefficient of a pole is provably zero."""
    return vanishes(value) or vanishes(_plainer(value, context, lambda f: isinstance(f.args[0], Num)))


def _is_pole_of_gamma(x: Expr, facts: Facts) -> bool:
    return facts.proves(integer(x)) and facts.proves(at_least(-x))


def is_regular(start: Fn, found: Obstacles | None, argument_moves: bool, facts: Facts) -> bool:
    """False if the function is known to be singular at `start`. Symbolic values count as generic."""
    if start.name == "meijerg":
        pairs = product(items_of(start.args[0]), items_of(start.args[2]))
        if any(_is_pole_of_gamma(1 + b - a, facts) for a, b in pairs):
            return False
    if start.name == "hyper":
        upper, lower = items_of(start.args[0]), items_of(start.args[1])
        if any(_is_pole_of_gamma(b, facts) for b in lower):
            return False
        if start.args[2] is ONE and len(upper) == len(lower) + 1 and not argument_moves:
            return bool(facts.where(re(add(*lower) - add(*upper))) & d.POSITIVE)
    if found is None:
        return True
    if any(_is_pole_of_gamma(ray, facts) for ray in found.pole_rays) or ZERO in found.poles:
        return False
    return ZERO not in found.cuts or (not argument_moves and start.name == "polylog")


def _without(values: Sequence[Expr], value: Expr) -> list[Expr]:
    rest = list(values)
    rest.remove(value)
    return rest


def _tail_split(series: Fn, count: int) -> Expr:
    """The first `count` terms, and the others as one pFq."""
    upper, lower, z = items_of(series.args[0]), items_of(series.args[1]), series.args[2]
    terms = [value * z**k for k, value in enumerate(series_coefficients(series, count + 1))]
    if len(terms) > count:
        above, below = [ONE, *(a + count for a in upper)], [number(count + 1), *(b + count for b in lower)]
        for common in list(above):
            if common in below:
                above, below = _without(above, common), _without(below, common)
        terms[-1] *= hyper(above, below, z)
    return add(*terms)


def _pair_split(series: Fn, a: Expr, b: Expr, start: Expr) -> Expr:
    """For a - b an integer, (a)_k/(b)_k is rational in k: expand it, with `start` the limit of a."""
    upper, lower = _without(items_of(series.args[0]), a), _without(items_of(series.args[1]), b)
    z, gap = series.args[2], as_int(a - b) or 0
    if gap == 0:
        return hyper(upper, lower, z)
    if gap > 0:
        shifted = hyper([x + 1 for x in (*upper, a - 1)], [x + 1 for x in (*lower, b)], z)
        return hyper([*upper, a - 1], [*lower, b], z) + z * mul(*upper) / mul(b, *lower) * shifted
    if gap < -1:
        return (
            (b - 1) * hyper([*upper, a], [*lower, b - 1], z) - a * hyper([*upper, a + 1], [*lower, b], z)
        ) / (b - a - 1)
    # a/(a + k) = (a/start) * start/(start + k) * (1 - (a - start)/(a + k))
    upper, lower = [*upper, start], [*lower, start + 1]
    return a / start * hyper(upper, lower, z) - (a - start) / start * hyper([*upper, a], [*lower, b], z)


def separated(
    series: Fn, epsilon: Sym, at_zero: Callable[[Expr], Expr], for_derivatives: bool
) -> Expr | None:
    """The pFq in terms of others, in which epsilon matters at a higher order only."""
    upper, lower = items_of(series.args[0]), items_of(series.args[1])
    moving = {x: at_zero(x) for x in (*upper, *lower) if epsilon in x.free}
    if not moving:
        return None
    ends = [n for n in map(as_int, upper) if n is not None and n <= 0]
    poles = [n for n in map(as_int, moving.values()) if n is not None and n <= 0]
    if ends or poles:
        last = -max(ends) if ends else -min(poles)
        return _tail_split(series, last + 1) if last < _MAX_STEPS else None
    pairs = [
        (abs(n), a, b) for a, b in product(upper, lower) if a in moving and (n := as_int(a - b)) is not None
    ]
    if for_derivatives and pairs and min(pairs)[0] < 8:
        _, a, b = min(pairs)
        return _pair_split(series, a, b, moving[a])
    return None
