"""SymPy nodes put together directly, from parts that are already in SymPy's canonical form.

SymPy's constructors query assumptions to find simplifications, which costs milliseconds a node.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cmp_to_key, lru_cache
from typing import Any

import sympy as sp
from sympy.functions.elementary.piecewise import ExprCondPair
from sympy.functions.special.hyper import TupleArg

from defint.functions.twins import twin_of

_ORDER = cmp_to_key(sp.Basic.compare)
_bare = sp.Basic.__new__


def rational(p: int, q: int) -> Any:
    return sp.Integer(p) if q == 1 else sp.Rational.from_coprime_ints(p, q)


def sum_of(constant: Any, terms: list[Any]) -> Any:
    terms.sort(key=_ORDER)
    return sp.Add._from_args(terms if constant is sp.S.Zero else [constant, *terms], True)


def product(coefficient: Any, factors: Iterable[Any]) -> Any:
    flat = []
    for factor in factors:
        for part in sp.Mul.make_args(factor):
            if part.is_Rational:
                coefficient *= part
            else:
                flat.append(part)
    if len(flat) == 1 and flat[0].is_Add:
        return coefficient * flat[0]
    flat.sort(key=_ORDER)
    return sp.Mul._from_args(flat if coefficient is sp.S.One else [coefficient, *flat], True)


def raised(base: Any, exponent: Any) -> Any:
    node = _bare(sp.Pow, base, exponent)
    node.is_commutative = True
    return node


@lru_cache(maxsize=512)
def surd(powers: tuple[tuple[int, int, int], ...]) -> Any:
    """The product of n**(p/q) over the triples (n, p, q), grouped as SymPy groups it."""
    if any(n.bit_length() > 500 for n, _, _ in powers):  # SymPy would spend seconds on tests of primality
        return product(sp.S.One, [raised(sp.Integer(n), sp.Rational(p, q)) for n, p, q in powers])
    return sp.Mul(*(sp.Integer(n) ** sp.Rational(p, q) for n, p, q in powers))


@lru_cache(maxsize=256)
def _class_and_argument_counts(function: Any) -> tuple[Any, Any]:
    return twin_of(function), function.nargs


def applied(function: Any, *args: Any) -> Any:
    kind, counts = _class_and_argument_counts(function)
    node = _bare(kind, *args)
    node.nargs = counts
    return node


def parameters(items: Sequence[Any]) -> Any:
    return _bare(TupleArg, *(sp.ordered(items) if len(items) > 1 else items))


def parameter_pair(first: Sequence[Any], second: Sequence[Any]) -> Any:
    return _bare(TupleArg, parameters(first), parameters(second))


def relation(kind: Any, left: Any, right: Any) -> Any:
    return _bare(kind, left, right)


def junction(kind: Any, conditions: Iterable[Any]) -> Any:
    """And or Or of conditions, none of which is true or false."""
    members = list(dict.fromkeys(part for c in conditions for part in (c.args if c.func is kind else (c,))))
    if len(members) == 1:
        return members[0]
    node = _bare(kind, *sp.ordered(members))
    node._argset = frozenset(members)
    return node


def unevaluated_piecewise(*pairs: tuple[Any, Any]) -> Any:
    """Piecewise, without the simplification of conditions that SymPy's constructor runs."""
    kept: list[Any] = []
    for value, condition in pairs:
        if condition is sp.true and not kept:
            return value
        if condition is not sp.false:
            kept.append(_bare(ExprCondPair, value, condition))
        if condition is sp.true:
            break
    return applied(sp.Piecewise, *kept) if kept else sp.nan
