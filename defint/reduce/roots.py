"""The w of an argument c*w**k. A pFq identity in w holds for every such root, so the plainest is taken."""

from __future__ import annotations

from defint.algebra import directions as d
from defint.algebra.arithmetic import factors_of, mul, power, product_of
from defint.algebra.facts import Facts
from defint.algebra.nodes import E, Expr, Num, number


def plain_root(value: Expr, degree: int, facts: Facts) -> Expr:
    """z, not sqrt(z**2); real where `value` has a real root; not negative for an even degree."""
    if degree == 1:
        return value
    outside = product_of((b, e / degree) for b, e in factors_of(value) if b is E or _is_multiple(e, degree))
    inside = value / outside**degree
    if degree % 2 and facts.is_negative(inside):
        outside, inside = -outside, -inside
    root = mul(outside, power(inside, number(1, degree), facts.where))
    return -root if degree % 2 == 0 and not facts.where(root) & ~d.LEFT_HALF else root


def _is_multiple(exponent: Expr, degree: int) -> bool:
    return isinstance(exponent, Num) and exponent.q == 1 and exponent.p % degree == 0


def is_imaginary_root(root: Expr, argument: Expr, facts: Facts) -> bool:
    """True if the root would bring I into a real value."""
    is_complex = "%I" in str(root) or not facts.where(root) & (d.POSITIVE | d.NEGATIVE)
    return is_complex and facts.is_real(argument)
