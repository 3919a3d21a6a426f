"""The differential equation that pFq and G share, and the order in which to shift its parameters."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

Poly = Any  # flint.fmpq_mpoly


class SingularShift(ArithmeticError):
    """The shifted function is not a combination of the base and its derivatives."""


@dataclass(frozen=True)
class Equation:
    """prod(theta + r for the roots from `split` on) F = sign * z * prod(theta + r for the others) F.

    Here theta = z d/dz. Applying theta + r to F raises a root r before `split` by one, or lowers a later
    one, and multiplies F by r if F is a series, or by the root's entry in `signs` if F is a G function.
    """

    roots: tuple[Poly, ...]
    split: int
    sign: int = 1
    signs: tuple[int, ...] | None = None

    @staticmethod
    def of_series(upper: Sequence[Poly], lower: Sequence[Poly], zero: Poly) -> Equation:
        return Equation((*(zero + a for a in upper), *(zero + b - 1 for b in lower), zero), len(upper))

    @staticmethod
    def of_meijer(an: Sequence[Poly], ap: Sequence[Poly], bm: Sequence[Poly], bq: Sequence[Poly]) -> Equation:
        roots = (*(1 - a for a in (*an, *ap)), *(-b for b in (*bm, *bq)))
        signs = (1,) * len(an) + (-1,) * (len(ap) + len(bm)) + (1,) * len(bq)
        return Equation(roots, len(an) + len(ap), (-1) ** (len(ap) + len(bm)), signs)

    def root_shift(self, shift: Sequence[int]) -> list[int]:
        """What a shift of the parameters, in the order in which they were given, does to the roots."""
        return [*shift, 0] if self.signs is None else [-k for k in shift]

    def path(self, shift: Sequence[int]) -> list[tuple[int, int]]:
        """Unit steps (index of a root, +1 or -1) that lead from the shifted roots back to these.

        Where an early root exceeds a late one by a positive integer, F has lost a solution of its equation,
        and no operator brings that back. So the path never leads into such a region from outside it.
        """
        offsets = self.root_shift(shift)
        walls = [
            (i, j, gap)
            for i in range(self.split)
            for j in range(self.split, len(self.roots))
            if (gap := as_integer(self.roots[i] - self.roots[j])) is not None
        ]

        def sides() -> list[bool]:
            return [gap + offsets[i] - offsets[j] > 0 for i, j, gap in walls]

        at_base = [gap > 0 for _, _, gap in walls]
        here = sides()
        if any(base and not now for base, now in zip(at_base, here, strict=True)):
            raise SingularShift
        steps = []
        while any(offsets):
            # The longest way first: moving along the diagonal keeps the polynomials small.
            for index in sorted((i for i, k in enumerate(offsets) if k), key=lambda i: -abs(offsets[i])):
                step = -1 if offsets[index] > 0 else 1
                offsets[index] += step
                there = sides()
                if all(new in (old, base) for new, old, base in zip(there, here, at_base, strict=True)):
                    break
                offsets[index] -= step
            else:
                raise SingularShift
            steps.append((index, step))
            here = there
        return steps


def as_integer(value: Poly) -> int | None:
    if not value.is_constant():
        return None
    constant = value.coeffs()[0] if value else 0
    return int(constant) if constant.denominator == 1 else None
