"""Whether an integral converges at one point, approached from one side."""

from __future__ import annotations

from contextlib import suppress
from math import prod
from typing import NamedTuple

from defint.algebra import directions as d
from defint.algebra.arithmetic import factors_of
from defint.algebra.complex_parts import im, modulus, re
from defint.algebra.conditions import all_of, any_of, conjuncts, greater, unequal
from defint.algebra.nodes import FALSE, INFINITY, MINUS_ONE, ONE, TRUE, ZERO, Expr, Sym
from defint.asymptotics.expander import Expander, localize
from defint.asymptotics.terms import (
    BOUNDED,
    FAILURES,
    ROUGH,
    Series,
    Term,
    Unknown,
    nonvanishing,
    product,
    ratio,
)
from defint.context import Context

# Words with a field {}, and the size that fills it.
Behaviour = tuple[str, Expr]
_FEW_TERMS = 8


class Verdict(NamedTuple):
    exponents: Expr = TRUE
    rates: Expr = TRUE

    @property
    def condition(self) -> Expr:
        return all_of(*self)


def joined(verdicts: list[Verdict]) -> Verdict:
    return Verdict(all_of(*(v.exponents for v in verdicts)), all_of(*(v.rates for v in verdicts)))


class End(Expander):
    # Two oscillations met at one frequency; their steady parts may cancel.
    resonates = False

    def size(self, term: Term) -> Term:
        """The size of the integral of a term that doesn't oscillate."""
        return product(term, Term((), MINUS_ONE if self.at_infinity else ONE))

    def _positive(self, value: Expr) -> Expr:
        sign = self.sign(value)
        return self.facts.residue(greater(re(value))) if sign is None else TRUE if sign > 0 else FALSE

    def _decay(self, term: Term) -> Verdict:
        """When the modulus tends to zero at least like a power."""
        active = [part for part in term.phase if self.sign(part.coefficient) != 0]
        if not active:
            return Verdict(self._positive(term.power))
        try:
            first = self.ordered(active)[0]
        except Unknown:
            return Verdict(TRUE, all_of(*(self._positive(-part.coefficient) for part in active)))
        rate = self._positive(-first.coefficient)
        if (
            rate is not TRUE
            and rate is not FALSE
            and not self.facts.where(re(first.coefficient)) & d.POSITIVE
        ) and (
            self._decay(term._replace(phase=tuple(part for part in active if part is not first))) == Verdict()
        ):
            return Verdict()
        return Verdict(TRUE, rate)

    def _wave(self, term: Term) -> Term | None:
        """The fastest part of the phase, if it is imaginary."""
        if not term.phase or term.kind == ROUGH:
            return None
        try:
            first = self.ordered(term.phase)[0]
        except Unknown:
            return None
        return first if self.sign(first.coefficient) == 0 else None

    def _swing(self, term: Term, wave: Term) -> Term:
        """The size of the integral of an oscillating term: its amplitude over its frequency."""
        size = ratio(self.size(term), wave)
        return ratio(size, self.ordered(wave.phase)[0]) if wave.phase else size

    def term_verdict(self, term: Term, with_logs: bool = False) -> Verdict:
        size = self.size(term)
        absolute = self._decay(size)
        if with_logs and self.trend(size._replace(logs=ZERO)) == 0:
            absolute = Verdict(self._positive(-size.logs - 1))
        if absolute == Verdict() or (wave := self._wave(term)) is None:
            return absolute
        swing = self._swing(term, wave)
        eased = Verdict() if with_logs and self.trend(swing) == -1 else self._decay(swing)
        moving = self.facts.residue(unequal(im(wave.coefficient)))
        return Verdict(eased.exponents, all_of(eased.rates, any_of(moving, absolute.condition)))

    def verdict(self, series: Series, with_logs: bool = False) -> Verdict:
        verdicts = [self.term_verdict(term, with_logs) for term in series]
        if self.power_needs and not all(
            any(self.sign(p.coefficient) != 0 for p in term.phase) for term in series
        ):
            verdicts.append(Verdict(TRUE, all_of(*self.power_needs)))
        return joined([*verdicts, Verdict(TRUE, all_of(*self.needs))])

    def bounded_verdict(self, integrand: Expr) -> Verdict:
        parts = [
            self.power(base, exponent, 0)
            for base, exponent in factors_of(integrand)
            if self.variable in base.free or self.variable in exponent.free
        ]
        if prod(map(len, parts)) <= _FEW_TERMS:
            return self._of_product(parts)
        # Many oscillating factors have too many frequencies, which don't matter if it converges absolutely.
        absolute = self._of_product([self.envelope(part) for part in parts])
        try:
            return absolute if absolute == Verdict() else self._of_product(parts)
        except Unknown:
            return absolute

    def _of_product(self, parts: list[Series]) -> Verdict:
        series = parts[0] if parts else [BOUNDED]
        for part in parts[1:]:
            if len(series) > 1 and len(part) > 1:
                steady = [term for x in series for y in part if not (term := product(x, y)).phase and x.phase]
                self.resonates |= len(steady) > 1
            series = self.times(series, part)
        return self.verdict(series)

    def _diverges_alone(self, term: Term) -> bool:
        wave = self._wave(term)
        size = self._swing(term, wave) if wave else self.size(term)
        if any(self.sign(part.coefficient) != 0 for part in size.phase):
            return self.trend(size) == 1
        if self.sign(size.power) == -1:
            return True
        return self.facts.refutes(greater(re(size.power))) and self.sign(size.logs + (wave is None)) in (0, 1)

    def _cannot_cancel(self, other: Term, term: Term) -> bool:
        quotient = ratio(other, term)
        differs = any(self.facts.is_nonzero(part.coefficient) for part in quotient.phase)
        if self.trend(quotient) == -1 or (differs and other.kind != ROUGH):
            return True
        return self.term_verdict(other, with_logs=True) == Verdict()

    def culprit(self, series: Series) -> Term | None:
        """The largest term that makes the integral diverge for all allowed parameters."""
        found = None
        for term in series:
            if term.kind or (found and self.trend(ratio(term, found)) != 1) or not self._diverges_alone(term):
                continue
            stays = all(other is term or self._cannot_cancel(other, term) for other in series)
            if stays and self.facts.proves(nonvanishing(term.coefficient)):
                found = term
        return None if self.needs else found

    def describe(self, term: Term, x: Expr) -> Behaviour:
        verb = "oscillates with an amplitude" if self._wave(term) else "behaves"
        return f"the integrand {verb} like {{}}", self.expression(self.envelope([term])[0], x)


