"""Products as a table prints them. The nodes made here are for the way out only: they aren't canonical."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from itertools import permutations

from defint.algebra.arithmetic import (
    I_PI,
    add,
    factors_of,
    mul,
    power,
    product_of,
    split_coefficient,
    split_constant,
    terms_of,
)
from defint.algebra.conditions import is_call
from defint.algebra.nodes import (
    MINUS_ONE,
    ONE,
    ZERO,
    Add,
    E,
    Expr,
    Fn,
    I,
    Mul,
    Num,
    number,
    raw_call,
    raw_mul,
)
from defint.algebra.properties import as_int, is_integer, is_nonnegative, is_positive
from defint.algebra.size import QUOTIENTS, size

Powers = dict[Expr, Expr]
Product = tuple[Num, Powers]
_MAX_MERGED_POWER = 4


@lru_cache(maxsize=2048)
def arranged(expr: Mul) -> tuple[Num, tuple[tuple[Expr, Expr], ...]]:
    """The coefficient and the factors to print."""
    coefficient, powers = expr.coefficient, dict(expr.factors)
    if len(powers) > 1:
        _name_quotients(powers)
        _name_beta(powers)
        _name_rising(powers)
    if E in powers and "%I" in str(powers[E]):
        _name_powers_of_i(powers)
    if any(e.free for e in powers.values()):
        coefficient, powers = _absorb_coefficient(*_share_exponents(coefficient, powers))
    if coefficient.p < 0:
        coefficient, powers = _absorb_sign(coefficient, powers)
    return coefficient, tuple(powers.items())


def _name_powers_of_i(powers: Powers) -> None:
    turns = add(*(x for term in terms_of(powers[E]) if is_integer(x := 2 * term / I_PI)))
    if turns is not ZERO:
        if (rest := powers.pop(E) - add(*(I_PI * x / 2 for x in terms_of(turns)))) is not ZERO:
            powers[E] = rest
        powers[I] = turns + powers.get(I, ZERO)


def _name_quotients(powers: Powers) -> None:
    for base in [b for b in powers if isinstance(b, Fn) and b.name in QUOTIENTS]:
        cosine, tangent, cotangent = (raw_call(name, base.args) for name in QUOTIENTS[base.name])
        count = as_int(powers[base])
        if count and powers.get(cosine) == number(-count):
            del powers[base], powers[cosine]
            powers[tangent if count > 0 else cotangent] = number(abs(count))


def _name_beta(powers: Powers) -> None:
    gammas = [(b.args[0], as_int(e)) for b, e in powers.items() if isinstance(b, Fn) and is_call(b, "gamma")]
    above = [x for x, count in gammas if count in (1, 2) for _ in range(count or 0)]
    below = [x for x, count in gammas if count == -1]
    if len(above) != 2 or len(below) != 1 or len(gammas) != len(set(above)) + 1:
        return
    if add(*above) == below[0] and all(x.free and not is_integer(x) for x in above):
        for x, _ in gammas:
            del powers[raw_call("gamma", (x,))]
        powers[raw_call("beta", tuple(above))] = ONE


def _name_rising(powers: Powers) -> None:
    """gamma(x + n)/gamma(x) reads infinity over infinity at some x. The Pochhammer symbol doesn't."""
    gammas = [b for b in powers if isinstance(b, Fn) and b.name == "gamma" and b.free]
    for low, high in permutations(gammas, 2) if any(x.integer for g in gammas for x in g.free) else ():
        x, count = low.args[0], as_int(powers.get(high, ZERO))
        if not count or powers.get(low) != number(-count) or is_integer(2 * x) or is_positive(x):
            continue
        if is_integer(n := high.args[0] - x) and n.free and is_nonnegative(n):
            del powers[low], powers[high]
            powers[raw_call("RisingFactorial", (x, n))] = number(count)


def _size(product: Product) -> float:
    return size(raw_mul(product[0], tuple(product[1].items())))


