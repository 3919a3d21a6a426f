"""A definite integral in the engine's own form, from the user's symbols to the final condition."""

from __future__ import annotations

from contextlib import suppress

from defint.algebra import directions as d
from defint.algebra.arithmetic import exp, mul, power
from defint.algebra.calls import log
from defint.algebra.complex_parts import im
from defint.algebra.conditions import all_of, conjuncts, equal, greater, is_call
from defint.algebra.nodes import FALSE, INFINITY, E, Expr, Mul, Singular, Sym, symbol
from defint.algebra.properties import is_nonnegative, is_real, where
from defint.algebra.simplify_conditions import simplify_condition
from defint.algebra.traversal import map_children, substitute
from defint.context import Context
from defint.driver.exceptional import completed
from defint.driver.long_sums import term_by_term, terms_of_long_sum
from defint.driver.outcomes import Unsolved
from defint.driver.signs import solve
from defint.driver.stages import tidied
from defint.effort import WHOLE_EFFORT, effort_limit
from defint.errors import InputError, TooLargeError
from defint.integrate.problem import MINUS_INFINITY, Answer, Problem
from defint.rulebook.rule import T_REAL, T

Limits = tuple[Sym, Expr, Expr]
_MAX_FILL_DEPTH = 2


def iterated(integrand: Expr, limits: list[Limits], context: Context) -> Answer:
    """The integrals in turn, the innermost first."""
    answer = Answer(integrand)
    for index, (variable, lo, hi) in enumerate(limits):
        outer = limits[index + 1 :]
        inner = context.assuming(
            answer.condition, *(bound for each in outer for bound in _bounds(*each, context))
        )
        step = _whole_or_by_terms(answer.value, variable, lo, hi, inner)
        later = {each[0] for each in outer}
        # A single value of an outer variable has no weight in its integral.
        kept = [c for c in conjuncts(step.condition) if c.free.isdisjoint(later) or not is_call(c, "ne")]
        if any(not c.free.isdisjoint(later) for c in kept):
            raise Unsolved("stage 2 knows the integral over {} only where {}", variable, all_of(*kept))
        answer = Answer(step.value, all_of(answer.condition, *kept))
    return answer


def _whole_or_by_terms(integrand: Expr, variable: Sym, lo: Expr, hi: Expr, context: Context) -> Answer:
    def integrate(part: Expr) -> Answer:
        with effort_limit(WHOLE_EFFORT):
            return definite(part, variable, lo, hi, context)

    if terms := terms_of_long_sum(integrand, variable):
        start = len(context.log)
        with suppress(Unsolved):
            answer = term_by_term(terms, integrate, context)
            if not context.facts.assuming(answer.condition).is_contradictory():
                return Answer(answer.value, simplify_condition(answer.condition, context.facts))
        del context.log[start:]
    return integrate(integrand)


def _bounds(variable: Sym, lo: Expr, hi: Expr, context: Context) -> list[Expr]:
    real = equal(im(variable))
    if lo == MINUS_INFINITY or hi == INFINITY or context.facts.is_positive(hi - lo):
        above = [] if lo == MINUS_INFINITY else [greater(variable, lo)]
        return [real, *above, *([] if hi == INFINITY else [greater(hi, variable)])]
    return [real]


def definite(integrand: Expr, variable: Sym, lo: Expr, hi: Expr, context: Context) -> Answer:
    ends = [end for end in (lo, hi) if end not in (INFINITY, MINUS_INFINITY)]
    for end in ends:
        if "%oo" in str(end) or not where(end) & d.REAL:
            raise InputError(f"the limits of integration must be real, and {end!r} is not")
    t = T if lo != MINUS_INFINITY and hi != MINUS_INFINITY and all(map(is_nonnegative, ends)) else T_REAL
    problem = Problem(_in_base_e(substitute(integrand, {variable: t}), t), t, lo, hi, context)
    narrowed = _narrowed(problem)
    stated_real = frozenset(
        narrowed.get(x, x) for x in problem.integrand.free | lo.free | hi.free if is_real(x)
    )

    def complete(part: Problem, depth: int = 0) -> Answer:
        answer = solve(part, stated_real)
        return completed(
            answer,
            part,
            lambda special: complete(special, depth + 1) if depth < _MAX_FILL_DEPTH else _refuse(),
        )

    try:
        answer = complete(problem.with_values(narrowed))
        answer = answer.substituted({new: old for old, new in narrowed.items()})
    except Singular as error:
        raise Unsolved(f"the engine met a pole: {error}") from None
    except TooLargeError as error:
        raise Unsolved(f"the work grew too large: {error}") from None
    condition = simplify_condition(context.facts.residue(answer.condition), context.facts)
    if condition is FALSE:
        raise Unsolved("the formula that stage 2 found holds for none of the allowed parameters")
    return Answer(_flattened(answer.value, context.assuming(condition)), condition)


def _flattened(value: Expr, context: Context) -> Expr:
    """The cases of signs and of special values may have put one Piecewise inside another."""
    return tidied(value, context) if "Piecewise(" in str(value)[1:] else value


def _refuse() -> Answer:
    raise Unsolved("too many special cases")


def _narrowed(problem: Problem) -> dict[Sym, Sym]:
    """Twins that carry in themselves what the facts say of a symbol, and that a limit is real."""
    in_limits = problem.lo.free | problem.hi.free
    twins = {}
    for x in sorted((problem.integrand.free | in_limits) - {problem.t}):
        regions = problem.facts.where(x) & (d.REAL if x in in_limits else d.ANYWHERE)
        if regions != where(x) and not regions & ~d.REAL:
            twins[x] = symbol(f"{x.name}#narrow", regions, x.integer)
    return twins


def _in_base_e(expr: Expr, t: Sym) -> Expr:
    """a**t as exp(t*log(a))."""
    if t not in expr.free or isinstance(expr, Sym):
        return expr
    expr = map_children(expr, lambda child: _in_base_e(child, t))
    if isinstance(expr, Mul) and any(b is not E and t in e.free and t not in b.free for b, e in expr.factors):
        powers = (
            exp(e * log(b)) if t in e.free and t not in b.free else power(b, e) for b, e in expr.factors
        )
        return mul(expr.coefficient, *powers)
    return expr
