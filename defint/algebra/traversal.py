"""Walking over expressions and rebuilding them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from itertools import chain, starmap
from operator import itemgetter

from defint.algebra.arithmetic import add, mul, power, scale
from defint.algebra.calls import call
from defint.algebra.conditions import piecewise
from defint.algebra.memory import remembered
from defint.algebra.nodes import FALSE, TRUE, ZERO, Add, Expr, Fn, Mul, Num, Singular, Sym
from defint.algebra.properties import is_integer, is_positive

Transform = Callable[[Expr], Expr]
_first = itemgetter(0)


def children(expr: Expr) -> tuple[Expr, ...]:
    if isinstance(expr, Mul):
        return tuple(chain.from_iterable(expr.factors))
    if isinstance(expr, Add):
        return tuple(map(_first, expr.terms))
    return expr.args if isinstance(expr, Fn) else ()


def walk(expr: Expr) -> Iterator[Expr]:
    """Every subexpression, parents first."""
    pending = [expr]
    while pending:
        node = pending.pop()
        yield node
        pending += children(node)


def functions_in(expr: Expr) -> list[Fn]:
    """The distinct function nodes, parents first."""
    return list(_functions_in(expr))


@remembered
def _functions_in(expr: Expr) -> tuple[Fn, ...]:
    found = [expr] if isinstance(expr, Fn) and expr.name != "list" else []
    for child in reversed(children(expr)):
        if not isinstance(child, (Num, Sym)):
            found += _functions_in(child)
    return tuple(dict.fromkeys(found))


def has_function(expr: Expr, *names: str) -> bool:
    return any(function.name in names for function in _functions_in(expr))


def map_children(expr: Expr, transform: Transform) -> Expr:
    """Rebuild `expr` from its transformed parts. Raises Singular at a pole, but 1/gamma(pole) is zero."""
    if isinstance(expr, Mul):
        return _map_product(expr, transform)
    if isinstance(expr, Add):
        terms = [(transform(term), weight) for term, weight in expr.terms]
        if tuple(terms) == expr.terms:
            return expr
        return add(expr.constant, *[scale(weight, term) for term, weight in terms])
    if not isinstance(expr, Fn):
        return expr
    if expr.name == "Piecewise":
        return _map_piecewise(expr, transform)
    args = tuple(map(transform, expr.args))
    return expr if args == expr.args else call(expr.name, *args)


def _map_product(expr: Mul, transform: Transform) -> Expr:
    factors = []
    vanishes = False
    for base, exponent in expr.factors:
        if not isinstance(exponent, Num):
            factors.append((transform(base), transform(exponent)))
        elif exponent.p < 0 and isinstance(base, Fn) and base.name == "gamma":
            try:
                factors.append((transform(base), exponent))
            except Singular:
                transform(base.args[0])  # a pole inside the argument is still a pole
                factors.append((ZERO, -exponent))
                vanishes = True
        else:
            factors.append((transform(base), exponent))
    if tuple(factors) == expr.factors:
        return expr
    if vanishes and any(starmap(_may_be_a_pole, factors)):
        raise Singular("a zero may meet a pole of gamma")
    return mul(expr.coefficient, *starmap(power, factors))


def _may_be_a_pole(base: Expr, exponent: Expr) -> bool:
    """gamma(n)/gamma(0) is not 0 for every natural n."""
    if not isinstance(base, Fn) or base.name != "gamma" or not is_positive(exponent):
        return False
    return is_integer(base.args[0]) and not is_positive(base.args[0])


def _map_piecewise(expr: Fn, transform: Transform) -> Expr:
    """A branch that can't be reached is left alone, since it may be singular."""
    args: list[Expr] = []
    for value, condition in zip(expr.args[::2], expr.args[1::2], strict=True):
        condition = transform(condition)
        if condition is not FALSE:
            args += (transform(value), condition)
        if condition is TRUE:
            break
    return piecewise(*args)


def substitute(expr: Expr, values: Mapping[Sym, Expr]) -> Expr:
    """Put in all the values at once."""
    symbols = frozenset(values)
    if symbols.isdisjoint(expr.free):
        return expr
    done: dict[Expr, Expr] = dict(values.items())

    def visit(node: Expr) -> Expr:
        if node in done:
            return done[node]
        if symbols.isdisjoint(node.free):
            return node
        result = done[node] = map_children(node, visit)
        return result

    return visit(expr)


def replace(expr: Expr, replacements: Mapping[Expr, Expr]) -> Expr:
    """Exchange whole nodes: function calls, bases of powers, terms of sums."""

    def visit(node: Expr) -> Expr:
        return replacements[node] if node in replacements else map_children(node, visit)

    return visit(expr)


def map_functions(expr: Expr, transform: Callable[[Fn], Expr]) -> Expr:
    """Apply `transform` to every function node, innermost first, once for each distinct node."""
    done: dict[Expr, Expr] = {}

    def visit(node: Expr) -> Expr:
        if isinstance(node, (Num, Sym)) or not _functions_in(node):
            return node
        if node not in done:
            new = map_children(node, visit)
            is_function = isinstance(node, Fn) and isinstance(new, Fn) and new.name != "list"
            done[node] = transform(new) if is_function and isinstance(new, Fn) else new
        return done[node]

    return visit(expr)
