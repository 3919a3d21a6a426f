"""The one parser of formulas. It builds only a whitelist of Python's `ast` nodes, and runs nothing.

The nodes are Constant (int, bool or ExactDecimal), Name, BinOp, UnaryOp, BoolOp, Compare, List, Tuple
and Call of a Name. Each has `col_offset`. Python's own parser is of no use here: it gives `^` the wrong
precedence, reserves `lambda`, rounds decimals and overflows on long sums.
"""

from __future__ import annotations

import ast
from collections.abc import Callable
from decimal import Decimal
from typing import Any, TypeVar

from defint.errors import InputError, TooLargeError
from defint.formula.tokens import Token, at_place, tokenize, unknown_function
from defint.limits import MAX_DEPTH, MAX_DIGITS, MAX_NESTING

__all__ = ["ExactDecimal", "at_place", "read_formula", "unknown_function"]

_OR, _AND, _NOT, _COMPARISON, _SUM, _PRODUCT, _SIGN, _POWER = range(1, 9)
_COMPARISONS = {"<": ast.Lt, "<=": ast.LtE, ">": ast.Gt, ">=": ast.GtE, "==": ast.Eq, "!=": ast.NotEq}
_PRECEDENCE = {"or": _OR, "and": _AND, "+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT, "**": _POWER}
_PRECEDENCE |= dict.fromkeys(_COMPARISONS, _COMPARISON)
_PREFIXES = {"-": (ast.USub, _SIGN), "+": (ast.UAdd, _SIGN), "not": (ast.Not, _NOT)}
_CLOSING = {"(": ")", "[": "]"}
_LONG_CHAIN = 8
_LOAD = ast.Load()
_Node = TypeVar("_Node", bound=ast.expr)


class ExactDecimal(Decimal):
    """A number written with a point or an exponent. `Fraction(value)` is exactly what was written."""

    def __repr__(self) -> str:
        return str(self)


def read_formula(text: str) -> ast.expr:
    """Raises InputError or TooLargeError, with the place and the cause."""
    parser = _Parser(text)
    tree = parser.expression(_OR)
    if parser.next.kind != "end":
        raise parser.misplaced()
    if len(parser.tokens) > MAX_DEPTH and _depth(tree) > MAX_DEPTH:
        raise TooLargeError(f"the formula is nested too deeply: more than {MAX_DEPTH} levels of operations")
    return tree


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = tokenize(text)
        self.position = 0
        self.next = self.tokens[0]
        self.nesting = 0

    def take(self) -> Token:
        token = self.next
        self.position += 1
        self.next = self.tokens[self.position]
        return token

    def error(self, cause: str, token: Token, kind: type[InputError] = InputError) -> InputError:
        return kind(at_place(cause, self.text, token.column))

    def expression(self, lowest: int) -> ast.expr:
        """An operand with all following operators that bind at least as tightly as `lowest`."""
        node = self.operand()
        while (level := _PRECEDENCE.get(self.next.kind, 0)) >= lowest:
            if level == _POWER:
                node = _binary(node, ast.Pow, self.nested(self.take(), _SIGN))
                continue
            rest = []
            while _PRECEDENCE.get(self.next.kind) == level:
                rest.append((self.take().kind, self.expression(level + 1)))
            node = _chain(level, node, rest)
        return node

    def nested(self, opening: Token, lowest: int) -> ast.expr:
        self.nesting += 1
        if self.nesting > MAX_NESTING:
            raise self.error(f"nested too deeply; the limit is {MAX_NESTING} levels", opening, TooLargeError)
        node = self.expression(lowest)
        self.nesting -= 1
        return node

    def operand(self) -> ast.expr:
        token = self.next
        if token.kind == "name":
            self.take()
            if token.text in ("True", "False"):
                return _placed(ast.Constant(token.text == "True"), token.column)
            name = _placed(ast.Name(token.text, _LOAD), token.column)
            if self.next.kind == "(":
                return _placed(ast.Call(name, self.items()[0], []), token.column)
            return name
        if token.kind == "number":
            return _placed(ast.Constant(self.number(self.take())), token.column)
        if token.kind in _PREFIXES:
            operator, level = _PREFIXES[token.kind]
            return _placed(ast.UnaryOp(operator(), self.nested(self.take(), level)), token.column)
        if token.kind in _CLOSING:
            items, has_comma = self.items()
            if token.kind == "[":
                return _placed(ast.List(items, _LOAD), token.column)
            return items[0] if items and not has_comma else _placed(ast.Tuple(items, _LOAD), token.column)
        if token.kind == "end":
            raise self.error("the formula stops short" if self.position else "the formula is empty", token)
        advice = "; write Abs(x) for a modulus" if token.text == "|" else ""
        raise self.error(f"a number, a name or a bracket must come before `{token.text}`{advice}", token)

    def items(self) -> tuple[list[ast.expr], bool]:
        """What stands between a pair of brackets, and whether there is a comma in it."""
        opening = self.take()
        closing = _CLOSING[opening.kind]
        items, has_comma = [], False
        while self.next.kind != closing:
            if self.next.kind == "end":
                raise self.error(f"this `{opening.kind}` is never closed", opening)
            items.append(self.nested(opening, _OR))
            if self.next.kind == ",":
                has_comma = bool(self.take())
            elif self.next.kind not in (closing, "end"):
                raise self.misplaced()
        self.take()
        return items, has_comma

    def number(self, token: Token) -> Any:
        digits, _, exponent = token.text.lower().partition("e")
        if len(exponent) > 9 or len(digits) + abs(int(exponent or 0)) > MAX_DIGITS:
            raise self.error(f"this number has more than {MAX_DIGITS:,} digits", token, TooLargeError)
        return ExactDecimal(token.text) if exponent or "." in digits else int(digits)

    def misplaced(self) -> InputError:
        """The error for a token that follows a complete operand."""
        token, before = self.next, self.tokens[self.position - 1]
        if token.kind == ",":
            cause = "a comma stands outside any brackets; the decimal mark is a point"
        elif token.kind in (")", "]"):
            cause = f"this `{token.kind}` has no opening bracket of its kind"
        elif token.kind == "[" and before.kind == "name":
            cause = f"a function takes round brackets: write {before.text}(...)"
        else:
            cause = f"an operator such as `*` is missing between `{before.text}` and `{token.text}`"
        return self.error(cause, token)


def _placed(node: _Node, column: int) -> _Node:
    node.col_offset = column
    return node


def _binary(left: ast.expr, operator: Callable[[], ast.operator], right: ast.expr) -> ast.expr:
    return _placed(ast.BinOp(left, operator(), right), left.col_offset)


def _chain(level: int, first: ast.expr, rest: list[tuple[str, ast.expr]]) -> ast.expr:
    """One node for operands joined by operators of the same precedence."""
    if level < _SUM:
        others = [node for _, node in rest]
        if level == _COMPARISON:
            comparisons = [_COMPARISONS[kind]() for kind, _ in rest]
            return _placed(ast.Compare(first, comparisons, others), first.col_offset)
        return _placed(
            ast.BoolOp(ast.Or() if level == _OR else ast.And(), [first, *others]), first.col_offset
        )
    direct, inverse = (ast.Add, ast.Sub) if level == _SUM else (ast.Mult, ast.Div)
    if len(rest) < _LONG_CHAIN:
        for kind, node in rest:
            first = _binary(first, direct if kind in "+*" else inverse, node)
        return first
    # A balanced tree keeps a sum of thousands of terms within reach of recursive readers.
    joined = _balanced([first, *(node for kind, node in rest if kind in "+*")], direct)
    inverted = [node for kind, node in rest if kind in "-/"]
    return _binary(joined, inverse, _balanced(inverted, direct)) if inverted else joined


def _balanced(nodes: list[ast.expr], operator: Callable[[], ast.operator]) -> ast.expr:
    if len(nodes) == 1:
        return nodes[0]
    middle = (len(nodes) + 1) // 2
    return _binary(_balanced(nodes[:middle], operator), operator, _balanced(nodes[middle:], operator))


def _depth(tree: ast.expr) -> int:
    level, depth = [tree], 0
    while level:
        level = [
            child for node in level for child in ast.iter_child_nodes(node) if isinstance(child, ast.expr)
        ]
        depth += 1
    return depth
