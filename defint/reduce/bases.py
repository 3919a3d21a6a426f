"""Choose a base identity for a series, and shift it to the series' parameters."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from defint.algebra import directions as d
from defint.algebra.arithmetic import add, mul, power
from defint.algebra.calls import looks_negative
from defint.algebra.conditions import at_least, conjuncts, greater, negation
from defint.algebra.derivative import UnknownDerivative
from defint.algebra.nodes import ONE, ZERO, Expr, Singular, Sym, symbol
from defint.algebra.size import size
from defint.algebra.traversal import substitute
from defint.contiguity import SingularShift
from defint.deadline import checkpoint
from defint.reduce.plainness import COMMON, CYLINDER, SERIES, rank
from defint.reduce.recurrences import in_adjacent_orders
from defint.reduce.roots import is_imaginary_root, plain_root
from defint.reduce.series import Series, may_be_pole
from defint.reduce.shifts import Shifter
from defint.reduce.templates import COMMON_SHIFT, Placement, placements, templates_for
from defint.rulebook.rule import Rule

if TYPE_CHECKING:
    from defint.reduce.reducer import Reducer

# A rule that leads to other series may end anywhere. It is tried after the Bessel functions and their like.
_TRANSFORMATION = CYLINDER + 0.5
_OTHER_INSTANCES = 4


class Candidate(NamedTuple):
    is_imaginary: bool
    rank: float
    placement: Placement
    root: Expr

    def preference(self) -> tuple[float, ...]:
        template, values = self.placement.template, self.placement.bindings().values()
        looks = sum(size(x) + 4 * looks_negative(x) for x in values)
        cost = template.cost(self.placement.shift)
        return self.is_imaginary, self.rank, cost, size(self.root), len(template.wildcards), looks


def candidates(series: Series, limit: int, reducer: Reducer) -> list[Candidate]:
    """The identities in a free argument that fit `series` and may end below `limit`, best first."""
    facts, found = reducer.facts, []
    templates = [t for t in templates_for(series, reducer.context.rules) if t.is_linear and t.variable]
    if not series.is_meijer and any(map(may_be_pole, series.groups[1])):
        # Such a series is cut off before its pole, and is not the limit of its neighbours.
        templates = [t for t in templates if t.rule.is_about_polynomials]
    roots: dict[tuple[Expr, int], Expr] = {}
    for placement in placements(series, templates):
        template = placement.template
        level = rank(template.rule.formula("result"))
        promise = _TRANSFORMATION if level >= SERIES else level
        if promise >= limit or (template.rule.is_about_polynomials and any(placement.shift)):
            continue
        if (key := (template.scale, template.degree)) not in roots:
            value = series.z / template.scale
            principal = series.is_meijer and power(value, ONE / template.degree, facts.where)
            roots[key] = principal or plain_root(value, template.degree, facts)
        found.append(
            Candidate(is_imaginary_root(roots[key], series.z, facts), promise, placement, roots[key])
        )
    return sorted(found, key=Candidate.preference) if len(found) > 1 else found


def best_of(found: list[Candidate], series: Series, limit: int, reducer: Reducer) -> Expr | None:
    """The plainest value below `limit` that one of the candidates gives."""
    best = None
    settled: set[Rule] = set()
    for candidate in found:
        rule = candidate.placement.template.rule
        if candidate.rank >= limit or rule in settled or (candidate.is_imaginary and best is not None):
            continue
        bound = COMMON if candidate.is_imaginary else limit
        if candidate.rank >= bound and candidate.rank != _TRANSFORMATION:
            continue
        try:
            value = reducer.attempt(lambda: _by_candidate(candidate, series, bound, reducer))  # noqa: B023
        except _NotApplicable:
            continue
        settled.add(rule)
        if value is not None:
            best, limit = value, reducer.rank(value)
    return best


def by_unshifted_rules(series: Series, limit: int, reducer: Reducer) -> Expr | None:
    """Rules whose parameters aren't linear in the wildcards apply as they stand."""
    for template in templates_for(series, reducer.context.rules):
        if not template.is_linear and not series.weight:
            if (value := template.rule.apply(series.node(), reducer.facts)) is not None:
                return reducer.step(template.rule, series, value, limit)
    return None


class _NotApplicable(Exception):
    """No instance near this placement is usable."""


def _by_candidate(candidate: Candidate, series: Series, limit: int, reducer: Reducer) -> Expr | None:
    first = candidate.placement
    for attempt in range(1 + _OTHER_INSTANCES):
        checkpoint()
        if attempt >= 1 + len(first.template.moves):
            break
        try:
            placement = first.neighbours()[attempt - 1] if attempt else first
            return _by_instance(placement, candidate.root, series, limit, reducer)
        except (Singular, SingularShift):
            continue
        except UnknownDerivative:
            break
    raise _NotApplicable


def _by_instance(
    placement: Placement, root: Expr, series: Series, limit: int, reducer: Reducer
) -> Expr | None:
    template, bindings = placement.template, placement.bindings()
    rule, variable = template.rule, template.variable
    assert variable is not None
    open_condition = rule.open_condition(bindings | {variable: root}, reducer.facts)
    for condition in conjuncts(open_condition):
        if not (reducer.takes_off_cut and condition == negation(at_least(series.z - 1))):
            raise _NotApplicable
    common = bindings.get(COMMON_SHIFT, ZERO)
    outside = power(series.z, common, reducer.facts.where)
    if not any(placement.shift) and not series.weight:
        return reducer.step(
            rule, series, outside * rule.instance("result", bindings | {variable: root}), limit
        )
    if series.z is ONE and len(set(_orders(series))) == 1:
        raise _NotApplicable  # the operators' basis is shorter at the singular point
    weight = [w + common for w in series.weight]
    shifter = Shifter(placement.base(series.z, common), weight)
    coefficients = shifter.quotients(*shifter.combination(placement.shift, weight))
    while coefficients and coefficients[-1] is ZERO:
        coefficients.pop()
    w, inner = _stand_in(root, reducer)
    if (base := inner.below(rule.instance("result", bindings | {variable: w}), limit)) is None:
        return None
    derivatives = [base]
    for _ in coefficients[1:]:
        derivatives.append(w * inner.context.derivative(derivatives[-1], w) / template.degree)
    terms = [
        mul(outside, c, substitute(x, {w: root})) for c, x in zip(coefficients, derivatives, strict=False)
    ]
    value = reducer.below(in_adjacent_orders(add(*terms), reducer.context), limit)
    return value and reducer.step(rule, series, value)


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
