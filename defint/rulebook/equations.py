"""Solve for the wildcards of a pattern, once its structure has been matched."""

from __future__ import annotations

from defint.algebra.arithmetic import factors_of, mul, power
from defint.algebra.expansion import as_powers, expand
from defint.algebra.nodes import ONE, ZERO, Expr, Num, Singular, Sym
from defint.algebra.rational import factor, is_zero
from defint.algebra.traversal import substitute
from defint.rulebook.formulas import is_wildcard

Bindings = dict[Sym, Expr]
Equation = tuple[Expr, Expr]  # pattern side, subject side


def solve(equations: list[Equation]) -> Bindings | None:
    """Values of the wildcards that make both sides of every equation equal."""
    bindings: Bindings = {}
    pending = []
    for pattern, subject in equations:
        if isinstance(pattern, Sym) and is_wildcard(pattern) and pattern not in bindings:
            bindings[pattern] = subject
        elif pattern != subject:
            if isinstance(pattern, Num) and isinstance(subject, Num):
                return None
            pending.append((pattern, subject))
    try:
        return _eliminate(pending, bindings)
    except Singular:
        return None


def _eliminate(pending: list[Equation], bindings: Bindings) -> Bindings | None:
    fresh = bindings
    while pending:
        unsolved = []
        for pattern, subject in pending:
            pattern = substitute(pattern, fresh)
            if unknowns := sorted(filter(is_wildcard, pattern.free)):
                unsolved.append((unknowns, pattern, subject))
            elif pattern != subject and not is_zero(pattern - subject):
                return None
        if not unsolved:
            break
        unsolved.sort(key=lambda item: len(item[0]))
        step = _isolate(unsolved)
        if step is None:
            return None
        index, unknown, value = step
        fresh = {unknown: value}
        bindings = {name: substitute(old, fresh) for name, old in bindings.items()} | fresh
        pending = [item[1:] for i, item in enumerate(unsolved) if i != index]
    return bindings


def _isolate(equations: list[tuple[list[Sym], Expr, Expr]]) -> tuple[int, Sym, Expr] | None:
    """One unknown from one equation. Roots come last, since they lose a sign."""
    by_root = None
    for index, (unknowns, pattern, subject) in enumerate(equations):
        if by_root is not None and len(unknowns) > 1:
            break
        for unknown in unknowns:
            powers = as_powers(pattern, unknown)
            if powers is None:
                continue
            rest = subject - powers.pop(ZERO, ZERO)
            if len(powers) != 1:
                continue
            ((degree, coefficient),) = powers.items()
            if degree is ONE and (len(unknowns) == 1 or not any(map(is_wildcard, coefficient.free))):
                return index, unknown, rest / coefficient
            if by_root is None and len(unknowns) == 1:
                root = _root(rest / coefficient, degree)
                by_root = None if root is None else (index, unknown, root)
    return by_root


def _root(value: Expr, degree: Expr) -> Expr | None:
    """Some x with x**degree == value; z, not sqrt(z**2), for the square root of z**2."""
    by_factor = mul(*(power(base, exponent / degree) for base, exponent in factors_of(factor(value))))
    for root in (by_factor, power(value, 1 / degree)):
        if is_zero(expand(power(root, degree) - value)):
            return root
    return None
