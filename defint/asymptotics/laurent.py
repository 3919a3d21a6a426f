"""Laurent expansion in a parameter: the one mechanism for degenerate cases and for derivatives in
an exponent.
"""

from __future__ import annotations

from math import factorial

from defint.algebra.arithmetic import add, mul, power, terms_of
from defint.algebra.calls import call, gamma, hyper, items_of, listed, log
from defint.algebra.conditions import conjuncts, is_call, is_generic
from defint.algebra.derivative import UnknownDerivative
from defint.algebra.nodes import ONE, ZERO, Add, E, Expr, Fn, Mul, Singular, Sym, number, raw_call
from defint.algebra.properties import as_int
from defint.algebra.traversal import has_function, substitute
from defint.asymptotics import truncated
from defint.asymptotics.behaviour import NOT_ANALYTIC, formulas, obstacles, stand_in
from defint.asymptotics.perturbed import cancels, is_regular, separated, special_value, starting_value
from defint.asymptotics.terms import FAILURES, Unknown
from defint.asymptotics.truncated import (
    Truncated,
    composed,
    polynomial,
    total,
    unit_exp,
    unit_log,
    unit_power,
)
from defint.context import Context
from defint.rulebook.matching import match

# Stands for a derivative that no rule gives. It may cancel against another.
_UNKNOWN = "unknown_derivative"
_MAX_NESTING = 60
_MAX_TERMS = 16


