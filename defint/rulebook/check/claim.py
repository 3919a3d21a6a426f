"""A rule as the checks see it: with a user's new functions written out, and with points to try."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import count

from defint.algebra.arithmetic import lift
from defint.algebra.conditions import all_of, negation
from defint.algebra.nodes import Expr, I, Sym
from defint.algebra.traversal import functions_in
from defint.numeric.evaluate import value_of
from defint.numeric.sampling import Point, sample_points
from defint.numeric.trees import Tree, at_point
from defint.rulebook.book import Rulebook
from defint.rulebook.definitions import written_out
from defint.rulebook.rule import Rule

_BITS = 44


@dataclass(frozen=True)
class Claim:
    rule: Rule
    book: Rulebook
    seed: int = 0

    def formula(self, name: str) -> Expr:
        return written_out(self.rule.formula(name), self.book)

    @property
    def wildcards(self) -> list[Sym]:
        names = self.rule.pattern.free | self.rule.formula("result").free | self.rule.formula("over").free
        return sorted(name for name in names if name != self.rule.variable)

    def points(
        self, names: list[Sym], domain: Expr, styles: tuple[str, ...], margin: float = 0, size: float = 3
    ) -> Iterator[Point]:
        seed = f"{self.rule.id} {self.seed}"
        return sample_points(names, domain, seed, margin=margin, size=size, styles=styles)

    def points_in_each_case(
        self, names: list[Sym], domain: Expr, styles: tuple[str, ...], margin: float, size: float
    ) -> Iterator[Point]:
        """The cases of a Piecewise in the result take turns, so that a rare one is not missed."""
        cases = [all_of(domain, case) for case in _cases(self.rule.formula("result"))] or [domain]
        turned = (styles[k % len(styles) :] + styles[: k % len(styles)] for k in count())
        return in_turn(*(self.points(names, case, next(turned), margin, size) for case in cases))


def _cases(formula: Expr) -> Iterator[Expr]:
    for function in functions_in(formula):
        conditions = function.args[1::2] if function.name == "Piecewise" else ()
        for k, condition in enumerate(conditions):
            yield all_of(condition, *map(negation, conditions[:k]))


def in_turn(*sources: Iterator[Point]) -> Iterator[Point]:
    waiting = deque(sources)
    while waiting:
        source = waiting.popleft()
        if (point := next(source, None)) is not None:
            yield point
            waiting.append(source)


def exact_values(point: Point) -> dict[Sym, Expr]:
    return {name: lift(Fraction(x.real)) + I * lift(Fraction(x.imag)) for name, x in point.items()}


def value(tree: Tree, point: Point, bits: int = _BITS) -> complex:
    """Only proven bounds count: a guess is slow, and on a cut it may be of the other side."""
    return value_of(at_point(tree, point), bits, certified=True)


def is_close(found: complex, claimed: complex) -> bool:
    return abs(found - claimed) <= 1e-9 * max(abs(found), abs(claimed)) or (
        not claimed and abs(found) < 1e-20
    )
