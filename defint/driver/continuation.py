"""Widen an answer from positive parameters to real or complex ones, by analytic continuation.

Where the integral converges locally uniformly it is analytic in its parameters. If the answer is analytic
on a connected part of that region too, and both agree for positive values, they agree on all of it.
"""

from __future__ import annotations

from collections.abc import Collection

from defint.algebra import directions as d
from defint.algebra.arithmetic import factors_of, mul, power, split_coefficient, terms_of
from defint.algebra.conditions import all_of, conjuncts, is_call
from defint.algebra.expansion import expand
from defint.algebra.facts import Facts
from defint.algebra.nodes import FALSE, INFINITY, ONE, ZERO, Add, Expr, Fn, Mul, Num, Sym, symbol
from defint.algebra.properties import is_integer
from defint.algebra.rational import as_fraction, factor
from defint.algebra.traversal import substitute, walk
from defint.asymptotics.convergence import convergence
from defint.asymptotics.singularities import is_analytic
from defint.context import Context
from defint.integrate.pieces import NOT_SMOOTH
from defint.integrate.problem import MINUS_INFINITY, Answer, Problem
from defint.rulebook.rule import T

Domains = dict[Sym, int]
_ENTIRE = frozenset(("sin", "cos", "sinh", "cosh", "erf", "erfc", "erfi", "gamma"))


def confined(x: Sym, regions: int) -> Sym:
    return symbol(x.name, regions)


def widened(answer: Answer, problem: Problem, allowed: Domains) -> tuple[Answer, Domains]:
    """The answer on larger domains, in the symbols `confined(x, domain)`, and the domain of each symbol."""
    best = answer, dict.fromkeys(allowed, d.POSITIVE)
    if any(f.name in NOT_SMOOTH for f in problem.functions):
        return best
    path = _with_fixed_limits(problem)
    stuck = {
        x
        for node in walk(answer.value)
        if isinstance(node, Fn) and node.name in NOT_SMOOTH
        for x in node.free
    }
    stuck |= {x for base, e in problem.factors for x in _in_degrees(base, e, problem.t)}
    movable = [x for x in allowed if x not in stuck]
    regions: dict[frozenset[Sym], Expr] = {}

    def attempt(domains: Domains) -> Answer | None:
        moved = frozenset(x for x, domain in domains.items() if domain != d.POSITIVE)
        if moved not in regions:
            regions[moved] = _region(path, moved)
        return _continued(answer, regions[moved], {x: domains[x] for x in moved}, problem.context)

    widest = best[1] | {x: _choices(allowed[x])[0] for x in movable}
    if len(movable) > 1 and (result := attempt(widest)):
        return result, widest
    for x in movable:
        for domain in _choices(allowed[x]):
            if result := attempt(best[1] | {x: domain}):
                best = result, best[1] | {x: domain}
                break
    return best


def _in_degrees(base: Expr, exponent: Expr, t: Sym) -> set[Sym]:
    """The symbols in the power of t inside an argument, as c is in exp(-t**c)."""
    inner = (node for part in (base, exponent) for node in walk(part) if isinstance(node, Mul))
    return {x for node in inner for b, e in node.factors if b == t for x in e.free}


def _choices(allowed: int) -> tuple[int, ...]:
    return (d.ANYWHERE, d.RIGHT_HALF, d.REAL) if allowed & ~d.REAL else (allowed | d.ZERO_VALUE,)


def _with_fixed_limits(problem: Problem) -> Problem:
    lo, hi = problem.lo, problem.hi
    if not lo.free | hi.free:
        return problem.with_(lo=hi, hi=lo) if _is_reversed(problem) else problem
    if INFINITY in (lo, hi) or MINUS_INFINITY in (lo, hi):
        end, far = (hi, lo) if lo in (INFINITY, MINUS_INFINITY) else (lo, hi)
        image, top = end + T * (1 if far == INFINITY else -1), INFINITY
    else:
        image, top = lo + (hi - lo) * T, ONE
    return problem.with_(substitute(problem.integrand, {problem.t: image}), ZERO, top, t=T)


def _is_reversed(problem: Problem) -> bool:
    lo, hi = problem.lo, problem.hi
    return (
        lo == INFINITY
        or hi == MINUS_INFINITY
        or (INFINITY not in (hi, -lo) and problem.facts.is_negative(hi - lo))
    )


def _region(path: Problem, moved: Collection[Sym]) -> Expr:
    """Where the integral is analytic in the moved symbols, taken as complex."""
    free: dict[Sym, Expr] = {x: confined(x, d.ANYWHERE) for x in moved}
    known = all_of(*(c for c in conjuncts(path.facts.condition) if c.free.isdisjoint(moved)))
    context = Context(path.context.rules, Facts(known))
    verdict = convergence(substitute(path.integrand, free), path.t, path.lo, path.hi, context, analytic=True)
    return FALSE if verdict is None else verdict.condition


def _continued(answer: Answer, region: Expr, domains: Domains, context: Context) -> Answer | None:
    new: dict[Sym, Expr] = {x: confined(x, domain) for x, domain in domains.items()}
    region = substitute(region, {confined(x, d.ANYWHERE): y for x, y in new.items()})
    symbols = {confined(x, domain): domain for x, domain in domains.items()}
    if region is FALSE or not all(_is_connected(bound, symbols) for bound in conjuncts(region)):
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
    if not avoids_cuts(value, Context(context.rules, _PlaneFacts(region, *kept, *known)), symbols):
        return None
    return Answer(value, all_of(region, *kept))


