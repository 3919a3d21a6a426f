"""Sums, products and principal powers in canonical form. Every step is valid on the whole cut plane."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from math import gcd, lcm
from typing import Any

from flint import fmpz

from defint.algebra import directions as d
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
    Fn,
    I,
    Mul,
    Num,
    Singular,
    Sym,
    number,
    raw_add,
    raw_call,
    raw_mul,
)
from defint.algebra.properties import Locator, is_integer, where
from defint.errors import TooLargeError

Factors = tuple[tuple[Expr, Expr], ...]
_MAX_BITS = 1 << 20
I_PI = raw_mul(ONE, ((I, ONE), (PI, ONE)))
_OVER_I_PI = raw_mul(MINUS_ONE, ((I, ONE), (PI, MINUS_ONE)))


def lift(value: Expr | int | Fraction) -> Expr:
    return value if isinstance(value, Expr) else number(value.numerator, value.denominator)


@remembered
def _plus(x: Num, y: Num) -> Num:
    return number(x.p * y.q + y.p * x.q, x.q * y.q)


@remembered
def _times(x: Num, y: Num) -> Num:
    return y if x is ONE else x if y is ONE else number(x.p * y.p, x.q * y.q)


@remembered
def split_coefficient(expr: Expr) -> tuple[Num, Expr]:
    """The rational coefficient of a product, and the rest."""
    if isinstance(expr, Num):
        return expr, ONE
    if isinstance(expr, Mul) and expr.coefficient is not ONE:
        return expr.coefficient, _assemble(ONE, expr.factors)
    return ONE, expr


def split_constant(expr: Expr) -> tuple[Num, Expr]:
    """The rational term of a sum, and the rest."""
    if isinstance(expr, Num):
        return expr, ZERO
    if isinstance(expr, Add) and expr.constant is not ZERO:
        return expr.constant, _assemble_sum(ZERO, expr.terms)
    return ZERO, expr


@remembered
def add(*operands: Expr) -> Expr:
    constant = ZERO
    terms: dict[Expr, Num] = {}
    for operand in operands:
        if isinstance(operand, Num):
            constant = operand if constant is ZERO else _plus(constant, operand)
        elif isinstance(operand, Add):
            if operand.constant is not ZERO:
                constant = _plus(constant, operand.constant)
            for term, weight in operand.terms:
                terms[term] = _plus(terms[term], weight) if term in terms else weight
        else:
            weight, term = split_coefficient(operand)
            terms[term] = _plus(terms[term], weight) if term in terms else weight
    if not terms:
        return constant
    return _assemble_sum(constant, tuple(sorted(item for item in terms.items() if item[1] is not ZERO)))


def _assemble_sum(constant: Num, terms: tuple[tuple[Expr, Num], ...]) -> Expr:
    if not terms:
        return constant
    if constant is ZERO and len(terms) == 1:
        return scale(terms[0][1], terms[0][0])
    return raw_add(constant, terms)


@remembered
def scale(factor: Num, expr: Expr) -> Expr:
    """factor * expr. A number is distributed over a sum, which keeps linear forms flat."""
    if factor is ONE:
        return expr
    if factor is ZERO:
        return ZERO
    if isinstance(expr, Num):
        return _times(factor, expr)
    if isinstance(expr, Add):
        return raw_add(_times(factor, expr.constant), tuple((t, _times(factor, c)) for t, c in expr.terms))
    if isinstance(expr, Mul):
        return _assemble(_times(factor, expr.coefficient), expr.factors)
    return raw_mul(factor, ((expr, ONE),))


def _assemble(coefficient: Num, factors: Factors) -> Expr:
    if not factors:
        return coefficient
    if len(factors) == 1 and factors[0][1] is ONE:
        return scale(coefficient, factors[0][0])
    return raw_mul(coefficient, factors)


def primitive(expr: Add) -> tuple[Num, Expr]:
    """content * sum, where the sum has coprime integer coefficients and a canonical sign."""
    if expr._primitive is None:
        weights = [expr.constant, *(weight for _, weight in expr.terms)]
        lead = next((weight for term, weight in expr.terms if term.free), weights[1])
        regions = where(expr)
        flip = not regions & ~d.LEFT_HALF or (lead.p < 0 and bool(regions & ~d.RIGHT_HALF))
        content = number(gcd(*(w.p for w in weights)) * (-1 if flip else 1), lcm(*(w.q for w in weights)))
        if content is ONE:
            # Not stored with the sum itself, which would make a reference cycle.
            expr._primitive = (ONE, ONE)
        else:
            expr._primitive = (content, scale(number(content.q, content.p), expr))
    return (ONE, expr) if expr._primitive[0] is ONE else expr._primitive


@remembered
def mul(*operands: Expr) -> Expr:
    if len(operands) == 2:
        if isinstance(operands[0], Num):
            return scale(operands[0], operands[1])
        if isinstance(operands[1], Num):
            return scale(operands[1], operands[0])
    coefficient = ONE
    powers: dict[Expr, Expr] = {}
    merged: list[Expr] = []
    sums = 0
    for operand in operands:
        factors: Factors
        if isinstance(operand, Num):
            coefficient = _times(coefficient, operand)
            continue
        if isinstance(operand, Mul):
            coefficient, factors = _times(coefficient, operand.coefficient), operand.factors
        elif isinstance(operand, Add):
            content, base = primitive(operand)
            coefficient, factors = _times(coefficient, content), ((base, ONE),)
        else:
            factors = ((operand, ONE),)
        for base, exponent in factors:
            if base in powers:
                powers[base] = add(powers[base], exponent)
                merged.append(base)
            else:
                powers[base] = exponent
                sums += isinstance(base, Add)
    if coefficient is ZERO:
        return ZERO
    pending = _merge_opposite_sums(powers, merged) if sums > 1 else []
    for base in merged:
        if base in powers and not _is_canonical(base, powers[base]):
            whole = power(base, powers[base])
            if not (
                isinstance(whole, Mul)
                and whole.coefficient is ONE
                and whole.factors == ((base, powers[base]),)
            ):
                pending.append(whole)
                del powers[base]
    product = _assemble(coefficient, tuple(sorted(powers.items())))
    return mul(product, *pending) if pending else product


def _is_canonical(base: Expr, exponent: Expr) -> bool:
    return exponent is not ZERO and not isinstance(base, (Num, Add, Mul)) and base is not I and base is not E


def _merge_opposite_sums(powers: dict[Expr, Expr], merged: list[Expr]) -> list[Expr]:
    """Let (a - b)**2 join (b - a)**(1/2), whose sign can't be changed."""
    signs: list[Expr] = []
    for base in [b for b in powers if isinstance(b, Add)]:
        content, opposite = primitive(base)
        if content is MINUS_ONE and opposite in powers and is_integer(powers[opposite]):
            exponent = powers.pop(opposite)
            powers[base] = add(powers[base], exponent)
            merged.append(base)
            signs.append(power(MINUS_ONE, exponent))
    return signs


