"""An integral as stage 2 sees it, and its answer."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from defint.algebra.arithmetic import add, factors_of
from defint.algebra.conditions import all_of, greater
from defint.algebra.facts import Facts
from defint.algebra.nodes import INFINITY, TRUE, Expr, Fn, Sym, raw_call
from defint.algebra.traversal import functions_in, substitute
from defint.context import Context

MINUS_INFINITY = -INFINITY


class Answer(NamedTuple):
    """`condition` holds what the method needs. Convergence is decided apart, on the whole integrand."""

    value: Expr
    condition: Expr = TRUE

    def times(self, factor: Expr) -> Answer:
        return Answer(self.value * factor, self.condition)

    def provided(self, *conditions: Expr) -> Answer:
        return Answer(self.value, all_of(self.condition, *conditions))

    def substituted(self, values: Mapping[Sym, Expr]) -> Answer:
        return Answer(substitute(self.value, values), substitute(self.condition, values))


def total(answers: Iterable[Answer]) -> Answer:
    answers = list(answers)
    return Answer(add(*(a.value for a in answers)), all_of(*(a.condition for a in answers)))


@dataclass(frozen=True)
class Problem:
    """The integral over lo < t < hi. It converges, or is meant as the continuation in a symbolic exponent.

    A method gets it with t = T if lo >= 0 and T_REAL otherwise, and with no constant factor.
    `history` names the transformations that led here, so that none is tried twice on one path.
    """

    integrand: Expr
    t: Sym
    lo: Expr
    hi: Expr
    context: Context
    history: frozenset[str] = frozenset()

    def with_(
        self,
        integrand: Expr | None = None,
        lo: Expr | None = None,
        hi: Expr | None = None,
        context: Context | None = None,
        t: Sym | None = None,
        after: str | None = None,
    ) -> Problem:
        return Problem(
            integrand or self.integrand,
            t or self.t,
            lo or self.lo,
            hi or self.hi,
            context or self.context,
            self.history | {after} if after else self.history,
        )

    def with_values(self, values: Mapping[Sym, Expr]) -> Problem:
        """The problem with values put in for parameters, in its facts too."""
        known, context = self.facts.condition, self.context
        if not known.free.isdisjoint(values):
            context = Context(context.rules, Facts(substitute(known, values)), context.log)
        integrand, lo, hi = (substitute(part, values) for part in (self.integrand, self.lo, self.hi))
        return self.with_(integrand, lo, hi, context)

    def unlogged(self) -> Problem:
        return self.with_(context=Context(self.context.rules, self.facts))

    @property
    def facts(self) -> Facts:
        return self.context.facts

    @cached_property
    def inside(self) -> Facts:
        """The facts, and that t lies in the interval."""
        bounds = [greater(self.t, self.lo)] if self.lo != MINUS_INFINITY else []
        return self.facts.assuming(*bounds, *([greater(self.hi, self.t)] if self.hi != INFINITY else []))

    @cached_property
    def functions(self) -> list[Fn]:
        """The functions of t, at any depth."""
        return [function for function in functions_in(self.integrand) if self.t in function.free]

    @property
    def factors(self) -> tuple[tuple[Expr, Expr], ...]:
        return factors_of(self.integrand)

    @property
    def integral(self) -> Expr:
        """The unevaluated integral, for the log of steps."""
        return raw_call("Integral", (self.integrand, self.t, self.lo, self.hi))
