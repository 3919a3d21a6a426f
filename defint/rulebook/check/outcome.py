"""From trials at single points to the verdict on a rule."""

from __future__ import annotations

import time
from collections.abc import Iterable
from typing import NamedTuple

from defint.numeric.sampling import Point, show_point

PASSED, FAILED, INCONCLUSIVE = "passed", "failed", "inconclusive"
_LEAST_POINTS = 3


class Trial(NamedTuple):
    """The comparison at one point. `detail` says where and why, unless it passed."""

    status: str
    detail: str = ""

    @classmethod
    def at(cls, point: Point, status: str, finding: str) -> Trial:
        return cls(status, f"at {show_point(point)}: {finding}" if point else finding)


class Outcome(NamedTuple):
    """`detail` holds the counterexample, or why there is no verdict. `points` counts those that agreed."""

    status: str
    detail: str = ""
    points: int = 0

    def __str__(self) -> str:
        return f"{self.status}: {self.detail}" if self.detail else self.status


class Quota(NamedTuple):
    """How many points are to agree: `wanted`, or only `enough` once they have cost `seconds` of CPU."""

    wanted: int
    enough: int
    seconds: float

    def times(self, effort: int) -> Quota:
        return Quota(self.wanted * effort, self.enough * effort, self.seconds * effort)


def outcome_of(trials: Iterable[Trial], quota: Quota) -> Outcome:
    agreed, tried, obstacle = 0, 0, "no point was found in its domain"
    end = time.thread_time() + quota.seconds
    for trial in trials:
        if trial.status == FAILED:
            return Outcome(FAILED, trial.detail, agreed)
        tried += 1
        if trial.status == PASSED:
            agreed += 1
        else:
            obstacle = trial.detail
        if (
            agreed >= (quota.wanted if time.thread_time() < end else quota.enough)
            or tried >= 3 * quota.wanted
        ):
            break
    if agreed and agreed >= min(_LEAST_POINTS, tried):
        return Outcome(PASSED, points=agreed)
    return Outcome(INCONCLUSIVE, obstacle, agreed)
