"""Sums at special points, with their associates."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from defint.algebra import directions as d
from defint.algebra.arithmetic import add
from defint.algebra.complex_parts import re
from defint.algebra.conditions import greater
from defint.algebra.nodes import FALSE, ONE, TRUE, Expr, Singular, symbol
from defint.algebra.properties import is_integer, is_nonnegative
from defint.algebra.traversal import substitute
from defint.contiguity import SingularShift, dependence
from defint.deadline import checkpoint
from defint.reduce.catalogue import sums_for
from defint.reduce.perturbation import at_zero, small_parameter
from defint.reduce.series import Series, may_be_pole
from defint.reduce.shifts import Shifter
from defint.reduce.templates import Placement, Subject

if TYPE_CHECKING:
    from defint.reduce.reducer import Reducer

_ABEL = ("sum.abel", "Abel's theorem: the limit of the closed form as z rises to 1")
_MAX_PARTNERS = 12
_MAX_PLACEMENTS = 4


def terminates(series: Series) -> bool:
    return any(is_integer(a) and is_nonnegative(-a) for a in series.groups[0])


def _excess(series: Series) -> Expr | None:
    """The s for which the terms fall like j**(-s - 1), if the argument is the singular point 1."""
    upper, lower = series.groups
    if series.z is not ONE or len(upper) != len(lower) + 1:
        return None
    return add(*lower) - add(*upper) - len(series.weight)


def convergence_at_one(series: Series) -> Expr:
    excess = _excess(series)
    return TRUE if excess is None or terminates(series) else greater(re(excess))


def _is_pole(excess: Expr | None) -> bool:
    return excess is not None and is_integer(excess) and is_nonnegative(-excess)


def has_no_sum(series: Series) -> bool:
    """True if the series is infinite even as a continuation in its parameters."""
    return _is_pole(_excess(series)) and not terminates(series)


def by_summation(series: Series, limit: int, reducer: Reducer) -> Expr | None:
    """By a rule at this very argument. A divergent sum stands for its continuation in the parameters."""
    templates = [
        t for t in sums_for(series.shape, reducer.context.rules) if t.argument == series.z and t.is_linear
    ]
    if any(map(may_be_pole, series.groups[1])):
        templates = [t for t in templates if t.rule.is_about_polynomials]
    if not templates:
        return None
    subject = Subject(series)
    found = [p for t in templates for p in subject.placements(t) if _holds(p, reducer)]
    found.sort(key=lambda p: (p.template.cost(p.shift), not p.template.rule.is_about_polynomials))
    for perturbed in (False,) if _is_pole(_excess(series)) else (False, True):
        for placement in found[:_MAX_PLACEMENTS]:
            try:
                value = (_by_limit if perturbed else _by_instances)(placement, series.weight, reducer)
            except (Singular, SingularShift):
                continue
            if value is not None and (value := reducer.step(placement.template.rule, series, value, limit)):
                return value
    return None


def _holds(placement: Placement, reducer: Reducer) -> bool:
    return placement.template.rule.open_condition(placement.bindings(), reducer.facts) is TRUE


def _by_instances(placement: Placement, weight: Sequence[Expr], reducer: Reducer) -> Expr | None:
    """The associates span a plane, so that two instances of the rule give them all."""
    rule = placement.template.rule
    first = rule.instance("result", placement.bindings())
    if not any(placement.shift) and not weight:
        return first
    z = placement.template.argument
    if len(placement.base(z).groups[0]) - (z is ONE) > 2:
        return None
    shifter = Shifter(placement.base(z), weight)
    known, wanted = (
        shifter.combination([0] * len(placement.shift)),
        shifter.combination(placement.shift, weight),
    )
    if relation := dependence([known, wanted]):
        return -shifter.quotients(relation[:1], relation[1])[0] * first
    for other in placement.neighbours()[:_MAX_PARTNERS]:
        checkpoint()
        try:
            second = shifter.combination([k - j for k, j in zip(placement.shift, other.shift, strict=True)])
            relation = dependence([known, second, wanted])
            if relation and relation[2] and _holds(other, reducer):
                shares = shifter.quotients(relation[:2], relation[2])
                return -shares[0] * first - shares[1] * rule.instance("result", other.bindings())
        except (Singular, SingularShift):
            continue
    return None


def _by_limit(placement: Placement, weight: Sequence[Expr], reducer: Reducer) -> Expr | None:
    """Move along the family, away from the poles of its gammas and its operators."""
    template, epsilon = placement.template, small_parameter(reducer)
    if template.rule.is_about_polynomials:
        return None
    moved = {name: x + epsilon * 3**k for k, (name, x) in enumerate(placement.bindings().items())}
    parameters = tuple(
        substitute(form, moved) + k for form, k in zip(template.forms, placement.shift, strict=True)
    )
    value = _by_instances(placement._replace(parameters=parameters), weight, reducer)
    return value and at_zero(value, epsilon, reducer.rank(value) + 1, reducer)


def at_one(series: Series, limit: int, reducer: Reducer) -> Expr | None:
    from defint.asymptotics.limits import limit_at

    if (converges := convergence_at_one(series)) is FALSE:
        return None
    z = symbol(f"inside{reducer.depth}", d.POSITIVE)
    inner = reducer.unlogged(greater(1 - z))
    if (closed := inner.series(series._replace(z=z), limit)) is None:
        return None
    context = reducer.context.assuming(converges)
    value = limit_at(closed, z, ONE, -1, context)
    return value and reducer.step(_ABEL, series, value, limit)
