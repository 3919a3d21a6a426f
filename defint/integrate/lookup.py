"""Look an integral up in the tables."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING

from defint.algebra.arithmetic import factors_of
from defint.algebra.calls import items_of
from defint.algebra.conditions import all_of, conjuncts, is_generic
from defint.algebra.nodes import FALSE, HALF, INFINITY, ONE, TRUE, TWO, ZERO, Expr, Num, Singular
from defint.algebra.properties import is_nonzero, is_real
from defint.algebra.traversal import functions_in, substitute
from defint.integrate.cases import merged
from defint.integrate.normal_form import normalised
from defint.integrate.problem import Answer, Problem
from defint.integrate.shapes import degrees_in
from defint.integrate.variable_change import by_power
from defint.rulebook.book import Rulebook
from defint.rulebook.matching import Bindings, match_integrand
from defint.rulebook.rule import Rule

if TYPE_CHECKING:
    from defint.integrate.solver import Solver

# Names in the text of a pattern that the engine spells with other functions, or with none.
_SPELLED_AS = {
    **dict.fromkeys(("tan", "cot", "sec", "csc"), ("sin", "cos")),
    **dict.fromkeys(("tanh", "coth", "sech", "csch"), ("sinh", "cosh")),
    "digamma": ("polygamma",),
}
# A pattern can do without these when their exponent is zero, or may hold them as constants.
_DISPENSABLE = frozenset(("exp", "sqrt", "sin", "cos", "sinh", "cosh", "log", "gamma", *_SPELLED_AS))


class RuleIndex:
    """Finds the rules whose patterns name given functions, without parsing the others."""

    def __init__(self, rules: list[Rule]) -> None:
        self._rules = [
            (rule, {part for name in rule.called for part in _SPELLED_AS.get(name, (name,))})
            for rule in rules
        ]
        self._found: dict[frozenset[str], list[Rule]] = {}

    def naming(self, names: frozenset[str]) -> list[Rule]:
        if names not in self._found:
            found = [rule for rule, called in self._rules if names <= called and _fits(rule, called, names)]
            if not found:
                return found  # not stored, since unknown names have no bound
            self._found[names] = found
        return self._found[names]


def _fits(rule: Rule, called: set[str], names: frozenset[str]) -> bool:
    if called - names - _DISPENSABLE and not names:
        return False
    required = (base for base, exponent in factors_of(rule.pattern) if isinstance(exponent, Num))
    return all(f.name in names for base in required for f in functions_in(base) if rule.variable in f.free)


def _integrals(book: Rulebook) -> RuleIndex:
    return RuleIndex(book.of_kind("integral"))


def _entries(problem: Problem) -> list[Rule]:
    return problem.context.rules.index(_integrals).naming(frozenset(f.name for f in problem.functions))


def _fitting(problem: Problem) -> Iterator[tuple[Rule, Bindings, Expr]]:
    """Entries whose pattern fits, each with the constant factor that the integrand has beside it."""
    for rule in _entries(problem):
        limits = list(zip(items_of(rule.formula("over")), (problem.lo, problem.hi), strict=True))
        if any(wanted != given and (not wanted.free or "%oo" in str(given)) for wanted, given in limits):
            continue
        pattern = rule.pattern
        if rule.variable is not None and rule.variable != problem.t:
            if problem.lo is not ZERO and not limits[0][0].free:
                continue
            pattern = substitute(pattern, {rule.variable: problem.t})
        for bindings, constant in match_integrand(
            pattern, problem.integrand, problem.t, problem.facts, limits
        ):
            yield rule, bindings, constant


def _matches(problem: Problem) -> Iterator[tuple[Rule, Answer]]:
    for rule, bindings, constant in _fitting(problem):
        condition = rule.open_condition(bindings, problem.facts)
        if condition is not FALSE:
            try:
                yield rule, Answer(constant * rule.instance("result", bindings), condition)
            except Singular:
                continue


def stated_convergence(problem: Problem) -> Expr | None:
    """Where a user's entry says that this very integral converges."""
    for rule, bindings, _ in _fitting(problem):
        if rule in problem.context.rules.user_rules:
            with suppress(Singular):
                stated = all_of(rule.instance("when", bindings), rule.instance("converges", bindings))
                if problem.facts.residue(stated) is not FALSE:
                    return stated
    return None


def _look_up(problem: Problem, settled: bool) -> Answer | None:
    for rule, answer in _matches(problem):
        if settled == (answer.condition is TRUE):
            problem.context.record(2, rule, problem.integral, answer.value)
            return answer
    return None


def from_table(problem: Problem, solver: Solver) -> Answer | None:
    """The first entry whose conditions the facts prove."""
    return _look_up(problem, settled=True)


def from_table_with_conditions(problem: Problem, solver: Solver) -> Answer | None:
    """An entry that narrows the answer's domain. Where several do, as for a < b and a > b, all count."""
    answers: list[Answer] = []
    for rule, answer in _matches(problem):
        if not answers or problem.facts.assuming(answer.condition).refutes(answers[0].condition):
            problem.context.record(2, rule, problem.integral, answer.value)
            answers.append(answer)
            if len(answers) == 2 or all(map(is_generic, conjuncts(answer.condition))):
                break
    return merged([(answer.condition, Answer(answer.value)) for answer in answers], problem.facts)


def from_table_in_a_power(problem: Problem, solver: Solver) -> Answer | None:
    """An entry in u = t**r, so that the tables need each integral for one power of t only."""
    if (
        problem.lo is not ZERO
        or problem.hi not in (ONE, INFINITY)
        or not problem.functions
        or not _entries(problem)
    ):
        return None
    degrees = degrees_in(problem.integrand, problem.t)
    for r in dict.fromkeys(degree * share for degree in degrees for share in (ONE, HALF, TWO)):
        if r is not ONE and is_real(r) and is_nonzero(r) and (changed := by_power(problem, r)) is not None:
            changed = normalised(changed)
            answer = from_table(changed, solver) or from_table_with_conditions(changed, solver)
            if answer is not None:
                return answer
    return None