class Laurent:
    """`series(expr, n)` aims at n terms; it gives fewer where terms cancel or a derivative is not known."""

    def __init__(self, epsilon: Sym, context: Context, rewrites: bool) -> None:
        self.epsilon, self.context, self.rewrites = epsilon, context, rewrites
        self.lacked_a_derivative = False
        self._done: dict[tuple[Expr, int], Truncated] = {}
        self._nesting = 0

    def through(self, expr: Expr, order: int) -> Truncated:
        """The series at least up to `order`."""
        if isinstance(expr, Add):
            return total([self.through(term, order) for term in terms_of(expr)])
        n = 1
        while (series := self.series(expr, n)).end <= order:
            n += order + 1 - series.end
            if n > _MAX_TERMS + max(order, 0) or (self.lacked_a_derivative and n > order + 6):
                raise Unknown
        return series

    def series(self, expr: Expr, n: int) -> Truncated:
        if self.epsilon not in expr.free:
            return Truncated((ONE, *[ZERO] * (n - 1)), 0, expr)
        if (expr, n) not in self._done:
            if isinstance(expr, Add):
                result = self._sum(expr, n)
            elif isinstance(expr, Mul):
                result = self._product(expr, n)
            elif isinstance(expr, Fn):
                result = self._function(expr, n)
            else:
                result = Truncated((ONE, *[ZERO] * (n - 1)), 1)
            self._done[expr, n] = result
        return self._done[expr, n]

    def _sum(self, expr: Add, n: int) -> Truncated:
        """A term of a higher order is expanded less far, which lets the splitting of a pFq come to an end."""
        firsts = [(term, self.series(term, 1)) for term in terms_of(expr)]
        end = min(first.low for _, first in firsts) + n
        return total(
            [first if first.end >= end else self.series(term, end - first.end + 1) for term, first in firsts]
        )

    def _regular(self, expr: Expr, n: int) -> list[Expr]:
        """Between 1 and n Taylor coefficients."""
        series = self.series(expr, n)
        return (series if series.end > 0 else self.through(expr, 0)).regular()[:n]

    def _monic(self, expr: Expr, n: int) -> Truncated:
        """With the terms made up for that cancelled."""
        for extra in (0, 1, 2, 4, 8):
            series = self.series(expr, n + extra).monic()
            if len(series.terms) >= n or (series.terms and self.lacked_a_derivative):
                break
        if not series.terms:
            raise Unknown
        return series._replace(terms=series.terms[:n])

    def _product(self, expr: Mul, n: int) -> Truncated:
        """Gammas and exponentials are joined by adding their logarithms, which keeps the
        coefficients short.
        """
        fixed: list[Expr] = [expr.coefficient]
        logarithms, others = [], []
        for base, exponent in expr.factors:
            if self.epsilon in exponent.free:
                terms = self._regular(exponent if base is E else exponent * self._logarithm(base), n)
                is_fixed = self.epsilon not in base.free
                fixed.append(
                    power(base, self._regular(exponent, 1)[0]) if is_fixed else self._start(base, exponent)
                )
                logarithms.append(terms)
            elif self.epsilon not in base.free:
                fixed.append(power(base, exponent))
            elif isinstance(base, Fn) and base.name == "gamma" and self._replacement(base, n) is None:
                value, terms = self._gamma(base, n)
                fixed.append(power(value, exponent))
                logarithms.append([term * exponent for term in terms])
            else:
                others.append(self._power(base, exponent, n))
        count = min(map(len, logarithms), default=n)
        result = Truncated(unit_exp([add(*(x[k] for x in logarithms)) for k in range(count)]), 0, mul(*fixed))
        for other in others:
            result = truncated.times(result, other)
        return result

    def _start(self, base: Expr, exponent: Expr) -> Expr:
        return power(self._regular(base, 1)[0], self._regular(exponent, 1)[0])

    def _logarithm(self, expr: Expr) -> Expr:
        return raw_call("log", (expr,)) if self.epsilon in expr.free else log(expr)

    def _power(self, base: Expr, exponent: Expr, n: int) -> Truncated:
        count = as_int(exponent)
        if count is not None and 0 < count <= 3:
            result = series = self.series(base, n)
            for _ in range(count - 1):
                result = truncated.times(result, series)
            return result
        terms, low, factor = self._monic(base, n)
        if low and count is None:
            raise Unknown
        return Truncated(unit_power(terms, exponent), low * (count or 0), power(factor, exponent))

    def _gamma(self, function: Fn, n: int) -> tuple[Expr, list[Expr]]:
        """The value, and the series of the logarithm."""
        inner = self._regular(function.args[0], n)
        outer = [
            special_value(call("polygamma", number(k - 1), inner[0]), self.context) / factorial(k)
            for k in range(1, n)
        ]
        return gamma(inner[0]), composed([ZERO, *outer], inner)

    def _function(self, function: Fn, n: int) -> Truncated:
        if function.name == "O":
            return Truncated((), self._monic(function.args[0], 1).low)
        if function.name == "log":
            terms, low, factor = self._monic(function.args[0], n)
            if low:
                raise Unknown
            return total([Truncated((log(factor), *unit_log(terms)[1:]))])
        if function.name in NOT_ANALYTIC or function.name == "Piecewise" or self._nesting > _MAX_NESTING:
            raise Unknown
        self._nesting += 1
        try:
            if (other := self._replacement(function, n)) is not None:
                return self.series(other, n)
            if function.name == "gamma":
                value, logarithm = self._gamma(function, n)
                return Truncated(unit_exp(logarithm), 0, value)
            return self._taylor(function, n)
        finally:
            self._nesting -= 1

    def _at_zero(self, expr: Expr) -> Expr:
        if self.epsilon not in expr.free:
            return expr
        return (
            listed(map(self._at_zero, items_of(expr))) if is_call(expr, "list") else self._regular(expr, 1)[0]
        )

    def _replacement(self, function: Fn, n: int) -> Expr | None:
        """Another form of the function, which is better to expand here."""
        facts = self.context.facts
        if (
            function.name == "hyper"
            and (parts := separated(function, self.epsilon, self._at_zero, n > 1)) is not None
        ):
            return parts
        for rule in self.context.rules.about("limit", function.name):
            if n == 1 and rule.fields.get("for") == "derivatives":
                continue
            for bindings in match(rule.pattern, function):
                moving = rule.formula("moving").free
                if all(self.epsilon not in bindings[name].free for name in moving):
                    continue
                there = {name: self._at_zero(value) for name, value in bindings.items()}
                left = conjuncts(rule.open_condition(there, facts))
                if all(is_call(c, "ne") and is_generic(c) for c in left):
                    result = rule.instance("result", bindings)
                    self.context.record(3, rule, function, result)
                    return result
        return None

    def _taylor(self, function: Fn, n: int) -> Truncated:
        start = raw_call(function.name, tuple(map(self._at_zero, function.args)))
        argument, point = function.args[-1], start.args[-1]
        if self.epsilon in argument.free and point is ZERO:
            if function.name == "hyper":
                return self.series(self._first_terms(function, n), n)
            for formula, bindings in formulas(function, ZERO, self.context):
                if self.context.facts.proves(substitute(formula.when, bindings)):
                    return self.series(formula.instance(bindings), n)
        found = obstacles(start, self.context)
        if (
            found is None
            and self.epsilon in argument.free
            and (other := stand_in(function, self.context)) is not None
        ):
            return self.series(other, n)
        if not is_regular(start, found, self.epsilon in argument.free, self.context.facts):
            raise Unknown
        terms = [starting_value(start, self.context)]
        if n > 1:
            terms += self._derivatives(function, start, n)
            if len(terms) < n or has_function(terms[1], _UNKNOWN):
                self.lacked_a_derivative = True
                if self.rewrites and (other := stand_in(function, self.context)) is not None:
                    return self.series(other, n)
        return total([Truncated(tuple(terms))])

    def _first_terms(self, series: Fn, n: int) -> Expr:
        from defint.asymptotics.hypergeometric import series_coefficients

        z, values = series.args[2], series_coefficients(series, n + 1)
        return polynomial(values[:n], z) + mul(*values[n:], raw_call("O", (z**n,))) * (len(values) > n)

    def _derivatives(self, function: Fn, start: Fn, n: int) -> list[Expr]:
        """The Taylor coefficients after the first: all that general rules give, else one."""
        flat = [item for arg in function.args for item in (items_of(arg) if is_call(arg, "list") else (arg,))]
        inner = {x: self._regular(x, n) for x in flat if self.epsilon in x.free}
        n = min(map(len, inner.values()))
        smooth = tuple(polynomial(inner[x], self.epsilon) if x in inner else x for x in function.args)
        values: list[Expr] = []
        try:
            derivative: Expr = raw_call(function.name, smooth)
            for k in range(1, n if n > 2 else 0):
                derivative = self.context.derivative(derivative, self.epsilon) / k
                values.append(special_value(substitute(derivative, {self.epsilon: ZERO}), self.context))
        except (UnknownDerivative, Singular):
            pass
        if values or n == 1:
            return values
        slopes = []
        for index, arg in enumerate(function.args):
            for x in items_of(arg) if is_call(arg, "list") else (arg,):
                if x in inner:
                    slopes.append(inner[x][1] * self._partial(start, index, inner[x][0]))
        return [add(*slopes)]

    def _partial(self, start: Fn, index: int, value: Expr) -> Expr:
        if start.name == "hyper" and index == 2:
            upper, lower = items_of(start.args[0]), items_of(start.args[1])
            return mul(*upper) / mul(*lower) * hyper([a + 1 for a in upper], [b + 1 for b in lower], value)
        known = self.context.partial(start, index)
        if known is not None:
            return known
        sorted_start = call(start.name, *start.args)
        return raw_call(
            _UNKNOWN, (sorted_start if isinstance(sorted_start, Fn) else start, number(index), value)
        )


def laurent_coefficient(expr: Expr, epsilon: Sym, order: int, context: Context, trusted: bool) -> Expr | None:
    """Without `trusted`, the terms below order 0 must provably cancel when order 0 is asked for."""
    for rewrites in (False, True):
        expansion = Laurent(epsilon, context, rewrites)
        try:
            series = expansion.through(expr, order)
            value = truncated.plain(series.at(order))
            if has_function(value, _UNKNOWN):
                value = truncated.without(value, _UNKNOWN)
            poles = () if order or trusted else map(series.at, range(series.low, 0))
            return value if all(cancels(pole, context) for pole in poles) else None
        except FAILURES:
            if not expansion.lacked_a_derivative:
                break
    return None
