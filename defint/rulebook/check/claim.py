"""A rule as the checks see it: with a user's new functions written out, and with points to try."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from defint.algebra.arithmetic import lift
from defint.algebra.nodes import Expr, I, Sym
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


def exact_values(point: Point) -> dict[Sym, Expr]:
    return {name: lift(Fraction(x.real)) + I * lift(Fraction(x.imag)) for name, x in point.items()}


def value(tree: Tree, point: Point) -> complex:
    """Only proven bounds count: a guess is slow, and on a cut it may be of the other side."""
    return value_of(at_point(tree, point), _BITS, certified=True)


def is_close(found: complex, claimed: complex) -> bool:
    return abs(found - claimed) <= 1e-9 * max(abs(found), abs(claimed)) or (
        not claimed and abs(found) < 1e-20
    )
