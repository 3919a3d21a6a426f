"""Where an integral is an analytic function of complex parameters."""

from __future__ import annotations

from collections.abc import Collection

from defint.algebra import directions as d
from defint.algebra.arithmetic import factors_of, terms_of
from defint.algebra.conditions import all_of, conjuncts, greater, is_call
from defint.algebra.expansion import expand
from defint.algebra.facts import Facts
from defint.algebra.nodes import FALSE, INFINITY, ONE, ZERO, Expr, Fn, Mul, Num, Singular, Sym
from defint.algebra.properties import is_integer
from defint.algebra.traversal import has_function, substitute, walk
from defint.asymptotics.convergence import convergence
from defint.asymptotics.singularities import is_analytic
from defint.context import Context
from defint.integrate.pieces import NOT_SMOOTH, CannotSplit, Undecided, compare, sifted, smooth_pieces
from defint.integrate.problem import MINUS_INFINITY, Problem
from defint.rulebook.rule import T

# For each symbol, the regions of the plane over which it ranges.
Domains = dict[Sym, int]
_MAX_CASE_DEPTH = 3
_ENTIRE = frozenset(("sin", "cos", "sinh", "cosh", "erf", "erfc", "erfi", "gamma"))


def analytic_region(problem: Problem, moved: Collection[Sym]) -> Expr:
    """A condition under which the integral is analytic in the moved symbols. FALSE if none is known."""
    known = all_of(*(c for c in conjuncts(problem.facts.condition) if c.free.isdisjoint(moved)))
    problem = problem.with_(context=Context(problem.context.rules, Facts(known)))
    try:
        return _over_pieces(problem, moved, 0)
    except (CannotSplit, Singular):
        return FALSE


def _over_pieces(problem: Problem, moved: Collection[Sym], depth: int) -> Expr:
    if not any(function.name in NOT_SMOOTH for function in problem.functions):
        return _over_one(_with_fixed_limits(problem))
    try:
        if compare(problem.hi, problem.lo, problem) < 0:
            problem = problem.with_(lo=problem.hi, hi=problem.lo)
        from_deltas, problem = sifted(problem)
        if not avoids_cuts(from_deltas, problem.context, moved):
            return FALSE
        return all_of(*(_over_one(piece) for piece in smooth_pieces(problem)))
    except Undecided as undecided:
        if depth == _MAX_CASE_DEPTH:
            return FALSE
        cases = (problem.context.assuming(greater(x)) for x in (undecided.expr, -undecided.expr))
        return all_of(*(_over_pieces(problem.with_(context=case), moved, depth + 1) for case in cases))


def _over_one(path: Problem) -> Expr:
    verdict = convergence(path.integrand, path.t, path.lo, path.hi, path.context, analytic=True)
    return FALSE if verdict is None else verdict.condition


def _with_fixed_limits(problem: Problem) -> Problem:
    lo, hi = problem.lo, problem.hi
    if not lo.free | hi.free:
        return problem.with_(lo=hi, hi=lo) if compare(hi, lo, problem) < 0 else problem
    if INFINITY in (lo, hi) or MINUS_INFINITY in (lo, hi):
        end, far = (hi, lo) if lo in (INFINITY, MINUS_INFINITY) else (lo, hi)
        top: Expr = INFINITY
        image = end + T * (1 if far == INFINITY else -1)
    else:
        image, top = lo + (hi - lo) * T, ONE
    return problem.with_(substitute(problem.integrand, {problem.t: image}), ZERO, top, t=T)


def is_connected(bound: Expr, symbols: Domains) -> bool:
    """True for a convex bound or a cut.

    In the right half plane, squares and reciprocals do no harm either.
    """
    mine = [x for x in symbols if x in bound.free]
    if not mine or not isinstance(bound, Fn):
        return True
    if any(is_call(part, "ne") and has_function(part, *NOT_SMOOTH - {"ne"}) for part in walk(bound)):
        return False  # re(x) != 0 takes out a line, not a point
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
        elif isinstance(node, Fn) and node.name not in ("list", "Piecewise"):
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
