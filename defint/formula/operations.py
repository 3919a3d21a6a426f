"""Build the operations of a formula. SymPy evaluates them only where that is quick and right."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Any

import sympy as sp

from defint.errors import InputError
from defint.formula.sizes import Sizes, is_quick_to_evaluate, largest_order
from defint.formula.tokens import unknown_function
from defint.functions.registry import FUNCTIONS, arities

_ALIASES = {"ln": "log", "abs": "Abs", "min": "Min", "max": "Max", "Re": "re", "Im": "im"} | {
    f"arc{name}{h}": f"a{name}{h}" for name in ("sin", "cos", "tan", "cot", "sec", "csc") for h in ("", "h")
}
_SHORTHANDS: dict[str, tuple[int, ...]] = {"sqrt": (1,), "cbrt": (1,), "root": (2,), "Rational": (2,)}
_GREEK = ("beta", "gamma", "zeta")  # functions that are also common names of parameters
# SymPy takes these for polynomials whatever the degree, and changes their value or raises.
_POLYNOMIALS = frozenset(("legendre", "chebyshevt", "chebyshevu", "laguerre", "hermite", "hermite_prob"))
# The same, also at some values of their other parameters; and hyper cancels -2 against -2.
_NEVER_EVALUATED = frozenset(("assoc_legendre", "assoc_laguerre", "gegenbauer", "jacobi", "hyper"))
# SymPy expands the whole argument of these.
_COMPLEX_PARTS = frozenset(("re", "im", "Abs", "arg", "sign"))
_SMALL_ORDER, _SMALL_DEGREE, _SMALL_NODES, _SMALL_BITS = 30, 8, 60, 200


class Operations:
    def __init__(self, sizes: Sizes, user_functions: Collection[str]) -> None:
        self._sizes = sizes
        self._user_functions = user_functions
        # Hard roots and special constants, and all that holds one: SymPy would work on them at each step.
        self._frozen: set[Any] = set()

    def check_symbol(self, name: str) -> None:
        if name not in _GREEK and (name in FUNCTIONS or name in _SHORTHANDS):
            raise InputError(f"`{name}` is a function; write {name}(...)")

    def check_signature(self, name: str, count: int) -> None:
        if name in self._user_functions:
            allowed = None
        elif name in _SHORTHANDS:
            allowed = _SHORTHANDS[name]
        elif _ALIASES.get(name, name) in FUNCTIONS:
            allowed = arities(_ALIASES.get(name, name))
        else:
            raise InputError(unknown_function(name, [*FUNCTIONS, *_SHORTHANDS, *self._user_functions]))
        if not count or (allowed and count not in allowed):
            wanted = " or ".join(map(str, allowed)) if allowed else "1 or more"
            raise InputError(f"{name} takes {wanted} argument{'' if wanted == '1' else 's'}, not {count}")

    def call(self, name: str, args: Sequence[Any]) -> Any:
        if name in self._user_functions:
            return sp.Function(name)(*args)
        if name == "Rational":
            return self.quotient(*args)
        if name in _SHORTHANDS:
            index = args[1] if name == "root" else sp.Integer(2 if name == "sqrt" else 3)
            return self.power(args[0], self.quotient(sp.S.One, index))
        name = _ALIASES.get(name, name)
        if name == "log" and len(args) == 2:
            return self.quotient(self.call(name, args[:1]), self.call(name, args[1:]))
        evaluate = largest_order(name, args) <= _SMALL_ORDER and self._may_evaluate(name, args)
        result = self._built(FUNCTIONS[name], args, evaluate)
        if result.is_number and not is_quick_to_evaluate(result):
            self._frozen.add(result)
        return result

    def sum(self, *terms: Any) -> Any:
        return self._built(sp.Add, terms)

    def product(self, left: Any, right: Any) -> Any:
        return self._built(sp.Mul, (left, right))

    def negative(self, value: Any) -> Any:
        return self.product(sp.S.NegativeOne, value)

    def quotient(self, left: Any, right: Any) -> Any:
        if right is sp.S.Zero:
            raise InputError("division by zero")
        return self.product(left, self.power(right, sp.S.NegativeOne))

    def power(self, base: Any, exponent: Any) -> Any:
        if base is sp.E:
            return self.call("exp", [exponent])
        self._sizes.degree_of_power(base, exponent)
        if exponent.is_Integer or not self._is_hard_root(base, exponent):
            return self._built(sp.Pow, (base, exponent))
        root = sp.Pow(base, exponent, evaluate=False)
        self._frozen.add(root)
        return root

    def _built(self, head: Any, args: Sequence[Any], evaluate: bool = True) -> Any:
        frozen = bool(self._frozen) and not self._frozen.isdisjoint(args)
        result = head(*args) if evaluate and not frozen else head(*args, evaluate=False)
        if frozen:
            self._frozen.add(result)
        return result

    def _is_hard_root(self, base: Any, exponent: Any) -> bool:
        """SymPy would factor a long number, or expand a large base to find its argument."""
        number, factors = base.as_coeff_mul()
        if number.is_Rational and abs(number) != 1:
            if max(abs(number.p), number.q).bit_length() > _SMALL_BITS:
                return True
            if exponent.is_Rational and exponent.q > _SMALL_ORDER:
                return True
        return any(factor.is_Pow and not self._are_small([factor.base]) for factor in factors)

    def _may_evaluate(self, name: str, args: Sequence[Any]) -> bool:
        if name in _NEVER_EVALUATED or name == "Piecewise":
            return False
        if name in _POLYNOMIALS and not (args[0].is_Integer and args[0] >= 0):
            return False
        return args[0].is_Atom if name in _COMPLEX_PARTS else self._are_small(args)

    def _are_small(self, args: Sequence[Any]) -> bool:
        sizes = [self._sizes.of(arg) for arg in args]
        return sum(s.nodes for s in sizes) <= _SMALL_NODES and max(s.degree for s in sizes) <= _SMALL_DEGREE
