"""Trials of the rules that describe a function near a point: the kinds behaviour, limit and cuts.

An expansion passes if its error, measured in units of its own bounds, does not grow toward the point.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from defint.algebra.arithmetic import add, factors_of, mul, power, terms_of
from defint.algebra.calls import items_of
from defint.algebra.conditions import all_of, at_least, conjuncts, is_call, negation, unequal
from defint.algebra.expansion import expand
from defint.algebra.nodes import INFINITY, ONE, ZERO, Expr, Fn, Singular, raw_call
from defint.algebra.traversal import substitute
from defint.asymptotics.behaviour import Z
from defint.asymptotics.hypergeometric import series_coefficients
from defint.asymptotics.truncated import polynomial
from defint.numeric.evaluate import holds_at, value_at
from defint.numeric.failures import EvaluationError
from defint.numeric.sampling import STYLES, Point, show_number
from defint.numeric.trees import tree_of
from defint.rulebook.check.claim import Claim, exact_values, is_close, value
from defint.rulebook.check.outcome import FAILED, INCONCLUSIVE, PASSED, Trial

_DIRECTIONS = (1, 0.75 + 0.625j, -1, -1j, -0.75 + 0.625j, 1j, 0.625 - 0.75j, -0.625 - 0.75j)
# Pairs of distances. A later pair serves where the error can't be computed at an earlier one.
_FAR = ((24.0, 384.0), (6.0, 24.0), (4.0, 10.0))
_NEAR = ((2.0**-6, 2.0**-18),)
# Several points at each distance, since the error may oscillate.
_SPREAD = (1, 17 / 16, 9 / 8)
_FORMAL_TERMS = 3
# An error may grow like this power of the distance, which leaves room for a logarithm.
_SLACK = 0.35


class _Expansion:
    """A function and a formula for it, in which O(...) and divergent series stand for bounds."""

    def __init__(self, function: Expr, formula: Expr) -> None:
        exact, bound = _parts(formula)
        self.sides = tree_of(function), tree_of(exact)
        self.error = None if bound is ZERO else tree_of((function - exact) / bound)

    def strays(self, first: list[Point], second: list[Point], stretch: float) -> bool | None:
        """`second` lies `stretch` times nearer to the goal than `first`. None if the values can't be had."""
        try:
            if self.error is None:
                pairs = ([value(side, point) for side in self.sides] for point in (first[0], second[0]))
                return not all(is_close(*pair) for pair in pairs)
            after = max(abs(value(self.error, point, bits=20)) for point in second)
            before = (abs(value(self.error, point, bits=20)) for point in first)
            return after > 1e-9 and all(after > size * stretch**_SLACK for size in before)
        except EvaluationError:
            return None

    def strays_toward(self, goal: Expr, direction: complex) -> bool | None:
        origin = 0 if goal is INFINITY else value_at(goal)

        def between(*distances: float) -> bool | None:
            first, second = ([{Z: origin + direction * r * k} for k in _SPREAD] for r in distances)
            return self.strays(first, second, max(distances) / min(distances))

        for near, far in _FAR if goal is INFINITY else _NEAR:
            if (verdict := between(near, far)) is not None:
                # The error may happen to cancel at the first distance. A true fault goes on growing.
                return verdict and (self.error is None or between(far, far**2 / near) is not False)
        return None


def _parts(formula: Expr) -> tuple[Expr, Expr]:
    """The exact part, with divergent series cut off, and the sum of the bounds."""
    exact, bounds = [], []
    for term in terms_of(expand(formula)):
        rest: list[Expr] = []
        series: Expr = ONE
        size: Expr = ZERO
        for base, exponent in factors_of(term):
            if isinstance(base, Fn) and base.name == "O":
                series, size = ZERO, base.args[0]
            elif isinstance(base, Fn) and _is_divergent(base):
                series = polynomial(series_coefficients(base, _FORMAL_TERMS), base.args[2])
                size = base.args[2] ** _FORMAL_TERMS
            else:
                rest.append(power(base, exponent))
        exact.append(mul(series, *rest))
        if size is not ZERO:
            bounds.append(raw_call("Abs", (mul(size, *rest),)))
    return add(*exact), add(*bounds)


def _is_divergent(series: Fn) -> bool:
    return is_call(series, "hyper") and len(items_of(series.args[0])) > 1 + len(items_of(series.args[1]))


def _parameters(claim: Claim, condition: Expr, count: int) -> Iterator[Point]:
    names = [name for name in claim.wildcards if name != Z or claim.rule.kind == "limit"]
    return islice(claim.points(names, condition, STYLES, size=2), count)


def _trial(strays: bool | None, point: Point, fault: str) -> Trial:
    if strays is None:
        return Trial.at(point, INCONCLUSIVE, "the function can't be computed")
    return Trial.at(point, FAILED, fault) if strays else Trial(PASSED)


def _expansion_trials(claim: Claim, count: int) -> Iterator[Trial]:
    when = claim.formula("when")
    for point in _parameters(claim, all_of(*(c for c in conjuncts(when) if Z not in c.free)), count):
        values = exact_values(point)
        try:
            expansion = _Expansion(*(substitute(claim.formula(name), values) for name in ("match", "result")))
        except Singular:
            continue
        for direction in _DIRECTIONS:
            if holds_at(when, {**point, Z: direction}):
                strays = expansion.strays_toward(substitute(claim.formula("at"), values), direction)
                yield _trial(
                    strays, point, f"the error is too large in the direction {show_number(direction)}"
                )


def _limit_trials(claim: Claim, count: int) -> Iterator[Trial]:
    moving = sorted(claim.formula("moving").free)
    expansion = _Expansion(claim.formula("match"), claim.formula("result"))
    for point in _parameters(claim, claim.formula("when"), 3 * count):
        first, second = (
            [point | {name: point[name] + 3**k * step for k, name in enumerate(moving)}]
            for step in (2.0**-8, 2.0**-16)
        )
        yield _trial(expansion.strays(first, second, 2**8), point, "the error nearby is too large")


def _cut_trials(claim: Claim, count: int) -> Iterator[Trial]:
    """The function must be continuous wherever the rule calls it analytic."""
    cuts, poles, rays = (
        items_of(claim.formula(key)) if key in claim.rule.fields else ()
        for key in ("cuts", "poles", "pole_rays")
    )
    is_clear = all_of(*(negation(at_least(-x)) for x in (*cuts, *rays)), *map(unequal, poles))
    function, step = tree_of(claim.formula("match")), (1 + 2j) / 2**40
    for point in _parameters(claim, claim.formula("when"), count):
        for z in (0, *(r * w for r in (0.5, 1, 2) for w in (1, -1, 1j, -1j))):
            if holds_at(is_clear, {**point, Z: z}):
                try:
                    x, *others = (value_at(function, {**point, Z: z + k * step}, 30) for k in (1, -1, 2))
                except EvaluationError:
                    continue
                jumps = any(abs(x - y) > 1e-6 * (1 + abs(x)) for y in others)
                yield _trial(jumps, {**point, Z: z}, "the function is not analytic")


BEHAVIOUR_TRIALS = {"behaviour": _expansion_trials, "limit": _limit_trials, "cuts": _cut_trials}
