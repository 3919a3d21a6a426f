"""Hold SymPy expressions to the stated limits, before anything expands or evaluates them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import sympy as sp

from defint.errors import TooLargeError
from defint.limits import MAX_DEGREE, MAX_DEPTH, MAX_DIGITS, MAX_EXPONENT, MAX_NODES

_MAX_BITS = math.ceil(MAX_DIGITS * math.log2(10))
_GAMMA_LIKE = """gamma loggamma digamma trigamma polygamma beta factorial factorial2 binomial
    RisingFactorial FallingFactorial harmonic bernoulli zeta dirichlet_eta"""
_WITHOUT_ORDER = "log atan2 Min Max Heaviside KroneckerDelta Piecewise elliptic_e elliptic_f elliptic_pi"
_QUICK = frozenset(("exp", "log", "sin", "cos", "tan", "atan", "sinh", "cosh", "gamma", "factorial"))
# Which arguments are degrees, orders or parameters. In any other function, all but the last are.
_ORDERS = (
    dict.fromkeys(_GAMMA_LIKE.split(), slice(None))
    | dict.fromkeys(_WITHOUT_ORDER.split(), slice(0))
    | dict.fromkeys(("appellf1", "appellf2", "betainc"), slice(-2))
    | dict.fromkeys(("DiracDelta", "LambertW", "lerchphi"), slice(1, None))
)


class Size(NamedTuple):
    nodes: int
    depth: int
    degree: float  # the product of the numeric exponents that stand over each other


def check_size(expr: Any) -> None:
    """Raise TooLargeError if a SymPy expression is past the limits."""
    Sizes().of(expr)


def check_depth(expr: Any) -> Any:
    """The limit on nesting alone, past which SymPy itself overflows the stack. Returns the expression."""
    level = [expr]
    for _ in range(MAX_DEPTH):
        if not (level := list({id(arg): arg for part in level for arg in part.args}.values())):
            return expr
    raise _too_deep()


def _too_deep() -> TooLargeError:
    return TooLargeError(f"the expression is nested more than {MAX_DEPTH} levels deep")


class Sizes:
    """Measures expressions that share parts, each part once."""

    def __init__(self) -> None:
        # By identity, since hashing a deep expression would itself overflow the stack.
        self._known: dict[int, tuple[Any, Size]] = {}

    def of(self, expr: Any, level: int = 0) -> Size:
        if not expr.args:
            if expr.is_Rational and max(abs(expr.p), expr.q).bit_length() > _MAX_BITS:
                raise _too_many_digits()
            return Size(1, 1, 1)
        if id(expr) not in self._known:
            self._known[id(expr)] = expr, self._measure(expr, level)
        return self._known[id(expr)][1]

    def _measure(self, expr: Any, level: int) -> Size:
        parts = [self.of(arg, level + 1) for arg in expr.args] if level < MAX_DEPTH else [Size(1, level, 1)]
        nodes, depths, degrees = zip(*parts, strict=True)
        size = Size(sum(nodes) + 1, max(depths) + 1, max(degrees))
        if size.depth > MAX_DEPTH:
            raise _too_deep()
        if size.nodes > MAX_NODES:
            raise TooLargeError(f"the expression has more than {MAX_NODES:,} numbers, names and operations")
        if expr.is_Pow:
            return size._replace(degree=self.degree_of_power(*expr.args))
        if expr.is_Function:
            largest_order(expr.func.__name__, expr.args)
        return size

    def degree_of_power(self, base: Any, exponent: Any) -> float:
        """Raises TooLargeError where base**exponent would be past the limits."""
        height = _magnitude(_constant_part(exponent))
        if height <= 1:
            return self.of(base).degree
        for factor in sp.Mul.make_args(base):
            if factor.is_number and _digits(factor) * height > MAX_DIGITS:
                raise _too_many_digits()
        degree = 1 if base.is_Atom and base.is_number else self.of(base).degree * height
        if degree > MAX_EXPONENT:
            raise TooLargeError(f"an exponent of {degree:.10g} is past the limit of {MAX_EXPONENT:,}")
        return degree


def orders_of(name: str, args: Sequence[Any]) -> Sequence[Any]:
    """The arguments that are degrees, orders or parameters."""
    return args[_ORDERS.get(name, slice(-1))]


def largest_order(name: str, args: Sequence[Any]) -> float:
    """The largest numeric degree or order in a call. Raises TooLargeError if the call is past the limits."""
    for arg in args:
        if arg.is_number and not arg.is_Atom and _digits(arg) > MAX_DIGITS:
            raise _too_many_digits()
    if name == "exp":
        _check_hidden_powers(args[0])
    orders = sp.flatten(orders_of(name, args))
    largest = max((_magnitude(_constant_part(order)) for order in orders), default=0)
    if largest > MAX_DEGREE:
        raise TooLargeError(
            f"{name} has a degree, order or parameter of {largest:.10g}; the limit is {MAX_DEGREE:,}"
        )
    return largest


def is_quick_to_evaluate(constant: Any) -> bool:
    """A special function can take mpmath minutes, even at small arguments."""
    return all(type(function).__name__ in _QUICK for function in constant.atoms(sp.Function))


def _check_hidden_powers(exponent: Any) -> None:
    """exp(n*log(x)) is x**n."""
    for term in sp.Add.make_args(exponent):
        factors = sp.Mul.make_args(term)
        for logarithm in (factor for factor in factors if isinstance(factor, sp.log)):
            Sizes().degree_of_power(logarithm.args[0], sp.Mul(*(f for f in factors if f is not logarithm)))


def _constant_part(expr: Any) -> Any:
    if expr.is_Add and not expr.is_number:
        return max((term for term in expr.args if term.is_number), key=_magnitude, default=sp.S.Zero)
    return expr if expr.is_number else sp.S.Zero


def _magnitude(constant: Any) -> float:
    if constant.is_Rational and abs(constant.p).bit_length() < 1000:
        return float(abs(int(constant.p)) / int(constant.q))
    return float(_modulus(constant))


def _digits(constant: Any) -> float:
    """About how many digits it takes to write the constant."""
    if constant.is_Rational:
        return math.log10(max(abs(int(constant.p)), int(constant.q)))
    modulus = _modulus(constant)
    return abs(float(sp.log(modulus))) / math.log(10) if modulus else 0


def _modulus(constant: Any) -> Any:
    """As a rough Float, or 0 where there is no finite value, or no quick way to it."""
    if not is_quick_to_evaluate(constant):
        return sp.S.Zero
    try:
        parts = sp.core.evalf.pure_complex(constant.evalf(12, maxn=30), or_real=True) or ()
    except (ArithmeticError, ValueError):
        parts = ()
    return max((abs(part) for part in parts if part.is_Float), default=sp.S.Zero)


def _too_many_digits() -> TooLargeError:
    return TooLargeError(f"a number here would have more than {MAX_DIGITS:,} digits")
