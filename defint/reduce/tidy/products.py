"""The shortest grouping of the factors of one product."""

from __future__ import annotations

from itertools import combinations

from defint.algebra.arithmetic import mul, power, terms_of
from defint.algebra.calls import call
from defint.algebra.expansion import expand
from defint.algebra.facts import Facts
from defint.algebra.nodes import ZERO, Add, Expr, Mul, Num, number
from defint.algebra.properties import as_int, is_integer
from defint.algebra.rational import factor
from defint.algebra.size import QUOTIENTS, shortest, size
from defint.reduce.tidy.terms import calls_among, is_rational, powers_of

_MAX_MERGED_TERMS = 4


def regrouped(product: Expr, facts: Facts) -> Expr:
    """Irreducible factors may join a root or each other: (p - a)*(p + a) reads p**2 - a**2."""
    if not isinstance(product, Mul):
        return product
    return _merged_sums(_double_angles(_absorbed_by_roots(_with_signs_joined(product, facts))), facts)


def _with_signs_joined(product: Expr, facts: Facts) -> Expr:
    """Abs(x)*sign(x) is x, and for a real x, x*sign(x) is Abs(x) and sign(x)/Abs(x) is 1/x."""
    for sign, count in calls_among(product, "sign"):
        x, modulus = sign.args[0], call("Abs", *sign.args)
        powers = powers_of(product)
        if count == 1 and _count_in(powers, modulus) > 0:
            product *= x / (modulus * sign)
        elif count == 1 and facts.is_real(x) and (_count_in(powers, x) > 0 or _count_in(powers, modulus) < 0):
            product *= modulus / (x * sign)
    return product


def _count_in(powers: dict[Expr, Expr], base: Expr) -> int:
    return as_int(powers.get(base, ZERO)) or 0


def _absorbed_by_roots(product: Expr) -> Expr:
    """z*sqrt(-z) becomes -(-z)**(3/2)."""
    for base, exponent in powers_of(product).items():
        if isinstance(base, Mul) and is_rational(base):
            powers = powers_of(product)
            counts = [(as_int(powers[b]), as_int(e)) for b, e in base.factors if b in powers]
            shifts = sorted({int(have / unit) for have, unit in counts if have and unit} - {0})
            rest = product / power(base, exponent)
            product = shortest(product, *(mul(rest / base**k, power(base, exponent + k)) for k in shifts))
    return product


def _double_angles(product: Expr) -> Expr:
    for sine, count in calls_among(product, *QUOTIENTS):
        cosine = call(QUOTIENTS[sine.name][0], *sine.args)
        if powers_of(product).get(cosine) == number(count):
            product *= (call(sine.name, 2 * sine.args[0]) / (2 * sine * cosine)) ** count
    return product


def _merged_sums(product: Expr, facts: Facts) -> Expr:
    sums = [
        (b, e)
        for b, e in powers_of(product).items()
        if isinstance(b, Add) and len(b.terms) < _MAX_MERGED_TERMS
    ]
    for (x, exponent), (y, other) in combinations(sums, 2):
        if (
            exponent != other
            or x.free != y.free
            or _count(whole := expand(x * y)) > max(_count(x), _count(y))
        ):
            continue
        if not (is_integer(exponent) or facts.is_positive(x) or facts.is_positive(y)):
            continue
        merged = mul(product, power(x, -exponent), power(y, -exponent), power(whole, exponent))
        if size(merged) <= size(product) + 2:
            return _merged_sums(merged, facts)
    return product


def _count(total: Expr) -> int:
    return len(terms_of(total))


def completed_square(coefficients: dict[Expr, Expr], x: Expr) -> tuple[Expr, Expr] | None:
    """(c*(x + h)**2, k) for the quadratic with these {degree: coefficient}, if c is a number."""
    k, b, c = (coefficients.get(number(degree)) for degree in range(3))
    if len(coefficients) != 3 or k is None or b is None or not isinstance(c, Num):
        return None
    return c * (x + b / (2 * c)) ** 2, factor(expand(k - b * b / (4 * c)))
