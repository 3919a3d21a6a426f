"""Antiderivatives that are continuous inside the interval, and the integrals that they give."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING

from defint.algebra.arithmetic import factors_of
from defint.algebra.conditions import unequal
from defint.algebra.expansion import as_linear, collect, separate
from defint.algebra.nodes import MINUS_ONE, Add, E, Expr, Mul
from defint.algebra.properties import as_int
from defint.algebra.traversal import functions_in, has_function, substitute, walk
from defint.integrate.elementary import OutOfReach, changes, circular, radicals
from defint.integrate.elementary.exponential import of_exponentials, over_infinite_range
from defint.integrate.elementary.interval import INFINITE, across, is_smooth, sign_on
from defint.integrate.elementary.polylogarithms import of_exponential_fractions, of_logarithms
from defint.integrate.elementary.quadratic_roots import of_quadratic_root
from defint.integrate.elementary.rational import of_rational
from defint.integrate.elementary.special_values import in_real_terms
from defint.integrate.elementary.undetermined import of_exact_differential
from defint.integrate.normal_form import normalised
from defint.integrate.problem import Answer, Problem, total

if TYPE_CHECKING:
    from defint.integrate.solver import Solver

Finder = Callable[[Problem], Answer | None]
Proposer = Callable[[Problem], Iterator[changes.Change]]
_REMOVABLE = frozenset(("log", "asin", "acos", "atan", "acot", "asinh", "acosh", "atanh"))
_MAX_FUNCTIONS, _MAX_LENGTH = 30, 5000
_MAX_DEPTH = 2
_ALLOWANCE = 8


def _of_power(problem: Problem) -> Answer | None:
    factors = factors_of(problem.integrand)
    if len(factors) != 1 or problem.t in factors[0][1].free or factors[0][1] is MINUS_ONE:
        return None
    base, exponent = factors[0]
    line = as_linear(base, problem.t)
    return line and Answer(base ** (exponent + 1) / (line[0] * (exponent + 1)), unequal(exponent + 1))


def proposals(problem: Problem, proposers: Iterable[Proposer]) -> Iterator[changes.Change]:
    for proposer in proposers:
        try:
            yield from proposer(problem)
        except OutOfReach:
            continue


def antiderivative(problem: Problem, depth: int = 0) -> Answer | None:
    """An elementary one as a rule, for an integrand that is smooth inside the interval."""
    constant, integrand = separate(problem.integrand, problem.t)
    problem = problem.with_(integrand)
    for finder in (of_rational, _of_power, of_exponentials, of_quadratic_root):
        try:
            if answer := finder(problem):
                return answer.times(constant)
        except OutOfReach:
            continue
    if depth == _MAX_DEPTH:
        return None
    proposers = (
        changes.by_derivative,
        circular.by_sine_or_cosine,
        circular.by_tangent,
        radicals.by_linear_radical,
    )
    for change in proposals(problem, proposers):
        if sign_on(changes.tidied(problem.context.derivative(change.image, problem.t)), problem):
            moved = normalised(change.applied(problem.unlogged()))
            moved = moved.with_(
                substitute(change.integrand, dict.fromkeys((changes.U, changes.POSITIVE_U), moved.t))
            )
            if answer := antiderivative(moved, depth + 1):
                return answer.substituted({moved.t: change.image}).times(constant)
    terms = collect(integrand, problem.t)
    if len(terms) > 1 and all(is_smooth(problem, part) for part in terms):
        answers = [antiderivative(problem.with_(part * c), depth + 1) for part, c in terms.items()]
        return total(a for a in answers if a).times(constant) if all(answers) else None
    return None


def _evaluated(problem: Problem, finder: Finder) -> Answer | None:
    primitive = finder(problem)
    if primitive is None or len(functions_in(primitive.value)) > _MAX_FUNCTIONS or not is_smooth(problem):
        return None
    problem = problem.with_(context=problem.context.assuming(primitive.condition))
    value = across(primitive.value, problem)
    if len(value) > _MAX_LENGTH and has_function(value, "polylog"):
        return None
    return Answer(in_real_terms(value, problem.facts), primitive.condition)


def of_exponential_kind(problem: Problem, solver: Solver) -> Answer | None:
    if problem.lo in INFINITE or problem.hi in INFINITE:
        answer = over_infinite_range(problem)
        return answer if is_smooth(problem) else None
    return _evaluated(problem, of_exponentials)


def of_linear_power(problem: Problem, solver: Solver) -> Answer | None:
    return _evaluated(problem, _of_power)


def of_square_root(problem: Problem, solver: Solver) -> Answer | None:
    return _evaluated(problem, of_quadratic_root)


def of_polylogarithmic_kind(problem: Problem, solver: Solver) -> Answer | None:
    return _evaluated(problem, of_logarithms) or _evaluated(problem, of_exponential_fractions)


def of_exact_kind(problem: Problem, solver: Solver) -> Answer | None:
    return _evaluated(problem, of_exact_differential)


def _depth_of(integrand: Expr) -> int:
    """The number of sums in the denominators and under the roots of exponents and arguments.

    Logarithms and inverse functions don't count, since integration by parts removes them.
    """
    nodes = list(walk(integrand))
    inner = [e for node in nodes if isinstance(node, Mul) for b, e in node.factors if b is E]
    inner += [f.args[-1] for f in functions_in(integrand) if f.name not in _REMOVABLE]
    powers = (pair for x in inner for node in walk(x) if isinstance(node, Mul) for pair in node.factors)
    return sum(isinstance(b, Add) and (as_int(e) or 0) <= 0 for b, e in powers)


def _changed(problem: Problem, solver: Solver, *proposers: Proposer) -> Answer | None:
    log = problem.context.log
    for change in proposals(problem, proposers):
        if change.name in problem.history and change.name != "inner function":
            continue
        if _depth_of(change.integrand) > _depth_of(problem.integrand):
            continue
        start = len(log)
        try:
            with solver.allowance(_ALLOWANCE):
                if answer := solver.integrate(change.applied(problem)):
                    return answer
        except OutOfReach:
            pass
        del log[start:]
    return None


def by_inner_function(problem: Problem, solver: Solver) -> Answer | None:
    return (
        None
        if problem.history & {"logarithm", "inverse function"}
        else _changed(problem, solver, changes.by_derivative)
    )


def by_circular_function(problem: Problem, solver: Solver) -> Answer | None:
    return _changed(problem, solver, circular.by_sine_or_cosine, circular.by_tangent)


def by_odd_wave(problem: Problem, solver: Solver) -> Answer | None:
    return _changed(problem, solver, circular.by_sine_or_cosine)


def by_radical(problem: Problem, solver: Solver) -> Answer | None:
    return _changed(
        problem,
        solver,
        radicals.by_linear_radical,
        radicals.by_quadratic_radical,
        radicals.by_centre,
        radicals.by_quotient,
        radicals.by_reciprocal_sum,
    )


def by_inverse_function(problem: Problem, solver: Solver) -> Answer | None:
    if problem.history & {"circular", "sine or cosine", "tangent"}:
        return None
    return _changed(problem, solver, changes.by_inverse_function)
