"""Gauss-Legendre quadrature on one panel, with an error estimate from the Legendre coefficients."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from itertools import pairwise
from math import cos, pi
from operator import mul
from typing import NamedTuple

POINTS = 24
_STRIDE, _MOST_TURNS = 6, 10


class Panel(NamedTuple):
    start: float
    width: float
    nodes: list[float]
    values: list[complex]
    parts: list[complex]  # the values times the weights
    mass: float  # the integral of the modulus
    error: float

    @property
    def turns(self) -> int:
        """How often the integrand turns back."""
        steps = [after - before for before, after in pairwise(self.values)]
        real = sum(a.real * b.real < 0 for a, b in pairwise(steps))
        imaginary = sum(a.imag * b.imag < 0 for a, b in pairwise(steps))
        # The smaller part may be nothing but rounding errors.
        return real if sum(abs(s.real) for s in steps) >= sum(abs(s.imag) for s in steps) else imaginary


def _legendre_values(x: float) -> list[float]:
    values = [1.0, x]
    for k in range(1, POINTS):
        values.append(((2 * k + 1) * x * values[k] - k * values[k - 1]) / (k + 1))
    return values


@cache
def _rule() -> tuple[list[float], list[float], list[list[float]]]:
    """Nodes and weights on (0, 1), and the rows that give four of the highest Legendre coefficients."""
    nodes, weights, tables = [], [], []
    for index in range(POINTS):
        x = -cos(pi * (index + 0.75) / (POINTS + 0.5))
        for _ in range(6):
            table = _legendre_values(x)
            slope = POINTS * (x * table[-1] - table[-2]) / (x * x - 1)
            x -= table[-1] / slope
        nodes.append((1 + x) / 2)
        weights.append(1 / ((1 - x * x) * slope * slope))
        tables.append(table)
    degrees = (POINTS - 1, POINTS - 2, POINTS - 1 - _STRIDE, POINTS - 2 - _STRIDE)
    return nodes, weights, [[(2 * k + 1) ** 0.5 * table[k] for table in tables] for k in degrees]


def integrate_panel(function: Callable[[list[float]], list[complex]], start: float, width: float) -> Panel:
    unit_nodes, weights, rows = _rule()
    nodes = [start + width * x for x in unit_nodes]
    values = function(nodes)
    parts = [value * (weight * width) for value, weight in zip(values, weights, strict=True)]
    sizes = [abs(sum(map(mul, row, parts))) for row in rows]
    top, below = sizes[0] + sizes[1], sizes[2] + sizes[3]
    # The rule is exact to twice the degree that is seen, which is four strides on. Three are trusted.
    error = top * (top / below) ** 3 if top < below else top
    mass = sum(map(abs, parts))
    panel = Panel(start, width, nodes, values, parts, mass, error)
    # Where the points can't follow the waves, the coefficients may fall by chance.
    return panel._replace(error=max(top, below)) if top > 1e-2 * mass or panel.turns > _MOST_TURNS else panel
