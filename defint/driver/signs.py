"""Parameters of unknown sign, or complex ones.

The stages see each scale parameter as a positive twin. The answer is then continued analytically as far as
that can be proved, and what stays pinned to one sign gets its other sign by parity or by a second solution.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations

from defint.algebra import directions as d
from defint.algebra.complex_parts import im, re
from defint.algebra.conditions import all_of, equal, greater
from defint.algebra.expansion import separate
from defint.algebra.facts import Facts
from defint.algebra.nodes import FALSE, MINUS_ONE, ONE, E, Expr, Fn, I, Mul, Singular, Sym, symbol
from defint.algebra.properties import is_real, where
from defint.algebra.rational import is_zero
from defint.algebra.traversal import children, map_functions, walk
from defint.asymptotics.singularities import stays_off_cuts
from defint.driver.continuation import Continuation, confined
from defint.driver.evaluation import evaluate, evaluation
from defint.driver.exceptional import gaps_filled
from defint.driver.outcomes import Diverges, NoAnswer, Unsolved, weakest
from defint.driver.parity import by_symmetry, parity_in
from defint.driver.regions import analytic_region
from defint.driver.stages import tidied
from defint.driver.widest import widest
from defint.integrate.cases import merged
from defint.integrate.pieces import CannotSplit, Undecided, compare
from defint.integrate.problem import Answer, Problem

_MAX_FLIPS = 3
_MAX_SECOND_SOLUTIONS = 3


def scale_symbols(problem: Problem) -> list[Sym]:
    """The symbols that scale or shift t, as against exponents and orders."""
    t = problem.t
    found = set(problem.lo.free | problem.hi.free)
    for node in walk(problem.integrand):
        if t not in node.free:
            continue
        if isinstance(node, Fn):
            found.update(*(_scales_in(arg, t) for arg in node.args if t in arg.free))
        elif isinstance(node, Mul):
            for base, exponent in node.factors:
                if base is E and t in exponent.free:
                    found |= _scales_in(exponent, t)
                elif t in base.free and not isinstance(base, (Fn, Sym)):
                    found |= _scales_in(base, t)
    return sorted(x for x in found - {t} if not x.integer and where(x) != d.POSITIVE)


def _scales_in(expr: Expr, t: Sym) -> set[Sym]:
    """The symbols of an argument, without the orders of the functions in it."""
    if isinstance(expr, Fn) and t in expr.free:
        return set()
    if isinstance(expr, Sym) or t not in expr.free:
        return set(expr.free)
    return {x for part in children(expr) for x in _scales_in(part, t)}


def solve(problem: Problem, stated_real: frozenset[Sym]) -> Answer:
    """`stated_real` holds the symbols whose negative values the user asked for in so many words."""
    symbols = scale_symbols(problem)
    if not symbols:
        return evaluate(problem)
    constant, integrand = separate(problem.integrand, problem.t)
    if constant.free.isdisjoint(symbols):
        return _by_twins(problem, symbols, stated_real)
    answer = _by_twins(problem.with_(integrand), symbols, stated_real)
    return Answer(
        tidied(answer.value * constant, problem.context.assuming(answer.condition)), answer.condition
    )


def _directions(problem: Problem, symbols: list[Sym]) -> Iterator[dict[Sym, Expr]]:
    """Directions in which to look for a first answer: all positive, then with more and more signs turned."""
    usual = {x: ONE if problem.facts.where(x) & d.POSITIVE else MINUS_ONE for x in symbols}
    turnable = [x for x in symbols if usual[x] is ONE and problem.facts.where(x) & d.NEGATIVE]
    for count in range(min(len(turnable), _MAX_FLIPS) + 1):
        for turned in combinations(turnable, count):
            yield usual | dict.fromkeys(turned, MINUS_ONE)
    if _converges_off_the_axis(problem, symbols):
        for x in (x for x in symbols if not is_real(x)):
            yield from (usual | {x: unit} for unit in (I, -I))
        raise Unsolved("the integral converges only for complex parameters, for which stage 2 has no answer")
    if len(turnable) > _MAX_FLIPS:
        raise Unsolved("too many parameters have an unknown sign")


def _converges_off_the_axis(problem: Problem, symbols: list[Sym]) -> bool:
    if all(map(is_real, symbols)) or problem.lo.free | problem.hi.free:
        return False
    region = analytic_region(problem, symbols)
    return region is not FALSE and not Facts(region).is_contradictory()


def _twin(x: Sym, direction: Expr) -> Sym:
    return symbol(
        f"{x.name}#+" if direction is ONE else f"{x.name.partition('#')[0]}_abs#{x.name}", d.POSITIVE
    )


def _by_twins(problem: Problem, symbols: list[Sym], stated_real: frozenset[Sym]) -> Answer:
    failures: list[NoAnswer] = []
    log = problem.context.log
    start = len(log)
    for directions in _directions(problem, symbols):
        twins = {x: _twin(x, direction) for x, direction in directions.items()}
        try:
            positive = problem.with_values({x: directions[x] * twins[x] for x in symbols})
            found = evaluation(positive)
            break
        except Singular:
            failures.append(Unsolved("the integrand is singular"))
        except NoAnswer as failure:
            failures.append(failure)
        # A method that is missing for one sign is missing for the other as well.
        if isinstance(failures[-1], Unsolved) and failures[-1].reason.startswith("stage 2 has no"):
            raise failures[-1]
        del log[start:]
    else:
        raise _with_caveat(weakest(failures), symbols)
    answer, domains = widest(found, positive, Continuation(problem, directions, twins))
    if all(domain == d.POSITIVE for domain in domains.values()):
        answer = gaps_filled(answer, positive, evaluate)
    images = {x: confined(twins[x], domains[twins[x]]) for x in symbols}
    pinned = [x for x in symbols if domains[twins[x]] in (d.POSITIVE, d.RIGHT_HALF)]
    answer = answer.substituted({images[x]: x / directions[x] for x in symbols if x not in pinned})
    answer = answer.provided(*(equal(im(x / directions[x])) for x in symbols if domains[twins[x]] == d.REAL))
    for count, x in enumerate(reversed(pinned)):
        others = {y: directions[y] * images[y] for y in pinned[: len(pinned) - 1 - count]}
        may_solve = count < _MAX_SECOND_SOLUTIONS
        answer = _freed(
            answer, problem.with_values(others), x, directions[x], images[x], stated_real, may_solve
        )
    return answer


def _with_caveat(failure: NoAnswer, symbols: list[Sym]) -> NoAnswer:
    if isinstance(failure, Diverges):
        reason = f"{failure.reason}, for real nonzero {', '.join(['{}'] * len(symbols))}"
        return Diverges(failure.point, reason, *failure.subjects, *symbols)
    return failure


def _freed(
    answer: Answer,
    problem: Problem,
    x: Sym,
    direction: Expr,
    twin: Sym,
    stated_real: frozenset[Sym],
    may_solve: bool,
) -> Answer:
    """The answer in x itself, for x = direction * twin and, where that can be had, for the opposite sign."""
    y, is_sector = x / direction, where(twin) == d.RIGHT_HALF
    side = greater(re(y)) if is_sector else greater(y)
    one_sided = answer.substituted({twin: y})
    has_other_side = direction is ONE and problem.facts.where(x) & d.NEGATIVE
    sign = parity_in(x, problem) if has_other_side else None
    if sign is not None:
        return by_symmetry(answer, x, twin, sign)
    if not has_other_side or not may_solve or not (x in stated_real or _is_natural_below_zero(x, problem)):
        return one_sided.provided(side)
    opposite = _twin(x, MINUS_ONE)
    try:
        turned = problem.unlogged().with_values({x: -opposite})
        other = gaps_filled(solve(turned, stated_real), turned, lambda special: solve(special, stated_real))
    except (NoAnswer, Singular):
        return one_sided.provided(side)
    # A gap can't be filled once it stands inside one of two cases.
    answer = gaps_filled(answer, problem.with_values({x: twin}), lambda special: solve(special, stated_real))
    one_sided = answer.substituted({twin: y})
    for sign in (ONE, MINUS_ONE) if not is_sector else ():
        mirrored = other.substituted({opposite: twin})
        if mirrored.condition == answer.condition and is_zero(mirrored.value - sign * answer.value):
            return by_symmetry(answer, x, twin, sign)
    real = symbol(f"{x.name}#real", d.REAL)
    if is_sector:
        cases = [
            (greater(re(x)), one_sided),
            (all_of(equal(im(x)), greater(-re(x))), other.substituted({opposite: -x})),
        ]
        return merged(cases, problem.facts) or one_sided.provided(side)
    cases = [
        (greater(real), answer.substituted({twin: real})),
        (greater(-real), other.substituted({opposite: -real})),
    ]
    both = merged(cases, problem.facts)
    return both.substituted({real: x}).provided(equal(im(x))) if both else one_sided.provided(side)


def _is_natural_below_zero(x: Sym, problem: Problem) -> bool:
    """False where a negative x would put the integrand on a cut, as in besselj(nu, x*t): nobody
    means that.
    """
    try:
        turned = problem.with_values({x: -_twin(x, MINUS_ONE)})
    except Singular:
        return False
    if "%I" in str(turned.integrand) and "%I" not in str(problem.integrand):
        return False  # a root of x has become imaginary
    smooth = map_functions(
        turned.integrand, lambda f: f.args[0] if f.name in ("Abs", "sign", "Heaviside") else f
    )
    lo, hi = turned.lo, turned.hi
    with suppress(CannotSplit, Undecided):
        lo, hi = (hi, lo) if compare(hi, lo, turned) < 0 else (lo, hi)
        return stays_off_cuts(smooth, turned.t, lo, hi, turned.context)
    return False
