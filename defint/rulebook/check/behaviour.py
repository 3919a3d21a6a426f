"""Test with numbers the rules that describe a function near a point: kinds behaviour, limit and cuts.

An expansion passes if its error, measured in units of its own bounds, does not grow toward the point.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import islice

from defint.algebra.arithmetic import add, factors_of, lift, mul, power, terms_of
from defint.algebra.calls import items_of
from defint.algebra.conditions import all_of, at_least, conjuncts, negation, unequal
from defint.algebra.expansion import expand
from defint.algebra.nodes import INFINITY, ONE, TRUE, ZERO, Expr, Fn, I, Singular, Sym, number, raw_call
from defint.algebra.traversal import substitute
from defint.asymptotics.behaviour import Z
from defint.asymptotics.hypergeometric import series_coefficients
from defint.asymptotics.truncated import polynomial
from defint.numeric.evaluate import holds_at, value_at
from defint.numeric.failures import EvaluationError
from defint.numeric.sampling import STYLES, show_point
from defint.rulebook.check.claim import Claim
from defint.rulebook.check.outcome import FAILED, INCONCLUSIVE, PASSED, Trial

Values = dict[Sym, Expr]
_DIRECTIONS = (ONE, -ONE, I, -I, (4 + 3 * I) / 5, (3 - 4 * I) / 5, (-4 + 3 * I) / 5, (-3 - 4 * I) / 5)
# Pairs of distances. A later pair serves where the error is too small to be computed at an earlier one.
_FAR = ((24, 384), (6, 24), (4, 10))
_NEAR = ((Fraction(1, 2**6), Fraction(1, 2**18)),)
_FORMAL_TERMS = 3
# An error may grow like this power of the distance, which leaves room for a logarithm.
_SLACK = 0.35


def _exact(value: complex) -> Expr:
    return lift(Fraction(value.real)) + I * lift(Fraction(value.imag))


def _modulus(value: Expr) -> Expr:
    return raw_call("Abs", (value,))


def _parts(formula: Expr) -> tuple[Expr, Expr]:
    """The exact part, with divergent series cut off, and the sum of the bounds."""
    exact, bounds = [], []
    for term in terms_of(expand(formula)):
        rest, series, size = [], ONE, ZERO
        for base, exponent in factors_of(term):
            if isinstance(base, Fn) and base.name == "O":
                series, size = ZERO, base.args[0]
            elif (
                isinstance(base, Fn)
                and base.name == "hyper"
                and len(items_of(base.args[0])) > 1 + len(items_of(base.args[1]))
            ):
                series = polynomial(series_coefficients(base, _FORMAL_TERMS), base.args[2])
                size = base.args[2] ** _FORMAL_TERMS
            else:
                rest.append(power(base, exponent))
        exact.append(mul(series, *rest))
        if size is not ZERO:
            bounds.append(_modulus(mul(size, *rest)))
    return add(*exact), add(*bounds)


def _is_off(
    function: Expr, formula: Expr, path: list[list[dict[Sym, complex]]], stretch: float
) -> bool | None:
    """`path` holds points at the first distance and at the second. None if the values can't be had."""
    exact, bound = _parts(formula)
    error = (function - exact) / (_modulus(function) + 1 if bound is ZERO else bound)
    try:
        first, second = (max(abs(value_at(error, point, bits=20)) for point in points) for points in path)
    except EvaluationError:
        return None
    return second > 1e-12 if bound is ZERO else second > 1e-9 and second > first * stretch**_SLACK


def _parameters(claim: Claim, condition: Expr, count: int) -> Iterator[Values]:
    names = sorted(claim.rule.pattern.free - ({Z} if claim.rule.kind != "limit" else set()))
    for point in islice(claim.points(names, condition, STYLES, size=2), count):
        yield {name: _exact(point[name]) for name in names}


def _numbers(values: Values) -> dict[Sym, complex]:
    return {name: value_at(value) for name, value in values.items()}


def _trial(is_off: bool | None, values: Values, fault: str) -> Trial:
    place = f"at {show_point(_numbers(values))}: " if values else ""
    if is_off is None:
        return Trial(INCONCLUSIVE, f"{place}the function can't be computed")
    return Trial(FAILED, place + fault) if is_off else Trial(PASSED)


def _expansion_trials(claim: Claim, count: int) -> Iterator[Trial]:
    at, when = claim.formula("at"), claim.formula("when")
    for values in _parameters(claim, all_of(*(c for c in conjuncts(when) if Z not in c.free)), count):
        for direction in _DIRECTIONS:
            if not holds_at(substitute(when, {**values, Z: direction})):
                continue
            try:
                function, formula = (
                    substitute(claim.formula("match"), values),
                    substitute(claim.formula("result"), values),
                )
            except Singular:
                continue
            verdict = None
            for near, far in (
                ((Fraction(1, 2), Fraction(5, 2)),) if at is TRUE else _FAR if at is INFINITY else _NEAR
            ):
                origin = ZERO if at in (TRUE, INFINITY) else at
                path = [
                    [
                        _numbers({Z: origin + direction * lift(r * k)})
                        for k in (1, Fraction(17, 16), Fraction(9, 8))
                    ]
                    for r in (near, far)
                ]
                if (
                    verdict := _is_off(function, formula, path, float(max(far / near, near / far)))
                ) is not None:
                    break
            yield _trial(verdict, values, f"the error is too large in the direction {direction!r}")


def _limit_trials(claim: Claim, count: int) -> Iterator[Trial]:
    moving = sorted(claim.formula("moving").free)
    for values in _parameters(claim, claim.formula("when"), 4 * count):
        path = [
            [
                _numbers(
                    {**values, **{name: values[name] + number(3**k, 2**n) for k, name in enumerate(moving)}}
                )
            ]
            for n in (8, 16)
        ]
        verdict = _is_off(claim.formula("match"), claim.formula("result"), path, 2**8)
        yield _trial(verdict, values, "the error is too large")


def _cut_trials(claim: Claim, count: int) -> Iterator[Trial]:
    """The function must be continuous wherever the rule calls it analytic."""
    cuts, poles, rays = (
        items_of(claim.formula(key)) if key in claim.rule.fields else ()
        for key in ("cuts", "poles", "pole_rays")
    )
    is_clear = all_of(*(negation(at_least(-x)) for x in (*cuts, *rays)), *map(unequal, poles))
    step = (1 + 2j) / 2**40
    for values in _parameters(claim, claim.formula("when"), count):
        for z in (0, *(r * w for r in (0.5, 1, 2) for w in (1, -1, 1j, -1j))):
            point = _numbers(values)
            if holds_at(is_clear, {**point, Z: z}):
                try:
                    x, *others = (
                        value_at(claim.formula("match"), {**point, Z: z + k * step}, bits=30)
                        for k in (1, -1, 2)
                    )
                except EvaluationError:
                    continue
                jumps = any(abs(x - y) > 1e-6 * (1 + abs(x)) for y in others)
                yield _trial(jumps, {**values, Z: _exact(complex(z))}, "the function is not analytic")


BEHAVIOUR_TRIALS = {"behaviour": _expansion_trials, "limit": _limit_trials, "cuts": _cut_trials}
