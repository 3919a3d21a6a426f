"""A continued fraction as one line of text, as a staircase and as LaTeX."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import sympy as sp
from sympy.printing.precedence import PRECEDENCE, precedence

Terms = Sequence[tuple[Any, Any]]
SHOWN = 20  # terms; dots stand for the rest


def _levels(head: Any, terms: Terms, terminates: bool, show: Any) -> tuple[list[tuple[str, Any]], str, bool]:
    """Each unsigned numerator with the text to its left; the last denominator; whether more follows."""
    levels, left = [], head
    for a, b in terms[:SHOWN]:
        negative = bool(a.as_coeff_Mul()[0] < 0)
        sign = f"{show(left)} {'-' if negative else '+'} " if left != 0 else "-" * negative
        levels.append((sign, -a if negative else a))
        left = b
    goes_on = len(terms) > SHOWN or not terminates
    if levels and left == 1 and not goes_on:  # 1 - t, not 1 - t/1
        sign, a = levels.pop()
        return levels, f"{sign}({show(a)})" if sign and a.is_Add else sign + show(a), False
    return levels, show(left), goes_on


def _text(expr: Any) -> str:
    return _constant_first(expr, sp.sstr)


def _latex(expr: Any) -> str:
    return _constant_first(expr, sp.latex)


def _constant_first(expr: Any, printer: Any) -> str:
    """1 - t and 1 + t, as fractions are written, in place of SymPy's t + 1."""
    constant, rest = expr.as_coeff_Add()
    if constant != 1 or rest == 0:
        return printer(expr)
    shown = printer(rest)
    return f"1 - {shown[1:].lstrip()}" if shown.startswith("-") else f"1 + {shown}"


def as_line(head: Any, terms: Terms, terminates: bool) -> str:
    levels, last, goes_on = _levels(head, terms, terminates, _text)
    pieces = []
    for sign, a in levels:
        shown = _text(a)
        bracketed = precedence(a) < PRECEDENCE["Mul"] or "/" in shown
        pieces.append(f"{sign}({shown})/(" if bracketed else f"{sign}{shown}/(")
    return "".join(pieces) + last + " + ..." * goes_on + ")" * len(levels)


def as_latex(head: Any, terms: Terms, terminates: bool) -> str:
    levels, last, goes_on = _levels(head, terms, terminates, _latex)
    opened = "".join(rf"{sign}\cfrac{{{_latex(a)}}}{{" for sign, a in levels)
    return opened + last + r" + \cdots" * goes_on + "}" * len(levels)


def as_staircase(head: Any, terms: Terms, terminates: bool) -> str:
    levels, last, goes_on = _levels(head, terms, terminates, _text)
    lines = [last + " + ..." * goes_on]
    for sign, a in reversed(levels):
        width, margin = max(len(_text(a)), *map(len, lines)), " " * len(sign)
        lines = [margin + _text(a).center(width), sign + "-" * width, *(margin + line for line in lines)]
    return "\n".join(line.rstrip() for line in lines)
