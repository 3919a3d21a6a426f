"""Write formulas and conditions for a person, in a spelling that the parser reads back."""

from __future__ import annotations

from typing import Any

import sympy as sp
from sympy.printing.str import StrPrinter


class _Printer(StrPrinter):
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


def as_text(expr: Any) -> str:
    return _Printer().doprint(expr)


def as_latex(expr: Any) -> str:
    return sp.latex(expr)
