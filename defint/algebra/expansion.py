"""Multiplying out, and reading an expression as a sum over powers of one symbol."""

from __future__ import annotations

from collections.abc import Mapping

from defint.algebra.arithmetic import add, factors_of, mul, power, product_of, scale, terms_of
from defint.algebra.memory import remembered
from defint.algebra.nodes import ONE, ZERO, Add, Expr, Mul, Num, Sym
from defint.deadline import checkpoint
from defint.errors import TooLargeError

MAX_TERMS = 20_000


@remembered
def expand(expr: Expr, variable: Sym | None = None) -> Expr:
    """Distribute products and positive integer powers over sums, outside functions and exponents.

    With `variable`, sums that are free of it stay whole.
    """
    if variable is not None and variable not in expr.free:
        return expr
    if isinstance(expr, Add):
        if not any(isinstance(term, Mul) and _has_sum(term, variable) for term, _ in expr.terms):
            return expr
        return add(expr.constant, *(scale(weight, expand(term, variable)) for term, weight in expr.terms))
    if not isinstance(expr, Mul) or not _has_sum(expr, variable):
        return expr
    total = product_of((b, e) for b, e in factors_of(expr) if not _is_sum(b, e, variable))
    for base, exponent in expr.factors:
        if isinstance(exponent, Num) and _is_sum(base, exponent, variable):
            summands = _summands(expand(base, variable), variable)
            for _ in range(exponent.p):
                checkpoint()
                so_far = _summands(total, variable)
                if len(so_far) * len(summands) > MAX_TERMS:
                    raise TooLargeError(f"multiplying out gives more than {MAX_TERMS} terms")
                total = add(*(mul(x, y) for x in so_far for y in summands))
    # Square roots that met in a product may have left a new sum behind.
    return expand(total, variable)


def _summands(expr: Expr, variable: Sym | None) -> list[Expr]:
    return terms_of(expr) if variable is None or variable in expr.free else [expr]


def _is_sum(base: Expr, exponent: Expr, variable: Sym | None) -> bool:
    whole = isinstance(base, Add) and isinstance(exponent, Num) and exponent.q == 1 and exponent.p > 0
    return whole and (variable is None or variable in base.free)


def _has_sum(expr: Mul, variable: Sym | None) -> bool:
    return any(_is_sum(base, exponent, variable) for base, exponent in expr.factors)


@remembered
def separate(expr: Expr, variable: Sym) -> tuple[Expr, Expr]:
    """The factor that is free of `variable`, and the rest. exp(a + t) counts as exp(a)*exp(t)."""
    if variable not in expr.free:
        return expr, ONE
    if not isinstance(expr, Mul):
        return ONE, expr
    constant: list[Expr] = [expr.coefficient]
    varying = []
    for base, exponent in expr.factors:
        if variable in base.free:
            varying.append(power(base, exponent))
        elif variable in exponent.free:
            terms = terms_of(expand(exponent, variable))
            constant.append(power(base, add(*(term for term in terms if variable not in term.free))))
            varying.append(power(base, add(*(term for term in terms if variable in term.free))))
        else:
            constant.append(power(base, exponent))
    return mul(*constant), mul(*varying)


def collect(expr: Expr, variable: Sym) -> dict[Expr, Expr]:
    """`expr` as {part that depends on `variable` (or ONE): coefficient}, with no zero coefficient."""
    return dict(_collected(expr, variable))


@remembered
def _collected(expr: Expr, variable: Sym) -> Mapping[Expr, Expr]:
    groups: dict[Expr, list[Expr]] = {}
    for term in _summands(expand(expr, variable), variable):
        coefficient, part = separate(term, variable)
        groups.setdefault(part, []).append(coefficient)
    sums = {part: add(*coefficients) for part, coefficients in groups.items()}
    return {
        part: c
        for part, c in sums.items()
        if c is not ZERO and (len(groups[part]) == 1 or expand(c) is not ZERO)
    }


def degree_of(part: Expr, variable: Sym) -> Expr | None:
    """r, if `part` is variable**r."""
    if part is ONE:
        return ZERO
    if part == variable:
        return ONE
    if isinstance(part, Mul) and part.coefficient is ONE and len(part.factors) == 1:
        base, exponent = part.factors[0]
        if base == variable and variable not in exponent.free:
            return exponent
    return None


def as_powers(expr: Expr, variable: Sym) -> dict[Expr, Expr] | None:
    """{r: c} if `expr` is a sum of terms c * variable**r, for any exponents r."""
    result = {}
    for part, coefficient in _collected(expr, variable).items():
        degree = degree_of(part, variable)
        if degree is None:
            return None
        result[degree] = coefficient
    return result


@remembered
def as_monomial(expr: Expr, variable: Sym) -> tuple[Expr, Expr] | None:
    """(c, r) if `expr` is c * variable**r with r not zero."""
    powers = as_powers(expr, variable)
    if not powers or len(powers) > 1 or ZERO in powers:
        return None
    ((degree, coefficient),) = powers.items()
    return coefficient, degree


@remembered
def as_linear(expr: Expr, variable: Sym) -> tuple[Expr, Expr] | None:
    """(slope, intercept) if `expr` is of degree at most 1 in `variable`."""
    parts = collect(expr, variable)
    slope, intercept = parts.pop(variable, ZERO), parts.pop(ONE, ZERO)
    return None if parts else (slope, intercept)
