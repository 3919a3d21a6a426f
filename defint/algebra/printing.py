"""Plain text for messages and debugging. Answers are printed by SymPy."""

from __future__ import annotations

from defint.algebra.nodes import MINUS_ONE, ONE, ZERO, Add, E, Expr, Fn, Mul, Num, Sym

_RELATIONS = {"gt": ">", "ge": ">=", "eq": "==", "ne": "!="}


def show(expr: Expr) -> str:
    if isinstance(expr, Num):
        if max(abs(expr.p), expr.q).bit_length() > 4000:
            return "<a long number>"
        return f"{expr.p}" if expr.q == 1 else f"{expr.p}/{expr.q}"
    if isinstance(expr, Sym):
        return expr.name.lstrip("$?").partition("#")[0]
    if isinstance(expr, Add):
        parts = [_product(weight, [show(term)]) for term, weight in expr.terms]
        parts += [] if expr.constant is ZERO else [show(expr.constant)]
        return " + ".join(parts).replace("+ -", "- ")
    if isinstance(expr, Mul):
        return _product(expr.coefficient, [_power(base, exponent) for base, exponent in expr.factors])
    assert isinstance(expr, Fn)
    if expr.name in _RELATIONS:
        return f"{show(expr.args[0])} {_RELATIONS[expr.name]} 0"
    if expr.name in ("and", "or"):
        return "(" + f" {expr.name} ".join(map(show, expr.args)) + ")"
    inside = ", ".join(map(show, expr.args))
    return f"[{inside}]" if expr.name == "list" else f"{expr.name}({inside})"


def _product(coefficient: Num, factors: list[str]) -> str:
    prefix = "" if coefficient is ONE else "-" if coefficient is MINUS_ONE else f"{show(coefficient)}*"
    return prefix + "*".join(factors)


def _power(base: Expr, exponent: Expr) -> str:
    if base is E:
        return f"exp({show(exponent)})"
    return _atom(base) if exponent is ONE else f"{_atom(base)}**{_atom(exponent)}"


def _atom(expr: Expr) -> str:
    bare = isinstance(expr, (Sym, Fn)) or (isinstance(expr, Num) and expr.q == 1 and expr.p >= 0)
    return show(expr) if bare else f"({show(expr)})"
