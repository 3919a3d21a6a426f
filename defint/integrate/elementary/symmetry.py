"""The integrand plus its mirror image, where the awkward part cancels from the sum."""

from __future__ import annotations

from typing import TYPE_CHECKING

from defint.algebra.arithmetic import add, power
from defint.algebra.calls import call
from defint.algebra.expansion import expand
from defint.algebra.nodes import INFINITY, PI, ZERO, Expr, Fn, Mul
from defint.algebra.properties import is_integer
from defint.algebra.traversal import replace, substitute, walk
from defint.integrate.elementary.changes import tidied
from defint.integrate.elementary.interval import INFINITE
from defint.integrate.normal_form import normalised
from defint.integrate.problem import MINUS_INFINITY, Answer, Problem
from defint.rulebook.rule import T

if TYPE_CHECKING:
    from defint.integrate.solver import Solver


def _awkward_parts(expr: Expr, problem: Problem) -> int:
    nodes = [node for node in walk(expr) if problem.t in node.free]
    powers = (pair for node in nodes if isinstance(node, Mul) for pair in node.factors)
    irrational = {power(b, e) for b, e in powers if not is_integer(e) and problem.t in b.free | e.free}
    return len(irrational) + len({node for node in nodes if isinstance(node, Fn)})


def by_mirror_image(problem: Problem, solver: Solver) -> Answer | None:
    """t -> lo + hi - t, or t -> 1/t."""
    t, lo, hi = problem.t, problem.lo, problem.hi
    if "mirror" in problem.history:
        return None
    if (lo, hi) == (ZERO, INFINITY) or (
        lo not in INFINITE and hi not in INFINITE and expand(lo * hi - 1) is ZERO
    ):
        image = substitute(problem.integrand, {t: 1 / t}) / t**2
        if problem.t == T:
            image = replace(image, {call("atan", 1 / t): PI / 2 - call("atan", t)})
    elif (lo, hi) == (MINUS_INFINITY, INFINITY) or (lo not in INFINITE and hi not in INFINITE):
        image = substitute(problem.integrand, {t: (ZERO if hi == INFINITY else lo + hi) - t})
    else:
        return None
    forms = (normalised(problem.with_(tidied(form))).integrand for form in (problem.integrand, image))
    mean = tidied(add(*forms) / 2)
    if _awkward_parts(mean, problem) >= _awkward_parts(problem.integrand, problem):
        return None
    moved = problem.with_(mean, after="mirror")
    problem.context.record(
        2, ("symmetry", "the mean of the integrand and its image"), problem.integral, moved.integral
    )
    with solver.allowance(8):
        return solver.integrate(moved)
