"""Whether an integral converges, decided on the whole integrand before it is split."""

from __future__ import annotations

from dataclasses import dataclass

from defint.algebra.conditions import all_of
from defint.algebra.nodes import FALSE, TRUE, Expr, Sym
from defint.asymptotics.ends import Verdict, examine, joined
from defint.asymptotics.singularities import Path
from defint.asymptotics.terms import FAILURES
from defint.asymptotics.wording import worded
from defint.context import Context
from defint.effort import spend_on


@dataclass(frozen=True)
class Convergence:
    # Conditions on powers at the ends. Where only they fail, the integral can be continued analytically.
    exponents: Expr = TRUE
    # All else: exponential decay, no pole inside the interval, no resonance.
    rates: Expr = TRUE
    # The point and the behaviour there (see `ends`), if the integral diverges for all allowed parameters.
    divergence: tuple[Expr, str, Expr] | None = None
    # The conditions as they were found, which stay apart even where they contradict each other.
    bounds: Expr = TRUE

    @property
    def condition(self) -> Expr:
        return all_of(self.exponents, self.rates)


def convergence(
    integrand: Expr, t: Sym, lo: Expr, hi: Expr, context: Context, analytic: bool = False
) -> Convergence | None:
    """Sufficient conditions for the integral over lo < t < hi, or None if none can be found.

    With `analytic` they also make it an analytic function of the symbols that are not known to be real.
    """
    verdicts: list[Verdict] = []
    inside: list[Expr] = []
    is_known = True
    try:
        inside, clear = Path(t, lo, hi, context, analytic).survey(integrand)
        verdicts.append(Verdict(TRUE, clear))
    except FAILURES:
        is_known = False
    divergence = None
    for point, side in ((lo, 1), *((x, side) for x in inside for side in (1, -1)), (hi, -1)):
        spend_on(integrand)
        try:
            verdict, behaviour = examine(integrand, t, point, side, context)
        except FAILURES:
            is_known = False
            continue
        # A regulator t**epsilon cures nothing inside the interval.
        verdicts.append(Verdict(TRUE, verdict.condition) if point in inside else verdict)
        if behaviour is not None and divergence is None:
            divergence = (point, *behaviour)
    if not is_known:
        return divergence and Convergence(FALSE, FALSE, divergence)
    exponents, rates = joined(verdicts)
    bounds = all_of(exponents, rates)
    return Convergence(worded(exponents, context.facts), worded(rates, context.facts), divergence, bounds)
