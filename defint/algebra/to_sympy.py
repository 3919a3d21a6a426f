"""The way out to SymPy."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import sympy as sp

from defint.algebra import directions as d
from defint.algebra import sympy_nodes as nodes
from defint.algebra.arithmetic import add, mul, scale, split_constant
from defint.algebra.calls import items_of, rising
from defint.algebra.conditions import CONDITION_NAMES
from defint.algebra.floats import with_floats
from defint.algebra.nodes import FALSE, ONE, TRUE, Add, E, Expr, Fn, Mul, Num, Sym, number, raw_mul
from defint.algebra.presentation import arranged, with_common_factor
from defint.algebra.printing import show
from defint.algebra.properties import as_int, is_integer, where
from defint.algebra.sympy_conditions import condition_to_sympy
from defint.algebra.sympy_nodes import unevaluated_piecewise
from defint.functions.registry import FUNCTIONS
from defint.functions.twins import twin_of

if TYPE_CHECKING:
    from defint.algebra.door import Door

__all__ = ["to_sympy", "unevaluated_piecewise", "with_floats"]

_CIRCULAR = frozenset(("sin", "cos", "tan", "cot"))
# SymPy picks its own sign for a sum inside these.
_ODD = frozenset("sin tan cot sinh tanh coth asin asinh atan atanh erf erfi Si Shi fresnels fresnelc".split())  # noqa: SIM905
_EVEN = frozenset(("cos", "cosh", "Abs"))
# These have arguments of their own making, so only their constructors can build them.
_CONSTRUCTED = frozenset(("Heaviside", "Min", "Max", "KroneckerDelta", "DiracDelta"))


def to_sympy(expr: Expr, door: Door) -> Any:
    return _Builder(door).convert(expr)


class _Builder:
    def __init__(self, door: Door) -> None:
        self.door = door
        self.done: dict[Expr, Any] = {}

    def convert(self, expr: Expr) -> Any:
        if expr not in self.done:
            self.done[expr] = self._build(expr)
        return self.done[expr]

    def _build(self, expr: Expr) -> Any:
        if isinstance(expr, Num):
            return nodes.rational(expr.p, expr.q)
        if isinstance(expr, Add):
            terms = [self.convert(scale(weight, term)) for term, weight in expr.terms]
            if any(term.is_Add or term.is_Number for term in terms):
                return sp.Add(self.convert(expr.constant), *terms)
            return nodes.sum_of(self.convert(expr.constant), terms)
        if isinstance(expr, Mul):
            return self._product(expr)
        if expr is TRUE or expr is FALSE or (isinstance(expr, Fn) and expr.name in CONDITION_NAMES):
            return condition_to_sympy(expr, self.convert)
        if isinstance(expr, Sym):
            return self._symbol(expr)
        assert isinstance(expr, Fn)
        return self._function(expr)

    def _symbol(self, node: Sym) -> Any:
        if not node.free:
            return getattr(sp, node.name)
        if node not in self.door.originals:
            regions = where(node)
            flags = {
                "positive": regions == d.POSITIVE,
                "real": not regions & ~d.REAL,
                "integer": node.integer,
            }
            self.door.originals[node] = sp.Symbol(show(node), **{flag: True for flag in flags if flags[flag]})
        return self.door.originals[node]

    def _product(self, expr: Mul) -> Any:
        coefficient, factors = arranged(expr)
        surds, built = [], []
        for base, exponent in factors:
            if isinstance(base, Num) and isinstance(exponent, Num):
                surds.append((base.p, exponent.p, exponent.q))
            else:
                built.append(self._power(base, exponent))
        if surds:
            built.append(nodes.surd(tuple(surds)))
        return nodes.product(self.convert(coefficient), built)

    def _power(self, base: Expr, exponent: Expr) -> Any:
        if exponent is ONE:
            return self.convert(base)
        if base is E:
            return nodes.applied(sp.exp, self.convert(with_common_factor(exponent)))
        built = self.convert(base)
        changed_kind = isinstance(base, Fn) and not built.is_Function
        if changed_kind or (isinstance(base, Add) and not base.free and built.has(sp.I)):
            return built ** self.convert(exponent)
        return nodes.raised(built, self.convert(exponent))

    def _function(self, expr: Fn) -> Any:
        name, args = expr.name, expr.args
        if name == "Piecewise":
            conditions = [condition_to_sympy(c, self.convert, may_raise=False) for c in args[1::2]]
            return unevaluated_piecewise(*zip(map(self.convert, args[::2]), conditions, strict=True))
        if name == "hyper":
            return self._series(items_of(args[0]), items_of(args[1]), args[2])
        if name == "meijerg":
            an, ap, bm, bq = ([self.convert(x) for x in items_of(items)] for items in args[:4])
            pairs = nodes.parameter_pair(an, ap), nodes.parameter_pair(bm, bq)
            return nodes.applied(sp.meijerg, *pairs, self.convert(args[4]))
        if name == "gamma" and is_integer(args[0]) and split_constant(args[0])[0].p > 0:
            return nodes.applied(sp.factorial, self.convert(args[0] - 1))
        if name in _CIRCULAR:
            args = (with_common_factor(args[0], _undistributed),)
        built = [self.convert(arg) for arg in args]
        if name == "list":
            return sp.Tuple(*built)
        if name not in FUNCTIONS or name in _CONSTRUCTED:
            function = self.door.classes.get(name) or FUNCTIONS.get(name) or sp.Function(name)
            return twin_of(function)(*built)
        if name in _CIRCULAR and not args[0].free:
            # SymPy would turn cos(pi/8) into roots when it unpickles it, and the copy would differ.
            return FUNCTIONS[name](*built)
        if (name in _ODD or name in _EVEN) and built[0].could_extract_minus_sign():
            value = nodes.applied(FUNCTIONS[name], -built[0])
            return value if name in _EVEN else nodes.product(sp.S.NegativeOne, [value])
        return nodes.applied(FUNCTIONS[name], *built)

    def _series(self, upper: tuple[Expr, ...], lower: tuple[Expr, ...], z: Expr) -> Any:
        shared = [n for n in map(as_int, set(upper) & set(lower)) if n is not None and n <= 0]
        if shared:
            # SymPy would cancel the pair at the first substitution, and the series would no longer end.
            last = min(-n for n in map(as_int, upper) if n is not None and n <= 0)
            return self.convert(add(*(_term(upper, lower, z, number(k)) for k in range(last + 1))))
        top, bottom = (nodes.parameters([self.convert(x) for x in items]) for items in (upper, lower))
        return nodes.applied(sp.hyper, top, bottom, self.convert(z))


def _term(upper: tuple[Expr, ...], lower: tuple[Expr, ...], z: Expr, k: Expr) -> Expr:
    return mul(z**k, *(rising(a, k) for a in upper)) / mul(*(rising(b, k) for b in (*lower, ONE)))


def _undistributed(outside: Expr, inside: Expr) -> Expr:
    """SymPy's sine keeps pi*(mu/2 + nu/2), and would turn pi*(mu + nu)/2 into that."""
    factors = outside.factors if isinstance(outside, Mul) else ((outside, ONE),)
    return raw_mul(ONE, (*factors, (inside, ONE)))
