"""What defint's SymPy classes share: numbers, derivatives, LaTeX and code for `lambdify`."""

from __future__ import annotations

from functools import cache
from typing import Any, ClassVar

import sympy as sp
from sympy.core.function import ArgumentIndexError


class SpecialFunction(sp.Function):
    # LaTeX: the symbol, whose numbered fields take the leading arguments; the others go in brackets.
    _symbol: ClassVar[str]

    def _eval_mpmath(self) -> tuple[Any, tuple[Any, ...]]:
        import mpmath

        from defint.functions.with_mpmath import mpmath_function

        return mpmath_function(mpmath.mp, type(self).__name__), self.args

    def fdiff(self, argindex: int = 1) -> Any:
        symbols, derivative = _general_derivative(type(self), len(self.args), argindex - 1)
        if derivative is None:
            raise ArgumentIndexError(self, argindex)
        return derivative.xreplace(dict(zip(symbols, self.args, strict=True)))

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        args = [printer._print(arg) for arg in self.args]
        count = self._symbol.count("%s")
        text = rf"{self._symbol % tuple(args[:count])}\left({', '.join(args[count:])}\right)"
        return text if exp is None else rf"\left({text}\right)^{{{exp}}}"

    def _mpmathcode(self, printer: Any) -> str:
        return code_for(printer, "with_mpmath.call_mpmath", type(self).__name__, self.args)

    def _numpycode(self, printer: Any) -> str:
        return code_for(printer, "with_scipy.call_scipy", type(self).__name__, self.args)


def code_for(printer: Any, caller: str, name: str, args: tuple[Any, ...]) -> str:
    """Code that calls `name` through one of our modules, which `lambdify` then imports."""
    function = printer._module_format(f"defint.functions.{caller}")
    return f"{function}({name!r}, {', '.join(map(printer._print, args))})"


@cache
def _general_derivative(function: Any, count: int, position: int) -> tuple[tuple[Any, ...], Any]:
    """Symbols for the arguments, and the derivative in one of them as the rule files give it, or None."""
    from defint.algebra.derivative import UnknownDerivative
    from defint.algebra.door import Door
    from defint.context import Context

    symbols = tuple(sp.Dummy(f"x{index}") for index in range(count))
    door = Door()
    try:
        derivative = Context().derivative(door.enter(function(*symbols)), door.enter(symbols[position]))  # type: ignore[arg-type]
    except UnknownDerivative:
        return symbols, None
    return symbols, door.leave(derivative)
