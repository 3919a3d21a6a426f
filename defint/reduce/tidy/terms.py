"""Reading an expression as a sum of rational functions times independent parts."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache

from defint.algebra.arithmetic import add, mul, product_of, scale, split_constant, terms_of
from defint.algebra.nodes import ONE, Add, E, Expr, Fn, Mul, Num
from defint.algebra.properties import as_int
from defint.algebra.rational import factor
from defint.deadline import checkpoint
from defint.errors import TooLargeError

_MAX_TERMS = 1500
_MAX_POWER = 12


def mentions(expr: Expr, *fragments: str) -> bool:
    """A quick filter on the spelling: "%I" finds I, and "sin(" finds sin and also asin."""
    for fragment in fragments:  # noqa: SIM110
        if fragment in expr:  # type: ignore[operator]
            return True
    return False


@lru_cache(maxsize=8192)
def is_rational(expr: Expr) -> bool:
    """True for a rational function of the symbols, of I and of constants such as pi."""
    if isinstance(expr, Add):
        return all(is_rational(term) for term, _ in expr.terms)
    if isinstance(expr, Mul):
        return all(as_int(exponent) is not None and is_rational(base) for base, exponent in expr.factors)
    return not isinstance(expr, Fn) and expr is not E


def powers_of(expr: Expr) -> dict[Expr, Expr]:
    """{base: exponent}, without the coefficient."""
    return dict(expr.factors) if isinstance(expr, Mul) else {} if isinstance(expr, Num) else {expr: ONE}


def calls_among(product: Expr, *names: str) -> list[tuple[Fn, int]]:
    """The factors that are integer powers of the named functions."""
    factors = product.factors if isinstance(product, Mul) else ((product, ONE),)
    return [(b, n) for b, e in factors if isinstance(b, Fn) and b.name in names and (n := as_int(e))]


def distributed(expr: Expr) -> list[Expr]:
    """The terms of `expr` when every sum that isn't a rational function is multiplied out, up to a power."""
    if isinstance(expr, Add):
        return [term for summand in terms_of(expr) for term in distributed(summand)]
    for base, exponent in expr.factors if isinstance(expr, Mul) else ():
        if isinstance(base, Add) and 0 < (as_int(exponent) or 0) <= _MAX_POWER and not is_rational(base):
            checkpoint()
            others, summands = distributed(expr / base), distributed(base)
            if len(others) * len(summands) > _MAX_TERMS:
                raise TooLargeError(f"multiplying out gives more than {_MAX_TERMS} terms")
            products = [term for x in others for y in summands for term in _rechecked(mul(x, y))]
            return products if exponent is ONE else terms_of(add(*products))
    return [expr]


def _rechecked(product: Expr) -> list[Expr]:
    """Two roots that met in a product may have left a sum behind."""
    return [product] if is_rational(product) else distributed(product)


@lru_cache(maxsize=4096)
def split_rational(term: Expr) -> tuple[Expr, Expr]:
    """A product as a rational function and the rest. x**(nu + 3/2) gives x and x**(nu + 1/2)."""
    if not isinstance(term, Mul):
        return (term, ONE) if is_rational(term) else (ONE, term)
    rational, rest = [], []
    for base, exponent in term.factors:
        constant = split_constant(exponent)[0]
        whole = constant.p // constant.q
        if whole and is_rational(base):
            rational.append((base, ONE * whole))
            exponent -= whole
        rest.append((base, exponent))
    return scale(term.coefficient, product_of(rational)), product_of(rest)


def by_independent_part(terms: list[Expr]) -> dict[Expr, Expr]:
    """{part: its rational coefficient}."""
    groups: dict[Expr, list[Expr]] = {}
    for term in terms:
        coefficient, part = split_rational(term)
        groups.setdefault(part, []).append(coefficient)
    return {part: add(*coefficients) for part, coefficients in groups.items()}


@lru_cache(maxsize=256)
def count_parts(expr: Expr) -> int:
    """How many terms are left once `expr` is collected, if none cancels."""
    return len({split_rational(term)[1] for term in distributed(expr)})


def collected(expr: Expr) -> Expr:
    """One rational coefficient for each independent part."""
    return add(*[factor(c) * part for part, c in by_independent_part(distributed(expr)).items()])


def map_sums(expr: Expr, transform: Callable[[Expr], Expr]) -> Expr:
    """Transform the outermost sums that aren't rational, and those in denominators and roots."""
    if is_rational(expr) or not isinstance(expr, (Add, Mul)):
        return expr
    if isinstance(expr, Mul):
        factors = tuple([(map_sums(b, transform), e) for b, e in expr.factors])
        return expr if factors == expr.factors else scale(expr.coefficient, product_of(factors))
    terms = distributed(expr)
    value = transform(add(*[map_sums(term, transform) for term in terms]))
    return expr if value == add(*terms) else value
