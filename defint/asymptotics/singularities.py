"""Poles, branch points and cuts that an integrand meets between the ends of the interval."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from defint.algebra import directions as d
from defint.algebra.arithmetic import factors_of, power, product_of
from defint.algebra.complex_parts import parts, re
from defint.algebra.conditions import all_of, at_least, greater, negation
from defint.algebra.expansion import collect
from defint.algebra.nodes import FALSE, ONE, TRUE, ZERO, E, Expr, Fn, Mul, Sym
from defint.algebra.properties import is_integer, is_nonnegative
from defint.algebra.traversal import children, substitute
from defint.asymptotics.behaviour import NOT_ANALYTIC, Obstacles, obstacles, stand_in
from defint.asymptotics.terms import FAILURES, Unknown
from defint.asymptotics.zeros import Zeros
from defint.context import Context

_MAX_NESTING = 12


def _off_cut(value: Expr) -> Expr:
    return negation(at_least(-value))


def _all_obstacles(
    expr: Expr, symbols: Collection[Sym], context: Context, nesting: int = 0
) -> Iterator[Obstacles]:
    """Those of every power and function in `expr` that depends on one of `symbols`."""
    if expr.free.isdisjoint(symbols):
        return
    if isinstance(expr, Mul):
        for base, exponent in expr.factors:
            if base is not E and not base.free.isdisjoint(symbols):
                if not is_integer(exponent):
                    yield Obstacles(cuts=(base,))
                elif not is_nonnegative(exponent):
                    yield Obstacles(poles=(base,))
    elif isinstance(expr, Fn) and expr.name != "list":
        if expr.name in NOT_ANALYTIC:
            if expr.name != "Abs" or any(not context.facts.is_real(x) for x in expr.free if x in symbols):
                raise Unknown
        elif (found := obstacles(expr, context)) is not None:
            yield found
        elif nesting > _MAX_NESTING or (other := stand_in(expr, context)) is None:
            raise Unknown
        else:
            yield from _all_obstacles(other, symbols, context, nesting + 1)
            return
    for child in children(expr):
        yield from _all_obstacles(child, symbols, context, nesting)


class Path(Zeros):
    def survey(self, integrand: Expr) -> tuple[list[Expr], Expr]:
        """The singular points inside, and the condition under which there are no others."""
        loose = {x for x in integrand.free if not self.facts.is_real(x)} if self.analytic else set()
        points: list[Expr] = []
        for found in dict.fromkeys(_all_obstacles(integrand, {self.t, *loose}, self.context)):
            for edge in found.cuts:
                if edge is ZERO:
                    raise Unknown
                if not loose.isdisjoint(edge.free):
                    self.require(self._clear_of_cut(edge))
                elif self.t in edge.free:
                    points += self.of(edge) + self._crossings(edge)
            for edge in found.poles:
                if self.t in edge.free or not loose.isdisjoint(edge.free):
                    points += self.of(edge)
            for ray in found.pole_rays:
                if self.t in ray.free:
                    self.require(self._clear_of_cut(ray))
        return list(dict.fromkeys(points)), all_of(*self.conditions)

    def _crossings(self, edge: Expr) -> list[Expr]:
        """Where a complex value may pass through the negative axis, as that of -1 + I*t does at 0."""
        if "%I" not in str(edge) or not self.facts.where(edge) & d.NEGATIVE:
            return []
        x, y = parts(edge)
        if self.t not in y.free or self.sign(x, strictly=False) > 0 or self.sign(y):
            return []
        return [p for p in self.of(y) if not self.facts.is_positive(substitute(x, {self.t: p}))]

    def _clear_of_cut(self, expr: Expr) -> Expr:
        """A condition under which `expr` stays off (-oo, 0] along the whole path."""
        if not self.facts.where(expr) & d.NONPOSITIVE or self.sign(expr) > 0:
            return TRUE
        expr = product_of(factor for factor in factors_of(expr) if self.sign(power(*factor)) <= 0)
        terms = collect(expr, self.t)
        moving = [part for part in terms if self.t in part.free]
        if len(moving) == 1:
            # The path is a segment or a ray: a sum of its corners with positive weights.
            weight = terms[moving[0]]
            start, (low, high) = terms.get(ONE, ZERO), self.range(moving[0])
            corners = [start + weight * e.value if e else weight * k for k, e in ((-1, low), (1, high))]
            if not low and not high:
                return greater(re(start)) if re(weight) is ZERO else FALSE
        else:
            signs = [self.sign(part) for part in terms]
            if not all(signs):
                raise Unknown
            corners = [weight * sign for weight, sign in zip(terms.values(), signs, strict=True)]
        open_corners = [x for x in dict.fromkeys(corners) if self.facts.where(x) & ~d.NONNEGATIVE]
        if len(open_corners) == 1:
            return _off_cut(open_corners[0])
        return all_of(*(greater(re(x)) for x in open_corners))


def singular_points(integrand: Expr, t: Sym, lo: Expr, hi: Expr, context: Context) -> list[Expr] | None:
    """The points between lo and hi, in order, where a base or an argument meets a pole or a branch point."""
    path = Path(t, lo, hi, context)
    try:
        points, condition = path.survey(integrand)
        return path.in_order(points) if condition is TRUE else None
    except FAILURES:
        return None


def stays_off_cuts(integrand: Expr, t: Sym, lo: Expr, hi: Expr, context: Context) -> bool:
    """Whether every radicand and argument provably keeps off its cut, all along a real interval."""
    path = Path(t, lo, hi, context)
    try:
        edges = [edge for found in _all_obstacles(integrand, integrand.free, context) for edge in found.cuts]
        return all(not path.facts.where(edge) & d.NEGATIVE or path.sign(edge, False) > 0 for edge in edges)
    except FAILURES:
        return False


def is_analytic(function: Fn, context: Context, symbols: Collection[Sym]) -> bool:
    """Whether the facts keep those arguments that depend on `symbols` off the function's cuts.

    Poles don't count.
    """
    if function.free.isdisjoint(symbols) or function.name == "list":
        return True
    if function.name in NOT_ANALYTIC:
        return False
    try:
        own = obstacles(function, context)
        found = [own] if own is not None else list(_all_obstacles(function, symbols, context))
    except FAILURES:
        return False
    edges = [
        edge for item in found for edge in item.cuts if edge is ZERO or not edge.free.isdisjoint(symbols)
    ]
    return all(context.facts.proves(_off_cut(edge)) for edge in edges)
