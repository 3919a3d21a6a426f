"""Choose a base identity for a series."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property, partial
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

from defint.algebra.arithmetic import power, split_constant
from defint.algebra.calls import looks_negative
from defint.algebra.nodes import ONE, Expr
from defint.algebra.size import size
from defint.reduce.catalogue import TRANSFORMATION, Shelf, shelves_for
from defint.reduce.instances import NotApplicable, by_placement
from defint.reduce.plainness import COMMON, MEIJER, SERIES
from defint.reduce.roots import is_imaginary_root, plain_root
from defint.reduce.series import MAX_SYMBOLIC_SHIFT, Series, may_be_pole
from defint.reduce.templates import Placement, Subject, Template
from defint.rulebook.rule import Rule

if TYPE_CHECKING:
    from defint.reduce.reducer import Reducer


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
        for rule in [t.rule for t in shelf.templates if not t.is_linear and not self.series.weight]:
            if (value := rule.apply(self.series.node(), self.reducer.facts)) is not None:
                return self.reducer.step(rule, self.series, value, limit)
        return None

    def _candidates(self, shelf: Shelf) -> list[_Candidate]:
        found: list[_Candidate] = []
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
                method = partial(by_placement, candidate.placement, candidate.root, self.series, limit)
                value = self.reducer.attempt(partial(method, self.reducer))
            except NotApplicable:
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
