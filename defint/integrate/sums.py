"""Integrate a sum term by term, also where the terms diverge alone, as in (1 - cos(t))/t**2.

Such terms get a regulator t**epsilon and are continued analytically; their poles cancel in the sum.
"""

from __future__ import annotations

from math import factorial
from typing import TYPE_CHECKING

from defint.algebra.arithmetic import mul, power
from defint.algebra.conditions import all_of, conjuncts, is_generic
from defint.algebra.expansion import collect
from defint.algebra.nodes import FALSE, INFINITY, ZERO, Expr, Fn, Num, Sym, number
from defint.algebra.traversal import substitute
from defint.asymptotics.convergence import convergence
from defint.effort import is_exhausted
from defint.integrate.cases import with_room_for
from defint.integrate.normal_form import normalised
from defint.integrate.problem import MINUS_INFINITY, Answer, Problem, total

if TYPE_CHECKING:
    from defint.integrate.solver import Solver

_MAX_LOG_POWER = 12


def term_by_term(problem: Problem, solver: Solver) -> Answer | None:
    terms = collect(problem.integrand, problem.t)
    if len(terms) == 1:
        ((part, coefficient),) = terms.items()
        return None if part == problem.integrand else solver.integrate(problem.with_(part * coefficient))
    return sum_of([problem.with_(part * coefficient) for part, coefficient in terms.items()], solver)


def sum_of(pieces: list[Problem], solver: Solver) -> Answer | None:
    """The sum of integrals that converges as a whole."""
    sound: list[Problem] = []
    divergent: list[Problem] = []
    conditions = []
    for piece in pieces:
        if is_exhausted():
            return None
        verdict = convergence(piece.integrand, piece.t, piece.lo, piece.hi, piece.context)
        if verdict is None or (rates := piece.facts.residue(verdict.rates)) is FALSE:
            return None
        conditions.append(rates)
        (sound if _is_continuable(piece.facts.residue(verdict.exponents)) else divergent).append(piece)
    answers = []
    for group, solve in ((divergent, _regulated), (sound, _each)):
        answer = solve(group, solver) if group else Answer(ZERO)
        if answer is None:
            return None
        answers.append(answer)
    return total(answers).provided(*conditions)


def _is_continuable(exponents: Expr) -> bool:
    """True if every exponent that might be too low moves with a parameter, and so is no integer."""
    return all(any(not symbol.integer for symbol in bound.free) for bound in conjuncts(exponents))


def _each(pieces: list[Problem], solver: Solver) -> Answer | None:
    answers = []
    for piece in pieces:
        if (answer := solver.integrate(piece)) is None:
            return None
        answers.append(answer)
    return total(answers)


def _regulated(pieces: list[Problem], solver: Solver) -> Answer | None:
    if any("regulator" in piece.history and "second regulator" in piece.history for piece in pieces):
        return None
    epsilon = solver.dummy("epsilon")
    regulator = _regulator(pieces, epsilon)
    if regulator is None:
        return None
    mark = "second regulator" if "regulator" in pieces[0].history else "regulator"
    answer = _each([piece.with_(piece.integrand * regulator, after=mark) for piece in pieces], solver)
    return answer and coefficient_of(answer, epsilon, 0, pieces[0], solver)


def _regulator(pieces: list[Problem], epsilon: Sym) -> Expr | None:
    """A power that makes the exponent generic at every end where a piece diverges."""
    t = pieces[0].t
    lo, hi = pieces[0].lo, pieces[0].hi
    if any(piece.lo != lo or piece.t != t for piece in pieces) or lo == MINUS_INFINITY:
        return None
    at_lo = power(t - lo, epsilon)
    choices = [at_lo]
    if hi != INFINITY and all(piece.hi == hi for piece in pieces):
        choices += [power(hi - t, epsilon), at_lo * power(hi - t, epsilon)]
    elif lo is not ZERO and pieces[0].facts.is_positive(lo):
        choices.insert(0, power(t, epsilon))
    if lo is ZERO and all(piece.hi == INFINITY for piece in pieces):
        return at_lo
    for choice in choices:
        verdicts = (convergence(p.integrand * choice, t, lo, p.hi, p.context) for p in pieces)
        if all(v is not None and _is_continuable(v.exponents) for v in verdicts):
            return choice
    return None


def coefficient_of(
    answer: Answer, epsilon: Sym, order: int, problem: Problem, solver: Solver
) -> Answer | None:
    """A Taylor coefficient, at epsilon = 0, of an integral that is analytic there."""
    # What a method asks of epsilon alone, or on a thin set of it, is void in the limit.
    kept = [c for c in conjuncts(answer.condition) if epsilon not in c.free or not is_generic(c)]
    condition = problem.facts.residue(substitute(with_room_for(epsilon, all_of(*kept)), {epsilon: ZERO}))
    if condition is FALSE:
        return None
    value = solver.coefficient(answer.value, epsilon, order, problem.context.assuming(condition))
    return None if value is None else Answer(value, condition)


def by_parameter_derivative(problem: Problem, solver: Solver) -> Answer | None:
    """log(g)**k is the k-th derivative of g**epsilon at epsilon = 0."""
    logs = [
        (base, exponent.p)
        for base, exponent in problem.factors
        if isinstance(base, Fn) and base.name == "log" and isinstance(exponent, Num) and exponent.q == 1
        if 0 < exponent.p <= _MAX_LOG_POWER
    ]
    if not logs:
        return None
    logarithm, order = min(logs, key=lambda item: item[0].args[0] != problem.t)
    epsilon = solver.dummy("epsilon")
    integrand = mul(problem.integrand, logarithm**-order, power(logarithm.args[0], epsilon))
    piece = normalised(problem.with_(integrand))
    # Without a logarithm that vanished at an end, the integral may diverge there.
    answer = sum_of([piece], solver)
    answer = answer and coefficient_of(answer, epsilon, order, problem, solver)
    return answer and answer.times(number(factorial(order)))
