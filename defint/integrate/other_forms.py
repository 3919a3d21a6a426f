"""Other spellings of an integrand, from the identities that say when they are `tried`.

These are the thesis's lemmas that name a function as a case of another: a sine is a Bessel function, and
Legendre's polynomial is Gegenbauer's. They only lead to a look-up, so a dead end costs little.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, product
from typing import TYPE_CHECKING, NamedTuple

from defint.algebra.arithmetic import exp, factors_of, mul, power
from defint.algebra.conditions import conjuncts, is_generic
from defint.algebra.expansion import collect
from defint.algebra.nodes import ONE, TRUE, E, Expr, Fn
from defint.algebra.properties import as_int
from defint.algebra.traversal import functions_in, replace
from defint.integrate import lookup
from defint.integrate.cases import least_conditional
from defint.integrate.normal_form import normalised
from defint.integrate.problem import Answer, Problem
from defint.integrate.shapes import ELEMENTARY_NAMES, inner_radicands
from defint.rulebook.book import Rulebook
from defint.rulebook.matching import match
from defint.rulebook.rule import Rule

if TYPE_CHECKING:
    from defint.integrate.solver import Solver

_MAX_FORMS_OF_ONE = 4
_MAX_COMBINATIONS = 200
_MAX_LOOK_UPS = 12


class _Form(NamedTuple):
    value: Expr
    names: frozenset[str]
    steps: tuple[tuple[Rule, Expr, Expr], ...] = ()


def _by_use(book: Rulebook) -> dict[tuple[str, str], list[Rule]]:
    index: dict[tuple[str, str], list[Rule]] = {}
    for rule in book.of_kind("identity"):
        index.setdefault((rule.fields.get("tried", ""), rule.called[0]), []).append(rule)
    return index


def _identities(problem: Problem, tried: str, name: str) -> list[Rule]:
    return problem.context.rules.index(_by_use).get((tried, name), [])


def in_preferred_forms(problem: Problem) -> Problem:
    """With the identities that always apply, so that the tables need know one spelling only."""
    forms: dict[Expr, Expr] = {}
    for function in problem.functions:
        for rule in _identities(problem, "always", function.name):
            if (form := rule.apply(function, problem.inside)) is not None:
                problem.context.record(1, rule, function, form)
                forms[function] = form
                break
    return normalised(problem.with_(replace(problem.integrand, forms))) if forms else problem


def as_other_polynomials(problem: Problem, solver: Solver) -> Answer | None:
    """Comes before the Mellin method, whose series break down at an integer degree."""
    rules = (rule for f in problem.functions for rule in _identities(problem, "in look-up", f.name))
    if not any(rule.is_about_polynomials for rule in rules):
        return None
    answer = _from_table(problem, solver, least_changes=0)
    return answer if answer and all(map(is_generic, conjuncts(answer.condition))) else None


def as_other_functions(problem: Problem, solver: Solver) -> Answer | None:
    """Sines and exponentials count as Bessel functions only beside one, or around a root."""
    is_elementary = all(f.name in ELEMENTARY_NAMES for f in problem.functions)
    if problem.history & lookup.TAKEN_APART or (
        is_elementary and not inner_radicands(problem.integrand, problem.t)
    ):
        return None
    return _from_table(problem, solver, least_changes=1)


def _from_table(problem: Problem, solver: Solver, least_changes: int) -> Answer | None:
    def answers() -> Iterator[Answer | None]:
        for forms, changed in islice(_spellings(problem), least_changes, _MAX_LOOK_UPS):
            for step in (step for form in forms for step in form.steps):
                problem.context.record(1, *step)
            yield lookup.from_table_in_any_way(changed, solver)

    return least_conditional(answers(), problem)


def _spellings(problem: Problem) -> Iterator[tuple[list[_Form], Problem]]:
    """The forms of the integrand that name the functions of some entry, the least changed first."""
    yield [], problem
    powers: list[tuple[Expr, Expr]] = [
        (b, e) for b, e in problem.factors if isinstance(b, Fn) and (as_int(e) or 0) > 0
    ]
    exponent = dict(problem.factors).get(E)
    powers += [(exp(c * part), ONE) for part, c in collect(exponent, problem.t).items()] if exponent else []
    rest = problem.integrand / mul(*(power(*factor) for factor in powers))
    others = _names(rest, problem)
    combinations = islice(product(*(_forms(subject, problem) for subject, _ in powers)), 1, _MAX_COMBINATIONS)
    for forms in sorted(combinations, key=lambda forms: sum(len(form.steps) for form in forms)):
        if lookup.has_entries(problem, others.union(*(form.names for form in forms))):
            exchanged = (power(form.value, count) for form, (_, count) in zip(forms, powers, strict=True))
            yield list(forms), normalised(problem.with_(mul(rest, *exchanged)))


def _names(expr: Expr, problem: Problem) -> frozenset[str]:
    return frozenset(f.name for f in functions_in(expr) if problem.t in f.free)


def _forms(subject: Expr, problem: Problem) -> list[_Form]:
    """The subject itself and its other forms."""
    forms = [_Form(subject, _names(subject, problem))]
    for rule in _identities(problem, "in look-up", subject.name if isinstance(subject, Fn) else "exp"):
        value = _applied(rule, subject, problem)
        if value is not None and value != subject:
            forms.append(_Form(value, _names(value, problem), ((rule, subject, value),)))
    return forms[: _MAX_FORMS_OF_ONE + 1]


def _applied(rule: Rule, subject: Expr, problem: Problem) -> Expr | None:
    if isinstance(subject, Fn):
        return rule.apply(subject, problem.inside, generic=True)
    # The engine spells exp(z) as a power, so its rule is matched on the exponent.
    for bindings in match(factors_of(rule.pattern)[0][1], factors_of(subject)[0][1]):
        if rule.open_condition(bindings, problem.inside) is TRUE:
            return rule.instance("result", bindings)
    return None