def _either(first: Verdict, second: Verdict, context: Context) -> Verdict:
    for wide, narrow in ((first, second), (second, first)):
        if narrow.condition is FALSE or context.facts.assuming(narrow.condition).proves(wide.condition):
            return wide
    shared = [set(conjuncts(x)) & set(conjuncts(y)) for x, y in zip(first, second, strict=True)]
    own = (all_of(*(set(conjuncts(v.condition)) - shared[0] - shared[1])) for v in (first, second))
    return Verdict(all_of(*shared[0]), all_of(*shared[1], any_of(*own)))


def examine(
    integrand: Expr, t: Sym, point: Expr, side: int, context: Context
) -> tuple[Verdict, Behaviour | None]:
    """The conditions for convergence at `point`, and the behaviour there if it provably diverges."""
    local, variable, at_infinity = localize(integrand, t, point, side)
    end = End(variable, at_infinity, context)
    verdict = end.bounded_verdict(local)
    if end.passed_a_sector and verdict != Verdict():
        verdict = _either(
            verdict, End(variable, at_infinity, context, eager=True).bounded_verdict(local), context
        )
    if verdict.condition is not FALSE:
        if end.resonates and verdict.exponents is not TRUE:
            with suppress(*FAILURES):
                end = End(variable, at_infinity, context)
                verdict = _either(verdict, end.verdict(end.expand(local, 1)), context)
        return verdict, None
    for depth in (1, 3):
        try:
            end = End(variable, at_infinity, context)
            series = end.expand(local, depth)
            if (term := end.culprit(series)) is not None:
                x = (1 / t if point is INFINITY else 1 / modulus(t)) if at_infinity else (t - point) * side
                return verdict, end.describe(term, x)
            if (closer := end.verdict(series, with_logs=True)).condition is not FALSE:
                return closer, None
        except FAILURES:
            break
    return verdict, None
