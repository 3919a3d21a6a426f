"""Expansions of any expression at a point, with the functions' behaviour taken from the rules."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import permutations

from defint.algebra import directions as d
from defint.algebra.arithmetic import add, exp
from defint.algebra.calls import call
from defint.algebra.complex_parts import sign
from defint.algebra.conditions import at_least, negation
from defint.algebra.derivative import UnknownDerivative
from defint.algebra.expansion import as_monomial, as_powers, expand
from defint.algebra.nodes import FALSE, INFINITY, ONE, TRUE, ZERO, Add, Expr, Fn, Singular, Sym, symbol
from defint.algebra.rational import factor
from defint.algebra.traversal import functions_in, has_function, replace, substitute
from defint.asymptotics.behaviour import Formula, Z, formulas, obstacles, stand_in
from defint.asymptotics.elementary import Elementary
from defint.asymptotics.terms import BOUNDED, ROUGH, UNIT, Series, Term, Unknown, bounds, nonvanishing
from defint.context import Context
from defint.rulebook.matching import Bindings

_X = symbol("near", d.POSITIVE)
_ARGUMENT, _NUDGE, _LOG = symbol("argument"), symbol("nudge"), symbol("logarithm", d.POSITIVE)
_MAX_NESTING = 12


def localize(expr: Expr, t: Sym, point: Expr, side: int) -> tuple[Expr, Sym, bool]:
    """`expr` in a positive symbol, and whether that tends to infinity rather than to zero."""
    at_infinity = INFINITY in (point, -point)
    if t._where == d.POSITIVE and (point is INFINITY or (point is ZERO and side > 0)):
        return expr, t, at_infinity
    value = (_X if point is INFINITY else -_X) if at_infinity else point + side * _X
    return substitute(expr, {t: value}), _X, at_infinity


class Expander(Elementary):
    """Where the facts leave open in which sector an argument lies, an eager expander requires the
    first one.
    """

    def __init__(self, variable: Sym, at_infinity: bool, context: Context, eager: bool = False) -> None:
        super().__init__(variable, at_infinity, context.facts)
        self.context, self.eager = context, eager
        self.passed_a_sector = False
        # Conditions without which the bounds are off by a power at most.
        self.power_needs: list[Expr] = []
        self._nesting = 0

    def expand(self, expr: Expr, depth: int) -> Series:
        if isinstance(expr, Add) and self.at_infinity and (rest := self._after_cancelling(expr)):
            return super().expand(rest, depth)
        return super().expand(expr, depth)

    def _after_cancelling(self, total: Add) -> Expr | None:
        """besseli - struvel, in which the expansion of one term holds the other term whole."""
        functions = [term for term, _ in total.terms if isinstance(term, Fn) and len(term.args) > 1]
        for function, other in permutations(functions, 2):
            monomial = as_monomial(function.args[-1], self.variable)
            if function.args[-1] != other.args[-1] or not monomial or not self.facts.is_positive(monomial[1]):
                continue
            for formula, bindings in formulas(function, INFINITY, self.context):
                if has_function(formula.result, other.name):
                    rest = replace(total, {function: formula.instance(bindings)})
                    if other not in functions_in(rest):
                        self.require(substitute(formula.when, {**bindings, Z: monomial[0]}))
                        return rest
        return None

    def function(self, function: Fn, depth: int) -> Series:
        if function.name == "O":
            return bounds(self.expand(function.args[0], 1))
        if self._nesting > _MAX_NESTING:
            raise Unknown
        self._nesting += 1
        try:
            if function.name == "Abs":
                return self._modulus(function.args[0], depth)
            is_plain = not any(self.variable in parameter.free for parameter in function.args[:-1])
            series = self._by_argument(function, depth) if is_plain else None
            if series is not None:
                return series
            if (other := stand_in(function, self.context)) is None:
                raise Unknown
            return self.expand(other, depth)
        finally:
            self._nesting -= 1

    def _modulus(self, argument: Expr, depth: int) -> Series:
        found = self.leading(argument, depth)
        if found and self.facts.is_real(argument) and self.facts.is_nonzero(found[0].coefficient):
            return self.expand(sign(found[0].coefficient, self.facts.where) * argument, depth)
        return self.envelope(self.expand(argument, 0))

    def _by_argument(self, function: Fn, depth: int) -> Series | None:
        argument = function.args[-1]
        series = self.expand(argument, max(depth, 1))
        trends = [self.trend(term, assume=not term.kind) for term in series]
        if any(trend not in (0, -1) for trend in trends):
            return self._at_infinity(function, depth)
        large = [term for term, trend in zip(series, trends, strict=True) if trend == 0]
        small = [term for term, trend in zip(series, trends, strict=True) if trend == -1]
        if any(term.kind or not term.is_constant for term in large):
            found = obstacles(function, self.context)
            return None if found is None or any(found) else [UNIT.bound(ROUGH)]
        point = large[0].coefficient if large else ZERO
        if isinstance(point, Add):
            point = factor(point)
        if point is ZERO and function.name == "hyper":
            return self._power_series(function, small, depth)
        if chosen := self._choose(formulas(function, point, self.context), ONE):
            return self._apply(*chosen, depth)
        return self._at_regular_point(function, point, small, depth)

    def _power_series(self, series: Fn, small: Series, depth: int) -> Series:
        from defint.asymptotics.hypergeometric import series_coefficients

        values = series_coefficients(series, max(depth, 1) + 1)
        result = self.taylor(values[: max(depth, 1)], small, is_complete=len(values) <= max(depth, 1))
        return result if depth else self.total(bounds(result))

    def _at_infinity(self, function: Fn, depth: int) -> Series | None:
        found = self.leading(function.args[-1], depth)
        if found is None:
            return None
        lead, small = found
        self.require_positive(lead)
        cuts = obstacles(function, self.context)
        if small and (cuts is None or any(cuts)) and not self.keeps_branch(function.args[-1], lead, small):
            return None
        if not (chosen := self._choose(formulas(function, INFINITY, self.context), lead.coefficient)):
            return None
        if not chosen[0].is_exponential and not self.facts.proves(need := nonvanishing(lead.coefficient)):
            if depth or small or lead.phase or cuts is None or any(cuts):
                self.require(need)
            else:
                self.power_needs.append(need)
        return self._apply(*chosen, depth)

    def _choose(
        self, choices: Iterable[tuple[Formula, Bindings]], direction: Expr
    ) -> tuple[Formula, Bindings] | None:
        """The first formula that the facts admit; failing that, the first that they allow."""
        undecided: list[tuple[Formula, Bindings, Expr]] = []
        for formula, bindings in choices:
            left = self.facts.residue(substitute(formula.when, {**bindings, Z: direction}))
            if left is TRUE:
                self.passed_a_sector |= any(Z in other.when.free for other, _, _ in undecided)
                return formula, bindings
            if left is not FALSE and Z in formula.when.free:
                undecided.append((formula, bindings, left))
                if self.eager:
                    break
        if not undecided:
            return None
        self.require(undecided[0][2])
        return undecided[0][:2]

    def _apply(self, formula: Formula, bindings: Bindings, depth: int) -> Series:
        if not depth:
            return self.total(
                [bound for shape in formula.shapes(bindings) for bound in self.expand(shape, 0)]
            )
        try:
            return self.expand(formula.instance(bindings), depth)
        except Singular:
            return self._degenerate(formula, bindings, depth)

    def _degenerate(self, formula: Formula, bindings: Bindings, depth: int) -> Series:
        """Where powers coincide, as for K of an integer order: move the parameters, and take the limit."""
        from defint.asymptotics.laurent import laurent_coefficient

        names = sorted(name for name in bindings if name != Z and name.name != "?value")
        moved = {**bindings, **{name: bindings[name] + 3**k * _NUDGE for k, name in enumerate(names)}}
        groups: dict[Term, list[Expr]] = {}
        errors = []
        for term in self.expand(formula.instance(moved), depth):
            power = substitute(term.power, {_NUDGE: ZERO})
            if any(_NUDGE in part.coefficient.free for part in term.phase):
                raise Unknown
            if term.kind:
                errors.append(term._replace(power=power, logs=term.logs + len(formula.pieces) - 1))
            else:
                weight = term.coefficient * exp(expand((power - term.power) * _LOG))
                groups.setdefault(Term(term.phase, power, term.logs), []).append(weight)
        terms = list(errors)
        for shape in self.total([*groups, *errors]):
            if not shape.kind:
                value = laurent_coefficient(add(*groups[shape]), _NUDGE, 0, self.context, trusted=False)
                powers = None if value is None else as_powers(value, _LOG)
                if powers is None:
                    terms.append(shape._replace(logs=shape.logs + len(formula.pieces) - 1).bound())
                else:
                    terms += [Term(shape.phase, shape.power, shape.logs + k, c) for k, c in powers.items()]
        return self.total(terms)

    def _at_regular_point(self, function: Fn, point: Expr, small: Series, depth: int) -> Series | None:
        general = call(function.name, *function.args[:-1], _ARGUMENT)
        found = obstacles(general, self.context) if isinstance(general, Fn) else None
        if found is None:
            return None
        at = {_ARGUMENT: point}
        edges = [substitute(x, at) for x in (*found.cuts, *found.poles)]
        if ZERO in edges:
            return None
        for edge in edges:
            self.require_nonzero(edge)
        for ray in found.pole_rays:
            self.require(negation(at_least(-substitute(ray, at))))
        if not self.facts.is_real(function.args[-1]) and depth:
            for edge in edges[: len(found.cuts)]:
                if self.facts.is_negative(edge):
                    return [BOUNDED]
                self.require(negation(at_least(-edge)))
        values, derivative = [substitute(general, at)], general
        try:
            for k in range(1, depth):
                derivative = self.context.derivative(derivative, _ARGUMENT) / k
                values.append(substitute(derivative, at))
        except (UnknownDerivative, Singular):
            pass
        series = self.taylor(values, small)
        return series if depth else self.total(bounds(series))
