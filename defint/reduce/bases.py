"""Choose a base identity for a series, and shift it to the series' parameters."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

from defint.algebra import directions as d
from defint.algebra.arithmetic import add, mul, power, split_constant
from defint.algebra.calls import looks_negative
from defint.algebra.conditions import at_least, conjuncts, greater, is_generic, negation
from defint.algebra.derivative import UnknownDerivative
from defint.algebra.nodes import ONE, ZERO, Expr, Singular, Sym, symbol
from defint.algebra.size import size
from defint.algebra.traversal import substitute
from defint.contiguity import SingularShift
from defint.deadline import checkpoint
from defint.reduce.catalogue import TRANSFORMATION, Shelf, shelves_for
from defint.reduce.plainness import COMMON, MEIJER, SERIES
from defint.reduce.recurrences import in_adjacent_orders
from defint.reduce.roots import is_imaginary_root, plain_root
from defint.reduce.series import MAX_SYMBOLIC_SHIFT, MAX_TERMS, Series, may_be_pole
from defint.reduce.shifts import Shifter
from defint.reduce.templates import COMMON_SHIFT, Placement, Subject, Template
from defint.reduce.tidy.surds import without_surds_below
from defint.reduce.tidy.terms import collected
from defint.rulebook.rule import Rule

if TYPE_CHECKING:
    from defint.reduce.reducer import Reducer

_OTHER_INSTANCES = 4
_MAX_DERIVATIVE_SIZE = 700


class _Candidate(NamedTuple):
    level: float
    placement: Placement
    root: Expr

    def cost(self) -> tuple[float, ...]:
        template = self.placement.template
        root = looks_negative(self.root), size(self.root)
        return self.level, template.cost(self.placement.shift), *root, len(template.wildcards)

    def looks(self) -> float:
        return sum(size(x) + 4 * looks_negative(x) for x in self.placement.bindings().values())


class BaseSearch:
    """Goes through the identities in a free argument, the plainest first. Each is looked at once."""

    def __init__(self, series: Series, reducer: Reducer) -> None:
        self.series, self.reducer = series, reducer
        self._shelves = shelves_for(series.shape, reducer.context.rules)[::-1]
        self._roots: dict[tuple[Expr, int], tuple[Expr, bool]] = {}
        self._settled: set[Rule] = set()
        self._imaginary: list[_Candidate] = []
        self._long: list[_Candidate] = []
        # A series that is cut off before a pole is not the limit of its neighbours.
        self._is_cut_off = not series.is_meijer and any(map(may_be_pole, series.groups[1]))

    def up_to(self, level: float, limit: int) -> Expr | None:
        """The plainest value below `limit` by the shelves up to `level`."""
        best = None
        while self._shelves and self._shelves[-1].level <= level and self._shelves[-1].level < limit:
            shelf = self._shelves.pop()
            value = self._as_they_stand(shelf, limit) or self._best_of(self._candidates(shelf), limit)
            if value is not None:
                best, limit = value, self.reducer.rank(value)
        return best

    def rest(self, limit: int) -> Expr | None:
        """A root that brings I in must end in elementary functions. A long shift only beats the series."""
        return (
            self.up_to(MEIJER, limit)
            or self._best_of(self._imaginary, min(limit, COMMON), TRANSFORMATION)
            or (self._best_of(self._long, limit) if limit >= SERIES else None)
        )

    def polynomial(self, limit: int) -> Expr | None:
        """For a terminating series that is too long to write out."""
        self._is_cut_off = True
        return self.up_to(COMMON, limit)

    @cached_property
    def _subject(self) -> Subject:
        return Subject(self.series)

    @cached_property
    def _may_have_degree(self) -> bool:
        """A small numeric degree never gets here: its polynomial is written out."""
        parameters = self.series.parameters
        return (
            any(x.integer for p in parameters for x in p.free)
            or any(abs(c.p) > MAX_SYMBOLIC_SHIFT * c.q for c, _ in map(split_constant, parameters))
            or "integer(" in str(self.reducer.facts.condition)
        )

    def _as_they_stand(self, shelf: Shelf, limit: int) -> Expr | None:
        """By the rules whose parameters aren't linear in the wildcards."""
        for template in shelf.templates:
            if not template.is_linear and not self.series.weight:
                if (value := template.rule.apply(self.series.node(), self.reducer.facts)) is not None:
                    return self.reducer.step(template.rule, self.series, value, limit)
        return None

    def _candidates(self, shelf: Shelf) -> list[_Candidate]:
        found = []
        for template in shelf.templates:
            if not template.is_linear or (self._is_cut_off and not template.rule.is_about_polynomials):
                continue
            if template.rule.is_about_polynomials and not self._may_have_degree:
                continue
            for placement in self._subject.placements(template):
                reach = max(map(abs, placement.shift), default=0)
                if not (template.rule.is_about_polynomials and reach):
                    root, is_imaginary = self._root(template)
                    later = self._imaginary if is_imaginary else self._long
                    is_later = is_imaginary or reach > MAX_SYMBOLIC_SHIFT
                    (later if is_later else found).append(_Candidate(shelf.level, placement, root))
        return found

    def _root(self, template: Template) -> tuple[Expr, bool]:
        if (key := (template.scale, template.degree)) not in self._roots:
            z, facts = self.series.z, self.reducer.facts
            if self.series.is_meijer:
                root = power(z / template.scale, ONE / template.degree, facts.where)
            else:
                root = plain_root(z / template.scale, template.degree, facts)
            self._roots[key] = root, template.degree > 1 and is_imaginary_root(root, z, facts)
        return self._roots[key]

    def _best_of(self, found: list[_Candidate], limit: int, exempt: float | None = None) -> Expr | None:
        best = None
        for candidate in _in_order(found):
            rule = candidate.placement.template.rule
            if rule in self._settled or (
                candidate.level >= limit and (best is not None or candidate.level != exempt)
            ):
                continue
            try:
                value = self.reducer.attempt(
                    lambda: _by_candidate(candidate, self.series, limit, self.reducer)  # noqa: B023
                )
            except _NotApplicable:
                continue
            self._settled.add(rule)
            if value is not None:
                best, limit = value, self.reducer.rank(value)
                if limit <= candidate.level:
                    break
        return best


