"""Lange's regular delta-fraction of a series (Cooper 1989, section 1).

Its tails are W[n] = d[n]*z/(1 - delta[n]*z + W[n+1]), and delta[n] is 1 just where d[n+1] would else be 0.
"""

from __future__ import annotations

from typing import Any, Protocol

from defint.contfrac.driver import Run
from defint.contfrac.field import Scalar
from defint.contfrac.inputs import checked_count
from defint.contfrac.kinds import DeltaFraction
from defint.contfrac.series import Quotient, Series
from defint.contfrac.steps import steps
from defint.contfrac.viscovatov import from_series

_TRUSTED_ZEROS = 2  # after a delta of 1, a single zero at the end of a list may well be another such gap


class Tail(Protocol):
    """A tail W with W(0) = 0, known in some way."""

    @property
    def rest(self) -> Series:
        """A series that is zero just if W is, and has a constant term just if W'(0) is not 0."""

    def plus_z(self) -> Tail:
        """W + z."""

    def peeled(self) -> tuple[Scalar, Tail]:
        """d and V, where W = d*z/(1 + V)."""


def delta_fraction(f: Any, z: Any, n: int) -> DeltaFraction:
    """b0 - delta0*z + d1*z/(1 - delta1*z + d2*z/(1 - ...)) for the series f, up to d_n and delta_n.

    Every series has one, and it terminates if and only if f is rational. `f` is as in c_fraction.
    """
    n = checked_count(n)

    def algorithm(series: Quotient) -> Run[DeltaFraction]:
        b0 = series.top[0]
        return unfold(b0, _SeriesTail((series.top - series.bottom * b0).shifted(-1), series.bottom), z, n)

    return from_series(algorithm, f, z, n + 2)


def unfold(b0: Scalar, tail: Tail, z: Any, n: int) -> Run[DeltaFraction]:
    """The delta-fraction of b0 + tail."""
    field = tail.rest.field
    ds: list[Scalar] = []
    deltas: list[int] = []
    for k in steps(n + 1):
        rest, stride = tail.rest, _TRUSTED_ZEROS if any(deltas) else 1
        if rest.order == 0:
            break
        gap = rest.valuation()
        deltas.append(int(gap != 0))
        if k == n or (gap is None and rest.order >= stride):
            break
        d, tail = (tail.plus_z() if deltas[-1] else tail).peeled()
        ds.append(d)

    def build(terminates: bool) -> DeltaFraction:
        flags = [*deltas[: len(ds)], 0] if terminates else deltas
        return DeltaFraction(field.leave(b0), [field.leave(d) for d in ds], flags, z, terminates=terminates)

    return Run(build, len(deltas) == n + 1, rest, stride)


class _SeriesTail:
    """z*rest/bottom, where bottom(0) = 1."""

    def __init__(self, rest: Series, bottom: Series) -> None:
        self.rest, self.bottom = rest, bottom

    def plus_z(self) -> _SeriesTail:
        return _SeriesTail(self.rest + self.bottom, self.bottom)

    def peeled(self) -> tuple[Scalar, _SeriesTail]:
        d = self.rest[0]
        top = self.rest / d
        return d, _SeriesTail((self.bottom - top).shifted(-1), top)
