"""What defint's SymPy classes share: numbers, derivatives, LaTeX and code for `lambdify`."""

from __future__ import annotations

from functools import cache
from typing import Any, ClassVar

import sympy as sp
from sympy.core.function import ArgumentIndexError


class Computable:
    """Gives a SymPy function `evalf` and `lambdify`, by its class name."""

    __slots__ = ()
    args: tuple[Any, ...]

    def _eval_evalf(self, prec: int) -> Any:
        if any(arg.free_symbols for arg in self.args):
            return None
        from defint.numeric.floating import evalf

        return evalf(self, prec)

    def _mpmathcode(self, printer: Any) -> str:
        return self._code(printer, "defint.numeric.floating.call_mpmath")

    def _numpycode(self, printer: Any) -> str:
        return self._code(printer, "defint.functions.with_scipy.call_scipy")

    def _code(self, printer: Any, caller: str) -> str:
        def code(arg: Any) -> str:
            return f"[{', '.join(map(code, arg))}]" if isinstance(arg, sp.Tuple) else printer._print(arg)

        name = type(self).__name__
        args = (*self.args[0], *self.args[1], self.args[2]) if name == "meijerg" else self.args
        # `lambdify` imports what `_module_format` is told.
        return f"{printer._module_format(caller)}({name!r}, {', '.join(map(code, args))})"


class SpecialFunction(Computable, sp.Function):
    # LaTeX: the symbol, whose numbered fields take the leading arguments; the others go in brackets.
    _symbol: ClassVar[str]

    def fdiff(self, argindex: int = 1) -> Any:
        symbols, derivative = _general_derivative(self.func, len(self.args), argindex - 1)
        if derivative is None:
            raise ArgumentIndexError(self, argindex)
        return derivative.xreplace(dict(zip(symbols, self.args, strict=True)))

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        args = [printer._print(arg) for arg in self.args]
        count = self._symbol.count("%s")
        text = rf"{self._symbol % tuple(args[:count])}\left({', '.join(args[count:])}\right)"
        return text if exp is None else rf"\left({text}\right)^{{{exp}}}"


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
