"""Facts about complex parameters that follow from the signs of real parts."""

from __future__ import annotations

from defint.algebra import directions as d
from defint.algebra.arithmetic import add, factors_of, mul, power, split_coefficient, terms_of
from defint.algebra.expansion import expand
from defint.algebra.facts import Facts
from defint.algebra.nodes import ZERO, Add, Expr, Num
from defint.algebra.properties import is_real
from defint.algebra.rational import as_fraction, factor

_MAX_LENGTH = 1000


class PlaneFacts(Facts):
    """Adds ways to keep a sum off the negative axis, from the signs of real parts."""

    def __init__(self, *conditions: Expr) -> None:
        super().__init__(*conditions)
        self._basic = Facts(*conditions)

    def _locate(self, expr: Expr, regions: int) -> int:
        regions = super()._locate(expr, regions)
        if isinstance(expr, Add) and regions & ~d.REAL and len(terms := terms_of(expr)) == 2:
            for sign, side in ((1, d.NONPOSITIVE), (-1, d.NONNEGATIVE)):
                for first, second in (terms, terms[::-1]):
                    if regions & side and self._dominates(first * sign, second * -sign):
                        regions &= ~side
        if isinstance(expr, Add) and regions & ~d.REAL and len(expr) < _MAX_LENGTH:
            regions &= self._by_regrouping(expr)
        return regions

    def _by_regrouping(self, expr: Add) -> int:
        regions = d.ANYWHERE if (factored := factor(expr)) == expr else self.where(factored)
        real = add(*(term for term in terms_of(expr) if is_real(term)))
        rest = expr - real
        if real is ZERO or rest is ZERO:
            return regions
        regions &= d.of_sum(self.where(real), self.where(rest))
        # With c > 0, c + y <= 0 would make c**2 - y**2 <= 0.
        has_root = any(isinstance(e, Num) and e.q == 2 for _, e in factors_of(rest))
        side = {d.POSITIVE: d.NONPOSITIVE, d.NEGATIVE: d.NONNEGATIVE}.get(self.where(real))
        if has_root and side and not self.where(factor(real**2 - rest**2)) & d.NONPOSITIVE:
            regions &= ~side
        return regions

    def _dominates(self, large: Expr, small: Expr) -> bool:
        """True if large - small is no real number at or below 0.

        A**2 - B**2 is (A - B)*(A + B), two factors in the right half plane. And 1 - (N/D)**k <= 0 would
        need |re(N)| >= |re(D)|.
        """
        if isinstance(large, Num) and large.p > 0:
            top, bottom = as_fraction(small / large)
            if self._is_right(bottom) and self._is_right(bottom - top):
                return True
            large, small = bottom, top
        elif split_coefficient(large)[0].p < 0:
            return False
        roots = [_square_root(x) for x in (large, small)]
        return all(self._is_right(roots[0] + roots[1] * sign) for sign in (1, -1))

    def _is_right(self, expr: Expr) -> bool:
        return not self._basic.where(expand(expr)) & ~d.RIGHT_HALF


def _square_root(expr: Expr) -> Expr:
    """Either root: the exponents halved."""
    return mul(*(power(base, exponent / 2) for base, exponent in factors_of(factor(expr))))