def _in_order(found: list[_Candidate]) -> Iterable[_Candidate]:
    def tied() -> Iterator[_Candidate]:
        for _, group in groupby(sorted(found, key=_Candidate.cost), key=_Candidate.cost):
            members = list(group)
            yield from sorted(members, key=_Candidate.looks) if len(members) > 1 else members

    return tied() if len(found) > 1 else found


class _NotApplicable(Exception):
    """No instance near this placement is usable."""


def _by_candidate(candidate: _Candidate, series: Series, limit: int, reducer: Reducer) -> Expr | None:
    def instances(first: Placement) -> Iterator[Placement]:
        yield first
        if not first.template.rule.is_about_polynomials:
            yield from first.neighbours()[:_OTHER_INSTANCES]

    for placement in instances(candidate.placement):
        checkpoint()
        try:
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
    if "when" in rule.fields:
        for condition in conjuncts(rule.open_condition(bindings | {variable: root}, reducer.facts)):
            if rule.is_about_polynomials and is_generic(condition):
                continue  # a symbolic lower parameter is taken to be off the poles
            if not (reducer.takes_off_cut(series.z) and condition == negation(at_least(series.z - 1))):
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
        derivatives.append(_rationalised(derivative) if inner.rank(base) else derivative)
        if size(derivatives[-1]) > _MAX_DERIVATIVE_SIZE:
            return None
    terms = [
        mul(outside, c, substitute(x, {w: root})) for c, x in zip(coefficients, derivatives, strict=False)
    ]
    value = reducer.below(in_adjacent_orders(add(*terms), reducer.context), limit)
    return value and reducer.step(rule, series, value)


def _rationalised(expr: Expr) -> Expr:
    """Without the sums of roots that the chain rule leaves in denominators."""
    plain = without_surds_below(expr)
    return expr if plain is expr else collected(plain)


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
