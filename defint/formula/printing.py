"""Write formulas and conditions for a person, in a spelling that the parser reads back."""

from __future__ import annotations

import re
import textwrap
from typing import Any

import sympy as sp
from flint import fmpz
from sympy.printing.latex import LatexPrinter
from sympy.printing.str import StrPrinter

_LINE_WIDTH = 100
# MathJax shows an escape inside \text as it stands, so these leave it for math mode.
_IN_MATH_MODE = {c: f"\\{c}" for c in "#$%&_{}"} | {"<": "<", ">": ">"}
_IN_MATH_MODE |= {"\\": r"\backslash", "^": r"\hat{\ }", "~": r"\sim"}


def _digits(n: int) -> str:
    """Python's own `str` refuses an integer past 4,300 digits, which an answer can reach."""
    return str(fmpz(n))


class _Printer(StrPrinter):
    def _print_Rational(self, expr: Any) -> str:
        return _digits(expr.p) if expr.q == 1 else f"{_digits(expr.p)}/{_digits(expr.q)}"

    _print_Integer = _print_Rational

    def _print_And(self, expr: Any) -> str:
        return " and ".join(map(self._member, sp.ordered(expr.args)))

    def _print_Or(self, expr: Any) -> str:
        return " or ".join(map(self._member, sp.ordered(expr.args)))

    def _print_Not(self, expr: Any) -> str:
        return f"not ({self._print(expr.args[0])})"

    def _print_Relational(self, expr: Any) -> str:
        return f"{self._print(expr.lhs)} {expr.rel_op} {self._print(expr.rhs)}"

    def _member(self, condition: Any) -> str:
        text = self._print(condition)
        return f"({text})" if isinstance(condition, (sp.And, sp.Or)) else text


class _LatexPrinter(LatexPrinter):
    def _print_Rational(self, expr: Any) -> str:
        if expr.q == 1:
            return _digits(expr.p)
        return rf"{'- ' * (expr.p < 0)}\frac{{{_digits(abs(expr.p))}}}{{{_digits(expr.q)}}}"

    def _print_hyper(self, expr: Any, exp: str | None = None) -> str:
        """With space before it, or its first index looks like that of the factor on its left."""
        lists = (", ".join(map(self._print, items)) or "-" for items in (expr.ap, expr.bq))
        inside = "; ".join([*lists, self._print(expr.argument)])
        text = rf"\,{{}}_{{{len(expr.ap)}}}F_{{{len(expr.bq)}}}\left({inside}\right)"
        return text if exp is None else rf"{{{text}}}^{{{exp}}}"

    def _print_And(self, expr: Any) -> str:
        return self._print_LogOp(list(sp.ordered(expr.args)), r"\ \text{and}\ ")

    def _print_Or(self, expr: Any) -> str:
        return self._print_LogOp(list(sp.ordered(expr.args)), r"\ \text{or}\ ")


def as_text(expr: Any) -> str:
    return _Printer().doprint(expr)


def as_latex(expr: Any) -> str:
    return _LatexPrinter().doprint(expr)


def words_as_latex(words: str) -> list[str]:
    """Plain text as lines of LaTeX."""
    special = f"([{re.escape(''.join(_IN_MATH_MODE))}])"
    lines = (re.split(special, line) for line in textwrap.wrap(words, _LINE_WIDTH, break_long_words=False))
    return [" ".join(_IN_MATH_MODE.get(part, rf"\text{{{part}}}") for part in line if part) for line in lines]
