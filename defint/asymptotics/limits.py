"""Limits: in a parameter, by Laurent expansion, and in the variable at the end of an interval."""

from __future__ import annotations

from collections.abc import Callable

from defint.algebra.arithmetic import add
from defint.algebra.conditions import is_generic, negation, piecewise
from defint.algebra.nodes import ZERO, Expr, Fn, Num, Sym
from defint.algebra.properties import is_positive
from defint.algebra.traversal import functions_in, has_function, replace
from defint.asymptotics.elementary import DEPTHS
from defint.asymptotics.expander import Expander, localize
from defint.asymptotics.laurent import laurent_coefficient
from defint.asymptotics.terms import FAILURES, ROUGH, Term
from defint.asymptotics.truncated import vanishes
from defint.context import Context
from defint.effort import spend_on


def _first_piecewise(expr: Expr, variable: Sym) -> Fn | None:
    if not has_function(expr, "Piecewise"):
        return None
    return next((f for f in functions_in(expr) if f.name == "Piecewise" and variable in f.free), None)


def _by_branches(
    expr: Expr, choice: Fn, variable: Sym, context: Context, limit: Callable[[Expr, Context], Expr | None]
) -> Expr | None:
    parts: list[Expr] = []
    for value, condition in zip(choice.args[::2], choice.args[1::2], strict=True):
        if variable in condition.free:
            return None
        result = limit(replace(expr, {choice: value}), context.assuming(condition))
        if result is None:
            return None
        parts += (result, condition)
        context = context.assuming(negation(condition))
    return piecewise(*parts)


def coefficient(expr: Expr, epsilon: Sym, k: int, context: Context, trusted: bool = False) -> Expr | None:
    """The coefficient of epsilon**k in the expansion at epsilon = 0, or None if it can't be found.

    For k = 0 the lower terms must provably cancel, unless the caller knows that the limit exists (`trusted`).
    """
    if (choice := _first_piecewise(expr, epsilon)) is not None:
        return _by_branches(
            expr, choice, epsilon, context, lambda x, inner: coefficient(x, epsilon, k, inner, trusted)
        )
    value = laurent_coefficient(expr, epsilon, k, context, trusted)
    if value is not None or k:
        return value
    # There may be a limit with no Laurent series, as for epsilon*log(epsilon).
    value = limit_at(expr, epsilon, ZERO, 1, context)
    if value is None or trusted or is_positive(epsilon):
        return value
    other = limit_at(expr, epsilon, ZERO, -1, context)
    return value if other is not None and vanishes(value - other) else None


class _Continued(Expander):
    """Keeps apart the powers that differ by a parameter, since each family is continued on its own."""

    def covers(self, bound: Term, term: Term) -> bool:
        return isinstance(term.power - bound.power, Num) and super().covers(bound, term)

    def is_dropped(self, term: Term) -> bool:
        signs = {self.sign(part.coefficient) for part in term.phase} - {0}
        return term.kind != ROUGH and (
            signs == {None} or (not signs and any(not x.integer for x in term.power.free))
        )


def limit_at(
    expr: Expr, t: Sym, point: Expr, side: int, context: Context, finite_part: bool = False
) -> Expr | None:
    """The limit as t tends to `point` from above (side 1) or below (side -1), or None if none is found.

    With `finite_part`, powers with a symbolic exponent are dropped, as analytic continuation drops them.
    """
    if (choice := _first_piecewise(expr, t)) is not None:
        return _by_branches(
            expr, choice, t, context, lambda x, inner: limit_at(x, t, point, side, inner, finite_part)
        )
    try:
        local, variable, at_infinity = localize(expr, t, point, side)
        for depth in DEPTHS:
            spend_on(local)
            expander = (_Continued if finite_part else Expander)(variable, at_infinity, context)
            series = [term for term in expander.expand(local, depth) if expander.trend(term) != -1]
            if isinstance(expander, _Continued):
                series = [term for term in series if not expander.is_dropped(term)]
            if not all(map(is_generic, expander.needs)):
                return None
            others = [
                term for term in series if term.kind or not (term.is_constant or vanishes(term.coefficient))
            ]
            if not others:
                return add(*(term.coefficient for term in series if term.is_constant))
            if not all(term.kind for term in others):
                return None
    except FAILURES:
        pass
    return None
