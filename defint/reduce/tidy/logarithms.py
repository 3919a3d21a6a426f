"""Logarithms split into their positive factors, and merged again where that is shorter."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import combinations
from math import gcd, lcm

from defint.algebra.arithmetic import add, mul, power, split_coefficient, sqrt, terms_of
from defint.algebra.calls import call, log
from defint.algebra.expansion import expand
from defint.algebra.facts import Facts
from defint.algebra.nodes import HALF, ONE, Add, Expr, Fn, Num, number, raw_call, symbol
from defint.algebra.properties import as_int
from defint.algebra.rational import factor
from defint.algebra.size import shortest, size
from defint.algebra.traversal import functions_in, replace
from defint.reduce.tidy.surds import conjugate_of
from defint.reduce.tidy.terms import calls_among, is_rational, mentions, powers_of

_MAX_POWER = 6
_MAX_ARCTANGENTS = 3
_ANY = symbol("any")
_AS_LOGARITHMS: dict[str, Callable[[Expr], list[tuple[Expr, Expr]]]] = {
    "log": lambda x: [(ONE, x)],
    "atanh": lambda x: [(HALF, 1 + x), (-HALF, 1 - x)],
    "asinh": lambda x: [(ONE, x + sqrt(x * x + 1))],
    "acosh": lambda x: [(ONE, x + sqrt(x - 1) * sqrt(x + 1))],
}


def logarithm_moves(expr: Expr, facts: Facts) -> Iterator[Expr]:
    if not mentions(expr, "log(", "nh(", "acosh("):
        return
    found = [f for f in functions_in(expr) if f.name in _AS_LOGARITHMS]
    logs = [f for f in found if f.name == "log"]
    yield replace(expr, {f: _split(f.args[0], facts) for f in logs})
    if mentions(expr, f"^{HALF}"):
        yield replace(expr, {f: _split(f.args[0], facts, _inverse_hyperbolic) for f in logs})
        yield replace(expr, {f: _split(f.args[0], facts, _of_unit) for f in logs})
    if len(logs) < len(found) > 1 or any(not is_rational(f.args[0]) for f in found if f.name == "atanh"):
        yield replace(expr, {f: _written_out(f, facts) for f in found if _has_logarithmic_form(f, facts)})


def _has_logarithmic_form(function: Fn, facts: Facts) -> bool:
    """On its cut, asinh is odd and the logarithm is not."""
    return function.name != "asinh" or facts.is_real(function.args[0])


def _written_out(function: Fn, facts: Facts) -> Expr:
    return add(*(weight * _split(x, facts) for weight, x in _AS_LOGARITHMS[function.name](function.args[0])))


def _plain(x: Expr, facts: Facts) -> Expr:
    return log(x, facts.where)


def _split(x: Expr, facts: Facts, logarithm: Callable[[Expr, Facts], Expr] = _plain) -> Expr:
    """log(x), with a term for each factor of known sign."""
    rest = factor(facts.refine(x))
    coefficient = split_coefficient(rest)[0]
    scale = number(abs(coefficient.p), coefficient.q)
    # Under a symbolic power, a number is split into its primes.
    terms = [count / _ANY * log(prime) for prime, count in powers_of(power(scale, _ANY)).items()]
    rest /= scale
    for base, exponent in powers_of(rest).items():
        if as_int(exponent) and facts.is_negative(base):
            base = -base
        if facts.is_positive(base) and facts.is_real(exponent):
            terms.append(exponent * logarithm(base, facts))
            rest /= power(base, exponent)
    return add(*terms, log(rest, facts.where))


def _inverse_hyperbolic(x: Expr, facts: Facts) -> Expr:
    """log(u + sqrt(u**2 + c)) by asinh or acosh, for a positive sum x."""
    for root in terms_of(x) if isinstance(x, Add) and x.free else ():
        u = x - root
        if is_rational(root) or not is_rational(root * root) or not facts.is_positive(root):
            continue
        gap = factor(expand(root * root - u * u))
        if isinstance(gap, Add) or not is_rational(gap):
            continue
        if facts.is_positive(gap):
            return call("asinh", u / power(gap, HALF, facts.where)) + _split(gap, facts) / 2
        if facts.is_negative(gap):
            return call("acosh", u / power(-gap, HALF, facts.where)) + _split(-gap, facts) / 2
    return _plain(x, facts)


def _of_unit(x: Expr, facts: Facts) -> Expr:
    """A positive u + w, w a root, scaled to the reciprocal of its conjugate and made the larger one."""
    conjugate = conjugate_of(x)
    if conjugate is None or not facts.is_real(conjugate):
        return _plain(x, facts)
    conjugate = -conjugate if facts.is_negative(conjugate) else conjugate
    if not facts.is_positive(conjugate):
        return _plain(x, facts)
    norm = factor(expand(x * conjugate))
    larger, sign = (conjugate, -1) if facts.is_positive(conjugate - x) else (x, 1)
    if x.free:
        return _plain(x, facts) if sign > 0 else _split(norm, facts) - _plain(larger, facts)
    return _split(norm, facts) / 2 + log(expand(larger / sqrt(norm))) * sign


def arctangent_moves(expr: Expr, facts: Facts) -> Iterator[Expr]:
    """atan(x) as atan(y) and the angle between them, or as the sum of both less atan(y)."""
    found = [f for f in functions_in(expr) if f.name == "atan"] if mentions(expr, "atan(") else []
    for first, second in combinations(found if len(found) <= _MAX_ARCTANGENTS else (), 2):
        for sign in (1, -1):
            x, y = first.args[0], second.args[0] * sign
            if facts.is_real(x) and facts.is_real(y) and facts.is_positive(1 + x * y):
                yield replace(expr, {first: second * sign + call("atan", _ratio(x - y, 1 + x * y))})


def _ratio(top: Expr, bottom: Expr) -> Expr:
    conjugate = conjugate_of(bottom := expand(bottom))
    if conjugate is None or top.free or bottom.free:
        return top / bottom
    return expand(top * conjugate / expand(bottom * conjugate))


def merged_logarithms(terms: list[Expr], facts: Facts, shorten: Callable[[Expr], Expr]) -> list[Expr]:
    """The terms, with logarithms whose coefficients are in a rational ratio made one."""
    groups: dict[Expr, list[tuple[Num, Fn]]] = {}
    result = []
    for term in terms:
        logs = calls_among(term, "log")
        if len(logs) == 1 and logs[0][1] == 1 and not isinstance(cofactor := term / logs[0][0], Add):
            weight, rest = split_coefficient(cofactor)
            groups.setdefault(rest, []).append((weight, logs[0][0]))
        else:
            result.append(term)
    for rest, members in groups.items():
        apart = [weight * function for weight, function in members]
        forms = list(_as_one(members, facts, shorten)) if len(members) > 1 else []
        if forms and size(best := shortest(*forms)) < size(add(*apart)) + 2:
            apart = [best]
        result += [rest * term for term in apart]
    return result


def _as_one(members: list[tuple[Num, Fn]], facts: Facts, shorten: Callable[[Expr], Expr]) -> Iterator[Expr]:
    if len(members) == 2 and members[0][0] == -members[1][0]:
        x, y = (function.args[0] for _, function in members)
        if (x + y).free | (x - y).free and facts.is_positive(x + y):
            yield 2 * members[0][0] * call("atanh", shorten((x - y) / (x + y)))
    unsigned = [weight for weight, function in members if not facts.is_positive(function.args[0])]
    if len(unsigned) > 1:
        return
    unit = number(gcd(*(w.p for w, _ in members)), lcm(*(w.q for w, _ in members)))
    for scale in unsigned or (unit, -unit):
        counts = [as_int(weight / scale) or 0 for weight, _ in members]
        if all(0 < abs(count) <= _MAX_POWER for count in counts):
            x = shorten(mul(*(f.args[0] ** count for (_, f), count in zip(members, counts, strict=True))))
            # The engine's own log would split log(3/2) again.
            yield scale * (raw_call("log", (x,)) if isinstance(x, Num) and x is not ONE else log(x))
