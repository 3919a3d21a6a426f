"""Sums with a square root: conjugates, and powers of a binomial such as p + sqrt(a**2 + p**2)."""

from __future__ import annotations

from collections.abc import Iterator

from defint.algebra.arithmetic import add, mul, power, product_of, scale, sqrt, terms_of
from defint.algebra.expansion import as_linear, expand
from defint.algebra.facts import Facts
from defint.algebra.nodes import HALF, Add, Expr, Mul, Num, Sym, symbol
from defint.algebra.properties import as_int
from defint.algebra.rational import factor
from defint.algebra.traversal import functions_in, map_children, substitute, walk
from defint.reduce.tidy.terms import (
    by_independent_part,
    collected,
    distributed,
    is_rational,
    map_sums,
    mentions,
    powers_of,
    split_rational,
)

_MAX_POWER = 12
_SHORT, _MAX_LENGTH = 150, 2500


def surd_moves(expr: Expr, facts: Facts) -> Iterator[Expr]:
    if not mentions(expr, "/2*") or len(expr) > _MAX_LENGTH:
        return
    powers = _powers(expr)
    binomials = {b: c for b, _ in powers if (c := conjugate_of(b)) is not None}
    for form in _forms(expr, powers, binomials, facts):
        if form != expr and all(map(facts.is_nonzero, denominators(form) - denominators(expr))):
            yield form


def _powers(expr: Expr) -> list[tuple[Expr, Expr]]:
    return list(dict.fromkeys(pair for node in _outside_functions(expr) for pair in powers_of(node).items()))


def _forms(
    expr: Expr, powers: list[tuple[Expr, Expr]], binomials: dict[Expr, Expr], facts: Facts
) -> Iterator[Expr]:
    lowered = [b for b, e in powers if b in binomials and (as_int(e) or 0) < 0]
    radicands = {b for b, e in powers if isinstance(e, Num) and e.q > 1 and b.free}
    if lowered and len(radicands) == 1 and len(expr) > _SHORT:
        yield from _in_root(expr, *radicands)
    for binomial, conjugate in binomials.items():
        if binomial in lowered or facts.is_positive(binomial) and facts.is_positive(conjugate):
            yield collected(
                _with_bases(expr, {binomial: factor(expand(binomial * conjugate)) / conjugate}, facts)
            )
    roots = [b for b, e in powers if b in binomials and isinstance(e, Num) and e.q == 2]
    if denested := {b: root**2 for b in roots if (root := _denested(b, binomials[b], facts))}:
        yield _with_bases(expr, denested, facts)
    raised = [b for b, e in powers if b in binomials and as_int(e) is None]
    for unit in raised or [u for b, e in powers if isinstance(e, Num) and e.q == 2 for u in _units(b)]:
        if facts.is_nonzero(unit) or unit in raised:
            yield map_sums(expr, lambda total, unit=unit: _as_power_of(total, unit))  # type: ignore[misc]


def _outside_functions(expr: Expr) -> Iterator[Expr]:
    yield expr
    if isinstance(expr, (Add, Mul)) and not is_rational(expr):
        for part, _ in expr.terms if isinstance(expr, Add) else expr.factors:
            yield from _outside_functions(part)


def denominators(expr: Expr) -> set[Expr]:
    powers = (pair for node in walk(expr) for pair in powers_of(node).items())
    lowered = (base for base, exponent in powers if not isinstance(exponent, Num) or exponent.p < 0)
    return {part for base in lowered for part in powers_of(factor(base) if is_rational(base) else base)}


def conjugate_of(total: Expr) -> Expr | None:
    """w - u, for a sum u + w in which w is the part with a square root."""
    parts = by_independent_part(terms_of(total)) if isinstance(total, Add) else {}
    if len(parts) != 2 or not all(is_rational(part * part) for part in parts):
        return None
    u, w = (parts[part] * part for part in sorted(parts, key=len))
    return w - u