def _share_exponents(coefficient: Num, powers: Powers) -> Product:
    """a**nu / 2**nu becomes (a/2)**nu. All bases but one must be positive."""
    best = coefficient, powers
    for anchor in sorted((b for b, e in powers.items() if e.free and b is not E), key=is_positive):
        for other in powers:
            if anchor in best[1] and other in best[1] and other != anchor and other is not E:
                joined = _joined(*best, anchor, other)
                both_numbers = isinstance(anchor, Num) and isinstance(other, Num)
                if joined is not None and (both_numbers or _size(joined[0]) < _size(best)):
                    best, anchor = joined
    return best


def _joined(coefficient: Num, powers: Powers, anchor: Expr, other: Expr) -> tuple[Product, Expr] | None:
    exponent, own = powers[anchor], powers[other]
    if not own.free or not is_positive(other) or anchor is MINUS_ONE or anchor is I:
        return None
    ratio = as_int(split_constant(own)[1] / split_constant(exponent)[1])
    if ratio is None or abs(ratio) > _MAX_MERGED_POWER:
        return None
    left_over = power(other, own - exponent * ratio)
    if not isinstance(left_over, Num) or (abs(coefficient.p) == coefficient.q and left_over is not ONE):
        return None
    base = mul(anchor, power(other, number(ratio)))
    if isinstance(base, Add) and isinstance(other, Num) and ratio < 0 and base.constant is not ONE:
        return None
    if split_coefficient(exponent)[0].p < 0 and is_positive(base) and not isinstance(base, (Add, Num)):
        inverse = power(base, MINUS_ONE)
        base, exponent = (inverse, -exponent) if size(inverse) <= size(base) + 2 else (base, exponent)
    if base in powers:
        return None
    rest = {b: e for b, e in powers.items() if b not in (anchor, other)}
    return (split_coefficient(coefficient * left_over)[0], {**rest, base: exponent}), base


def _absorb_coefficient(coefficient: Num, powers: Powers) -> Product:
    """2*2**nu becomes 2**(nu + 1), and 2**(2*nu) becomes 4**nu."""
    result: Powers = {}
    for base, exponent in powers.items():
        if isinstance(base, Num) and base.q == 1 and base.p > 1 and exponent.free:
            p, q, shift = coefficient.p, coefficient.q, 0
            while p % base.p == 0:
                p, shift = p // base.p, shift + 1
            while q % base.p == 0:
                q, shift = q // base.p, shift - 1
            if isinstance(exponent, Add) or abs(p) == q:
                coefficient, exponent = number(p, q), exponent + shift
            weight, unit = split_coefficient(exponent)
            if weight.q == 1 and abs(weight.p) == 2 and base * base not in powers:
                base, exponent = base * base, unit * (weight.p // 2)
        result[base] = exponent
    return coefficient, result


def _absorb_sign(coefficient: Num, powers: Powers) -> Product:
    """-(z - 1) becomes 1 - z."""
    sums = [b for b, e in powers.items() if isinstance(b, Add) and (as_int(e) or 0) % 2 and -b not in powers]
    if mixed := [b for b in sums if _negative_share(b) >= 1 / 3]:
        chosen = max(mixed, key=lambda b: (_negative_share(b), b.constant.p < 0))
        flipped = {(-b if b is chosen else b): e for b, e in powers.items()}
        return number(-coefficient.p, coefficient.q), flipped
    return coefficient, powers


def _negative_share(total: Add) -> float:
    signs = [weight.p < 0 for weight in (total.constant, *(w for _, w in total.terms)) if weight.p]
    return sum(signs) / len(signs)


def with_common_factor(expr: Expr, build: Callable[[Expr, Expr], Expr] = mul) -> Expr:
    """pi*mu + pi*nu as pi*(mu + nu), for the arguments and exponents that the engine multiplies out."""
    if not isinstance(expr, Add) or expr.constant is not ZERO:
        return expr
    common = set.intersection(*(set(factors_of(term)) for term, _ in expr.terms))
    if not common:
        return expr
    outside = product_of(sorted(common))
    pulled = build(outside, add(*(term / outside for term in terms_of(expr))))
    return pulled if size(pulled) <= size(expr) else expr
