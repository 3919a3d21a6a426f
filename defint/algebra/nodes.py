"""The engine's immutable expressions. Build them with the functions of `arithmetic` and `calls`.

At run time a node is a string that spells its canonical form. So hashing, equality and ordering run at
C speed, need no shared table, and give the same order in every process.
"""

from __future__ import annotations

from fractions import Fraction
from math import gcd
from typing import TYPE_CHECKING, Any

from defint.algebra.directions import ANYWHERE, NEGATIVE, POSITIVE, UP, ZERO_VALUE

if TYPE_CHECKING:

    class _Spelling:
        def __lt__(self, other: _Spelling) -> bool: ...
        def __len__(self) -> int: ...

else:
    _Spelling = str

Rational = int | Fraction
_spell: Any = str.__new__
_NO_SYMBOLS: frozenset[Sym] = frozenset()


class Singular(ArithmeticError):
    """A pole was hit: 1/0, gamma(-1), log(0). The caller may perturb a parameter and take a limit."""


class Expr(_Spelling):
    """`free` holds the symbols; `len` is a cheap measure of size. Operators are set in `arithmetic`."""

    __slots__ = ("free", "_where")
    free: frozenset[Sym]
    _where: int

    if TYPE_CHECKING:

        def __add__(self, other: Expr | Rational) -> Expr: ...
        def __radd__(self, other: Rational) -> Expr: ...
        def __sub__(self, other: Expr | Rational) -> Expr: ...
        def __rsub__(self, other: Rational) -> Expr: ...
        def __mul__(self, other: Expr | Rational) -> Expr: ...
        def __rmul__(self, other: Rational) -> Expr: ...
        def __truediv__(self, other: Expr | Rational) -> Expr: ...
        def __rtruediv__(self, other: Rational) -> Expr: ...
        def __pow__(self, other: Expr | Rational) -> Expr: ...
        def __rpow__(self, other: Rational) -> Expr: ...
        def __neg__(self) -> Expr: ...

    def __repr__(self) -> str:
        from defint.algebra.printing import show

        return show(self)


class Num(Expr):
    """The rational p/q, in lowest terms with q > 0."""

    __slots__ = ("p", "q")
    p: int
    q: int

    @property
    def fraction(self) -> Fraction:
        return Fraction(self.p, self.q)


class Sym(Expr):
    """A symbol or a named constant."""

    __slots__ = ("name", "integer")
    name: str
    integer: bool


class Add(Expr):
    """constant + sum(coefficient * term). No term is a number or a sum, or has a coefficient."""

    __slots__ = ("constant", "terms", "_primitive")
    constant: Num
    terms: tuple[tuple[Expr, Num], ...]
    _primitive: tuple[Num, Expr] | None


class Mul(Expr):
    """coefficient * product(base ** exponent). A lone power is a Mul, and exp(x) is E ** x."""

    __slots__ = ("coefficient", "factors")
    coefficient: Num
    factors: tuple[tuple[Expr, Expr], ...]


class Fn(Expr):
    """A function under its SymPy name, a parameter list ("list"), or a condition."""

    __slots__ = ("name", "args")
    name: str
    args: tuple[Expr, ...]


def _new_number(p: int, q: int) -> Num:
    # Hexadecimal, since Python refuses to print a long integer in decimal.
    node = _spell(Num, f"#{p:x}/{q:x}")
    node.p, node.q, node.free = p, q, _NO_SYMBOLS
    node._where = POSITIVE if p > 0 else NEGATIVE if p else ZERO_VALUE
    return node


_SMALL = {(p, q): _new_number(p, q) for q in (1, 2, 3, 4) for p in range(-32, 33) if gcd(p, q) == 1}


def number(p: int, q: int = 1) -> Num:
    if q != 1:
        if not q:
            raise Singular("division by zero")
        divisor = gcd(p, q) if q > 0 else -gcd(p, q)
        p, q = p // divisor, q // divisor
    return _SMALL.get((p, q)) or _new_number(p, q)


def symbol(name: str, where: int = ANYWHERE, integer: bool = False) -> Sym:
    """A symbol confined to the regions `where`. Equal arguments give equal symbols.

    The door keeps users' symbols apart from the engine's by starting their names with "$".
    """
    node = _spell(Sym, f"{name}:{where:x}{'z' if integer else ''}")
    node.name, node.integer, node._where = name, integer, where
    node.free = frozenset((node,))
    return node


def _constant(name: str, where: int) -> Sym:
    node = _spell(Sym, f"%{name}")
    node.name, node.integer, node._where, node.free = name, False, where, _NO_SYMBOLS
    return node


def raw_add(constant: Num, terms: tuple[tuple[Expr, Num], ...]) -> Add:
    spelling: list[Any] = ["(", constant]
    free = _NO_SYMBOLS
    for term, coefficient in terms:
        spelling += ("+", term, coefficient)
        if not term.free <= free:
            free = free | term.free if free else term.free
    spelling.append(")")
    node = _spell(Add, "".join(spelling))
    node.constant, node.terms, node.free, node._where, node._primitive = constant, terms, free, 0, None
    return node


def raw_mul(coefficient: Num, factors: tuple[tuple[Expr, Expr], ...]) -> Mul:
    spelling: list[Any] = ["["]
    free = _NO_SYMBOLS
    for base, exponent in factors:
        spelling += (base, "^", exponent, "*")
        if not base.free <= free:
            free = free | base.free if free else base.free
        if exponent.free:
            free = free | exponent.free
    spelling += (coefficient, "]")
    node = _spell(Mul, "".join(spelling))
    node.coefficient, node.factors, node.free, node._where = coefficient, factors, free, 0
    return node


def raw_call(name: str, args: tuple[Expr, ...]) -> Fn:
    """The function as written, with nothing evaluated."""
    free = _NO_SYMBOLS
    for arg in args:
        if not arg.free <= free:
            free = free | arg.free if free else arg.free
    spelled: Any = args
    node = _spell(Fn, f"{name}({','.join(spelled)})")
    node.name, node.args, node.free, node._where = name, args, free, 0
    return node


# Small numbers are shared, so `x is ZERO` works. An Expr never equals a Python int.
ZERO, ONE, MINUS_ONE, TWO, HALF = number(0), number(1), number(-1), number(2), number(1, 2)
PI = _constant("pi", POSITIVE)
E = _constant("E", POSITIVE)
I = _constant("I", UP)  # noqa: E741
EULER_GAMMA = _constant("EulerGamma", POSITIVE)
CATALAN = _constant("Catalan", POSITIVE)
INFINITY = _constant("oo", POSITIVE)  # for limits of integration only: it obeys no arithmetic
TRUE = _constant("True", ANYWHERE)
FALSE = _constant("False", ANYWHERE)
CONSTANTS = {c.name: c for c in (PI, E, I, EULER_GAMMA, CATALAN, INFINITY, TRUE, FALSE)}
