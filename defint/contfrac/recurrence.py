"""The recurrence that a cycle of shifts gives (Manziy, Hladun and Ventyk 2017, section 4).

The shifts lead from F[0] = F through F[1], F[2], ... The relation among three neighbours reads
F[k] = b[k]*F[k+1] + a[k+1]*F[k+2], and so F[0]/F[1] = b[0] + a[1]/(b[1] + a[2]/(b[2] + ...)).
"""

from __future__ import annotations

from typing import Any, NamedTuple

import sympy as sp

from defint.contfrac.contiguous import Hypergeometric, Shift, three_term_relation
from defint.contfrac.elements import Element


class Obstacle(NamedTuple):
    step: int  # the first k whose b[k] cannot be formed
    cause: str


class Recurrence:
    def __init__(self, function: Hypergeometric, cycle: list[Shift]) -> None:
        self.function, self.cycle = function, cycle
        self._links = []
        for place, (first, following) in enumerate(zip(cycle, [*cycle[1:], cycle[0]], strict=True)):
            turns = sp.Dummy("turns")
            second = tuple(i + j for i, j in zip(first, following, strict=True))
            self._links.append(_Link(function.shifted(self.offset(turns, place)), turns, first, second))

    def offset(self, turns: Any, place: int = 0) -> list[Any]:
        """The total shift after whole turns of the cycle and `place` more steps."""
        return [turns * sum(column) + sum(column[:place]) for column in zip(*self.cycle, strict=True)]

    def member(self, k: int) -> Hypergeometric:
        return self.function.shifted(self.offset(*divmod(k, len(self.cycle))))

    def coefficients(self, k: int) -> tuple[Any, Any]:
        """b[k] and a[k+1]."""
        turns, place = divmod(k, len(self.cycle))
        return self._links[place].at(turns)

    def general_term(self, k: Any) -> tuple[Any, Any]:
        """a[k] and b[k] for a symbol k, with one case for each place in the cycle."""
        period = len(self.cycle)
        numerators, denominators = [], []
        for residue in range(period):
            before = (residue - 1) % period
            when = sp.Eq(sp.Mod(k, period), residue) if residue < period - 1 else sp.true
            numerators.append((self._links[before].general((k - 1 - before) / period)[1], when))
            denominators.append((self._links[residue].general((k - residue) / period)[0], when))
        return sp.Piecewise(*numerators), sp.Piecewise(*denominators)

    def end(self) -> int | None:
        """The first k with a[k+1] = 0."""
        return self._first_zero(2)

    def obstacle(self) -> Obstacle | None:
        found = []
        if (k := self._first_zero(0)) is not None:
            pair = f"{self.member(k + 1)} and {self.member(k + 2)}"
            found.append(Obstacle(k, f"{pair} are proportional, so they do not give {self.member(k)}"))
        slope = self.offset(1)[-1]
        for place in range(len(self.cycle)):
            start = self.member(place)
            lower = sp.expand(start.lower[0])
            if start.pole() is not None or (slope < 0 and lower.is_Number and not lower - int(lower)):
                k = place if start.pole() is not None else place + len(self.cycle) * -(int(lower) // slope)
                found.append(
                    Obstacle(k - 2, f"it needs {self.member(k)}, whose lower parameter is at a pole")
                )
        return min(found, default=None)

    def _first_zero(self, which: int) -> int | None:
        period = len(self.cycle)
        found = (turns * period + i for i, link in enumerate(self._links) for turns in link.zeros(which))
        return min(found, default=None)


class _Link:
    """The relation at one place of the cycle, for any number of turns."""

    def __init__(self, start: Hypergeometric, turns: Any, first: Shift, second: Shift) -> None:
        self._turns = turns
        self._field, self._relation = three_term_relation(start, first, second)
        generators = self._field.generators
        self._slot = generators.index(turns) if turns in generators else None

    def zeros(self, which: int) -> list[int]:
        """The turns at which a coefficient vanishes; just the first, if it always does."""
        poly = self._relation[which].top
        if not poly or self._slot is None:
            return [] if poly else [0]
        turns = poly.context().gen(self._slot)
        roots = (turns - factor / factor.leading_coefficient() for factor, _ in poly.factor()[1])
        values = [root.leading_coefficient() for root in roots if root.is_constant()]
        return [int(value) for value in values if value >= 0 and value.q == 1]

    def at(self, turns: int) -> tuple[Any, Any]:
        """b[k] and a[k+1]."""
        values = {} if self._slot is None else {self._slot: turns}
        return self._quotients([g.over(g.top.subs(values), g.bottom) for g in self._relation])

    def general(self, turns: Any) -> tuple[Any, Any]:
        b, a = (
            sp.factor_terms(part.xreplace({self._turns: turns})) for part in self._quotients(self._relation)
        )
        return b, a

    def _quotients(self, relation: list[Element]) -> tuple[Any, Any]:
        b, a = (-g / relation[0] for g in relation[1:])
        # b is often 1 at z = 0, and reads better so.
        return min(self._field.leave(b), 1 + self._field.leave(b - 1), key=_length), self._field.leave(a)


def _length(expr: Any) -> int:
    return sum(1 for _ in sp.preorder_traversal(expr))