def _is_open(condition: Expr) -> bool:
    if isinstance(condition, Fn) and condition.name in ("and", "or"):
        return all(map(_is_open, condition.args))
    return not is_call(condition, "eq") and not is_call(condition, "integer")


def _is_connected(bound: Expr, symbols: Domains) -> bool:
    """True for a convex bound or a cut. In the right half plane, squares and reciprocals do no harm either."""
    mine = [x for x in symbols if x in bound.free]
    if not mine or not isinstance(bound, Fn):
        return True
    if all(symbols[x] == d.RIGHT_HALF for x in mine):
        powers = (
            e for node in walk(bound) if isinstance(node, Mul) for b, e in node.factors if b.free & set(mine)
        )
        return bound.name != "or" and all(isinstance(e, Num) and abs(e.p) <= 2 * e.q for e in powers)
    is_plane = all(symbols[x] != d.REAL and symbols[x] & ~d.REAL for x in mine)
    curved = [x for x in mine if symbols[x] != d.RIGHT_HALF]
    if bound.name == "not" and isinstance(inner := bound.args[0], Fn) and inner.name in ("ge", "gt"):
        return (is_plane or inner.name == "ge") and _is_concave(inner.args[0], curved, linear=True)
    if bound.name == "ne":
        return is_plane
    return bound.name == "gt" and _is_concave(bound.args[0], curved, linear=False)


def _is_concave(expr: Expr, symbols: list[Sym], linear: bool) -> bool:
    for term in terms_of(expand(expr)):
        varying = [(b, e) for b, e in factors_of(term) if not (b.free | e.free).isdisjoint(symbols)]
        if not varying:
            continue
        base, exponent = varying[0]
        if len(varying) > 1 or exponent is not ONE:
            return False
        if isinstance(base, Fn):
            bends_down = base.name == "Abs" and not linear and Facts().is_negative(term / base)
            if not (base.name in ("re", "im") or bends_down) or not _is_concave(
                base.args[0], symbols, linear=True
            ):
                return False
    return True


def avoids_cuts(expr: Expr, context: Context, symbols: Collection[Sym]) -> bool:
    """True if the facts keep every radicand and argument that holds one of the symbols off its cut."""
    for node in dict.fromkeys(walk(expr)):
        if node.free.isdisjoint(symbols):
            continue
        if isinstance(node, Mul):
            inner = [b for b, e in node.factors if not is_integer(e) and not b.free.isdisjoint(symbols)]
            if any(context.facts.where(base) & d.NONPOSITIVE for base in inner):
                return False
        elif isinstance(node, Fn) and node.name != "list":
            if node.name in NOT_SMOOTH or not is_analytic(node, context, symbols):
                return False
            inner = [] if node.name in _ENTIRE else list(node.args[-1:])
        else:
            continue
        if not all(_stays_finite(part, context.facts, symbols) for part in inner):
            return False
    return True


def _stays_finite(expr: Expr, facts: Facts, symbols: Collection[Sym]) -> bool:
    """Infinity is a branch point too: a**2/p**2 is positive on both sides of p = 0."""
    powers = (factor for node in walk(expr) if isinstance(node, Mul) for factor in node.factors)
    below = (b for b, e in powers if isinstance(e, Num) and e.p < 0 and not b.free.isdisjoint(symbols))
    return all(map(facts.is_nonzero, below))


class _PlaneFacts(Facts):
    """Adds two ways to keep a difference off the negative axis, from the signs of real parts."""

    def __init__(self, *conditions: Expr) -> None:
        super().__init__(*conditions)
        self._basic = Facts(*conditions)

    def _locate(self, expr: Expr, regions: int) -> int:
        regions = super()._locate(expr, regions)
        if isinstance(expr, Add) and regions & ~d.REAL and len(terms := terms_of(expr)) == 2:
            for sign, side in ((1, d.NONPOSITIVE), (-1, d.NONNEGATIVE)):
                for first, second in (terms, terms[::-1]):
                    if regions & side and self._dominates(first * sign, second * -sign):
                        regions &= ~side
        return regions

    def _dominates(self, large: Expr, small: Expr) -> bool:
        """True if large - small is no real number at or below 0.

        A**2 - B**2 is (A - B)*(A + B), two factors in the right half plane. And 1 - (N/D)**k <= 0 would
        need |re(N)| >= |re(D)|.
        """
        if isinstance(large, Num) and large.p > 0:
            top, bottom = as_fraction(small / large)
            if self._is_right(bottom) and self._is_right(bottom - top):
                return True
            large, small = bottom, top
        elif split_coefficient(large)[0].p < 0:
            return False
        roots = [_square_root(x) for x in (large, small)]
        return all(self._is_right(roots[0] + roots[1] * sign) for sign in (1, -1))

    def _is_right(self, expr: Expr) -> bool:
        return not self._basic.where(expand(expr)) & ~d.RIGHT_HALF


def _square_root(expr: Expr) -> Expr:
    """Either root: the exponents halved."""
    return mul(*(power(base, exponent / 2) for base, exponent in factors_of(factor(expr))))
