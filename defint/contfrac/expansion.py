"""The power series of a SymPy expression at 0."""

from __future__ import annotations

from functools import reduce
from math import lcm
from typing import Any

import sympy as sp
from sympy.core.function import ArgumentIndexError, PoleError

from defint.contfrac import taylor
from defint.contfrac.errors import NoSeriesError
from defint.contfrac.field import MAX_DEGREE, Field, Scalar
from defint.contfrac.series import EXACT, Quotient, Series
from defint.deadline import checkpoint
from defint.errors import TooLargeError

MAX_SYMPY_ORDER = 130
_QUOTIENTS = {
    sp.tan: (sp.sin, sp.cos),
    sp.cot: (sp.cos, sp.sin),
    sp.sec: (None, sp.cos),
    sp.csc: (None, sp.sin),
    sp.tanh: (sp.sinh, sp.cosh),
    sp.coth: (sp.cosh, sp.sinh),
    sp.sech: (None, sp.cosh),
    sp.csch: (None, sp.sinh),
    sp.sinc: (sp.sin, sp.Id),
}
# These are expanded by integrating their derivatives, which are simpler than they are.
_PRIMITIVES = (
    *(sp.log, sp.asin, sp.acos, sp.atan, sp.acot, sp.asinh, sp.acosh, sp.atanh),
    *(sp.erf, sp.erfc, sp.erfi, sp.Si, sp.Shi, sp.fresnels, sp.fresnelc),
)
_NOT_ANALYTIC = (sp.re, sp.im, sp.arg, sp.conjugate, sp.Piecewise, sp.Max, sp.Min, sp.floor, sp.ceiling)


class _Unexpandable(Exception):
    """This part has no series that can be found here, though the whole expression may have one."""


def expand(expr: Any, t: Any, field: Field, order: int) -> Quotient:
    """`expr` as a quotient of series whose parts are expanded to about `order` terms."""
    try:
        return _through_roots(expr, t, field, order)
    except _Unexpandable:
        pass
    if (rewritten := _as_hypergeometric(expr, t)) != expr:
        try:
            return _through_roots(rewritten, t, field, order)
        except _Unexpandable:
            pass
    return Quotient.of(Series.of(field, [field.enter(c) for c in _by_sympy(expr, t, order)], order))


def _through_roots(expr: Any, t: Any, field: Field, order: int) -> Quotient:
    """Expand in a root of t where there is one: cos(sqrt(t)) has a series, though sqrt(t) has none."""
    roots = [
        p for p in expr.atoms(sp.Pow) if p.exp.is_Rational and p.base.as_independent(t, as_Add=False)[1] == t
    ]
    degree = lcm(*(root.exp.q for root in roots))
    if degree == 1:
        return _Expander(t, field, order).quotient(expr)
    s = sp.Dummy(positive=True)
    if degree * order > 4 * MAX_DEGREE:
        raise _Unexpandable
    series = _Expander(s, field, degree * order).series(expr.xreplace({t: s**degree}))
    if any(i % degree and not field.is_zero(series[i]) for i in range(series.length())):
        raise NoSeriesError(f"{expr} has a branch point at {t} = 0")
    coefficients = [series[i] for i in range(0, series.order, degree)]
    return Quotient.of(Series.of(field, coefficients, len(coefficients)))


def _as_hypergeometric(expr: Any, t: Any) -> Any:
    """Bessel functions and their kin as pFq, with the powers of t merged so that they can cancel."""
    import defint

    s = sp.Dummy(positive=True)
    known = (*taylor.PERIODIC, *_QUOTIENTS, *_PRIMITIVES, sp.hyper, sp.Abs, sp.sign, *_NOT_ANALYTIC)
    special = [f for f in expr.atoms(sp.Function) if f.has(t) and not isinstance(f, known)]
    forms = {f: defint.to_hyper(f.xreplace({t: s})) for f in sorted(special, key=sp.default_sort_key)}
    forms = {f: form for f, form in forms.items() if form.has(sp.hyper)}
    if not forms or expr.has(sp.Abs, sp.sign, *_NOT_ANALYTIC):
        return expr
    return sp.powsimp(sp.expand_power_base(expr.xreplace(forms).xreplace({t: s}))).xreplace({s: t})


def _by_sympy(expr: Any, t: Any, order: int) -> list[Any]:
    if order > MAX_SYMPY_ORDER:
        raise TooLargeError(f"{expr} can be expanded only to order {MAX_SYMPY_ORDER}: give its coefficients")
    refusal = NoSeriesError(f"{expr} has no power series at {t} = 0, or none that can be found")
    if any(part.has(t) for part in expr.atoms(*_NOT_ANALYTIC)):
        raise refusal
    x = sp.Dummy()
    # A function with a kink or a jump has one series to the right of 0 and another to the left.
    sides = []
    for side, length in (("+", order), ("-", order if expr.has(sp.Abs, sp.sign, sp.Pow) else 2)):
        try:
            polynomial = sp.series(expr.xreplace({t: x}), x, 0, length, side).removeO().expand()
        except (PoleError, NotImplementedError, ValueError, TypeError, ArgumentIndexError):
            raise refusal from None
        if not polynomial.is_polynomial(x) or polynomial.has(sp.nan, sp.zoo, sp.oo, -sp.oo):
            raise refusal
        sides.append([polynomial.coeff(x, k) for k in range(length)])
    if any(sp.expand(right - left) != 0 for right, left in zip(*sides, strict=False)):
        raise refusal
    return sides[0]