def power(base: Expr, exponent: Expr, locate: Locator = where) -> Expr:
    """The principal power. `locate` may know more about signs than the symbols alone tell."""
    if exponent is ONE:
        return base
    if locate is where or isinstance(base, (Num, Sym)):
        return _power_by_form(base, exponent)
    return _power(base, exponent, locate)


@remembered
def _power_by_form(base: Expr, exponent: Expr) -> Expr:
    return _power(base, exponent, where)


def _power(base: Expr, exponent: Expr, locate: Locator) -> Expr:
    if exponent is ZERO or base is ONE:
        return ONE
    if isinstance(base, Num):
        return _power_of_number(base, exponent)
    if isinstance(base, Mul):
        return _power_of_product(base, exponent, locate)
    if isinstance(base, Add):
        content, rest = primitive(base)
        if (
            content.p < 0
            and not is_integer(exponent)
            and locate(rest) != d.POSITIVE
            or locate(rest) == d.NEGATIVE
            and not is_integer(exponent)
        ):
            content, rest = number(-content.p, content.q), scale(MINUS_ONE, rest)
        lone = raw_mul(ONE, ((rest, exponent),))
        return lone if content is ONE else mul(_power_of_number(content, exponent), lone)
    if base is E:
        return exp(exponent)
    if base is I:
        return exp(mul(HALF, I_PI, exponent))
    if (
        isinstance(base, Fn)
        and base.name == "Abs"
        and not locate(base.args[0]) & ~d.REAL
        and isinstance(exponent, Num)
        and exponent.q == 1
        and exponent.p % 2 == 0
    ):
        return power(base.args[0], exponent)
    return raw_mul(ONE, ((base, exponent),))


def sqrt(expr: Expr) -> Expr:
    return power(expr, HALF)


