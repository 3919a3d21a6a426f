"""The entry point of stage 3, and the bookkeeping that its methods share.

Every method takes a `limit`, and gives either None or a value all of whose functions rank below it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace

from defint.algebra.arithmetic import add
from defint.algebra.conditions import piecewise
from defint.algebra.facts import Facts
from defint.algebra.nodes import FALSE, ONE, TRUE, Expr, Fn, Singular
from defint.algebra.traversal import functions_in, map_functions
from defint.context import Context
from defint.deadline import checkpoint
from defint.errors import TooLargeError
from defint.reduce.general import reduce_pfq
from defint.reduce.meijer import as_kept, reduce_meijer
from defint.reduce.named import has_rules, reduce_named
from defint.reduce.plainness import ELEMENTARY, MEIJER, SERIES, rank, rank_of
from defint.reduce.recurrences import in_adjacent_orders
from defint.reduce.series import Series
from defint.reduce.special_points import convergence_at_one
from defint.rulebook.rule import Rule

_MAX_DEPTH = 14
_KEPT = ("gr.cancelling", "equal parameters above and below cancel")


def reduce_series(expr: Expr, context: Context, conditional: bool = False) -> Expr:
    """`expr` with every series and named function in its plainest form.

    A sum at z = 1 stands for its analytic continuation in the parameters, unless `conditional` asks
    for its condition of convergence.
    """

    def reduced(function: Fn) -> Expr:
        if rank_of(function) == ELEMENTARY:
            return function
        reducer = Reducer(context, frozenset(functions_in(function)[1:]))
        condition: Expr = TRUE
        if function.name == "hyper" and function.args[-1] is ONE:
            condition = context.facts.residue(convergence_at_one(Series.of(function)))
        if conditional and condition is FALSE:
            return function
        if (value := reducer.function(function, MEIJER + 1)) is None:
            if condition is FALSE:
                raise Singular("a series diverges at 1")
            return reducer.kept(function)
        return piecewise(value, condition, function, TRUE) if conditional else value

    if all(rank_of(function) == ELEMENTARY for function in functions_in(expr)):
        return expr
    return in_adjacent_orders(map_functions(expr, reduced), context)


@dataclass(frozen=True)
class Reducer:
    context: Context
    # Functions inside the subject's own arguments. They are finished, and don't count against a result.
    given: frozenset[Fn] = frozenset()
    # Whether an argument may lie on the cut from 1 to infinity even if it isn't known to be real.
    heeds_cut: bool = False
    active: list[Series | Fn] = field(default_factory=list)

    @property
    def facts(self) -> Facts:
        return self.context.facts

    @property
    def depth(self) -> int:
        return len(self.active)

    def rank(self, expr: Expr) -> int:
        return rank(expr, self.given)

    def unlogged(self, *conditions: Expr) -> Reducer:
        """For work in auxiliary symbols, whose steps the user isn't shown."""
        return replace(self, context=Context(self.context.rules, self.facts.assuming(*conditions)))

    def on_cut(self) -> Reducer:
        return replace(self, heeds_cut=True)

    def takes_off_cut(self, z: Expr) -> bool:
        """A result in a complex argument is meant for the cut plane. A real one must be right past 1 too."""
        return not self.heeds_cut and bool(z.free) and not self.facts.is_real(z)

    def function(self, function: Fn, limit: int) -> Expr | None:
        if function.name in ("hyper", "meijerg"):
            return self.series(Series.of(function), min(limit, rank_of(function)))
        if not has_rules(function, self.context):
            return None
        return self._guarded(function, lambda: reduce_named(function, limit, self))

    def series(self, series: Series, limit: int) -> Expr | None:
        if series.is_meijer:
            return self._guarded(series, lambda: reduce_meijer(series, limit, self))
        return self._guarded(series, lambda: reduce_pfq(series, min(limit, SERIES), self))

    def kept(self, function: Fn) -> Expr:
        """A function that has no plainer form, without what cancels."""
        if function.name not in ("hyper", "meijerg"):
            return function
        series = Series.of(function)
        value = as_kept(series, self) if series.is_meijer else series._replace(z=function.args[-1]).node()
        return value if value == function else self.step(_KEPT, function, value) or value

    def below(self, expr: Expr, limit: int) -> Expr | None:
        """`expr` reduced, if that ranks below `limit`."""

        def reduced(function: Fn) -> Expr:
            if function in self.given or rank_of(function) == ELEMENTARY:
                return function
            return self.function(function, limit) or function

        value = map_functions(expr, reduced)
        return value if self.rank(value) < limit else None

    def sum_of(self, parts: Iterable[tuple[Expr, Series]], limit: int) -> Expr | None:
        terms = []
        for coefficient, part in parts:
            if (value := self.series(part, limit)) is None:
                return None
            terms.append(coefficient * value)
        return add(*terms)

    def step(
        self, rule: Rule | tuple[str, str], subject: Series | Fn, value: Expr, limit: int | None = None
    ) -> Expr | None:
        """Log a step. With a `limit`, go on to reduce its value."""

        def logged() -> Expr | None:
            self.context.record(3, rule, subject.node() if isinstance(subject, Series) else subject, value)
            return value if limit is None else self.below(value, limit)

        return self.attempt(logged)

    def attempt(self, method: Callable[[], Expr | None]) -> Expr | None:
        """A method that fails leaves no steps in the log."""
        mark, value = len(self.context.log), None
        try:
            value = method()
        finally:
            if value is None:
                del self.context.log[mark:]
        return value

    def first(self, *methods: Callable[[], Expr | None]) -> Expr | None:
        return next(filter(None, map(self._tolerant, methods)), None)

    def plainest(
        self, methods: Iterable[Callable[[int], Expr | None]], limit: int, enough: int = ELEMENTARY
    ) -> Expr | None:
        """Each method must do better than those before it."""
        best, log = None, self.context.log
        start = len(log)
        for method in methods:
            mark = len(log)
            if (value := self._tolerant(lambda: method(limit))) is not None:  # noqa: B023
                del log[start:mark]
                best, limit = value, self.rank(value)
                if limit <= enough:
                    break
        return best

    def _tolerant(self, method: Callable[[], Expr | None]) -> Expr | None:
        try:
            return self.attempt(method)
        except (Singular, TooLargeError):
            return None

    def _guarded(self, subject: Series | Fn, method: Callable[[], Expr | None]) -> Expr | None:
        checkpoint()
        if subject in self.active or self.depth >= _MAX_DEPTH:
            return None
        self.active.append(subject)
        try:
            return self._tolerant(method)
        finally:
            self.active.pop()
