"""What an expression's form and its symbols' assumptions prove about its value."""

from __future__ import annotations

from collections.abc import Callable

from defint.algebra import directions as d
from defint.algebra.estimate import estimate
from defint.algebra.nodes import INFINITY, MINUS_ONE, ONE, Add, Expr, Fn, Mul, Num, Sym

Locator = Callable[[Expr], int]

_REAL_ALWAYS = {"arg": d.REAL, "Abs": d.NONNEGATIVE, "Heaviside": d.NONNEGATIVE, "atan2": d.REAL}
_REAL_ON_REALS = frozenset(
    "sin cos tan cot sec csc sinc gamma floor ceiling airyai airybi airyaiprime airybiprime Min Max "  # noqa: SIM905
    "zeta polygamma factorial binomial beta RisingFactorial KroneckerDelta".split()
)
_KEEPS_REAL_SIGN = frozenset(("sinh", "tanh", "coth", "csch", "asinh", "atan", "erf", "erfi", "Si", "sign"))
_POSITIVE_ON_REALS = frozenset(("cosh", "sech", "erfc"))
_POSITIVE_ON_POSITIVES = frozenset(("gamma", "factorial", "beta", "besselk", "besseli", "uppergamma"))


def where(expr: Expr) -> int:
    """The regions of the plane (see `directions`) in which the value can lie."""
    known = expr._where
    if not known:
        known = combine(expr, where)
        if not expr.free and known & (known - 1):
            known = _narrowed_by_estimate(expr, known)
        expr._where = known
    return known


def combine(expr: Expr, locate: Locator) -> int:
    """The regions of `expr`, from those that `locate` gives for its parts."""
    if isinstance(expr, Add):
        result = expr.constant._where
        for term, coefficient in expr.terms:
            result = d.of_sum(result, d.of_product(locate(term), coefficient._where))
        if result == d.REAL and expr.constant.p < 0:
            return _of_integer_sum(expr)
        return result
    if isinstance(expr, Mul):
        result = expr.coefficient._where
        for base, exponent in expr.factors:
            result = d.of_product(result, _of_power(base, exponent, locate))
        return result or d.ANYWHERE
    if isinstance(expr, Fn):
        return _of_function(expr, locate)
    return expr._where


def _of_integer_sum(expr: Add) -> int:
    """A positive integer is at least 1, so that n - 1 is not negative."""
    least = expr.constant.fraction
    for term, coefficient in expr.terms:
        if coefficient.p < 0 or where(term) & ~d.NONNEGATIVE:
            return d.REAL
        if is_integer(term) and is_positive(term):
            least += coefficient.fraction
    return d.POSITIVE if least > 0 else d.REAL if least else d.NONNEGATIVE


def _of_power(base: Expr, exponent: Expr, locate: Locator) -> int:
    of_base = locate(base)
    if isinstance(exponent, Num):
        return of_base if exponent is ONE else d.of_power(of_base, exponent.p, exponent.q)
    zero = of_base & d.ZERO_VALUE
    if not of_base & ~d.NONNEGATIVE and not locate(exponent) & ~d.REAL:
        return d.POSITIVE | zero
    if not of_base & ~d.REAL and is_integer(exponent):
        return d.POSITIVE | d.NEGATIVE | zero
    return d.NONZERO | zero


def _of_function(expr: Fn, locate: Locator) -> int:
    name = expr.name
    if name in ("re", "im"):
        return d.of_part(locate(expr.args[0]), name == "im")
    if name == "Abs" and not locate(expr.args[0]) & d.ZERO_VALUE:
        return d.POSITIVE
    if name in _REAL_ALWAYS:
        return _REAL_ALWAYS[name]
    of_args = 0
    for arg in expr.args:
        of_args |= locate(arg)
    if of_args == d.POSITIVE:
        if name in _POSITIVE_ON_POSITIVES:
            return d.POSITIVE
        if name == "log":
            return d.REAL
    if not of_args & ~d.REAL:
        if name in _POSITIVE_ON_REALS:
            return d.POSITIVE
        if name in _KEEPS_REAL_SIGN:
            return of_args
        if name == "gamma":
            return d.POSITIVE | d.NEGATIVE
        if name in _REAL_ON_REALS:
            return d.REAL
    return d.NONZERO if name == "gamma" else d.ANYWHERE


def _narrowed_by_estimate(expr: Expr, known: int) -> int:
    value = None if expr == INFINITY else estimate(expr)
    if not value:
        return known

    def signs(part: float) -> tuple[int, ...]:
        return (1 if part > 0 else -1,) if abs(part) > 1e-7 * abs(value) else (-1, 0, 1)

    # An imaginary part that is exactly 0.0 never met a complex operand, or met its conjugate.
    imaginary = signs(value.imag) if value.imag or "%I" in str(expr) else (0,)
    seen = sum(d.of_signs(x, y) for x in signs(value.real) for y in imaginary)
    return known & seen or known


def is_positive(expr: Expr) -> bool:
    return where(expr) == d.POSITIVE


def is_negative(expr: Expr) -> bool:
    return where(expr) == d.NEGATIVE


def is_nonnegative(expr: Expr) -> bool:
    return not where(expr) & ~d.NONNEGATIVE


def is_real(expr: Expr) -> bool:
    return not where(expr) & ~d.REAL


def is_nonzero(expr: Expr) -> bool:
    return not where(expr) & d.ZERO_VALUE


def is_integer(expr: Expr) -> bool:
    """True if provably an integer."""
    if isinstance(expr, Num):
        return expr.q == 1
    if isinstance(expr, Sym):
        return expr.integer
    if isinstance(expr, Add):
        return expr.constant.q == 1 and all(c.q == 1 and is_integer(term) for term, c in expr.terms)
    if isinstance(expr, Mul):
        return expr.coefficient.q == 1 and all(
            is_integer(base) and is_integer(exponent) and (base is MINUS_ONE or is_nonnegative(exponent))
            for base, exponent in expr.factors
        )
    return isinstance(expr, Fn) and expr.name in ("floor", "ceiling") and is_real(expr.args[0])


def as_int(expr: Expr) -> int | None:
    """The Python int that `expr` is, if it is one."""
    return expr.p if isinstance(expr, Num) and expr.q == 1 else None
