"""A rule as the checks see it: with a user's new functions written out, and with points to try."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from defint.algebra.nodes import Expr, Sym
from defint.numeric.sampling import Point, sample_points
from defint.rulebook.book import Rulebook
from defint.rulebook.definitions import written_out
from defint.rulebook.rule import Rule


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
