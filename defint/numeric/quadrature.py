"""Numerical integration over any real interval, to about nine digits, with an estimate of the error."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from itertools import pairwise
from math import inf
from typing import Any

from flint import acb

from defint.numeric.breakpoints import breakpoints
from defint.numeric.evaluate import value_of
from defint.numeric.failures import EvaluationError
from defint.numeric.fast_waves import with_slow_waves
from defint.numeric.program import Program, by_precision
from defint.numeric.rays import Effort, Quadrature, Ray, failure
from defint.numeric.trees import Tree, at_point, infinite_sign

__all__ = ["Quadrature", "integrate_at"]

# A finite point at the current precision, or None for infinity.
End = Callable[[Any], acb] | None
_EFFORT = 12_000
_EFFORT_PER_PIECE = 400


def integrate_at(
    integrand: Any,
    limits: tuple[Any, Any, Any],
    point: Mapping[Any, Any] | None = None,
    effort: int = _EFFORT,
) -> Quadrature:
    """The integral over (t, lo, hi) with the other symbols at `point`. `effort` caps the work, in values."""
    variable, lo, hi = limits
    try:
        bound = at_point(integrand, point, keep=variable)
        return _integrate(*with_slow_waves(bound, variable, at_point(lo, point), at_point(hi, point)), effort)
    except EvaluationError as error:
        return failure(str(error))


def _integrate(integrand: Tree, lo: Tree, hi: Tree, budget: int) -> Quadrature:
    left, right = _position(lo), _position(hi)
    if left == right:
        return Quadrature(0j, 0.0) if lo == hi else failure("the limits can't be told apart")
    if left > right:
        result = _integrate(integrand, hi, lo, budget)
        return result._replace(value=-result.value)
    inner = [_constant(point) for point in breakpoints(integrand, left, right)]
    ends = [None if left == -inf else _real_part(lo), *inner, None if right == inf else _real_part(hi)]
    program, effort = Program(integrand), Effort(budget + _EFFORT_PER_PIECE * len(inner))
    value, error = 0j, 0.0
    for start, end in pairwise(ends):
        for geometry, outward in _rays(start, end):
            part = Ray(program, by_precision(geometry), outward, effort).integrate()
            if part.reason:
                return part
            value, error, effort.mass = value + part.value, error + part.error, effort.mass + part.mass
            # A tail may have used all the effort on its last digits.
            effort.left = max(effort.left, _EFFORT_PER_PIECE * 2)
    result = Quadrature(value, error + 2e-14 * effort.mass, effort.mass)
    return result if result.conclusive else result._replace(reason="the quadrature is not accurate enough")


def _position(limit: Tree) -> float:
    if sign := infinite_sign(limit):
        return sign * inf
    value = value_of(limit)
    if abs(value.imag) > 1e-14 * abs(value.real):
        raise EvaluationError("a limit of integration is not real")
    return value.real


def _constant(point: acb) -> End:
    return lambda _: point


def _real_part(limit: Tree) -> End:
    return Program(Tree("re", (limit,))).run


def _rays(start: End, end: End) -> Iterator[tuple[Callable[[Any], tuple[acb, acb]], bool]]:
    """For each ray its origin and step, and whether it runs out to infinity."""
    if start is not None and end is not None:
        yield (lambda _: (start(None), (end(None) - start(None)) / 2)), False
        yield (lambda _: (end(None), (start(None) - end(None)) / 2)), False
        return
    origin, step = (start, acb(1)) if start is not None else (end, acb(-1))
    assert origin is not None
    for outward in (False, True):
        yield (lambda _: (origin(None), step)), outward
