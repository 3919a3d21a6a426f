"""One plain form for SymPy's expressions and the engine's, in which rational arithmetic stays exact."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from functools import reduce
from typing import Any, NamedTuple

import sympy as sp
from flint import acb, arb, fmpq, fmpz
from sympy.core.function import AppliedUndef

from defint.algebra import nodes
from defint.errors import InputError
from defint.numeric.failures import EvaluationError

_MAX_EXACT_BITS = 20_000
_RELATIONS = {">": "gt", ">=": "ge", "<": "gt", "<=": "ge", "==": "eq", "!=": "ne"}
_OPERATIONS = {
    sp.Add: "+",
    sp.Mul: "*",
    sp.Pow: "^",
    sp.And: "and",
    sp.Or: "or",
    sp.Not: "not",
    sp.Tuple: "list",
}
_CONSTANTS = {"Pi": "pi", "Exp1": "E", "Infinity": "oo", "BooleanTrue": "True", "BooleanFalse": "False"}


class Tree(NamedTuple):
    """A "number" holds its real and imaginary parts, a "symbol" the symbol itself, the rest subtrees."""

    name: str
    args: tuple[Any, ...] = ()


def exact(real: Any, imaginary: Any = 0) -> Tree:
    return Tree("number", (Fraction(real), Fraction(imaginary)))


ZERO, ONE, MINUS_ONE, PI, TRUE = exact(0), exact(1), exact(-1), Tree("pi"), Tree("True")


def difference(left: Tree, right: Tree) -> Tree:
    return Tree("+", (left, Tree("*", (MINUS_ONE, right))))


def tree_of(expr: Any) -> Tree:
    """From an engine expression, a SymPy expression or condition, or a Python number."""
    if isinstance(expr, Tree):
        return expr
    if isinstance(expr, nodes.Expr):
        return _from_engine(expr)
    if isinstance(expr, sp.Basic):
        return _from_sympy(expr)
    if isinstance(expr, bool):
        return Tree(str(expr))
    try:
        if isinstance(expr, (int, float, complex, Fraction, Decimal)):
            return exact(expr.real, expr.imag)
        if isinstance(expr, (fmpz, fmpq)):
            return exact(Fraction(int(expr.numerator), int(expr.denominator)))
        if isinstance(expr, (arb, acb)):
            if not expr.is_exact():
                raise InputError(f"the ball {expr} is not an exact number")
            parts = (part.man_exp() for part in (expr.real, expr.imag))
            return exact(*(int(mantissa) * Fraction(2) ** int(exponent) for mantissa, exponent in parts))
        return _from_sympy(sp.sympify(expr, strict=True))
    except InputError:
        raise
    except (ValueError, OverflowError, AttributeError):
        raise InputError(f"{expr!r} is not a finite number or a SymPy expression") from None


def _from_engine(expr: nodes.Expr) -> Tree:
    if isinstance(expr, nodes.Num):
        return exact(expr.fraction)
    if isinstance(expr, nodes.Sym):
        return Tree("symbol", (expr,)) if expr.free else exact(0, 1) if expr.name == "I" else Tree(expr.name)
    if isinstance(expr, nodes.Add):
        terms = (_product(weight, [_from_engine(term)]) for term, weight in expr.terms)
        return Tree("+", (*terms, exact(expr.constant.fraction)))
    if isinstance(expr, nodes.Mul):
        return _product(expr.coefficient, [_power(_from_engine(b), _from_engine(e)) for b, e in expr.factors])
    assert isinstance(expr, nodes.Fn)
    return Tree(expr.name, tuple(map(_from_engine, expr.args)))


def _product(coefficient: nodes.Num, factors: list[Tree]) -> Tree:
    if coefficient is not nodes.ONE:
        factors.insert(0, exact(coefficient.fraction))
    return factors[0] if len(factors) == 1 else Tree("*", tuple(factors))


def _power(base: Tree, exponent: Tree) -> Tree:
    if base.name == "E":
        return Tree("exp", (exponent,))
    if base.name in ("gamma", "factorial") and exponent.name == "number" and exponent.args[0] < 0:
        # The reciprocal of gamma is zero at the poles.
        argument = base.args[0] if base.name == "gamma" else Tree("+", (base.args[0], ONE))
        if exponent.args[0].denominator == 1 and not exponent.args[1]:
            base, exponent = Tree("rgamma", (argument,)), exact(-exponent.args[0])
    return base if exponent == ONE else Tree("^", (base, exponent))


def _from_sympy(expr: Any) -> Tree:
    if expr.is_Symbol:
        return Tree("symbol", (expr,))
    if expr.is_Rational or expr.is_Float:
        value = sp.Rational(expr)
        return exact(Fraction(int(value.p), int(value.q)))
    if expr is sp.I:
        return exact(0, 1)
    if expr is sp.S.NegativeInfinity:
        return Tree("*", (MINUS_ONE, Tree("oo")))
    name = type(expr).__name__
    if expr.is_Relational:
        smaller, larger = expr.args if "<" in expr.rel_op else expr.args[::-1]
        return Tree(_RELATIONS[expr.rel_op], (difference(_from_sympy(larger), _from_sympy(smaller)),))
    if isinstance(expr, sp.ITE):
        return _from_sympy(expr.to_nnf())
    if isinstance(expr, AppliedUndef):
        return Tree(f"undefined function {name}", tuple(map(_from_sympy, expr.args)))
    if isinstance(expr, (sp.Integral, sp.Sum, sp.Derivative, sp.Subs, sp.Limit)):
        return Tree(name, tuple(map(_from_sympy, sorted(expr.free_symbols, key=sp.default_sort_key))))
    args = expr.args
    if name == "Piecewise":
        args = [part for pair in args for part in pair.args]
    elif name == "meijerg":
        args = (*args[0], *args[1], args[2])
    children = tuple(map(_from_sympy, args))
    if expr.is_Pow:
        return _power(*children)
    name = "list" if isinstance(expr, sp.Tuple) else _OPERATIONS.get(type(expr)) or _CONSTANTS.get(name, name)
    return Tree(name, children)


def subtrees(tree: Tree) -> Iterator[Tree]:
    yield tree
    if tree.name not in ("number", "symbol"):
        for child in tree.args:
            yield from subtrees(child)


def symbols_in(*trees: Tree) -> list[Any]:
    """In the order of first appearance."""
    return list({node.args[0]: None for tree in trees for node in subtrees(tree) if node.name == "symbol"})


def name_of(symbol: Any) -> str:
    return repr(symbol) if isinstance(symbol, nodes.Sym) else str(getattr(symbol, "name", symbol))


def at_point(expr: Any, point: Mapping[Any, Any] | None, keep: Any = None) -> Tree:
    """`expr` with a value for each symbol but `keep`. The keys of `point` are symbols or their names."""
    tree, given = tree_of(expr), point or {}
    values = {}
    for symbol in symbols_in(tree):
        if symbol != keep:
            key = symbol if symbol in given else name_of(symbol)
            if key not in given:
                raise InputError(f"no value is given for {name_of(symbol)}")
            values[symbol] = bind(tree_of(given[key]), {})
    return bind(tree, values)


def bind(tree: Tree, values: Mapping[Any, Tree]) -> Tree:
    """Put the values in and do the rational arithmetic, so that integers and ties show exactly."""
    if tree.name == "symbol":
        return values.get(tree.args[0], tree)
    if tree.name == "number":
        return tree
    return combined(tree.name, [bind(child, values) for child in tree.args])


def combined(name: str, args: list[Tree]) -> Tree:
    """The node, or its value where rational arithmetic gives that."""
    numbers = [arg.args for arg in args if arg.name == "number"]
    if name in ("+", "*"):
        return _fold(name, numbers, [arg for arg in args if arg.name != "number"])
    if args and len(numbers) == len(args) and (result := _exactly(name, numbers)) is not None:
        return result
    if name in ("sin", "cos") and (turns := _over_pi(args[0])) is not None:
        return Tree(f"{name}_pi", (turns,))
    if name == "exp" and (turns := _over_pi(args[0])) is not None:
        return Tree("exp_pi_i", (Tree("number", (turns.args[1], -turns.args[0])),))
    return Tree(name, tuple(args))


def _times(x: tuple[Any, ...], y: tuple[Any, ...]) -> tuple[Any, ...]:
    if not x[1] and not y[1]:
        return x[0] * y[0], x[1]
    return x[0] * y[0] - x[1] * y[1], x[0] * y[1] + x[1] * y[0]


def _plus(x: tuple[Any, ...], y: tuple[Any, ...]) -> tuple[Any, ...]:
    return x[0] + y[0], x[1] + y[1] if y[1] else x[1]


def _fold(name: str, numbers: list[tuple[Any, ...]], others: list[Tree]) -> Tree:
    if numbers:
        number = Tree("number", reduce(_plus if name == "+" else _times, numbers))
        if not others or number != (ZERO if name == "+" else ONE):
            others.insert(0, number)
    return others[0] if len(others) == 1 else Tree(name, tuple(others))


def _over_pi(tree: Tree) -> Tree | None:
    """tree/pi, if that is a number."""
    if tree == PI:
        return ONE
    if tree.name not in ("+", "*"):
        return None
    if tree.name == "*":
        shaped = len(tree.args) == 2 and tree.args[0].name == "number"
        inner = _over_pi(tree.args[1]) if shaped else None
        return inner and Tree("number", _times(tree.args[0].args, inner.args))
    parts = [part.args for part in map(_over_pi, tree.args) if part is not None]
    return Tree("number", reduce(_plus, parts)) if len(parts) == len(tree.args) else None


def _exactly(name: str, numbers: list[tuple[Any, ...]]) -> Tree | None:
    x, y = numbers[0]
    if name in ("re", "im", "conjugate"):
        return exact(x) if name == "re" else exact(y) if name == "im" else exact(x, -y)
    if name in ("floor", "frac"):
        return exact(x // 1, y // 1) if name == "floor" else exact(x % 1, y % 1)
    if name == "Mod" and not y and numbers[1][0] and not numbers[1][1]:
        return exact(x % numbers[1][0])
    if name == "Abs" and not (x and y):
        return exact(abs(x + y))
    if name != "^" or numbers[1][1] or numbers[1][0].denominator != 1 or not (x or y):
        return None
    count = int(numbers[1][0])
    size = sum(part.numerator.bit_length() + part.denominator.bit_length() for part in (x, y))
    if abs(count) * size > _MAX_EXACT_BITS:
        return None
    if not y:
        return exact(x**count)
    base = (x, y) if count > 0 else (x / (x * x + y * y), -y / (x * x + y * y))
    return Tree("number", reduce(_times, [base] * abs(count), ONE.args))


def infinite_sign(limit: Tree) -> int:
    """1 for oo, -1 for -oo and 0 for a finite limit."""
    if all(node.name != "oo" for node in subtrees(limit)):
        return 0
    if limit.name == "oo":
        return 1
    if (
        limit.name == "*"
        and len(limit.args) == 2
        and limit.args[0].name == "number"
        and not limit.args[0].args[1]
    ):
        return infinite_sign(limit.args[1]) * (1 if limit.args[0].args[0] > 0 else -1)
    raise EvaluationError("a limit of integration is not real")
