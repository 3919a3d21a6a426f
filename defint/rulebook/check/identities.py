"""Trials of the rules that say that two values are equal: identities of every kind, and derivatives."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from defint.algebra.calls import items_of
from defint.algebra.conditions import all_of, any_of, at_least, integer, is_call, negation
from defint.algebra.nodes import TRUE, Expr, Fn, Sym
from defint.algebra.traversal import functions_in
from defint.numeric.failures import EvaluationError
from defint.numeric.sampling import Point, show_number
from defint.numeric.trees import Tree, at_point, difference, exact, tree_of
from defint.rulebook.check.claim import Claim, in_turn, is_close, value
from defint.rulebook.check.outcome import FAILED, INCONCLUSIVE, PASSED, Trial
from defint.rulebook.formulas import wildcard
from defint.rulebook.rule import Rule

_STYLES = ("positive", "complex", "real", "special", "mixed", "real", "mixed", "mixed")
# With a margin, the sampler also visits the edge of each inequality that includes its edge.
_MARGIN = 1 / 256
# Far points have imaginary parts past pi, where logarithms of exponentials change their branch.
_SIZES = 3, 10
_SIZES_IF_SLOW = 0.3, 1.5
_FINE_STEP, _COARSE_STEP = Fraction(1, 2**40), Fraction(1, 2**22)


def identity_trials(claim: Claim) -> Iterator[Trial]:
    left, right = tree_of(claim.formula("match")), tree_of(claim.formula("result"))
    for point in _points(claim):
        try:
            yield _compared("`match`", value(left, point), value(right, point), point)
        except EvaluationError as error:
            yield Trial.at(point, INCONCLUSIVE, str(error))


def derivative_trials(claim: Claim) -> Iterator[Trial]:
    function, right = tree_of(claim.formula("match")), tree_of(claim.formula("result"))
    by = wildcard(claim.rule.fields["by"])
    for point in _points(claim):
        try:
            claimed = value(right, point)
            slope = _quotient(function, point, by, exact(_FINE_STEP))
            if not is_close(slope, claimed):
                slope = _derivative(function, point, by)
            yield _compared("the derivative", slope, claimed, point)
        except EvaluationError as error:
            yield Trial.at(point, INCONCLUSIVE, str(error))


def _points(claim: Claim) -> Iterator[Point]:
    domain = all_of(claim.formula("when"), claim.formula("converges"), _offered(claim.rule))
    functions = (f for name in ("match", "result") for f in functions_in(claim.formula(name)))
    small, large = _SIZES_IF_SLOW if any(map(_is_slow, functions)) else _SIZES
    near = claim.points_in_each_case(claim.wildcards, domain, _STYLES, _MARGIN, small)
    return in_turn(near, near, near, claim.points(claim.wildcards, domain, ("complex", "mixed"), size=large))


def _is_slow(function: Fn) -> bool:
    """Whether a value outside the region of the series takes seconds."""
    if function.name == "hyper":
        return len(items_of(function.args[0])) > max(4, len(items_of(function.args[1])))
    return function.name in ("appellf1", "appellf2")


def _offered(rule: Rule) -> Expr:
    """A series cut off before a pole goes only to reductions of polynomials, and where `prefer` holds."""
    pattern = rule.pattern
    if rule.kind not in ("reduction", "tidy") or not is_call(pattern, "hyper") or rule.is_about_polynomials:
        return TRUE
    assert isinstance(pattern, Fn)
    is_whole = negation(any_of(*(all_of(integer(b), at_least(-b)) for b in items_of(pattern.args[1]))))
    return is_whole if rule.kind == "reduction" else any_of(is_whole, rule.formula("prefer"))


def _derivative(function: Tree, point: Point, by: Sym) -> complex:
    """On a cut, only the steps along it settle."""
    for direction in ((1, 0), (0, 1)):
        fine, coarse = (
            _quotient(function, point, by, exact(*(step * part for part in direction)))
            for step in (_FINE_STEP, _COARSE_STEP)
        )
        if abs(fine - coarse) <= 1e-6 * abs(fine):
            return fine
    raise EvaluationError("the function has no derivative here")


def _quotient(function: Tree, point: Point, by: Sym, step: Tree) -> complex:
    centre = tree_of(point[by])
    ends = Tree("+", (centre, step)), difference(centre, step)
    rise = value(difference(*(at_point(function, {**point, by: end}) for end in ends)), {})
    return rise / (2 * complex(*step.args))


def _compared(name: str, found: complex, claimed: complex, point: Point) -> Trial:
    if is_close(found, claimed):
        return Trial(PASSED)
    return Trial.at(point, FAILED, f"{name} is {show_number(found)}, but `result` is {show_number(claimed)}")
