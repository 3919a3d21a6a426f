"""The ways in which an attempt ends without an answer."""

from __future__ import annotations

from defint.algebra.nodes import Expr


class NoAnswer(Exception):
    """`reason` has a field {} for each of the subjects, which are shown in the user's symbols."""

    def __init__(self, reason: str, *subjects: Expr) -> None:
        self.reason, self.subjects = reason, subjects


class Diverges(NoAnswer):
    def __init__(self, point: Expr, reason: str, *subjects: Expr) -> None:
        super().__init__(reason, *subjects)
        self.point = point


class Unsolved(NoAnswer):
    """Out of reach."""


def weakest(failures: list[NoAnswer]) -> NoAnswer:
    """An integral diverges only if every case does."""
    return next((failure for failure in failures if isinstance(failure, Unsolved)), failures[0])
