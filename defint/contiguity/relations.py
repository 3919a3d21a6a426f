"""Linear relations among functions that are written in one basis."""

from __future__ import annotations

from collections.abc import Sequence

from defint.contiguity.equation import Poly
from defint.contiguity.operators import Combination
from defint.deadline import checkpoint


def dependence(functions: Sequence[Combination]) -> list[Poly] | None:
    """Coprime polynomials g with sum(g[i] * functions[i]) == 0, on the shortest dependent prefix."""
    zero = functions[0].denominator * 0
    pivots: list[tuple[int, list[Poly]]] = []
    for index, (numerators, denominator) in enumerate(functions):
        row = [*numerators, *(denominator if i == index else zero for i in range(len(functions)))]
        for column, pivot in pivots:
            checkpoint()
            if row[column]:
                row = _primitive(
                    [x * pivot[column] - y * row[column] for x, y in zip(row, pivot, strict=True)]
                )
        first = next((i for i in range(len(numerators)) if row[i]), None)
        if first is None:
            return _primitive(row[len(numerators) :])
        pivots.append((first, row))
    return None


def _primitive(row: list[Poly]) -> list[Poly]:
    common = row[0] * 0
    for entry in sorted(row, key=len):
        common = common.gcd(entry)
    return [entry / common for entry in row]
