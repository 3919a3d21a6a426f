"""One step of stage 1: find the rule for a function, or for a pair of factors, and apply it."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from defint.algebra.arithmetic import factors_of, mul
from defint.algebra.nodes import E, Expr, Fn, Singular, Sym
from defint.algebra.properties import as_int
from defint.algebra.traversal import substitute
from defint.context import Context
from defint.errors import RuleError
from defint.rulebook.formulas import wildcard
from defint.rulebook.matching import match
from defint.rulebook.rule import Rule


class Step(NamedTuple):
    rule: Rule
    before: Expr
    after: Expr

    @property
    def is_elementary(self) -> bool:
        return bool(self.rule.fields.get("elementary"))

    def logged(self, context: Context) -> Expr:
        context.record(1, self.rule, self.before, self.after)
        return self.after


def rewrite_once(subject: Expr, context: Context, epsilon: Sym | None = None) -> Expr | None:
    """A function, or a product in which a rule joins two factors, one level nearer to pFq.

    With `epsilon`, a form that is only a limit comes back with its parameter moved by that symbol.
    """
    if isinstance(subject, Fn):
        step = function_step(subject, context) or (epsilon and _limit_step(subject, context, epsilon))
        return step.logged(context) if step else None
    step = product_step(subject, context)
    return step and subject / step.before * step.logged(context)


def function_step(function: Fn, context: Context) -> Step | None:
    return _first_step(function, _rules_for(function, context), context)


def product_step(product: Expr, context: Context, variable: Sym | None = None) -> Step | None:
    """A rule for two of the factors. A square counts as two."""
    atoms = [
        base
        for base, exponent in factors_of(product)
        if isinstance(base, Fn) and (variable is None or variable in base.free)
        for _ in range(min(2, as_int(exponent) or 0))
    ]
    for first, second in dict.fromkeys(combinations(atoms, 2)):
        rules = context.rules.about("rewrite", first.name)
        joining = (rule for rule in rules if second.name in rule.called and not isinstance(rule.pattern, Fn))
        if step := _first_step(mul(first, second), joining, context):
            return step
    return None


def exponential_step(exponent: Expr, context: Context) -> Step | None:
    """The engine spells exp(z) as a power, so its rule is matched on the exponent."""
    for rule in context.rules.about("rewrite", "exp"):
        (base, wanted), *others = factors_of(rule.pattern)
        if base is E and not others:
            for bindings in match(wanted, exponent):
                if context.facts.proves(rule.instance("when", bindings)):
                    return Step(rule, E**exponent, rule.instance("result", bindings))
    return None


def _rules_for(function: Fn, context: Context) -> Iterator[Rule]:
    rules = context.rules.about("rewrite", function.name)
    return (rule for rule in rules if rule.called[0] == function.name and isinstance(rule.pattern, Fn))


def _first_step(subject: Expr, rules: Iterator[Rule], context: Context) -> Step | None:
    for rule in rules:
        if (after := rule.apply(subject, context.facts, generic=True)) is not None:
            return Step(rule, subject, after)
    return None


def _limit_step(function: Fn, context: Context, epsilon: Sym) -> Step | None:
    for rule in _rules_for(function, context):
        if "limit_in" not in rule.fields:
            continue
        names = _limit_parameters(rule)
        for bindings in match(rule.pattern, function):
            # Unequal steps, so that sums and differences of the parameters move too.
            moved = bindings | {name: bindings[name] + k * epsilon for k, name in enumerate(names, 1)}
            try:
                after = rule.apply(substitute(rule.pattern, moved), context.facts, generic=True)
            except Singular:
                continue
            if after is not None:
                return Step(rule, function, after)
    return None


def _limit_parameters(rule: Rule) -> list[Sym]:
    field = rule.fields["limit_in"]
    names = [wildcard(str(name)) for name in (field if isinstance(field, list) else [field])]
    if not names or not rule.pattern.free.issuperset(names):
        raise RuleError(f"{rule.file}: rule {rule.id}: `limit_in` must name parameters of the pattern")
    return names
