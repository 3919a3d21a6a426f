"""The limit of an oscillating tail.

A smooth cut-off leaves almost nothing of an oscillation, however slowly that decays. What remains is a sum
of powers of the cut-off point, and Wynn's epsilon algorithm removes those.
"""

from __future__ import annotations

from itertools import pairwise
from math import erfc, inf, log

from defint.numeric.panels import Panel

NARROW = 0.3  # panels this wide still resolve a cut-off
_SOFTNESS, _REACH, _SPACING = 0.12, 0.6, 0.2
_MAX_ORDER = 4
_LEAST_DECAY = 0.05


class Tail:
    """Takes a run of narrow panels. `before` is the integral up to the first of them."""

    def __init__(self, before: complex) -> None:
        self.before = before
        self.panels: list[Panel] = []
        self.turns: list[int] = []
        self.cut_sums: list[complex] = []

    def add(self, panel: Panel, turns: int) -> tuple[complex, float]:
        """The best new estimate of the whole integral, and its error."""
        self.panels.append(panel)
        self.turns.append(turns)
        best = 0j, inf
        while (centre := self._next_centre()) + _REACH <= panel.start + panel.width:
            self.cut_sums.append(self.before + sum(_cut_off(piece, centre) for piece in self.panels))
            best = _limit(self.cut_sums)
        return best if best[1] < inf and self._dies_away() else (0j, inf)

    def _next_centre(self) -> float:
        return self.panels[0].start + _REACH + _SPACING * len(self.cut_sums)

    def _dies_away(self) -> bool:
        """A cut-off also sums waves that grow, and can't see the end of waves that slow down."""
        end = self.panels[-1].start
        length = min(end - self.panels[0].start, 2.0) / 2
        masses, turns, widths = [0.0, 0.0], [0, 0], [0.0, 0.0]
        for panel, count in zip(self.panels, self.turns, strict=True):
            if panel.start >= end - 2 * length:
                half = int(panel.start > end - length)
                masses[half] += panel.mass
                turns[half] += count
                widths[half] += panel.width
        if not (masses[0] and masses[1]) or (turns[1] + 2) / widths[1] < turns[0] / widths[0]:
            return False
        sizes = turns if min(turns) > 2 else widths
        return log(masses[1] / sizes[1] * sizes[0] / masses[0]) < -_LEAST_DECAY * length


def _cut_off(panel: Panel, centre: float) -> complex:
    if panel.start + panel.width <= centre - _REACH:
        return sum(panel.parts)
    weights = (erfc((node - centre) / _SOFTNESS) / 2 for node in panel.nodes)
    return sum(part * weight for part, weight in zip(panel.parts, weights, strict=True))


def _limit(sums: list[complex]) -> tuple[complex, float]:
    if len(sums) < 3:
        return 0j, inf
    column = sums[-2 * _MAX_ORDER - 3 :]
    steps = [after - before for before, after in pairwise(column)]
    # A slow power leaves many times its last step.
    best = column[-1], 30 * abs(steps[-1]) + abs(steps[-2])
    if not _settles(steps):
        return (
            best
            if abs(steps[-1]) < 1e-9 * abs(column[-1]) or abs(steps[-1]) < abs(steps[-2]) / 10
            else (0j, inf)
        )
    previous = [0j] * len(column)
    for depth in range(1, len(column) - 2):
        if any(a == b for a, b in pairwise(column)):
            break
        column, previous = (
            [p + 1 / (b - a) for p, (a, b) in zip(previous[1:], pairwise(column), strict=False)],
            column,
        )
        if depth % 2 == 0:
            error = 5 * (abs(column[-1] - column[-2]) + abs(column[-2] - column[-3]))
            best = min(best, (column[-1], error), key=lambda estimate: estimate[1])
    return best


def _settles(steps: list[complex]) -> bool:
    """Whether the steps shrink at a rate that approaches a constant. A slow beat of two waves does not."""
    if len(steps) < 4 or not all(steps[-4:]):
        return False
    first, second, third = (after / before for before, after in pairwise(steps[-4:]))
    return abs(third) < 0.995 and abs(third - second) <= abs(second - first) + 1e-9
