"""The way back from a fraction to its series, and the tables of Sokal 2023, section 9."""

from __future__ import annotations

from typing import Any

import sympy as sp

from defint.contfrac.driver import expanded
from defint.contfrac.errors import NoSeriesError, TooFewCoefficientsError
from defint.contfrac.evaluation import folded
from defint.contfrac.field import Field, Scalar
from defint.contfrac.fraction import ContinuedFraction
from defint.contfrac.inputs import Given, checked_count
from defint.contfrac.kinds import CFraction, JFraction
from defint.contfrac.series import Quotient, Series
from defint.contfrac.steps import steps
from defint.errors import InputError

Table = list[list[Any]]


def to_series(fraction: ContinuedFraction, n: int, *, table: bool = False) -> list[Any]:
    """The coefficients of t**0 to t**n in the fraction's power series.

    With `table`, the Stieltjes-Rogers table of an S-fraction or the Jacobi-Rogers table of a J-fraction.
    """
    n = checked_count(n)
    if not isinstance(fraction, ContinuedFraction):
        raise InputError(f"a continued fraction is needed, not {type(fraction).__name__}")
    if table:
        tabulate = jacobi_rogers_table if isinstance(fraction, JFraction) else stieltjes_rogers_table
        return tabulate(fraction, n)
    _require(fraction, n + 1)
    t = fraction.variable
    if not isinstance(t, sp.Symbol):
        raise NoSeriesError(f"the fraction has no power series: its argument {t} is not a variable")
    if isinstance(fraction, JFraction) or _is_stieltjes(fraction):
        field, rows = _paths(fraction, n, full=False)
        scale = field.enter(fraction.terms[0][0])
        return [field.leave(row[0] * scale, factored=False) for row in rows]

    def divide(parts: list[Quotient]) -> list[Any]:
        head, *rest = (_series_of(part, n + 1) for part in parts)
        top, bottom = folded(head, list(zip(rest[::2], rest[1::2], strict=True)), Series.of(head.field, [1]))
        series = _series_of(Quotient(top, bottom), n + 1)
        return [head.field.leave(series[i], factored=False) for i in range(n + 1)]

    parts = [fraction.head, *(part for term in fraction.terms for part in term)]
    return expanded(divide, [Given(t, expr=part) for part in parts], n + 1)


def stieltjes_rogers_table(fraction: ContinuedFraction, n: int, kind: int = 1) -> Table:
    """Rows 0 to n of the generalized Stieltjes-Rogers polynomials S[n][k] of the first or second kind."""
    n = checked_count(n)
    if not _is_stieltjes(fraction):
        raise InputError(
            "only an S-fraction has a Stieltjes-Rogers table, and a J-fraction a Jacobi-Rogers table"
        )
    if kind not in (1, 2):
        raise InputError(f"kind must be 1 or 2, not {kind!r}")
    return _table(fraction, n, int(kind) - 1)


def jacobi_rogers_table(fraction: ContinuedFraction, n: int) -> Table:
    """Rows 0 to n of the generalized Jacobi-Rogers polynomials J[n][k]. An S-fraction is contracted first."""
    n = checked_count(n)
    if not isinstance(fraction, JFraction) and not _is_stieltjes(fraction):
        raise InputError("only a J-fraction or an S-fraction has a Jacobi-Rogers table")
    return _table(fraction, n, 0)


def _is_stieltjes(fraction: Any) -> bool:
    return isinstance(fraction, CFraction) and all(power == 1 for power in fraction.powers)


def _require(fraction: ContinuedFraction, length: int) -> None:
    if not fraction.terminates and (known := fraction.series_length()) < length:
        raise TooFewCoefficientsError(
            f"too few terms: they determine {known} coefficients of the series, and {length} are needed"
        )


def _series_of(quotient: Quotient, order: int) -> Series:
    regular = quotient.regular()
    if regular is None:
        raise NoSeriesError("the fraction has no power series: it has a pole at 0")
    return regular.divided(order)


def _table(fraction: Any, n: int, offset: int) -> Table:
    _require(fraction, 2 * n + offset if n else 0)
    field, rows = _paths(fraction, n, full=True, offset=offset)
    return [[field.leave(entry, factored=False) for entry in row] for row in rows]


def _paths(fraction: Any, n: int, full: bool, offset: int = 0) -> tuple[Field, list[list[Scalar]]]:
    """Weighted Motzkin paths by length and final height, by Sokal's (9.5); only height 0, unless `full`."""
    if isinstance(fraction, JFraction):
        field = Field([fraction.scale, *fraction.gammas[:n], *fraction.betas[:n]])
        level, fall = (_padded(field, values[:n], n + 1) for values in (fraction.gammas, fraction.betas))
    else:  # (9.7) and (9.8)
        field = Field(fraction.alphas[: 2 * n + 2])
        alphas = _padded(field, [sp.S.Zero, *fraction.alphas[1 : 2 * n + 2]], 2 * n + 4)[offset:]
        level = [alphas[2 * k] + alphas[2 * k + 1] for k in range(n + 1)]
        fall = [alphas[2 * k + 1] * alphas[2 * k + 2] for k in range(n + 1)]
    row = [field.one]
    rows = [row]
    for length in steps(n, "rows"):
        last = [field.zero, *row, field.zero, field.zero]
        height = length + 1 if full else min(length + 1, n - length - 1)
        row = [last[k] + level[k] * last[k + 1] + fall[k] * last[k + 2] for k in range(height + 1)]
        rows.append(row if full else row[:1])
    return field, rows


def _padded(field: Field, values: list[Any], length: int) -> list[Scalar]:
    return [field.enter(value) for value in values] + [field.zero] * (length - len(values))
