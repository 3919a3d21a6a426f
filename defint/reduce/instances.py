"""Shift an instance of a base identity to the parameters of a series."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from defint.algebra import directions as d
from defint.algebra.arithmetic import add, mul, power
from defint.algebra.conditions import at_least, conjuncts, greater, is_generic, negation
from defint.algebra.derivative import UnknownDerivative
from defint.algebra.nodes import ONE, ZERO, Expr, Singular, Sym, symbol
from defint.algebra.size import size
from defint.algebra.traversal import substitute
from defint.contiguity import SingularShift
from defint.deadline import checkpoint
from defint.reduce.plainness import SERIES
from defint.reduce.recurrences import in_adjacent_orders
from defint.reduce.series import MAX_TERMS, Series
from defint.reduce.shifts import Shifter
from defint.reduce.templates import COMMON_SHIFT, Placement
from defint.reduce.tidy.surds import without_surds_below
from defint.reduce.tidy.terms import collected

if TYPE_CHECKING:
    from defint.reduce.reducer import Reducer

_OTHER_INSTANCES = 4
_MAX_DERIVATIVE_SIZE = 700


class NotApplicable(Exception):
    """No instance near this placement is usable."""


def by_placement(first: Placement, root: Expr, series: Series, limit: int, reducer: Reducer) -> Expr | None:
    def instances() -> Iterator[Placement]:
        yield first
        if not first.template.rule.is_about_polynomials:
            yield from first.neighbours()[:_OTHER_INSTANCES]

    for placement in instances():
        checkpoint()
        try:
            return _by_instance(placement, root, series, limit, reducer)
        except (Singular, SingularShift):
            continue
        except UnknownDerivative:
            break
    raise NotApplicable


def _by_instance(
    placement: Placement, root: Expr, series: Series, limit: int, reducer: Reducer
) -> Expr | None:
    template, bindings = placement.template, placement.bindings()
    rule, variable = template.rule, template.variable
    assert variable is not None
    if "when" in rule.fields:
        for condition in conjuncts(rule.open_condition(bindings | {variable: root}, reducer.facts)):
            if rule.is_about_polynomials and is_generic(condition):
                continue  # a symbolic lower parameter is taken to be off the poles
            if not (reducer.takes_off_cut(series.z) and condition == negation(at_least(series.z - 1))):
                raise NotApplicable
    common = bindings.get(COMMON_SHIFT, ZERO)
    outside = power(series.z, common, reducer.facts.where)
    if not any(placement.shift) and not series.weight:
        return reducer.step(
            rule, series, outside * rule.instance("result", bindings | {variable: root}), limit
        )
    if series.z is ONE and len(set(_orders(series))) == 1:
        raise NotApplicable  # the operators' basis is shorter at the singular point
    weight = [w + common for w in series.weight]
    shifter = Shifter(placement.base(series.z, common), weight)
    numerators, denominator = shifter.combination(placement.shift, weight)
    if sum(map(len, numerators)) > MAX_TERMS:
        return None
    coefficients = shifter.quotients(numerators, denominator)
    while coefficients and coefficients[-1] is ZERO:
        coefficients.pop()
    w, inner = _stand_in(root, reducer)
    base: Expr | None = rule.instance("result", bindings | {variable: w})
    # A named function is differentiated first and reduced afterwards, which keeps the derivatives short.
    if base is None or (inner.rank(base) >= min(limit, SERIES) and not (base := inner.below(base, limit))):
        return None
    derivatives = [base]
    for _ in coefficients[1:]:
        derivative = w * inner.context.derivative(derivatives[-1], w) / template.degree
        derivatives.append(_shortened(derivative, inner) if inner.rank(base) else derivative)
        if size(derivatives[-1]) > _MAX_DERIVATIVE_SIZE:
            return None
    terms = [
        mul(outside, c, substitute(x, {w: root})) for c, x in zip(coefficients, derivatives, strict=False)
    ]
    value = reducer.below(in_adjacent_orders(add(*terms), reducer.context), limit)
    return value and reducer.step(rule, series, value)


def _shortened(derivative: Expr, reducer: Reducer) -> Expr:
    """Without the sums of roots that the chain rule leaves in denominators, and collected once it is long."""
    plain = without_surds_below(derivative)
    if plain is derivative and size(derivative) < _MAX_DERIVATIVE_SIZE / 4:
        return derivative
    return collected(in_adjacent_orders(plain, reducer.context))


def _orders(series: Series) -> tuple[int, int]:
    """The degrees of the two sides of the equation, if z = 1 can be its singular point."""
    sizes = [len(group) for group in series.groups]
    if series.is_meijer:
        return (sizes[0] + sizes[1], sizes[2] + sizes[3]) if (sizes[1] + sizes[2]) % 2 == 0 else (0, 1)
    return sizes[0], sizes[1] + 1


def _stand_in(root: Expr, reducer: Reducer) -> tuple[Sym, Reducer]:
    """A symbol to differentiate by, with what is known of the root's place."""
    facts = reducer.facts
    w = symbol(f"root{reducer.depth}", facts.where(root) & d.NONZERO)
    side = {d.POSITIVE: [greater(w - 1)], d.NEGATIVE: [greater(1 - w)]}
    known = side.get(facts.where(root - 1), []) if facts.is_real(root) and not facts.is_negative(root) else []
    return w, reducer.unlogged(*known)
