"""Continued fractions for ratios of contiguous functions (Manziy, Hladun and Ventyk 2017, section 4).

A cycle of shifts leads from F[0] = F through F[1], F[2], ... The relation among three neighbours reads
F[k-1] = b[k-1]*F[k] + a[k]*F[k+1], and so F[0]/F[1] = b[0] + a[1]/(b[1] + a[2]/(b[2] + ...)).
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import sympy as sp

from defint.contfrac.elements import Element
from defint.contfrac.errors import NoFractionError, NoSeriesError
from defint.contfrac.fraction import ContinuedFraction, Term
from defint.contfrac.inputs import checked_count, is_listing
from defint.contfrac.regions import convergence_region
from defint.contfrac.steps import steps
from defint.errors import InputError
from defint.contfrac.contiguous import Hypergeometric, Shift, three_term_relation

# The second shift of Gauss's fraction and of its confluent forms. With it, every b[k] is 1.
_GAUSS_PARTNERS: dict[Shift, Shift] = {
    (0, 1, 1): (1, 0, 1),
    (1, 0, 1): (0, 1, 1),
    (0, 1): (1, 1),
    (1, 1): (0, 1),
}


class RatioFraction(ContinuedFraction):
    """head + a1/(b1 + a2/(b2 + ...)) for F / F[shift].

    `general_term` is the pair (a_k, b_k) in the symbol `index`. `region` is a condition on the argument
    under which the fraction converges to the ratio, or None if none is known.
    """

    def __init__(self, function: Hypergeometric, cycle: list[Shift], n: int) -> None:
        free = function.argument.free_symbols - sp.Tuple(*function.parameters).free_symbols
        super().__init__(free.pop() if len(free) == 1 else function.argument, False)
        self.cycle, self._function = cycle, function
        self.index = _fresh_index(function)
        self._links = [_Link(function, cycle, place) for place in range(len(cycle))]
        last, broken = self._first_zero(2), self._first_obstacle()
        if broken is not None and broken[0] <= (n if last is None else min(n, last)):
            raise NoFractionError(f"the fraction does not exist: {broken[1]}")
        self.terminates = last is not None and last <= n
        count = last if last is not None and self.terminates else n
        links = [self._links[k % len(cycle)].at(k // len(cycle)) for k in steps(count + 1)]
        self.head = links[0][0]
        self._pairs = [(a, b) for (_, a), (b, _) in zip(links, links[1:], strict=False)]
        self.region = self._region(last, broken)

    def _terms(self) -> list[Term]:
        return self._pairs

    def _first_zero(self, which: int) -> int | None:
        """The first k where this coefficient of the relation among F[k], F[k+1] and F[k+2] vanishes."""
        period = len(self.cycle)
        found = (turn * period + i for i, link in enumerate(self._links) for turn in link.zeros(which))
        return min(found, default=None)

    def _first_obstacle(self) -> tuple[int, str] | None:
        """The first term that cannot be formed, and why."""
        found = []
        if (k := self._first_zero(0)) is not None:
            pair = " and ".join(str(self._member(k + i)) for i in (1, 2))
            found.append((k, f"at term {k} the relation joins only {pair}, and not the function before them"))
        period, slope = len(self.cycle), sum(shift[-1] for shift in self.cycle)
        for place in range(period):
            start = self._member(place)
            lower = sp.expand(start.lower[0])
            if start.pole() is not None or (slope < 0 and lower.is_Number and not lower - int(lower)):
                k = place if start.pole() is not None else place + period * -(int(lower) // slope)
                found.append((k - 2, f"it needs {self._member(k)}, whose lower parameter is at a pole"))
        return min(found, default=None)

    def _member(self, k: int) -> Hypergeometric:
        return self._function.shifted(_offset(self.cycle, *divmod(k, len(self.cycle))))

    def _region(self, last: int | None, broken: tuple[int, str] | None) -> Any:
        if broken is not None and (last is None or broken[0] <= last):
            return None
        z = self._function.argument
        if len(self._function.upper) == 2 and (z - 1).is_zero:  # the series may well diverge there
            return None
        return sp.true if last is not None else convergence_region(_offset(self.cycle, 1, 0), z)

    @cached_property
    def general_term(self) -> Term:
        k, period = self.index, len(self.cycle)
        cases: tuple[list[Any], list[Any]] = ([], [])
        for residue in range(period):
            place = (residue - 1) % period
            when = sp.Eq(sp.Mod(k, period), residue) if residue < period - 1 else sp.true
            cases[0].append((self._links[place].general((k - 1 - place) / period)[1], when))
            cases[1].append((self._links[residue].general((k - residue) / period)[0], when))
        return sp.Piecewise(*cases[0]), sp.Piecewise(*cases[1])

    @property
    def convergence(self) -> str:
        """The region, in words."""
        if self.region is None:
            return "no region is known where it converges to the ratio"
        if self.region is sp.false:
            return "it is not known to converge to the ratio at this argument"
        if self.region is sp.true:
            where = "at this argument" if self._function.argument.is_number else "for every argument"
            return f"it {'equals' if self.terminates else 'converges to'} the ratio {where}"
        return f"it converges to the ratio where {self.region}"

    def series_length(self) -> int:
        t, length = self.variable, 1
        numerators = [link.general(self.index)[1] for link in self._links]
        if isinstance(t, sp.Symbol) and all(
            part.subs(t, 0) == 0 for part in (self._function.argument, *numerators)
        ):
            for a, _ in self.terms:
                length += int(a.leadterm(t)[1])
            return length
        raise NoSeriesError("the approximants of this fraction do not follow the power series of the ratio")

    def __repr__(self) -> str:
        return f"{super().__repr__()}\n{self.convergence}"


def ratio_fraction(function: Any, shift: Any, n: int) -> RatioFraction:
    """n terms of the continued fraction for F / F[shift], where `function` is (ap, bq, z).

    Shift (0, 1, 1) gives Gauss's fraction, which alternates it with (1, 0, 1); likewise (0, 1) and (1, 1)
    alternate for 1F1. Any other shift is repeated: (1, 1, 1) gives Nörlund's fraction. A list of shifts is a
    cycle of your own, which starts with the shift of the ratio.
    """
    base, n = Hypergeometric.read(function), checked_count(n)
    items = list(shift) if is_listing(shift) else shift
    if is_listing(shift) and items and all(map(is_listing, items)):
        cycle = [base.checked_shift(item) for item in items]
    else:
        first = base.checked_shift(items)
        cycle = [first, _GAUSS_PARTNERS[first]] if first in _GAUSS_PARTNERS else [first]
    for one, other in zip(cycle, [*cycle[1:], cycle[0]], strict=True):
        if not any(one):
            raise InputError("a shift of all zeros gives the ratio 1, and no fraction")
        if not any(i + j for i, j in zip(one, other, strict=True)):
            raise InputError(f"in a cycle, the shift {other} may not undo the shift {one} before it")
    return RatioFraction(base, cycle, n)


def _offset(cycle: Sequence[Shift], turns: Any, place: int) -> list[Any]:
    """The total shift after whole turns of the cycle and `place` more steps."""
    return [turns * sum(column) + sum(column[:place]) for column in zip(*cycle, strict=True)]


def _length(expr: Any) -> int:
    return sum(1 for _ in sp.preorder_traversal(expr))


def _fresh_index(function: Hypergeometric) -> Any:
    taken = {str(symbol) for symbol in sp.Tuple(*function.parameters, function.argument).free_symbols}
    name = next(name for name in ("k", "n", "m", *(f"k{i}" for i in range(len(taken)))) if name not in taken)
    return sp.Symbol(name, integer=True, positive=True)


class _Link:
    """The relation at one place of the cycle, for any number of turns."""

    def __init__(self, function: Hypergeometric, cycle: list[Shift], place: int) -> None:
        self._turns = sp.Dummy("turns")
        first, following = cycle[place], cycle[(place + 1) % len(cycle)]
        second = tuple(i + j for i, j in zip(first, following, strict=True))
        start = function.shifted(_offset(cycle, self._turns, place))
        self._field, self._relation = three_term_relation(start, first, second)
        generators = self._field.generators
        self._slot = generators.index(self._turns) if self._turns in generators else None

    def zeros(self, which: int) -> list[int]:
        """The turns at which a coefficient vanishes; just the first, if it always does."""
        poly = self._relation[which].top
        if not poly or self._slot is None:
            return [] if poly else [0]
        turns = poly.context().gen(self._slot)
        roots = (turns - factor / factor.leading_coefficient() for factor, _ in poly.factor()[1])
        values = [root.leading_coefficient() for root in roots if root.is_constant()]
        return [int(value) for value in values if value >= 0 and value.q == 1]

    def at(self, turns: int) -> tuple[Any, Any]:
        """b[k] and a[k+1]."""
        values = {} if self._slot is None else {self._slot: turns}
        return self._quotients([g.over(g.top.subs(values), g.bottom) for g in self._relation])

    def general(self, turns: Any) -> tuple[Any, Any]:
        b, a = (
            sp.factor_terms(part.xreplace({self._turns: turns})) for part in self._quotients(self._relation)
        )
        return b, a

    def _quotients(self, relation: list[Element]) -> tuple[Any, Any]:
        b, a = (-g / relation[0] for g in relation[1:])
        # b is often 1 at z = 0, and reads better so.
        return min(self._field.leave(b), 1 + self._field.leave(b - 1), key=_length), self._field.leave(a)
