"""Methods that move the interval to one that the tables and the Mellin kernels know."""

from __future__ import annotations

from itertools import pairwise
from typing import TYPE_CHECKING

from defint.algebra.expansion import as_linear, expand
from defint.algebra.nodes import INFINITY, MINUS_ONE, ONE, PI, ZERO, Add, Expr, Num
from defint.algebra.properties import as_int
from defint.algebra.traversal import substitute, walk
from defint.asymptotics.singularities import singular_points
from defint.integrate.lookup import from_table_at_last
from defint.integrate.problem import MINUS_INFINITY, Answer, Problem
from defint.integrate.sums import sum_of
from defint.integrate.variable_change import by_line, changed
from defint.rulebook.rule import T

if TYPE_CHECKING:
    from defint.integrate.solver import Solver


def _along_line(problem: Problem, solver: Solver, name: str, origin: Expr, slope: Expr) -> Answer | None:
    if name in problem.history or (origin is ZERO and slope is ONE):
        return None
    moved = by_line(problem, name, origin, slope)
    return solver.integrate(moved) if moved else None


def _is_finite(problem: Problem) -> bool:
    return problem.lo != MINUS_INFINITY and problem.hi != INFINITY


def _angles(problem: Problem) -> list[tuple[Expr, Expr]]:
    """(slope, intercept) of the sines and cosines of a linear argument."""
    lines = (as_linear(f.args[0], problem.t) for f in problem.functions if f.name in ("sin", "cos"))
    return [line for line in lines if line is not None]


def _spans_a_period(problem: Problem) -> bool:
    """True if some sine or cosine runs over a rational part of its period."""
    return _is_finite(problem) and any(
        isinstance(slope * (problem.hi - problem.lo) / PI, Num) for slope, _ in _angles(problem)
    )


def by_reflection(problem: Problem, solver: Solver) -> Answer | None:
    """An interval of negative t becomes one of positive t."""
    if problem.hi != INFINITY and (problem.lo == MINUS_INFINITY or problem.hi is ZERO):
        moved = by_line(problem, "reflection", ZERO, MINUS_ONE)
        return solver.integrate(moved) if moved else None
    return None


def by_scaling(problem: Problem, solver: Solver) -> Answer | None:
    """(0, x) becomes (0, 1), (-x, x) becomes (-1, 1), and (x, oo) becomes (1, oo)."""
    has_whole_degree = as_int(dict(problem.factors).get(problem.t, ZERO)) is not None
    if _spans_a_period(problem) and has_whole_degree:
        slopes = [slope for slope, _ in _angles(problem)]
        plain = ONE in slopes or not problem.facts.is_positive(slopes[0])
        return None if plain else _along_line(problem, solver, "angle", ZERO, 1 / slopes[0])
    if _is_finite(problem) and problem.lo in (ZERO, -problem.hi):
        return _along_line(problem, solver, "scale", ZERO, problem.hi)
    if problem.hi == INFINITY and problem.t == T and problem.facts.is_positive(problem.lo):
        return _along_line(problem, solver, "scale", ZERO, problem.lo)
    return None


def by_shifting(problem: Problem, solver: Solver) -> Answer | None:
    """The lower limit goes to 0."""
    if problem.lo in (ZERO, MINUS_INFINITY):
        return None
    length = ONE if problem.hi == INFINITY or _spans_a_period(problem) else problem.hi - problem.lo
    return _along_line(problem, solver, "shift", problem.lo, length)


def by_shifting_a_weight(problem: Problem, solver: Solver) -> Answer | None:
    """Under Jacobi's weight (1 - t)**a * (1 + t)**b, a shift does better than folding.

    For a lone function, so does an entry with the weight 1.
    """
    t = problem.t
    if (problem.lo, problem.hi) != (MINUS_ONE, ONE) or all(len(f.args) == 1 for f in problem.functions):
        return None
    if any(b in (1 - t, 1 + t) for b, _ in problem.factors):
        return by_shifting(problem, solver)
    return from_table_at_last(problem, solver) if len(problem.factors) == 1 else None


def by_reversal(problem: Problem, solver: Solver) -> Answer | None:
    """t = hi - u, for an integrand that is written about its upper limit."""
    if problem.lo is not ZERO or problem.hi == INFINITY or problem.hi not in _centres(problem):
        return None
    return _along_line(problem, solver, "reversal", problem.hi, MINUS_ONE)


def _centres(problem: Problem) -> list[Expr]:
    """The real points where a linear part of the integrand vanishes."""
    t = problem.t
    lines = (
        as_linear(node, t) for node in walk(problem.integrand) if isinstance(node, Add) and t in node.free
    )
    roots = (expand(-line[1] / line[0]) for line in lines if line is not None and line[0] is not ZERO)
    return [root for root in dict.fromkeys(roots) if problem.facts.is_real(root) and root is not ZERO]


def by_centring(problem: Problem, solver: Solver) -> Answer | None:
    """f(t - c) becomes f(u); and (0, 2*c) becomes (-1, 1), the home of the orthogonal polynomials."""
    centres = _centres(problem)
    if _is_finite(problem):
        middle = (problem.lo + problem.hi) / 2
        in_argument = any(f.name not in ("sin", "cos", "log") for f in problem.functions)
        if middle in centres and in_argument and "shift" not in problem.history:
            return _along_line(problem, solver, "centre", middle, problem.hi - middle)
    for centre in centres[:2] if "shift" not in problem.history and problem.hi == INFINITY else ():
        is_outside = problem.lo == MINUS_INFINITY or problem.facts.is_positive(problem.lo - centre)
        if is_outside and (answer := _along_line(problem, solver, "centre", centre, ONE)):
            return answer
    return None


def by_folding(problem: Problem, solver: Solver) -> Answer | None:
    """The two halves of a symmetric interval, or of a period, are laid on each other."""
    t = problem.t
    if problem.lo == -problem.hi:
        mirror: Expr = ZERO
        hi = problem.hi
    elif problem.lo is ZERO and problem.hi in (PI, 2 * PI) and _spans_a_period(problem):
        mirror, hi = problem.hi, problem.hi / 2
    else:
        return None
    halves = [substitute(problem.integrand, {t: image}) for image in (T, mirror - T)]
    return solver.integrate(changed(problem, "fold", halves[0] + halves[1], ZERO, hi))


def by_difference(problem: Problem, solver: Solver) -> Answer | None:
    """(a, b) as (0, b) less (0, a), where the integrand is sound on the larger interval."""
    if problem.lo in (ZERO, MINUS_INFINITY) or problem.history & {"difference", "centre"}:
        return None
    if problem.t == T:
        pieces = [problem.with_(lo=ZERO), problem.with_(-problem.integrand, lo=ZERO, hi=problem.lo)]
    elif problem.facts.is_negative(problem.lo) and problem.facts.is_positive(problem.hi):
        pieces = [problem.with_(hi=ZERO), problem.with_(lo=ZERO)]
    else:
        return None
    return sum_of([piece.with_(after="difference") for piece in pieces], solver)


def at_singular_points(problem: Problem, solver: Solver) -> Answer | None:
    """Cut the interval where the integrand has a branch point, or a pole that cancels."""
    if problem.history:
        return None
    points = singular_points(problem.integrand, problem.t, problem.lo, problem.hi, problem.context)
    if not points or (points == [ZERO] and problem.lo == -problem.hi):
        return None
    ends = pairwise((problem.lo, *points, problem.hi))
    return sum_of([problem.with_(lo=lo, hi=hi, after="cut") for lo, hi in ends], solver)
