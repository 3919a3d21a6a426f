"""Products of exponentials, sines and cosines as sums of exponentials, and the way back to a real form."""

from __future__ import annotations

from math import comb, prod

from defint.algebra.arithmetic import add, exp, factors_of, mul, power, terms_of
from defint.algebra.calls import call
from defint.algebra.expansion import as_powers, collect, expand
from defint.algebra.nodes import ONE, ZERO, Add, E, Expr, Fn, I, Mul, Sym
from defint.algebra.properties import as_int
from defint.algebra.traversal import map_children
from defint.effort import is_exhausted, length_of, spend
from defint.integrate.elementary import OutOfReach
from defint.integrate.elementary.polynomials import MAX_DEGREE, is_rational
from defint.integrate.trigonometric import as_exponentials

_MAX_WAVES, _SHORT = 2100, 50
WAVES = frozenset(("sin", "cos", "sinh", "cosh"))


def _count(expr: Expr, t: Sym) -> int:
    """A bound on the cost of multiplying out by Euler's formula. Terms with a symbolic rate weigh more."""
    if isinstance(expr, Add):
        return sum(_count(term, t) for term, _ in expr.terms)
    if not isinstance(expr, Mul):
        is_wave = isinstance(expr, Fn) and expr.name in WAVES and t in expr.free
        return 1 if not is_wave else 3 if len(expr.free) > 1 else 2
    powers = [(_count(b, t), abs(as_int(e) or 1)) for b, e in expr.factors]
    return prod(comb(terms + n - 1, n) * (1 + n // 8 if terms > 1 else 1) for terms, n in powers)


def in_exponentials(expr: Expr, t: Sym) -> Expr:
    """Sines, cosines and their hyperbolic kin by Euler's formula, except inside other functions."""
    if _count(expr, t) > _MAX_WAVES:
        raise OutOfReach
    return _by_euler(expr, t)


def _by_euler(expr: Expr, t: Sym) -> Expr:
    if t not in expr.free:
        return expr
    if isinstance(expr, Fn):
        return as_exponentials(expr) if expr.name in WAVES else expr
    return map_children(expr, lambda child: _by_euler(child, t))


def coefficients_of(expr: Expr, t: Sym, max_degree: int = MAX_DEGREE) -> list[Expr] | None:
    """Those of a polynomial, from the constant upwards."""
    powers = as_powers(expr, t)
    degrees = [n for n in map(as_int, powers or ()) if n is not None and 0 <= n <= max_degree]
    if powers is None or len(degrees) < len(powers):
        return None
    return [powers.get(ONE * n, ZERO) for n in range(max(degrees, default=0) + 1)]


def exponential_terms(expr: Expr, t: Sym) -> dict[tuple[Expr, Expr], Expr]:
    """{(p, q): R}, if `expr` is the sum of R(t)*exp(p*t + q*t**2) with rational R. Else raises OutOfReach."""
    if any(isinstance(b, Fn) and t in b.free and (as_int(e) or 0) <= 0 for b, e in factors_of(expr)):
        raise OutOfReach
    groups: dict[tuple[Expr, Expr], list[Expr]] = {}
    for part, weight in collect(in_exponentials(expr, t), t).items():
        exponent = dict(factors_of(part)).get(E, ZERO)
        rest, rates = part * exp(-exponent), coefficients_of(exponent, t, 2)
        if rates is None or not is_rational(rest, t):
            raise OutOfReach
        constant, p, q = [*map(expand, rates), ZERO, ZERO][:3]
        groups.setdefault((p, q), []).append(weight * exp(constant) * rest)
    return {rates: total for rates, terms in groups.items() if (total := add(*terms)) is not ZERO}


def written_parts(expr: Expr) -> tuple[Expr, Expr]:
    """(x, y) with expr = x + I*y, by the terms that show a factor I. Complex symbols count as real."""
    terms = terms_of(expand(expr))
    turned = [term for term in terms if (I, ONE) in factors_of(term)]
    return add(*(term for term in terms if term not in turned)), add(*(-I * term for term in turned))


def reciprocal(expr: Expr) -> Expr:
    """1/expr with no I in the denominator, for x and y in x + I*y that are real."""
    spend(length_of(expr) ** 2 // _SHORT)
    if is_exhausted():
        raise OutOfReach
    x, y = written_parts(expr)
    return 1 / expr if ZERO in (x, y) else (x - I * y) / expand(x * x + y * y)


def cartesian(expr: Expr) -> Expr:
    """Multiplied out, with exp(I*x) as cos(x) + I*sin(x), so that I cancels from a real value."""

    def visit(node: Expr) -> Expr:
        if isinstance(node, Add):
            return map_children(node, visit)
        if not isinstance(node, Mul) or "%I" not in str(node):
            return node
        factors = []
        for base, exponent in factors_of(node):
            if base is E:
                x, y = written_parts(exponent)
                factors.append(exp(x) * (call("cos", y) + I * call("sin", y)))
            else:
                factors.append(power(visit(base) if (as_int(exponent) or 0) > 0 else base, exponent))
        return mul(*factors)

    return expand(visit(expand(expr))) if "%I" in str(expr) else expr
