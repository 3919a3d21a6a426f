"""Series to C-, S- and J-fraction, by the refined Euler-Viscovatov algorithm (Sokal 2023, sections 2 and 6).

The tails of the fraction are quotients g[k]/g[k-1] of series with constant term 1. The g[k] obey a linear
recurrence, so no series is ever multiplied or divided by another.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from defint.contfrac.driver import F, Run, drive
from defint.contfrac.errors import NoFractionError, NoSeriesError
from defint.contfrac.field import Scalar
from defint.contfrac.inputs import Given, checked_count, checked_variable, is_listing
from defint.contfrac.kinds import CFraction, JFraction, SFraction
from defint.contfrac.series import Quotient, Series
from defint.contfrac.steps import steps

_STEPS_BETWEEN_DIVISIONS = 48


def c_fraction(f: Any, t: Any, n: int) -> CFraction:
    """alpha0/(1 - alpha1*t**p1/(1 - alpha2*t**p2/(1 - ...))) for the series f, up to alpha_n.

    `f` is a list of coefficients, a SymPy expression in `t`, or a pair (numerator, denominator) of these.
    """
    n = checked_count(n)
    return from_series(lambda series: _corresponding(series, t, n, regular=False), f, t, n + 1)


def s_fraction(f: Any, t: Any, n: int) -> SFraction:
    """alpha0/(1 - alpha1*t/(1 - alpha2*t/(1 - ...))) for the series f, up to alpha_n.

    `f` is as in c_fraction.
    """
    n = checked_count(n)
    return from_series(lambda series: _corresponding(series, t, n, regular=True), f, t, n + 1)


def j_fraction(f: Any, t: Any, n: int) -> JFraction:
    """scale/(1 - gamma0*t - beta1*t**2/(1 - gamma1*t - ...)) for the series f, up to beta_n and gamma_n.

    `f` is as in c_fraction. A list of just 2n + 1 coefficients gives all but gamma_n.
    """
    n = checked_count(n)
    return from_series(lambda series: _jacobi(series, t, n), f, t, 2 * n + 1)


def from_series(algorithm: Callable[[Quotient], Run[F]], f: Any, t: Any, needed: int) -> F:
    """Run an algorithm that takes one regular quotient on the user's `f`."""
    t = checked_variable(t)
    if isinstance(f, (tuple, list)) and len(f) == 2 and any(_is_series(part, t, type(f)) for part in f):
        inputs = [Given.read(f[0], t, "the numerator"), Given.read(f[1], t, "the denominator")]
    else:
        inputs = [Given.read(f, t, "the series")]

    def on_quotient(parts: list[Quotient]) -> Run[F]:
        quotient = (parts[0].times(parts[1].power(-1)) if parts[1:] else parts[0]).regular()
        if quotient is None:
            raise NoSeriesError(f"the function has a pole at {t} = 0, and so no power series")
        return algorithm(quotient)

    def residual(approximant: Any) -> Any:
        return inputs[0].expr - approximant * (inputs[1].expr if inputs[1:] else 1)

    return drive(on_quotient, inputs, needed, residual)


def _is_series(part: Any, t: Any, container: type) -> bool:
    return is_listing(part) or (container is tuple and t in getattr(part, "free_symbols", ()))


def _start(series: Quotient, kind: str) -> tuple[Scalar, Series, Series]:
    """alpha0, g[-1] and g[0]."""
    constant = series.top[0]
    if series.top.field.is_zero(constant):
        raise NoFractionError(
            f"there is no {kind}-fraction, since the constant term is zero: "
            "divide the series by a power of the variable, or use delta_fraction"
        )
    return constant, series.bottom, series.top / constant


def _corresponding(series: Quotient, t: Any, n: int, regular: bool) -> Run[Any]:
    field = series.top.field
    constant, older, newer = _start(series, "S" if regular else "C")
    alphas, powers = [constant], []
    # older and newer are g[k] and g[k+1] times their leading terms, which spares a shift and a division.
    older, newer, start = newer, newer - older, 0
    for k in steps(n):
        if (following := newer.valuation(start)) is None:
            break
        power = following - start
        if regular and power > 1:
            raise NoFractionError(
                f"there is no S-fraction: alpha_{k + 1} would be zero, but the fraction does not end there "
                f"(the next term has {t}**{power}); use c_fraction"
            )
        alphas.append(newer[following] / older[start])
        powers.append(power)
        if field.is_rational and alphas[-1].q == 1 and (k + 1) % _STEPS_BETWEEN_DIVISIONS:
            older, newer, start = newer, newer.minus_multiple(older, alphas[-1], power), following
        else:
            tail = newer.shifted(-following) / newer[following]
            older, newer, start = tail, tail - older.shifted(-start) / older[start], 0

    def build(terminates: bool) -> CFraction:
        values = [field.leave(alpha) for alpha in alphas]
        if regular:
            return SFraction(values, t, terminates=terminates)
        return CFraction(values, powers, t, terminates=terminates)

    return Run(build, len(powers) == n, newer.shifted(-start - 1), max(powers, default=1))


def _jacobi(series: Quotient, t: Any, n: int) -> Run[JFraction]:
    field = series.top.field
    scale, older, newer = _start(series, "J")
    gammas: list[Scalar] = []
    betas: list[Scalar] = []
    for k in steps(n + 1):
        rest = (newer - older).shifted(-1)
        if rest.order == 0:
            break
        gammas.append(rest[0])
        rest = (rest - newer * gammas[-1]).shifted(-1)
        if k == n or (gap := rest.valuation()) is None:
            break
        if gap:
            raise NoFractionError(
                f"there is no J-fraction: beta_{k + 1} would be zero, but the fraction does not end there; "
                "use c_fraction"
            )
        betas.append(rest[0])
        older, newer = newer, rest / betas[-1]

    def build(terminates: bool) -> JFraction:
        levels, falls = ([field.leave(value) for value in values] for values in (gammas, betas))
        return JFraction(levels, falls, t, scale=field.leave(scale), terminates=terminates)

    return Run(build, len(betas) == n, rest)
