"""From the text of a formula to SymPy, through the whitelisted tree."""

from __future__ import annotations

import ast
from collections.abc import Callable, Collection, Mapping
from fractions import Fraction
from itertools import pairwise
from typing import Any

import sympy as sp

from defint.deadline import checkpoint
from defint.errors import InputError
from defint.formula.operations import Operations
from defint.formula.sizes import Sizes
from defint.formula.syntax import at_place, read_formula
from defint.functions.registry import CONSTANTS

_IN_ANY_CASE = dict.fromkeys(("oo", "inf", "infinity", "infty"), sp.oo) | {
    "pi": sp.pi,
    "nan": sp.nan,
    "zoo": sp.zoo,
}
_ARITHMETIC = {ast.Mult: Operations.product, ast.Div: Operations.quotient, ast.Pow: Operations.power}
_RELATIONS = {ast.Lt: sp.Lt, ast.LtE: sp.Le, ast.Gt: sp.Gt, ast.GtE: sp.Ge, ast.Eq: sp.Eq, ast.NotEq: sp.Ne}
_NAMED_RELATIONS = {relation.__name__: relation for relation in (sp.Lt, sp.Le, sp.Gt, sp.Ge)}
_NAMED_RELATIONS |= {"Eq": sp.Eq, "Ne": sp.Ne}
_JUNCTIONS = {"And": sp.And, "Or": sp.Or}


def to_sympy(text: str, symbols: Mapping[str, Any] | None = None, functions: Collection[str] = ()) -> Any:
    """The value that `text` stands for. Decimals are read as exact fractions.

    A name that is not in `symbols` becomes a plain Symbol. `functions` names those of a user's rules.
    """
    return Builder(text, symbols or {}, functions).value(read_formula(text))


def symbol_names(tree: ast.expr) -> list[str]:
    """The names in a formula that stand for symbols, sorted."""
    nodes = list(ast.walk(tree))
    called = {node.func for node in nodes if isinstance(node, ast.Call)}
    names = {node.id for node in nodes if isinstance(node, ast.Name) and node not in called}
    return sorted(name for name in names if _constant(name) is None)