def _exponent_product(inner: Expr, outer: Expr) -> Expr:
    """Multiplied out, so that equal exponents are equal nodes."""
    if isinstance(inner, Num) or isinstance(outer, Num):
        return mul(inner, outer)
    return add(*(mul(x, y) for x in terms_of(inner) for y in terms_of(outer)))


def _power_of_product(base: Mul, exponent: Expr, locate: Locator) -> Expr:
    if is_integer(exponent):
        parts = [power(b, _exponent_product(e, exponent)) for b, e in base.factors]
        return mul(_power_of_number(base.coefficient, exponent), *parts)
    parts = [_power_of_number(number(abs(base.coefficient.p), base.coefficient.q), exponent)]
    half_turns = Fraction(base.coefficient.p < 0)
    rest: list[tuple[Expr, Expr]] = []
    for b, e in base.factors:
        of_b = locate(b)
        is_whole = isinstance(e, Num) and e.q == 1
        if not of_b & ~d.NONNEGATIVE and not locate(e) & ~d.REAL:
            parts.append(power(b, _exponent_product(e, exponent)))
        elif b is I:
            half_turns += Fraction(1, 2)
        elif b is E and isinstance(angle := mul(e, _OVER_I_PI), Num):
            half_turns += angle.fraction
        elif isinstance(e, Num) and is_whole and not of_b & ~d.NONPOSITIVE:
            size, share = scale(MINUS_ONE, b), scale(e, exponent)
            is_final = isinstance(size, Mul) and not is_integer(share)
            parts.append(raw_mul(ONE, ((size, share),)) if is_final else power(size, share, locate))
            half_turns += e.p
        elif isinstance(e, Num) and is_whole and e.p % 2 == 0 and not of_b & ~d.REAL:
            parts.append(power(raw_call("Abs", (b,)), scale(e, exponent)))
        else:
            rest.append((b, e))
    half_turns = 1 - (1 - half_turns) % 2
    if _arguments_stay_principal(half_turns, rest, locate):
        parts += [power(b, _exponent_product(e, exponent)) for b, e in rest]
        return mul(_minus_one_to(mul(lift(half_turns), exponent)), *parts)
    inner = mul(_minus_one_to(lift(half_turns)), _assemble(ONE, tuple(rest)))
    return mul(raw_mul(ONE, ((inner, exponent),)), *parts)


def _arguments_stay_principal(
    half_turns: Fraction, factors: list[tuple[Expr, Expr]], locate: Locator
) -> bool:
    low = high = 2 * float(half_turns)
    for base, exponent in factors:
        if not isinstance(exponent, Num) or abs(exponent.p) > 64 * exponent.q:
            return False
        ends = [angle * exponent.p / exponent.q for angle in d.angle_range(locate(base))]
        low, high = low + min(ends), high + max(ends)
    return low > -2 and high <= 2


@remembered
def _power_of_number(base: Num, exponent: Expr) -> Expr:
    if base is ONE or exponent is ZERO:
        return ONE
    if base is ZERO:
        regions = where(exponent)
        if not regions & ~d.RIGHT_HALF:
            return ZERO
        if not regions & ~d.LEFT_HALF:
            raise Singular("a negative power of zero")
        return raw_mul(ONE, ((ZERO, exponent),))
    if isinstance(exponent, Num) and exponent.q == 1:
        n = exponent.p
        if base is not MINUS_ONE and abs(n) * max(abs(base.p), base.q).bit_length() > _MAX_BITS:
            raise TooLargeError("a power of a number has too many digits")
        return number(base.p**n, base.q**n) if n > 0 else number(base.q**-n, base.p**-n)
    coefficient, factors = ONE, []
    for whole, sign in ((abs(base.p), 1), (base.q, -1)):
        for prime, count in _factor_integer(whole):
            share = scale(number(sign * count), exponent)
            constant = split_constant(share)[0]
            if floor := constant.p // constant.q:
                coefficient = _times(coefficient, split_constant(_power_of_number(prime, number(floor)))[0])
                share = add(share, number(-floor))
            if share is not ZERO:
                factors.append((prime, share))
    size = _assemble(coefficient, tuple(sorted(factors)))
    return size if base.p > 0 else mul(size, _minus_one_to(exponent))


@lru_cache(maxsize=1024)
def _factor_integer(n: int) -> tuple[tuple[Num, int], ...]:
    """Prime powers; in a long number a large cofactor is left whole."""
    found = fmpz(n).factor() if n.bit_length() <= 80 else fmpz(n).factor(trial_limit=1000)
    return tuple((number(int(prime)), int(count)) for prime, count in found)


