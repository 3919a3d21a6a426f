"""Function calls, evaluated just far enough that zeros, poles and equal terms show."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import partial
from math import factorial

from defint.algebra import complex_parts, conditions
from defint.algebra import directions as d
from defint.algebra.arithmetic import (
    add,
    exp,
    factors_of,
    lift,
    mul,
    power,
    split_coefficient,
    sqrt,
    terms_of,
)
from defint.algebra.estimate import estimate
from defint.algebra.expansion import expand
from defint.algebra.memory import remembered
from defint.algebra.nodes import (
    HALF,
    MINUS_ONE,
    ONE,
    PI,
    TWO,
    ZERO,
    Add,
    E,
    Expr,
    Fn,
    I,
    Mul,
    Num,
    Singular,
    number,
    raw_call,
)
from defint.algebra.properties import Locator, as_int, is_integer, is_nonnegative, is_positive, is_real, where

_MAX_FACTORIAL = 2000
_ODD = frozenset(
    ("sinh", "tanh", "asin", "asinh", "atan", "atanh", "erf", "erfi", "Si", "Shi", "fresnels", "fresnelc")
)
_AT_IMAGINARY = {"sin": "sinh", "cos": "cosh", "sinh": "sin", "cosh": "cos"}
_OF_INVERSES: dict[tuple[str, str], Callable[[Expr], Expr]] = {
    **dict.fromkeys((("sin", "asin"), ("cos", "acos"), ("sinh", "asinh"), ("cosh", "acosh")), lambda y: y),
    **dict.fromkeys((("cos", "asin"), ("sin", "acos")), lambda y: sqrt(1 - y * y)),
    ("cosh", "asinh"): lambda y: sqrt(1 + y * y),
    ("sin", "atan"): lambda y: y / sqrt(1 + y * y),
    ("cos", "atan"): lambda y: 1 / sqrt(1 + y * y),
}


@remembered
def call(name: str, *args: Expr) -> Expr:
    """The function `name`, as SymPy or defint calls it. Raises Singular at a pole."""
    evaluate = _EVALUATORS.get(name)
    return raw_call(name, args) if evaluate is None else evaluate(*args)


def listed(items: Iterable[Expr]) -> Fn:
    return raw_call("list", tuple(items))


def items_of(parameter_list: Expr) -> tuple[Expr, ...]:
    assert isinstance(parameter_list, Fn)
    return parameter_list.args


def _parameters(items: Iterable[Expr]) -> Fn:
    return listed(sorted(map(expand, items)))


def hyper(upper: Iterable[Expr], lower: Iterable[Expr], z: Expr) -> Expr:
    """pFq, with sorted parameters and nothing cancelled."""
    top, bottom = _parameters(upper), _parameters(lower)
    poles = [n for n in map(as_int, bottom.args) if n is not None and n <= 0]
    if poles and not any(n is not None and max(poles) <= n <= 0 for n in map(as_int, top.args)):
        raise Singular("a pole in a lower parameter")
    return ONE if z is ZERO or ZERO in top.args else raw_call("hyper", (top, bottom, z))


def meijerg(an: Iterable[Expr], ap: Iterable[Expr], bm: Iterable[Expr], bq: Iterable[Expr], z: Expr) -> Expr:
    """Meijer's G. Its node has five arguments: the four lists and z."""
    return raw_call("meijerg", (*map(_parameters, (an, ap, bm, bq)), z))


def looks_negative(expr: Expr) -> bool:
    """True for exactly one of x and -x, and for the negative one where that is known."""
    regions = where(expr)
    if regions in (d.POSITIVE, d.NEGATIVE):
        return regions == d.NEGATIVE
    if isinstance(expr, Add):
        return next((weight for term, weight in expr.terms if term.free), expr.terms[0][1]).p < 0
    return split_coefficient(expr)[0].p < 0