class _Expander:
    def __init__(self, t: Any, field: Field, order: int) -> None:
        self.t, self.field, self.order = t, field, order
        self._done: dict[Any, Quotient] = {t: Quotient.of(Series.of(field, [0, 1]))}

    def quotient(self, expr: Any) -> Quotient:
        if expr not in self._done:
            checkpoint()
            self._done[expr] = self._expanded(expr)
        return self._done[expr]

    def series(self, expr: Any) -> Series:
        regular = self.quotient(expr).regular()
        if regular is None:
            raise _Unexpandable
        return regular.divided(self.order)

    def _constant(self, expr: Any) -> Scalar:
        if expr.has(sp.nan, sp.zoo, sp.oo, -sp.oo, sp.AccumBounds, self.t):
            raise _Unexpandable
        return self.field.enter(expr)

    def _expanded(self, expr: Any) -> Quotient:
        if not expr.has(self.t):
            return Quotient.of(Series.of(self.field, [self._constant(expr)]))
        if expr.is_Add or expr.is_Mul:
            return reduce(Quotient.plus if expr.is_Add else Quotient.times, map(self.quotient, expr.args))
        if expr.is_Pow and expr.exp.is_Integer:
            if abs(expr.exp) > MAX_DEGREE:
                raise TooLargeError(f"a polynomial has a degree above {MAX_DEGREE}")
            return self.quotient(expr.base).power(int(expr.exp))
        if expr.is_Pow and expr.exp.has(self.t):
            return self.quotient(sp.exp(expr.exp * sp.log(expr.base), evaluate=False))
        if expr.func in _QUOTIENTS:
            top, bottom = (self.quotient(f(*expr.args) if f else sp.S.One) for f in _QUOTIENTS[expr.func])
            return top.times(bottom.power(-1))
        if expr.is_Pow:
            return Quotient.of(self._power(expr.base, expr.exp))
        if isinstance(expr, sp.hyper):
            return Quotient.of(self._hyper(expr))
        if isinstance(expr, _PRIMITIVES):
            return Quotient.of(self._primitive(expr))
        if isinstance(expr, taylor.PERIODIC):
            if self.quotient(expr.args[0]).regular() is None:
                raise NoSeriesError(
                    f"the argument of {expr.func} has a pole at 0, so there is no power series"
                )
            point, rest = self._split(expr.args[0])
            return Quotient.of(rest.substituted_in(taylor.periodic(self.field, expr.func, point, self.order)))
        raise _Unexpandable

    def _split(self, expr: Any) -> tuple[Any, Series]:
        """The value at 0, and the series of the rest."""
        series = self.series(expr)
        point = sp.S.Zero if self.field.is_zero(series[0]) else self.field.exact(series[0])
        return point, series - Series.of(self.field, [series[0]])

    def _power(self, base: Any, exponent: Any) -> Series:
        point, rest = self._split(base)
        if point == 0:
            raise _Unexpandable
        coefficients = taylor.hypergeometric(self.field, [-self._constant(exponent)], [], self.order)
        return self._composed(coefficients, rest / -self._constant(point)) * self._constant(point**exponent)

    def _hyper(self, expr: Any) -> Series:
        point, rest = self._split(expr.argument)
        if point != 0:
            raise _Unexpandable
        upper, lower = ([self._constant(p) for p in parameters] for parameters in (expr.ap, expr.bq))
        coefficients = taylor.hypergeometric(self.field, upper, lower, self.order)
        argument = self.quotient(expr.argument)
        if len(coefficients) < self.order and argument.bottom.is_one() and argument.top.order == EXACT:
            terms = (argument.top**k * coefficient for k, coefficient in enumerate(coefficients))
            return reduce(Series.__add__, terms)
        return self._composed(coefficients, rest)

    def _composed(self, coefficients: list[Scalar], inner: Series) -> Series:
        return inner.substituted_in(coefficients + [self.field.zero] * (self.order - len(coefficients)))

    def _primitive(self, expr: Any) -> Series:
        point, _ = self._split(expr.args[0])
        if expr.func is sp.acot and point == 0:  # it jumps there
            raise _Unexpandable
        start = self._constant(expr.func(point))
        slope = self.series(expr.diff(self.t))
        return Series.of(
            self.field, [start, *(slope[k] / (k + 1) for k in range(slope.order))], slope.order + 1
        )