def _minus_one_to(exponent: Expr) -> Expr:
    return exp(_exponent_product(I_PI, exponent))


@remembered
def exp(exponent: Expr) -> Expr:
    """E ** exponent, with logarithms and quarter turns taken out."""
    if exponent is ZERO:
        return ONE
    spelling = str.__str__(exponent)
    if "%I" not in spelling and "log(" not in spelling:
        return E if exponent is ONE else raw_mul(ONE, ((E, exponent),))
    kept: list[Expr] = []
    signs: list[Expr] = []
    outside: list[Expr] = []
    for term in _angle_terms(exponent):
        weight, rest = split_coefficient(term)
        factors = factors_of(rest)
        logs = [b for b, e in factors if isinstance(b, Fn) and b.name == "log"]
        if rest == I_PI:
            quarters, remainder = divmod(2 * weight.fraction, 1)
            outside.append((ONE, I, MINUS_ONE, raw_mul(MINUS_ONE, ((I, ONE),)))[quarters % 4])
            kept.append(scale(number(remainder.numerator, 2 * remainder.denominator), I_PI))
        elif weight.q == 1 and set(I_PI.factors) < set(factors) and is_integer(n := mul(rest, _OVER_I_PI)):
            signs += [n] * (weight.p % 2)
        elif len(logs) == 1 and (logs[0], ONE) in factors and not _is_exponential_in_t(term, logs[0]):
            outside.append(power(logs[0].args[0], mul(term, power(logs[0], MINUS_ONE))))
        else:
            kept.append(term)
    if signs:
        outside.append(raw_mul(ONE, ((MINUS_ONE, add(*signs)),)))
    inside = add(*kept)
    if inside is not ZERO:
        outside.append(E if inside is ONE else raw_mul(ONE, ((E, inside),)))
    return outside[0] if len(outside) == 1 else mul(*outside)


def _angle_terms(exponent: Expr) -> list[Expr]:
    """The terms, with I*pi*(n + 1/2) as two."""
    terms = []
    for term in terms_of(exponent):
        factors = factors_of(term)
        sums = [base for base, count in factors if isinstance(base, Add) and count is ONE]
        if len(sums) == 1 and set(I_PI.factors) < set(factors):
            terms += terms_of(_exponent_product(mul(term, power(sums[0], MINUS_ONE)), sums[0]))
        else:
            terms.append(term)
    return terms


def _is_exponential_in_t(term: Expr, logarithm: Expr) -> bool:
    """exp(t*log(a)) stays an exponential in the variable of integration, which is always named t."""
    return any(x.name == "t" for x in term.free - logarithm.free)


def terms_of(expr: Expr) -> list[Expr]:
    """The summands, each with its coefficient. Zero has none."""
    if isinstance(expr, Add):
        terms = [scale(weight, term) for term, weight in expr.terms]
        return terms if expr.constant is ZERO else [expr.constant, *terms]
    return [] if expr is ZERO else [expr]


def factors_of(expr: Expr) -> Factors:
    """The (base, exponent) pairs, with a coefficient other than 1 as the first."""
    if isinstance(expr, Mul):
        return expr.factors if expr.coefficient is ONE else ((expr.coefficient, ONE), *expr.factors)
    return () if expr is ONE else ((expr, ONE),)


def product_of(factors: Iterable[tuple[Expr, Expr]]) -> Expr:
    return mul(*(power(base, exponent) for base, exponent in factors))


_OPERATORS: dict[str, Any] = {
    "__add__": lambda x, y: add(x, y if isinstance(y, Expr) else lift(y)),
    "__radd__": lambda x, y: add(lift(y), x),
    "__sub__": lambda x, y: add(x, scale(MINUS_ONE, lift(y))),
    "__rsub__": lambda x, y: add(lift(y), scale(MINUS_ONE, x)),
    "__mul__": lambda x, y: mul(x, y if isinstance(y, Expr) else lift(y)),
    "__rmul__": lambda x, y: mul(lift(y), x),
    "__truediv__": lambda x, y: mul(x, power(lift(y), MINUS_ONE)),
    "__rtruediv__": lambda x, y: mul(lift(y), power(x, MINUS_ONE)),
    "__pow__": lambda x, y: power(x, lift(y)),
    "__rpow__": lambda x, y: power(lift(y), x),
    "__neg__": lambda x: scale(MINUS_ONE, x),
}
for _name, _operator in _OPERATORS.items():
    setattr(Expr, _name, _operator)
