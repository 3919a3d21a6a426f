"""One integral whose scale parameters have known signs: pieces, convergence, stage 2, stage 3."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from defint.algebra.conditions import all_of, conjuncts, greater
from defint.algebra.derivative import UnknownDerivative
from defint.algebra.nodes import FALSE, TRUE, ZERO, Expr, Singular
from defint.algebra.properties import is_nonnegative
from defint.algebra.simplify_conditions import simplify_condition
from defint.algebra.traversal import substitute
from defint.asymptotics.convergence import convergence
from defint.derivation import RESULT
from defint.driver.divergence import divergence_by_cases, divergence_near_the_start
from defint.driver.outcomes import Diverges, NoAnswer, Unsolved, weakest
from defint.driver.stages import STAGES, reduced
from defint.effort import SIDE_EFFORT, effort_limit, is_exhausted, spend_on
from defint.integrate.cases import merged
from defint.integrate.elementary import suits_antiderivatives
from defint.integrate.lookup import stated_convergence
from defint.integrate.pieces import NOT_SMOOTH, CannotSplit, Undecided, compare, sifted, smooth_pieces
from defint.integrate.problem import MINUS_INFINITY, Answer, Problem, total
from defint.integrate.solver import Solver
from defint.reduce.plainness import CYLINDER, rank
from defint.rulebook.rule import T_REAL, T

_MAX_CASE_DEPTH = 4
# From this rank on, an answer to a plain integrand is worth a second search; that one may be so much longer.
_UNUSUAL, _MAX_GROWTH = CYLINDER + 1, 4
_SERIES = ("hyper", "meijerg", "list")


class Evaluation(NamedTuple):
    """`series` is the value before stage 3, which was reached after so many `steps` of the log."""

    answer: Answer
    series: Expr | None = None
    steps: int = 0


def evaluate(problem: Problem, depth: int = 0) -> Answer:
    """The answer, with the conditions of convergence. The limits may come in either order."""
    return evaluation(problem, depth).answer


def evaluation(problem: Problem, depth: int = 0) -> Evaluation:
    _go_on(problem)
    try:
        return _in_order(problem)
    except CannotSplit as error:
        from defint.integrate.elementary.periodic import over_periods

        if answer := over_periods(problem, evaluate):
            value = reduced(answer.value, problem.context.assuming(answer.condition))
            return Evaluation(Answer(value, answer.condition))
        raise Unsolved(f"stage 2 can't split the interval: {error}") from None
    except UnknownDerivative as error:
        raise Unsolved(f"stage 2 knows no derivative of {error}") from None
    except Undecided as undecided:
        if depth == _MAX_CASE_DEPTH:
            raise Unsolved("stage 2 met too many cases of the parameters' order") from None
        return Evaluation(_by_cases(problem, undecided.expr, depth))


def _go_on(problem: Problem) -> None:
    spend_on(problem.integrand)
    if is_exhausted():
        raise Unsolved("stage 2 gave up on {} after too many steps", problem.integral)


def _by_cases(problem: Problem, deciding: Expr, depth: int) -> Answer:
    cases: list[tuple[Expr, Answer]] = []
    failures = []
    order = problem.hi - problem.lo
    sides = (deciding, -deciding) if deciding != -order else (-deciding, deciding)
    for side in sides:
        # An integrand that is written in terms of its limits is meant for their given order.
        if cases and side == -order and problem.integrand.free & order.free:
            continue
        try:
            case = problem.with_(context=problem.context.assuming(greater(side)))
            cases.append((greater(side), evaluate(case, depth + 1)))
        except NoAnswer as failure:
            failures.append(failure)
    answer = merged(cases, problem.facts)
    if answer is None:
        raise weakest(failures)
    return answer


def _in_order(problem: Problem) -> Evaluation:
    direction = compare(problem.hi, problem.lo, problem)
    if direction == 0:
        return Evaluation(Answer(ZERO))
    if direction < 0:
        problem = problem.with_(-problem.integrand, lo=problem.hi, hi=problem.lo)
    whole = problem.integral
    from_deltas, problem = sifted(problem)
    pieces = [_with_variable(piece) for piece in smooth_pieces(_with_variable(problem))]
    converges = problem.facts.residue(all_of(*map(_convergence_condition, pieces)))
    context = problem.context.assuming(converges)
    if converges is FALSE or (converges is not TRUE and context.facts.is_contradictory()):
        reason = "stage 2 knows no values of the parameters for which {} converges"
        raise divergence_by_cases(pieces) or Unsolved(reason, problem.integral)
    pieces = [piece.with_(context=context) for piece in pieces]
    log, start = context.log, len(context.log)
    first = _through_stages(problem, whole, from_deltas, pieces, converges, False)
    if rank(first.answer.value) < _UNUSUAL or not all(map(suits_antiderivatives, pieces)):
        return first
    steps, log[start:] = log[start:], []
    with suppress(NoAnswer), effort_limit(SIDE_EFFORT):
        second = _through_stages(problem, whole, from_deltas, pieces, converges, True)
        is_short = len(second.answer.value) < _MAX_GROWTH * len(first.answer.value)
        is_as_wide = set(conjuncts(second.answer.condition)) <= set(conjuncts(first.answer.condition))
        if rank(second.answer.value) < rank(first.answer.value) and is_short and is_as_wide:
            return second
    log[start:] = steps
    return first


def _through_stages(
    problem: Problem,
    whole: Expr,
    from_deltas: Expr,
    pieces: list[Problem],
    converges: Expr,
    antiderivatives_first: bool,
) -> Evaluation:
    context = problem.context.assuming(converges)
    answer = total([Answer(from_deltas), *(_integrated(piece, antiderivatives_first) for piece in pieces)])
    context = context.assuming(answer.condition)
    if answer.condition is not TRUE and context.facts.is_contradictory():
        raise Unsolved("stage 2 has a formula only for parameters at which {} diverges", problem.integral)
    steps = len(context.log)
    context.record(2, RESULT, whole, answer.value)
    spend_on(answer.value)
    try:
        value = reduced(answer.value, context)
    except Singular:
        raise Unsolved("stage 3 met a pole in {}", answer.value) from None
    condition = all_of(converges, answer.condition)
    if len(conjuncts(condition)) > 1:
        condition = simplify_condition(condition, problem.facts)
    return Evaluation(Answer(value, condition), answer.value, steps)


def _with_variable(problem: Problem) -> Problem:
    t = T if problem.lo != MINUS_INFINITY and is_nonnegative(problem.lo) else T_REAL
    return problem if t == problem.t else problem.with_(substitute(problem.integrand, {problem.t: t}), t=t)


def _convergence_condition(piece: Problem) -> Expr:
    _go_on(piece)
    verdict = convergence(piece.integrand, piece.t, piece.lo, piece.hi, piece.context)
    if verdict is None:
        if (stated := stated_convergence(piece)) is not None:
            return stated
        if (failure := divergence_near_the_start(piece)) is not None:
            raise failure
        rough = next((f for f in piece.functions if f.name in NOT_SMOOTH), None)
        cause = "{} is not analytic" if rough else "the behaviour of the integrand is not known"
        reason = "stage 2 can't decide whether the integral of {} converges: " + cause
        raise _stuck(piece, reason, piece.integrand, *([rough] if rough else []))
    if verdict.divergence is not None:
        raise Diverges(*verdict.divergence)
    return verdict.condition


def _integrated(piece: Problem, antiderivatives_first: bool) -> Answer:
    solver = Solver(STAGES, antiderivatives_first)
    answer = solver.integrate(piece)
    if answer is None:
        _go_on(piece)
        stuck = solver.stuck_on or piece
        reason = "stage 2 has no table entry or method for {}"
        raise _stuck(stuck, reason, stuck.integral)
    return answer


def _stuck(problem: Problem, reason: str, *subjects: Expr) -> Unsolved:
    """Adds the first function that stage 1 can't rewrite, which is the likely cause."""
    rules = problem.context.rules
    for function in problem.functions:
        if function.name not in _SERIES and not rules.about("rewrite", function.name):
            return Unsolved(reason + "; stage 1 has no hypergeometric form for {}", *subjects, function)
    return Unsolved(reason, *subjects)
