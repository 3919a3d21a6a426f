"""Merging gamma functions by shifts, reflection and duplication (DLMF 5.5.1, 5.5.3 and 5.5.5)."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import permutations

from defint.algebra.arithmetic import mul, power, primitive, split_coefficient, split_constant, sqrt
from defint.algebra.calls import call, gamma, looks_negative, rising
from defint.algebra.expansion import as_linear
from defint.algebra.facts import Facts
from defint.algebra.memory import remembered
from defint.algebra.nodes import HALF, ONE, PI, TWO, ZERO, Add, Expr, Fn, Num, Singular, number, raw_call
from defint.algebra.properties import as_int, is_integer
from defint.algebra.size import size
from defint.algebra.traversal import functions_in, replace, substitute
from defint.reduce.tidy.terms import calls_among, is_rational, mentions, powers_of

_MAX_SHIFT = 12
_MAX_NUMERIC_SHIFT = 60
_COST_OF_GAMMA = 2.5
_COST_OF_REMOVABLE_POLE = 20


@remembered
def _gammas(product: Expr) -> tuple[tuple[Expr, int], ...]:
    return tuple([(function.args[0], count) for function, count in calls_among(product, "gamma")])


def _exchanged(product: Expr, x: Expr, value: Expr, count: int) -> Expr:
    """`product` with `value` in place of gamma(x), `count` times."""
    return mul(product, power(raw_call("gamma", (x,)), number(-count)), power(value, number(count)))


def _shifted(x: Expr, target: Expr) -> Expr:
    """gamma(x) in terms of gamma(target)."""
    return gamma(target) * rising(target, x - target)


def _reflected(x: Expr) -> Expr:
    return PI / (call("sin", PI * x) * gamma(1 - x))


def _halved(x: Expr) -> Expr:
    return TWO ** (x - 1) * gamma(x / 2) * gamma((x + 1) / 2) / sqrt(PI)


def _overlap(count: int, other: int) -> int:
    return min(abs(count), abs(other)) * (1 if count > 0 else -1)


def merged_gammas(product: Expr, facts: Facts) -> Expr:
    if not mentions(product, "gamma(") or not _gammas(product):
        return product
    best = _absorbed(_cancelled(product))
    while True:
        forms = [_absorbed(_cancelled(form)) for form in _other_forms(best)]
        better = min([best, *forms], key=lambda form: _cost(form, facts)) if forms else best
        if better is best:
            return best
        best = better


def _cancelled(product: Expr) -> Expr:
    """Numbers go between 0 and 1, and a quotient of gammas a whole number apart becomes rational."""
    for x, count in _gammas(product):
        if isinstance(x, Num) and x.q > 1 and 0 < abs(x.p // x.q) <= _MAX_NUMERIC_SHIFT:
            product = _exchanged(product, x, _shifted(x, x - x.p // x.q), count)
    for (x, count), (y, other) in permutations(_gammas(product), 2):
        if count > 0 > other and x.free == y.free and abs(as_int(x - y) or _MAX_SHIFT) < _MAX_SHIFT:
            return _cancelled(_exchanged(product, x, _shifted(x, y), _overlap(count, other)))
    return product


def _absorbed(product: Expr) -> Expr:
    """x*gamma(x) becomes gamma(x + 1), and gamma(x + 1)/x becomes gamma(x). Neither adds a pole."""
    powers = powers_of(product)
    for x, count in _gammas(product):
        for step, linear in ((1, x), (-1, x - 1)) if x.free else ():
            base = primitive(linear)[1] if isinstance(linear, Add) else split_coefficient(linear)[1]
            if (as_int(powers.get(base, ZERO)) or 0) * step / count >= 1:
                return _absorbed(_exchanged(product, x, _shifted(x, x + step), count))
    return product


def _other_forms(product: Expr) -> Iterator[Expr]:
    gammas = _gammas(product)
    for (x, count), (y, other) in permutations(gammas, 2):
        share = _overlap(count, other)
        if x.free != y.free:
            continue
        if count * other < 0:
            if as_int(x - 2 * y) is not None:
                yield _exchanged(product, x, _halved(x), share)
        elif as_int(x - y + HALF) is not None:
            yield _exchanged(product, x, gamma(x) * gamma(2 * x) / _halved(2 * x), share)
        elif as_int(x + y) is not None and not is_integer(2 * x if x.free else x):
            # Not for n/2: sin(pi*n/2)*cos(pi*n/2)/n would later read 0, even at n = 0.
            yield _exchanged(product, x, _reflected(x), share)
    for x, count in _beside_their_sines(product):
        yield _exchanged(product, x, _reflected(x), count)


def _beside_their_sines(product: Expr) -> list[tuple[Expr, int]]:
    """The x of each gamma(x)*sin(pi*x), whose poles and zeros cancel, and how often it occurs."""
    return [
        (x, _overlap(count, other))
        for function, other in calls_among(product, "sin", "cos")
        for x, count in _gammas(product)
        if count * other > 0 and x.free == function.free and function in powers_of(call("sin", PI * x))
    ]


def _cost(product: Expr, facts: Facts) -> float:
    gammas = sum(abs(count) for _, count in _gammas(product)) + 2 * len(_beside_their_sines(product))
    return (
        size(product) + _COST_OF_GAMMA * gammas + _COST_OF_REMOVABLE_POLE * _removable_poles(product, facts)
    )


def _removable_poles(product: Expr, facts: Facts) -> int:
    """The linear factors at whose zero the product reads 0/0, as x/sin(pi*x) does."""
    total = 0
    for base, exponent in powers_of(product).items():
        if not base.free or not is_rational(base) or not (order := as_int(exponent)):
            continue
        x = min(base.free)
        if (line := as_linear(base, x)) is None or line[0].free:
            continue
        opposed = [f for f, n in calls_among(product, "gamma") if n * order > 0]
        opposed += [f for f, n in calls_among(product, "sin", "cos") if n * order < 0]
        total += any(_is_zero_or_pole(f, x, -line[1] / line[0]) for f in opposed) and not facts.is_nonzero(
            base
        )
    return total


def _is_zero_or_pole(function: Fn, x: Expr, value: Expr) -> bool:
    try:
        return substitute(function, {s: value for s in function.free if s == x}) is ZERO
    except Singular:
        return True


def aligned_gammas(terms: list[Expr], facts: Facts) -> list[Expr]:
    """The terms, with one gamma for all whose arguments are a whole number apart.

    A numerator takes the lowest argument and a denominator the highest, so that no pole is added.
    """
    terms = [merged_gammas(term, facts) for term in terms]
    targets: dict[tuple[Expr, bool], Expr] = {}
    for x, count in (pair for term in terms for pair in _gammas(term)):
        known = targets.setdefault(key := (_residue(x), count > 0), x)
        if (as_int(x - known) or 0) * count < 0:
            targets[key] = x
    aligned = []
    for term in terms:
        for x, count in _gammas(term):
            target = targets[_residue(x), count > 0]
            if abs(as_int(x - target) or _MAX_SHIFT) < _MAX_SHIFT:
                term = _exchanged(term, x, _shifted(x, target), count)
        aligned.append(term)
    return aligned


def _residue(x: Expr) -> Expr:
    constant = split_constant(x)[0]
    return x - constant.p // constant.q


def gamma_moves(expr: Expr, facts: Facts) -> Iterator[Expr]:
    """Forms in which gammas of different terms may turn out equal."""
    if not mentions(expr, "gamma("):
        return
    found = [f for f in functions_in(expr) if f.name == "gamma" and not is_integer(f.args[0])]
    if set(found) <= set(powers_of(expr)):
        return
    residues = {_residue(f.args[0]) for f in found}
    mirrored = [f for f in found if _residue(-f.args[0]) in residues and _is_mirror_image(f.args[0])]
    if mirrored:
        yield replace(expr, {f: _reflected(f.args[0]) for f in mirrored})
    doubled = [f for f in found if residues & {_residue((f.args[0] + k) / 2) for k in (ZERO, ONE)}]
    if doubled:
        yield replace(expr, {f: _halved(f.args[0]) for f in doubled})


def _is_mirror_image(x: Expr) -> bool:
    constant, rest = split_constant(x)
    return 2 * (constant.p % constant.q) > constant.q if rest is ZERO else looks_negative(rest)
