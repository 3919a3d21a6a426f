"""Check the formulas of rules: syntax, known functions, names that the pattern binds, and sizes."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from difflib import get_close_matches

from defint.algebra.arithmetic import split_constant
from defint.algebra.calls import items_of
from defint.algebra.conditions import CONDITION_NAMES, is_call
from defint.algebra.nodes import E, Expr, Fn, Mul
from defint.algebra.traversal import children, functions_in
from defint.errors import RuleError
from defint.formula.sizes import orders_of
from defint.functions.registry import FUNCTIONS, arities
from defint.limits import MAX_DEGREE, MAX_EXPONENT
from defint.rulebook.formulas import GUARDS, is_condition, is_wildcard, wildcard
from defint.rulebook.kinds import KINDS, WORDS
from defint.rulebook.rule import Rule

_STRUCTURED = frozenset(("hyper", "meijerg", "Piecewise", "O", "list", *CONDITION_NAMES))
_CONDITION_FIELDS = ("when", "converges", "prefer")
_LIST_FIELDS = ("over", "cuts", "poles", "pole_rays", "moving")
_NAME_FIELDS = ("by", "limit_in", "numbers")
_LOOKALIKES = {"e": "; Euler's number is E", "i": "; the imaginary unit is I", "Pi": "; write pi"}


def new_functions(rules: Collection[Rule]) -> dict[str, int]:
    """The functions that these rules define by rewriting them, with their numbers of arguments."""
    patterns = (rule.pattern for rule in reversed(list(rules)) if rule.kind == "rewrite")
    counts = {p.name: len(p.args) for p in patterns if isinstance(p, Fn) and p.name not in FUNCTIONS}
    return {name: counts[name] for name in sorted(counts) if name not in _STRUCTURED}


def validate(rule: Rule, defined: dict[str, int]) -> None:
    """`defined` holds the new functions. Raises RuleError at the first fault."""
    kind = KINDS[rule.kind]
    for field in ("match", "when", *kind.required, *kind.optional):
        if field in rule.fields:
            faults = _word_faults(rule, field) if field in kind.plain else _faults(rule, field, defined)
            for cause in faults:
                raise RuleError(f"{rule.file}: rule {rule.id}: in `{field}`: {cause}")


def _word_faults(rule: Rule, field: str) -> Iterator[str]:
    value = rule.fields[field]
    if field in _NAME_FIELDS:
        names = value if isinstance(value, list) and field != "by" else [value]
        if not names or not all(wildcard(str(name)) in rule.pattern.free for name in names):
            yield "this must name a parameter of the pattern"
    elif field in WORDS and value not in WORDS[field]:
        yield f"the choices are {', '.join(WORDS[field])}"
    elif field in ("elementary", "last_resort") and not isinstance(value, bool):
        yield "this must be true or false"


def _faults(rule: Rule, field: str, defined: dict[str, int]) -> Iterator[str]:
    formula = rule.formula(field)
    if field in _CONDITION_FIELDS:
        if not is_condition(formula):
            yield "this must be a condition, such as re(nu) > -1"
    elif field in _LIST_FIELDS and not is_call(formula, "list"):
        yield 'this must be a list of formulas, such as ["z", "1 - z"]'
    elif any(is_condition(x) or is_call(x, "list") for x in _values(formula, field in _LIST_FIELDS)):
        yield "this must be a value"
    if field == "match":
        yield from _pattern_faults(rule)
    elif rule.variable in formula.free:
        yield f"{rule.variable_name} is the variable of integration and can't appear here"
    bound = rule.pattern.free | rule.formula("over").free | set(map(wildcard, KINDS[rule.kind].free_names))
    for name in sorted(filter(is_wildcard, formula.free - bound)):
        yield f"{name!r} does not appear in the pattern" + _LOOKALIKES.get(repr(name), "")
    if field == "over" and any(repr(name).lower() in ("inf", "infinity") for name in formula.free):
        yield "infinity is written oo"
    if (exponent := _total_exponent(formula)) > MAX_EXPONENT:
        yield f"an exponent of {int(exponent):,} is past the limit of {MAX_EXPONENT:,}"
    for function in functions_in(formula):
        yield from _call_faults(function, defined)


def _values(formula: Expr, is_list: bool) -> tuple[Expr, ...]:
    return items_of(formula) if is_list else (formula,)


def _pattern_faults(rule: Rule) -> Iterator[str]:
    pattern = rule.pattern
    if rule.variable is not None:
        if rule.variable not in pattern.free:
            yield f"the integrand must hold {rule.variable_name}, the variable of integration"
    elif not isinstance(pattern, Fn):
        if not (isinstance(pattern, Mul) and (functions_in(pattern) or "exp" in rule.called)):
            yield f"a pattern is a function or a product of functions, but this one comes to {pattern!r}"
    elif pattern.name in ("hyper", "meijerg") and rule.fields["match"].count("[") < len(pattern.args) - 1:
        yield "the parameters of a pattern go in square brackets"


def _call_faults(function: Fn, defined: dict[str, int]) -> Iterator[str]:
    name, count = function.name, len(function.args)
    if name in defined or (name in FUNCTIONS and name not in _STRUCTURED):
        counts = (defined[name],) if name in defined else arities(name)
        if counts is not None and count not in counts:
            yield f"{name} does not take {count} arguments"
    elif name not in _STRUCTURED:
        near = get_close_matches(name, [*FUNCTIONS, *GUARDS, *defined], n=1)
        guess = f" (did you mean {near[0]}?)" if near else ""
        yield f"unknown function {name}{guess}; a new one needs a rewrite rule, in this file or another given"
    for arg in orders_of(name, function.args):
        if any(_height(x) > MAX_DEGREE for x in _values(arg, is_call(arg, "list"))):
            yield f"{name} has a degree, order or parameter past the limit of {MAX_DEGREE:,}"


def _height(expr: Expr) -> int:
    """The size of the number in a sum such as n + 5000, rounded up."""
    constant = split_constant(expr)[0]
    return -(-abs(constant.p) // constant.q)


def _total_exponent(expr: Expr) -> int:
    """The largest product of numeric exponents that stand over each other."""
    totals = list(map(_total_exponent, children(expr)))
    if isinstance(expr, Mul):
        bases = zip(expr.factors, totals[::2], strict=True)
        totals += [total * _height(power) for (base, power), total in bases if base is not E]
    return max([1, *totals])
