"""Conditions as SymPy booleans that read well, and that become true or false at every point."""

from __future__ import annotations

from collections.abc import Callable
from math import lcm
from typing import Any

import sympy as sp

from defint.algebra import complex_parts
from defint.algebra import sympy_nodes as nodes
from defint.algebra.arithmetic import add, split_coefficient, split_constant, terms_of
from defint.algebra.conditions import is_call
from defint.algebra.nodes import ONE, TRUE, ZERO, Add, Expr, Fn, Mul, raw_call
from defint.algebra.properties import is_integer, is_nonzero, is_real
from defint.algebra.size import size

Convert = Callable[[Expr], Any]
_RELATIONS = {"gt": (sp.Gt, sp.Lt), "ge": (sp.Ge, sp.Le), "eq": (sp.Eq, sp.Eq), "ne": (sp.Ne, sp.Ne)}


def condition_to_sympy(condition: Expr, convert: Convert, may_raise: bool = True) -> Any:
    """SymPy's `a > 0` raises for a complex a. With `may_raise`, that is taken as a way to say no."""
    if not isinstance(condition, Fn):
        return sp.true if condition is TRUE else sp.false
    name, first = condition.name, condition.args[0]
    if name in ("and", "or"):
        members = [condition_to_sympy(c, convert, may_raise and name == "and") for c in condition.args]
        return nodes.junction(sp.And if name == "and" else sp.Or, members)
    if name == "integer":
        return _integer(sp.Eq, first, convert)
    if name == "not":
        assert isinstance(first, Fn)
        if first.name == "integer":
            return _integer(sp.Ne, first.args[0], convert)
        if first.name in ("gt", "ge"):
            return _off_the_cut(-first.args[0], first.name == "gt", convert)
        return sp.Not(condition_to_sympy(first, convert, False))
    if name in ("eq", "ne") and _stays_unexpanded(first):
        modulus = convert(raw_call("Abs", (first,)))
        return nodes.relation(sp.Eq if name == "eq" else sp.Gt, modulus, sp.S.Zero)
    if name in ("eq", "ne") or may_raise or is_real(first):
        return _comparison(name, first, convert)
    x, y = complex_parts.parts(first)
    return nodes.junction(sp.And, [_comparison("eq", y, convert), _comparison(name, x, convert)])


def _stays_unexpanded(expr: Expr) -> bool:
    """SymPy leaves Ne((1 + I)**2, 1) undecided, but it works out a modulus."""
    products = (rest for _, rest in map(split_coefficient, terms_of(expr)) if isinstance(rest, Mul))
    return any(not is_real(x) for product in products for x in product.free) and not is_real(expr)


def _off_the_cut(z: Expr, admits_zero: bool, convert: Convert) -> Any:
    angle = raw_call("arg", (z,))
    if admits_zero:
        return nodes.relation(sp.Ne, convert(angle), sp.pi)
    inside = nodes.relation(sp.Lt, convert(raw_call("Abs", (angle,))), sp.pi)
    # At zero, arg is nan and the comparison raises, unless another member of the And is false.
    return inside if is_nonzero(z) else nodes.junction(sp.And, [inside, _comparison("ne", z, convert)])


def _integer(kind: Any, x: Expr, convert: Convert) -> Any:
    constant, rest = split_constant(x)
    period = lcm(constant.q, *(split_coefficient(term)[0].q for term in terms_of(rest)))
    if is_integer(rest * period):
        remainder = nodes.applied(sp.Mod, convert(rest * period), sp.Integer(period))
        return nodes.relation(kind, remainder, sp.Integer(-constant.p * period // constant.q % period))
    if is_real(x):
        return nodes.relation(kind, nodes.applied(sp.frac, convert(x)), sp.S.Zero)
    # frac and floor take 1 + I for an integer, and Mod stays unevaluated there.
    return nodes.relation(kind, convert(x), nodes.applied(sp.floor, convert(raw_call("re", (x,)))))


def _comparison(name: str, expr: Expr, convert: Convert) -> Any:
    """Terms go where they are positive, a lone term loses its coefficient, and numbers go right."""
    constant = add(*(term for term in terms_of(expr) if not term.free))
    varying = terms_of(expr - constant)
    if not varying:
        return _RELATIONS[name][0](convert(expr), sp.S.Zero)
    above = [term for term in varying if split_coefficient(term)[0].p > 0]
    left, right = add(*above), -add(*(term for term in varying if term not in above))
    reverse = left is ZERO or (right is not ZERO and (size(right), right) < (size(left), left))
    if reverse:
        left, right, constant = right, left, -constant
    weight = split_coefficient(left)[0] if right is ZERO else ONE
    if right is ZERO or split_coefficient(-constant)[0].p > 0 or not isinstance(left, Add):
        right -= constant
    else:
        left += constant
    sides = (convert(_gathered(side / weight)) for side in (left, right))
    return nodes.relation(_RELATIONS[name][reverse], *sides)


def _gathered(side: Expr) -> Expr:
    """re(nu) + re(s) as re(nu + s)."""
    for part in ("re", "im") if isinstance(side, Add) else ():
        pairs = [split_coefficient(term) for term in terms_of(side)]
        found = [(w, f) for w, f in pairs if isinstance(f, Fn) and is_call(f, part)]
        if len(found) > 1:
            whole = raw_call(part, (add(*(w * f.args[0] for w, f in found)),))
            side = side - add(*(w * f for w, f in found)) + whole
    return side
