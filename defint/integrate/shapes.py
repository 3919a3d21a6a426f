"""Questions about how an integrand depends on t."""

from __future__ import annotations

from collections.abc import Iterator

from defint.algebra.arithmetic import exp, factors_of, power
from defint.algebra.expansion import collect
from defint.algebra.nodes import ONE, ZERO, Add, E, Expr, Fn, Mul, Num, Sym
from defint.algebra.traversal import functions_in, walk

ELEMENTARY_NAMES = frozenset(("sin", "cos", "sinh", "cosh", "log"))


def degrees_in(integrand: Expr, t: Sym) -> list[Expr]:
    """The powers of t inside functions, exponents and sums; a bare factor t**s doesn't count."""
    degrees = {}
    for base, exponent in factors_of(integrand):
        for part in (exponent, *(() if base == t else (base,))):
            degrees.update(dict.fromkeys(_degrees(part, t)))
    return list(degrees)


def _degrees(expr: Expr, t: Sym) -> Iterator[Expr]:
    if expr == t:
        yield ONE
    elif t in expr.free and isinstance(expr, Mul):
        for base, exponent in expr.factors:
            yield from (exponent,) if base == t else (*_degrees(base, t), *_degrees(exponent, t))
    elif t in expr.free and isinstance(expr, (Add, Fn)):
        for part in expr.args if isinstance(expr, Fn) else (term for term, _ in expr.terms):
            yield from _degrees(part, t)


def inner_parts(expr: Expr, t: Sym) -> list[Expr]:
    """The arguments of all functions and exponentials of t."""
    return [arg for f in functions_in(expr) if t in f.free for arg in f.args] + exponents_of_e(expr, t)


def inner_radicands(expr: Expr, t: Sym) -> list[Expr]:
    """The sums in t under a square root, inside a function or an exponential."""
    products = (node for part in inner_parts(expr, t) for node in walk(part) if isinstance(node, Mul))
    roots = (base for node in products for base, e in node.factors if isinstance(e, Num) and e.q == 2)
    return [base for base in dict.fromkeys(roots) if isinstance(base, Add) and t in base.free]


def exponents_of_e(expr: Expr, t: Sym) -> list[Expr]:
    """The arguments of all exponentials of t, at any depth."""
    products = (node for node in walk(expr) if isinstance(node, Mul))
    return list(
        dict.fromkeys(e for node in products for base, e in node.factors if base is E and t in e.free)
    )


def power_and_factors(integrand: Expr, t: Sym) -> tuple[Expr, list[Expr]]:
    """The exponent of the bare t, and the other factors, with exp(a*t + b/t) as two."""
    degree: Expr = ZERO
    others = []
    for base, exponent in factors_of(integrand):
        if base == t and t not in exponent.free:
            degree = exponent
        elif base is E:
            others += [exp(part * coefficient) for part, coefficient in collect(exponent, t).items()]
        else:
            others.append(power(base, exponent))
    return degree, others
