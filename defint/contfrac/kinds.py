"""The C-, S-, J- and delta-fractions. Each can be built from its coefficients, too."""

from __future__ import annotations

from typing import Any

import sympy as sp

from defint.contfrac.fraction import ContinuedFraction, Term
from defint.contfrac.inputs import checked_scalar, checked_scalars, checked_variable, is_integer, is_listing
from defint.errors import InputError


def _times(coefficient: Any, power: Any) -> Any:
    """t*(a + 1)/2, where the plain product is t*(a/2 + 1/2)."""
    return sp.Mul(*coefficient.primitive(), power) if coefficient.is_Add else coefficient * power


class CFraction(ContinuedFraction):
    """alphas[0]/(1 - alphas[1]*t**powers[0]/(1 - alphas[2]*t**powers[1]/(1 - ...)))"""

    first_index = 0

    def __init__(self, alphas: Any, powers: Any, t: Any, *, terminates: bool = False) -> None:
        super().__init__(checked_variable(t), terminates)
        self.alphas = checked_scalars(alphas, "alphas", t)
        if not self.alphas:
            raise InputError("alphas is empty: it starts with the constant term of the series")
        powers = list(powers) if is_listing(powers) else [None]
        if len(powers) != len(self.alphas) - 1 or not all(is_integer(p) and p > 0 for p in powers):
            raise InputError("powers must hold one positive integer for each alpha after the first")
        self.powers = [int(p) for p in powers]

    def _terms(self) -> list[Term]:
        numerators = [
            _times(alpha, -(self.variable**p)) for alpha, p in zip(self.alphas[1:], self.powers, strict=True)
        ]
        return [(a, sp.S.One) for a in (self.alphas[0], *numerators)]

    def series_length(self) -> int:
        return sum(self.powers) + 1


class SFraction(CFraction):
    """alphas[0]/(1 - alphas[1]*t/(1 - alphas[2]*t/(1 - ...)))"""

    def __init__(self, alphas: Any, t: Any, *, terminates: bool = False) -> None:
        alphas = checked_scalars(alphas, "alphas", checked_variable(t))
        super().__init__(alphas, [1] * (len(alphas) - 1), t, terminates=terminates)


class JFraction(ContinuedFraction):
    """scale/(1 - gammas[0]*t - betas[0]*t**2/(1 - gammas[1]*t - betas[1]*t**2/(1 - ...)))

    There is one more gamma than there are betas, unless the series stopped just short of the last gamma.
    """

    first_index = 0

    def __init__(self, gammas: Any, betas: Any, t: Any, *, scale: Any = 1, terminates: bool = False) -> None:
        super().__init__(checked_variable(t), terminates)
        self.gammas, self.betas = checked_scalars(gammas, "gammas", t), checked_scalars(betas, "betas", t)
        self.scale = checked_scalars([scale], "the scale", t)[0]
        if len(self.gammas) - len(self.betas) not in (0, 1):
            raise InputError("there must be as many gammas as betas, or one more")

    def _terms(self) -> list[Term]:
        t = self.variable
        numerators = [self.scale, *(_times(beta, -(t**2)) for beta in self.betas)]
        return [
            (a, 1 + _times(gamma, -t))
            for a, gamma in zip(numerators, [*self.gammas, sp.S.Zero], strict=False)
        ]

    def series_length(self) -> int:
        return len(self.gammas) + len(self.betas) + 1


class DeltaFraction(ContinuedFraction):
    """b0 - deltas[0]*z + ds[0]*z/(1 - deltas[1]*z + ds[1]*z/(1 - deltas[2]*z + ...))"""

    def __init__(self, b0: Any, ds: Any, deltas: Any, z: Any, *, terminates: bool = False) -> None:
        super().__init__(checked_variable(z), terminates)
        self.b0, self.ds = checked_scalar(b0, "b0"), checked_scalars(ds, "ds", z)
        deltas = checked_scalars(deltas, "deltas")
        if len(deltas) != len(self.ds) + 1 or any(delta not in (0, 1) for delta in deltas):
            raise InputError("deltas must hold zeros and ones, one more of them than there are ds")
        self.deltas = [int(delta) for delta in deltas]
        self.head = self.b0 - self.deltas[0] * z

    def _terms(self) -> list[Term]:
        z = self.variable
        return [(_times(d, z), 1 - delta * z) for d, delta in zip(self.ds, self.deltas[1:], strict=True)]

    def series_length(self) -> int:
        return len(self.ds) + 1
