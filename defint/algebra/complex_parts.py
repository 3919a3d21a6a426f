"""Real and imaginary parts, modulus, sign and argument, as far as they can be worked out."""

from __future__ import annotations

from defint.algebra import directions as d
from defint.algebra.arithmetic import add, exp, factors_of, mul, power, primitive, scale, sqrt, terms_of
from defint.algebra.expansion import expand
from defint.algebra.memory import remembered
from defint.algebra.nodes import (
    HALF,
    MINUS_ONE,
    ONE,
    PI,
    ZERO,
    Add,
    E,
    Expr,
    I,
    Mul,
    Num,
    Sym,
    number,
    raw_call,
)
from defint.algebra.properties import Locator, is_real, where

_AXES = {d.POSITIVE: ZERO, d.UP: HALF, d.NEGATIVE: ONE, d.DOWN: number(-1, 2)}


@remembered
def parts(expr: Expr) -> tuple[Expr, Expr]:
    """(re, im). What can't be split stays inside `re(...)` and `im(...)`."""
    if is_real(expr):
        return expr, ZERO
    if not where(expr) & ~d.IMAGINARY and isinstance(expr, Sym):
        return ZERO, mul(MINUS_ONE, I, expr)
    if isinstance(expr, Add):
        pairs = [parts(term) for term in terms_of(expr)]
        return add(*(x for x, _ in pairs)), add(*(y for _, y in pairs))
    if not isinstance(expr, Mul):
        return raw_call("re", (expr,)), raw_call("im", (expr,))
    x: Expr = ONE
    y: Expr = ZERO
    opaque = []
    for base, exponent in factors_of(expr):
        pair = _parts_of_power(base, exponent)
        if pair is None:
            opaque.append(power(base, exponent))
        else:
            x, y = _product((x, y), pair)
    if opaque:
        rest = mul(*opaque)
        return _product((x, y), parts(rest) if isinstance(rest, Add) else _opaque(rest))
    return x, y


def _opaque(expr: Expr) -> tuple[Expr, Expr]:
    return raw_call("re", (expr,)), raw_call("im", (expr,))


def _product(left: tuple[Expr, Expr], right: tuple[Expr, Expr]) -> tuple[Expr, Expr]:
    return left[0] * right[0] - left[1] * right[1], left[0] * right[1] + left[1] * right[0]


def _is_explicit(pair: tuple[Expr, Expr]) -> bool:
    return not any(head in str(part) for part in pair for head in ("re(", "im("))


def _parts_of_power(base: Expr, exponent: Expr) -> tuple[Expr, Expr] | None:
    from defint.algebra.calls import call

    whole = power(base, exponent)
    if is_real(whole):
        return whole, ZERO
    if not where(whole) & ~d.IMAGINARY and not (
        isinstance(base, Add) and isinstance(exponent, Num) and exponent.q == 1
    ):
        return ZERO, mul(MINUS_ONE, I, whole)
    if base is E:
        x, y = parts(exponent)
        return (exp(x) * call("cos", y), exp(x) * call("sin", y)) if _is_explicit((x, y)) else None
    if not isinstance(base, Add) or not isinstance(exponent, Num) or exponent.q != 1 or abs(exponent.p) > 16:
        return None
    x, y = parts(base)
    if not _is_explicit((x, y)):
        return None
    result: tuple[Expr, Expr] = (ONE, ZERO)
    for _ in range(abs(exponent.p)):
        result = _product(result, (x, y if exponent.p > 0 else -y))
    norm = power(expand(x * x + y * y), exponent) if exponent.p < 0 else ONE
    return expand(result[0]) * norm, expand(result[1]) * norm


def re(expr: Expr) -> Expr:
    return parts(expr)[0]


def im(expr: Expr) -> Expr:
    return parts(expr)[1]


def modulus(expr: Expr, locate: Locator = where) -> Expr:
    regions = locate(expr)
    if not regions & ~d.NONNEGATIVE:
        return expr
    if not regions & ~d.NONPOSITIVE:
        return -expr
    if expr is I:
        return ONE
    if isinstance(expr, Mul):
        sizes = []
        for base, exponent in factors_of(expr):
            if is_real(exponent) or locate(base) == d.POSITIVE:
                sizes.append(power(modulus(base, locate), re(exponent)))
            else:
                sizes.append(raw_call("Abs", (power(base, exponent),)))
        return mul(*sizes)
    if isinstance(expr, Add):
        x, y = parts(expr)
        if y is not ZERO and _is_explicit((x, y)):
            return sqrt(expand(x * x + y * y)) if x is not ZERO or "%I" in str(y) else modulus(y, locate)
        content, rest = primitive(expr)
        return scale(number(abs(content.p), content.q), raw_call("Abs", (rest,)))
    return raw_call("Abs", (expr,))


def sign(expr: Expr, locate: Locator = where) -> Expr:
    if expr is ZERO:
        return ZERO
    if (regions := locate(expr)) in _AXES:
        return exp(mul(I, PI, _AXES[regions]))
    if isinstance(expr, Add):
        content, rest = primitive(expr)
        return scale(ONE if content.p > 0 else MINUS_ONE, raw_call("sign", (rest,)))
    if isinstance(expr, Mul) and len(factors := factors_of(expr)) > 1:
        return mul(*(sign(power(base, exponent), locate) for base, exponent in factors))
    return raw_call("sign", (expr,))


def argument(expr: Expr, locate: Locator = where) -> Expr:
    if (regions := locate(expr)) in _AXES:
        return _AXES[regions] * PI
    if isinstance(expr, Mul):
        powers = [power(base, exponent) for base, exponent in factors_of(expr)]
        sign_of = MINUS_ONE if expr.coefficient.p < 0 else ONE
        expr = mul(sign_of, *(x for x in powers if not isinstance(x, Num) and locate(x) != d.POSITIVE))
        if not expr.free:
            quarter_turns = [k for k in range(-11, 13) if exp(mul(I, PI, number(k, 12))) == expr]
            if quarter_turns:
                return number(quarter_turns[0], 12) * PI
    return raw_call("arg", (expr,))
