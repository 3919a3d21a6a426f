"""The way out to SymPy."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import sympy as sp

from defint.algebra import directions as d
from defint.algebra.arithmetic import add, split_coefficient, terms_of
from defint.algebra.conditions import RELATIONS
from defint.algebra.nodes import Add, E, Expr, Fn, Mul, Num, Sym
from defint.algebra.printing import show
from defint.algebra.properties import where
from defint.functions.registry import FUNCTIONS

if TYPE_CHECKING:
    from defint.algebra.door import Door

_CONSTANTS = {"True": sp.true, "False": sp.false}
_RELATIONS = {"gt": sp.Gt, "ge": sp.Ge, "eq": sp.Eq, "ne": sp.Ne}
_JUNCTIONS = {"and": sp.And, "or": sp.Or, "not": sp.Not, "list": sp.Tuple}


def to_sympy(expr: Expr, door: Door) -> Any:
    if isinstance(expr, Num):
        return sp.Rational(expr.p, expr.q)
    if isinstance(expr, Sym):
        return _symbol(expr, door)
    if isinstance(expr, Add):
        return sp.Add(*(to_sympy(term, door) for term in terms_of(expr)))
    if isinstance(expr, Mul):
        powers = [
            sp.exp(to_sympy(e, door)) if b is E else sp.Pow(to_sympy(b, door), to_sympy(e, door))
            for b, e in expr.factors
        ]
        return sp.Mul(to_sympy(expr.coefficient, door), *powers)
    assert isinstance(expr, Fn)
    if expr.name in RELATIONS:
        terms = terms_of(expr.args[0])
        left = add(*(term for term in terms if split_coefficient(term)[0].p > 0))
        return _RELATIONS[expr.name](to_sympy(left, door), to_sympy(left - expr.args[0], door))
    args = [to_sympy(arg, door) for arg in expr.args]
    if expr.name == "integer":
        return sp.Eq(sp.sin(sp.pi * args[0]), 0)
    if expr.name == "Piecewise":
        return sp.Piecewise(*zip(args[::2], args[1::2], strict=True))
    function = _JUNCTIONS.get(expr.name) or door.classes.get(expr.name) or FUNCTIONS.get(expr.name)
    return (function or sp.Function(expr.name))(*args)


def _symbol(node: Sym, door: Door) -> Any:
    if not node.free:
        return _CONSTANTS[node.name] if node.name in _CONSTANTS else getattr(sp, node.name)
    if node not in door.originals:
        flags = {"positive": where(node) == d.POSITIVE, "real": not where(node) & ~d.REAL, "integer": node.integer}
        door.originals[node] = sp.Symbol(show(node), **{flag: True for flag, holds in flags.items() if holds})
    return door.originals[node]
