"""Widen an answer from positive parameters to real or complex ones, by analytic continuation.

Where the integral converges locally uniformly it is analytic in its parameters. If the answer is analytic
on a connected part of that region too, and both agree for positive values, they agree on all of it.
"""

from __future__ import annotations

from collections.abc import Iterator

from defint.algebra import directions as d
from defint.algebra.arithmetic import add, factors_of, product_of
from defint.algebra.calls import call
from defint.algebra.conditions import all_of, at_least, conjuncts, greater, is_call, negation
from defint.algebra.facts import Facts
from defint.algebra.nodes import (
    FALSE,
    MINUS_ONE,
    ONE,
    PI,
    TRUE,
    ZERO,
    E,
    Expr,
    Fn,
    Mul,
    Sym,
    symbol,
)
from defint.algebra.plane_facts import PlaneFacts
from defint.algebra.properties import where
from defint.algebra.traversal import functions_in, substitute, walk
from defint.context import Context
from defint.driver.regions import Domains, analytic_region, avoids_cuts, is_connected
from defint.integrate.pieces import NOT_SMOOTH
from defint.integrate.problem import Answer, Problem


def confined(x: Sym, regions: int) -> Sym:
    return symbol(x.name, regions)


class Continuation:
    """Widens the answers that were found with x = directions[x] * twins[x], for positive twins."""

    def __init__(self, problem: Problem, directions: dict[Sym, Expr], twins: dict[Sym, Sym]) -> None:
        self._problem, self._directions, self._twins = problem, directions, twins
        self._allowed = {
            twin: d.of_product(where(x), d.of_power(where(directions[x]), -1, 1)) for x, twin in twins.items()
        }
        self._regions: dict[frozenset[Sym], Expr] = {}
        self._context = self._moved(frozenset()).context
        stuck = _not_analytic_in(problem)
        # Where not all symbols can move, the rate of an exponential goes first: it is a transform's variable.
        rates = dict(problem.factors).get(E, ZERO).free
        self.movable = [twins[x] for x in sorted(twins, key=lambda x: x not in rates) if x not in stuck]

    def _moved(self, moved: frozenset[Sym]) -> Problem:
        """Built from the problem as it was given, since sqrt(x**2) has become x for a positive twin."""
        images = {x: confined(y, d.ANYWHERE) if y in moved else y for x, y in self._twins.items()}
        return self._problem.with_values({x: self._directions[x] * y for x, y in images.items()})

    def widened(self, answer: Answer) -> tuple[Answer, Domains]:
        """The answer on larger domains, in the symbols `confined(x, domain)`, and the domain of
        each symbol.
        """
        best = answer, dict.fromkeys(self._allowed, d.POSITIVE)
        stuck = _in_switches(answer.value)
        movable = [x for x in self.movable if x not in stuck]
        widest = best[1] | {x: _choices(self._allowed[x])[0] for x in movable}
        if len(movable) > 1 and (result := self._attempt(answer, widest)):
            return result, widest
        for x in movable:
            for domain in _choices(self._allowed[x]):
                domains = best[1] | {x: domain}
                if (len(movable) == 1 or domains != widest) and (result := self._attempt(answer, domains)):
                    best = result, domains
                    break
        return best

    def _attempt(self, answer: Answer, domains: Domains) -> Answer | None:
        moved = {x: domain for x, domain in domains.items() if domain != d.POSITIVE}
        if (key := frozenset(moved)) not in self._regions:
            self._regions[key] = analytic_region(self._moved(key), {confined(x, d.ANYWHERE) for x in key})
        return _continued(answer, self._regions[key], moved, self._context)


def _in_switches(expr: Expr) -> set[Sym]:
    return {x for f in functions_in(expr) if f.name in NOT_SMOOTH and f.name != "Piecewise" for x in f.free}


def _not_analytic_in(problem: Problem) -> set[Sym]:
    """The symbols that decide a switch, such as Abs or Heaviside, or a power of t inside an argument."""
    stuck = _in_switches(problem.integrand)
    if problem.t in stuck:
        stuck |= problem.lo.free | problem.hi.free
    return stuck | {x for base, e in problem.factors for x in _in_degrees(base, e, problem.t)}


def _in_degrees(base: Expr, exponent: Expr, t: Sym) -> set[Sym]:
    """The symbols in the power of t inside an argument, as c is in exp(-t**c)."""
    inner = (node for part in (base, exponent) for node in walk(part) if isinstance(node, Mul))
    return {x for node in inner for b, e in node.factors if b == t for x in e.free}


def _choices(allowed: int) -> tuple[int, ...]:
    return (d.ANYWHERE, d.RIGHT_HALF, d.REAL) if allowed & ~d.REAL else (allowed | d.ZERO_VALUE,)


def _continued(answer: Answer, region: Expr, domains: Domains, context: Context) -> Answer | None:
    new: dict[Sym, Expr] = {x: confined(x, domain) for x, domain in domains.items()}
    region = substitute(region, {confined(x, d.ANYWHERE): y for x, y in new.items()})
    symbols = {confined(x, domain): domain for x, domain in domains.items()}
    if region is FALSE or not all(is_connected(bound, symbols) for bound in conjuncts(region)):
        return None
    kept = [c for c in conjuncts(answer.condition) if c.free.isdisjoint(domains)]
    if not all(_is_open(c) for c in conjuncts(answer.condition) if c not in kept):
        return None
    known = [c for c in conjuncts(context.facts.condition) if c.free.isdisjoint(domains)]
    # The region must reach the positive values at which the answer was found.
    if Facts(
        answer.condition, *known, substitute(region, {y: x for x, y in zip(new, symbols, strict=True)})
    ).is_contradictory():
        return None
    value = substitute(answer.value, new)
    for bounds, gained in ((TRUE, TRUE), *_angle_sums(value, region, symbols)):
        facts = PlaneFacts(region, gained, *kept, *known)
        if avoids_cuts(value, Context(context.rules, facts), symbols):
            return Answer(value, all_of(region, bounds, *kept))
    return None


def _angle_sums(value: Expr, region: Expr, symbols: Domains) -> Iterator[tuple[Expr, Expr]]:
    """|arg(a) + arg(p)| < pi, for a function of a*p; and what follows from it, that a*p is off the cut.

    With two symbols, the straight path to positive values stays inside this bound.
    """
    if len(symbols) != 2 or set(symbols.values()) != {d.ANYWHERE}:
        return
    for function in functions_in(value):
        z = function.args[-1]
        powers = {base: e for base, e in factors_of(z) if base in symbols and e in (ONE, MINUS_ONE)}
        if (
            len(powers) == 2
            and where(size := z / product_of(powers.items())) in (d.POSITIVE, d.NEGATIVE)
            and all(Facts(region).proves(negation(at_least(-x))) for x in powers)
        ):
            angle = add(*(e * call("arg", x) for x, e in powers.items()))
            sign = 1 if where(size) == d.POSITIVE else -1
            yield greater(PI, call("Abs", angle)), negation(at_least(-z * sign))
            return


def _is_open(condition: Expr) -> bool:
    if isinstance(condition, Fn) and condition.name in ("and", "or"):
        return all(map(_is_open, condition.args))
    return not is_call(condition, "eq") and not is_call(condition, "integer")
