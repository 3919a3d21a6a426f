"""The way in from SymPy. One Door serves one call, and remembers what its symbols stand for."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from defint.algebra import conditions
from defint.algebra import directions as d
from defint.algebra.arithmetic import add, lift, mul, power
from defint.algebra.calls import call, listed
from defint.algebra.nodes import (
    CATALAN,
    EULER_GAMMA,
    FALSE,
    INFINITY,
    PI,
    TRUE,
    E,
    Expr,
    I,
    Singular,
    Sym,
    number,
    symbol,
)
from defint.errors import InputError
from defint.formula.sizes import check_size

_CONSTANTS = {
    sp.pi: PI,
    sp.E: E,
    sp.I: I,
    sp.EulerGamma: EULER_GAMMA,
    sp.Catalan: CATALAN,
    sp.oo: INFINITY,
    -sp.oo: -INFINITY,
    sp.GoldenRatio: (1 + 5 ** number(1, 2)) / 2,
    sp.true: TRUE,
    sp.false: FALSE,
}
_RELATIONS = {
    ">": ("gt", 1),
    ">=": ("ge", 1),
    "<": ("gt", -1),
    "<=": ("ge", -1),
    "==": ("eq", 1),
    "!=": ("ne", 1),
}
_JUNCTIONS = {sp.And: "and", sp.Or: "or", sp.Not: "not"}
_FLAGS = (
    ("real", d.REAL),
    ("positive", d.POSITIVE),
    ("negative", d.NEGATIVE),
    ("zero", d.ZERO_VALUE),
    ("imaginary", d.UP | d.DOWN),
)


def exact_value(value: Any) -> Fraction:
    """The simplest rational that a Float stands for: 0.1 is 1/10, and 0.3333333333333333 is 1/3."""
    exact = sp.Rational(value)
    exact = Fraction(int(exact.p), int(exact.q))
    tolerance = abs(exact) / 2 ** (value._prec - 1)
    simple = exact.limit_denominator(1000)
    if abs(simple - exact) <= tolerance:
        return simple
    decimal = Fraction(str(value))
    return decimal if abs(decimal - exact) <= tolerance else exact


class Door:
    def __init__(self, variables: Sequence[Any] = ()) -> None:
        self.variables = variables  # of integration
        self.originals: dict[Expr, Any] = {}
        self.classes: dict[str, Any] = {}
        self.float_bits = 0  # the precision of the finest Float seen, or 0
        self._seen: dict[Any, Expr] = {}

    def admit(self, expr: Any) -> Expr:
        """`enter` for a user's input: within the stated limits, and finite."""
        check_size(expr)
        if expr.args and not expr.is_Boolean and not expr.has(sp.Piecewise) and expr.has(sp.oo, -sp.oo):
            raise InputError("oo can only be a limit of integration, and there only on its own")
        try:
            return self.enter(expr)
        except Singular as error:
            raise InputError(f"{expr} has no finite value: it holds {error}") from None

    def enter(self, expr: Any) -> Expr:
        """The engine's form of a SymPy expression or condition. Raises Singular at a pole."""
        if expr.is_Rational:
            return number(int(expr.p), int(expr.q))
        if expr.is_Add:
            return add(*map(self.enter, expr.args))
        if expr.is_Mul:
            return mul(*map(self.enter, expr.args))
        if expr.is_Pow:
            return power(self.enter(expr.base), self.enter(expr.exp))
        if expr.is_Float:
            self.float_bits = max(self.float_bits, expr._prec)
            return lift(exact_value(expr))
        if expr not in self._seen:
            self._seen[expr] = _CONSTANTS.get(expr) or self._other(expr)
        return self._seen[expr]

    def _other(self, expr: Any) -> Expr:
        if expr.is_Symbol:
            return self._symbol(expr, expr.name)
        if expr is sp.nan or expr is sp.zoo:
            raise InputError(f"the expression holds {expr}, which is not a finite number")
        if isinstance(expr, sp.Tuple):
            return listed(map(self.enter, expr))
        if expr.is_Relational:
            name, sign = _RELATIONS[expr.rel_op]
            return conditions.relation(name, (self.enter(expr.lhs) - self.enter(expr.rhs)) * sign)
        if expr.func in _JUNCTIONS:
            return call(_JUNCTIONS[expr.func], *map(self.enter, expr.args))
        if isinstance(expr, sp.ITE):
            return self.enter(expr.to_nnf())
        if isinstance(expr, sp.Piecewise):
            return conditions.piecewise(*(self.enter(part) for pair in expr.args for part in pair.args))
        if isinstance(expr, sp.meijerg):
            lists = (expr.an, expr.aother, expr.bm, expr.bother)
            return call(
                "meijerg", *(listed(map(self.enter, items)) for items in lists), self.enter(expr.argument)
            )
        if isinstance(expr, (sp.Function, sp.Min, sp.Max)) and not isinstance(expr, sp.exp_polar):
            name = expr.func.__name__
            if isinstance(expr, AppliedUndef):
                from defint.functions.registry import FUNCTIONS

                # An undefined function that happens to be called gamma is not the gamma function.
                name = f"${name}" if name in FUNCTIONS else name
            self.classes[name] = expr.func
            return call(name, *map(self.enter, expr.args))
        if not isinstance(expr, sp.Expr) or not expr.is_commutative or expr.is_Matrix:
            raise InputError(f"{expr} is not a scalar expression")
        # An object that the engine doesn't know is an unknown function of its symbols.
        inside = sorted(map(self.enter, expr.free_symbols))
        head = f"$object{len(self.classes)}"
        own = [self.originals[item] for item in inside]
        self.classes[head] = lambda *args: expr.subs(dict(zip(own, args, strict=True)), simultaneous=True)
        return call(head, *inside)

    def _symbol(self, expr: Any, name: str) -> Sym:
        stated = expr.assumptions0
        if stated.get("commutative") is False:
            raise InputError(f"the symbol {name} is not commutative")
        regions = d.ANYWHERE
        for flag, implied in _FLAGS:
            if stated.get(flag):
                regions &= implied
            elif stated.get(flag) is False and flag != "real":
                regions &= ~implied
        node = symbol(f"${name}", regions, bool(stated.get("integer")))
        if node in self.originals or not name.isidentifier():
            node = symbol(
                f"${name if name.isidentifier() else 'x'}#{len(self.originals)}", regions, node.integer
            )
        self.originals[node] = expr
        return node

    def leave(self, expr: Expr) -> Any:
        """The SymPy form of an expression or a condition."""
        from defint.algebra.to_sympy import to_sympy

        return to_sympy(expr, self)
