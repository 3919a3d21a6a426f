"""One flat Piecewise, each branch tidied under its own condition."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress

from defint.algebra.conditions import all_of, any_of, negation, piecewise
from defint.algebra.expansion import as_linear
from defint.algebra.facts import Facts
from defint.algebra.nodes import FALSE, TRUE, ZERO, Expr, Fn, Singular
from defint.algebra.rational import is_zero
from defint.algebra.simplify_conditions import simplify_condition
from defint.algebra.size import shortest
from defint.algebra.traversal import functions_in, replace, substitute
from defint.context import Context
from defint.deadline import checkpoint
from defint.errors import TooLargeError
from defint.reduce.tidy.terms import mentions

Branch = tuple[Expr, Expr]
Tidier = Callable[[Expr, Context], Expr]
_MAX_BRANCHES = 24


def by_branches(expr: Expr, context: Context, tidier: Tidier) -> Expr:
    if not mentions(expr, "Piecewise("):
        return tidier(expr, context)
    branches: list[Branch] = []
    for value, condition in _cases(expr, context.facts):
        if len(branches) > _MAX_BRANCHES:
            raise TooLargeError(f"more than {_MAX_BRANCHES} branches")
        forms = [value, *_at_root(value, condition)]
        branches.append((shortest(*(tidier(form, context.assuming(condition)) for form in forms)), condition))
    return _assembled(_merged(branches, context, tidier), context.facts) if branches else expr


def _cases(expr: Expr, facts: Facts) -> Iterator[Branch]:
    """Values with conditions that exclude one another."""
    checkpoint()
    inner = next((f for f in functions_in(expr) if f.name == "Piecewise"), None)
    if inner is None:
        yield expr, TRUE
        return
    earlier: list[Expr] = []
    for value, stated in zip(inner.args[::2], inner.args[1::2], strict=True):
        condition = simplify_condition(all_of(stated, *earlier), facts)
        earlier.append(negation(stated))
        if condition is not FALSE:
            for case, own in _cases(replace(expr, {inner: value}), facts.assuming(condition)):
                yield case, all_of(condition, own)


def _merged(branches: list[Branch], context: Context, tidier: Tidier) -> list[Branch]:
    """Equal values share a branch, and an equation joins a branch whose formula gives its value."""
    conditions: dict[Expr, Expr] = {}
    for value, condition in branches:
        conditions[value] = any_of(conditions.get(value, FALSE), condition)
    for value in list(conditions):
        equation = simplify_condition(conditions[value], context.facts)
        for other in conditions:
            if other != value and _agree(value, other, equation, context, tidier):
                conditions[other] = any_of(conditions[other], conditions.pop(value))
                break
    return list(conditions.items())


def _agree(value: Expr, other: Expr, equation: Expr, context: Context, tidier: Tidier) -> bool:
    sides = [*_at_root(value, equation), *_at_root(other, equation)]
    return len(sides) == 2 and _is_elementary(other) and is_zero(tidier(sides[0] - sides[1], context))


def _at_root(value: Expr, equation: Expr) -> list[Expr]:
    """`value` with one symbol eliminated, if the condition is a linear equation and that meets no pole."""
    if isinstance(equation, Fn) and equation.name == "eq":
        for x in sorted(equation.free, reverse=True):
            line = as_linear(equation.args[0], x)
            if line is not None and not line[0].free and line[0] is not ZERO:
                with suppress(Singular):
                    return [substitute(value, {x: -line[1] / line[0]})]
                break
    return []


def _is_elementary(expr: Expr) -> bool:
    """Other functions may have a pole that substitution doesn't show, beside a factor that vanishes."""
    return all(
        f.name in ("sin", "cos", "sinh", "cosh", "log", "gamma", "asin", "atan") for f in functions_in(expr)
    )


def _assembled(branches: list[Branch], facts: Facts) -> Expr:
    """Each condition is read after those before it have failed, so it may be shorter."""
    simple = [(value, simplify_condition(condition, facts)) for value, condition in branches]
    if len(simple) > 1:
        # The longest condition goes last, where it may become "otherwise".
        longest = max(reversed(simple), key=lambda branch: str(branch[1]).count(","))
        simple.sort(key=lambda branch: branch is longest)
    args: list[Expr] = []
    for value, condition in simple:
        args += (value, simplify_condition(condition, facts))
        facts = facts.assuming(negation(args[-1]))
    return piecewise(*args)
