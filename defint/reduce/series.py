"""A pFq or a G function while it is being reduced."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from defint.algebra.arithmetic import add, factors_of, mul, terms_of
from defint.algebra.calls import hyper, items_of, meijerg, rising
from defint.algebra.expansion import expand
from defint.algebra.nodes import MINUS_ONE, ONE, ZERO, Add, Expr, Fn, number
from defint.algebra.properties import as_int, is_integer, is_positive
from defint.algebra.rational import factor

# Past these shifts of a parameter the named function or the series is kept.
MAX_NUMERIC_SHIFT = 64
MAX_SYMBOLIC_SHIFT = 12
# The most terms, multiplied out, that the coefficients of a reduction may have.
MAX_TERMS = 300


def _multiplied_out(z: Expr) -> Expr:
    """(1 + sqrt(3)*I)**3 as -8: left as a power, it would lie on a cut unseen."""
    for base, exponent in factors_of(z):
        if (
            isinstance(base, Add)
            and not base.free
            and "%I" in str(base)
            and abs(n := as_int(exponent) or 0) > 1
        ):
            whole = expand(base ** abs(n)) if abs(n) <= MAX_NUMERIC_SHIFT else z
            if len(terms_of(whole)) == 1 and whole != z:
                z = z / base**n * whole ** (n // abs(n))
    return z


class Series(NamedTuple):
    """prod(theta + w for w in weight), applied to the function; theta = z d/dz.

    `groups` is (upper, lower) for pFq and (an, ap, bm, bq) for G. Nothing is sorted or cancelled.
    """

    groups: tuple[tuple[Expr, ...], ...]
    z: Expr
    weight: tuple[Expr, ...] = ()

    @staticmethod
    def of(function: Fn) -> Series:
        return Series(tuple(map(items_of, function.args[:-1])), _multiplied_out(factor(function.args[-1])))

    def with_groups(self, *groups: Iterable[Expr]) -> Series:
        return Series(tuple(map(tuple, groups)), self.z, self.weight)

    def weighted(self, roots: Iterable[Expr]) -> Series:
        return Series(self.groups, self.z, (*self.weight, *roots))

    @property
    def is_meijer(self) -> bool:
        return len(self.groups) == 4

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(map(len, self.groups))

    @property
    def parameters(self) -> list[Expr]:
        return [x for group in self.groups for x in group]

    @property
    def max_shift(self) -> int:
        return MAX_SYMBOLIC_SHIFT if any(x.free for x in self.parameters) else MAX_NUMERIC_SHIFT

    def node(self) -> Expr:
        """As an expression. The weight goes back into pairs of parameters."""
        if self.is_meijer:
            an, ap, bm, bq = self.groups
            ap, bm = without_common([*ap, *(-w for w in self.weight)], [*bm, *(1 - w for w in self.weight)])
            return MINUS_ONE ** len(self.weight) * meijerg(an, ap, bm, bq, self.z)
        if any(map(may_be_pole, self.weight)):
            return add(*(c * part.node() for c, part in self.unweighted()))
        upper, lower = self.groups
        poles = tuple(filter(may_be_pole, lower))
        others = [b for b in lower if b not in poles]
        above, below = without_common([*upper, *(w + 1 for w in self.weight)], [*others, *self.weight])
        return mul(*self.weight, hyper(above, [*below, *poles], self.z))

    def unweighted(self) -> list[tuple[Expr, Series]]:
        """A weighted pFq as a sum of its derivatives: the thesis's splitting lemma."""
        shares: list[Expr] = [ONE]
        for w in self.weight:
            pairs = zip([ZERO, *shares], [*shares, ZERO], strict=True)
            shares = [low + high * (w + j) for j, (low, high) in enumerate(pairs)]
        parts = []
        for j, share in enumerate(shares):
            if (size := share * self.coefficient(j) * rising(ONE, number(j)) * self.z**j) is not ZERO:
                parts.append((size, Series(tuple(tuple(x + j for x in g) for g in self.groups), self.z)))
        return parts

    def coefficient(self, k: int) -> Expr:
        """Of z**k in a pFq, without the weight."""
        upper, lower = self.groups
        if (above := mul(*(a + j for a in upper for j in range(k)))) is ZERO:
            return ZERO
        return above / mul(*(b + j for b in (*lower, ONE) for j in range(k)))

    def partial_sum(self, count: int) -> Expr:
        return add(
            *(mul(self.coefficient(k), self.z**k, *(w + k for w in self.weight)) for k in range(count))
        )


def may_be_pole(x: Expr) -> bool:
    """True for an integer that isn't known to be positive."""
    return is_integer(x) and not is_positive(x)


def without_common(left: Iterable[Expr], right: Iterable[Expr]) -> tuple[tuple[Expr, ...], tuple[Expr, ...]]:
    kept, others = [], list(right)
    for x in left:
        if x in others:
            others.remove(x)
        else:
            kept.append(x)
    return tuple(kept), tuple(others)


def paired_off(
    high: Iterable[Expr], low: Iterable[Expr], reach: int
) -> tuple[list[Expr], list[Expr], list[Expr]]:
    """Cancel gamma(h + s)/gamma(l + s) wherever h - l is 0, 1, ..., reach.

    Gives what is left of both lists, and the r of the factors s + r that the quotients leave.
    """
    tops, bottoms = list(high), list(low)
    roots: list[Expr] = []
    while True:
        gaps = [
            (k, h, x) for h in tops for x in bottoms if (k := as_int(h - x)) is not None and 0 <= k <= reach
        ]
        if not gaps:
            return tops, bottoms, roots
        gap, top, bottom = min(gaps)
        tops.remove(top)
        bottoms.remove(bottom)
        roots += [bottom + j for j in range(gap)]
