"""From the text of a rule to the engine's expressions."""

from __future__ import annotations

import ast
from collections.abc import Callable, Mapping
from fractions import Fraction
from itertools import pairwise

from defint.algebra import conditions as c
from defint.algebra.arithmetic import add, lift, mul, power
from defint.algebra.calls import call, listed
from defint.algebra.complex_parts import im
from defint.algebra.nodes import CONSTANTS, FALSE, HALF, ONE, TRUE, Expr, Fn, Num, Sym, symbol
from defint.errors import InputError, TooLargeError
from defint.formula.syntax import read_formula
from defint.limits import MAX_EXPONENT

GUARDS: dict[str, Callable[[Expr], Expr]] = {
    "integer": c.integer,
    "positive_integer": lambda x: c.all_of(c.integer(x), c.greater(x)),
    "negative_integer": lambda x: c.all_of(c.integer(x), c.greater(-x)),
    "nonnegative_integer": lambda x: c.all_of(c.integer(x), c.at_least(x)),
    "nonpositive_integer": lambda x: c.all_of(c.integer(x), c.at_least(-x)),
    "half_integer": lambda x: c.integer(x + HALF),
    "even": lambda x: c.integer(x / 2),
    "odd": lambda x: c.integer((x + ONE) / 2),
    "real": lambda x: c.equal(im(x)),
    "off_cut": lambda x: c.negation(c.at_least(-x)),
}
_COMPARISONS: dict[type, Callable[[Expr, Expr], Expr]] = {
    ast.Gt: c.greater,
    ast.GtE: c.at_least,
    ast.Lt: lambda x, y: c.greater(y, x),
    ast.LtE: lambda x, y: c.at_least(y, x),
    ast.Eq: c.equal,
    ast.NotEq: c.unequal,
}


def wildcard(name: str) -> Sym:
    """The symbol that `name` becomes in a rule. It can't clash with a user's symbol."""
    return symbol(f"?{name}")


def is_wildcard(node: Sym) -> bool:
    return node.name[0] == "?"


def is_condition(expr: Expr) -> bool:
    return expr is TRUE or expr is FALSE or (isinstance(expr, Fn) and expr.name in c.CONDITION_NAMES)


def parse(text: str, names: Mapping[str, Expr] | None = None) -> Expr:
    """A formula or a condition. Names that are neither constants nor in `names` become wildcards."""
    return build(read_formula(text), names or {})


def build(node: ast.expr, names: Mapping[str, Expr]) -> Expr:
    def value(child: ast.expr) -> Expr:
        result = build(child, names)
        if is_condition(result) or c.is_call(result, "list"):
            raise InputError(f"`{ast.unparse(child)}` stands where a number is needed")
        return result

    def truth(child: ast.expr) -> Expr:
        result = build(child, names)
        if not is_condition(result):
            raise InputError(f"`{ast.unparse(child)}` stands where a condition is needed")
        return result

    if isinstance(node, ast.Constant):
        return CONSTANTS[str(node.value)] if isinstance(node.value, bool) else lift(Fraction(str(node.value)))
    if isinstance(node, ast.Name):
        return names.get(node.id) or CONSTANTS.get(node.id) or wildcard(node.id)
    if isinstance(node, ast.BinOp):
        if isinstance(node.op, ast.Pow):
            base, exponent = value(node.left), value(node.right)
            if isinstance(exponent, Num) and abs(exponent.fraction) > MAX_EXPONENT and base.free:
                raise TooLargeError(f"an exponent is past the limit of {MAX_EXPONENT:,}")
            return power(base, exponent)
        left, right = value(node.left), value(node.right)
        if isinstance(node.op, (ast.Add, ast.Sub)):
            return add(left, right if isinstance(node.op, ast.Add) else -right)
        return mul(left, right) if isinstance(node.op, ast.Mult) else left / right
    if isinstance(node, ast.UnaryOp):
        if isinstance(node.op, ast.Not):
            return c.negation(truth(node.operand))
        return -value(node.operand) if isinstance(node.op, ast.USub) else value(node.operand)
    if isinstance(node, ast.BoolOp):
        return (c.all_of if isinstance(node.op, ast.And) else c.any_of)(*map(truth, node.values))
    if isinstance(node, ast.Compare):
        sides = pairwise(map(value, (node.left, *node.comparators)))
        return c.all_of(*(_COMPARISONS[type(op)](*pair) for op, pair in zip(node.ops, sides, strict=True)))
    if isinstance(node, (ast.List, ast.Tuple)):
        return listed(build(item, names) for item in node.elts)
    assert isinstance(node, ast.Call) and isinstance(node.func, ast.Name)
    name = node.func.id
    if name in ("hyper", "meijerg", "Piecewise"):
        return _structured(name, [build(arg, names) for arg in node.args])
    try:
        return (GUARDS[name] if name in GUARDS else lambda *args: call(name, *args))(*map(value, node.args))
    except TypeError:
        raise InputError(f"{name} does not take {len(node.args)} arguments") from None


def _structured(name: str, args: list[Expr]) -> Expr:
    def shape(expr: Expr) -> str:
        if isinstance(expr, Fn) and expr.name == "list":
            return "[" + "".join(map(shape, expr.args)) + "]"
        return "?" if is_condition(expr) else "x"

    shapes = [shape(arg) for arg in args]
    inner = [item for arg in args if isinstance(arg, Fn) and arg.name == "list" for item in arg.args]
    if name == "Piecewise":
        if not args or set(shapes) != {"[x?]"}:
            raise InputError("write Piecewise((value, condition), (value, condition), ...)")
        return call(name, *inner)
    outline = [text[0] + text[1:].replace("x", "") for text in shapes]
    if name == "hyper" and outline == ["[]", "[]", "x"]:
        return call(name, *args)
    if name == "meijerg" and outline == ["[[][]]", "[[][]]", "x"]:
        return call(name, *inner, args[2])
    form = "[a1, ...], [b1, ...]" if name == "hyper" else "[[a1, ...], [...]], [[b1, ...], [...]]"
    raise InputError(f"write {name}({form}, z)")
