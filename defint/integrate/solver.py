"""The search of stage 2: normalise a problem, then try the methods in order. Methods call back here."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import count

from defint.algebra.derivative import UnknownDerivative
from defint.algebra.directions import ANYWHERE
from defint.algebra.expansion import separate
from defint.algebra.nodes import FALSE, ONE, ZERO, Expr, Singular, Sym, number, raw_call, symbol
from defint.asymptotics import limits
from defint.context import Context, Record
from defint.deadline import checkpoint
from defint.effort import is_exhausted, spend_on
from defint.errors import TooLargeError
from defint.integrate.normal_form import normalised
from defint.integrate.other_forms import in_preferred_forms
from defint.integrate.problem import Answer, Problem

_MAX_DEPTH = 14
# The search is bounded by a count, not by the clock, so that answers don't depend on the machine.
_MAX_FAILURES = 60
_COST_OF_SPECIAL_DEAD_END = 2


@dataclass(frozen=True)
class Stages:
    """Stages 1 and 3, handed in by the driver, since no stage imports another."""

    to_series: Callable[[Expr, Context, Sym], Expr]
    rewrite_once: Callable[[Expr, Context, Sym | None], Expr | None]
    reduce: Callable[[Expr, Context], Expr]


class Solver:
    def __init__(self, stages: Stages, antiderivatives_first: bool = False) -> None:
        from defint.integrate.methods import METHODS, by_antiderivative

        self.stages = stages
        self._methods = (by_antiderivative, *METHODS) if antiderivatives_first else METHODS
        self._known: dict[tuple[Expr, ...], tuple[Answer | None, list[Record]]] = {}
        self._depth = self._failures = 0
        self._dummies = count()
        self.stuck_on: Problem | None = None
        # The direct methods that failed on a problem, each with the expression whose sign stopped it, if any.
        self.declined: dict[tuple[object, ...], Expr | None] = {}

    def integrate(self, problem: Problem) -> Answer | None:
        if problem.lo == problem.hi or problem.integrand is ZERO:
            return Answer(ZERO)
        if self._depth >= _MAX_DEPTH or self._failures >= _MAX_FAILURES or is_exhausted():
            return None
        problem = in_preferred_forms(normalised(problem))
        constant, integrand = separate(problem.integrand, problem.t)
        if constant is ZERO:
            return Answer(ZERO)
        answer = self._remembered(problem if constant is ONE else problem.with_(integrand))
        return answer and answer.times(constant)

    def _remembered(self, problem: Problem) -> Answer | None:
        key = (problem.integrand, problem.lo, problem.hi, problem.facts.condition)
        log = problem.context.log
        if key in self._known:
            answer, steps = self._known[key]
            log += steps
            return answer
        self._known[key] = None, []  # a path that comes back here is a circle
        start, failures = len(log), self._failures
        self._depth += 1
        try:
            answer = self._search(problem)
        finally:
            self._depth -= 1
        self._known[key] = answer, log[start:]
        if answer is None:
            # Special functions have many forms, each costly to try, and few paths that go far.
            self._failures += (
                _COST_OF_SPECIAL_DEAD_END if any(len(f.args) > 1 for f in problem.functions) else 1
            )
            self.stuck_on = problem
        else:
            self._failures = failures
        return answer

    def _search(self, problem: Problem) -> Answer | None:
        log = problem.context.log
        start = len(log)
        spend_on(problem.integrand)
        for method in self._methods:
            checkpoint()
            try:
                answer = method(problem, self)
            except (Singular, UnknownDerivative, TooLargeError):
                answer = None
            if answer is not None and (condition := problem.facts.residue(answer.condition)) is not FALSE:
                return Answer(answer.value, condition)
            del log[start:]
            if self._failures >= _MAX_FAILURES or is_exhausted():
                break
        return None

    @contextmanager
    def allowance(self, failures: int) -> Iterator[None]:
        """Let the search inside meet only so many dead ends, which leaves the rest to later methods."""
        borrowed = max(0, _MAX_FAILURES - failures - self._failures)
        self._failures += borrowed
        try:
            yield
        finally:
            self._failures -= borrowed

    def dummy(self, name: str, regions: int = ANYWHERE) -> Sym:
        """A symbol that stands nowhere else in this call."""
        return symbol(f"{name}#{next(self._dummies)}", regions)

    def reduce(self, expr: Expr, context: Context) -> Expr:
        spend_on(expr)
        return self.stages.reduce(expr, context)

    def rewrite(self, expr: Expr, problem: Problem) -> Expr:
        """Stage 1: the functions of t in `expr` as pFq."""
        return self.stages.to_series(expr, problem.context, problem.t)

    def coefficient(self, expr: Expr, epsilon: Sym, order: int, context: Context) -> Expr | None:
        """The coefficient of epsilon**order in `expr`, which the caller knows to be analytic at 0."""
        for form in dict.fromkeys((self.reduce(expr, context), expr)):
            value = limits.coefficient(form, epsilon, order, context, trusted=True)
            if value is not None:
                taken = raw_call("Coefficient", (form, epsilon, number(order)))
                context.record(2, ("limit", "Laurent expansion in a parameter"), taken, value)
                return value
        return None