def _denested(radicand: Expr, conjugate: Expr, facts: Facts) -> Expr | None:
    """sqrt(u + w) as a sum of two roots, if u**2 - w**2 is a square."""
    u, w = (radicand - conjugate) / 2, (radicand + conjugate) / 2
    if (
        not is_rational(u)
        or not facts.is_positive(u)
        or not facts.is_positive(gap := factor(expand(u * u - w * w)))
    ):
        return None
    root = power(gap, HALF, facts.where)
    if not is_rational(root) or not (facts.is_positive(w) or facts.is_negative(w)):
        return None
    large, small = (power(factor((u + root * sign) / 2), HALF, facts.where) for sign in (1, -1))
    return large + small if facts.is_positive(w) else large - small


def _with_bases(expr: Expr, values: dict[Expr, Expr], facts: Facts) -> Expr:
    if isinstance(expr, Add):
        return add(*(_with_bases(term, values, facts) for term in terms_of(expr)))
    if not isinstance(expr, Mul):
        return expr
    powers = (power(values.get(b) or _with_bases(b, values, facts), e, facts.where) for b, e in expr.factors)
    return mul(expr.coefficient, *powers)


def without_surds_below(expr: Expr) -> Expr:
    """1/(u + w) as (w - u)/(w**2 - u**2), wherever the sum has only integer powers."""
    if not mentions(expr, "/2*"):
        return expr
    powers, values = _powers(expr), {}
    for base, exponent in powers:
        is_below = (as_int(exponent) or 0) < 0 and all(as_int(e) for b, e in powers if b == base)
        if is_below and (conjugate := conjugate_of(base)) is not None:
            values[base] = conjugate / factor(expand(base * conjugate))

    def visit(node: Expr) -> Expr:
        if isinstance(node, Add):
            return add(*map(visit, terms_of(node)))
        if not isinstance(node, Mul):
            return node
        pairs = ((b, e, (as_int(e) or 0) < 0 and b in values) for b, e in node.factors)
        return mul(node.coefficient, *(values[b] ** -e if low else visit(b) ** e for b, e, low in pairs))

    return visit(expr) if values else expr


def _in_root(expr: Expr, radicand: Expr) -> Iterator[Expr]:
    """Factored as a function of w = sqrt(radicand), if the radicand is linear in a symbol."""
    for x in sorted(radicand.free):
        line = as_linear(radicand, x)
        if line is None or line[0].free or any(x in f.free for f in functions_in(expr)):
            continue
        w = symbol("surd")

        def visit(node: Expr, x: Sym = x, w: Sym = w, value: Expr = (w * w - line[1]) / line[0]) -> Expr:
            if isinstance(node, Mul):
                pairs = [(w, 2 * e) if b == radicand else (visit(b), e) for b, e in node.factors]
                return scale(node.coefficient, product_of(pairs))
            return value if node == x else map_children(node, visit)

        if not any(x in e.free or (b == radicand and not as_int(2 * e)) for b, e in _powers(expr)):
            yield substitute(factor(add(*distributed(visit(expr)))), {w: sqrt(radicand)})
        return


def _units(radicand: Expr) -> list[Expr]:
    """u + sqrt(u**2 + c), for a radicand of two terms."""
    terms = terms_of(radicand)
    roots = [sqrt(term) for term in terms] if len(terms) == 2 and radicand.free else []
    return [u + sqrt(radicand) for u in roots if is_rational(u) and not mentions(u, "%I")]


def _as_power_of(total: Expr, unit: Expr) -> Expr:
    """`total` as one term times a power of `unit`, if it is that."""
    parts = {split_rational(term)[1] for term in terms_of(total)}
    if len(parts) != 2 or len({frozenset(functions_in(part)) for part in parts}) > 1:
        return total
    if (conjugate := conjugate_of(unit)) is None:
        return total
    inverse = conjugate / factor(expand(unit * conjugate))
    for step, sign in ((unit, -1), (inverse, 1)):
        rest = total
        for count in range(1, _MAX_POWER):
            rest, before = collected(rest * step), rest
            if len(by_independent_part(distributed(rest))) == 1:
                return rest * unit ** (sign * count)
            if len(rest) > len(before) * 1.2:
                break
    return total
