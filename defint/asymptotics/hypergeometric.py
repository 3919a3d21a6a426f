"""The behaviour of pFq and Meijer's G of any order, which no single rule can state (DLMF 16.8, 16.11)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache

from defint.algebra import directions as d
from defint.algebra.arithmetic import add, exp, mul
from defint.algebra.calls import gamma, hyper, items_of, log
from defint.algebra.facts import Facts
from defint.algebra.nodes import (
    HALF,
    INFINITY,
    MINUS_ONE,
    ONE,
    PI,
    TRUE,
    ZERO,
    Expr,
    Fn,
    I,
    Sym,
    number,
    raw_call,
)
from defint.algebra.properties import as_int, is_integer
from defint.asymptotics.behaviour import Formula, Obstacles, Z
from defint.rulebook.formulas import wildcard
from defint.rulebook.matching import Bindings

_MAX_WRITTEN_OUT = 24


def _big_o(size: Expr) -> Expr:
    return raw_call("O", (size,))


def _names(letter: str, count: int) -> list[Sym]:
    return [wildcard(f"{letter}{k}") for k in range(count)]


def _gammas(values: Sequence[Expr]) -> Expr:
    return mul(*map(gamma, values))


def degree(series: Fn, facts: Facts) -> Expr | None:
    """A bound on the degree of a pFq that is a polynomial."""
    ends = [-a for a in items_of(series.args[0]) if is_integer(a) and not facts.where(a) & d.POSITIVE]
    return min(ends, key=lambda n: (as_int(n) is None, as_int(n) or 0), default=None)


def series_coefficients(series: Fn, count: int) -> list[Expr]:
    """The first coefficients of the power series; fewer if it ends sooner."""
    upper, lower = items_of(series.args[0]), items_of(series.args[1])
    values: list[Expr] = [ONE]
    for k in range(count - 1):
        if (above := mul(*(a + k for a in upper))) is ZERO:
            break
        values.append(values[-1] * above / mul(number(k + 1), *(b + k for b in lower)))
    return values


@lru_cache(maxsize=64)
def _series_at_infinity(p: int, q: int) -> Formula:
    upper, lower, kappa = _names("a", p), _names("b", q), q + 1 - p
    terms = []
    for a in upper:
        others = [other for other in upper if other != a]
        weight = _gammas([x - a for x in others]) / _gammas([*others, *(b - a for b in lower)])
        tail = hyper([a, *(1 + a - b for b in lower)], [1 + a - x for x in others], MINUS_ONE**kappa / Z)
        terms.append(weight * (-Z) ** -a * tail)
    if kappa:
        nu = add(*upper) - add(*lower) + number(q - p, 2)
        weight = (2 * PI) ** number(p - q, 2) / number(kappa) ** HALF / _gammas(upper)
        # Of the kappa exponentials, the two nearest to the positive axis outweigh the others.
        root = Z if kappa == 1 else (-Z) ** number(1, kappa)
        size = Z**nu if kappa == 1 else (-Z) ** (nu / kappa)
        for turn in (ZERO,) if kappa == 1 else (I * PI / kappa, -I * PI / kappa):
            terms.append(
                weight * exp(turn * nu) * size * exp(kappa * exp(turn) * root) * (1 + _big_o(1 / root))
            )
    return Formula(add(*(_gammas(lower) * term for term in terms)))


@lru_cache(maxsize=64)
def _series_at_one(p: int) -> Formula:
    upper, lower = _names("a", p), _names("b", p - 1)
    excess = add(*lower) - add(*upper)
    singular = _gammas([-excess, *lower]) / _gammas(upper) * (1 - Z) ** excess
    if p != 2:
        return Formula(wildcard("value") + _big_o(1 - Z) + singular * (1 + _big_o(1 - Z)))
    gaps = [lower[0] - a for a in upper]
    regular = _gammas([excess, *lower]) / _gammas(gaps) * hyper(upper, [1 - excess], 1 - Z)
    return Formula(regular + singular * hyper(gaps, [1 + excess], 1 - Z))


def _series_formulas(series: Fn, point: Expr, facts: Facts) -> Iterator[tuple[Formula, Bindings]]:
    upper, lower, z = items_of(series.args[0]), items_of(series.args[1]), series.args[2]
    p, q = len(upper), len(lower)
    bindings = dict(zip([Z, *_names("a", p), *_names("b", q)], [z, *upper, *lower], strict=True))
    if (top := degree(series, facts)) is not None:
        count = as_int(top)
        if count is not None and count <= _MAX_WRITTEN_OUT:
            if point is TRUE:
                yield (
                    Formula(add(*(c * Z**k for k, c in enumerate(series_coefficients(series, count + 1))))),
                    bindings,
                )
        elif point is INFINITY:
            yield Formula(_big_o(Z**top)), bindings
    elif point is INFINITY and p <= q + 1:
        yield _series_at_infinity(p, q), bindings
    elif point is ONE and p == q + 1:
        excess = facts.where(add(*lower) - add(*upper))
        value = hyper(upper, lower, ONE) if not excess & ~d.RIGHT_HALF else raw_call("O", (ONE, z))
        yield _series_at_one(p), {**bindings, wildcard("value"): value}


def _meijer_far(
    an: Sequence[Expr], ap: Sequence[Expr], bm: Sequence[Expr], bq: Sequence[Expr], z: Expr
) -> Expr | None:
    """Bounds on G for a large z."""
    terms = [_big_o(z ** (a - 1) * log(z) ** (len(an) - 1)) for a in an]
    sigma, turns = len(bm) + len(bq) - len(an) - len(ap), len(bq) - len(an)
    if sigma > 0 and turns >= 0:
        if 2 * turns > sigma:
            return None
        theta = (add(*bm, *bq) - add(*an, *ap) + number(1 - sigma, 2)) / sigma
        for sign in (1, -1):
            terms.append(
                _big_o(
                    z**theta * exp(-sigma * exp(I * PI * number(sign * turns, sigma)) * z ** number(1, sigma))
                )
            )
    return add(*terms)


def _meijer_pole(function: Fn) -> Expr | None:
    an, ap, bm, bq = (len(items_of(x)) for x in function.args[:4])
    return MINUS_ONE ** (bm - ap) if an + ap == bm + bq else None


def general_formulas(function: Fn, point: Expr, facts: Facts) -> Iterator[tuple[Formula, Bindings]]:
    if function.name == "hyper":
        yield from _series_formulas(function, point, facts)
        return
    an, ap, bm, bq = map(items_of, function.args[:4])
    result = None
    if point is INFINITY:
        result = _meijer_far(an, ap, bm, bq, Z)
    elif point is ZERO:
        result = _meijer_far(
            [1 - b for b in bm], [1 - b for b in bq], [1 - a for a in an], [1 - a for a in ap], 1 / Z
        )
    elif point == _meijer_pole(function):
        result = _big_o(ONE) + _big_o((1 - Z * point) ** (add(*an, *ap) - add(*bm, *bq) - 1))
    if result is not None:
        yield Formula(result), {Z: function.args[4]}


def general_obstacles(function: Fn, facts: Facts) -> Obstacles:
    z = function.args[-1]
    if function.name == "meijerg":
        an, ap, bm, _ = (len(items_of(x)) for x in function.args[:4])
        if (pole := _meijer_pole(function)) is None:
            return Obstacles((z,))
        # With m + n <= p the function jumps across the unit circle, so only real arguments will do.
        return (
            Obstacles((z,), (z - pole,))
            if bm > ap
            else Obstacles((z, ZERO if not facts.is_real(z) else z - pole))
        )
    surplus = len(items_of(function.args[0])) - len(items_of(function.args[1]))
    if surplus < 1 or degree(function, facts) is not None:
        return Obstacles()
    return Obstacles((1 - z if surplus == 1 else -z,))
