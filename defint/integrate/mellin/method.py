"""Group the factors of an integrand into one or two Mellin kernels, and pick the formula."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations
from typing import TYPE_CHECKING

from defint.algebra.arithmetic import factors_of, mul
from defint.algebra.calls import hyper
from defint.algebra.conditions import all_of, is_call
from defint.algebra.expansion import as_powers, separate
from defint.algebra.nodes import (
    FALSE,
    INFINITY,
    ONE,
    ZERO,
    Add,
    E,
    Expr,
    Fn,
    Num,
    Singular,
    raw_call,
    symbol,
)
from defint.algebra.properties import as_int, is_positive
from defint.algebra.traversal import functions_in
from defint.context import Record
from defint.integrate.cases import least_conditional
from defint.integrate.mellin.convolution import convolve
from defint.integrate.mellin.kernels import HALF_LINE, Kernel, bare_cut_off, kernels
from defint.integrate.mellin.termwise import termwise
from defint.integrate.problem import Answer, Problem
from defint.integrate.shapes import degrees_in, power_and_factors
from defint.rulebook.rule import T

if TYPE_CHECKING:
    from defint.integrate.solver import Solver

_SUPPORTS = (HALF_LINE, (ZERO, ONE), (ONE, INFINITY))
_MAX_FACTORS = 5
_MAX_PARTS = 6
_SIGMA = symbol("sigma")
_PARSEVAL = ("mellin.convolution", "Parseval's formula for the Mellin transform")
_TERMWISE = ("mellin.termwise", "thesis, chapter 1, (10): the series integrated term by term")


def by_mellin_transform(problem: Problem, solver: Solver) -> Answer | None:
    """The first answer that needs no further condition, else the first of any."""
    support = (problem.lo, problem.hi)
    if support not in _SUPPORTS:
        return None
    degree, factors = power_and_factors(problem.integrand, T)
    if not factors:  # a bare power has the continuation 0 on (0, oo)
        value = ZERO if support == HALF_LINE else 1 / (degree + 1) * (1 if problem.lo is ZERO else -1)
        problem.context.record(2, ("mellin.power", "the integral of a power"), problem.integral, value)
        return Answer(value)
    # Beside a polynomial of symbolic degree, (1 - t)**2 is its weight and must stay whole.
    has_degree = any(x.integer for function in problem.functions for x in function.args[0].free)
    if len(factors) > _MAX_FACTORS or (not has_degree and any(map(_is_polynomial, factors))):
        return None
    return least_conditional(_Search(problem, solver, degree + 1, factors).answers(), problem)


def _is_polynomial(factor: Expr) -> bool:
    """A positive power of a sum of powers is better multiplied out."""
    base, exponent = factors_of(factor)[-1]
    return isinstance(base, Add) and 0 < (as_int(exponent) or 0) < 8 and not _has_function(base)


def _has_function(expr: Expr) -> bool:
    return any(T in function.free for function in functions_in(expr))


class _Search:
    def __init__(self, problem: Problem, solver: Solver, s: Expr, factors: list[Expr]) -> None:
        self.problem, self.solver, self.s = problem, solver, s
        self.support, self.facts = (problem.lo, problem.hi), problem.facts
        self.whole = mul(*factors)
        self._kernels: dict[tuple[Expr, tuple[Expr, Expr]], list[Kernel]] = {}
        self._series: dict[Expr, tuple[Expr, Expr, Fn, list[Record]] | None] = {}
        atoms = [atom for factor in factors for atom in _halves(factor)]
        sizes = range(0 if self.support != HALF_LINE else 1, len(atoms))
        self.groups = list(
            dict.fromkeys(mul(*group) for size in sizes for group in combinations(atoms, size))
        )

    def answers(self) -> Iterator[Answer]:
        for formula in (self._single, self._one_series, self._convolutions, self._several_series):
            yield from formula()

    def _read(self, group: Expr, support: tuple[Expr, Expr]) -> list[Kernel]:
        if (group, support) not in self._kernels:
            if group is ONE:
                degree = next(iter(degrees_in(self.whole, T)), ONE)
                found = [bare_cut_off(support, degree if self.facts.is_positive(degree) else -degree)]
                found = [kernel for kernel in found if self.facts.is_positive(kernel.degree)]
            else:
                found = list(kernels(group, support, self.problem.context))
            self._kernels[group, support] = found
        return self._kernels[group, support]

    def _needs(self, kernel: Kernel, closed: bool = False) -> Expr:
        return all_of(kernel.condition, kernel.scale_condition(self.facts, closed))

    def _single(self) -> Iterator[Answer]:
        for kernel in self._read(self.whole, self.support):
            if (condition := self._needs(kernel, closed=True)) is not FALSE:
                try:
                    value = kernel.transform(self.s, self.facts.assuming(condition))
                except Singular:
                    continue
                self.problem.context.record(2, kernel.source, self.problem.integral, value)
                yield Answer(value, condition)

    def _one_series(self) -> Iterator[Answer]:
        return self._termwise(1)

    def _several_series(self) -> Iterator[Answer]:
        return self._termwise(_MAX_PARTS)

    def _termwise(self, max_parts: int) -> Iterator[Answer]:
        context = self.problem.context
        for group in self.groups:
            for kernel in self._read(group, self.support):
                if (condition := self._needs(kernel)) is FALSE or not (
                    found := self._as_series(self.whole / group)
                ):
                    continue
                constant, degree, series, steps = found
                try:
                    answer = termwise(
                        series, kernel, self.s + degree, self.facts.assuming(condition), max_parts
                    )
                except Singular:
                    continue
                if answer is not None:
                    context.log.extend(steps)
                    context.record(2, _TERMWISE, self.problem.integral, constant * answer.value)
                    yield answer.times(constant).provided(condition)

    def _as_series(self, product: Expr) -> tuple[Expr, Expr, Fn, list[Record]] | None:
        """(c, k, pFq, the steps of stage 1) if the product is c * t**k * pFq."""
        if product not in self._series:
            log = self.problem.context.log
            start = len(log)
            form = _elementary_series(product) or self.solver.rewrite(product, self.problem)
            constant, varying = separate(form, T)
            degree, rest = power_and_factors(varying, T)
            is_series = len(rest) == 1 and isinstance(rest[0], Fn) and is_call(rest[0], "hyper")
            self._series[product] = (constant, degree, rest[0], log[start:]) if is_series else None  # type: ignore[assignment]
            del log[start:]
        return self._series[product]

    def _convolutions(self) -> Iterator[Answer]:
        context, done = self.problem.context, set()
        for group in self.groups:
            other = self.whole / group
            if self.support == HALF_LINE and other in done:
                continue
            done.add(group)
            for second in self._read(group, self.support):
                for first in self._read(other, HALF_LINE):
                    condition = all_of(self._needs(first), self._needs(second))
                    if condition is FALSE:
                        continue
                    try:
                        answer = convolve(first, second, self.s, context.assuming(condition), self.solver)
                    except Singular:
                        continue
                    if answer is not None:
                        for part, kernel in ((other, first), (group, second)):
                            context.record(1, kernel.source, *self._shown(part, kernel))
                        context.record(2, _PARSEVAL, self.problem.integral, answer.value)
                        yield answer.provided(condition)

    def _shown(self, part: Expr, kernel: Kernel) -> tuple[Expr, Expr]:
        """A kernel's Mellin integral and its value, for the log of steps."""
        lo, hi = self.support if kernel.cut_off else HALF_LINE
        return raw_call("Integral", (T ** (_SIGMA - 1) * part, T, lo, hi)), kernel.transform(
            _SIGMA, self.facts
        )


def _halves(factor: Expr) -> list[Expr]:
    """A small power of a function may be shared between the two kernels."""
    base, exponent = factors_of(factor)[-1]
    count = as_int(exponent) or 0
    return [base] * count if 1 < count <= 4 and isinstance(base, (Fn, Add)) else [factor]


def _elementary_series(product: Expr) -> Expr | None:
    """exp(z) is 0F0(z), and (c + z)**a is c**a * 1F0(-a; -z/c) for a positive c."""
    factors = factors_of(product)
    if len(factors) != 1:
        return None
    base, exponent = factors[0]
    if base is E:
        return hyper([], [], exponent)
    powers = as_powers(base, T) if isinstance(base, Add) and T not in exponent.free else None
    if powers and len(powers) == 2 and ZERO in powers:
        constant = powers.pop(ZERO)
        ((degree, coefficient),) = powers.items()
        if is_positive(constant) or (isinstance(exponent, Num) and exponent.q == 1):
            return constant**exponent * hyper([-exponent], [], -coefficient / constant * T**degree)
    return None