class Builder:
    """Builds the nodes of one text, and points at the place of any fault."""

    def __init__(self, text: str, symbols: Mapping[str, Any], functions: Collection[str] = ()) -> None:
        self._text = text
        self._symbols = symbols
        self._sizes = Sizes()
        self._operations = Operations(self._sizes, functions)

    def value(self, node: ast.expr) -> Any:
        if isinstance(node, ast.Constant) and not isinstance(node.value, bool):
            exact = Fraction(str(node.value))
            return sp.Rational(exact.numerator, exact.denominator)
        if isinstance(node, ast.Name):
            return self._at(node, self._name, node.id)
        if isinstance(node, ast.UnaryOp) and not isinstance(node.op, ast.Not):
            operand = self.value(node.operand)
            return self._operations.negative(operand) if isinstance(node.op, ast.USub) else operand
        if isinstance(node, ast.BinOp) and type(node.op) not in _ARITHMETIC:
            return self._at(node, self._operations.sum, *self._terms(node, False))
        if isinstance(node, ast.BinOp):
            left, right = self.value(node.left), self.value(node.right)
            return self._at(node, _ARITHMETIC[type(node.op)], self._operations, left, right)
        if isinstance(node, ast.Call):
            name = _called(node)
            self._at(node, self._operations.check_signature, name, len(node.args))
            return self._at(node, self._operations.call, name, self._arguments(name, node))
        kind = "list" if isinstance(node, (ast.List, ast.Tuple)) else "condition"
        raise self._error(node, f"a {kind} stands where a value is needed")

    def condition(self, node: ast.expr) -> Any:
        if isinstance(node, ast.Constant) and isinstance(node.value, bool):
            return sp.true if node.value else sp.false
        if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Not):
            return sp.Not(self.condition(node.operand))
        if isinstance(node, ast.BoolOp):
            return (sp.And if isinstance(node.op, ast.And) else sp.Or)(*map(self.condition, node.values))
        if isinstance(node, ast.Compare):
            pairs = zip(node.ops, pairwise(map(self.value, (node.left, *node.comparators))), strict=True)
            return sp.And(*(self._at(node, _compare, _RELATIONS[type(op)], *sides) for op, sides in pairs))
        if isinstance(node, ast.Call) and _called(node) in _JUNCTIONS:
            return _JUNCTIONS[_called(node)](*map(self.condition, node.args))
        if isinstance(node, ast.Call) and _called(node) in _NAMED_RELATIONS and len(node.args) == 2:
            return self._at(node, _compare, _NAMED_RELATIONS[_called(node)], *map(self.value, node.args))
        raise self._error(node, "a condition is needed here, such as a > 0")

    def _terms(self, node: ast.expr, negated: bool) -> list[Any]:
        """All terms of a sum, since SymPy is slow to add them two at a time."""
        if isinstance(node, ast.BinOp) and isinstance(node.op, (ast.Add, ast.Sub)):
            return self._terms(node.left, negated) + self._terms(
                node.right, negated ^ isinstance(node.op, ast.Sub)
            )
        return [self._operations.negative(self.value(node)) if negated else self.value(node)]

    def _name(self, name: str) -> Any:
        if (constant := _constant(name)) is not None:
            return constant
        self._operations.check_symbol(name)
        return self._symbols[name] if name in self._symbols else sp.Symbol(name)

    def _arguments(self, name: str, node: ast.Call) -> list[Any]:
        def items(part: ast.expr, form: str, count: int | None = None) -> list[ast.expr]:
            if not isinstance(part, (ast.List, ast.Tuple)) or count not in (None, len(part.elts)):
                raise self._error(part, f"write {name}({form})")
            return part.elts

        def values(part: ast.expr, form: str) -> Any:
            return sp.Tuple(*map(self.value, items(part, form)))

        if name == "Piecewise":
            pairs = [items(arg, "(value, condition), (value, condition), ...", 2) for arg in node.args]
            return [sp.Tuple(self.value(value), self.condition(condition)) for value, condition in pairs]
        if name == "hyper":
            lists = [values(arg, "[a1, ...], [b1, ...], z") for arg in node.args[:2]]
        elif name == "meijerg":
            form = "[[a1, ...], [...]], [[b1, ...], [...]], z"
            lists = [sp.Tuple(*(values(half, form) for half in items(arg, form, 2))) for arg in node.args[:2]]
        else:
            lists = []
        return [*lists, *map(self.value, node.args[len(lists) :])]

    def _at(self, node: ast.expr, build: Callable[..., Any], *args: Any) -> Any:
        """`build(*args)`, within the limits, with the place of `node` in any error."""
        checkpoint()
        try:
            result = build(*args)
            if result is not None:
                self._sizes.of(result)
                if any(part is sp.nan or part is sp.zoo for part in (result, *result.args)):
                    raise InputError("this has no finite value")
            return result
        except InputError as error:
            raise self._error(node, str(error), type(error)) from None
        except Exception as error:  # SymPy's constructors refuse their arguments with errors of many kinds
            cause = " ".join(str(error).split())[:200] or type(error).__name__
            raise self._error(node, f"this has no value ({cause})") from None

    def _error(self, node: ast.expr, cause: str, kind: type[InputError] = InputError) -> InputError:
        return kind(at_place(cause, self._text, node.col_offset))


def _constant(name: str) -> Any:
    return CONSTANTS.get(name, _IN_ANY_CASE.get(name.lower()))


def _called(node: ast.Call) -> str:
    assert isinstance(node.func, ast.Name)
    return node.func.id


def _compare(relation: Any, left: Any, right: Any) -> Any:
    try:
        return relation(left, right)
    except TypeError:
        raise InputError("only real values can be compared; use re(...), im(...) or Abs(...)") from None
