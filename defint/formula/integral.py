"""An integral as the command and batch files state it: a few pieces of text."""

from __future__ import annotations

import ast
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import sympy as sp

from defint.errors import InputError
from defint.formula.assumptions import read_assumptions
from defint.formula.syntax import read_formula
from defint.formula.to_sympy import Builder, symbol_names, to_sympy


@dataclass(frozen=True)
class StatedIntegral:
    integrand: Any
    limits: tuple[Any, Any, Any]  # the variable, from, to
    assume: Any  # what the symbols themselves can't carry
    symbols: dict[str, Any]  # all that the texts name, but for the variable
    functions: Collection[str]

    def read(self, text: str, part: str) -> Any:
        """Another formula in the same symbols."""
        with _reading(part):
            return to_sympy(text, self.symbols, self.functions)


def read_integral(
    integrand: str,
    variable: str | None = None,
    lower: str | None = None,
    upper: str | None = None,
    assume: Sequence[str] = (),
    functions: Collection[str] = (),
) -> StatedIntegral:
    """By default the variable is t, or the only symbol, and it runs from 0 to oo."""
    with _reading("the assumptions"):
        symbols, condition = read_assumptions(assume, functions)
    texts = {"the integrand": integrand, "the lower limit": lower or "0", "the upper limit": upper or "oo"}
    values, names = [], []
    for part, text in texts.items():
        with _reading(part):
            tree = read_formula(text)
            values.append(Builder(text, symbols, functions).value(tree))
            names.append(symbol_names(tree))
    name = _named_variable(variable) if variable else _evident_variable(names[0], names[1] + names[2])
    if name not in names[0] and name.swapcase() in names[0]:
        raise InputError(f"the variable is {name}, but the integrand has {name.swapcase()} and no {name}")
    symbols = {other: sp.Symbol(other) for group in names for other in group} | symbols
    t = symbols.pop(name, sp.Symbol(name))
    if condition.has(t):
        raise InputError(f"{name} is the variable of integration: give its range as limits, not assumptions")
    return StatedIntegral(values[0], (t, values[1], values[2]), condition, symbols, functions)


def _named_variable(text: str) -> str:
    with _reading("the variable"):
        tree = read_formula(text)
    if not isinstance(tree, ast.Name) or not symbol_names(tree):
        raise InputError(f"the variable must be the name of a symbol, not `{text}`")
    return tree.id


def _evident_variable(in_integrand: list[str], in_limits: list[str]) -> str:
    if "t" in in_integrand or not in_integrand:
        return "t"
    if len(in_integrand) == 1 and in_integrand[0] not in in_limits:
        return in_integrand[0]
    raise InputError(
        f"the integrand holds no t, so name the variable ({' or '.join(in_integrand)}) "
        "with --var, or in a batch file's column `var`"
    )


@contextmanager
def _reading(part: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        joint = ", " if str(error).startswith("column") else ": "
        raise type(error)(f"in {part}{joint}{error}") from None
