"""Sums of z**j/(j + r)**n: Lerch's function, and logarithms where r is rational and n is 1."""

from __future__ import annotations

from collections.abc import Mapping

from defint.algebra.arithmetic import add, power, split_constant
from defint.algebra.calls import call, log, looks_negative
from defint.algebra.facts import Facts
from defint.algebra.nodes import ONE, PI, Expr, Mul, Num, number
from defint.algebra.properties import as_int
from defint.deadline import checkpoint
from defint.reduce.series import MAX_NUMERIC_SHIFT

# Denominators of r that give logarithms: always, and if the root of z needs no radical.
_ALWAYS, _WITH_PLAIN_ROOT = 4, 12


def sum_of_poles(fractions: Mapping[tuple[Expr, int], Expr], z: Expr, facts: Facts) -> Expr:
    """The sum over j of z**j * sum(c/(j + r)**n), with one function for all r that are integers apart."""
    shares: dict[tuple[Expr, int], list[Expr]] = {}
    terms = []
    for (r, n), c in fractions.items():
        checkpoint()
        start = _representative(r, [other for other, _ in fractions])
        steps = as_int(r - start) or 0
        shares.setdefault((start, n), []).append(c / z**steps)
        terms += [-c * z ** (j - steps) / (start + j) ** n for j in range(steps)]
        terms += [c * z**j / (r + j) ** n for j in range(-steps)]
    return add(*terms, *(add(*cs) * _lerch(z, n, r, facts) for (r, n), cs in shares.items()))


def _representative(r: Expr, others: list[Expr]) -> Expr:
    if isinstance(r, Num) and r.q <= _WITH_PLAIN_ROOT and abs(r.p) <= MAX_NUMERIC_SHIFT * r.q:
        return number(r.p % r.q or r.q, r.q)
    return min((x for x in others if as_int(x - r) is not None), key=lambda x: split_constant(x)[0].fraction)


def _lerch(z: Expr, n: int, r: Expr, facts: Facts) -> Expr:
    if z is ONE and n == 1:
        # In a convergent series the weights of these divergent sums add up to zero.
        return -call("digamma", r)
    if n == 1 and isinstance(r, Num) and 2 < r.q <= _WITH_PLAIN_ROOT and 0 < r.p < r.q:
        is_negative = facts.is_negative(z) or (not facts.is_positive(z) and looks_negative(z))
        root = power(-z if is_negative else z, number(1, r.q), facts.where)
        has_radical = isinstance(root, Mul) and any(as_int(e) is None for _, e in root.factors)
        if r.q <= _ALWAYS or (not has_radical and root is not ONE):
            return _by_logarithms(root, r.p, r.q, is_negative)
    return call("lerchphi", z, number(n), r)


def _by_logarithms(w: Expr, p: int, q: int, is_negative: bool) -> Expr:
    """lerchphi(+-w**q, 1, p/q) for the principal root w, by partial fractions of t**(p - 1)/(1 -+ t**q)."""
    terms = []
    for k in range(is_negative, q + 1, 2):
        angle = PI * number(k, q)
        cosine, sine = call("cos", angle), call("sin", angle)
        if k in (0, q):
            terms.append(-(cosine**p) * log(1 - w * cosine))
        else:
            terms.append(-call("cos", p * angle) * log(w * w - 2 * w * cosine + 1))
            terms.append(2 * call("sin", p * angle) * (call("atan", (w - cosine) / sine) + PI / 2 - angle))
    return add(*terms) / w**p
