"""Analytic continuation of a solution of Y' = sum(A/(z - s)) * Y, by Taylor steps with a proven bound.

At distance r from the nearest s, the series of Y in h is majorised by |Y| * (1 - h/r)**-M, where M is the
sum of the norms of the matrices A.
"""

from __future__ import annotations

from itertools import count

from flint import acb, acb_mat, arb, ctx

from defint.deadline import checkpoint
from defint.numeric.balls.limits import NAN, disc
from defint.numeric.failures import NoBoundError

# Pairs (s, A): a singular point and the residue there.
System = list[tuple[acb, acb_mat]]
_SHARE = 0.375  # of the distance to the nearest singular point, for one step
_MAX_STEPS, _MAX_NORM = 2000, 20_000


def continued(system: System, start: acb, values: list[acb], end: acb) -> acb:
    """The first component at `end`, along the straight line from `start`, where Y has `values`."""
    norm = sum(_norm(matrix) for _, matrix in system)
    if not norm < _MAX_NORM:
        raise NoBoundError("the parameters are too large for analytic continuation")
    column, here = acb_mat([[value] for value in values]), start
    for _ in range(_MAX_STEPS):
        distance = min((here - point).abs_lower() for point, _ in system)
        rest = end - here
        if rest.abs_upper() < distance / 2:
            return _step(system, here, column, rest, distance, norm)[0, 0]
        if not distance > 4 * end.rad() or not _norm(column).is_finite():
            return NAN
        # The stations need not lie exactly on the line: each step stays inside a disc of convergence.
        there = (here + rest.mid() * (_SHARE * distance / abs(rest.mid()))).mid()
        column, here = _step(system, here, column, there - here, distance, norm), there
    raise NoBoundError("the argument is too close to a branch point or a cut")


def _norm(matrix: acb_mat) -> arb:
    largest = arb(0)
    for row in matrix.tolist():
        largest = largest.max(sum(abs(entry) for entry in row))
    return largest.abs_upper()


def _step(system: System, here: acb, column: acb_mat, step: acb, distance: arb, norm: arb) -> acb_mat:
    share, small = step.abs_upper() / distance, arb(2) ** -ctx.prec
    ratios = [step / (here - point) for point, _ in system]
    total, term, majorant = column, column, arb(1)
    # The terms of step * Y/(z - s), for each s.
    quotients = [column * 0] * len(system)
    for n in count(1):
        checkpoint()
        majorant *= share * (norm + n - 1) / n
        decay = share * (1 + norm / n)
        if decay < 0.75 and majorant < small:
            break
        quotients = [(term - quotient) * ratio for quotient, ratio in zip(quotients, ratios, strict=True)]
        parts = [matrix * quotient for (_, matrix), quotient in zip(system, quotients, strict=True)]
        term = sum(parts[1:], parts[0]) / n
        total = total + term
    return total + acb_mat([[disc(4 * majorant * _norm(column))]] * column.nrows())
