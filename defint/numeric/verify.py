"""Compare a closed form with quadrature, at points inside its condition."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import islice
from typing import Any

from defint.numeric.evaluate import value_at
from defint.numeric.failures import EvaluationError, PoleError
from defint.numeric.quadrature import Quadrature, integrate_at
from defint.numeric.sampling import STYLES, Point, sample_points, show_number, show_point
from defint.numeric.trees import Tree, subtrees, symbols_in, tree_of

AGREES, DISAGREES, INCONCLUSIVE = "agrees", "disagrees", "inconclusive"
_MARGIN = 3 / 16
_SPARE_POINTS = 4


@dataclass(frozen=True)
class Sample:
    """One comparison. `claimed` is None where the closed form gave no number; `note` then says why."""

    point: Point
    status: str
    claimed: complex | None = None
    quadrature: Quadrature | None = None
    note: str = ""

    def __str__(self) -> str:
        parts = [] if self.claimed is None else [f"the closed form gives {show_number(self.claimed)}"]
        if self.quadrature is not None and self.quadrature.conclusive:
            parts.append(f"quadrature gives {show_number(self.quadrature.value, 9)}")
        text = ", ".join([*parts, self.note] if self.note else parts)
        return f"at {show_point(self.point)}: {text}" if self.point else text


@dataclass(frozen=True)
class Verdict:
    """`status` is "agrees", "disagrees" or "inconclusive". A verdict is true only if it agrees."""

    status: str
    samples: tuple[Sample, ...] = ()
    reason: str = ""

    def __bool__(self) -> bool:
        return self.status == AGREES

    def __str__(self) -> str:
        return f"{self.status}: {self.reason}"

    def __repr__(self) -> str:
        return str(self)


def verify_integral(
    integrand: Any,
    limits: tuple[Any, Any, Any],
    value: Any,
    condition: Any = True,
    *,
    seed: int | str = 0,
    points: int = 4,
    poles_disagree: bool = True,
) -> Verdict:
    """The expressions are SymPy's or the engine's. One clear difference disagrees.

    To agree, two points must agree, or all where there are fewer. A pole of `value` at a point where
    the integral exists counts as a difference, unless `poles_disagree` is off.
    """
    variable = limits[0]
    trees = [tree_of(expr) for expr in (integrand, limits[1], limits[2], value, condition)]
    if trees[3].name == "Integral":
        return Verdict(INCONCLUSIVE, reason="there is no closed form to check")
    symbols = [symbol for symbol in symbols_in(trees[0]) if symbol != variable] + symbols_in(*trees[1:])
    real_limits = [Tree("eq", (Tree("im", (end,)),)) for end in trees[1:3] if symbols_in(end)]
    domain = Tree("and", (trees[4], _where_solved(trees[3]), *real_limits))
    samples: list[Sample] = []
    for point in islice(
        sample_points(symbols, domain, seed, margin=_MARGIN, styles=STYLES), points + _SPARE_POINTS
    ):
        samples.append(compare_at(trees[0], (variable, *trees[1:3]), trees[3], point, poles_disagree))  # type: ignore[arg-type]
        if samples[-1].status == DISAGREES:
            return Verdict(DISAGREES, tuple(samples), str(samples[-1]))
        if sum(sample.status == AGREES for sample in samples) >= points:
            break
    if not samples:
        return Verdict(INCONCLUSIVE, reason="no point was found that satisfies the condition")
    agreed = sum(sample.status == AGREES for sample in samples)
    if agreed >= min(2, points, len(samples)):
        where = f"at {agreed} points" if agreed > 1 else str(samples[0])
        return Verdict(
            AGREES, tuple(samples), f"quadrature gives the same value {where}" if agreed > 1 else where
        )
    return Verdict(INCONCLUSIVE, tuple(samples), str(next(s for s in samples if s.status == INCONCLUSIVE)))


def _where_solved(value: Tree) -> Tree:
    """Where a Piecewise takes a case that holds no unevaluated integral."""
    if value.name != "Piecewise":
        return Tree("True")
    cases = zip(value.args[::2], value.args[1::2], strict=True)
    solved = [
        condition for case, condition in cases if all(node.name != "Integral" for node in subtrees(case))
    ]
    return Tree("or", tuple(solved)) if solved else Tree("False")


def compare_at(
    integrand: Any, limits: tuple[Any, Any, Any], value: Any, point: Point, poles_disagree: bool = True
) -> Sample:
    try:
        claimed = value_at(value, point)
    except EvaluationError as error:
        note = f"the closed form has no value: {error}"
        if not (poles_disagree and isinstance(error, PoleError)):
            return Sample(point, INCONCLUSIVE, note=note)
        result = integrate_at(integrand, limits, point)
        return Sample(point, DISAGREES if result.conclusive else INCONCLUSIVE, None, result, note)
    result = integrate_at(integrand, limits, point)
    if not result.conclusive:
        return Sample(point, DISAGREES if result.diverges else INCONCLUSIVE, claimed, result, result.reason)
    gap = abs(claimed - result.value)
    # A value that is lost in the error agrees with nothing but an exact zero.
    if gap <= 3 * result.error + 1e-8 * abs(claimed) and (result.error <= 1e-6 * abs(claimed) or not claimed):
        return Sample(point, AGREES, claimed, result)
    if gap > 300 * result.error + 1e-7 * abs(claimed):
        return Sample(point, DISAGREES, claimed, result)
    return Sample(point, INCONCLUSIVE, claimed, result, "which is too close to call")
