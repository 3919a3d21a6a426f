"""Check the formulas of rules: syntax, known functions, and names that the pattern binds."""

from __future__ import annotations

from collections.abc import Collection
from difflib import get_close_matches

from defint.algebra.conditions import CONDITION_NAMES, is_call
from defint.algebra.nodes import Expr, Fn, Mul
from defint.algebra.traversal import functions_in
from defint.errors import RuleError
from defint.functions.registry import FUNCTIONS
from defint.rulebook.formulas import GUARDS, is_condition, is_wildcard, wildcard
from defint.rulebook.kinds import KINDS
from defint.rulebook.rule import Rule

_STRUCTURED = frozenset(("hyper", "meijerg", "Piecewise", "O", *CONDITION_NAMES))
_CONDITION_FIELDS = ("when", "converges")


def new_functions(rules: Collection[Rule]) -> dict[str, int]:
    """The functions that these rules define by rewriting them, with their numbers of arguments."""
    patterns = (rule.pattern for rule in rules if rule.kind == "rewrite")
    return {p.name: len(p.args) for p in patterns if isinstance(p, Fn) and p.name not in FUNCTIONS}


def validate(rule: Rule, defined: dict[str, int]) -> None:
    kind = KINDS[rule.kind]

    def fail(field: str, cause: str) -> RuleError:
        return RuleError(f"{rule.file}: rule {rule.id}: in `{field}`: {cause}")

    pattern = rule.pattern
    has_function = isinstance(pattern, Fn) or (
        isinstance(pattern, Mul)
        and (rule.variable is not None or bool(functions_in(pattern)) or "exp" in rule.called)
    )
    if is_condition(pattern) or is_call(pattern, "list") or (not has_function and rule.variable is None):
        raise fail("match", "a pattern is a function or a product of functions")
    bound = pattern.free | {wildcard(name) for name in kind.free_names}
    if "over" in rule.fields:
        bound |= rule.formula("over").free
    for field in ("match", "when", *kind.required, *kind.optional):
        if field in kind.plain or field not in rule.fields:
            continue
        formula = rule.formula(field)
        if field in _CONDITION_FIELDS and not is_condition(formula):
            raise fail(field, "this must be a condition, such as re(nu) > -1")
        if field == "result" and (is_condition(formula) or is_call(formula, "list")):
            raise fail(field, "this must be a value")
        if rule.variable in formula.free and field != "match" and rule.kind in ("integral", "mellin"):
            raise fail(field, f"{rule.variable_name} is the variable of integration and can't appear here")
        for name in sorted(filter(is_wildcard, formula.free - bound)):
            raise fail(field, f"{name!r} does not appear in the pattern")
        if cause := _unknown_function(formula, defined):
            raise fail(field, cause)


def _unknown_function(formula: Expr, defined: dict[str, int]) -> str | None:
    for function in functions_in(formula):
        name, count = function.name, len(function.args)
        if name in _STRUCTURED:
            continue
        if name not in FUNCTIONS and name not in defined:
            near = get_close_matches(name, [*FUNCTIONS, *GUARDS, *defined], n=1)
            return f"unknown function {name}" + (f"; did you mean {near[0]}?" if near else "")
        if count not in ({defined[name]} if name in defined else FUNCTIONS[name].nargs):
            return f"{name} does not take {count} arguments"
    return None
