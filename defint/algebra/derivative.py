"""Differentiation. The derivatives of named functions are rule data, which the caller supplies."""

from __future__ import annotations

from collections.abc import Callable

from defint.algebra.arithmetic import add, mul, scale
from defint.algebra.calls import hyper, items_of, log
from defint.algebra.conditions import piecewise
from defint.algebra.nodes import ONE, ZERO, Add, Expr, Fn, Mul, Sym

# The derivative of a function in the argument at an index, or None if it is not known.
Partial = Callable[[Fn, int], Expr | None]


class UnknownDerivative(Exception):
    """No rule gives this derivative."""


def differentiate(expr: Expr, x: Sym, partial: Partial) -> Expr:
    if x not in expr.free:
        return ZERO
    if isinstance(expr, Add):
        return add(*(scale(weight, differentiate(term, x, partial)) for term, weight in expr.terms))
    if isinstance(expr, Mul):
        terms = []
        for base, exponent in expr.factors:
            if x in base.free:
                terms.append(mul(expr, exponent, 1 / base, differentiate(base, x, partial)))
            if x in exponent.free:
                terms.append(mul(expr, log(base), differentiate(exponent, x, partial)))
        return add(*terms)
    if not isinstance(expr, Fn):
        return ONE
    if expr.name == "Piecewise" and not any(x in condition.free for condition in expr.args[1::2]):
        return piecewise(
            *(arg if i % 2 else differentiate(arg, x, partial) for i, arg in enumerate(expr.args))
        )
    terms = []
    for index, arg in enumerate(expr.args):
        if x in arg.free:
            outer = _of_series(expr) if (expr.name, index) == ("hyper", 2) else partial(expr, index)
            if outer is None:
                raise UnknownDerivative(expr.name)
            terms.append(outer * differentiate(arg, x, partial))
    return add(*terms)


def _of_series(series: Fn) -> Expr:
    upper, lower = items_of(series.args[0]), items_of(series.args[1])
    return mul(*upper) / mul(*lower) * hyper([a + 1 for a in upper], [b + 1 for b in lower], series.args[2])