@remembered
def gamma(x: Expr) -> Expr:
    if isinstance(x, Num) and x.q <= 2:
        if x.q == 1 and x.p <= 0:
            raise Singular("a pole of gamma")
        if abs(x.p) <= _MAX_FACTORIAL:
            if x.q == 1:
                return number(factorial(x.p - 1))
            n = abs(x.p // 2)
            ratio = Fraction(factorial(2 * n), 4**n * factorial(n))
            return lift(ratio if x.p > 0 else (-1) ** n / ratio) * sqrt(PI)
    x = expand(x)
    if isinstance(x, Num) and x.q <= 2 and abs(x.p) <= _MAX_FACTORIAL:
        return gamma(x)
    if is_integer(x) and not where(x) & ~d.NONPOSITIVE:
        raise Singular("a pole of gamma")
    return raw_call("gamma", (x,))


def reciprocal_gamma(x: Expr) -> Expr:
    try:
        return power(gamma(x), MINUS_ONE)
    except Singular:
        return ZERO


def rising(x: Expr, n: Expr) -> Expr:
    """The Pochhammer symbol: a product for a small integer n, else a quotient of gammas where that
    is safe.
    """
    count = as_int(n)
    if count is not None and abs(count) <= (_MAX_FACTORIAL if isinstance(x, Num) else 64):
        return mul(*(x + k for k in range(count))) if count >= 0 else 1 / rising(x + n, -n)
    # In a rule, x may yet turn out to be such an integer.
    if (is_integer(x) and not is_positive(x)) or any(s.name[0] == "?" for s in x.free):
        return raw_call("RisingFactorial", (x, n))
    return gamma(x + n) * reciprocal_gamma(x)


def log(x: Expr, locate: Locator = where) -> Expr:
    if x is ZERO:
        raise Singular("log(0)")
    if x is ONE or x is E:
        return ZERO if x is ONE else ONE
    regions = locate(x)
    if regions in (d.NEGATIVE, d.UP, d.DOWN):
        angle = complex_parts.argument(x, locate)
        return log(x * exp(-I * angle), locate) + I * angle
    if isinstance(x, Num) and x.q != 1:
        return log(number(x.p)) - log(number(x.q))
    if isinstance(x, Mul) and len(x.factors) == 1 and x.coefficient is ONE:
        base, exponent = x.factors[0]
        if locate(base) == d.POSITIVE and is_real(exponent):
            return exponent * log(base, locate)
    return raw_call("log", (x,))


def _sine_of_turn(half_turns: Fraction) -> Expr:
    """sin(pi * half_turns), brought to the first octant."""
    half_turns %= 2
    if half_turns >= 1:
        return -_sine_of_turn(half_turns - 1)
    half_turns = min(half_turns, 1 - half_turns)
    squares = {Fraction(0): 0, Fraction(1, 6): 1, Fraction(1, 4): 2, Fraction(1, 3): 3, Fraction(1, 2): 4}
    if half_turns in squares:
        return sqrt(number(squares[half_turns], 4))
    if half_turns > Fraction(1, 4):
        return raw_call("cos", (lift(Fraction(1, 2) - half_turns) * PI,))
    return raw_call("sin", (lift(half_turns) * PI,))


def _over_i(x: Expr) -> Expr | None:
    """x / I, if I is a factor of every term."""
    terms = terms_of(x)
    if all((I, ONE) in factors_of(term) for term in terms):
        return add(*(mul(MINUS_ONE, I, term) for term in terms))
    return None


def _circular(name: str, x: Expr) -> Expr:
    half_turns, flips, rest = Fraction(name == "cos", 2), [], []
    for term in terms_of(expand(x) if "%pi" in str(x) else x):
        multiple = term / PI if (PI, ONE) in factors_of(term) else None
        if isinstance(multiple, Num):
            half_turns += multiple.fraction
        elif multiple is not None and is_integer(multiple):
            flips.append(multiple)
        else:
            rest.append(term)
    sign, x = power(MINUS_ONE, add(*flips)), add(*rest)
    if x is ZERO:
        return sign * _sine_of_turn(half_turns)
    if looks_negative(x):
        x, half_turns = -x, 1 - half_turns
    quarters, remainder = divmod(2 * half_turns, 1)
    name, sign = "cos" if quarters % 2 else "sin", -sign if quarters % 4 > 1 else sign
    if not remainder and (y := _over_i(x)) is not None:
        return sign * call(_AT_IMAGINARY[name], y) * (I if name == "sin" else ONE)
    return sign * _at_an_inverse(name, x + lift(remainder / 2) * PI)


def _at_an_inverse(name: str, x: Expr) -> Expr:
    """sin(asin(y)) is y, so that a zero which was found by inverting shows as one."""
    if isinstance(x, Fn) and (form := _OF_INVERSES.get((name, x.name))) is not None:
        return form(x.args[0])
    return raw_call(name, (x,))


def _hyperbolic(name: str, x: Expr) -> Expr:
    if x is ZERO:
        return ZERO if name == "sinh" else ONE
    if (y := _over_i(x)) is not None:
        return call(_AT_IMAGINARY[name], y) * (I if name == "sinh" else ONE)
    if looks_negative(x):
        return _at_an_inverse(name, -x) * (-1 if name == "sinh" else 1)
    return _at_an_inverse(name, x)


def _odd(name: str, x: Expr) -> Expr:
    if x is ZERO:
        return ZERO
    if looks_negative(x):
        return -_odd(name, -x)
    if not x.free:
        if name == "atanh" and x is ONE or name == "atan" and x is I:
            raise Singular(f"a pole of {name}")
        for turn in (
            (Fraction(1, 6), Fraction(1, 4), Fraction(1, 3), Fraction(1, 2))
            if name in ("asin", "atan")
            else ()
        ):
            side = ONE if name == "asin" else _sine_of_turn(turn + Fraction(1, 2))
            if x * side == _sine_of_turn(turn):
                return lift(turn) * PI
    return raw_call(name, (x,))


def _infinite_at_zero(name: str, *args: Expr) -> Expr:
    if args[-1] is ZERO:
        raise Singular(f"{name} at 0")
    return raw_call(name, args)


def _heaviside(x: Expr, at_zero: Expr = HALF) -> Expr:
    known = {d.POSITIVE: ONE, d.NEGATIVE: ZERO, d.ZERO_VALUE: at_zero}.get(where(x))
    return known or raw_call("Heaviside", (x,) if at_zero is HALF else (x, at_zero))


def _extreme(name: str, *args: Expr) -> Expr:
    sign = 1 if name == "Max" else -1
    distinct = sorted(set(args))
    kept = [x for x in distinct if not any(y != x and is_nonnegative((y - x) * sign) for y in distinct)]
    return kept[0] if len(kept) == 1 else raw_call(name, tuple(kept))


def _floor(x: Expr) -> Expr:
    if isinstance(x, Num) or is_integer(x):
        return number(x.p // x.q) if isinstance(x, Num) else x
    value = estimate(x) if not x.free and is_real(x) else None
    if value is not None and abs(value) < 1e4 and abs(value.real - round(value.real)) > 1e-4:
        return number(int(value.real // 1))
    return raw_call("floor", (x,))


def _kronecker(i: Expr, j: Expr) -> Expr:
    known = {d.ZERO_VALUE: ONE}.get(where(i - j)) if where(i - j) & d.ZERO_VALUE else ZERO
    return known or raw_call("KroneckerDelta", tuple(sorted((i, j))))


_EVALUATORS: dict[str, Callable[..., Expr]] = {
    **{name: partial(_odd, name) for name in _ODD},
    **{name: partial(_infinite_at_zero, name) for name in ("Ei", "Ci", "Chi", "besselk")},
    **{name: partial(conditions.relation, name) for name in conditions.RELATIONS},
    "sin": partial(_circular, "sin"),
    "cos": partial(_circular, "cos"),
    "sinh": partial(_hyperbolic, "sinh"),
    "cosh": partial(_hyperbolic, "cosh"),
    # Quotients stay quotients inside the engine, so that their factors cancel and their poles show.
    "tan": lambda x: call("sin", x) / call("cos", x),
    "cot": lambda x: call("cos", x) / call("sin", x),
    "sec": lambda x: 1 / call("cos", x),
    "csc": lambda x: 1 / call("sin", x),
    "tanh": lambda x: call("sinh", x) / call("cosh", x),
    "coth": lambda x: call("cosh", x) / call("sinh", x),
    "sech": lambda x: 1 / call("cosh", x),
    "csch": lambda x: 1 / call("sinh", x),
    "acos": lambda x: (
        PI / TWO - y
        if not isinstance((y := _odd("asin", x)), Fn) and "asin" not in str(y)
        else raw_call("acos", (x,))
    ),
    "acosh": lambda x: ZERO if x is ONE else raw_call("acosh", (x,)),
    "erfc": lambda x: ONE if x is ZERO else raw_call("erfc", (x,)),
    "exp": exp,
    "sqrt": sqrt,
    "log": log,
    "gamma": gamma,
    "factorial": lambda x: gamma(x + 1),
    "beta": lambda x, y: gamma(x) * gamma(y) * reciprocal_gamma(x + y),
    "binomial": lambda n, k: rising(n - k + 1, k) * reciprocal_gamma(k + 1),
    "RisingFactorial": rising,
    "digamma": lambda x: raw_call("polygamma", (ZERO, x)),
    "re": complex_parts.re,
    "im": complex_parts.im,
    "Abs": complex_parts.modulus,
    "sign": complex_parts.sign,
    "arg": complex_parts.argument,
    "Heaviside": _heaviside,
    "Max": partial(_extreme, "Max"),
    "Min": partial(_extreme, "Min"),
    "floor": _floor,
    "frac": lambda x: x - _floor(x),
    "Mod": lambda x, y: x - y * _floor(x / y),
    "KroneckerDelta": _kronecker,
    "hyper": lambda upper, lower, z: hyper(items_of(upper), items_of(lower), z),
    "meijerg": lambda *args: meijerg(*map(items_of, args[:4]), args[4]),  # type: ignore[call-arg,arg-type]
    "Piecewise": conditions.piecewise,
    "integer": conditions.integer,
    "and": conditions.all_of,
    "or": conditions.any_of,
    "not": conditions.negation,
}
