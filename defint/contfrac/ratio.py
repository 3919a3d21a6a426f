"""Continued fractions for ratios of contiguous hypergeometric functions."""

from __future__ import annotations

from typing import Any

import sympy as sp

from defint.contfrac.contiguous import Hypergeometric, Shift
from defint.contfrac.errors import NoFractionError, NoSeriesError
from defint.contfrac.fraction import ContinuedFraction, Term
from defint.contfrac.inputs import checked_count, is_listing
from defint.contfrac.recurrence import Recurrence
from defint.contfrac.regions import convergence_region
from defint.contfrac.steps import steps
from defint.errors import InputError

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

    def __init__(self, recurrence: Recurrence, n: int) -> None:
        function, end, obstacle = recurrence.function, recurrence.end(), recurrence.obstacle()
        if obstacle is not None and end is not None and end < obstacle.step:
            obstacle = None
        count = n if end is None else min(n, end)
        if obstacle is not None and obstacle.step <= count:
            raise NoFractionError(f"the fraction does not exist: {obstacle.cause}")
        self._argument = z = function.argument
        free = z.free_symbols - sp.Tuple(*function.parameters).free_symbols
        super().__init__(free.pop() if len(free) == 1 else z, count == end)
        links = [recurrence.coefficients(k) for k in steps(count + 1)]
        self.head = links[0][0]
        self._pairs = [(a, b) for (_, a), (b, _) in zip(links, links[1:], strict=False)]
        self.cycle = recurrence.cycle
        self.index = _fresh_index(function)
        self.general_term = recurrence.general_term(self.index)
        self.region = None
        # At z = 1 the functions of a 2F1 recurrence may well be infinite.
        if obstacle is None and not (len(function.upper) == 2 and (z - 1).is_zero):
            self.region = convergence_region(recurrence.offset(1), z) if end is None else sp.true

    def _terms(self) -> list[Term]:
        return self._pairs

    @property
    def convergence(self) -> str:
        """The region, in words."""
        if self.region is None:
            return "no region is known where it converges to the ratio"
        if self.region is sp.false:
            return "it is not known to converge to the ratio at this argument"
        if self.region is sp.true:
            where = "at this argument" if self._argument.is_number else "for every argument"
            return f"it {'equals' if self.terminates else 'converges to'} the ratio {where}"
        return f"it converges to the ratio where {self.region}"

    def series_length(self) -> int:
        t = self.variable
        numerator = self.general_term[0]
        cases = [value for value, _ in numerator.args] if isinstance(numerator, sp.Piecewise) else [numerator]
        if not isinstance(t, sp.Symbol) or any(part.subs(t, 0) != 0 for part in (self._argument, *cases)):
            raise NoSeriesError(
                "the approximants of this fraction do not follow the power series of the ratio"
            )
        return 1 + sum(int(a.leadterm(t)[1]) for a, _ in self.terms)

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
    return RatioFraction(Recurrence(base, cycle), n)


def _fresh_index(function: Hypergeometric) -> Any:
    taken = {str(symbol) for symbol in sp.Tuple(*function.parameters, function.argument).free_symbols}
    name = next(name for name in ("k", "n", "m", *(f"k{i}" for i in range(len(taken)))) if name not in taken)
    return sp.Symbol(name, integer=True, positive=True)
