"""Trials of table entries against quadrature."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from defint.algebra.calls import items_of
from defint.algebra.complex_parts import im
from defint.algebra.conditions import all_of, conjuncts, equal, greater, integer, negation
from defint.algebra.nodes import INFINITY, ZERO, Expr
from defint.algebra.traversal import functions_in
from defint.numeric import verify
from defint.numeric.evaluate import holds_at
from defint.numeric.sampling import Point
from defint.rulebook.check.claim import Claim
from defint.rulebook.check.outcome import FAILED, INCONCLUSIVE, PASSED, Trial
from defint.rulebook.formulas import wildcard

_STYLES = ("positive", "complex", "real", "special", "mixed")
# Nearer to the edge of convergence than this, quadrature is slow.
_MARGIN = 3 / 16
_STATUS = {verify.AGREES: PASSED, verify.DISAGREES: FAILED, verify.INCONCLUSIVE: INCONCLUSIVE}


class Entry:
    """A rule of the kind integral or mellin, as an integral and its value."""

    def __init__(self, claim: Claim) -> None:
        rule = claim.rule
        assert rule.variable is not None
        self.claim, self.integrand, self.result = claim, claim.formula("match"), claim.formula("result")
        self.names = claim.wildcards
        if rule.kind == "mellin":
            self.integrand *= rule.variable ** (wildcard("s") - 1)
            self.names = sorted({*self.names, wildcard("s")})
        lo, hi = items_of(rule.formula("over")) if "over" in rule.fields else (ZERO, INFINITY)
        self.limits = rule.variable, lo, hi
        is_finite = INFINITY not in (-lo, hi)
        real_ends = (equal(im(end)) for end in (lo, hi) if end.free)
        self.when = all_of(claim.formula("when"), *real_ends, *([greater(hi, lo)] if is_finite else []))

    def trials(self) -> Iterator[Trial]:
        for point in self._points(self.claim.formula("converges"), _STYLES):
            sample = self._sample(point)
            yield Trial(_STATUS[sample.status], str(sample))

    def counterexample_outside(self, count: int) -> str | None:
        """The engine continues an entry past a bound of `converges`, so that bound must not hide a `when`.

        It does so only in a parameter that can move, not at a special value such as the order -1.
        """
        parts = conjuncts(self.claim.formula("converges"))
        for broken in parts:
            outside = all_of(negation(broken), *(part for part in parts if part != broken))
            for point in islice(self._points(outside, ("real", "complex")), count):
                if _is_special(broken, point):
                    continue
                sample = self._sample(point)
                if sample.status == verify.DISAGREES and sample.quadrature and sample.quadrature.conclusive:
                    return f"{sample}; the integral converges there, so `when` must leave this point out"
        return None

    def _points(self, condition: Expr, styles: tuple[str, ...]) -> Iterator[Point]:
        return self.claim.points_in_each_case(
            self.names, all_of(self.when, condition), styles, _MARGIN, size=2.5
        )

    def _sample(self, point: Point) -> verify.Sample:
        return verify.compare_at(self.integrand, self.limits, self.result, point, poles_disagree=False)


def _is_special(bound: Expr, point: Point) -> bool:
    """Whether the point misses the bound by a multiple of 1/2."""
    sides = (f.args[0] for f in functions_in(bound) if f.name in ("gt", "ge"))
    return any(holds_at(integer(2 * side), point) for side in sides)
