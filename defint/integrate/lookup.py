"""Look an integral up in the tables."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import TYPE_CHECKING

from defint.algebra.arithmetic import exp, factors_of, power
from defint.algebra.calls import items_of
from defint.algebra.conditions import all_of, conjuncts, is_call, is_generic
from defint.algebra.directions import POSITIVE
from defint.algebra.expansion import collect
from defint.algebra.facts import Facts
from defint.algebra.nodes import FALSE, HALF, INFINITY, ONE, TRUE, TWO, ZERO, E, Expr, Num, Singular, Sym
from defint.algebra.properties import is_nonzero, is_real
from defint.algebra.traversal import functions_in, has_function, substitute
from defint.integrate.cases import merged, with_room_for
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
# After these steps the functions are more basic than those of the tables.
TAKEN_APART = frozenset(("stage 1", "special values", "exponentials"))
_MAX_DERIVATIVES = 3
_DERIVATIVE = ("table.derivative", "differentiation under the integral sign")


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
    """Among the shipped entries, one with fixed limits comes before one that fits any."""

    def has_free_limit(rule: Rule) -> bool:
        return rule not in book.user_rules and any(
            end.isalpha() and len(end) == 1 for end in rule.fields["over"]
        )

    return RuleIndex(sorted(book.of_kind("integral"), key=has_free_limit))


def has_entries(problem: Problem, names: frozenset[str]) -> bool:
    return bool(problem.context.rules.index(_integrals).naming(names))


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


@lru_cache(maxsize=1024)
def _loose_exponents(rule: Rule) -> list[Expr]:
    """The exponents of the pattern's factors that nothing else in it ties down."""
    factors = [factor for factor in factors_of(rule.pattern) if factor[0] not in (rule.variable, E)]
    return [e for base, e in factors if not e.free <= (rule.pattern / power(base, e)).free]


def _is_last_resort(rule: Rule, bindings: Bindings) -> bool:
    """An entry that says so, or one that fits only because a whole factor of it is absent."""
    return "last_resort" in rule.fields or any(
        substitute(e, bindings) is ZERO for e in _loose_exponents(rule)
    )


def _matches(problem: Problem, at_last: bool) -> Iterator[tuple[Rule, Answer]]:
    for rule, bindings, constant in _fitting(problem):
        if at_last != _is_last_resort(rule, bindings):
            continue
        if (condition := needs(rule, bindings, problem.facts)) is not FALSE:
            with suppress(Singular):
                yield rule, Answer(constant * rule.instance("result", bindings), condition)


def needs(rule: Rule, bindings: Bindings, facts: Facts) -> Expr:
    """What is left to show of `when`, and of the bounds in `converges` that no continuous parameter moves.

    Outside those an entry is no continuation. The integral may converge there all the same, to another
    value, as one of besselj(-1, t) does.
    """
    if (condition := rule.open_condition(bindings, facts)) is FALSE:
        return FALSE
    try:
        bounds = conjuncts(rule.instance("converges", bindings))
    except Singular:
        return FALSE
    return all_of(condition, *(facts.residue(c) for c in bounds if all(x.integer for x in c.free)))


def stated_convergence(problem: Problem) -> Expr | None:
    """Where an entry says that this very integral converges."""
    for rule, bindings, _ in _fitting(problem):
        with suppress(Singular):
            stated = all_of(rule.instance("when", bindings), rule.instance("converges", bindings))
            if problem.facts.residue(stated) is not FALSE:
                return stated
    return None


def from_table(problem: Problem, solver: Solver) -> Answer | None:
    """The first entry whose conditions the facts prove."""
    for rule, answer in _matches(problem, at_last=False):
        if answer.condition is TRUE:
            problem.context.record(2, rule, problem.integral, answer.value)
            return answer
    return None


def from_table_with_conditions(problem: Problem, solver: Solver, at_last: bool = False) -> Answer | None:
    """An entry that narrows the answer's domain. Where several do, as for a < b and a > b, all count."""
    answers: list[Answer] = []
    for rule, answer in _matches(problem, at_last):
        if not answers or problem.facts.assuming(answer.condition).refutes(answers[0].condition):
            problem.context.record(2, rule, problem.integral, answer.value)
            answers.append(answer)
            if len(answers) == 2 or all(map(is_generic, conjuncts(answer.condition))):
                break
    return merged([(answer.condition, Answer(answer.value)) for answer in answers], problem.facts)


def from_table_at_last(problem: Problem, solver: Solver) -> Answer | None:
    return from_table_with_conditions(problem, solver, at_last=True)


def from_table_in_any_way(problem: Problem, solver: Solver) -> Answer | None:
    return (
        from_table(problem, solver)
        or from_table_with_conditions(problem, solver)
        or from_table_in_a_power(problem, solver)
    )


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


def is_smooth_in(parameter: Sym, answer: Answer) -> bool:
    """An entry has a derivative only where its conditions leave the parameter room to move."""
    is_closed = any(parameter in c.free and is_call(c, "ge") for c in conjuncts(answer.condition))
    return not is_closed and not has_function(answer.value, "Piecewise")


def by_derivative_of_entry(problem: Problem, solver: Solver) -> Answer | None:
    """Beside exp(-p*g), a factor g is a derivative in p."""
    t, rate = problem.t, solver.dummy("rate", POSITIVE)
    if not problem.functions or problem.history & TAKEN_APART or not _entries(problem):
        return None
    for part, coefficient in collect(dict(problem.factors).get(E, ZERO), t).items():
        if not problem.facts.is_negative(coefficient) or part is ONE:
            continue
        general = problem.integrand * exp(-(rate + coefficient) * part)
        for order in range(1, _MAX_DERIVATIVES + 1):
            lower = problem.with_(general / part**order)
            if (answer := from_table_in_any_way(lower, solver)) is None:
                continue
            value = answer.value
            for _ in range(order):
                value = -problem.context.derivative(value, rate)
            if not is_smooth_in(rate, answer):
                return None
            result = Answer(value, with_room_for(rate, answer.condition)).substituted({rate: -coefficient})
            problem.context.record(2, _DERIVATIVE, problem.integral, result.value)
            return result
    return None
