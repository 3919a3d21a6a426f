"""From trials at single points to the verdict on a rule."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

PASSED, FAILED, INCONCLUSIVE = "passed", "failed", "inconclusive"
_LEAST_POINTS = 3


class Trial(NamedTuple):
    """The comparison at one point. `detail` says where and why, unless it passed."""

    status: str
    detail: str = ""


class Outcome(NamedTuple):
    """`detail` holds the counterexample, or why there is no verdict. `points` counts those that agreed."""

    status: str
    detail: str = ""
    points: int = 0

    def __str__(self) -> str:
        return f"{self.status}: {self.detail}" if self.detail else self.status


def outcome_of(trials: Iterable[Trial], wanted: int, most: int) -> Outcome:
    """Stops at a counterexample, when `wanted` points have agreed, or when `most` have been tried."""
    agreed, tried, obstacle = 0, 0, "no point was found in its domain"
    for trial in trials:
        if trial.status == FAILED:
            return Outcome(FAILED, trial.detail, agreed)
        tried += 1
        if trial.status == PASSED:
            agreed += 1
        else:
            obstacle = trial.detail
        if agreed >= wanted or tried >= most:
            break
    if agreed and agreed >= min(_LEAST_POINTS, wanted, tried):
        return Outcome(PASSED, points=agreed)
    return Outcome(INCONCLUSIVE, obstacle, agreed)
